//! Refuses a field if a reader could not tell where it is, or if its keys do not suit its type.
//!
//! Each reason here is worded to follow the field's name.

use super::refusal::Refusal;
use crate::model::{Field, FieldType};
use crate::parse::diagnostic::Code;
use crate::parse::expression;
use crate::parse::layout::FieldDefinition;

type Reason = &'static str;

fn refusal(name: &str, reason: Reason) -> Refusal {
    Refusal::of_field(Code::Layout, format!("`{name}` {reason}"))
}

/// Checks a field by itself.
pub(super) fn check_field(field: &Field, written: &FieldDefinition) -> Result<(), Refusal> {
    check_extent(field)
        .and_then(|()| check_keys_of_numbers(field))
        .and_then(|()| check_keys_of_other_types(field, written))
        .map_err(|reason| refusal(&field.name, reason))
}

/// Checks that a reader can tell whether the field is there, and how many items it has.
fn check_extent(field: &Field) -> Result<(), Reason> {
    let is_tlvs = matches!(field.kind, FieldType::Tlvs(_));
    let is_list = field.repeated && !is_tlvs;
    if field.size == Some(0) && matches!(field.kind, FieldType::Bytes | FieldType::Utf8 | FieldType::Ascii) {
        return Err("has a size of zero");
    }
    if field.optional && field.repeated {
        return Err("cannot be optional and repeated; repeated already allows none");
    }
    if field.optional && field.when.is_some() {
        return Err("cannot have both `optional` and `when`");
    }
    if field.optional && field.length.is_some() {
        return Err("cannot be optional, since its `size` says whether it is there");
    }
    if field.repeated && matches!(field.kind, FieldType::Union(_)) {
        return Err("is a union, so it cannot be a list. A layout that holds the tag and the union can");
    }
    if is_tlvs && field.repeated && field.count.is_none() {
        return Err("is TLVs, which repeat without `repeated`");
    }
    if is_list && field.item.is_open {
        return Err(
            "needs a fixed size, a length or an end of its own to be in a list, and takes the rest of the value",
        );
    }
    if (is_list || field.optional) && field.item.least == 0 {
        return Err("needs a fixed size, or at least one byte, to be optional or repeated");
    }
    if field.count.as_ref().is_some_and(|count| count.field.is_none() && count.plus == 0) {
        return Err("has a count of zero");
    }
    Ok(())
}

fn check_keys_of_numbers(field: &Field) -> Result<(), Reason> {
    let is_number = field.kind == FieldType::Number;
    let is_one_small_number = is_number && !field.repeated && field.width() <= 32;
    if (field.min.is_some() || field.max.is_some()) && !is_number {
        return Err("has `min` or `max`, which only numbers can have");
    }
    if !has_possible_range(field) {
        return Err("has a range that its type cannot hold");
    }
    if !field.values.is_empty() && !is_number && !matches!(field.kind, FieldType::Code(_)) {
        return Err("has `values`, which only numbers and codes can have");
    }
    if field.length_of.is_some() && (!is_one_small_number || field.optional || field.when.is_some()) {
        return Err("has `length_of`, which only a number of up to 32 bits that is always there can have");
    }
    if !field.means.is_empty() && (!is_one_small_number || field.is_computed) {
        return Err("has `means`, which only a number of up to 32 bits can have");
    }
    Ok(())
}

fn has_possible_range(field: &Field) -> bool {
    let largest = u64::MAX.unbounded_shr(64 - u32::from(field.width()));
    let min = field.min.unwrap_or(0);
    let max = field.max.unwrap_or(largest);
    min <= max && max <= largest
}

fn check_keys_of_other_types(field: &Field, written: &FieldDefinition) -> Result<(), Reason> {
    if written.flags.is_some() && !matches!(field.kind, FieldType::PeerHeader(_)) {
        return Err(
            "has `flags`, which only a `peer_header` can have. For a field of flags, make their table its `type`",
        );
    }
    if written.ipv6_if.is_some() && !can_hold_addresses(field) {
        return Err("has `ipv6_if`, and no address whose family a flag gives");
    }
    if field.is_flags_without_width() && field.length.is_some() {
        return Err("is flags with no `width`, which can only end a TLV's value. Give their table a width");
    }
    Ok(())
}

/// Whether the field can hold addresses whose family its type leaves open.
fn can_hold_addresses(field: &Field) -> bool {
    match field.kind {
        FieldType::FlaggedAddress | FieldType::PaddedAddress | FieldType::PaddedPrefix => true,
        FieldType::Record(_) | FieldType::Union(_) | FieldType::Tlvs(_) => true,
        _ => field.written_type == "prefix",
    }
}

/// Checks a case of a union before it is resolved.
pub(super) fn check_case_keys(name: &str, written: &FieldDefinition) -> Result<(), Refusal> {
    let has_sizing_field = written.size.as_ref().is_some_and(|size| expression::number(&size.0).is_none());
    let has_condition = written.when.is_some() || written.ipv6_if.is_some() || written.switch.is_some();
    let has_amount = written.count.is_some() || written.length_of.is_some() || has_sizing_field;
    let has_other_key = written.name.is_some() || written.means.is_some() || written.flags.is_some();
    if has_condition || has_amount || has_other_key {
        let reason = "is a case, so it has no `name`, `means` or `flags`, and refers to no field. Make its type a \
                      layout that does";
        return Err(refusal(name, reason));
    }
    Ok(())
}

/// Checks a case of a union once it is resolved.
pub(super) fn check_case(case: &Field) -> Result<(), Refusal> {
    if case.bits.is_some() {
        return Err(refusal(&case.name, "is a case, so it must be whole bytes"));
    }
    if matches!(case.kind, FieldType::PeerHeader(_)) {
        return Err(refusal(&case.name, "is a case. Give a per-peer header a `when` instead"));
    }
    if case.is_flags_without_width() {
        return Err(refusal(&case.name, "is a case, so its flags need a `width`"));
    }
    Ok(())
}

/// Checks that a field can follow the `earlier` ones. `bit_offset` is the count of bits since the last whole byte.
pub(super) fn check_position(field: &Field, earlier: &[Field], bit_offset: u8) -> Result<(), Refusal> {
    check_can_follow(field, earlier)
        .and_then(|()| check_alignment(field, bit_offset))
        .and_then(|()| check_record_length(field, earlier, bit_offset))
        .map_err(|reason| refusal(&field.name, reason))
}

fn check_can_follow(field: &Field, earlier: &[Field]) -> Result<(), Reason> {
    if let Some(previous) = earlier.last() {
        // An optional field counts as open, but if it is there and has an end of its own, another can follow it.
        let is_optional_with_own_end = previous.optional && !previous.item.is_open;
        if is_optional_with_own_end && !field.optional {
            return Err("follows an optional field, so it must be optional too");
        }
        if !is_optional_with_own_end && previous.measure().is_open {
            return Err("follows a field that takes the rest of the value. Give that one a `size`");
        }
    }
    if field.kind == FieldType::Nothing {
        return Err("has the type `nothing`, which is only for a case");
    }
    Ok(())
}

fn check_alignment(field: &Field, bit_offset: u8) -> Result<(), Reason> {
    let starts_inside_byte = bit_offset > 0;
    if starts_inside_byte && (!field.is_numeric() || field.size.is_none()) {
        return Err("starts inside a byte. Add a field for the spare bits");
    }
    let is_there_once = !field.repeated && !field.optional && field.when.is_none() && field.length.is_none();
    if (starts_inside_byte || field.bits.is_some()) && !is_there_once {
        return Err(
            "is part of a byte, so it must be there exactly once. A layout of their own can hold the byte's fields",
        );
    }
    Ok(())
}

/// Checks what `length_of` asks of its own field, and of those after it.
fn check_record_length(field: &Field, earlier: &[Field], bit_offset: u8) -> Result<(), Reason> {
    let follows_record_length = earlier.iter().any(|other| other.length_of.is_some());
    if field.length_of.is_some() && follows_record_length {
        return Err("is a second field with `length_of`");
    }
    if field.length_of.is_some() && !(bit_offset + field.width() % 8).is_multiple_of(8) {
        return Err("has `length_of`, so it must end where a byte does");
    }
    if field.is_flags_without_width() && follows_record_length {
        return Err("is flags with no `width`, which cannot be in a record with `length_of`");
    }
    Ok(())
}
