//! Peels off the headers that stand before an IP packet, whether of a link or of a tunnel.

use super::big_endian::u16_at;
use super::link::Layer;

const IPV4: u16 = 0x0800;
const IPV6: u16 = 0x86dd;
const VLAN_TAGS: [u16; 4] = [0x8100, 0x88a8, 0x9100, 0x9200];
const MPLS: [u16; 2] = [0x8847, 0x8848];
const PPPOE: u16 = 0x8864;
const PPP: u16 = 0x880b;
const BRIDGED_ETHERNET: u16 = 0x6558;
const ERSPAN: u16 = 0x88be;
const ERSPAN_III: u16 = 0x22eb;
const MACSEC: u16 = 0x88e5;
/// Up to this value, the field of the EtherType holds the length of an IEEE 802.3 frame.
const LONGEST_FRAME: u16 = 1500;
/// In such a frame, these bytes of LLC and SNAP say that an EtherType follows.
const SNAP_HEADER: [u8; 6] = [0xaa, 0xaa, 3, 0, 0, 0];
const MAC_ADDRESSES: usize = 12;

/// What a header leads to.
pub(super) enum Inside<'a> {
    Layer(Layer, &'a [u8]),
    /// Traffic of this kind, which has no IP in it as far as we know.
    Other(&'static str),
    /// A tunnel that hides what it holds. The text follows the word "packets" in a report.
    Hidden(&'static str),
}

const NOT_IP: Inside<'_> = Inside::Other("not IP");
pub(super) const IN_IPSEC: &str = "that IPsec encrypts";

/// The layer that follows a header of this length.
fn after(layer: Layer, bytes: &[u8], header: usize) -> Option<Inside<'_>> {
    Some(Inside::Layer(layer, bytes.get(header..)?))
}

/// One step inwards, from any layer but IP. `None` if the header is cut short.
pub(super) fn peel(layer: Layer, bytes: &[u8]) -> Option<Inside<'_>> {
    match layer {
        Layer::Ethernet => after(Layer::EtherType, bytes, MAC_ADDRESSES),
        Layer::EtherType => after(Layer::Protocol(u16_at(bytes, 0)?), bytes, 2),
        Layer::Ip | Layer::Protocol(IPV4 | IPV6) => after(Layer::Ip, bytes, 0),
        Layer::Ppp | Layer::Protocol(PPP) => ppp(bytes),
        Layer::Mpls => mpls(bytes),
        Layer::Protocol(ether_type) if MPLS.contains(&ether_type) => mpls(bytes),
        Layer::Protocol(ether_type) if VLAN_TAGS.contains(&ether_type) => after(Layer::EtherType, bytes, 2),
        Layer::Protocol(PPPOE) => after(Layer::Ppp, bytes, 6),
        Layer::Protocol(BRIDGED_ETHERNET) => after(Layer::Ethernet, bytes, 0),
        Layer::Protocol(MACSEC) => Some(Inside::Hidden("that MACsec protects")),
        Layer::Protocol(..=LONGEST_FRAME) if bytes.starts_with(&SNAP_HEADER) => {
            after(Layer::EtherType, bytes, SNAP_HEADER.len())
        }
        Layer::Protocol(_) => Some(NOT_IP),
    }
}

/// RFC 1661 §2 and RFC 1662 §3. The address and control bytes, and the protocol's first byte, may be left out.
fn ppp(bytes: &[u8]) -> Option<Inside<'_>> {
    const ADDRESS_AND_CONTROL: [u8; 2] = [0xff, 0x03];
    const PPP_IPV4: u8 = 0x21;
    const PPP_IPV6: u8 = 0x57;
    match bytes.strip_prefix(&ADDRESS_AND_CONTROL).unwrap_or(bytes) {
        [0, PPP_IPV4 | PPP_IPV6, rest @ ..] | [PPP_IPV4 | PPP_IPV6, rest @ ..] => after(Layer::Ip, rest, 0),
        // These are MPLS unicast and multicast.
        [0x02, 0x81 | 0x83, rest @ ..] => after(Layer::Mpls, rest, 0),
        _ => Some(NOT_IP),
    }
}

/// RFC 3032 §2.1. Nothing says what follows the last label: IP, or Ethernet with or without a control word (RFC 4448).
fn mpls(bytes: &[u8]) -> Option<Inside<'_>> {
    const LABEL: usize = 4;
    const BOTTOM_OF_STACK: u8 = 1;
    const CONTROL_WORD: usize = 4;
    let last_label = bytes.chunks_exact(LABEL).position(|label| label[2] & BOTTOM_OF_STACK != 0)?;
    let payload = &bytes[LABEL * (last_label + 1)..];
    let first_nibble = payload.first()? >> 4;
    if is_likely_ip(payload) {
        after(Layer::Ip, payload, 0)
    } else if first_nibble == 0 && payload.get(CONTROL_WORD..).is_some_and(is_likely_ethernet) {
        after(Layer::Ethernet, payload, CONTROL_WORD)
    } else if is_likely_ethernet(payload) {
        after(Layer::Ethernet, payload, 0)
    } else if matches!(first_nibble, 4 | 6) {
        after(Layer::Ip, payload, 0)
    } else {
        Some(NOT_IP)
    }
}

fn is_likely_ethernet(frame: &[u8]) -> bool {
    match u16_at(frame, MAC_ADDRESSES) {
        Some(IPV4 | IPV6) => is_likely_ip(&frame[MAC_ADDRESSES + 2..]),
        Some(ether_type) => VLAN_TAGS.contains(&ether_type) || MPLS.contains(&ether_type),
        None => false,
    }
}

/// Whether these bytes are a whole IP packet, but for a little padding.
pub(super) fn is_likely_ip(bytes: &[u8]) -> bool {
    const SHORTEST_PACKET: usize = 20;
    const IPV6_HEADER: usize = 40;
    const MOST_PADDING: usize = 31;
    let length = match bytes.first() {
        Some(0x45..=0x4f) => u16_at(bytes, 2).map(usize::from),
        Some(0x60..=0x6f) => u16_at(bytes, 4).map(|payload_length| IPV6_HEADER + usize::from(payload_length)),
        _ => None,
    };
    let Some(length) = length else { return false };
    length >= SHORTEST_PACKET && (length..=length + MOST_PADDING).contains(&bytes.len())
}

/// RFC 2784 and RFC 2890, with Cisco's three types of ERSPAN.
pub(super) fn gre(bytes: &[u8]) -> Option<Inside<'_>> {
    const CHECKSUM_OR_ROUTING: u16 = 0xc000;
    const KEY: u16 = 0x2000;
    const SEQUENCE: u16 = 0x1000;
    const ACKNOWLEDGEMENT: u16 = 0x0080;
    let flags = u16_at(bytes, 0)?;
    let optional_fields =
        [CHECKSUM_OR_ROUTING, KEY, SEQUENCE, ACKNOWLEDGEMENT].into_iter().filter(|flag| flags & flag != 0).count();
    let payload = bytes.get(4 + 4 * optional_fields..)?;
    match u16_at(bytes, 2)? {
        // Type I has no sequence number and no header of its own. Type II has both.
        ERSPAN if flags & SEQUENCE == 0 => after(Layer::Ethernet, payload, 0),
        ERSPAN => after(Layer::Ethernet, payload, 8),
        ERSPAN_III => erspan_iii(payload),
        ether_type => after(Layer::Protocol(ether_type), payload, 0),
    }
}

fn erspan_iii(bytes: &[u8]) -> Option<Inside<'_>> {
    const IP_FRAME: u16 = 2;
    let last_word = u16_at(bytes, 10)?;
    let frame_type = (last_word >> 10) & 0x1f;
    let has_subheader = last_word & 1 != 0;
    let layer = if frame_type == IP_FRAME { Layer::Ip } else { Layer::Ethernet };
    let header = if has_subheader { 20 } else { 12 };
    after(layer, bytes, header)
}

/// The tunnels that are known by their UDP port.
pub(super) fn udp(bytes: &[u8]) -> Option<Inside<'_>> {
    const VXLAN: u16 = 4789;
    const LINUX_VXLAN: u16 = 8472;
    const VXLAN_GPE: u16 = 4790;
    const GENEVE: u16 = 6081;
    const GRE: u16 = 4754;
    const MPLS: u16 = 6635;
    const IPSEC: u16 = 4500;
    let payload = bytes.get(8..)?;
    let destination_port = u16_at(bytes, 2)?;
    match destination_port {
        // A next protocol of 1 is IPv4, and one of 2 is IPv6.
        VXLAN_GPE if matches!(payload.get(3)?, 1 | 2) => after(Layer::Ip, payload, 8),
        VXLAN | LINUX_VXLAN | VXLAN_GPE => after(Layer::Ethernet, payload, 8),
        GENEVE => geneve(payload),
        GRE => gre(payload),
        MPLS => after(Layer::Mpls, payload, 0),
        IPSEC => Some(Inside::Hidden(IN_IPSEC)),
        _ => Some(Inside::Other("UDP")),
    }
}

fn geneve(bytes: &[u8]) -> Option<Inside<'_>> {
    let ether_type = u16_at(bytes, 2)?;
    let options_length = 4 * usize::from(bytes[0] & 0x3f);
    after(Layer::Protocol(ether_type), bytes, 8 + options_length)
}
