//! Cuts one stream into messages, and finds its way back after anything that is not one.

use bmp::Framer;
use bmp::revisions::VERSIONS;

use super::Break;
use super::opening::{More, Opening};
use super::piece::{Emit, Piece};
use super::resync::{Revisions, Search, Verdict};
use crate::error::Result;
use crate::stream::input::{Origin, Start};

/// A captured connection that shows no BMP in this many bytes is some other protocol.
const LONGEST_SEARCH: u64 = 1 << 18;
/// OpenBMP's headers have these in them. Between messages, they show a collector that is publishing, and not a router.
const OPENBMP_MARKS: [&[u8]; 2] = [b"OBMP\x01", b"R_HASH"];
const KAFKA_PORTS: [u16; 2] = [9092, 9093];

enum State {
    /// Nothing has been decided about the first bytes.
    Opening,
    /// Each message follows from the one before.
    Framed,
    /// The break that began at the offset `from` grows until a message is found.
    Searching { from: u64, what: Break, search: Search },
    /// The stream is of some other protocol.
    Foreign,
}

pub(super) struct Splitter {
    revisions: Revisions,
    start: Start,
    state: State,
    limits: bmp::Limits,
    framer: Framer,
    /// The bytes from `offset` on, while not framed.
    undecided: Vec<u8>,
    offset: u64,
    is_bmp: bool,
    has_lost_framing: bool,
    /// How many bytes have been passed over. Those that were not captured are not among them.
    searched: u64,
    has_kafka_port: bool,
    /// The bytes passed over that the router is to blame for. This is `None` if they are not wanted.
    strays: Option<Vec<u8>>,
}

impl Splitter {
    pub(super) fn new(revisions: Revisions, origin: Origin, limits: bmp::Limits) -> Self {
        let is_bmp = origin.start == Start::Session;
        let ports = [origin.station_port, origin.router.map(|router| router.port())];
        Self {
            revisions,
            start: origin.start,
            state: if is_bmp { State::Framed } else { State::Opening },
            limits,
            framer: Framer::with_limits(limits),
            undecided: Vec::new(),
            offset: 0,
            is_bmp,
            has_lost_framing: false,
            searched: 0,
            has_kafka_port: ports.iter().flatten().any(|port| KAFKA_PORTS.contains(port)),
            strays: None,
        }
    }

    /// Asks for [`Piece::Stray`] as well.
    pub(super) fn keep_strays(&mut self) {
        self.strays = Some(Vec::new());
    }

    /// The bytes that it holds while it waits to see whether they are a message.
    pub(super) fn undecided_bytes(&self) -> usize {
        self.undecided.capacity()
    }

    /// Decides on those bytes without waiting for more.
    pub(super) fn decide_now(&mut self, emit: Emit<'_>) -> Result<()> {
        self.decide(More::NoneFollows, emit)
    }

    /// Whether the stream has been given up as some other protocol.
    pub(super) fn is_foreign(&self) -> bool {
        matches!(self.state, State::Foreign)
    }

    pub(super) fn has_lost_framing(&self) -> bool {
        self.has_lost_framing
    }

    pub(super) fn data(&mut self, mut bytes: &[u8], emit: Emit<'_>) -> Result<()> {
        if let State::Framed = self.state {
            self.cut_messages(&mut bytes, emit)?;
        }
        let has_unframed_bytes = !bytes.is_empty() && !self.is_foreign();
        if has_unframed_bytes || !self.undecided.is_empty() {
            self.undecided.extend(bytes);
            self.decide(More::MayFollow, emit)?;
        }
        Ok(())
    }

    pub(super) fn gap(&mut self, length: u64, reason: &str, emit: Emit<'_>) -> Result<()> {
        self.decide_now(emit)?;
        let from = self.offset;
        let partial_message = self.take_partial_message();
        self.offset += partial_message.len() as u64 + length;
        match &mut self.state {
            State::Foreign => {}
            // Gaps with no message between them are one break.
            State::Searching { what: Break::Gap { missing, .. }, .. } => *missing += length,
            _ => {
                self.end_search(from, emit)?;
                self.start_search(from, Break::Gap { missing: length, skipped: 0, reason: reason.into() });
            }
        }
        Ok(())
    }

    pub(super) fn finish(&mut self, emit: Emit<'_>) -> Result<()> {
        self.decide_now(emit)?;
        self.end_search(self.offset, emit)?;
        let partial_message = self.take_partial_message();
        if !partial_message.is_empty() {
            let what = Break::CutShort { skipped: partial_message.len() as u64 };
            emit(Piece::Break { offset: self.offset, what })?;
        }
        if let Some(strays) = &mut self.strays {
            strays.extend(&partial_message);
        }
        self.emit_strays(emit)
    }

    fn emit_strays(&mut self, emit: Emit<'_>) -> Result<()> {
        if self.is_bmp
            && let Some(strays) = &mut self.strays
            && !strays.is_empty()
        {
            emit(Piece::Stray(&std::mem::take(strays)))?;
        }
        Ok(())
    }

    /// Starts the framer afresh, and returns the bytes that it held.
    fn take_partial_message(&mut self) -> Vec<u8> {
        let old = std::mem::replace(&mut self.framer, Framer::with_limits(self.limits));
        old.pending().to_vec()
    }

    /// Takes messages off `bytes`. If framing is lost, the bytes to search are `undecided` and then the rest of
    /// `bytes`.
    fn cut_messages(&mut self, bytes: &mut &[u8], emit: Emit<'_>) -> Result<()> {
        let error = loop {
            match self.framer.next_frame(bytes) {
                Ok(Some(frame)) => {
                    let offset = self.offset;
                    self.offset += frame.bytes().len() as u64;
                    emit(Piece::Message { offset, frame })?;
                }
                Ok(None) => return Ok(()),
                Err(error) => break error,
            }
        };
        self.undecided = self.take_partial_message();
        let header = self.undecided.first_chunk().or(bytes.first_chunk()).copied().unwrap_or_default();
        self.has_lost_framing = true;
        self.start_search(self.offset, Break::LostFraming { error, header, skipped: 0 });
        Ok(())
    }

    /// Works through `undecided`, until it is used up or more bytes are needed.
    fn decide(&mut self, more: More, emit: Emit<'_>) -> Result<()> {
        let mut buffer = std::mem::take(&mut self.undecided);
        let mut bytes = buffer.as_slice();
        while !bytes.is_empty() {
            let verdict = match &mut self.state {
                State::Foreign => return Ok(()),
                State::Opening => self.judge_opening(bytes, more),
                // This is the very header that framing was lost at.
                State::Searching { from, what: Break::LostFraming { .. }, .. } if *from == self.offset => {
                    Verdict::NotHere
                }
                State::Searching { search, .. } => search.try_at(bytes),
                State::Framed => {
                    self.cut_messages(&mut bytes, emit)?;
                    continue;
                }
            };
            match verdict {
                Verdict::Found => self.start_framing(emit)?,
                Verdict::Wait if more == More::MayFollow => break,
                Verdict::NotHere | Verdict::Wait => self.pass_over(&mut bytes),
            }
        }
        buffer.drain(..buffer.len() - bytes.len());
        if buffer.len() < buffer.capacity() / 4 {
            buffer.shrink_to_fit();
        }
        self.undecided = buffer;
        self.emit_strays(emit)
    }

    fn judge_opening(&self, bytes: &[u8], more: More) -> Verdict {
        let longest_message = self.limits.message_bytes as usize;
        Opening { bytes, more, start: self.start, revisions: self.revisions, longest_message }.judge()
    }

    /// A message starts at `offset`.
    fn start_framing(&mut self, emit: Emit<'_>) -> Result<()> {
        self.is_bmp = true;
        self.end_search(self.offset, emit)?;
        self.emit_strays(emit)?;
        self.state = State::Framed;
        Ok(())
    }

    /// Passes over the first of `bytes`, and all after it that could start nothing.
    fn pass_over(&mut self, bytes: &mut &[u8]) {
        if let State::Opening = self.state {
            self.start_search(0, self.opening_break(bytes));
        }
        let length = distance_to_next_candidate(bytes);
        if let State::Searching { what, search, .. } = &mut self.state {
            search.earn_credit(length - 1);
            if let Break::LostFraming { .. } = what
                && let Some(strays) = &mut self.strays
            {
                strays.extend(&bytes[..length]);
            }
        }
        self.offset += length as u64;
        self.searched += length as u64;
        if self.shows_other_protocol(bytes) {
            self.state = State::Foreign;
            self.strays = None;
        }
        *bytes = &bytes[length..];
    }

    /// The break of a stream that does not start with a message.
    fn opening_break(&self, bytes: &[u8]) -> Break {
        // A connection cannot start inside a message, so if it is BMP at all, it starts with a bad header.
        if self.start == Start::Connection
            && let Some(header) = bytes.first_chunk()
            && let Err(error) = self.framer.length_in(header)
        {
            return Break::LostFraming { error, header: *header, skipped: 0 };
        }
        Break::LateStart { skipped: 0 }
    }

    /// Whether to give the stream up, now that no message has been found at the start of `bytes`.
    fn shows_other_protocol(&self, bytes: &[u8]) -> bool {
        if self.is_bmp || self.start == Start::File {
            return false;
        }
        self.searched > LONGEST_SEARCH
            || self.has_kafka_port
            || OPENBMP_MARKS.iter().any(|mark| bytes.starts_with(mark))
    }

    fn start_search(&mut self, from: u64, what: Break) {
        self.state = State::Searching { from, what, search: Search::new(self.revisions) };
    }

    /// Reports the break that ends at `end`, if the stream is BMP.
    fn end_search(&mut self, end: u64, emit: Emit<'_>) -> Result<()> {
        let State::Searching { from, what, .. } = &mut self.state else { return Ok(()) };
        let length = end - *from;
        match what {
            Break::Gap { missing, skipped, .. } => *skipped = length - *missing,
            Break::LateStart { skipped } | Break::LostFraming { skipped, .. } | Break::CutShort { skipped } => {
                *skipped = length;
            }
        }
        if self.is_bmp {
            emit(Piece::Break { offset: *from, what: what.clone() })?;
        }
        Ok(())
    }
}

/// The offset of the first byte after the first that could start a message or a mark of OpenBMP, or else of the end.
fn distance_to_next_candidate(bytes: &[u8]) -> usize {
    match bytes[1..].iter().position(is_candidate) {
        Some(position) => position + 1,
        None => bytes.len(),
    }
}

fn is_candidate(byte: &u8) -> bool {
    VERSIONS.contains(byte) || OPENBMP_MARKS.iter().any(|mark| mark[0] == *byte)
}
