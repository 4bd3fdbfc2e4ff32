//! Peels off the headers that stand before an IP packet, whether of a link or of a tunnel.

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
/// Up to here, the field is a length.
const LONGEST_FRAME: u16 = 1500;
const ADDRESSES: usize = 12;

/// What a header leads to.
pub(super) enum Inside<'a> {
    Layer(Layer, &'a [u8]),
    /// Traffic of this kind, which has no IP in it as far as we know.
    Other(&'static str),
    /// A tunnel that hides what it holds. The words follow "packets".
    Sealed(&'static str),
}

const NOT_IP: Inside<'_> = Inside::Other("not IP");
pub(super) const IN_IPSEC: &str = "that IPsec encrypts";

fn word(bytes: &[u8], at: usize) -> Option<u16> {
    Some(u16::from_be_bytes(*bytes.get(at..)?.first_chunk()?))
}

fn after(layer: Layer, bytes: &[u8], header: usize) -> Option<Inside<'_>> {
    Some(Inside::Layer(layer, bytes.get(header..)?))
}

/// One step inwards, from any layer but IP. `None` if the header is cut short.
pub(super) fn peel(layer: Layer, bytes: &[u8]) -> Option<Inside<'_>> {
    match layer {
        Layer::Ethernet => after(Layer::EtherType, bytes, ADDRESSES),
        Layer::EtherType => after(Layer::Of(word(bytes, 0)?), bytes, 2),
        Layer::Ip | Layer::Of(IPV4 | IPV6) => after(Layer::Ip, bytes, 0),
        Layer::Ppp | Layer::Of(PPP) => ppp(bytes),
        Layer::Mpls => mpls(bytes),
        Layer::Of(kind) if MPLS.contains(&kind) => mpls(bytes),
        Layer::Of(kind) if VLAN_TAGS.contains(&kind) => after(Layer::EtherType, bytes, 2),
        Layer::Of(PPPOE) => after(Layer::Ppp, bytes, 6),
        Layer::Of(BRIDGED_ETHERNET) => after(Layer::Ethernet, bytes, 0),
        Layer::Of(MACSEC) => Some(Inside::Sealed("that MACsec protects")),
        Layer::Of(..=LONGEST_FRAME) if bytes.starts_with(&[0xaa, 0xaa, 3, 0, 0, 0]) => {
            after(Layer::EtherType, bytes, 6)
        }
        Layer::Of(_) => Some(NOT_IP),
    }
}

/// RFC 1661 §2 and RFC 1662 §3. The address and control bytes, and the protocol's first, may be left out.
fn ppp(bytes: &[u8]) -> Option<Inside<'_>> {
    match bytes.strip_prefix(&[0xff, 0x03]).unwrap_or(bytes) {
        [0, 0x21 | 0x57, rest @ ..] | [0x21 | 0x57, rest @ ..] => after(Layer::Ip, rest, 0),
        [0x02, 0x81 | 0x83, rest @ ..] => after(Layer::Mpls, rest, 0),
        _ => Some(NOT_IP),
    }
}

/// RFC 3032 §2.1. Nothing says what follows the last label: IP, or Ethernet with or without a control word (RFC 4448).
fn mpls(bytes: &[u8]) -> Option<Inside<'_>> {
    let labels = bytes.chunks_exact(4).position(|label| label[2] & 1 == 1)? + 1;
    let payload = &bytes[4 * labels..];
    let is_ethernet_at = |at: usize| {
        let kind = word(payload, at + ADDRESSES).unwrap_or(0);
        let is_ip = [IPV4, IPV6].contains(&kind) && is_likely_ip(&payload[at + ADDRESSES + 2..]);
        is_ip || VLAN_TAGS.contains(&kind) || MPLS.contains(&kind)
    };
    match payload.first()? >> 4 {
        _ if is_likely_ip(payload) => after(Layer::Ip, payload, 0),
        0 if is_ethernet_at(4) => after(Layer::Ethernet, payload, 4),
        _ if is_ethernet_at(0) => after(Layer::Ethernet, payload, 0),
        4 | 6 => after(Layer::Ip, payload, 0),
        _ => Some(NOT_IP),
    }
}

/// Whether these bytes are a whole IP packet, but for a little padding.
pub(super) fn is_likely_ip(bytes: &[u8]) -> bool {
    let length = match bytes.first() {
        Some(0x45..=0x4f) => word(bytes, 2).map(usize::from),
        Some(0x60..=0x6f) => word(bytes, 4).map(|payload| usize::from(payload) + 40),
        _ => None,
    };
    length.is_some_and(|length| length >= 20 && (length..length + 32).contains(&bytes.len()))
}

/// RFC 2784 and RFC 2890, with Cisco's three types of ERSPAN.
pub(super) fn gre(bytes: &[u8]) -> Option<Inside<'_>> {
    const CHECKSUM_OR_ROUTING: u16 = 0xc000;
    const KEY: u16 = 0x2000;
    const SEQUENCE: u16 = 0x1000;
    const ACKNOWLEDGEMENT: u16 = 0x0080;
    let flags = word(bytes, 0)?;
    let options =
        [CHECKSUM_OR_ROUTING, KEY, SEQUENCE, ACKNOWLEDGEMENT].iter().filter(|flag| flags & **flag != 0).count();
    let payload = bytes.get(4 + 4 * options..)?;
    match word(bytes, 2)? {
        ERSPAN => after(Layer::Ethernet, payload, if flags & SEQUENCE == 0 { 0 } else { 8 }),
        ERSPAN_III => {
            const IP_FRAME: u16 = 2;
            let last = word(payload, 10)?;
            let layer = if last >> 10 & 0x1f == IP_FRAME { Layer::Ip } else { Layer::Ethernet };
            after(layer, payload, if last & 1 == 0 { 12 } else { 20 })
        }
        kind => after(Layer::Of(kind), payload, 0),
    }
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
    match word(bytes, 2)? {
        VXLAN_GPE if matches!(payload.get(3)?, 1 | 2) => after(Layer::Ip, payload, 8),
        VXLAN | LINUX_VXLAN | VXLAN_GPE => after(Layer::Ethernet, payload, 8),
        GENEVE => after(Layer::Of(word(payload, 2)?), payload, 8 + 4 * usize::from(payload[0] & 0x3f)),
        GRE => gre(payload),
        MPLS => after(Layer::Mpls, payload, 0),
        IPSEC => Some(Inside::Sealed(IN_IPSEC)),
        _ => Some(Inside::Other("UDP")),
    }
}
