//! `#[bmp(...)]`.

use syn::{Attribute, Error, LitInt, LitStr, Result};

/// Which TLV a value belongs to.
pub(crate) enum Id {
    Named(LitStr),
    Numbered { code: u16, pen: Option<u32> },
}

pub(crate) fn id(attributes: &[Attribute]) -> Result<Option<Id>> {
    let mut ours = attributes.iter().filter(|attribute| attribute.path().is_ident("bmp"));
    let Some(attribute) = ours.next() else { return Ok(None) };
    if let Some(second) = ours.next() {
        return Err(Error::new_spanned(second, "write one `#[bmp(...)]`, with all its keys"));
    }
    let (mut name, mut code, mut pen) = (None::<LitStr>, None::<LitInt>, None::<LitInt>);
    attribute.parse_nested_meta(|meta| {
        let repeated = if meta.path.is_ident("name") {
            name.replace(meta.value()?.parse()?).is_some()
        } else if meta.path.is_ident("code") {
            code.replace(meta.value()?.parse()?).is_some()
        } else if meta.path.is_ident("pen") {
            pen.replace(meta.value()?.parse()?).is_some()
        } else {
            return Err(meta.error("expected `name`, `code` or `pen`"));
        };
        if repeated { Err(meta.error("this key is repeated")) } else { Ok(()) }
    })?;
    match (name, code, pen) {
        (Some(name), None, None) => Ok(Some(Id::Named(name))),
        (None, Some(code), pen) => {
            Ok(Some(Id::Numbered { code: code.base10_parse()?, pen: pen.map(|pen| pen.base10_parse()).transpose()? }))
        }
        _ => Err(Error::new_spanned(attribute, "give either `name`, or `code` and perhaps `pen`")),
    }
}
