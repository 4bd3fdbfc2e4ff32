//! Why a reader could not tell where a field is, or what it may hold.

use super::scope::Refusal;
use crate::model::{Field, FieldType};
use crate::parse::diagnostic::Code;
use crate::parse::expression;
use crate::parse::layout::FieldDefinition;

fn verdict(name: &str, reason: Option<&str>) -> Result<(), Refusal> {
    reason
        .map_or(Ok(()), |reason| Err(Refusal { code: Code::Layout, key: None, message: format!("`{name}` {reason}") }))
}

pub(super) fn of_field(field: &Field, written: &FieldDefinition) -> Result<(), Refusal> {
    verdict(&field.name, of_extent(field).or_else(|| of_keys(field, written)))
}

fn of_extent(field: &Field) -> Option<&'static str> {
    let is_tlvs = matches!(field.kind, FieldType::Tlvs(_));
    let is_list = field.repeated && !is_tlvs;
    Some(match field {
        Field { size: Some(0), kind: FieldType::Bytes | FieldType::Utf8 | FieldType::Ascii, .. } => {
            "has a size of zero"
        }
        Field { optional: true, repeated: true, .. } => "cannot be optional and repeated; repeated already allows none",
        Field { optional: true, when: Some(_), .. } => "cannot have both `optional` and `when`",
        Field { optional: true, length: Some(_), .. } => {
            "cannot be optional, since its `size` says whether it is there"
        }
        Field { kind: FieldType::Union(_), repeated: true, .. } => {
            "is a union, so it cannot be a list. A layout that holds the tag and the union can"
        }
        Field { count: None, repeated: true, .. } if is_tlvs => "is TLVs, which repeat without `repeated`",
        _ if is_list && field.item.is_open => {
            "needs a fixed size, a length or an end of its own to be in a list, and takes the rest of the value"
        }
        _ if (is_list || field.optional) && field.item.least == 0 => {
            "needs a fixed size, or at least one byte, to be optional or repeated"
        }
        _ if field.count.as_ref().is_some_and(|count| count.field.is_none() && count.plus == 0) => {
            "has a count of zero"
        }
        _ => return None,
    })
}

fn of_keys(field: &Field, written: &FieldDefinition) -> Option<&'static str> {
    let largest = u64::MAX.unbounded_shr(64 - u32::from(field.width()));
    let is_number = field.kind == FieldType::Number;
    let is_one_number = is_number && !field.repeated && field.width() <= 32;
    let can_hold_addresses = matches!(
        field.kind,
        FieldType::FlaggedAddress
            | FieldType::PaddedAddress
            | FieldType::PaddedPrefix
            | FieldType::Record(_)
            | FieldType::Union(_)
            | FieldType::Tlvs(_)
    ) || field.written_type == "prefix";
    Some(match field {
        _ if field.min.or(field.max).is_some() && !is_number => "has `min` or `max`, which only numbers can have",
        _ if field.max > Some(largest) || field.min > field.max.or(Some(largest)) => {
            "has a range that its type cannot hold"
        }
        _ if !field.values.is_empty() && !is_number && !matches!(field.kind, FieldType::Code(_)) => {
            "has `values`, which only numbers and codes can have"
        }
        _ if field.length_of.is_some() && (!is_one_number || field.optional || field.when.is_some()) => {
            "has `length_of`, which only a number of up to 32 bits that is always there can have"
        }
        _ if !field.means.is_empty() && (!is_one_number || field.is_computed) => {
            "has `means`, which only a number of up to 32 bits can have"
        }
        _ if written.flags.is_some() && !matches!(field.kind, FieldType::PeerHeader(_)) => {
            "has `flags`, which only a `peer_header` can have. For a field of flags, make their table its `type`"
        }
        _ if written.ipv6_if.is_some() && !can_hold_addresses => {
            "has `ipv6_if`, and no address whose family a flag gives"
        }
        Field { kind: FieldType::Flags(_), size: None, length: Some(_), .. } => {
            "is flags with no `width`, which can only end a TLV's value. Give their table a width"
        }
        _ => return None,
    })
}

pub(super) fn of_case_keys(name: &str, written: &FieldDefinition) -> Result<(), Refusal> {
    let has_sizing_field = written.size.as_ref().is_some_and(|size| expression::number(&size.0).is_none());
    let relates = written.when.is_some() || written.ipv6_if.is_some() || written.switch.is_some();
    let counts = written.count.is_some() || written.length_of.is_some() || has_sizing_field;
    let reason =
        "is a case, so it has no `name`, `means` or `flags`, and refers to no field. Make its type a layout that does";
    let has_more = written.name.is_some() || written.means.is_some() || written.flags.is_some();
    verdict(name, (relates || counts || has_more).then_some(reason))
}

pub(super) fn of_case(case: &Field) -> Result<(), Refusal> {
    let reason = match case {
        Field { bits: Some(_), .. } => Some("is a case, so it must be whole bytes"),
        Field { kind: FieldType::PeerHeader(_), .. } => Some("is a case. Give a per-peer header a `when` instead"),
        Field { kind: FieldType::Flags(_), size: None, .. } => Some("is a case, so its flags need a `width`"),
        _ => None,
    };
    verdict(&case.name, reason)
}

/// `offset` is the count of bits since the last whole byte.
pub(super) fn of_place(field: &Field, earlier: &[Field], offset: u8) -> Result<(), Refusal> {
    let is_number = matches!(field.kind, FieldType::Number | FieldType::Code(_) | FieldType::Flags(_));
    let is_plain = !field.repeated && !field.optional && field.when.is_none() && field.length.is_none();
    let reason = match earlier.last() {
        Some(previous) if previous.optional && !previous.item.is_open && !field.optional => {
            "follows an optional field, so it must be optional too"
        }
        Some(previous) if previous.measure().is_open && (previous.item.is_open || !previous.optional) => {
            "follows a field that takes the rest of the value. Give that one a `size`"
        }
        _ if field.kind == FieldType::Nothing => "has the type `nothing`, which is only for a case",
        _ if offset > 0 && (!is_number || field.size.is_none()) => {
            "starts inside a byte. Add a field for the spare bits"
        }
        _ if (offset > 0 || field.bits.is_some()) && !is_plain => {
            "is part of a byte, so it must be there exactly once. A layout of their own can hold the byte's fields"
        }
        _ if field.length_of.is_some() && earlier.iter().any(|other| other.length_of.is_some()) => {
            "is a second field with `length_of`"
        }
        _ if field.length_of.is_some() && !(offset + field.width() % 8).is_multiple_of(8) => {
            "has `length_of`, so it must end where a byte does"
        }
        _ if matches!(field, Field { kind: FieldType::Flags(_), size: None, .. })
            && earlier.iter().any(|other| other.length_of.is_some()) =>
        {
            "is flags with no `width`, which cannot be in a record with `length_of`"
        }
        _ => return Ok(()),
    };
    verdict(&field.name, Some(reason))
}
