//! Puts TCP segments back in order, through reordering, retransmission, overlap, wrap and port reuse.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::packet::{Ends, Segment};
use super::{Origin, Start, Streams};
use crate::error::{Result, fail};
use crate::limits::{Limits, past};

pub(super) const SNAPSHOT: &str = "the snapshot length cut them off";
const NOT_CAPTURED: &str = "they were not captured";
/// With no SYN, the first segment seen may not be the earliest, so this many are seen before any is used.
const LOOK_AHEAD: usize = 64;
/// A sequence number this far from a stream's is of another connection between the same ports.
const ELSEWHERE: i64 = 1 << 26;
/// What it costs to keep a segment, beyond its bytes.
const OVERHEAD: usize = 64;

/// One direction of one connection. Positions count from its first byte.
struct Flow {
    stream: usize,
    /// The sequence number of position 0.
    base: u32,
    syn: Option<u32>,
    /// Some captures put data on the SYN, and then leave out the sequence number that a SYN takes up.
    syn_may_be_free: bool,
    next: i64,
    /// Segments after a hole.
    waiting: BTreeMap<i64, Segment<Vec<u8>>>,
    fin: Option<i64>,
    closed: bool,
}

pub(super) struct Connections {
    flows: HashMap<Ends, Flow>,
    delayed: Vec<Segment<Vec<u8>>>,
    /// What all flows have waiting, and the flows that have any, by when they began to wait.
    waiting_bytes: usize,
    stalled: BTreeMap<usize, Ends>,
    limits: Limits,
}

impl Connections {
    pub(super) fn new(limits: &Limits) -> Self {
        Self { flows: HashMap::new(), delayed: Vec::new(), waiting_bytes: 0, stalled: BTreeMap::new(), limits: *limits }
    }

    pub(super) fn take(&mut self, segment: Segment<&[u8]>, streams: &mut dyn Streams) -> Result<()> {
        let is_new = || !segment.syn && !segment.payload.is_empty() && !self.flows.contains_key(&segment.ends);
        if self.delayed.is_empty() && !is_new() {
            return self.deliver(segment, &[], streams);
        }
        self.delayed.push(segment.with(segment.payload.to_vec()));
        if self.delayed.len() < LOOK_AHEAD { Ok(()) } else { self.release(streams) }
    }

    /// Gives up on every hole, and closes every stream in the order that they were opened.
    pub(super) fn finish(&mut self, streams: &mut dyn Streams) -> Result<()> {
        self.release(streams)?;
        let mut flows: Vec<&mut Flow> = self.flows.values_mut().collect();
        flows.sort_by_key(|flow| flow.stream);
        flows.into_iter().try_for_each(|flow| flow.close(&mut self.waiting_bytes, streams))
    }

    /// The lowest few ports that data went to.
    pub(super) fn ports(&self) -> Vec<u16> {
        let used = self.flows.iter().filter(|(_, flow)| flow.next > 0);
        used.map(|(ends, _)| ends.1.port()).collect::<BTreeSet<_>>().into_iter().take(5).collect()
    }

    fn release(&mut self, streams: &mut dyn Streams) -> Result<()> {
        let delayed = std::mem::take(&mut self.delayed);
        for (position, segment) in delayed.iter().enumerate() {
            self.deliver(segment.with(&segment.payload), &delayed[position..], streams)?;
        }
        Ok(())
    }

    fn deliver(
        &mut self,
        segment: Segment<&[u8]>,
        upcoming: &[Segment<Vec<u8>>],
        streams: &mut dyn Streams,
    ) -> Result<()> {
        let has_data = !segment.payload.is_empty() || segment.cut_off > 0;
        if !(has_data || segment.syn || segment.fin) {
            return Ok(());
        }
        streams.stamp(segment.packet);
        if !self.flows.get(&segment.ends).is_some_and(|flow| flow.owns(&segment)) {
            if !(has_data || segment.syn) {
                return Ok(());
            }
            self.open(&segment, upcoming, streams)?;
        }
        let Some(flow) = self.flows.get_mut(&segment.ends) else { return Ok(()) };
        flow.take(&segment, &mut self.waiting_bytes, streams)?;
        if !flow.waiting.is_empty() {
            self.stalled.insert(flow.stream, segment.ends);
        }
        self.keep_within_limit(streams)
    }

    fn open(&mut self, first: &Segment<&[u8]>, upcoming: &[Segment<Vec<u8>>], streams: &mut dyn Streams) -> Result<()> {
        if let Some(old) = self.flows.get_mut(&first.ends) {
            old.close(&mut self.waiting_bytes, streams)?;
        } else if self.flows.len() >= self.limits.connections {
            return Err(fail!("the capture's TCP connections are {}", past("connections", self.limits.connections)));
        }
        let lead = |other: &&Segment<Vec<u8>>| i64::from(first.sequence.wrapping_sub(other.sequence) as i32);
        let earlier = upcoming.iter().filter(|it| it.ends == first.ends && (it.syn || !it.payload.is_empty()));
        let earliest = earlier.filter(|it| !first.syn && (1..1 << 20).contains(&lead(it))).max_by_key(lead);
        let (sequence, syn) = earliest.map_or((first.sequence, first.syn), |it| (it.sequence, it.syn));
        let start = if syn { Start::Connection } else { Start::Missed };
        let flow = Flow {
            stream: streams.open(Origin { router: Some(first.ends.0), start }),
            base: sequence.wrapping_add(syn.into()),
            syn: syn.then_some(sequence),
            syn_may_be_free: false,
            next: 0,
            waiting: BTreeMap::new(),
            fin: None,
            closed: false,
        };
        self.flows.insert(first.ends, flow);
        Ok(())
    }

    fn keep_within_limit(&mut self, streams: &mut dyn Streams) -> Result<()> {
        while self.waiting_bytes > self.limits.reassembly_bytes
            && let Some((stream, ends)) = self.stalled.pop_first()
            && let Some(flow) = self.flows.get_mut(&ends)
        {
            let reason = format!("waiting for them went {}", past("reassembly-bytes", self.limits.reassembly_bytes));
            flow.skip_hole(&reason, &mut self.waiting_bytes, streams)?;
            if !flow.waiting.is_empty() {
                self.stalled.insert(stream, ends);
            }
        }
        Ok(())
    }
}

impl Flow {
    fn position(&self, segment: &Segment<&[u8]>) -> i64 {
        let expected = self.base.wrapping_add(self.next as u32);
        self.next + i64::from(segment.sequence.wrapping_add(segment.syn.into()).wrapping_sub(expected) as i32)
    }

    fn owns(&self, segment: &Segment<&[u8]>) -> bool {
        let position = self.position(segment);
        let furthest = self.waiting.last_key_value().map_or(self.next, |(&position, _)| position);
        match self.syn {
            Some(syn) if segment.syn => syn == segment.sequence && !self.closed,
            _ if segment.syn => position == 0 && !self.closed,
            _ if self.closed => (-1..=self.next + 1).contains(&position),
            _ => (self.next - ELSEWHERE..furthest + ELSEWHERE).contains(&position),
        }
    }

    fn take(&mut self, segment: &Segment<&[u8]>, waiting_bytes: &mut usize, streams: &mut dyn Streams) -> Result<()> {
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
        if segment.fin {
            self.fin = Some(position + segment.payload.len() as i64 + i64::from(segment.cut_off));
        }
        if position <= self.next {
            self.pass_on(position, segment.payload, segment.cut_off, streams)?;
        } else if self.waiting.get(&position).is_none_or(|kept| kept.payload.len() < segment.payload.len()) {
            let replaced = self.waiting.insert(position, segment.with(segment.payload.to_vec()));
            *waiting_bytes += segment.payload.len() + OVERHEAD;
            *waiting_bytes -= replaced.map_or(0, |kept| kept.payload.len() + OVERHEAD);
        }
        if self.next != before {
            self.syn_may_be_free = segment.syn;
        }
        self.catch_up(waiting_bytes, streams)?;
        if self.fin.is_some_and(|fin| self.next >= fin) { self.close(waiting_bytes, streams) } else { Ok(()) }
    }

    /// Passes on what is new of a segment that starts no later than `next`. The first copy of a byte wins.
    fn pass_on(&mut self, position: i64, payload: &[u8], cut_off: u32, streams: &mut dyn Streams) -> Result<()> {
        let new = payload.get((self.next - position) as usize..).unwrap_or_default();
        if !new.is_empty() {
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

    fn catch_up(&mut self, waiting_bytes: &mut usize, streams: &mut dyn Streams) -> Result<()> {
        while let Some(first) = self.waiting.first_entry().filter(|first| *first.key() <= self.next) {
            let (position, Segment { packet, payload, cut_off, .. }) = first.remove_entry();
            streams.stamp(packet);
            *waiting_bytes -= payload.len() + OVERHEAD;
            self.pass_on(position, &payload, cut_off, streams)?;
        }
        Ok(())
    }

    fn skip_hole(&mut self, reason: &str, waiting_bytes: &mut usize, streams: &mut dyn Streams) -> Result<()> {
        if let Some((&position, after)) = self.waiting.first_key_value() {
            streams.stamp(after.packet);
            self.skip_to(position, reason, streams)?;
        }
        self.catch_up(waiting_bytes, streams)
    }

    fn close(&mut self, waiting_bytes: &mut usize, streams: &mut dyn Streams) -> Result<()> {
        while !self.waiting.is_empty() {
            self.skip_hole(NOT_CAPTURED, waiting_bytes, streams)?;
        }
        if std::mem::replace(&mut self.closed, true) { Ok(()) } else { streams.close(self.stream) }
    }
}
