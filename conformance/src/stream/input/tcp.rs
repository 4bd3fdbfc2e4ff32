//! Sorts TCP segments into connections, through port reuse, and bounds what waits for missing ones.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::flow::{Beginning, Flow, Held, NOT_CAPTURED};
use super::packet::{Ends, Segment};
use super::{Origin, Start, Streams};
use crate::error::{Result, fail};
use crate::limits::{Limits, past};

/// With no SYN, the first segment seen may not be the earliest, so this many are seen before any is used.
const LOOK_AHEAD: usize = 64;
/// How long a pipe may keep those waiting.
const LOOK_AHEAD_TICKS: u64 = 50;
/// How long a pipe may keep a flow waiting for a missing segment.
const HOLE_TICKS: u64 = 1000;

pub(super) struct Connections {
    flows: HashMap<Ends, Box<Flow>>,
    delayed: Vec<Segment<Vec<u8>>>,
    delayed_since: u64,
    held: Held,
    /// The flows that have segments waiting, by their streams, each with the tick at which that began.
    stalled: BTreeMap<usize, (Ends, u64)>,
    ticks: u64,
    limits: Limits,
    pub(super) is_cut_by_snapshot: bool,
}

impl Connections {
    pub(super) fn new(limits: &Limits) -> Self {
        Self {
            flows: HashMap::new(),
            delayed: Vec::new(),
            delayed_since: 0,
            held: Held::default(),
            stalled: BTreeMap::new(),
            ticks: 0,
            limits: *limits,
            is_cut_by_snapshot: false,
        }
    }

    pub(super) fn take(&mut self, segment: Segment<&[u8]>, streams: &mut dyn Streams) -> Result<()> {
        self.is_cut_by_snapshot |= segment.cut_off > 0;
        if self.delayed.is_empty() {
            if segment.syn || segment.payload.is_empty() || self.flows.contains_key(&segment.ends) {
                return self.deliver(segment, &[], streams);
            }
            self.delayed_since = self.ticks;
        }
        self.delayed.push(segment.with(segment.payload.to_vec()));
        if self.delayed.len() < LOOK_AHEAD { Ok(()) } else { self.release(streams) }
    }

    /// Stops waiting for what a pipe has not brought in time.
    pub(super) fn tick(&mut self, streams: &mut dyn Streams) -> Result<()> {
        self.ticks += 1;
        if self.ticks - self.delayed_since > LOOK_AHEAD_TICKS {
            self.release(streams)?;
        }
        let overdue = self.stalled.iter().filter(|(_, (_, since))| self.ticks - since > HOLE_TICKS);
        Vec::from_iter(overdue.map(|(stream, _)| *stream))
            .into_iter()
            .try_for_each(|stream| self.skip_hole(stream, NOT_CAPTURED, streams))
    }

    /// Gives up on every hole, and closes every stream in the order that they were opened.
    pub(super) fn finish(&mut self, streams: &mut dyn Streams) -> Result<()> {
        self.release(streams)?;
        let mut flows: Vec<_> = self.flows.values_mut().collect();
        flows.sort_by_key(|flow| flow.stream);
        flows.into_iter().try_for_each(|flow| flow.close(&mut self.held, streams))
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
        let can_open = !segment.payload.is_empty() || segment.cut_off > 0 || segment.syn;
        if !(can_open || segment.fin || segment.rst) {
            return Ok(());
        }
        streams.stamp(segment.packet);
        match self.flows.get_mut(&segment.ends).filter(|flow| flow.owns(&segment)) {
            Some(flow) if can_open => {
                flow.successor(&segment).map(|successor| self.open(segment.ends, successor, streams)).transpose()?;
            }
            Some(_) => {}
            None if can_open => self.open(segment.ends, beginning(&segment, upcoming), streams)?,
            None => return self.reset(&segment, streams),
        }
        let Some(flow) = self.flows.get_mut(&segment.ends) else { return Ok(()) };
        flow.take(&segment, &mut self.held, streams)?;
        if flow.is_waiting() {
            self.stalled.entry(flow.stream).or_insert((segment.ends, self.ticks));
        } else {
            self.stalled.remove(&flow.stream);
        }
        self.reset(&segment, streams)?;
        self.keep_within_limit(streams)
    }

    /// A reset ends both directions. A session is kept open for what the router had sent before it knew.
    fn reset(&mut self, segment: &Segment<&[u8]>, streams: &mut dyn Streams) -> Result<()> {
        let (sender, receiver) = segment.ends;
        for ends in [(sender, receiver), (receiver, sender)].iter().filter(|_| segment.rst) {
            let Some(flow) = self.flows.get_mut(ends) else { continue };
            flow.was_reset = true;
            if !streams.is_session(flow.stream) {
                flow.close(&mut self.held, streams)?;
            }
        }
        Ok(())
    }

    fn open(&mut self, ends: Ends, beginning: Beginning, streams: &mut dyn Streams) -> Result<()> {
        if let Some(mut old) = self.flows.remove(&ends) {
            old.close(&mut self.held, streams)?;
            old.forget_head(&mut self.held);
            self.held.closed_flows -= 1;
        }
        self.make_room()?;
        let start = if beginning.has_syn { Start::Connection } else { Start::Missed };
        let stream = streams.open(Origin { router: Some(ends.0), station_port: Some(ends.1.port()), start });
        let flow = self.flows.entry(ends).or_insert(Box::new(Flow::new(stream, beginning.sequence, beginning.has_syn)));
        flow.pass_on(0, &beginning.sent, 0, &mut self.held, streams)
    }

    /// A closed flow is kept only to know its late copies by.
    fn make_room(&mut self) -> Result<()> {
        let limit = self.limits.connections;
        if self.flows.len() >= limit && self.held.closed_flows > limit / 8 {
            self.flows.values_mut().filter(|flow| flow.closed).for_each(|flow| flow.forget_head(&mut self.held));
            self.flows.retain(|_, flow| !flow.closed);
            self.held.closed_flows = 0;
        }
        if self.flows.len() >= limit {
            return Err(fail!("the capture's TCP connections are {}", past("connections", limit)));
        }
        Ok(())
    }

    fn keep_within_limit(&mut self, streams: &mut dyn Streams) -> Result<()> {
        while self.held.waiting_bytes > self.limits.reassembly_bytes
            && let Some((&stream, _)) = self.stalled.first_key_value()
        {
            let reason = format!("waiting for them went {}", past("reassembly-bytes", self.limits.reassembly_bytes));
            self.skip_hole(stream, &reason, streams)?;
        }
        Ok(())
    }

    fn skip_hole(&mut self, stream: usize, reason: &str, streams: &mut dyn Streams) -> Result<()> {
        let Some((ends, _)) = self.stalled.remove(&stream) else { return Ok(()) };
        let Some(flow) = self.flows.get_mut(&ends).filter(|flow| flow.stream == stream) else { return Ok(()) };
        flow.skip_hole(reason, &mut self.held, streams)?;
        if flow.is_waiting() {
            self.stalled.insert(stream, (ends, self.ticks));
        }
        Ok(())
    }
}

/// Where a connection starts, of which `first` is the first segment to be captured.
fn beginning(first: &Segment<&[u8]>, upcoming: &[Segment<Vec<u8>>]) -> Beginning {
    let lead = |other: &&Segment<Vec<u8>>| i64::from(first.sequence.wrapping_sub(other.sequence) as i32);
    let earlier = upcoming.iter().filter(|it| it.ends == first.ends && (it.syn || !it.payload.is_empty()));
    let earliest = earlier.filter(|it| !first.syn && (1..1 << 20).contains(&lead(it))).max_by_key(lead);
    let (sequence, has_syn) = earliest.map_or((first.sequence, first.syn), |it| (it.sequence, it.syn));
    Beginning { sequence, has_syn, sent: Vec::new() }
}
