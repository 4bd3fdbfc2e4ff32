//! Keeps the streams of an input apart, and bounds what they hold back together.

use std::collections::BTreeMap;
use std::io::Read;
use std::time::{Duration, Instant};

use bmp::code::MessageType;

use super::reading::Reader;
use super::splitter::{Piece, Splitter};
use super::stamps::Stamps;
use super::{Choice, Sink};
use crate::catalog::Catalog;
use crate::error::{Result, fail};
use crate::limits::{Limits, past};
use crate::stream::input::{self, Origin, Stamp, Streams};

/// What all sessions together may hold back while their revisions are in doubt.
const HELD_BYTES: usize = 8 << 20;

/// How long a live session's messages may be held back.
const HELD_TIME: Duration = Duration::from_secs(2);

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
    streams: BTreeMap<usize, Stream>,
    opened: usize,
    /// The streams that hold messages back, in the order that they began to.
    holding: std::collections::VecDeque<(Instant, usize)>,
    is_live: bool,
    /// The packet that is being read.
    packet: Option<Stamp>,
}

/// What is needed to start a session and to pass its pieces on.
struct Sessions<'a> {
    catalog: &'a Catalog,
    choice: Choice,
    limits: Limits,
    sink: &'a mut dyn Sink,
    count: usize,
    held_bytes: usize,
}

impl<'a> Feed<'a> {
    pub(crate) fn new(catalog: &'a Catalog, choice: Choice, limits: &Limits, sink: &'a mut dyn Sink) -> Self {
        let sessions = Sessions { catalog, choice, limits: *limits, sink, count: 0, held_bytes: 0 };
        Self {
            sessions,
            streams: BTreeMap::new(),
            opened: 0,
            holding: Default::default(),
            is_live: false,
            packet: None,
        }
    }

    /// Holds no message back for long.
    pub(crate) fn live(self) -> Self {
        Self { is_live: true, ..self }
    }

    /// Reads all of an input. Returns why it could not be read to its end, if it could not.
    pub(crate) fn read(mut self, input: &mut dyn Read) -> Result<Option<String>> {
        let contents = input::read(input, &{ self.sessions.limits }, &mut self)?;
        if self.sessions.count == 0 {
            let damage = contents.damage.map_or(String::new(), |damage| format!("; {damage}"));
            return Err(fail!("there is no BMP in the input, which holds {}{damage}", contents.description));
        }
        Ok(contents.damage)
    }

    fn split(
        &mut self,
        id: usize,
        length: u64,
        step: impl FnOnce(&mut Splitter, &mut dyn FnMut(Piece<'_>) -> Result<()>) -> Result<()>,
    ) -> Result<()> {
        let Some(Stream { origin, splitter, stamps, reader, is_over }) = self.streams.get_mut(&id) else {
            return Ok(());
        };
        stamps.extend(length, self.packet.filter(|_| length > 0 && !splitter.is_foreign()));
        let was_holding = reader.as_ref().is_some_and(|reader| reader.held_bytes() > 0);
        step(splitter, &mut |piece| {
            *is_over |= matches!(&piece, Piece::Message(_, frame) if frame.message_type() == MessageType::TERMINATION);
            let packet = stamps.at(match &piece {
                Piece::Message(offset, frame) => offset + frame.bytes().len() as u64 - 1,
                Piece::Break(offset, _) => *offset,
            });
            self.sessions.pass_on(*origin, reader, piece, packet)
        })?;
        if !was_holding && reader.as_ref().is_some_and(|reader| reader.held_bytes() > 0) {
            self.holding.push_back((Instant::now(), id));
        }
        while self.sessions.held_bytes > HELD_BYTES && self.release_oldest()? {}
        Ok(())
    }

    fn release_oldest(&mut self) -> Result<bool> {
        let Some((_, id)) = self.holding.pop_front() else { return Ok(false) };
        if let Some(reader) = self.streams.get_mut(&id).and_then(|stream| stream.reader.as_mut()) {
            self.sessions.held_bytes -= reader.held_bytes();
            reader.release(self.sessions.sink)?;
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
            None if self.count >= self.limits.sessions => {
                return Err(fail!("the input's sessions are {}", past("sessions", self.limits.sessions)));
            }
            None => {
                self.sink.open(origin);
                self.count += 1;
                reader.insert(Box::new(Reader::new(self.count - 1, self.catalog, self.choice, self.limits.codec)))
            }
        };
        self.held_bytes -= reader.held_bytes();
        reader.take(piece, packet, self.sink)?;
        self.held_bytes += reader.held_bytes();
        Ok(())
    }
}

impl Streams for Feed<'_> {
    fn open(&mut self, origin: Origin) -> usize {
        let splitter = Splitter::new(self.sessions.catalog.revisions(), origin.start, self.sessions.limits.codec);
        self.streams
            .insert(self.opened, Stream { origin, splitter, stamps: Stamps::default(), reader: None, is_over: false });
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
        let Some(mut reader) = self.streams.remove(&stream).and_then(|stream| stream.reader) else { return Ok(()) };
        self.sessions.held_bytes -= reader.held_bytes();
        reader.finish(self.sessions.sink)
    }

    fn pause(&mut self) -> Result<()> {
        while self.is_live && self.holding.front().is_some_and(|(since, _)| since.elapsed() > HELD_TIME) {
            self.release_oldest()?;
        }
        self.sessions.sink.pause()
    }

    fn is_over(&self, stream: usize) -> bool {
        self.streams.get(&stream).is_none_or(|stream| stream.is_over || stream.splitter.has_lost_framing())
    }
}
