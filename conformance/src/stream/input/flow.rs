//! One direction of one TCP connection, through reordering, retransmission, overlap and wrap.

use std::collections::BTreeMap;

use super::packet::Segment;
use super::{Streams, Unread};
use crate::error::Result;

pub(super) const SNAPSHOT: &str = "the snapshot length cut them off";
pub(super) const NOT_CAPTURED: &str = "they were not captured";
/// A sequence number this far from a stream's is of another connection between the same ports.
const ELSEWHERE: i64 = 1 << 26;
/// What it costs to keep a segment, beyond its bytes.
const OVERHEAD: usize = 64;
/// How much of its start a flow keeps. A router's next session differs by its first Peer Up, which has a time.
const HEAD: usize = 8 << 10;
const ALL_HEADS: usize = 32 << 20;

/// What all flows hold together.
#[derive(Default)]
pub(super) struct Held {
    pub(super) waiting_bytes: usize,
    head_bytes: usize,
    pub(super) closed_flows: usize,
}

/// Positions count from its first byte.
pub(super) struct Flow {
    pub(super) stream: usize,
    /// The sequence number of position 0.
    base: u32,
    syn: Option<u32>,
    /// Some captures put data on the SYN, and then leave out the sequence number that a SYN takes up.
    syn_may_be_free: bool,
    pub(super) next: i64,
    /// Segments after a hole.
    waiting: BTreeMap<i64, Segment<Vec<u8>>>,
    fin: Option<i64>,
    pub(super) closed: bool,
    /// One end has sent a reset, though what was on its way may still be captured.
    pub(super) was_reset: bool,
    head: Vec<u8>,
    /// How many of those first bytes have come a second time, and whether a SYN has.
    repeated: Option<(usize, bool)>,
}

/// How a new flow starts.
pub(super) struct Beginning {
    pub(super) sequence: u32,
    pub(super) has_syn: bool,
    /// What it has sent already, and was taken for a copy of an earlier connection's.
    pub(super) sent: Vec<u8>,
}

impl Flow {
    /// `sequence` is that of its SYN, or else of its first byte.
    pub(super) fn new(stream: usize, sequence: u32, has_syn: bool) -> Self {
        Self {
            stream,
            base: sequence.wrapping_add(has_syn.into()),
            syn: has_syn.then_some(sequence),
            syn_may_be_free: false,
            next: 0,
            waiting: BTreeMap::new(),
            fin: None,
            closed: false,
            was_reset: false,
            head: Vec::new(),
            repeated: None,
        }
    }

    pub(super) fn is_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// Whether a segment with this connection's sequence numbers has other bytes, and so belongs to another.
    pub(super) fn successor(&mut self, segment: &Segment<&[u8]>) -> Option<Beginning> {
        let position = self.position(segment);
        if self.next == 0 || (self.repeated.is_none() && position != 0) {
            return None;
        }
        let (repeated, has_syn) = self.repeated.get_or_insert((0, false));
        *has_syn |= segment.syn;
        let start = usize::try_from(position).ok().filter(|start| start <= repeated)?;
        let earlier = &self.head[start..];
        let shared = earlier.len().min(segment.payload.len());
        // No network holds a SYN back for that long.
        let is_late_syn = segment.syn && (self.was_reset || self.next > self.head.len() as i64);
        if earlier[..shared] == segment.payload[..shared] && !is_late_syn {
            *repeated = (start + shared).max(*repeated);
            return None;
        }
        let sequence = self.base.wrapping_sub((*has_syn).into());
        Some(Beginning { sequence, has_syn: *has_syn, sent: self.head[..start].to_vec() })
    }

    fn position(&self, segment: &Segment<&[u8]>) -> i64 {
        let expected = self.base.wrapping_add(self.next as u32);
        self.next + i64::from(segment.sequence.wrapping_add(segment.syn.into()).wrapping_sub(expected) as i32)
    }

    /// Whether old sequence numbers have an Initiation, and so are those of a connection whose SYN was missed.
    fn is_new_session(&self, position: i64, payload: &[u8]) -> bool {
        const INITIATION: u8 = bmp::code::MessageType::INITIATION.0;
        let initiates = matches!(payload, [version, 0, 0, _, _, INITIATION, 0, 0..=2, ..] if bmp::revisions::VERSIONS.contains(version));
        let is_copy = || {
            let earlier = self.head.get(position as usize..).unwrap_or_default();
            !earlier.is_empty() && earlier.iter().zip(payload).all(|(earlier, now)| earlier == now)
        };
        initiates && (2..self.next - 1).contains(&position) && !is_copy()
    }

    pub(super) fn owns(&self, segment: &Segment<&[u8]>) -> bool {
        let position = self.position(segment);
        let furthest = self.waiting.last_key_value().map_or(self.next, |(&position, _)| position);
        match self.syn {
            Some(syn) if segment.syn => syn == segment.sequence && !self.closed,
            _ if segment.syn => position == 0 && !self.closed,
            _ if self.is_new_session(position, segment.payload) => false,
            _ if self.closed => position >= -1 && position + segment.payload.len() as i64 <= self.next + 1,
            _ => (self.next - ELSEWHERE..furthest + ELSEWHERE).contains(&position),
        }
    }

    pub(super) fn take(&mut self, segment: &Segment<&[u8]>, held: &mut Held, streams: &mut dyn Streams) -> Result<()> {
        if self.closed {
            return Ok(());
        }
        if self.syn_may_be_free && !segment.syn && self.position(segment) == self.next - 1 {
            self.base = self.base.wrapping_sub(1);
            self.fin = self.fin.map(|fin| fin + 1);
            self.waiting =
                std::mem::take(&mut self.waiting).into_iter().map(|(position, it)| (position + 1, it)).collect();
        }
        let (position, before) = (self.position(segment), self.next);
        if segment.fin || (segment.rst && position >= self.next) {
            self.fin = Some(position + segment.payload.len() as i64 + i64::from(segment.cut_off));
        }
        if position <= self.next {
            self.pass_on(position, segment.payload, segment.cut_off, held, streams)?;
        } else if self.waiting.get(&position).is_none_or(|kept| kept.payload.len() < segment.payload.len()) {
            let replaced = self.waiting.insert(position, segment.with(segment.payload.to_vec()));
            held.waiting_bytes += segment.payload.len() + OVERHEAD;
            held.waiting_bytes -= replaced.map_or(0, |kept| kept.payload.len() + OVERHEAD);
        }
        if self.next != before {
            self.syn_may_be_free = segment.syn;
        }
        self.catch_up(held, streams)?;
        if self.fin.is_some_and(|fin| self.next >= fin) { self.close(held, streams) } else { Ok(()) }
    }

    /// Passes on what is new of a segment that starts no later than `next`. The first copy of a byte wins.
    pub(super) fn pass_on(
        &mut self,
        position: i64,
        payload: &[u8],
        cut_off: u32,
        held: &mut Held,
        streams: &mut dyn Streams,
    ) -> Result<()> {
        let new = payload.get((self.next - position) as usize..).unwrap_or_default();
        // A keep-alive has one byte from before its place.
        if position < 0 && payload.len() > 1 && self.syn.is_none() && streams.is_session(self.stream) {
            let early = payload.len().min(position.unsigned_abs() as usize) as u64;
            streams.unread(Unread::new(
                early,
                "byte",
                "that come before the first packet of their connection, as when files are out of order",
            ));
        }
        if !new.is_empty() {
            if self.next == self.head.len() as i64 && held.head_bytes < ALL_HEADS {
                let kept = &new[..new.len().min(HEAD - self.head.len())];
                self.head.reserve_exact(kept.len());
                self.head.extend(kept);
                held.head_bytes += kept.len();
            }
            streams.data(self.stream, new)?;
            self.next += new.len() as i64;
        }
        self.skip_to(position + payload.len() as i64 + i64::from(cut_off), SNAPSHOT, streams)
    }

    fn skip_to(&mut self, position: i64, reason: &str, streams: &mut dyn Streams) -> Result<()> {
        if position > self.next {
            streams.gap(self.stream, (position - self.next) as u64, reason)?;
            self.next = position;
        }
        Ok(())
    }

    fn catch_up(&mut self, held: &mut Held, streams: &mut dyn Streams) -> Result<()> {
        while let Some(first) = self.waiting.first_entry().filter(|first| *first.key() <= self.next) {
            let (position, Segment { packet, payload, cut_off, .. }) = first.remove_entry();
            streams.stamp(packet);
            held.waiting_bytes -= payload.len() + OVERHEAD;
            self.pass_on(position, &payload, cut_off, held, streams)?;
        }
        Ok(())
    }

    pub(super) fn skip_hole(&mut self, reason: &str, held: &mut Held, streams: &mut dyn Streams) -> Result<()> {
        if let Some((&position, after)) = self.waiting.first_key_value() {
            streams.stamp(after.packet);
            self.skip_to(position, reason, streams)?;
        }
        self.catch_up(held, streams)
    }

    pub(super) fn close(&mut self, held: &mut Held, streams: &mut dyn Streams) -> Result<()> {
        while !self.waiting.is_empty() {
            self.skip_hole(NOT_CAPTURED, held, streams)?;
        }
        if std::mem::replace(&mut self.closed, true) {
            return Ok(());
        }
        held.closed_flows += 1;
        if !streams.is_session(self.stream) {
            self.forget_head(held);
        }
        streams.close(self.stream)
    }

    pub(super) fn forget_head(&mut self, held: &mut Held) {
        held.head_bytes -= std::mem::take(&mut self.head).len();
        self.repeated = None;
    }
}
