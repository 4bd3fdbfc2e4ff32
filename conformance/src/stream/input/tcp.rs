//! Sorts TCP segments into connections, through port reuse, and bounds what waits for missing ones.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::flow::{Beginning, Flow, NOT_CAPTURED, Usage};
use super::packet::{Direction, Segment};
use super::{Origin, Start, Streams};
use crate::error::{Result, fail};
use crate::limits::{Limits, past};

/// With no SYN, the first segment seen may not be the earliest, so this many are seen before any is used.
const LOOK_AHEAD: usize = 64;
/// How long a pipe may keep those segments waiting.
const LOOK_AHEAD_TICKS: u64 = 50;
/// How long a pipe may keep a flow waiting for a missing segment.
const HOLE_TICKS: u64 = 1000;
/// A segment that is this many bytes before a connection's first captured one is not taken for its beginning.
const TOO_EARLY: i64 = 1 << 20;

/// A flow that has segments waiting behind a hole.
struct Stall {
    direction: Direction,
    since_tick: u64,
}

pub(super) struct Connections {
    flows: HashMap<Direction, Box<Flow>>,
    /// The segments that are held for the look-ahead.
    delayed: Vec<Segment<Vec<u8>>>,
    delayed_since: u64,
    usage: Usage,
    /// The stalled flows, by their streams.
    stalled: BTreeMap<usize, Stall>,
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
            usage: Usage::default(),
            stalled: BTreeMap::new(),
            ticks: 0,
            limits: *limits,
            is_cut_by_snapshot: false,
        }
    }

    pub(super) fn take(&mut self, segment: Segment<&[u8]>, streams: &mut dyn Streams) -> Result<()> {
        self.is_cut_by_snapshot |= segment.cut_off > 0;
        if self.delayed.is_empty() {
            let needs_no_look_ahead =
                segment.syn || segment.payload.is_empty() || self.flows.contains_key(&segment.direction);
            if needs_no_look_ahead {
                return self.deliver(segment, &[], streams);
            }
            self.delayed_since = self.ticks;
        }
        self.delayed.push(segment.with_payload(segment.payload.to_vec()));
        if self.delayed.len() >= LOOK_AHEAD {
            self.deliver_delayed(streams)?;
        }
        Ok(())
    }

    /// Stops waiting for what a pipe has not brought in time.
    pub(super) fn tick(&mut self, streams: &mut dyn Streams) -> Result<()> {
        self.ticks += 1;
        if self.ticks - self.delayed_since > LOOK_AHEAD_TICKS {
            self.deliver_delayed(streams)?;
        }
        for stream in self.overdue_streams() {
            self.skip_hole(stream, NOT_CAPTURED, streams)?;
        }
        Ok(())
    }

    fn overdue_streams(&self) -> Vec<usize> {
        let overdue = self.stalled.iter().filter(|(_, stall)| self.ticks - stall.since_tick > HOLE_TICKS);
        overdue.map(|(stream, _)| *stream).collect()
    }

    /// Gives up on every hole, and closes every stream in the order that they were opened.
    pub(super) fn finish(&mut self, streams: &mut dyn Streams) -> Result<()> {
        self.deliver_delayed(streams)?;
        let mut flows: Vec<_> = self.flows.values_mut().collect();
        flows.sort_by_key(|flow| flow.stream);
        for flow in flows {
            flow.close(&mut self.usage, streams)?;
        }
        Ok(())
    }

    /// The lowest few ports that data went to.
    pub(super) fn ports(&self) -> Vec<u16> {
        let with_data = self.flows.iter().filter(|(_, flow)| flow.next > 0);
        let ports: BTreeSet<u16> = with_data.map(|(direction, _)| direction.receiver.port()).collect();
        ports.into_iter().take(5).collect()
    }

    fn deliver_delayed(&mut self, streams: &mut dyn Streams) -> Result<()> {
        let delayed = std::mem::take(&mut self.delayed);
        for (position, segment) in delayed.iter().enumerate() {
            self.deliver(segment.with_payload(&segment.payload), &delayed[position..], streams)?;
        }
        Ok(())
    }

    /// Gives a segment to its flow, which is opened first if the segment is of a new connection.
    fn deliver(
        &mut self,
        segment: Segment<&[u8]>,
        upcoming: &[Segment<Vec<u8>>],
        streams: &mut dyn Streams,
    ) -> Result<()> {
        let can_open = !segment.payload.is_empty() || segment.cut_off > 0 || segment.syn;
        let can_close = segment.fin || segment.rst;
        if !can_open && !can_close {
            return Ok(());
        }
        streams.stamp(segment.packet);
        let owner = self.flows.get_mut(&segment.direction).filter(|flow| flow.owns(&segment));
        let new_connection = match owner {
            Some(flow) if can_open => flow.detect_successor(&segment),
            Some(_) => None,
            None if can_open => Some(find_beginning(&segment, upcoming)),
            None => return self.apply_any_reset(&segment, streams),
        };
        if let Some(beginning) = new_connection {
            self.open(segment.direction, beginning, streams)?;
        }
        self.give_to_flow(&segment, streams)?;
        self.apply_any_reset(&segment, streams)?;
        self.keep_within_limit(streams)
    }

    fn give_to_flow(&mut self, segment: &Segment<&[u8]>, streams: &mut dyn Streams) -> Result<()> {
        let Some(flow) = self.flows.get_mut(&segment.direction) else { return Ok(()) };
        flow.take(segment, &mut self.usage, streams)?;
        if flow.is_waiting() {
            self.stalled.entry(flow.stream).or_insert(Stall { direction: segment.direction, since_tick: self.ticks });
        } else {
            self.stalled.remove(&flow.stream);
        }
        Ok(())
    }

    /// A reset ends both directions. A session is kept open for what the router had sent before it knew.
    fn apply_any_reset(&mut self, segment: &Segment<&[u8]>, streams: &mut dyn Streams) -> Result<()> {
        if !segment.rst {
            return Ok(());
        }
        for direction in [segment.direction, segment.direction.reversed()] {
            let Some(flow) = self.flows.get_mut(&direction) else { continue };
            flow.was_reset = true;
            if !streams.is_session(flow.stream) {
                flow.close(&mut self.usage, streams)?;
            }
        }
        Ok(())
    }

    /// Opens a flow, in place of any that had the same addresses and ports.
    fn open(&mut self, direction: Direction, beginning: Beginning, streams: &mut dyn Streams) -> Result<()> {
        if let Some(mut old) = self.flows.remove(&direction) {
            old.close(&mut self.usage, streams)?;
            old.forget_head(&mut self.usage);
            self.usage.closed_flows -= 1;
        }
        self.make_room()?;
        let stream = streams.open(Origin {
            router: Some(direction.sender),
            station_port: Some(direction.receiver.port()),
            start: if beginning.has_syn { Start::Connection } else { Start::Missed },
        });
        let flow = self.flows.entry(direction).or_insert(Box::new(Flow::new(stream, &beginning)));
        flow.pass_on(0, &beginning.already_sent, 0, &mut self.usage, streams)
    }

    /// Closed flows are kept only to recognize their late retransmissions, so they are dropped when room is short.
    fn make_room(&mut self) -> Result<()> {
        let limit = self.limits.connections;
        if self.flows.len() >= limit && self.usage.closed_flows > limit / 8 {
            for flow in self.flows.values_mut().filter(|flow| flow.is_closed) {
                flow.forget_head(&mut self.usage);
            }
            self.flows.retain(|_, flow| !flow.is_closed);
            self.usage.closed_flows = 0;
        }
        if self.flows.len() >= limit {
            return Err(fail!("the capture's TCP connections are {}", past("connections", limit)));
        }
        Ok(())
    }

    /// Gives up on holes, in the oldest streams first, until few enough bytes wait behind them.
    fn keep_within_limit(&mut self, streams: &mut dyn Streams) -> Result<()> {
        while self.usage.waiting_bytes > self.limits.reassembly_bytes
            && let Some((&stream, _)) = self.stalled.first_key_value()
        {
            let reason = format!("waiting for them went {}", past("reassembly-bytes", self.limits.reassembly_bytes));
            self.skip_hole(stream, &reason, streams)?;
        }
        Ok(())
    }

    fn skip_hole(&mut self, stream: usize, reason: &str, streams: &mut dyn Streams) -> Result<()> {
        let Some(Stall { direction, .. }) = self.stalled.remove(&stream) else { return Ok(()) };
        let Some(flow) = self.flows.get_mut(&direction).filter(|flow| flow.stream == stream) else { return Ok(()) };
        flow.skip_hole(reason, &mut self.usage, streams)?;
        if flow.is_waiting() {
            self.stalled.insert(stream, Stall { direction, since_tick: self.ticks });
        }
        Ok(())
    }
}

/// Where a connection starts, of which `first` is the first segment to be captured.
fn find_beginning(first: &Segment<&[u8]>, upcoming: &[Segment<Vec<u8>>]) -> Beginning {
    let mut beginning = Beginning { sequence: first.sequence, has_syn: first.syn, already_sent: Vec::new() };
    if first.syn {
        return beginning;
    }
    let mut longest_lead = 1;
    for other in upcoming {
        let can_begin = other.direction == first.direction && (other.syn || !other.payload.is_empty());
        // This is how many bytes earlier in the stream the other segment starts.
        let lead = i64::from(first.sequence.wrapping_sub(other.sequence) as i32);
        if can_begin && (longest_lead..TOO_EARLY).contains(&lead) {
            longest_lead = lead;
            beginning.sequence = other.sequence;
            beginning.has_syn = other.syn;
        }
    }
    beginning
}
