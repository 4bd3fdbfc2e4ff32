//! Cuts one stream into messages, and finds its way back after anything that is not one.

use bmp::code::MessageType;
use bmp::revisions::VERSIONS;
use bmp::{Frame, Framer};

use super::Break;
use super::resync::{Revisions, Search, Verdict, has_known_type, plausible_length};
use crate::error::Result;
use crate::stream::input::{Origin, Start};

/// A captured connection that shows no BMP in this many bytes is some other protocol.
const PATIENCE: u64 = 1 << 18;
/// Enough to hold the rest of an ordinary message, and the next.
const GLANCE: usize = 1 << 14;
/// How OpenBMP's wrappers start or go on. Between messages, they show a collector that is publishing.
const OF_A_COLLECTOR: [&[u8]; 2] = [b"OBMP\x01", b"R_HASH"];
const KAFKA_PORTS: [u16; 2] = [9092, 9093];

/// A message or a break, with its offset in the stream.
pub(super) enum Piece<'a> {
    Message(u64, Frame<'a>),
    Break(u64, Break),
    /// What the router sent that is no message, for a sink that wants it.
    Stray(&'a [u8]),
}

type Emit<'e> = &'e mut dyn FnMut(Piece<'_>) -> Result<()>;

enum State {
    /// Nothing has been decided about the first bytes.
    Opening,
    Framed,
    /// The break that began at this offset grows until a message is found.
    Searching(u64, Break, Search),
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
    lost_framing: bool,
    /// How many bytes have been passed over. Those that were not captured are not among them.
    searched: u64,
    is_to_broker: bool,
    /// Those of them that the router is to blame for, if they are wanted.
    strays: Option<Vec<u8>>,
}

impl Splitter {
    pub(super) fn new(revisions: Revisions, origin: Origin, limits: bmp::Limits) -> Self {
        let start = origin.start;
        let mut ports = origin.station_port.into_iter().chain(origin.router.map(|router| router.port()));
        let is_bmp = start == Start::Session;
        let (state, framer) = (if is_bmp { State::Framed } else { State::Opening }, Framer::with_limits(limits));
        Self {
            revisions,
            start,
            state,
            limits,
            framer,
            undecided: Vec::new(),
            offset: 0,
            is_bmp,
            lost_framing: false,
            searched: 0,
            is_to_broker: ports.any(|port| KAFKA_PORTS.contains(&port)),
            strays: None,
        }
    }

    pub(super) fn keeping_strays(self, is_wanted: bool) -> Self {
        Self { strays: is_wanted.then(Vec::new), ..self }
    }

    /// The bytes that it holds while it waits to see whether they are a message.
    pub(super) fn undecided_bytes(&self) -> usize {
        self.undecided.capacity()
    }

    /// Decides on those with no more to go by.
    pub(super) fn hurry(&mut self, emit: Emit<'_>) -> Result<()> {
        self.decide(true, emit)
    }

    /// Whether the stream has been given up as some other protocol.
    pub(super) fn is_foreign(&self) -> bool {
        matches!(self.state, State::Foreign)
    }

    pub(super) fn has_lost_framing(&self) -> bool {
        self.lost_framing
    }

    pub(super) fn data(&mut self, mut bytes: &[u8], emit: Emit<'_>) -> Result<()> {
        if let State::Framed = self.state {
            self.frame(&mut bytes, emit)?;
        }
        if !bytes.is_empty() && !matches!(self.state, State::Foreign) || !self.undecided.is_empty() {
            self.undecided.extend(bytes);
            self.decide(false, emit)?;
        }
        Ok(())
    }

    pub(super) fn gap(&mut self, length: u64, reason: &str, emit: Emit<'_>) -> Result<()> {
        self.decide(true, emit)?;
        let (at, partial) = (self.offset, self.take_pending().len() as u64);
        self.offset += partial + length;
        match &mut self.state {
            State::Foreign => return Ok(()),
            State::Searching(_, Break::Gap { missing, .. }, _) => {
                *missing += length;
                return Ok(());
            }
            _ => self.end_search(at, emit)?,
        }
        self.state = State::Searching(
            at,
            Break::Gap { missing: length, skipped: 0, reason: reason.into() },
            Search::new(self.revisions),
        );
        Ok(())
    }

    pub(super) fn finish(&mut self, emit: Emit<'_>) -> Result<()> {
        self.decide(true, emit)?;
        self.end_search(self.offset, emit)?;
        let pending = self.take_pending();
        if !pending.is_empty() {
            emit(Piece::Break(self.offset, Break::CutShort { skipped: pending.len() as u64 }))?;
        }
        self.strays.iter_mut().for_each(|strays| strays.extend(&pending));
        self.emit_strays(emit)
    }

    fn emit_strays(&mut self, emit: Emit<'_>) -> Result<()> {
        let strays = self.strays.as_mut().filter(|strays| self.is_bmp && !strays.is_empty());
        strays.map_or(Ok(()), |strays| emit(Piece::Stray(&std::mem::take(strays))))
    }

    fn take_pending(&mut self) -> Vec<u8> {
        std::mem::replace(&mut self.framer, Framer::with_limits(self.limits)).pending().to_vec()
    }

    /// Takes messages off `bytes`. If framing is lost, what is left of them follows `undecided`.
    fn frame(&mut self, bytes: &mut &[u8], emit: Emit<'_>) -> Result<()> {
        let error = loop {
            match self.framer.next_frame(bytes) {
                Ok(Some(frame)) => {
                    let offset = self.offset;
                    self.offset += frame.bytes().len() as u64;
                    emit(Piece::Message(offset, frame))?;
                }
                Ok(None) => return Ok(()),
                Err(error) => break error,
            }
        };
        self.undecided = self.take_pending();
        let header = self.undecided.first_chunk().or(bytes.first_chunk()).copied().unwrap_or_default();
        self.lost_framing = true;
        self.state = State::Searching(
            self.offset,
            Break::LostFraming { error, header, skipped: 0 },
            Search::new(self.revisions),
        );
        Ok(())
    }

    /// Works through `undecided`. With `is_last`, no more bytes will follow on from them.
    fn decide(&mut self, is_last: bool, emit: Emit<'_>) -> Result<()> {
        let mut buffer = std::mem::take(&mut self.undecided);
        let mut bytes = buffer.as_slice();
        while !bytes.is_empty() {
            let verdict = match &mut self.state {
                State::Foreign => return Ok(()),
                State::Opening => self.judge_opening(bytes, is_last),
                State::Searching(from, Break::LostFraming { .. }, _) if *from == self.offset => Verdict::NotHere,
                State::Searching(.., search) => search.try_at(bytes),
                State::Framed => {
                    self.frame(&mut bytes, emit)?;
                    continue;
                }
            };
            match verdict {
                Verdict::Wait if !is_last => break,
                Verdict::Found => {
                    self.is_bmp = true;
                    self.end_search(self.offset, emit)?;
                    self.emit_strays(emit)?;
                    self.state = State::Framed;
                }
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

    fn pass_over(&mut self, bytes: &mut &[u8]) {
        if let State::Opening = self.state {
            // A connection's first byte is no place inside a message, so if it is BMP at all, that is a bad header.
            let header = bytes.first_chunk().filter(|_| self.start == Start::Connection);
            let lost = header.and_then(|header| Some((self.framer.length_in(header).err()?, *header)));
            let what = lost.map_or(Break::LateStart { skipped: 0 }, |(error, header)| Break::LostFraming {
                error,
                header,
                skipped: 0,
            });
            self.state = State::Searching(0, what, Search::new(self.revisions));
        }
        let could_start = |byte: &u8| VERSIONS.contains(byte) || OF_A_COLLECTOR.iter().any(|mark| mark[0] == *byte);
        let length = bytes[1..].iter().position(could_start).map_or(bytes.len(), |position| position + 1);
        if let State::Searching(_, what, search) = &mut self.state {
            search.pass_over_more(length - 1);
            if let (Break::LostFraming { .. }, Some(strays)) = (what, &mut self.strays) {
                strays.extend(&bytes[..length]);
            }
        }
        let is_foreign = || {
            self.searched + length as u64 > PATIENCE
                || self.is_to_broker
                || OF_A_COLLECTOR.iter().any(|mark| bytes.starts_with(mark))
        };
        if !self.is_bmp && self.start != Start::File && is_foreign() {
            self.state = State::Foreign;
            self.strays = None;
        }
        *bytes = &bytes[length..];
        self.offset += length as u64;
        self.searched += length as u64;
    }

    /// Whether the stream starts with a header, good or bad, and not inside a message or with another protocol.
    fn judge_opening(&self, bytes: &[u8], is_last: bool) -> Verdict {
        let is_file = self.start == Start::File;
        let found_if = |found| if found { Verdict::Found } else { Verdict::NotHere };
        let Some(header @ &[version, a, b, c, d, kind]) = bytes.first_chunk() else {
            return if is_last { found_if(is_file && VERSIONS.contains(&bytes[0])) } else { Verdict::Wait };
        };
        let length = u32::from_be_bytes([a, b, c, d]) as usize;
        let looks_right = VERSIONS.contains(&version) && has_known_type(header, self.revisions);
        if !(Frame::HEADER_LEN..=self.limits.message_bytes as usize).contains(&length) {
            return match looks_right && is_file {
                // Bytes inside a message can look like this: a NEXT_HOP, or a type and the zeros after it.
                true if (a != 0 || length == 0) && MessageType(kind) != MessageType::INITIATION => {
                    match bytes.get(..GLANCE) {
                        None if !is_last => Verdict::Wait,
                        start => found_if(!holds_message(start.unwrap_or(bytes), self.revisions)),
                    }
                }
                is_header => found_if(is_header),
            };
        }
        if looks_right
            && (self.start == Start::Connection || matches!(Search::new(self.revisions).try_at(bytes), Verdict::Found))
        {
            return Verdict::Found;
        }
        // Otherwise it is a header if it leads to another, or to the very end.
        match bytes.get(length..).map(|rest| (rest.len(), rest.first_chunk())) {
            _ if !VERSIONS.contains(&version) && !has_known_type(header, self.revisions) => Verdict::NotHere,
            Some((_, Some(next))) if is_file || looks_right => {
                found_if(plausible_length(next, self.revisions).is_some() || version != 0 && next[0] == version)
            }
            Some((_, Some(next))) => found_if(plausible_length(next, self.revisions).is_some()),
            _ if !is_last => Verdict::Wait,
            Some((0, _)) => found_if(looks_right || is_file),
            _ => found_if(looks_right && is_file && !holds_message(bytes, self.revisions)),
        }
    }

    /// Reports the break that ends at `end`, if the stream is BMP.
    fn end_search(&mut self, end: u64, emit: Emit<'_>) -> Result<()> {
        let State::Searching(from, what, _) = &mut self.state else { return Ok(()) };
        match what {
            Break::Gap { missing, skipped, .. } => *skipped = end - *from - *missing,
            Break::LateStart { skipped } | Break::LostFraming { skipped, .. } | Break::CutShort { skipped } => {
                *skipped = end - *from
            }
        }
        if self.is_bmp { emit(Piece::Break(*from, what.clone())) } else { Ok(()) }
    }
}

fn holds_message(bytes: &[u8], revisions: Revisions) -> bool {
    let mut search = Search::new(revisions);
    (1..bytes.len()).any(|start| matches!(search.try_at(&bytes[start..]), Verdict::Found))
}

/// Whether the last bytes of a stream could be the start of a message, and are not other bytes that only look like a header.
pub(super) fn could_be_cut(bytes: &[u8], revisions: Revisions) -> bool {
    bytes.first_chunk().is_none_or(|header| has_known_type(header, revisions)) && !holds_message(bytes, revisions)
}
