//! The header of a TLV, in whatever form its table has.

use bmp_registry::{Entry, Revision, Role, Table};

use super::sample::to_be_bytes;

/// A TLV's number, and the PEN of its owner if it is an enterprise TLV.
#[derive(Clone, Copy)]
pub(super) struct TlvType {
    pub(super) code: u32,
    pub(super) pen: Option<u32>,
}

/// The Type, the Length, and any Index and PEN of a TLV. `None` if the Type or the Length does not fit its field.
pub(super) fn header(
    revision: &Revision,
    table: &Table,
    tlv_type: TlvType,
    index: u16,
    value_length: usize,
) -> Option<Vec<u8>> {
    let (type_size, length_size) = table.header();
    let mut code = tlv_type.code;
    let mut length = value_length;
    let mut index_and_pen = Vec::new();
    if table.indexed {
        index_and_pen.extend(index.to_be_bytes());
    }
    if table.length_counts_header {
        length += usize::from(type_size + length_size) + index_and_pen.len();
    }
    // The Length always counts the PEN.
    if let Some(pen) = tlv_type.pen {
        code |= u32::from(revision.features.enterprise_bit);
        length += size_of::<u32>();
        index_and_pen.extend(pen.to_be_bytes());
    }
    let type_field = to_be_bytes(code.into(), type_size.into())?;
    let length_field = to_be_bytes(length as u64, length_size.into())?;
    Some([type_field, length_field, index_and_pen].concat())
}

/// A whole TLV.
pub(super) fn tlv(revision: &Revision, table: &Table, tlv_type: TlvType, index: u16, value: &[u8]) -> Option<Vec<u8>> {
    let mut bytes = header(revision, table, tlv_type, index, value.len())?;
    bytes.extend_from_slice(value);
    Some(bytes)
}

/// The type of the first TLV of a table that has a role.
pub(super) fn type_with_role(table: &Table, role: Role) -> Option<TlvType> {
    let (code, _) = table.numbered().find(|(_, entry)| entry.role == role)?;
    Some(TlvType { code, pen: None })
}

/// Whether a TLV only tells the station something, and changes nothing in how its message is read.
pub(super) fn is_informative(entry: &Entry) -> bool {
    matches!(entry.role, Role::Information | Role::ErroredPdu)
}

/// The informative TLVs of a table that have a number to themselves, each with that number.
pub(super) fn plain_entries(table: &Table) -> impl Iterator<Item = (u32, &Entry)> {
    table.numbered().filter(move |(_, entry)| is_informative(entry) && !table.shares_number(entry))
}
