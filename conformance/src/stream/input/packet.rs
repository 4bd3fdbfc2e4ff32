//! Finds the TCP segment in a captured frame, under any number of tunnels.

use std::net::{IpAddr, SocketAddr};

use etherparse::TcpSlice;

use super::Stamp;
use super::big_endian::{array_at, u16_at, u32_at};
use super::fragments::{DatagramId, Fragment};
use super::link::Layer;
use super::tunnel::{self, Inside};

/// No real packet has this many headers.
const MOST_LAYERS: usize = 48;
/// A network card that cuts segments itself fills in the IP length only after the capture.
const LENGTH_NOT_FILLED_IN: u16 = 0;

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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Direction {
    pub(super) sender: SocketAddr,
    pub(super) receiver: SocketAddr,
}

impl Direction {
    pub(super) fn reversed(self) -> Self {
        Self { sender: self.receiver, receiver: self.sender }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Segment<P> {
    pub(super) packet: Stamp,
    pub(super) direction: Direction,
    pub(super) sequence: u32,
    pub(super) syn: bool,
    pub(super) fin: bool,
    pub(super) rst: bool,
    pub(super) payload: P,
    /// The bytes at the end of the payload that the snapshot length cut off.
    pub(super) cut_off: u32,
}

impl<P> Segment<P> {
    pub(super) fn with_payload<Q>(&self, payload: Q) -> Segment<Q> {
        let Self { packet, direction, sequence, syn, fin, rst, cut_off, .. } = *self;
        Segment { packet, direction, sequence, syn, fin, rst, payload, cut_off }
    }
}

pub(super) enum Packet<'a> {
    Tcp(Segment<&'a [u8]>),
    Fragment(Fragment<'a>),
    /// Traffic of this kind, which is not TCP as far as we know.
    Other(&'static str),
    /// It may well be TCP, and cannot be read. The text follows the word "packets" in a report.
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
    /// These bytes start with the header of this layer.
    Header(Layer, &'a [u8]),
    IpPayload(Payload<'a>),
}

/// What one step of the walk leads to.
enum Next<'a> {
    Continue(Step<'a>),
    Done(Packet<'a>),
}

impl<'a> From<Inside<'a>> for Next<'a> {
    fn from(inside: Inside<'a>) -> Self {
        match inside {
            Inside::Layer(layer, bytes) => Self::Continue(Step::Header(layer, bytes)),
            Inside::Other(kind) => Self::Done(Packet::Other(kind)),
            Inside::Hidden(cause) => Self::Done(Packet::Hidden(cause)),
        }
    }
}

/// Walks inwards until it is known what the packet is. Each step gives `None` if its header is cut short.
pub(super) fn dissect(mut step: Step<'_>, stamp: Stamp) -> Packet<'_> {
    for _ in 0..MOST_LAYERS {
        let next = match step {
            Step::Header(Layer::Ip, bytes) => ip(bytes),
            Step::Header(layer, bytes) => tunnel::peel(layer, bytes).map(Next::from),
            Step::IpPayload(payload) => ip_payload(payload, stamp),
        };
        match next {
            Some(Next::Continue(inner)) => step = inner,
            Some(Next::Done(packet)) => return packet,
            None => return CUT_SHORT,
        }
    }
    Packet::Hidden("with too many headers")
}

fn ip(packet: &[u8]) -> Option<Next<'_>> {
    match packet.first() {
        Some(0x45..=0x4f) => ipv4(packet),
        Some(0x60..=0x6f) => ipv6(packet),
        _ => Some(Next::Done(Packet::Other("not IP"))),
    }
}

fn ipv4(packet: &[u8]) -> Option<Next<'_>> {
    const MORE_FRAGMENTS: u16 = 0x2000;
    const FRAGMENT_OFFSET: u16 = 0x1fff;
    let header_length = usize::from(packet[0] & 0xf) * 4;
    let captured = packet.get(header_length..)?;
    let payload_length = match u16_at(packet, 2)? {
        LENGTH_NOT_FILLED_IN => captured.len(),
        total_length => usize::from(total_length).saturating_sub(header_length),
    };
    let payload = Payload {
        source: array_at::<4>(packet, 12)?.into(),
        destination: array_at::<4>(packet, 16)?.into(),
        protocol: *packet.get(9)?,
        bytes: captured.get(..payload_length).unwrap_or(captured),
        cut_off: payload_length.saturating_sub(captured.len()),
    };
    let flags_and_offset = u16_at(packet, 6)?;
    let fields = FragmentFields {
        identification: u16_at(packet, 4)?.into(),
        offset: flags_and_offset & FRAGMENT_OFFSET,
        is_last: flags_and_offset & MORE_FRAGMENTS == 0,
    };
    Some(whole_or_fragment(payload, fields))
}

fn ipv6(packet: &[u8]) -> Option<Next<'_>> {
    const HEADER_LENGTH: usize = 40;
    let captured = packet.get(HEADER_LENGTH..)?;
    let payload_length = match u16_at(packet, 4)? {
        LENGTH_NOT_FILLED_IN => captured.len(),
        payload_length => usize::from(payload_length),
    };
    let payload = Payload {
        source: array_at::<16>(packet, 8)?.into(),
        destination: array_at::<16>(packet, 24)?.into(),
        protocol: *packet.get(6)?,
        bytes: captured.get(..payload_length).unwrap_or(captured),
        cut_off: payload_length.saturating_sub(captured.len()),
    };
    Some(Next::Continue(Step::IpPayload(payload)))
}

/// What an IPv4 header or an IPv6 Fragment header says of a payload's place in its datagram.
struct FragmentFields {
    identification: u32,
    offset: u16,
    is_last: bool,
}

fn whole_or_fragment(payload: Payload<'_>, fields: FragmentFields) -> Next<'_> {
    let FragmentFields { identification, offset, is_last } = fields;
    if offset == 0 && is_last {
        return Next::Continue(Step::IpPayload(payload));
    }
    let Payload { source, destination, protocol, bytes, cut_off } = payload;
    if cut_off > 0 {
        return Next::Done(Packet::Hidden("that are IP fragments, cut short by the snapshot length"));
    }
    let datagram = DatagramId { source, destination, protocol, identification };
    Next::Done(Packet::Fragment(Fragment { datagram, offset, is_last, bytes }))
}

fn ip_payload(payload: Payload<'_>, stamp: Stamp) -> Option<Next<'_>> {
    let bytes = payload.bytes;
    Some(match payload.protocol {
        TCP => Next::Done(Packet::Tcp(tcp_segment(payload, stamp)?)),
        HOP_BY_HOP | ROUTING | DESTINATION_OPTIONS => {
            let length = 8 * (usize::from(*bytes.get(1)?) + 1);
            Next::Continue(Step::IpPayload(after_extension_header(payload, length)?))
        }
        AUTHENTICATION => {
            let length = 4 * (usize::from(*bytes.get(1)?) + 2);
            Next::Continue(Step::IpPayload(after_extension_header(payload, length)?))
        }
        FRAGMENT => ipv6_fragment(payload)?,
        IPV4_IN_IP | IPV6_IN_IP => Next::Continue(Step::Header(Layer::Ip, bytes)),
        MPLS_IN_IP => Next::Continue(Step::Header(Layer::Mpls, bytes)),
        ETHERNET_IN_IP => Next::Continue(Step::Header(Layer::Ethernet, bytes)),
        GRE => tunnel::gre(bytes)?.into(),
        UDP => tunnel::udp(bytes)?.into(),
        ESP => Next::Done(Packet::Hidden(tunnel::IN_IPSEC)),
        _ => Next::Done(Packet::Other("neither TCP nor UDP")),
    })
}

/// The first byte of every extension header is the protocol of what follows it.
fn after_extension_header(payload: Payload<'_>, length: usize) -> Option<Payload<'_>> {
    Some(Payload { protocol: *payload.bytes.first()?, bytes: payload.bytes.get(length..)?, ..payload })
}

fn ipv6_fragment(payload: Payload<'_>) -> Option<Next<'_>> {
    const HEADER_LENGTH: usize = 8;
    const MORE_FRAGMENTS: u16 = 1;
    let offset_and_flags = u16_at(payload.bytes, 2)?;
    let fields = FragmentFields {
        identification: u32_at(payload.bytes, 4)?,
        offset: offset_and_flags >> 3,
        is_last: offset_and_flags & MORE_FRAGMENTS == 0,
    };
    Some(whole_or_fragment(after_extension_header(payload, HEADER_LENGTH)?, fields))
}

fn tcp_segment(payload: Payload<'_>, stamp: Stamp) -> Option<Segment<&[u8]>> {
    let tcp = TcpSlice::from_slice(payload.bytes).ok()?;
    Some(Segment {
        packet: stamp,
        direction: Direction {
            sender: SocketAddr::new(payload.source, tcp.source_port()),
            receiver: SocketAddr::new(payload.destination, tcp.destination_port()),
        },
        sequence: tcp.sequence_number(),
        syn: tcp.syn(),
        fin: tcp.fin(),
        rst: tcp.rst(),
        // What a reset carries is no part of the stream.
        payload: if tcp.rst() { &[] } else { tcp.payload() },
        cut_off: if tcp.rst() { 0 } else { payload.cut_off as u32 },
    })
}
