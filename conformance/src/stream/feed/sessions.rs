//! Keeps the streams of an input apart, and bounds what they hold back together.

use std::collections::{BTreeMap, VecDeque};
use std::io::Read;

use bmp::code::MessageType;

use super::reading::Reader;
use super::splitter::{Piece, Splitter, could_be_cut};
use super::stamps::Stamps;
use super::unread::Tally;
use super::{Break, Choice, Sink};
use crate::catalog::Catalog;
use crate::error::{Error, Result, fail};
use crate::limits::{Limits, past};
use crate::stream::input::{Inputs, Origin, Stamp, Start, Streams, Trial, Unread};

/// What all sessions together may hold back while their revisions are in doubt.
const HELD_BYTES: usize = 8 << 20;
/// How long a live session's messages may be held back.
const HELD_TICKS: u64 = 200;
/// What all streams together may hold of what could be the start of a message.
const UNDECIDED_BYTES: usize = 64 << 20;

struct Stream {
    origin: Origin,
    splitter: Splitter,
    stamps: Stamps,
    /// A stream is a session once it has shown some BMP.
    reader: Option<Box<Reader>>,
    is_over: bool,
}

pub(crate) struct Feed<'a> {
    sessions: Sessions<'a>,
    streams: BTreeMap<usize, Box<Stream>>,
    opened: usize,
    /// The streams that hold messages back, each with the tick at which it began to, in that order.
    holding: VecDeque<(u64, usize)>,
    ticks: u64,
    undecided_bytes: usize,
    /// The packet that is being read.
    packet: Option<Stamp>,
    unread: Tally,
    /// The first limit that cost a live feed a session.
    met_limit: Option<Error>,
}

/// What is needed to start a session and to pass its pieces on.
struct Sessions<'a> {
    catalog: &'a Catalog,
    choice: Choice,
    limits: Limits,
    sink: &'a mut dyn Sink,
    is_live: bool,
    count: usize,
    ended: usize,
    held_bytes: usize,
    /// Some session has had a whole message, or a header that is wrong.
    has_substance: bool,
}

/// How the reading ended.
pub(crate) struct Outcome {
    /// A sentence for each kind of thing that was not read.
    pub(crate) unread: Vec<String>,
    /// Why it stopped early, or why there was nothing to judge.
    pub(crate) failure: Option<Error>,
}

impl Outcome {
    /// What was not read, unless it failed.
    pub(crate) fn into_result(self) -> Result<Vec<String>> {
        self.failure.map_or(Ok(self.unread), Err)
    }
}

impl<'a> Feed<'a> {
    pub(crate) fn new(catalog: &'a Catalog, choice: Choice, limits: &Limits, sink: &'a mut dyn Sink) -> Self {
        let sessions = Sessions {
            catalog,
            choice,
            limits: *limits,
            sink,
            is_live: false,
            count: 0,
            ended: 0,
            held_bytes: 0,
            has_substance: false,
        };
        Self {
            sessions,
            streams: BTreeMap::new(),
            opened: 0,
            holding: VecDeque::new(),
            ticks: 0,
            undecided_bytes: 0,
            packet: None,
            unread: Tally::default(),
            met_limit: None,
        }
    }

    /// A live feed cannot be read again with a higher limit, so a limit costs it only the session that met it.
    pub(crate) fn live(mut self, is_live: bool) -> Self {
        self.sessions.is_live = is_live;
        self
    }

    /// Reads all of one input.
    pub(crate) fn read(self, input: &mut dyn Read) -> Outcome {
        self.read_each(|inputs| inputs.read(input, None))
    }

    /// Reads the inputs that `read` gives it, as one.
    pub(crate) fn read_each(mut self, read: impl FnOnce(&mut Inputs<'_>) -> Result<()>) -> Outcome {
        let limits = self.sessions.limits;
        let mut inputs = Inputs::new(&limits, &mut self);
        let contents = read(&mut inputs).and_then(|()| inputs.finish());
        // A pipe is read to its end, and then fails as its file would have.
        let contents = contents.and_then(|contents| self.met_limit.take().map_or(Ok(contents), Err));
        let has_sessions = self.sessions.count > 0;
        self.finish(contents.map(|contents| match has_sessions {
            true => format!("there is no whole BMP message in the input, which holds {contents}"),
            false => format!("there is no BMP in the input, which holds {contents}"),
        }))
    }

    /// `ending` is the error that stopped the reading, or else what to say if it gave nothing to judge.
    pub(crate) fn finish(self, ending: Result<String>) -> Outcome {
        let unread = self.unread.sentences();
        let failure = match ending {
            Ok(_) if self.sessions.has_substance => None,
            Ok(emptiness) => Some(fail!("{}", [&[emptiness], &unread[..]].concat().join("; "))),
            Err(error) => Some(error),
        };
        Outcome { unread, failure }
    }

    fn split(
        &mut self,
        id: usize,
        length: u64,
        step: impl FnOnce(&mut Splitter, &mut dyn FnMut(Piece<'_>) -> Result<()>) -> Result<()>,
    ) -> Result<()> {
        let Some(Stream { origin, splitter, stamps, reader, is_over }) = self.streams.get_mut(&id).map(Box::as_mut)
        else {
            return Ok(());
        };
        stamps.extend(length, self.packet.filter(|_| length > 0 && !splitter.is_foreign()));
        let was_holding = reader.as_ref().is_some_and(|reader| reader.held_bytes() > 0);
        let mut emit = |piece: Piece<'_>| {
            *is_over |= matches!(&piece, Piece::Message(_, frame) if frame.message_type() == MessageType::TERMINATION);
            if let Piece::Break(_, Break::Gap { missing, skipped, .. }) = &piece {
                self.unread.add_gap(missing + skipped);
            }
            let packet = match &piece {
                Piece::Message(offset, frame) => stamps.at(offset + frame.bytes().len() as u64 - 1),
                Piece::Break(offset, _) => stamps.at(*offset),
                Piece::Stray(_) => None,
            };
            self.sessions.pass_on(*origin, reader, piece, packet)
        };
        self.undecided_bytes -= splitter.undecided_bytes();
        let mut result = step(splitter, &mut emit);
        if result.is_ok() && self.undecided_bytes + splitter.undecided_bytes() > UNDECIDED_BYTES {
            result = splitter.hurry(&mut emit);
        }
        self.undecided_bytes += splitter.undecided_bytes();
        if !was_holding && reader.as_ref().is_some_and(|reader| reader.held_bytes() > 0) {
            self.holding.push_back((self.ticks, id));
        }
        self.survive(id, result)?;
        while self.sessions.held_bytes > HELD_BYTES && self.release_oldest()? {}
        Ok(())
    }

    /// Drops a live stream that has met a limit. Any other error is the run's.
    fn survive(&mut self, id: usize, result: Result<()>) -> Result<()> {
        match result {
            Err(Error::Other(cause)) if self.sessions.is_live => {
                self.met_limit.get_or_insert_with(|| fail!("{cause}"));
                // Without its place, the cause is the same for every session that meets this limit.
                let cause = cause.split_once(": ").map_or(cause.as_str(), |(_, cause)| cause);
                self.unread.add(Unread::new(1, "session", format!("from the point at which {cause}")));
                match self.remove(id) {
                    Err(Error::Other(_)) => Ok(()),
                    other => other,
                }
            }
            other => other,
        }
    }

    fn remove(&mut self, id: usize) -> Result<()> {
        let Some(stream) = self.streams.remove(&id) else { return Ok(()) };
        self.undecided_bytes -= stream.splitter.undecided_bytes();
        if let Some(port) = stream.origin.station_port {
            self.unread.add_connection(port, stream.reader.is_some(), stream.stamps.length);
        }
        let Some(mut reader) = stream.reader else { return Ok(()) };
        self.sessions.held_bytes -= reader.held_bytes();
        self.sessions.ended += 1;
        reader.finish(self.sessions.sink)
    }

    fn release_oldest(&mut self) -> Result<bool> {
        let Some((_, id)) = self.holding.pop_front() else { return Ok(false) };
        if let Some(reader) = self.streams.get_mut(&id).and_then(|stream| stream.reader.as_mut()) {
            self.sessions.held_bytes -= reader.held_bytes();
            let released = reader.release(self.sessions.sink);
            self.survive(id, released)?;
        }
        Ok(true)
    }
}

impl Sessions<'_> {
    fn pass_on(
        &mut self,
        origin: Origin,
        reader: &mut Option<Box<Reader>>,
        piece: Piece<'_>,
        packet: Option<Stamp>,
    ) -> Result<()> {
        let reader = match reader {
            Some(reader) => reader,
            None if self.count - if self.is_live { self.ended } else { 0 } >= self.limits.sessions => {
                return Err(fail!("the input's sessions are {}", past("sessions", self.limits.sessions)));
            }
            None => {
                self.sink.open(origin);
                self.count += 1;
                reader.insert(Box::new(Reader::new(self.count - 1, self.catalog, self.choice, self.limits.codec)))
            }
        };
        self.has_substance |=
            matches!(piece, Piece::Message(..) | Piece::Break(_, Break::LostFraming { .. }) | Piece::Stray(_));
        self.held_bytes -= reader.held_bytes();
        let taken = reader.take(piece, packet, self.sink);
        self.held_bytes += reader.held_bytes();
        taken
    }

    fn splitter(&self, origin: Origin) -> Splitter {
        Splitter::new(self.catalog.revisions(), origin, self.limits.codec)
    }
}

impl Streams for Feed<'_> {
    fn open(&mut self, origin: Origin) -> usize {
        let splitter = self.sessions.splitter(origin).keeping_strays(self.sessions.sink.wants_strays());
        // The next input may be no capture.
        self.packet = self.packet.filter(|_| origin.station_port.is_some());
        let stream = Stream { origin, splitter, stamps: Stamps::default(), reader: None, is_over: false };
        self.streams.insert(self.opened, Box::new(stream));
        self.opened += 1;
        self.opened - 1
    }

    fn stamp(&mut self, packet: Stamp) {
        self.packet = Some(packet);
    }

    fn data(&mut self, stream: usize, bytes: &[u8]) -> Result<()> {
        self.split(stream, bytes.len() as u64, |splitter, emit| splitter.data(bytes, emit))
    }

    fn gap(&mut self, stream: usize, length: u64, reason: &str) -> Result<()> {
        self.split(stream, length, |splitter, emit| splitter.gap(length, reason, emit))
    }

    fn close(&mut self, stream: usize) -> Result<()> {
        self.split(stream, 0, Splitter::finish)?;
        let removed = self.remove(stream);
        self.survive(stream, removed)
    }

    fn tick(&mut self) -> Result<()> {
        self.ticks += 1;
        while self.holding.front().is_some_and(|(since, _)| self.ticks - since > HELD_TICKS) {
            self.release_oldest()?;
        }
        self.sessions.sink.pause()
    }

    fn unread(&mut self, unread: Unread) {
        self.unread.add(unread);
    }

    fn try_raw(&self, sample: &[u8]) -> Trial {
        let mut trial = Trial { first_message: None, interruption: None };
        let revisions = self.sessions.catalog.revisions();
        let mut note = |piece: Piece<'_>| {
            match piece {
                Piece::Message(offset, _) | Piece::Break(offset @ 0, Break::LostFraming { .. }) => {
                    _ = trial.first_message.get_or_insert(offset)
                }
                Piece::Break(offset, Break::LostFraming { .. }) => _ = trial.interruption.get_or_insert(offset),
                Piece::Break(offset, Break::CutShort { .. })
                    if !could_be_cut(&sample[offset as usize..], revisions) =>
                {
                    _ = trial.interruption.get_or_insert(offset);
                }
                _ => {}
            }
            Ok(())
        };
        let mut splitter = self.sessions.splitter(Origin::of_file(Start::File));
        _ = splitter.data(sample, &mut note).and_then(|()| splitter.finish(&mut note));
        trial
    }

    fn is_session(&self, stream: usize) -> bool {
        self.streams.get(&stream).is_some_and(|stream| stream.reader.is_some())
    }

    fn is_over(&self, stream: usize) -> bool {
        self.streams.get(&stream).is_none_or(|stream| stream.is_over || stream.splitter.has_lost_framing())
    }
}
