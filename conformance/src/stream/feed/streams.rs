//! Keeps the streams of an input apart, and bounds what they hold back together.

use std::collections::{BTreeMap, VecDeque};
use std::io::Read;

use bmp::code::MessageType;

use super::piece::{Emit, Piece};
use super::reading::Reader;
use super::sessions::Sessions;
use super::splitter::Splitter;
use super::stamps::Stamps;
use super::unread::Tally;
use super::{Break, Choice, Sink, trial};
use crate::catalog::Catalog;
use crate::error::{Error, Result, fail};
use crate::limits::Limits;
use crate::stream::input::{Inputs, Origin, Stamp, Streams, Trial, Unread};

/// What all sessions together may hold back while their revisions are in doubt.
const HELD_BYTES: usize = 8 << 20;
/// How long a live session's messages may be held back.
const HELD_TICKS: u64 = 200;
/// What all streams together may hold of what could be the start of a message.
const UNDECIDED_BYTES: usize = 64 << 20;

struct Stream {
    splitter: Splitter,
    consumer: Consumer,
}

/// Takes the pieces that a stream's splitter cuts.
struct Consumer {
    origin: Origin,
    stamps: Stamps,
    /// A stream is a session, and has a reader, once it has shown some BMP.
    reader: Option<Box<Reader>>,
    has_termination: bool,
}

impl Consumer {
    fn is_holding(&self) -> bool {
        self.reader.as_ref().is_some_and(|reader| reader.held_bytes() > 0)
    }

    fn take(&mut self, piece: Piece<'_>, sessions: &mut Sessions<'_>, unread: &mut Tally) -> Result<()> {
        let packet = match &piece {
            Piece::Message { offset, frame } => {
                self.has_termination |= frame.message_type() == MessageType::TERMINATION;
                let last_byte = offset + frame.bytes().len() as u64 - 1;
                self.stamps.at(last_byte)
            }
            Piece::Break { offset, what } => {
                if let Break::Gap { missing, skipped, .. } = what {
                    unread.add_gap(missing + skipped);
                }
                self.stamps.at(*offset)
            }
            Piece::Stray(_) => None,
        };
        let reader = match &mut self.reader {
            Some(reader) => reader,
            None => self.reader.insert(sessions.start(self.origin)?),
        };
        sessions.pass_on(reader, piece, packet)
    }
}

/// A stream that holds messages back.
struct Holding {
    stream: usize,
    since_tick: u64,
}

/// Takes byte streams, and gives their decoded messages to a sink.
pub(crate) struct Feed<'a> {
    sessions: Sessions<'a>,
    streams: BTreeMap<usize, Box<Stream>>,
    next_stream: usize,
    /// The stream that has held messages back the longest is first.
    holding: VecDeque<Holding>,
    ticks: u64,
    undecided_bytes: usize,
    /// The packet that is being read.
    packet: Option<Stamp>,
    unread: Tally,
    /// The first limit that cost a live feed a session.
    met_limit: Option<Error>,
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
        match self.failure {
            Some(failure) => Err(failure),
            None => Ok(self.unread),
        }
    }
}

impl<'a> Feed<'a> {
    pub(crate) fn new(catalog: &'a Catalog, choice: Choice, limits: &Limits, sink: &'a mut dyn Sink) -> Self {
        Self {
            sessions: Sessions::new(catalog, choice, limits, sink),
            streams: BTreeMap::new(),
            next_stream: 0,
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
        let ending = self.read_inputs(read);
        self.finish(ending)
    }

    /// Returns what to say if the inputs gave nothing to judge.
    fn read_inputs(&mut self, read: impl FnOnce(&mut Inputs<'_>) -> Result<()>) -> Result<String> {
        let limits = self.sessions.limits;
        let mut inputs = Inputs::new(&limits, self);
        read(&mut inputs)?;
        let contents = inputs.finish()?;
        // A pipe is read to its end, and then fails as its file would have.
        if let Some(error) = self.met_limit.take() {
            return Err(error);
        }
        if self.sessions.started > 0 {
            Ok(format!("there is no whole BMP message in the input, which holds {contents}"))
        } else {
            Ok(format!("there is no BMP in the input, which holds {contents}"))
        }
    }

    /// `ending` is the error that stopped the reading, or else what to say if it gave nothing to judge.
    pub(crate) fn finish(self, ending: Result<String>) -> Outcome {
        let unread = self.unread.sentences();
        let failure = match ending {
            Ok(_) if self.sessions.has_anything_to_judge => None,
            Ok(complaint) => {
                let mut sentences = vec![complaint];
                sentences.extend_from_slice(&unread);
                Some(fail!("{}", sentences.join("; ")))
            }
            Err(error) => Some(error),
        };
        Outcome { unread, failure }
    }

    /// Runs one step of a stream's splitter, which takes the stream `length` bytes further, and passes on what it cuts.
    fn split(
        &mut self,
        id: usize,
        length: u64,
        step: impl FnOnce(&mut Splitter, Emit<'_>) -> Result<()>,
    ) -> Result<()> {
        let Some(stream) = self.streams.get_mut(&id) else { return Ok(()) };
        let Stream { splitter, consumer } = stream.as_mut();
        let packet = if length > 0 && !splitter.is_foreign() { self.packet } else { None };
        consumer.stamps.extend(length, packet);

        let was_holding = consumer.is_holding();
        let mut emit = |piece: Piece<'_>| consumer.take(piece, &mut self.sessions, &mut self.unread);
        self.undecided_bytes -= splitter.undecided_bytes();
        let mut result = step(splitter, &mut emit);
        if result.is_ok() && self.undecided_bytes + splitter.undecided_bytes() > UNDECIDED_BYTES {
            result = splitter.decide_now(&mut emit);
        }
        self.undecided_bytes += splitter.undecided_bytes();
        if !was_holding && consumer.is_holding() {
            self.holding.push_back(Holding { stream: id, since_tick: self.ticks });
        }

        self.drop_if_past_limit(id, result)?;
        while self.sessions.held_bytes > HELD_BYTES && !self.holding.is_empty() {
            self.release_oldest()?;
        }
        Ok(())
    }

    /// Drops a live stream whose `result` is that it has met a limit. Any other error ends the run.
    fn drop_if_past_limit(&mut self, id: usize, result: Result<()>) -> Result<()> {
        let cause = match result {
            Err(Error::Other(cause)) if self.sessions.is_live => cause,
            other => return other,
        };
        self.met_limit.get_or_insert_with(|| fail!("{cause}"));
        // Without its place, the cause is the same for every session that meets this limit.
        let cause = cause.split_once(": ").map_or(cause.as_str(), |(_, cause)| cause);
        self.unread.add(Unread::new(1, "session", format!("from the point at which {cause}")));
        match self.remove(id) {
            // What the session still held back may meet the limit again.
            Err(Error::Other(_)) => Ok(()),
            other => other,
        }
    }

    fn remove(&mut self, id: usize) -> Result<()> {
        let Some(stream) = self.streams.remove(&id) else { return Ok(()) };
        self.undecided_bytes -= stream.splitter.undecided_bytes();
        let Consumer { origin, stamps, reader, .. } = stream.consumer;
        let Some(mut reader) = reader else {
            if let Some(port) = origin.station_port {
                self.unread.add_connection_without_bmp(port, stamps.length);
            }
            return Ok(());
        };
        if let Some(port) = origin.station_port {
            self.unread.add_station_port(port);
        }
        self.sessions.end(&mut reader)
    }

    /// Makes the stream that has held messages back the longest pass them on.
    fn release_oldest(&mut self) -> Result<()> {
        let Some(oldest) = self.holding.pop_front() else { return Ok(()) };
        let Some(stream) = self.streams.get_mut(&oldest.stream) else { return Ok(()) };
        let Some(reader) = &mut stream.consumer.reader else { return Ok(()) };
        let result = self.sessions.release(reader);
        self.drop_if_past_limit(oldest.stream, result)
    }
}

impl Streams for Feed<'_> {
    fn open(&mut self, origin: Origin) -> usize {
        let mut splitter = Splitter::new(self.sessions.catalog.revisions(), origin, self.sessions.limits.codec);
        if self.sessions.sink.wants_strays() {
            splitter.keep_strays();
        }
        // This input may be no capture, though the one before it was.
        if origin.station_port.is_none() {
            self.packet = None;
        }
        let consumer = Consumer { origin, stamps: Stamps::default(), reader: None, has_termination: false };
        let id = self.next_stream;
        self.next_stream += 1;
        self.streams.insert(id, Box::new(Stream { splitter, consumer }));
        id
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
        let result = self.remove(stream);
        self.drop_if_past_limit(stream, result)
    }

    fn tick(&mut self) -> Result<()> {
        self.ticks += 1;
        while self.holding.front().is_some_and(|oldest| self.ticks - oldest.since_tick > HELD_TICKS) {
            self.release_oldest()?;
        }
        self.sessions.sink.pause()
    }

    fn unread(&mut self, unread: Unread) {
        self.unread.add(unread);
    }

    fn try_raw(&self, sample: &[u8]) -> Trial {
        trial::try_raw(sample, self.sessions.catalog.revisions(), self.sessions.limits.codec)
    }

    fn is_session(&self, stream: usize) -> bool {
        self.streams.get(&stream).is_some_and(|stream| stream.consumer.reader.is_some())
    }

    fn is_over(&self, stream: usize) -> bool {
        let Some(stream) = self.streams.get(&stream) else { return true };
        stream.consumer.has_termination || stream.splitter.has_lost_framing()
    }
}
