//! Takes the frames of any number of captures, and accounts for each.

use std::collections::BTreeMap;
use std::time::Duration;

use super::fragments::Fragments;
use super::link::{self, Layer};
use super::packet::{self, Packet, Payload, Step};
use super::signatures::starts_as_bmp;
use super::tcp::Connections;
use super::{Origin, Stamp, Start, Streams, Unread, tunnel};
use crate::english::{count, either};
use crate::error::Result;
use crate::limits::Limits;

pub(super) struct Frame<'a> {
    pub(super) link: u16,
    pub(super) interface: u32,
    pub(super) bytes: &'a [u8],
    /// Its length before the snapshot length cut it.
    pub(super) original: u32,
    pub(super) time: Option<Duration>,
}

/// What one capture leaves for the next, since a ring buffer cuts connections anywhere.
pub(super) struct Traffic {
    connections: Connections,
    fragments: Fragments,
    /// The stream of a user link type, by interface.
    bare: BTreeMap<u32, usize>,
    packets: u64,
    kinds: BTreeMap<&'static str, u64>,
}

pub(super) struct Capture<'a> {
    pub(super) traffic: &'a mut Traffic,
    pub(super) streams: &'a mut dyn Streams,
}

impl Traffic {
    pub(super) fn new(limits: &Limits) -> Self {
        Self {
            connections: Connections::new(limits),
            fragments: Fragments::default(),
            bare: BTreeMap::new(),
            packets: 0,
            kinds: BTreeMap::new(),
        }
    }

    pub(super) fn finish(&mut self, streams: &mut dyn Streams) -> Result<()> {
        streams.unread(Unread::new(self.fragments.incomplete(), "IP datagram", "that a fragment is missing from"));
        self.connections.finish(streams)?;
        self.bare.values().try_for_each(|&stream| streams.close(stream))
    }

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
        let is_of_user = link::USER.contains(&frame.link);
        let may_be_packets = is_of_user && !self.traffic.bare.contains_key(&frame.interface);
        let opened = link::open(frame.link, frame.bytes);
        match opened.or_else(|| link::open(guess_link(frame.bytes).filter(|_| may_be_packets)?, frame.bytes)) {
            Some((layer, bytes)) => self.packet(Step::Before(layer, bytes), frame.bytes, stamp),
            None if is_of_user => self.take_bare(&frame, stamp),
            None => {
                self.streams.unread(Unread::new(
                    1,
                    "packet",
                    format!("of link type {}, which cannot be opened", frame.link),
                ));
                Ok(())
            }
        }
    }

    /// `whole` is all of the frame or datagram.
    fn packet(&mut self, step: Step<'_>, whole: &[u8], stamp: Stamp) -> Result<()> {
        let kind = match packet::dissect(step, stamp) {
            Packet::Tcp(segment) => self.traffic.connections.take(segment, self.streams).map(|()| "TCP")?,
            Packet::Fragment(fragment) => {
                let Some(bytes) = self.traffic.fragments.add(&fragment, stamp.number) else { return Ok(()) };
                let (source, destination, protocol, _) = fragment.datagram;
                // Each round takes a header off, so fragments of fragments come to an end.
                return self.packet(
                    Step::Within(Payload { source, destination, protocol, bytes: &bytes, cut_off: 0 }),
                    &bytes,
                    stamp,
                );
            }
            Packet::Other(kind) => {
                if holds_bgp(whole) {
                    self.streams.unread(Unread::new(
                        1,
                        "packet",
                        format!(
                            "({kind}) with BGP inside a tunnel that is not known; `editcap -C` can cut its header off"
                        ),
                    ));
                }
                kind
            }
            Packet::Hidden(words) => {
                self.streams.unread(Unread::new(1, "packet", words));
                return Ok(());
            }
        };
        *self.traffic.kinds.entry(kind).or_default() += 1;
        Ok(())
    }

    fn take_bare(&mut self, frame: &Frame<'_>, stamp: Stamp) -> Result<()> {
        *self.traffic.kinds.entry("of a user link type").or_default() += 1;
        let open = || self.streams.open(Origin::of_file(Start::File));
        let stream = *self.traffic.bare.entry(frame.interface).or_insert_with(open);
        self.streams.stamp(stamp);
        self.streams.data(stream, frame.bytes)?;
        match u64::from(frame.original).saturating_sub(frame.bytes.len() as u64) {
            0 => Ok(()),
            missing => self.streams.gap(stream, missing, super::flow::SNAPSHOT),
        }
    }

    /// A packet of the file cannot even be taken out of it.
    pub(super) fn unreadable(&mut self, words: &str) {
        self.traffic.packets += 1;
        self.streams.unread(Unread::new(1, "packet", words));
    }

    pub(super) fn damaged(&mut self, cause: &str, bytes: u64) {
        let place = count(self.traffic.packets, "packet");
        self.streams.unread(Unread::new(
            bytes,
            "byte",
            format!("where the capture is cut short or damaged after {place}: {cause}"),
        ));
    }

    pub(super) fn tick(&mut self) -> Result<()> {
        self.traffic.connections.tick(self.streams)?;
        self.streams.tick()
    }
}

/// The link type under which these bytes are a whole IP packet, for where nothing says which it is.
pub(super) fn guess_link(frame: &[u8]) -> Option<u16> {
    let reaches_ip = |link: &u16| {
        let Some((mut layer, mut bytes)) = link::open(*link, frame) else { return false };
        while !matches!(layer, Layer::Ip) {
            let Some(tunnel::Inside::Layer(inner, rest)) = tunnel::peel(layer, bytes) else { return false };
            (layer, bytes) = (inner, rest);
        }
        tunnel::is_likely_ip(bytes)
    };
    let is_bmp = starts_as_bmp(frame);
    [link::ETHERNET, link::RAW, link::LINUX_SLL, link::LINUX_SLL2, link::NULL]
        .into_iter()
        .filter(|_| !is_bmp)
        .find(reaches_ip)
}

/// Nearly every packet of a BMP feed has a BGP header in it.
fn holds_bgp(bytes: &[u8]) -> bool {
    let mut ones = 0;
    bytes.iter().enumerate().any(|(at, byte)| {
        let follows_marker = ones >= 16 && *byte != 0xff;
        ones = if *byte == 0xff { ones + 1 } else { 0 };
        follows_marker && matches!(bytes.get(at + 2), Some(1..=5))
    })
}
