//! Parses `#[bmp(...)]`.

use syn::meta::ParseNestedMeta;
use syn::parse::{Parse, ParseStream};
use syn::{Attribute, Error, Ident, LitInt, LitStr, Result, Token};

use crate::condition::Condition;

/// Which TLV a value belongs to.
pub(crate) enum Id {
    Named { name: LitStr, layout: Option<LitStr> },
    Numbered { code: u16, pen: Option<u32> },
}

/// The `#[bmp]` of a type or a variant.
#[derive(Default)]
pub(crate) struct ItemAttributes {
    pub(crate) id: Option<Id>,
    /// The table of an enum of TLVs.
    pub(crate) table: Option<LitStr>,
    /// The value of a union's tag that a variant stands for.
    pub(crate) case: Option<LitInt>,
}

/// The `#[bmp]` of a field.
#[derive(Default)]
pub(crate) struct FieldAttributes {
    pub(crate) bits: Option<u8>,
    pub(crate) size: Option<Amount>,
    pub(crate) count: Option<Amount>,
    pub(crate) when: Option<Condition>,
    pub(crate) ipv6_if: Option<Condition>,
    pub(crate) switch: Option<Ident>,
    pub(crate) length_of: Option<Covers>,
    pub(crate) peer_flags: Option<LitStr>,
}

/// A size or a count: `3`, `length`, `length - 4` or `words * 4`.
pub(crate) struct Amount {
    pub(crate) field: Option<Ident>,
    pub(crate) times: u16,
    pub(crate) plus: i32,
}

/// What a field with `length_of` is the length of.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Covers {
    /// The whole struct, the length itself included.
    Record,
    /// The fields after the length.
    Rest,
}

/// The one `#[bmp]` among some attributes, if there is one.
pub(crate) fn find(attributes: &[Attribute]) -> Result<Option<&Attribute>> {
    let mut ours = attributes.iter().filter(|attribute| attribute.path().is_ident("bmp"));
    let first = ours.next();
    if let Some(second) = ours.next() {
        return Err(Error::new_spanned(second, "write one `#[bmp(...)]`, with all its keys"));
    }
    Ok(first)
}

/// Parses the value of a key into `place`, which must still be empty.
fn set_once<T: Parse>(place: &mut Option<T>, meta: &ParseNestedMeta<'_>) -> Result<()> {
    let value = meta.value()?.parse()?;
    if place.is_some() {
        return Err(meta.error("this key is repeated"));
    }
    *place = Some(value);
    Ok(())
}

fn key(meta: &ParseNestedMeta<'_>) -> String {
    meta.path.get_ident().map(Ident::to_string).unwrap_or_default()
}

pub(crate) fn of_item(attributes: &[Attribute]) -> Result<ItemAttributes> {
    let mut item = ItemAttributes::default();
    let Some(attribute) = find(attributes)? else { return Ok(item) };
    let mut name: Option<LitStr> = None;
    let mut layout: Option<LitStr> = None;
    let mut code: Option<LitInt> = None;
    let mut pen: Option<LitInt> = None;
    attribute.parse_nested_meta(|meta| match key(&meta).as_str() {
        "name" => set_once(&mut name, &meta),
        "layout" => set_once(&mut layout, &meta),
        "code" => set_once(&mut code, &meta),
        "pen" => set_once(&mut pen, &meta),
        "table" => set_once(&mut item.table, &meta),
        "case" => set_once(&mut item.case, &meta),
        _ => Err(meta.error("expected `name`, `layout`, `code`, `pen`, `table` or `case`")),
    })?;
    item.id = match (name, layout, code, pen) {
        (Some(name), layout, None, None) => Some(Id::Named { name, layout }),
        (None, None, Some(code), pen) => Some(numbered_id(&code, pen.as_ref())?),
        (None, None, None, None) if item.table.is_some() || item.case.is_some() => None,
        _ => return Err(Error::new_spanned(attribute, "give either `name`, or `code` and perhaps `pen`")),
    };
    Ok(item)
}

fn numbered_id(code: &LitInt, pen: Option<&LitInt>) -> Result<Id> {
    let code = code.base10_parse()?;
    let pen = match pen {
        Some(pen) => Some(pen.base10_parse()?),
        None => None,
    };
    Ok(Id::Numbered { code, pen })
}

pub(crate) fn of_field(attributes: &[Attribute]) -> Result<FieldAttributes> {
    let mut field = FieldAttributes::default();
    let Some(attribute) = find(attributes)? else { return Ok(field) };
    let mut bits: Option<LitInt> = None;
    attribute.parse_nested_meta(|meta| match key(&meta).as_str() {
        "bits" => set_once(&mut bits, &meta),
        "size" => set_once(&mut field.size, &meta),
        "count" => set_once(&mut field.count, &meta),
        "when" => set_once(&mut field.when, &meta),
        "ipv6_if" => set_once(&mut field.ipv6_if, &meta),
        "switch" => set_once(&mut field.switch, &meta),
        "length_of" => set_once(&mut field.length_of, &meta),
        "peer_flags" => set_once(&mut field.peer_flags, &meta),
        _ => {
            let message = "expected `bits`, `size`, `count`, `when`, `ipv6_if`, `switch`, `length_of` or `peer_flags`";
            Err(meta.error(message))
        }
    })?;
    if let Some(bits) = bits {
        field.bits = Some(parse_width(&bits)?);
    }
    Ok(field)
}

fn parse_width(bits: &LitInt) -> Result<u8> {
    match bits.base10_parse::<u8>() {
        Ok(width @ 1..=64) => Ok(width),
        _ => Err(Error::new_spanned(bits, "a field has 1 to 64 bits")),
    }
}

impl Parse for Amount {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        if input.peek(LitInt) {
            return Ok(Self { field: None, times: 1, plus: parse_number(input)?.into() });
        }
        let field = Some(input.parse()?);
        let times = parse_factor(input)?;
        let plus = parse_addend(input)?;
        if times == 0 {
            return Err(input.error("the factor cannot be zero"));
        }
        Ok(Self { field, times, plus })
    }
}

/// Parses `* 4`, if it comes next.
fn parse_factor(input: ParseStream<'_>) -> Result<u16> {
    if input.parse::<Option<Token![*]>>()?.is_some() { parse_number(input) } else { Ok(1) }
}

/// Parses `+ 4` or `- 4`, if one comes next.
fn parse_addend(input: ParseStream<'_>) -> Result<i32> {
    if input.parse::<Option<Token![+]>>()?.is_some() {
        return Ok(i32::from(parse_number(input)?));
    }
    if input.parse::<Option<Token![-]>>()?.is_some() {
        return Ok(-i32::from(parse_number(input)?));
    }
    Ok(0)
}

fn parse_number(input: ParseStream<'_>) -> Result<u16> {
    input.parse::<LitInt>()?.base10_parse()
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
