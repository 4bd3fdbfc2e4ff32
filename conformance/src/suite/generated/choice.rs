//! What a made-up value is to have in place of the usual.

use bmp_registry::{Entry, Field, Table};

#[derive(Clone)]
pub(super) enum Choice<'a> {
    /// This field has this number.
    Number(&'a Field, u64),
    /// A list of this table's TLVs has this one, and otherwise only those that are required.
    Tlv(&'a Table, &'a Entry),
    /// This TLV is left out, though it is required.
    Without(&'a Entry),
}

/// The number that is chosen for a field. Of several, the last counts.
pub(super) fn chosen_number(choices: &[Choice<'_>], field: &Field) -> Option<u64> {
    choices.iter().rev().find_map(|choice| match choice {
        Choice::Number(chosen, number) if std::ptr::eq(*chosen, field) => Some(*number),
        _ => None,
    })
}

/// The TLV that is chosen for a list of a table's TLVs. Of several, the first counts.
pub(super) fn chosen_tlv<'a>(choices: &[Choice<'a>], table: &Table) -> Option<&'a Entry> {
    choices.iter().find_map(|choice| match choice {
        Choice::Tlv(chosen, entry) if chosen.name == table.name => Some(*entry),
        _ => None,
    })
}

pub(super) fn is_left_out(choices: &[Choice<'_>], entry: &Entry) -> bool {
    choices.iter().any(|choice| matches!(choice, Choice::Without(left_out) if std::ptr::eq(*left_out, entry)))
}
