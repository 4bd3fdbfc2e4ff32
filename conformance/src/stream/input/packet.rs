//! Finds the TCP segment in a captured frame.

use std::net::{IpAddr, SocketAddr};

use etherparse::{EtherType, IpNumber, LaxNetSlice, LaxSlicedPacket, TransportSlice};
use pcap_file::DataLink;

use super::Stamp;

/// One direction of a TCP connection.
pub(super) type Ends = (SocketAddr, SocketAddr);

#[derive(Clone, Debug)]
pub(super) struct Segment<P> {
    pub(super) packet: Stamp,
    pub(super) ends: Ends,
    pub(super) sequence: u32,
    pub(super) syn: bool,
    pub(super) fin: bool,
    pub(super) payload: P,
    /// The bytes at the end of the payload that the snapshot length cut off.
    pub(super) cut_off: u32,
}

impl<P> Segment<P> {
    pub(super) fn with<Q>(&self, payload: Q) -> Segment<Q> {
        let Self { packet, ends, sequence, syn, fin, cut_off, .. } = *self;
        Segment { packet, ends, sequence, syn, fin, payload, cut_off }
    }
}

pub(super) enum Packet<'a> {
    Tcp(Segment<&'a [u8]>),
    /// A user link type, which holds bare BMP.
    Bare,
    /// Anything else, and what to call it.
    Other(&'static str),
    UnknownLink,
}

pub(super) fn dissect(link: DataLink, frame: &[u8], stamp: Stamp) -> Packet<'_> {
    let typed = |at: usize, header: usize| {
        let ether_type = EtherType(u16::from_be_bytes(*frame.get(at..)?.first_chunk()?));
        Some(LaxSlicedPacket::from_ether_type(ether_type, frame.get(header..)?))
    };
    let ip = |header: usize| LaxSlicedPacket::from_ip(frame.get(header..)?).ok();
    let packet = match (link, u32::from(link)) {
        (DataLink::ETHERNET, _) => typed(12, 14),
        (DataLink::LINUX_SLL, _) => typed(14, 16),
        (DataLink::LINUX_SLL2, _) => typed(0, 20),
        (DataLink::NULL | DataLink::LOOP, _) => ip(4),
        // 12 and 14 are what some systems once wrote for raw IP.
        (DataLink::RAW | DataLink::IPV4 | DataLink::IPV6, _) | (_, 12 | 14) => ip(0),
        (_, number) if (u32::from(DataLink::USER0)..=u32::from(DataLink::USER15)).contains(&number) => {
            return Packet::Bare;
        }
        _ => return Packet::UnknownLink,
    };
    packet.map_or(Packet::Other("not IP"), |packet| segment(packet, stamp))
}

fn segment(packet: LaxSlicedPacket<'_>, stamp: Stamp) -> Packet<'_> {
    let (source, destination, declared, payload): (IpAddr, IpAddr, _, _) = match &packet.net {
        Some(LaxNetSlice::Ipv4(ip)) => {
            let declared = usize::from(ip.header().total_len()).saturating_sub(ip.header().slice().len());
            (ip.header().source_addr().into(), ip.header().destination_addr().into(), declared, ip.payload())
        }
        Some(LaxNetSlice::Ipv6(ip)) => {
            let declared = usize::from(ip.header().payload_length()).saturating_sub(ip.extensions().slice().len());
            (ip.header().source_addr().into(), ip.header().destination_addr().into(), declared, ip.payload())
        }
        _ => return Packet::Other("not IP"),
    };
    let Some(TransportSlice::Tcp(tcp)) = &packet.transport else {
        return Packet::Other(match payload.ip_number {
            _ if payload.fragmented => "IP fragments",
            IpNumber::UDP => "UDP",
            IpNumber::TCP => "TCP with its header cut short",
            _ => "neither TCP nor UDP",
        });
    };
    Packet::Tcp(Segment {
        packet: stamp,
        ends: ((source, tcp.source_port()).into(), (destination, tcp.destination_port()).into()),
        sequence: tcp.sequence_number(),
        syn: tcp.syn(),
        fin: tcp.fin(),
        // What a reset carries is no part of the stream.
        payload: if tcp.rst() { &[] } else { tcp.payload() },
        cut_off: declared.saturating_sub(payload.payload.len()) as u32,
    })
}
