//! `#[bmp(...)]`.

use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, LitInt, LitStr, Result, Token};

use crate::condition::Condition;

/// Which TLV a value belongs to.
pub(crate) enum Id {
    Named { name: LitStr, layout: Option<LitStr> },
    Numbered { code: u16, pen: Option<u32> },
}

/// What is said of a type or a variant.
#[derive(Default)]
pub(crate) struct OfItem {
    pub(crate) id: Option<Id>,
    /// The table of an enum of TLVs.
    pub(crate) table: Option<LitStr>,
    /// The value of a union's tag that a variant stands for.
    pub(crate) case: Option<LitInt>,
}

/// What is said of a field.
#[derive(Default)]
pub(crate) struct OfField {
    pub(crate) bits: Option<u8>,
    pub(crate) size: Option<Amount>,
    pub(crate) count: Option<Amount>,
    pub(crate) when: Option<Condition>,
    pub(crate) ipv6_if: Option<Condition>,
    pub(crate) switch: Option<Ident>,
    pub(crate) length_of: Option<Covers>,
    pub(crate) peer_flags: Option<LitStr>,
}

/// `3`, `length`, `length - 4` or `words * 4`.
pub(crate) struct Amount {
    pub(crate) field: Option<Ident>,
    pub(crate) times: u16,
    pub(crate) plus: i32,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Covers {
    Record,
    Rest,
}

/// The one `#[bmp]` among some attributes, if there is one.
pub(crate) fn ours(attributes: &[Attribute]) -> Result<Option<&Attribute>> {
    let mut ours = attributes.iter().filter(|attribute| attribute.path().is_ident("bmp"));
    let first = ours.next();
    ours.next()
        .map_or(Ok(first), |second| Err(Error::new_spanned(second, "write one `#[bmp(...)]`, with all its keys")))
}

fn set<T: Parse>(place: &mut Option<T>, meta: &ParseNestedMeta<'_>) -> Result<()> {
    place.replace(meta.value()?.parse()?).map_or(Ok(()), |_| Err(meta.error("this key is repeated")))
}

fn key(meta: &ParseNestedMeta<'_>) -> String {
    meta.path.get_ident().map(Ident::to_string).unwrap_or_default()
}

pub(crate) fn of_item(attributes: &[Attribute]) -> Result<OfItem> {
    let mut item = OfItem::default();
    let Some(attribute) = ours(attributes)? else { return Ok(item) };
    let mut name: Option<LitStr> = None;
    let mut layout: Option<LitStr> = None;
    let mut code: Option<LitInt> = None;
    let mut pen: Option<LitInt> = None;
    attribute.parse_nested_meta(|meta| match key(&meta).as_str() {
        "name" => set(&mut name, &meta),
        "layout" => set(&mut layout, &meta),
        "code" => set(&mut code, &meta),
        "pen" => set(&mut pen, &meta),
        "table" => set(&mut item.table, &meta),
        "case" => set(&mut item.case, &meta),
        _ => Err(meta.error("expected `name`, `layout`, `code`, `pen`, `table` or `case`")),
    })?;
    item.id = match (name, layout, code, pen) {
        (Some(name), layout, None, None) => Some(Id::Named { name, layout }),
        (None, None, Some(code), pen) => {
            Some(Id::Numbered { code: code.base10_parse()?, pen: pen.map(|pen| pen.base10_parse()).transpose()? })
        }
        (None, None, None, None) if item.table.is_some() || item.case.is_some() => None,
        _ => return Err(Error::new_spanned(attribute, "give either `name`, or `code` and perhaps `pen`")),
    };
    Ok(item)
}

pub(crate) fn of_field(attributes: &[Attribute]) -> Result<OfField> {
    let mut field = OfField::default();
    let Some(attribute) = ours(attributes)? else { return Ok(field) };
    let mut bits: Option<LitInt> = None;
    attribute.parse_nested_meta(|meta| match key(&meta).as_str() {
        "bits" => set(&mut bits, &meta),
        "size" => set(&mut field.size, &meta),
        "count" => set(&mut field.count, &meta),
        "when" => set(&mut field.when, &meta),
        "ipv6_if" => set(&mut field.ipv6_if, &meta),
        "switch" => set(&mut field.switch, &meta),
        "length_of" => set(&mut field.length_of, &meta),
        "peer_flags" => set(&mut field.peer_flags, &meta),
        _ => {
            Err(meta
                .error("expected `bits`, `size`, `count`, `when`, `ipv6_if`, `switch`, `length_of` or `peer_flags`"))
        }
    })?;
    if let Some(bits) = bits {
        let width = bits.base10_parse().ok().filter(|width| (1..=64).contains(width));
        field.bits = Some(width.ok_or_else(|| Error::new_spanned(bits, "a field has 1 to 64 bits"))?);
    }
    Ok(field)
}

impl Parse for Amount {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let number = || input.parse::<LitInt>()?.base10_parse::<u16>();
        if input.peek(LitInt) {
            return Ok(Self { field: None, times: 1, plus: number()?.into() });
        }
        let field = Some(input.parse()?);
        let times = if input.parse::<Option<Token![*]>>()?.is_some() { number()? } else { 1 };
        let plus = if input.parse::<Option<Token![+]>>()?.is_some() {
            i32::from(number()?)
        } else if input.parse::<Option<Token![-]>>()?.is_some() {
            -i32::from(number()?)
        } else {
            0
        };
        if times == 0 { Err(input.error("the factor cannot be zero")) } else { Ok(Self { field, times, plus }) }
    }
}

impl Parse for Covers {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let word: Ident = input.parse()?;
        match word.to_string().as_str() {
            "record" => Ok(Self::Record),
            "rest" => Ok(Self::Rest),
            _ => Err(Error::new_spanned(word, "expected `record` or `rest`")),
        }
    }
}
