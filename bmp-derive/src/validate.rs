//! Refuses layouts that could be written but never read back.

use syn::{Error, Ident, Result};

use crate::model::{Body, Extent, Field, Input, Variant, not_one_value};

pub(crate) fn layout(input: &Input<'_>) -> Result<()> {
    match &input.body {
        Body::Struct(fields) => {
            check_order(fields)?;
            check_bits(fields)?;
            check_references(fields)
        }
        Body::Enum(variants) => check_all_wrap_values(variants),
        Body::Union(variants) => check_cases(variants),
    }
}

fn check_order(fields: &[Field<'_>]) -> Result<()> {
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

/// Checks that the fields with `bits` fill whole bytes.
fn check_bits(fields: &[Field<'_>]) -> Result<()> {
    // This counts the bits since the last whole byte.
    let mut offset = 0;
    for field in fields {
        let attributes = &field.attributes;
        let depends_on_others = attributes.size.is_some()
            || attributes.count.is_some()
            || attributes.when.is_some()
            || attributes.switch.is_some();
        match attributes.bits {
            Some(_) if depends_on_others => {
                return refuse(field, "has `bits`, so it is one number that is always there");
            }
            Some(bits) => offset = (offset + bits) % 8,
            None if field.is_computed => return refuse(field, "is `Computed`, so it needs `bits`"),
            None if offset > 0 => return refuse(field, "starts inside a byte, so it needs `bits`"),
            None => {}
        }
        if attributes.length_of.is_some() && (!field.is_computed || offset > 0) {
            return refuse(field, "has `length_of`, so it must be `Computed`, and end where a byte does");
        }
    }
    match fields.last() {
        Some(last) if offset > 0 => refuse(last, "ends inside a byte"),
        _ => Ok(()),
    }
}

fn check_references(fields: &[Field<'_>]) -> Result<()> {
    for (position, field) in fields.iter().enumerate() {
        check_names_earlier_fields(field, &fields[..position])?;
        if field.is_computed {
            check_has_one_source(field, fields)?;
        }
    }
    Ok(())
}

fn check_names_earlier_fields(field: &Field<'_>, earlier: &[Field<'_>]) -> Result<()> {
    for name in names_in_amounts(field) {
        if !find(earlier, name).is_some_and(|amount| amount.is_computed) {
            return Err(Error::new_spanned(name, "a size or a count is an earlier field of the type `Computed`"));
        }
    }
    if let Some(name) = &field.attributes.switch
        && find(earlier, name).is_none_or(|tag| tag.is_computed)
    {
        return Err(Error::new_spanned(name, "a tag is an earlier field that is not `Computed`"));
    }
    Ok(())
}

/// A `Computed` field takes its number either from its record or from the fields that name it, and never from both.
fn check_has_one_source(computed: &Field<'_>, fields: &[Field<'_>]) -> Result<()> {
    let is_size_or_count = fields.iter().flat_map(names_in_amounts).any(|name| computed.is_named(name));
    let is_record_length = computed.attributes.length_of.is_some();
    if is_size_or_count == is_record_length {
        return refuse(computed, "is `Computed`, so either it has `length_of`, or a `size` or `count` names it");
    }
    Ok(())
}

/// The fields that a field's `size` and `count` name.
fn names_in_amounts<'f>(field: &'f Field<'_>) -> Vec<&'f Ident> {
    let amounts = field.attributes.size.iter().chain(&field.attributes.count);
    amounts.filter_map(|amount| amount.field.as_ref()).collect()
}

fn find<'f, 'a>(fields: &'f [Field<'a>], name: &Ident) -> Option<&'f Field<'a>> {
    fields.iter().find(|field| field.is_named(name))
}

fn check_all_wrap_values(variants: &[Variant<'_>]) -> Result<()> {
    match variants.iter().find(|variant| variant.ty.is_none()) {
        Some(variant) => Err(not_one_value(variant.name)),
        None => Ok(()),
    }
}

fn check_cases(variants: &[Variant<'_>]) -> Result<()> {
    let mut before_last = variants.iter().rev().skip(1);
    match before_last.find(|variant| variant.attributes.case.is_none()) {
        Some(variant) => {
            Err(Error::new_spanned(variant.name, "only the last variant can have no `case`, and stand for all others"))
        }
        None => Ok(()),
    }
}
