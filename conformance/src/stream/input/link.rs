//! The header that a capture's link type puts before each packet. The numbers are tcpdump's LINKTYPE values.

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
pub(super) const USER: std::ops::RangeInclusive<u16> = 147..=162;

/// What some bytes start with.
#[derive(Clone, Copy)]
pub(super) enum Layer {
    Ethernet,
    /// The two bytes of an EtherType, and then what that names.
    EtherType,
    /// What this EtherType names.
    Of(u16),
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
        LINUX_SLL2 => after(Layer::Of(u16::from_be_bytes(*frame.first_chunk()?)), 20),
        NULL | LOOP => after(Layer::Ip, 4),
        RAW | IPV4 | IPV6 => after(Layer::Ip, 0),
        _ if OLD_RAW.contains(&link) => after(Layer::Ip, 0),
        PPP | PPP_HDLC if matches!(frame, [0x0f | 0x8f, 0, ..]) => after(Layer::EtherType, 2),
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

/// The attributes are in the byte order of the machine that captured them. The first has a small type, which tells.
fn netfilter_payload(frame: &[u8]) -> Option<&[u8]> {
    const PAYLOAD: u16 = 9;
    let mut attributes = frame.get(4..)?;
    let number = if *attributes.get(2)? == 0 { u16::from_be_bytes } else { u16::from_le_bytes };
    loop {
        let &[a, b, c, d] = attributes.first_chunk()?;
        let length = usize::from(number([a, b])).max(4);
        if number([c, d]) & 0x3fff == PAYLOAD {
            return attributes.get(4..length.min(attributes.len()));
        }
        attributes = attributes.get(length.next_multiple_of(4)..)?;
    }
}

fn pktap(frame: &[u8]) -> Option<(Layer, &[u8])> {
    const SHORTEST: u32 = 108;
    const HOLDS_PACKET: u32 = 1;
    let word = |at: usize| Some(u32::from_le_bytes(*frame.get(at..)?.first_chunk()?));
    let length = word(0).filter(|length| *length >= SHORTEST && word(4) == Some(HOLDS_PACKET))?;
    let inner = u16::try_from(word(8)?).ok().filter(|inner| ![PKTAP, APPLE_PKTAP].contains(inner))?;
    open(inner, frame.get(length as usize..)?)
}

fn juniper(link: u16, frame: &[u8]) -> Option<(Layer, &[u8])> {
    const HAS_EXTENSIONS: u8 = 0x80;
    const HAS_NO_LINK_HEADER: u8 = 0x02;
    const LABELLED: [u8; 5] = [3, 4, 5, 7, 8];
    let (flags, mut rest) = frame.strip_prefix(b"MGC")?.split_first()?;
    if flags & HAS_EXTENSIONS != 0 {
        rest = rest.get(2 + usize::from(u16::from_be_bytes(*rest.first_chunk()?))..)?;
    }
    if flags & HAS_NO_LINK_HEADER != 0 {
        // The protocol's number is in either byte order.
        let ([first, _, _, last], packet) = rest.split_first_chunk()?;
        let is_labelled = LABELLED.contains(&(first | last)) && !matches!(packet.first()? >> 4, 4 | 6);
        return Some((if is_labelled { Layer::Mpls } else { Layer::Ip }, packet));
    }
    match link {
        JUNIPER_ETHERNET => open(ETHERNET, rest),
        JUNIPER_PPP => open(PPP, rest),
        JUNIPER_CISCO_HDLC => open(CISCO_HDLC, rest),
        _ => None,
    }
}
