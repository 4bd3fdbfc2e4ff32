//! Refuses layouts that could be written but never read back.

use syn::{Error, Result};

use crate::model::{Body, Extent, Field, Input, Variant, not_one_value};

pub(crate) fn layout(input: &Input<'_>) -> Result<()> {
    match &input.body {
        Body::Struct(fields) => order(fields).and_then(|()| bits(fields)).and_then(|()| relations(fields)),
        Body::Enum(variants) => {
            variants.iter().find(|variant| variant.ty.is_none()).map_or(Ok(()), |bare| Err(not_one_value(bare.name)))
        }
        Body::Union(variants) => cases(variants),
    }
}

fn order(fields: &[Field<'_>]) -> Result<()> {
    for (before, field) in fields.iter().zip(fields.iter().skip(1)) {
        let reason = match (before.extent, field.extent) {
            (Extent::Rest, _) => "takes the rest of the value, so no field can follow it",
            (Extent::Optional, Extent::Own | Extent::Rest) => "is optional, so only optional fields can follow it",
            _ => continue,
        };
        return Err(Error::new_spanned(field.ty, format!("`{}` {reason}", before.path)));
    }
    Ok(())
}

fn refuse(field: &Field<'_>, reason: &str) -> Result<()> {
    Err(Error::new_spanned(field.ty, format!("`{}` {reason}", field.path)))
}

fn bits(fields: &[Field<'_>]) -> Result<()> {
    let mut offset = 0;
    for field in fields {
        let said = &field.said;
        let has_relation = said.size.is_some() || said.count.is_some() || said.when.is_some() || said.switch.is_some();
        match said.bits {
            Some(_) if has_relation => return refuse(field, "has `bits`, so it is one number that is always there"),
            Some(bits) => offset = (offset + bits) % 8,
            None if field.is_computed => return refuse(field, "is `Computed`, so it needs `bits`"),
            None if offset > 0 => return refuse(field, "starts inside a byte, so it needs `bits`"),
            None => {}
        }
        if said.length_of.is_some() && (!field.is_computed || offset > 0) {
            return refuse(field, "has `length_of`, so it must be `Computed`, and end where a byte does");
        }
    }
    fields.last().filter(|_| offset > 0).map_or(Ok(()), |last| refuse(last, "ends inside a byte"))
}

fn relations(fields: &[Field<'_>]) -> Result<()> {
    let measures = |field: &Field<'_>| {
        let amounts = [&field.said.size, &field.said.count].into_iter().flatten();
        Vec::from_iter(amounts.filter_map(|amount| amount.field.clone()))
    };
    for (position, field) in fields.iter().enumerate() {
        let earlier = |name: &syn::Ident| fields[..position].iter().find(|earlier| earlier.is_named(name));
        if let Some(name) = measures(field).iter().find(|name| !earlier(name).is_some_and(|field| field.is_computed)) {
            return Err(Error::new_spanned(name, "a size or a count is an earlier field of the type `Computed`"));
        }
        if let Some(name) = field.said.switch.as_ref().filter(|name| earlier(name).is_none_or(|tag| tag.is_computed)) {
            return Err(Error::new_spanned(name, "a tag is an earlier field that is not `Computed`"));
        }
        let is_used = fields.iter().flat_map(measures).any(|name| field.is_named(&name));
        if field.is_computed && is_used == field.said.length_of.is_some() {
            return refuse(field, "is `Computed`, so either it has `length_of`, or a `size` or `count` names it");
        }
    }
    Ok(())
}

fn cases(variants: &[Variant<'_>]) -> Result<()> {
    match variants.iter().rev().skip(1).find(|variant| variant.said.case.is_none()) {
        Some(variant) => {
            Err(Error::new_spanned(variant.name, "only the last variant can have no `case`, and stand for all others"))
        }
        None => Ok(()),
    }
}
