//! The header that a capture's link type puts before each packet. The numbers are tcpdump's LINKTYPE values.

use super::big_endian::{array_at, u16_at};

pub(super) const NULL: u16 = 0;
pub(super) const ETHERNET: u16 = 1;
pub(super) const RAW: u16 = 101;
pub(super) const LINUX_SLL: u16 = 113;
pub(super) const LINUX_SLL2: u16 = 276;
const PPP: u16 = 9;
const PPP_HDLC: u16 = 50;
const PPPOE: u16 = 51;
const CISCO_HDLC: u16 = 104;
const LOOP: u16 = 108;
const JUNIPER_ETHERNET: u16 = 178;
const JUNIPER_PPP: u16 = 179;
const JUNIPER_CISCO_HDLC: u16 = 181;
const PPP_WITH_DIRECTION: u16 = 204;
const MPLS: u16 = 219;
const IPV4: u16 = 228;
const IPV6: u16 = 229;
const NFLOG: u16 = 239;
const PKTAP: u16 = 258;
/// What macOS writes for PKTAP, though it is one of [`USER`].
const APPLE_PKTAP: u16 = 149;
/// What some systems once wrote for raw IP.
const OLD_RAW: [u16; 2] = [12, 14];
/// The link types that are reserved for private use.
pub(super) const USER: std::ops::RangeInclusive<u16> = 147..=162;

/// What some bytes start with.
#[derive(Clone, Copy)]
pub(super) enum Layer {
    Ethernet,
    /// The two bytes of an EtherType, and then what that names.
    EtherType,
    /// The protocol that has this EtherType.
    Protocol(u16),
    Ip,
    Ppp,
    Mpls,
}

/// The layer after a link's own header, and its bytes. `None` if the link type is unknown, or its header unsound.
pub(super) fn open(link: u16, frame: &[u8]) -> Option<(Layer, &[u8])> {
    let after = |layer, header: usize| Some((layer, frame.get(header..).unwrap_or_default()));
    match link {
        ETHERNET => after(Layer::Ethernet, 0),
        LINUX_SLL => after(Layer::EtherType, 14),
        LINUX_SLL2 => after(Layer::Protocol(u16_at(frame, 0)?), 20),
        NULL | LOOP => after(Layer::Ip, 4),
        RAW | IPV4 | IPV6 => after(Layer::Ip, 0),
        _ if OLD_RAW.contains(&link) => after(Layer::Ip, 0),
        PPP | PPP_HDLC if starts_as_cisco_hdlc(frame) => after(Layer::EtherType, 2),
        PPP | PPP_HDLC => after(Layer::Ppp, 0),
        PPP_WITH_DIRECTION => after(Layer::Ppp, 1),
        PPPOE => after(Layer::Ppp, 6),
        CISCO_HDLC => after(Layer::EtherType, 2),
        MPLS => after(Layer::Mpls, 0),
        NFLOG => Some((Layer::Ip, netfilter_payload(frame).unwrap_or_default())),
        PKTAP | APPLE_PKTAP => pktap(frame),
        _ => juniper(link, frame),
    }
}

fn starts_as_cisco_hdlc(frame: &[u8]) -> bool {
    matches!(frame, [0x0f | 0x8f, 0, ..])
}

/// The packet among the attributes of an NFLOG frame.
fn netfilter_payload(frame: &[u8]) -> Option<&[u8]> {
    const PAYLOAD: u16 = 9;
    const TYPE_MASK: u16 = 0x3fff;
    let mut attributes = frame.get(4..)?;
    // Attributes are in the byte order of the machine that captured them. The first has a small type, which shows it.
    let is_big_endian = *attributes.get(2)? == 0;
    let to_u16 = if is_big_endian { u16::from_be_bytes } else { u16::from_le_bytes };
    loop {
        let length = usize::from(to_u16(array_at(attributes, 0)?)).max(4);
        let attribute_type = to_u16(array_at(attributes, 2)?) & TYPE_MASK;
        if attribute_type == PAYLOAD {
            return attributes.get(4..length.min(attributes.len()));
        }
        attributes = attributes.get(length.next_multiple_of(4)..)?;
    }
}

/// Apple's PKTAP header names the link type of the frame that follows it.
fn pktap(frame: &[u8]) -> Option<(Layer, &[u8])> {
    const SHORTEST_HEADER: u32 = 108;
    const PACKET_RECORD: u32 = 1;
    let header_length = u32::from_le_bytes(array_at(frame, 0)?);
    let record_type = u32::from_le_bytes(array_at(frame, 4)?);
    if header_length < SHORTEST_HEADER || record_type != PACKET_RECORD {
        return None;
    }
    let inner_link = u16::try_from(u32::from_le_bytes(array_at(frame, 8)?)).ok()?;
    if matches!(inner_link, PKTAP | APPLE_PKTAP) {
        return None;
    }
    open(inner_link, frame.get(header_length as usize..)?)
}

fn juniper(link: u16, frame: &[u8]) -> Option<(Layer, &[u8])> {
    const HAS_EXTENSIONS: u8 = 0x80;
    const HAS_NO_LINK_HEADER: u8 = 0x02;
    let (flags, mut rest) = frame.strip_prefix(b"MGC")?.split_first()?;
    if flags & HAS_EXTENSIONS != 0 {
        let extensions_length = usize::from(u16_at(rest, 0)?);
        rest = rest.get(2 + extensions_length..)?;
    }
    if flags & HAS_NO_LINK_HEADER != 0 {
        return juniper_without_link_header(rest);
    }
    match link {
        JUNIPER_ETHERNET => open(ETHERNET, rest),
        JUNIPER_PPP => open(PPP, rest),
        JUNIPER_CISCO_HDLC => open(CISCO_HDLC, rest),
        _ => None,
    }
}

/// A protocol number of four bytes stands in place of the link's header.
fn juniper_without_link_header(bytes: &[u8]) -> Option<(Layer, &[u8])> {
    const MPLS_PROTOCOLS: [u8; 5] = [3, 4, 5, 7, 8];
    let ([first, _, _, last], packet) = bytes.split_first_chunk()?;
    // The number is small, and may be in either byte order.
    let protocol = first | last;
    if !MPLS_PROTOCOLS.contains(&protocol) {
        return Some((Layer::Ip, packet));
    }
    let ip_version = packet.first()? >> 4;
    let layer = if matches!(ip_version, 4 | 6) { Layer::Ip } else { Layer::Mpls };
    Some((layer, packet))
}
