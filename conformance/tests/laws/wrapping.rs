//! Puts a session into the containers that people have, each made from its own specification.

use arbitrary::Arbitrary;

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

fn ipv4(protocol: u8, id: usize, placement: usize, payload: &[u8]) -> Vec<u8> {
    [
        &[0x45, 0][..],
        &be16(20 + payload.len()),
        &be16(id),
        &be16(placement),
        &[64, protocol, 0, 0, 192, 0, 2, 1, 192, 0, 2, 2],
        payload,
    ]
    .concat()
}

fn ipv6(protocol: u8, payload: &[u8]) -> Vec<u8> {
    [&[0x60, 0, 0, 0][..], &be16(payload.len()), &[protocol, 64], &[0x20; 16], &[0x21; 16], payload].concat()
}

fn ether_type(packet: &[u8]) -> [u8; 2] {
    if packet[0] == 0x45 { [0x08, 0] } else { [0x86, 0xdd] }
}

fn ethernet(packet: &[u8]) -> Vec<u8> {
    [&[2; 12][..], &ether_type(packet), packet].concat()
}

pub fn udp(port: usize, parts: &[&[u8]]) -> Vec<u8> {
    let payload = parts.concat();
    ipv4(17, 0, 0, &[&be16(50000)[..], &be16(port), &be16(8 + payload.len()), &[0, 0], &payload].concat())
}

/// A SYN, the session in segments of `size`, and a FIN.
pub fn connection(port: usize, session: &[u8], size: usize) -> Vec<Vec<u8>> {
    let segment = |at: usize, flags: u8, payload: &[u8]| {
        let header = [
            &be16(port)[..],
            &be16(1790),
            &(at as u32).to_be_bytes(),
            &[0, 0, 0, 0, 0x50, flags, 255, 255, 0, 0, 0, 0],
        ];
        ipv4(6, 0, 0, &[&header.concat(), payload].concat())
    };
    let data = session.chunks(size).zip((1..).step_by(size)).map(|(chunk, at)| segment(at, 0x18, chunk));
    [segment(0, 0x02, &[])].into_iter().chain(data).chain([segment(1 + session.len(), 0x11, &[])]).collect()
}

impl Tunnel {
    /// `id` tells one packet's fragments from another's.
    pub fn around(self, packet: &[u8], id: usize) -> Vec<Vec<u8>> {
        let in_ip = if packet[0] == 0x45 { 4 } else { 41 };
        let gre = |header: &[u8], inner: &[u8]| ipv4(47, 0, 0, &[header, inner].concat());
        let (first, last) = packet.split_at(24);
        let fragment_header = |placement: u8| [&[in_ip, 0, 0, placement][..], &(id as u32).to_be_bytes()].concat();
        vec![match self {
            Self::IpInIp => ipv4(in_ip, 0, 0, packet),
            Self::IpInIpv6 => ipv6(0, &[&[in_ip, 0, 1, 4, 0, 0, 0, 0], packet].concat()),
            Self::Gre => gre(&[&[0xb0, 0][..], &ether_type(packet), &[7; 12]].concat(), packet),
            Self::ErspanI => gre(&[0, 0, 0x88, 0xbe], &ethernet(packet)),
            Self::ErspanII => gre(&[0x10, 0, 0x88, 0xbe, 0, 0, 0, 1, 0x10, 0, 0, 1, 0, 0, 0, 0], &ethernet(packet)),
            Self::ErspanIII => {
                gre(&[&[0, 0, 0x22, 0xeb, 0x20][..], &[0; 10], &[1], &[0; 8]].concat(), &ethernet(packet))
            }
            Self::Vxlan => udp(4789, &[&[8, 0, 0, 0, 0, 0, 1, 0], &ethernet(packet)]),
            Self::Geneve => udp(6081, &[&[1, 0, 0x65, 0x58, 0, 0, 1, 0, 1, 2, 3, 0], &ethernet(packet)]),
            Self::Authentication => ipv4(51, 0, 0, &[&[in_ip, 4, 0, 0][..], &[9; 20], packet].concat()),
            Self::Fragments => return vec![ipv4(in_ip, id, 3, last), ipv4(in_ip, id, 0x2000, first)],
            Self::Ipv6Fragments => {
                return vec![
                    ipv6(44, &[&fragment_header(1), first].concat()),
                    ipv6(44, &[&fragment_header(24), last].concat()),
                ];
            }
        }]
    }
}

impl Link {
    /// The link type, and the frame.
    pub fn around(self, packet: &[u8]) -> (u32, Vec<u8>) {
        let kind = &ether_type(packet)[..];
        let in_ppp = if packet[0] == 0x45 { 0x21 } else { 0x57 };
        let on_ethernet = |parts: &[&[u8]]| (1, [&[2; 12][..], &parts.concat()].concat());
        let pktap = || [&le32s(&[108, 1, 1])[..], &[0; 96], &ethernet(packet)].concat();
        match self {
            Self::Ethernet => on_ethernet(&[kind, packet, &[0xfc; 4]]),
            Self::Vlans => on_ethernet(&[&[0x88, 0xa8, 0, 1, 0x81, 0, 0, 2], kind, packet]),
            Self::Mpls => on_ethernet(&[&[0x88, 0x47, 0, 1, 0, 64, 0, 2, 1, 64], packet]),
            Self::Pseudowire => on_ethernet(&[&[0x88, 0x47, 0, 2, 1, 64, 0, 0, 0, 0], &ethernet(packet)]),
            Self::Pppoe => on_ethernet(&[&[0x88, 0x64, 0x11, 0, 0, 1], &be16(2 + packet.len()), &[0, in_ppp], packet]),
            Self::Ppp => (9, [&[0xff, 3, 0, in_ppp], packet].concat()),
            Self::CiscoHdlc => (104, [&[0x0f, 0], kind, packet].concat()),
            Self::Juniper => (178, [&b"MGC\x80\0\x03\x01\x01\x07"[..], &ethernet(packet)].concat()),
            Self::JuniperWithNoLinkHeader => (178, [b"MGC\x83\0\0\x02\0\0\0", packet].concat()),
            Self::Nflog => {
                let length = (4 + packet.len() as u16).to_le_bytes();
                (239, [&[2, 0, 0, 1, 5, 0, 10, 0, 0, 0, 0, 0][..], &length, &[9, 0], packet].concat())
            }
            Self::Pktap => (258, pktap()),
            Self::ApplePktap => (149, pktap()),
            Self::Raw => (101, packet.into()),
        }
    }
}

impl Format {
    pub fn around(self, link: u32, frames: &[Vec<u8>]) -> Vec<u8> {
        let pcap = |link: u32, has_original: bool| {
            let record = |frame: &Vec<u8>| {
                let length = frame.len() as u32;
                [&le32s(&[1_700_000_000, 0, length, if has_original { length } else { 0 }]), &frame[..]].concat()
            };
            [le32s(&[0xa1b2_c3d4, 0x0004_0002, 0, 0, 0xffff, link]), frames.iter().flat_map(record).collect()].concat()
        };
        let block = |kind: u32, words: &[u32], data: &[u8], options: &[u8]| {
            let body = [&le32s(words), data, &[0; 3][..data.len().next_multiple_of(4) - data.len()], options].concat();
            let length = body.len() as u32 + 12;
            [le32s(&[kind, length]), body, le32s(&[length])].concat()
        };
        let comment = b"\x01\0\x04\0caf\xe9";
        match self {
            Self::Pcap => pcap(link, true),
            Self::OddPcap => pcap(link | 0x2400_0000, false),
            Self::Pcapng => {
                let section = block(0x0a0d_0d0a, &[0x1a2b_3c4d, 1, u32::MAX, u32::MAX], &[], comment);
                let interface = block(1, &[link | 0x7777_0000, 0], comment, b"\x09\0\x01\0\x0c\0\0\0");
                let packet =
                    |frame: &Vec<u8>| block(6, &[0, 9, 9, frame.len() as u32, frame.len() as u32], frame, comment);
                [section, interface, frames.iter().flat_map(packet).collect()].concat()
            }
            Self::Joined => {
                let (first, second) = frames.split_at(frames.len() / 2);
                [Self::Pcap.around(link, first), Self::Pcapng.around(link, second)].concat()
            }
        }
    }
}

impl Compression {
    /// Two frames, each of one block that is stored as it is.
    pub fn around(self, file: &[u8]) -> Vec<u8> {
        let frame = |part: &[u8]| match self {
            Self::Zstd => {
                [&[0x28, 0xb5, 0x2f, 0xfd, 0, 0x40][..], &le32s(&[(part.len() as u32) << 3 | 1])[..3], part].concat()
            }
            Self::Lz4 => {
                [&[0x04, 0x22, 0x4d, 0x18, 0x60, 0x40, 0x82][..], &le32s(&[part.len() as u32 | 1 << 31]), part, &[0; 4]]
                    .concat()
            }
        };
        file.chunks(file.len().div_ceil(2).clamp(1, 1 << 16)).flat_map(frame).collect()
    }
}

/// One message in OpenBMP's binary wrapper, or its text one, from the router at 192.0.2.`router`.
pub fn openbmp(message: &[u8], router: u8, is_text: bool) -> Vec<u8> {
    if is_text {
        let header =
            format!("V: 1.7\nC_HASH_ID: aa\nR_HASH: {router}\nR_IP: 192.0.2.{router}\nL: {}\n\n", message.len());
        return [header.as_bytes(), message].concat();
    }
    let length = (message.len() as u32).to_be_bytes();
    let collector = [&[0x80, 12][..], &[0; 8], &[0x11; 16], b"\0\x01c"].concat();
    [
        &b"OBMP\x01\x07\0\x4f"[..],
        &length,
        &collector,
        &[router; 16],
        &[192, 0, 2, router],
        &[0; 12],
        &[0, 0, 0, 0, 0, 1],
        message,
    ]
    .concat()
}
