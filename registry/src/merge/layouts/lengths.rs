//! The lengths that each TLV's value can have.

use indexmap::IndexMap;

use crate::model::{Layout, Revision, Table};
use crate::parse::file::TableKind;

/// Narrows each TLV's `min_length` and `max_length` to what its layout and its Length field allow.
pub(crate) fn narrow_lengths(revisions: &mut [Revision], layouts: &IndexMap<String, Layout>) {
    let tables = revisions.iter_mut().flat_map(|revision| revision.tables.values_mut());
    for table in tables.filter(|table| table.kind == TableKind::Tlvs) {
        let longest = longest_value(table);
        for entry in table.entries.values_mut() {
            if let Some(layout) = layouts.get(&entry.layout) {
                let (min, max) = layout.lengths();
                entry.min_length = entry.min_length.max(saturate(min));
                entry.max_length = entry.max_length.min(saturate(max));
            }
            entry.max_length = entry.max_length.min(longest);
        }
    }
}

/// The longest value that the Length of a table's TLVs can count.
fn longest_value(table: &Table) -> u16 {
    let (type_size, length_size) = table.header();
    let largest_length = if length_size == 1 { u16::from(u8::MAX) } else { u16::MAX };
    if !table.length_counts_header {
        return largest_length;
    }
    let index_size = if table.indexed { 2 } else { 0 };
    largest_length - u16::from(type_size + length_size + index_size)
}

fn saturate(length: u32) -> u16 {
    length.try_into().unwrap_or(u16::MAX)
}
