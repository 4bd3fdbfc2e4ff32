//! The header of a TLV, in whatever form its table has.

use bmp_registry::{Entry, Revision, Role, Table};

use super::sample::fitted;

/// The Type, the Length, and any Index and PEN of a TLV whose value has `length` bytes. `None` if they do not fit.
pub(super) fn header(
    revision: &Revision,
    table: &Table,
    (code, pen): (u32, Option<u32>),
    index: u16,
    length: usize,
) -> Option<Vec<u8>> {
    let (type_size, length_size) = table.header();
    let code = code | pen.map_or(0, |_| revision.features.enterprise_bit.into());
    let index = Vec::from_iter(table.indexed.then_some(index).into_iter().flat_map(u16::to_be_bytes));
    let pen = Vec::from_iter(pen.into_iter().flat_map(u32::to_be_bytes));
    let counted = if table.length_counts_header { usize::from(type_size + length_size) + index.len() } else { 0 };
    let length = fitted((counted + pen.len() + length) as u64, length_size.into())?;
    Some([fitted(code.into(), type_size.into())?, length, index, pen].concat())
}

pub(super) fn tlv(
    revision: &Revision,
    table: &Table,
    id: (u32, Option<u32>),
    index: u16,
    value: &[u8],
) -> Option<Vec<u8>> {
    Some([&header(revision, table, id, index, value.len())?, value].concat())
}

/// Whether a TLV only tells the station something, and changes nothing in how its message is read.
pub(super) fn is_informative(entry: &Entry) -> bool {
    matches!(entry.role, Role::Information | Role::ErroredPdu)
}
