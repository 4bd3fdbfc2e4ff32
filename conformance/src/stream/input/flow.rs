//! One direction of one TCP connection, through reordering, retransmission, overlap and wrap.

use std::collections::BTreeMap;

use super::packet::Segment;
use super::{Streams, Unread};
use crate::error::Result;

pub(super) const CUT_BY_SNAPSHOT: &str = "the snapshot length cut them off";
pub(super) const NOT_CAPTURED: &str = "they were not captured";
/// A sequence number this far from a stream's is of another connection between the same ports.
const FARTHEST_JUMP: i64 = 1 << 26;
/// What it costs to keep a segment, beyond its bytes.
const OVERHEAD: usize = 64;
/// How much of its start a flow keeps. A router's next session differs by its first Peer Up, which has a time.
const HEAD_BYTES: usize = 8 << 10;
/// How much all flows together keep of their starts.
const ALL_HEAD_BYTES: usize = 32 << 20;

/// What all flows hold together.
#[derive(Default)]
pub(super) struct Usage {
    pub(super) waiting_bytes: usize,
    head_bytes: usize,
    pub(super) closed_flows: usize,
}

/// A position in a flow counts bytes from its first, and does not wrap as a sequence number does.
pub(super) struct Flow {
    pub(super) stream: usize,
    /// The sequence number of position 0.
    base: u32,
    /// The sequence number of its SYN, if that was captured.
    syn: Option<u32>,
    /// Some captures put data on the SYN, and then leave out the sequence number that a SYN takes up.
    syn_may_be_uncounted: bool,
    /// The position of the first byte that has not been passed on.
    pub(super) next: i64,
    /// The segments after a hole, by their positions.
    waiting: BTreeMap<i64, Segment<Vec<u8>>>,
    /// The position at which a FIN or a reset ends it.
    end: Option<i64>,
    pub(super) is_closed: bool,
    /// One end has sent a reset, though what was on its way may still be captured.
    pub(super) was_reset: bool,
    /// Its first bytes, which tell a retransmission from a new connection with the same sequence numbers.
    head: Vec<u8>,
    repetition: Option<Repetition>,
}

/// How much of a flow's start has come a second time.
#[derive(Default)]
struct Repetition {
    bytes: usize,
    has_syn: bool,
}

/// How a new flow starts.
pub(super) struct Beginning {
    /// The sequence number of its SYN, or else of its first byte.
    pub(super) sequence: u32,
    pub(super) has_syn: bool,
    /// What it has sent already, and was taken for a copy of an earlier connection's.
    pub(super) already_sent: Vec<u8>,
}

impl Flow {
    pub(super) fn new(stream: usize, beginning: &Beginning) -> Self {
        Self {
            stream,
            base: beginning.sequence.wrapping_add(beginning.has_syn.into()),
            syn: beginning.has_syn.then_some(beginning.sequence),
            syn_may_be_uncounted: false,
            next: 0,
            waiting: BTreeMap::new(),
            end: None,
            is_closed: false,
            was_reset: false,
            head: Vec::new(),
            repetition: None,
        }
    }

    pub(super) fn is_waiting(&self) -> bool {
        !self.waiting.is_empty()
    }

    /// A segment that has this connection's sequence numbers but other bytes belongs to a later connection. Returns how
    /// that one begins.
    pub(super) fn detect_successor(&mut self, segment: &Segment<&[u8]>) -> Option<Beginning> {
        let position = self.position(segment);
        if self.next == 0 || (self.repetition.is_none() && position != 0) {
            return None;
        }
        let repetition = self.repetition.get_or_insert_default();
        repetition.has_syn |= segment.syn;
        let start = usize::try_from(position).ok()?;
        if start > repetition.bytes {
            return None;
        }
        let earlier = &self.head[start..];
        let overlap = earlier.len().min(segment.payload.len());
        let is_copy = earlier[..overlap] == segment.payload[..overlap];
        // No network holds a SYN back until after a reset, or until more than the head has been sent.
        let is_late_syn = segment.syn && (self.was_reset || self.next > self.head.len() as i64);
        if is_copy && !is_late_syn {
            repetition.bytes = repetition.bytes.max(start + overlap);
            return None;
        }
        Some(Beginning {
            sequence: self.base.wrapping_sub(repetition.has_syn.into()),
            has_syn: repetition.has_syn,
            already_sent: self.head[..start].to_vec(),
        })
    }

    /// The position of a segment's first byte. Of all that its sequence number may mean, it is the nearest to `next`.
    fn position(&self, segment: &Segment<&[u8]>) -> i64 {
        let expected = self.base.wrapping_add(self.next as u32);
        let first_byte = segment.sequence.wrapping_add(segment.syn.into());
        let distance = first_byte.wrapping_sub(expected) as i32;
        self.next + i64::from(distance)
    }

    /// Whether old sequence numbers have an Initiation, and so are those of a connection whose SYN was missed.
    fn is_new_session(&self, position: i64, payload: &[u8]) -> bool {
        let is_old = (2..self.next - 1).contains(&position);
        is_old && starts_with_initiation(payload) && !self.is_copy_of_head(position as usize, payload)
    }

    fn is_copy_of_head(&self, start: usize, payload: &[u8]) -> bool {
        let earlier = self.head.get(start..).unwrap_or_default();
        !earlier.is_empty() && earlier.iter().zip(payload).all(|(earlier, now)| earlier == now)
    }

    /// Whether a segment between this flow's addresses and ports is of this connection, and not of a later one.
    pub(super) fn owns(&self, segment: &Segment<&[u8]>) -> bool {
        let position = self.position(segment);
        if segment.syn {
            let is_own_syn = match self.syn {
                Some(sequence) => sequence == segment.sequence,
                None => position == 0,
            };
            return is_own_syn && !self.is_closed;
        }
        if self.is_new_session(position, segment.payload) {
            return false;
        }
        if self.is_closed {
            // The SYN and the FIN each take up a sequence number beyond the data.
            return position >= -1 && position + segment.payload.len() as i64 <= self.next + 1;
        }
        let furthest = self.waiting.last_key_value().map_or(self.next, |(&position, _)| position);
        (self.next - FARTHEST_JUMP..furthest + FARTHEST_JUMP).contains(&position)
    }

    pub(super) fn take(
        &mut self,
        segment: &Segment<&[u8]>,
        usage: &mut Usage,
        streams: &mut dyn Streams,
    ) -> Result<()> {
        if self.is_closed {
            return Ok(());
        }
        if self.syn_may_be_uncounted && !segment.syn && self.position(segment) == self.next - 1 {
            self.stop_counting_syn();
        }
        let position = self.position(segment);
        let next_before = self.next;
        if segment.fin || (segment.rst && position >= self.next) {
            self.end = Some(position + segment.payload.len() as i64 + i64::from(segment.cut_off));
        }
        if position <= self.next {
            self.pass_on(position, segment.payload, segment.cut_off, usage, streams)?;
        } else {
            self.keep_waiting(position, segment, usage);
        }
        if self.next != next_before {
            self.syn_may_be_uncounted = segment.syn;
        }
        self.catch_up(usage, streams)?;
        if self.end.is_some_and(|end| self.next >= end) {
            self.close(usage, streams)?;
        }
        Ok(())
    }

    /// The SYN has turned out to take up no sequence number, so all that follows it is one position later.
    fn stop_counting_syn(&mut self) {
        self.base = self.base.wrapping_sub(1);
        self.end = self.end.map(|end| end + 1);
        let waiting = std::mem::take(&mut self.waiting);
        self.waiting = waiting.into_iter().map(|(position, segment)| (position + 1, segment)).collect();
    }

    /// Keeps a segment that is behind a hole. Of two at one position, the longer is kept.
    fn keep_waiting(&mut self, position: i64, segment: &Segment<&[u8]>, usage: &mut Usage) {
        if self.waiting.get(&position).is_some_and(|kept| kept.payload.len() >= segment.payload.len()) {
            return;
        }
        usage.waiting_bytes += segment.payload.len() + OVERHEAD;
        if let Some(replaced) = self.waiting.insert(position, segment.with_payload(segment.payload.to_vec())) {
            usage.waiting_bytes -= replaced.payload.len() + OVERHEAD;
        }
    }

    /// Passes on what is new of a segment that starts no later than `next`. The first copy of a byte wins.
    pub(super) fn pass_on(
        &mut self,
        position: i64,
        payload: &[u8],
        cut_off: u32,
        usage: &mut Usage,
        streams: &mut dyn Streams,
    ) -> Result<()> {
        if position < 0 {
            self.report_early_bytes(position, payload, streams);
        }
        let new = payload.get((self.next - position) as usize..).unwrap_or_default();
        if !new.is_empty() {
            self.extend_head(new, usage);
            streams.data(self.stream, new)?;
            self.next += new.len() as i64;
        }
        self.skip_to(position + payload.len() as i64 + i64::from(cut_off), CUT_BY_SNAPSHOT, streams)
    }

    /// Accounts for the bytes of a segment that come before position 0.
    fn report_early_bytes(&self, position: i64, payload: &[u8], streams: &mut dyn Streams) {
        // A keep-alive has one byte from before its place, which is no data.
        let may_be_keep_alive = payload.len() <= 1;
        if may_be_keep_alive || self.syn.is_some() || !streams.is_session(self.stream) {
            return;
        }
        let early = payload.len().min(position.unsigned_abs() as usize);
        let cause = "that come before the first packet of their connection, as when files are out of order";
        streams.unread(Unread::new(early as u64, "byte", cause));
    }

    fn extend_head(&mut self, new: &[u8], usage: &mut Usage) {
        let follows_head = self.next == self.head.len() as i64;
        if follows_head && usage.head_bytes < ALL_HEAD_BYTES {
            let kept = &new[..new.len().min(HEAD_BYTES - self.head.len())];
            self.head.reserve_exact(kept.len());
            self.head.extend(kept);
            usage.head_bytes += kept.len();
        }
    }

    /// Reports all that is missing before `position` as a gap.
    fn skip_to(&mut self, position: i64, reason: &str, streams: &mut dyn Streams) -> Result<()> {
        if position > self.next {
            streams.gap(self.stream, (position - self.next) as u64, reason)?;
            self.next = position;
        }
        Ok(())
    }

    /// Passes on the waiting segments that no longer have a hole before them.
    fn catch_up(&mut self, usage: &mut Usage, streams: &mut dyn Streams) -> Result<()> {
        while let Some(first) = self.waiting.first_entry()
            && *first.key() <= self.next
        {
            let (position, Segment { packet, payload, cut_off, .. }) = first.remove_entry();
            streams.stamp(packet);
            usage.waiting_bytes -= payload.len() + OVERHEAD;
            self.pass_on(position, &payload, cut_off, usage, streams)?;
        }
        Ok(())
    }

    /// Gives up on the first hole.
    pub(super) fn skip_hole(&mut self, reason: &str, usage: &mut Usage, streams: &mut dyn Streams) -> Result<()> {
        if let Some((&position, after)) = self.waiting.first_key_value() {
            streams.stamp(after.packet);
            self.skip_to(position, reason, streams)?;
        }
        self.catch_up(usage, streams)
    }

    pub(super) fn close(&mut self, usage: &mut Usage, streams: &mut dyn Streams) -> Result<()> {
        while !self.waiting.is_empty() {
            self.skip_hole(NOT_CAPTURED, usage, streams)?;
        }
        if self.is_closed {
            return Ok(());
        }
        self.is_closed = true;
        usage.closed_flows += 1;
        if !streams.is_session(self.stream) {
            self.forget_head(usage);
        }
        streams.close(self.stream)
    }

    pub(super) fn forget_head(&mut self, usage: &mut Usage) {
        usage.head_bytes -= std::mem::take(&mut self.head).len();
        self.repetition = None;
    }
}

/// Whether these bytes start with an Initiation of less than 64 KiB, whose first TLV is a string, sysDescr or sysName.
fn starts_with_initiation(bytes: &[u8]) -> bool {
    const INITIATION: u8 = bmp::code::MessageType::INITIATION.0;
    match bytes {
        [version, 0, 0, _, _, INITIATION, 0, 0..=2, ..] => bmp::revisions::VERSIONS.contains(version),
        _ => false,
    }
}
