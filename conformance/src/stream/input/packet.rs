//! Finds the TCP segment in a captured frame, under any number of tunnels.

use std::net::{IpAddr, SocketAddr};

use etherparse::TcpSlice;

use super::Stamp;
use super::fragments::Fragment;
use super::link::Layer;
use super::tunnel::{self, Inside};

/// More headers than any real packet has.
const MOST_LAYERS: usize = 48;

const HOP_BY_HOP: u8 = 0;
const IPV4_IN_IP: u8 = 4;
const TCP: u8 = 6;
const UDP: u8 = 17;
const IPV6_IN_IP: u8 = 41;
const ROUTING: u8 = 43;
const FRAGMENT: u8 = 44;
const GRE: u8 = 47;
const ESP: u8 = 50;
const AUTHENTICATION: u8 = 51;
const DESTINATION_OPTIONS: u8 = 60;
const MPLS_IN_IP: u8 = 137;
const ETHERNET_IN_IP: u8 = 143;

/// One direction of a TCP connection.
pub(super) type Ends = (SocketAddr, SocketAddr);

#[derive(Clone, Debug)]
pub(super) struct Segment<P> {
    pub(super) packet: Stamp,
    pub(super) ends: Ends,
    pub(super) sequence: u32,
    pub(super) syn: bool,
    pub(super) fin: bool,
    pub(super) rst: bool,
    pub(super) payload: P,
    /// The bytes at the end of the payload that the snapshot length cut off.
    pub(super) cut_off: u32,
}

impl<P> Segment<P> {
    pub(super) fn with<Q>(&self, payload: Q) -> Segment<Q> {
        let Self { packet, ends, sequence, syn, fin, rst, cut_off, .. } = *self;
        Segment { packet, ends, sequence, syn, fin, rst, payload, cut_off }
    }
}

pub(super) enum Packet<'a> {
    Tcp(Segment<&'a [u8]>),
    Fragment(Fragment<'a>),
    /// Traffic of this kind, which is not TCP as far as we know.
    Other(&'static str),
    /// It may well be TCP, and cannot be read. The words follow "packets".
    Hidden(&'static str),
}

const CUT_SHORT: Packet<'_> = Packet::Hidden("whose headers are cut short, as by a small snapshot length");

/// What follows an IP header.
#[derive(Clone, Copy)]
pub(super) struct Payload<'a> {
    pub(super) source: IpAddr,
    pub(super) destination: IpAddr,
    pub(super) protocol: u8,
    pub(super) bytes: &'a [u8],
    /// How many more bytes the header says there are.
    pub(super) cut_off: usize,
}

/// Where the walk through a frame has got to.
#[derive(Clone, Copy)]
pub(super) enum Step<'a> {
    Before(Layer, &'a [u8]),
    Within(Payload<'a>),
}

pub(super) fn dissect(mut step: Step<'_>, stamp: Stamp) -> Packet<'_> {
    for _ in 0..MOST_LAYERS {
        let next = match step {
            Step::Before(Layer::Ip, bytes) => ip(bytes),
            Step::Before(layer, bytes) => tunnel::peel(layer, bytes).map(into_step),
            Step::Within(payload) => within(payload, stamp),
        };
        step = match next {
            Some(Ok(step)) => step,
            Some(Err(packet)) => return packet,
            None => return CUT_SHORT,
        };
    }
    Packet::Hidden("with too many headers")
}

/// The next step, or what the packet has turned out to be.
type Next<'a> = Result<Step<'a>, Packet<'a>>;

fn into_step(inside: Inside<'_>) -> Next<'_> {
    match inside {
        Inside::Layer(layer, bytes) => Ok(Step::Before(layer, bytes)),
        Inside::Other(kind) => Err(Packet::Other(kind)),
        Inside::Sealed(words) => Err(Packet::Hidden(words)),
    }
}

fn bytes_at<const N: usize>(bytes: &[u8], at: usize) -> Option<[u8; N]> {
    bytes.get(at..)?.first_chunk().copied()
}

fn ip(packet: &[u8]) -> Option<Next<'_>> {
    let word = |at| bytes_at(packet, at).map(u16::from_be_bytes);
    let is_ipv4 = match packet.first() {
        Some(0x45..=0x4f) => true,
        Some(0x60..=0x6f) => false,
        _ => return Some(Err(Packet::Other("not IP"))),
    };
    let (header, length, protocol) = if is_ipv4 {
        (usize::from(packet[0] & 0xf) * 4, word(2)?, *packet.get(9)?)
    } else {
        (40, word(4)?, *packet.get(6)?)
    };
    let (source, destination) = if is_ipv4 {
        (bytes_at::<4>(packet, 12)?.into(), bytes_at::<4>(packet, 16)?.into())
    } else {
        (bytes_at::<16>(packet, 8)?.into(), bytes_at::<16>(packet, 24)?.into())
    };
    let rest = packet.get(header..)?;
    let declared = match usize::from(length) {
        // A network card that cuts segments itself fills the length in after the capture.
        0 => rest.len(),
        length if is_ipv4 => length.saturating_sub(header),
        length => length,
    };
    let bytes = &rest[..declared.min(rest.len())];
    let payload = Payload { source, destination, protocol, bytes, cut_off: declared - bytes.len() };
    let placement = if is_ipv4 { word(6)? & 0x3fff } else { 0 };
    Some(fragment(payload, word(4)?.into(), placement & 0x1fff, placement & 0x2000 == 0))
}

fn fragment(payload: Payload<'_>, id: u32, offset: u16, is_last: bool) -> Next<'_> {
    let Payload { source, destination, protocol, bytes, cut_off } = payload;
    match (offset, is_last) {
        (0, true) => Ok(Step::Within(payload)),
        _ if cut_off > 0 => Err(Packet::Hidden("that are IP fragments, cut short by the snapshot length")),
        _ => Err(Packet::Fragment(Fragment { datagram: (source, destination, protocol, id), offset, is_last, bytes })),
    }
}

fn within(payload: Payload<'_>, stamp: Stamp) -> Option<Next<'_>> {
    let bytes = payload.bytes;
    let past_header =
        |length: usize| Some(Payload { protocol: *bytes.first()?, bytes: bytes.get(length..)?, ..payload });
    let units = usize::from(bytes.get(1).copied().unwrap_or(0));
    Some(match payload.protocol {
        TCP => Err(Packet::Tcp(segment(payload, stamp)?)),
        HOP_BY_HOP | ROUTING | DESTINATION_OPTIONS => Ok(Step::Within(past_header(8 * (units + 1))?)),
        AUTHENTICATION => Ok(Step::Within(past_header(4 * (units + 2))?)),
        FRAGMENT => {
            let placement = u16::from_be_bytes(bytes_at(bytes, 2)?);
            fragment(past_header(8)?, u32::from_be_bytes(bytes_at(bytes, 4)?), placement >> 3, placement & 1 == 0)
        }
        IPV4_IN_IP | IPV6_IN_IP => Ok(Step::Before(Layer::Ip, bytes)),
        MPLS_IN_IP => Ok(Step::Before(Layer::Mpls, bytes)),
        ETHERNET_IN_IP => Ok(Step::Before(Layer::Ethernet, bytes)),
        GRE => into_step(tunnel::gre(bytes)?),
        UDP => into_step(tunnel::udp(bytes)?),
        ESP => Err(Packet::Hidden(tunnel::IN_IPSEC)),
        _ => Err(Packet::Other("neither TCP nor UDP")),
    })
}

fn segment(payload: Payload<'_>, stamp: Stamp) -> Option<Segment<&[u8]>> {
    let tcp = TcpSlice::from_slice(payload.bytes).ok()?;
    Some(Segment {
        packet: stamp,
        ends: ((payload.source, tcp.source_port()).into(), (payload.destination, tcp.destination_port()).into()),
        sequence: tcp.sequence_number(),
        syn: tcp.syn(),
        fin: tcp.fin(),
        rst: tcp.rst(),
        // What a reset carries is no part of the stream.
        payload: if tcp.rst() { &[] } else { tcp.payload() },
        cut_off: if tcp.rst() { 0 } else { payload.cut_off as u32 },
    })
}
