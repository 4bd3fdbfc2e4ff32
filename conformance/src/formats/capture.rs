//! Writes sessions as a capture, each as a TCP connection of its own.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::time::Duration;

use etherparse::PacketBuilder;
use pcap_file::pcap::{PcapHeader, PcapPacket, PcapWriter};

/// The station's port. BMP has none assigned, and this is the customary one.
pub(crate) const PORT: u16 = 1790;
/// The first router port. Session N comes from this port plus N, until the ports run out and the address moves on.
const FIRST_PORT: u16 = 20_000;
/// How many ports each of the routers' addresses has.
const PORTS: usize = 40_000;
const STATION: Endpoint = Endpoint { mac: [2, 0, 0, 0, 0, 2], address: [198, 51, 100, 254], port: PORT };
const TIME_TO_LIVE: u8 = 64;
const LARGEST_SEGMENT: usize = 32_768;

pub(crate) struct Capture<W: Write> {
    writer: PcapWriter<W>,
    /// The next sequence number of each open session.
    sessions: BTreeMap<usize, u32>,
    packets: u64,
}

struct Endpoint {
    mac: [u8; 6],
    address: [u8; 4],
    port: u16,
}

impl Endpoint {
    fn of_router(session: usize) -> Self {
        Self {
            mac: [2, 0, 0, 0, 0, 1],
            address: [203, 0, 113, (1 + session / PORTS) as u8],
            port: FIRST_PORT + (session % PORTS) as u16,
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Syn,
    SynAck,
    Data,
    Fin,
}

impl<W: Write> Capture<W> {
    pub(crate) fn new(out: W) -> io::Result<Self> {
        let writer = PcapWriter::with_header(out, PcapHeader::default()).map_err(into_io)?;
        Ok(Self { writer, sessions: BTreeMap::new(), packets: 0 })
    }

    /// Adds one TCP write. With `is_lost`, it takes up sequence numbers and is not in the capture.
    pub(crate) fn write(&mut self, session: usize, bytes: &[u8], is_lost: bool) -> io::Result<()> {
        let mut sequence = self.sessions.get(&session).copied().unwrap_or(1);
        if !self.sessions.contains_key(&session) {
            self.packet(session, Kind::Syn, 0, &[])?;
            self.packet(session, Kind::SynAck, 0, &[])?;
        }
        for segment in bytes.chunks(LARGEST_SEGMENT) {
            if !is_lost {
                self.packet(session, Kind::Data, sequence, segment)?;
            }
            sequence = sequence.wrapping_add(segment.len() as u32);
        }
        self.sessions.insert(session, sequence);
        Ok(())
    }

    pub(crate) fn finish(mut self) -> io::Result<W> {
        for (session, sequence) in std::mem::take(&mut self.sessions) {
            self.packet(session, Kind::Fin, sequence, &[])?;
        }
        Ok(self.writer.into_inner())
    }

    fn packet(&mut self, session: usize, kind: Kind, sequence: u32, payload: &[u8]) -> io::Result<()> {
        let router = Endpoint::of_router(session);
        let (from, to) = if kind == Kind::SynAck { (STATION, router) } else { (router, STATION) };
        let tcp = PacketBuilder::ethernet2(from.mac, to.mac).ipv4(from.address, to.address, TIME_TO_LIVE).tcp(
            from.port,
            to.port,
            sequence,
            u16::MAX,
        );
        let tcp = match kind {
            Kind::Syn => tcp.syn(),
            Kind::SynAck => tcp.syn().ack(1),
            Kind::Data => tcp.psh().ack(1),
            Kind::Fin => tcp.fin().ack(1),
        };
        let mut frame = Vec::with_capacity(tcp.size(payload.len()));
        tcp.write(&mut frame, payload).map_err(io::Error::other)?;
        self.packets += 1;
        let packet = PcapPacket::new(Duration::from_millis(self.packets), frame.len() as u32, frame)
            .map_err(io::Error::other)?;
        self.writer.write_packet(&packet).map_err(into_io)?;
        Ok(())
    }
}

/// Keeps the kind of an I/O error, so that a closed pipe is still known for one.
fn into_io(error: impl std::error::Error) -> io::Error {
    match error.source().and_then(|source| source.downcast_ref::<io::Error>()) {
        Some(cause) => io::Error::new(cause.kind(), cause.to_string()),
        None => io::Error::other(error.to_string()),
    }
}
