//! Takes the frames of any number of captures, and accounts for each.

use std::collections::BTreeMap;
use std::time::Duration;

use super::flow::CUT_BY_SNAPSHOT;
use super::fragments::{DatagramId, Fragment, Fragments};
use super::link::{self, Layer};
use super::link_guess::guess_link;
use super::packet::{self, Packet, Payload, Step};
use super::tcp::Connections;
use super::{Origin, Stamp, Start, Streams, Unread};
use crate::english::{count, either};
use crate::error::Result;
use crate::limits::Limits;

pub(super) struct Frame<'a> {
    pub(super) link: u16,
    pub(super) interface: u32,
    pub(super) bytes: &'a [u8],
    /// Its length before the snapshot length cut it.
    pub(super) original_length: u32,
    pub(super) time: Option<Duration>,
}

/// What one capture leaves for the next, since a ring buffer cuts connections anywhere.
pub(super) struct Traffic {
    connections: Connections,
    fragments: Fragments,
    /// Frames of a user link type may hold BMP with no headers around it. Each such interface is one stream.
    raw_streams: BTreeMap<u32, usize>,
    packets: u64,
    /// How many packets there were of each kind of traffic.
    kinds: BTreeMap<&'static str, u64>,
}

/// Passes the frames of a capture on to streams.
pub(super) struct Capture<'a> {
    pub(super) traffic: &'a mut Traffic,
    pub(super) streams: &'a mut dyn Streams,
}

impl Traffic {
    pub(super) fn new(limits: &Limits) -> Self {
        Self {
            connections: Connections::new(limits),
            fragments: Fragments::default(),
            raw_streams: BTreeMap::new(),
            packets: 0,
            kinds: BTreeMap::new(),
        }
    }

    pub(super) fn finish(&mut self, streams: &mut dyn Streams) -> Result<()> {
        streams.unread(Unread::new(self.fragments.incomplete(), "IP datagram", "that a fragment is missing from"));
        self.connections.finish(streams)?;
        for &stream in self.raw_streams.values() {
            streams.close(stream)?;
        }
        Ok(())
    }

    fn count_packet_of(&mut self, kind: &'static str) {
        *self.kinds.entry(kind).or_default() += 1;
    }

    /// What the captures held, in words.
    pub(super) fn describe(&self) -> String {
        let mut text = format!("a capture of {}", count(self.packets, "packet"));
        let kinds: Vec<_> = self.kinds.iter().map(|(kind, count)| format!("{count} {kind}")).collect();
        if !kinds.is_empty() {
            text += &format!(": {}", kinds.join(", "));
        }
        let ports = self.connections.ports();
        if !ports.is_empty() {
            text += &format!("; TCP data goes to port {}", either(ports));
        }
        if self.connections.is_cut_by_snapshot {
            text += "; its snapshot length cuts packets short, so capture again with `-s 0`";
        }
        text
    }
}

impl Capture<'_> {
    pub(super) fn take(&mut self, frame: Frame<'_>) -> Result<()> {
        self.traffic.packets += 1;
        let stamp = Stamp { number: self.traffic.packets, time: frame.time };
        self.streams.stamp(stamp);
        if let Some((layer, bytes)) = self.first_layer(&frame) {
            return self.take_packet(Step::Header(layer, bytes), frame.bytes, stamp);
        }
        if link::USER.contains(&frame.link) {
            return self.take_raw(&frame, stamp);
        }
        let cause = format!("of link type {}, which cannot be opened", frame.link);
        self.streams.unread(Unread::new(1, "packet", cause));
        Ok(())
    }

    /// The layer after the link's own header, and its bytes.
    fn first_layer<'f>(&self, frame: &Frame<'f>) -> Option<(Layer, &'f [u8])> {
        if let Some(opened) = link::open(frame.link, frame.bytes) {
            return Some(opened);
        }
        // A user link type may stand for a usual one, unless its interface has already given a raw stream.
        if !link::USER.contains(&frame.link) || self.traffic.raw_streams.contains_key(&frame.interface) {
            return None;
        }
        link::open(guess_link(frame.bytes)?, frame.bytes)
    }

    /// `whole` is all of the frame or datagram.
    fn take_packet(&mut self, step: Step<'_>, whole: &[u8], stamp: Stamp) -> Result<()> {
        match packet::dissect(step, stamp) {
            Packet::Tcp(segment) => {
                self.traffic.connections.take(segment, self.streams)?;
                self.traffic.count_packet_of("TCP");
            }
            Packet::Fragment(fragment) => self.take_fragment(&fragment, stamp)?,
            Packet::Other(kind) => self.take_other(kind, whole),
            Packet::Hidden(cause) => self.streams.unread(Unread::new(1, "packet", cause)),
        }
        Ok(())
    }

    fn take_fragment(&mut self, fragment: &Fragment<'_>, stamp: Stamp) -> Result<()> {
        let Some(bytes) = self.traffic.fragments.add(fragment, stamp.number) else { return Ok(()) };
        let DatagramId { source, destination, protocol, .. } = fragment.datagram;
        let payload = Payload { source, destination, protocol, bytes: &bytes, cut_off: 0 };
        // Each round takes a header off, so fragments of fragments come to an end.
        self.take_packet(Step::IpPayload(payload), &bytes, stamp)
    }

    fn take_other(&mut self, kind: &'static str, whole: &[u8]) {
        if holds_bgp(whole) {
            let cause =
                format!("({kind}) with BGP inside a tunnel that is not known; `editcap -C` can cut its header off");
            self.streams.unread(Unread::new(1, "packet", cause));
        }
        self.traffic.count_packet_of(kind);
    }

    /// Takes a frame as the next bytes of its interface's raw stream.
    fn take_raw(&mut self, frame: &Frame<'_>, stamp: Stamp) -> Result<()> {
        self.traffic.count_packet_of("of a user link type");
        let entry = self.traffic.raw_streams.entry(frame.interface);
        let stream = *entry.or_insert_with(|| self.streams.open(Origin::of_file(Start::File)));
        self.streams.stamp(stamp);
        self.streams.data(stream, frame.bytes)?;
        let missing = u64::from(frame.original_length).saturating_sub(frame.bytes.len() as u64);
        if missing > 0 {
            self.streams.gap(stream, missing, CUT_BY_SNAPSHOT)?;
        }
        Ok(())
    }

    /// Accounts for a packet that cannot even be taken out of its file.
    pub(super) fn report_unreadable_packet(&mut self, cause: &str) {
        self.traffic.packets += 1;
        self.streams.unread(Unread::new(1, "packet", cause));
    }

    pub(super) fn report_damage(&mut self, cause: &str, skipped_bytes: u64) {
        let place = count(self.traffic.packets, "packet");
        let cause = format!("where the capture is cut short or damaged after {place}: {cause}");
        self.streams.unread(Unread::new(skipped_bytes, "byte", cause));
    }

    pub(super) fn tick(&mut self) -> Result<()> {
        self.traffic.connections.tick(self.streams)?;
        self.streams.tick()
    }
}

/// Whether the bytes have a BGP header in them, as nearly every packet of a BMP feed does.
fn holds_bgp(bytes: &[u8]) -> bool {
    const MARKER_LENGTH: usize = 16;
    let mut marker_bytes = 0;
    for (offset, &byte) in bytes.iter().enumerate() {
        if byte == 0xff {
            marker_bytes += 1;
            continue;
        }
        // After the marker come two bytes of length, and then the message's type.
        if marker_bytes >= MARKER_LENGTH && matches!(bytes.get(offset + 2), Some(1..=5)) {
            return true;
        }
        marker_bytes = 0;
    }
    false
}
