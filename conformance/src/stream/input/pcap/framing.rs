//! How a pcap file or a pcapng section starts, and how it can end.

use super::byte_order::ByteOrder;

/// How many bytes [`is_start`] needs.
pub(crate) const SIGNATURE_LENGTH: usize = 12;
/// This is far more than any link's frame.
pub(super) const LONGEST_RECORD: usize = 16 << 20;

const MICROSECOND_MAGIC: u32 = 0xa1b2_c3d4;
pub(super) const NANOSECOND_MAGIC: u32 = 0xa1b2_3c4d;
const MODIFIED_PCAP_MAGIC: u32 = 0xa1b2_cd34;
const PCAP_MAJOR_VERSION: u16 = 2;

const SECTION_HEADER_BLOCK: u32 = 0x0a0d_0d0a;
const BYTE_ORDER_MAGIC: u32 = 0x1a2b_3c4d;

/// Why the reading of one file or section stopped.
pub(super) enum Ending {
    /// It reached the next one, or the end of the input.
    Clean,
    /// It could not go on, for this cause.
    Damaged(&'static str),
}

pub(super) const CUT_SHORT: Ending = Ending::Damaged("it ends inside a record");

/// Whether a pcap file or a pcapng section starts here.
pub(crate) fn is_start(head: &[u8]) -> bool {
    pcap_order(head).is_some() || section_order(head).is_some()
}

/// The byte order of the pcap file that starts here, if one does.
pub(super) fn pcap_order(head: &[u8]) -> Option<ByteOrder> {
    let is_magic = |magic| matches!(magic, MICROSECOND_MAGIC | NANOSECOND_MAGIC | MODIFIED_PCAP_MAGIC);
    let order = ByteOrder::of_magic(head, 0, is_magic)?;
    let major_version = order.u16(head, 4)?;
    (major_version == PCAP_MAJOR_VERSION).then_some(order)
}

/// The byte order of the pcapng section that starts here, if one does.
pub(super) fn section_order(head: &[u8]) -> Option<ByteOrder> {
    if !head.starts_with(&SECTION_HEADER_BLOCK.to_be_bytes()) {
        return None;
    }
    ByteOrder::of_magic(head, 8, |magic| magic == BYTE_ORDER_MAGIC)
}
