//! Puts a session into the containers that people have, each made from its own specification.

use arbitrary::Arbitrary;

// These are IP protocol numbers.
const HOP_BY_HOP: u8 = 0;
const IPV4: u8 = 4;
const TCP: u8 = 6;
const UDP: u8 = 17;
const IPV6: u8 = 41;
const IPV6_FRAGMENT: u8 = 44;
const GRE: u8 = 47;
const AUTHENTICATION_HEADER: u8 = 51;

// These are TCP flags.
const SYN: u8 = 0x02;
const FIN_ACK: u8 = 0x11;
const PSH_ACK: u8 = 0x18;

/// How much of a packet goes into the first of its two fragments.
const FIRST_FRAGMENT_LEN: usize = 24;

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Link {
    Ethernet,
    Vlans,
    Mpls,
    Pseudowire,
    Pppoe,
    Ppp,
    CiscoHdlc,
    Juniper,
    JuniperWithNoLinkHeader,
    Nflog,
    Pktap,
    ApplePktap,
    Raw,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Tunnel {
    IpInIp,
    IpInIpv6,
    Gre,
    ErspanI,
    ErspanII,
    ErspanIII,
    Vxlan,
    Geneve,
    Authentication,
    Fragments,
    Ipv6Fragments,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Format {
    Pcap,
    /// With the length of the frame check in the link type's field, and original lengths of zero.
    OddPcap,
    /// With picoseconds, and options in Latin-1.
    Pcapng,
    /// A pcap, and then a pcapng.
    Joined,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
pub enum Compression {
    Zstd,
    Lz4,
}

fn be16(number: usize) -> [u8; 2] {
    (number as u16).to_be_bytes()
}

fn le32s(numbers: &[u32]) -> Vec<u8> {
    numbers.iter().flat_map(|number| number.to_le_bytes()).collect()
}

fn ipv4(protocol: u8, id: usize, flags_and_offset: usize, payload: &[u8]) -> Vec<u8> {
    [
        &[0x45, 0][..],
        &be16(20 + payload.len()),
        &be16(id),
        &be16(flags_and_offset),
        &[64, protocol, 0, 0, 192, 0, 2, 1, 192, 0, 2, 2],
        payload,
    ]
    .concat()
}

fn ipv6(protocol: u8, payload: &[u8]) -> Vec<u8> {
    [&[0x60, 0, 0, 0][..], &be16(payload.len()), &[protocol, 64], &[0x20; 16], &[0x21; 16], payload].concat()
}

fn is_ipv4(packet: &[u8]) -> bool {
    packet[0] == 0x45
}

/// The protocol number under which another IP packet carries this one.
fn ip_protocol(packet: &[u8]) -> u8 {
    if is_ipv4(packet) { IPV4 } else { IPV6 }
}

fn ether_type(packet: &[u8]) -> [u8; 2] {
    if is_ipv4(packet) { [0x08, 0] } else { [0x86, 0xdd] }
}

fn ethernet(packet: &[u8]) -> Vec<u8> {
    [&[2; 12][..], &ether_type(packet), packet].concat()
}

pub fn udp(port: usize, parts: &[&[u8]]) -> Vec<u8> {
    let payload = parts.concat();
    ipv4(UDP, 0, 0, &[&be16(50000)[..], &be16(port), &be16(8 + payload.len()), &[0, 0], &payload].concat())
}

fn tcp(port: usize, sequence: usize, flags: u8, payload: &[u8]) -> Vec<u8> {
    let header = [
        &be16(port)[..],
        &be16(1790),
        &(sequence as u32).to_be_bytes(),
        &[0, 0, 0, 0, 0x50, flags, 255, 255, 0, 0, 0, 0],
    ]
    .concat();
    ipv4(TCP, 0, 0, &[&header[..], payload].concat())
}

/// A SYN, the session in segments of `size`, and a FIN.
pub fn connection(port: usize, session: &[u8], size: usize) -> Vec<Vec<u8>> {
    let mut packets = vec![tcp(port, 0, SYN, &[])];
    let mut sequence = 1;
    for chunk in session.chunks(size) {
        packets.push(tcp(port, sequence, PSH_ACK, chunk));
        sequence += chunk.len();
    }
    packets.push(tcp(port, sequence, FIN_ACK, &[]));
    packets
}

impl Tunnel {
    /// `id` tells one packet's fragments from another's.
    pub fn around(self, packet: &[u8], id: usize) -> Vec<Vec<u8>> {
        let protocol = ip_protocol(packet);
        let outer = match self {
            Self::IpInIp => ipv4(protocol, 0, 0, packet),
            Self::IpInIpv6 => ipv6(HOP_BY_HOP, &[&[protocol, 0, 1, 4, 0, 0, 0, 0], packet].concat()),
            Self::Gre => gre(&[&[0xb0, 0][..], &ether_type(packet), &[7; 12]].concat(), packet),
            Self::ErspanI => gre(&[0, 0, 0x88, 0xbe], &ethernet(packet)),
            Self::ErspanII => gre(&[0x10, 0, 0x88, 0xbe, 0, 0, 0, 1, 0x10, 0, 0, 1, 0, 0, 0, 0], &ethernet(packet)),
            Self::ErspanIII => {
                gre(&[&[0, 0, 0x22, 0xeb, 0x20][..], &[0; 10], &[1], &[0; 8]].concat(), &ethernet(packet))
            }
            Self::Vxlan => udp(4789, &[&[8, 0, 0, 0, 0, 0, 1, 0], &ethernet(packet)]),
            Self::Geneve => udp(6081, &[&[1, 0, 0x65, 0x58, 0, 0, 1, 0, 1, 2, 3, 0], &ethernet(packet)]),
            Self::Authentication => {
                ipv4(AUTHENTICATION_HEADER, 0, 0, &[&[protocol, 4, 0, 0][..], &[9; 20], packet].concat())
            }
            Self::Fragments => return ipv4_fragments(packet, id),
            Self::Ipv6Fragments => return ipv6_fragments(packet, id),
        };
        vec![outer]
    }
}

fn gre(header: &[u8], inner: &[u8]) -> Vec<u8> {
    ipv4(GRE, 0, 0, &[header, inner].concat())
}

/// Two fragments, of which the last comes first.
fn ipv4_fragments(packet: &[u8], id: usize) -> Vec<Vec<u8>> {
    const MORE_FRAGMENTS: usize = 0x2000;
    let protocol = ip_protocol(packet);
    let (first, last) = packet.split_at(FIRST_FRAGMENT_LEN);
    vec![ipv4(protocol, id, FIRST_FRAGMENT_LEN / 8, last), ipv4(protocol, id, MORE_FRAGMENTS, first)]
}

/// Two fragments, in order.
fn ipv6_fragments(packet: &[u8], id: usize) -> Vec<Vec<u8>> {
    const MORE_FRAGMENTS: usize = 1;
    let protocol = ip_protocol(packet);
    let (first, last) = packet.split_at(FIRST_FRAGMENT_LEN);
    vec![ipv6_fragment(protocol, id, MORE_FRAGMENTS, first), ipv6_fragment(protocol, id, FIRST_FRAGMENT_LEN, last)]
}

fn ipv6_fragment(protocol: u8, id: usize, offset_and_flags: usize, part: &[u8]) -> Vec<u8> {
    ipv6(IPV6_FRAGMENT, &[&[protocol, 0][..], &be16(offset_and_flags), &(id as u32).to_be_bytes(), part].concat())
}

impl Link {
    /// The link type, and the frame.
    pub fn around(self, packet: &[u8]) -> (u32, Vec<u8>) {
        let kind = &ether_type(packet)[..];
        let ppp_protocol = if is_ipv4(packet) { 0x21 } else { 0x57 };
        match self {
            Self::Ethernet => on_ethernet(&[kind, packet, &[0xfc; 4]]),
            Self::Vlans => on_ethernet(&[&[0x88, 0xa8, 0, 1, 0x81, 0, 0, 2], kind, packet]),
            Self::Mpls => on_ethernet(&[&[0x88, 0x47, 0, 1, 0, 64, 0, 2, 1, 64], packet]),
            Self::Pseudowire => on_ethernet(&[&[0x88, 0x47, 0, 2, 1, 64, 0, 0, 0, 0], &ethernet(packet)]),
            Self::Pppoe => {
                on_ethernet(&[&[0x88, 0x64, 0x11, 0, 0, 1], &be16(2 + packet.len()), &[0, ppp_protocol], packet])
            }
            Self::Ppp => (9, [&[0xff, 3, 0, ppp_protocol], packet].concat()),
            Self::CiscoHdlc => (104, [&[0x0f, 0], kind, packet].concat()),
            Self::Juniper => (178, [&b"MGC\x80\0\x03\x01\x01\x07"[..], &ethernet(packet)].concat()),
            Self::JuniperWithNoLinkHeader => (178, [b"MGC\x83\0\0\x02\0\0\0", packet].concat()),
            Self::Nflog => {
                let length = (4 + packet.len() as u16).to_le_bytes();
                (239, [&[2, 0, 0, 1, 5, 0, 10, 0, 0, 0, 0, 0][..], &length, &[9, 0], packet].concat())
            }
            Self::Pktap => (258, pktap(packet)),
            Self::ApplePktap => (149, pktap(packet)),
            Self::Raw => (101, packet.into()),
        }
    }
}

/// Ethernet's link type, and a frame with these parts after its two addresses.
fn on_ethernet(parts: &[&[u8]]) -> (u32, Vec<u8>) {
    (1, [&[2; 12][..], &parts.concat()].concat())
}

fn pktap(packet: &[u8]) -> Vec<u8> {
    [&le32s(&[108, 1, 1])[..], &[0; 96], &ethernet(packet)].concat()
}

impl Format {
    pub fn around(self, link: u32, frames: &[Vec<u8>]) -> Vec<u8> {
        match self {
            Self::Pcap => pcap(link, frames, OriginalLength::Given),
            Self::OddPcap => pcap(link | 0x2400_0000, frames, OriginalLength::Zero),
            Self::Pcapng => pcapng(link, frames),
            Self::Joined => {
                let (first, second) = frames.split_at(frames.len() / 2);
                [Self::Pcap.around(link, first), Self::Pcapng.around(link, second)].concat()
            }
        }
    }
}

/// What a pcap record gives as the length that its frame had on the wire.
#[derive(Clone, Copy)]
enum OriginalLength {
    Given,
    Zero,
}

fn pcap(link: u32, frames: &[Vec<u8>], original: OriginalLength) -> Vec<u8> {
    let mut file = le32s(&[0xa1b2_c3d4, 0x0004_0002, 0, 0, 0xffff, link]);
    for frame in frames {
        let length = frame.len() as u32;
        let original_length = match original {
            OriginalLength::Given => length,
            OriginalLength::Zero => 0,
        };
        file.extend(le32s(&[1_700_000_000, 0, length, original_length]));
        file.extend_from_slice(frame);
    }
    file
}

fn pcapng(link: u32, frames: &[Vec<u8>]) -> Vec<u8> {
    const SECTION_HEADER: u32 = 0x0a0d_0d0a;
    const INTERFACE_DESCRIPTION: u32 = 1;
    const ENHANCED_PACKET: u32 = 6;
    const LATIN_1_COMMENT: &[u8] = b"\x01\0\x04\0caf\xe9";
    const PICOSECONDS: &[u8] = b"\x09\0\x01\0\x0c\0\0\0";
    let mut file = pcapng_block(SECTION_HEADER, &[0x1a2b_3c4d, 1, u32::MAX, u32::MAX], &[], LATIN_1_COMMENT);
    let interface_options = [LATIN_1_COMMENT, PICOSECONDS].concat();
    file.extend(pcapng_block(INTERFACE_DESCRIPTION, &[link | 0x7777_0000, 0], &[], &interface_options));
    for frame in frames {
        let length = frame.len() as u32;
        file.extend(pcapng_block(ENHANCED_PACKET, &[0, 9, 9, length, length], frame, LATIN_1_COMMENT));
    }
    file
}

fn pcapng_block(kind: u32, fields: &[u32], data: &[u8], options: &[u8]) -> Vec<u8> {
    let mut body = le32s(fields);
    body.extend_from_slice(data);
    body.resize(body.len().next_multiple_of(4), 0);
    body.extend_from_slice(options);
    let length = body.len() as u32 + 12;
    [le32s(&[kind, length]), body, le32s(&[length])].concat()
}

impl Compression {
    /// Two frames, or more for a large file. Each has one block that is stored as it is.
    pub fn around(self, file: &[u8]) -> Vec<u8> {
        let part_len = file.len().div_ceil(2).clamp(1, 1 << 16);
        file.chunks(part_len).flat_map(|part| self.frame(part)).collect()
    }

    fn frame(self, part: &[u8]) -> Vec<u8> {
        let length = part.len() as u32;
        match self {
            Self::Zstd => {
                // The low three bits say that the block is raw, and the last one.
                let block_header = (length << 3 | 1).to_le_bytes();
                [&[0x28, 0xb5, 0x2f, 0xfd, 0, 0x40][..], &block_header[..3], part].concat()
            }
            Self::Lz4 => {
                // The top bit says that the block is not compressed.
                let block_header = (length | 1 << 31).to_le_bytes();
                [&[0x04, 0x22, 0x4d, 0x18, 0x60, 0x40, 0x82][..], &block_header, part, &[0; 4]].concat()
            }
        }
    }
}

/// One message in OpenBMP's binary wrapper, or its text one, from the router at 192.0.2.`router`.
pub fn openbmp(message: &[u8], router: u8, is_text: bool) -> Vec<u8> {
    let mut record =
        if is_text { openbmp_text_header(message.len(), router) } else { openbmp_binary_header(message.len(), router) };
    record.extend_from_slice(message);
    record
}

fn openbmp_text_header(length: usize, router: u8) -> Vec<u8> {
    format!("V: 1.7\nC_HASH_ID: aa\nR_HASH: {router}\nR_IP: 192.0.2.{router}\nL: {length}\n\n").into_bytes()
}

fn openbmp_binary_header(length: usize, router: u8) -> Vec<u8> {
    let length = (length as u32).to_be_bytes();
    let collector = [&[0x80, 12][..], &[0; 8], &[0x11; 16], b"\0\x01c"].concat();
    [
        &b"OBMP\x01\x07\0\x4f"[..],
        &length,
        &collector,
        &[router; 16],
        &[192, 0, 2, router],
        &[0; 12],
        &[0, 0, 0, 0, 0, 1],
    ]
    .concat()
}
