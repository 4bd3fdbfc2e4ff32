//! pcap and pcapng files.

use std::collections::BTreeMap;
use std::io::Read;
use std::time::Duration;

use pcap_file::DataLink;
use pcap_file::pcap::{PcapReader, PcapTsResolution};
use pcap_file::pcapng::{Block, PcapNgReader};

use super::packet::{Packet, dissect};
use super::tcp::Connections;
use super::{Contents, Origin, Stamp, Start, Streams};
use crate::english::count;
use crate::error::{Context, Result};
use crate::limits::Limits;

#[derive(Clone, Copy)]
pub(super) enum Format {
    Pcap,
    PcapNg,
}

impl Format {
    pub(super) fn of(magic: &[u8]) -> Option<Self> {
        match magic {
            [0xa1, 0xb2, 0xc3, 0xd4] | [0xd4, 0xc3, 0xb2, 0xa1] => Some(Self::Pcap),
            [0xa1, 0xb2, 0x3c, 0x4d] | [0x4d, 0x3c, 0xb2, 0xa1] => Some(Self::Pcap),
            [0x0a, 0x0d, 0x0d, 0x0a] => Some(Self::PcapNg),
            _ => None,
        }
    }
}

struct Capture<'a> {
    streams: &'a mut dyn Streams,
    connections: Connections,
    /// The stream of a user link type, by interface.
    bare: BTreeMap<u32, usize>,
    packets: u64,
    kinds: BTreeMap<&'static str, u64>,
    unknown_link: Option<DataLink>,
}

pub(super) fn read(
    format: Format,
    input: &mut dyn Read,
    limits: &Limits,
    streams: &mut dyn Streams,
) -> Result<Contents> {
    let connections = Connections::new(limits);
    let mut capture =
        Capture { streams, connections, bare: BTreeMap::new(), packets: 0, kinds: BTreeMap::new(), unknown_link: None };
    let damage = match format {
        Format::Pcap => capture.read_pcap(input)?,
        Format::PcapNg => capture.read_pcapng(input)?,
    };
    capture.connections.finish(capture.streams)?;
    capture.bare.values().try_for_each(|&stream| capture.streams.close(stream))?;
    let damage = damage.map(|cause| {
        format!("the capture is cut short or damaged after {}: {cause}", count(capture.packets, "packet"))
    });
    Ok(Contents { description: capture.describe(), damage })
}

/// An error with its causes, which are where the reader puts the detail.
fn in_full(error: &dyn std::error::Error) -> String {
    error.source().map_or(error.to_string(), in_full)
}

impl Capture<'_> {
    fn read_pcap(&mut self, input: &mut dyn Read) -> Result<Option<String>> {
        let mut reader =
            PcapReader::new(input).map_err(|error| in_full(&error)).context("the pcap header is damaged")?;
        let link = reader.header().datalink;
        let nanoseconds = if reader.header().ts_resolution == PcapTsResolution::NanoSecond { 1 } else { 1000 };
        while let Some(packet) = reader.next_raw_packet() {
            match packet {
                Ok(packet) => {
                    let fraction = Duration::from_nanos(u64::from(packet.ts_frac) * nanoseconds);
                    let time = Duration::from_secs(packet.ts_sec.into()) + fraction;
                    self.take(link, 0, &packet.data, packet.orig_len, Some(time))?;
                }
                Err(error) => return Ok(Some(in_full(&error))),
            }
        }
        Ok(None)
    }

    fn read_pcapng(&mut self, input: &mut dyn Read) -> Result<Option<String>> {
        let mut reader =
            PcapNgReader::new(input).map_err(|error| in_full(&error)).context("the pcapng header is damaged")?;
        while let Some(block) = reader.next_block() {
            let (interface, data, length, time, state) = match block {
                Ok((Block::EnhancedPacket(packet), state)) => {
                    (packet.interface_id, packet.data, packet.original_len, Some(packet.timestamp), state)
                }
                Ok((Block::Packet(packet), state)) => {
                    (packet.interface_id.into(), packet.data, packet.original_len, Some(packet.timestamp), state)
                }
                Ok((Block::SimplePacket(packet), state)) => (0, packet.data, packet.original_len, None, state),
                Ok(_) => continue,
                Err(error) => return Ok(Some(in_full(&error))),
            };
            let Some(described) = state.interfaces().get(interface as usize) else {
                return Ok(Some(format!("a packet is from interface {interface}, which is not described")));
            };
            self.take(described.linktype, interface, &data[..data.len().min(length as usize)], length, time)?;
        }
        Ok(None)
    }

    fn take(
        &mut self,
        link: DataLink,
        interface: u32,
        frame: &[u8],
        original_length: u32,
        time: Option<Duration>,
    ) -> Result<()> {
        self.packets += 1;
        let stamp = Stamp { number: self.packets, time };
        self.streams.stamp(stamp);
        let kind = match dissect(link, frame, stamp) {
            Packet::Tcp(segment) => self.connections.take(segment, self.streams).map(|()| "TCP")?,
            Packet::Bare => self.take_bare(interface, frame, original_length).map(|()| "of a user link type")?,
            Packet::Other(kind) => kind,
            Packet::UnknownLink => {
                self.unknown_link = Some(link);
                "of a link type that cannot be read"
            }
        };
        *self.kinds.entry(kind).or_default() += 1;
        // A small packet is the end of a burst, so someone may be waiting at the other end of a pipe.
        if frame.len() < 1000 { self.streams.pause() } else { Ok(()) }
    }

    fn take_bare(&mut self, interface: u32, bytes: &[u8], original_length: u32) -> Result<()> {
        let open = || self.streams.open(Origin { router: None, start: Start::File });
        let stream = *self.bare.entry(interface).or_insert_with(open);
        self.streams.data(stream, bytes)?;
        match u64::from(original_length).saturating_sub(bytes.len() as u64) {
            0 => Ok(()),
            missing => self.streams.gap(stream, missing, super::tcp::SNAPSHOT),
        }
    }

    fn describe(&self) -> String {
        let mut text = format!("a capture of {}", count(self.packets, "packet"));
        let kinds: Vec<_> = self.kinds.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
        if !kinds.is_empty() {
            text += &format!(": {}", kinds.join(", "));
        }
        if let Some(link) = self.unknown_link {
            text += &format!(" (link type {}, {link:?})", u32::from(link));
        }
        let ports = self.connections.ports();
        if !ports.is_empty() {
            text += &format!("; TCP data goes to port {}", crate::english::either(ports));
        }
        text
    }
}
