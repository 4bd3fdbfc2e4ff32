//! Decides a session's revision, holding messages back while that is in doubt, and decodes them.

use bmp::{Cause, Detector, Frame, Message, Revision, Session};

use super::piece::Piece;
use super::{Break, Choice, Item, Place, Reading, Sink};
use crate::catalog::{Catalog, hint_for_type};
use crate::error::{Result, fail};
use crate::limits::past;
use crate::stream::input::Stamp;

/// The most messages that one session holds back.
const HELD_MESSAGES: usize = 1000;
/// What it costs to hold something back, beyond its bytes.
const OVERHEAD: usize = 64;

/// Where a message or a break is in its stream.
#[derive(Clone, Copy)]
struct Position {
    offset: u64,
    packet: Option<Stamp>,
}

enum Held {
    Message(Position, Vec<u8>),
    Break(Position, Break),
}

/// The revision to read in, and what is wrong with the one that was named.
struct Decision {
    revision: &'static Revision,
    /// This is as in [`Reading::mismatch`].
    mismatch: Option<(&'static Revision, &'static Revision)>,
}

pub(super) struct Reader {
    /// The place after the latest message that was passed on.
    place: Place,
    choice: Choice,
    all_revisions: &'static [&'static Revision],
    session: Session,
    detector: Detector,
    reading: Reading,
    /// The detector has nothing more to learn about messages of the current version.
    is_final: bool,
    first_version: Option<u8>,
    /// Messages are held back for now, since later ones may show their revision.
    is_holding: bool,
    held: Vec<Held>,
    held_bytes: usize,
}

impl Reader {
    pub(super) fn new(number: usize, catalog: &Catalog, choice: Choice, limits: bmp::Limits) -> Self {
        Self {
            place: Place { session: number, ..Place::default() },
            choice,
            all_revisions: catalog.revisions(),
            session: Session::among(&[]).with_limits(limits),
            detector: Detector::new(&choice.candidates(catalog)),
            reading: Reading::default(),
            is_final: false,
            first_version: None,
            is_holding: matches!(choice, Choice::Auto | Choice::Claimed(_)),
            held: Vec::new(),
            held_bytes: 0,
        }
    }

    pub(super) fn held_bytes(&self) -> usize {
        self.held_bytes
    }

    pub(super) fn take(&mut self, piece: Piece<'_>, packet: Option<Stamp>, sink: &mut dyn Sink) -> Result<()> {
        match piece {
            Piece::Message { offset, frame } => self.take_message(Position { offset, packet }, frame, sink),
            Piece::Break { offset, what } => self.take_break(Position { offset, packet }, what, sink),
            Piece::Stray(bytes) => sink.stray(self.place, bytes),
        }
    }

    fn take_message(&mut self, position: Position, frame: Frame<'_>, sink: &mut dyn Sink) -> Result<()> {
        let version = frame.version();
        let is_settled = self.is_final && self.reading.revision.is_some_and(|revision| revision.version == version);
        let has_new_evidence = !is_settled && self.detector.observe(frame);
        if self.is_holding {
            return self.hold_message(position, frame, sink);
        }
        let revision = if has_new_evidence { self.choose(version, sink)? } else { self.revision_for(version, sink)? };
        self.decode(position, frame, revision, sink)
    }

    fn hold_message(&mut self, position: Position, frame: Frame<'_>, sink: &mut dyn Sink) -> Result<()> {
        self.held.push(Held::Message(position, frame.bytes().to_vec()));
        self.held_bytes += frame.bytes().len() + OVERHEAD;
        if self.held.len() >= HELD_MESSAGES || self.detector.is_final(frame.version()) {
            self.release(sink)?;
        }
        Ok(())
    }

    fn take_break(&mut self, position: Position, what: Break, sink: &mut dyn Sink) -> Result<()> {
        if !self.is_holding {
            return sink.broken(self.place_of(position), &what);
        }
        self.held.push(Held::Break(position, what));
        self.held_bytes += OVERHEAD;
        Ok(())
    }

    /// Passes on what was held back, and holds back nothing more.
    pub(super) fn release(&mut self, sink: &mut dyn Sink) -> Result<()> {
        self.is_holding = false;
        self.held_bytes = 0;
        for held in std::mem::take(&mut self.held) {
            match held {
                Held::Break(position, what) => sink.broken(self.place_of(position), &what)?,
                Held::Message(position, bytes) => {
                    let Ok(Some(frame)) = Frame::split(&mut bytes.as_slice()) else {
                        unreachable!("it was a frame when it was held")
                    };
                    let revision = self.revision_for(frame.version(), sink)?;
                    self.decode(position, frame, revision, sink)?;
                }
            }
        }
        Ok(())
    }

    /// The sink is told of the end even if what was held back cannot be passed on.
    pub(super) fn finish(&mut self, sink: &mut dyn Sink) -> Result<()> {
        let released = self.release(sink);
        sink.close(self.place, &self.reading)?;
        released
    }

    fn place_of(&self, position: Position) -> Place {
        Place { offset: position.offset, packet: position.packet, ..self.place }
    }

    fn decode(
        &mut self,
        position: Position,
        frame: Frame<'_>,
        revision: &'static Revision,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let place = self.place_of(position);
        let decoded = self.session.decode(frame);
        if let Err(Cause::Limit { limit }) = decoded.as_ref().map_err(bmp::Error::cause) {
            return Err(fail!("{place}: the session's peers are {}", past("peers", limit)));
        }
        if let Ok(Message::Unknown(..)) = decoded {
            let code = frame.message_type().0;
            self.reading.hints.entry(code).or_insert_with(|| hint_for_type(self.all_revisions, revision, code));
        }
        self.place = Place { message: place.message + 1, offset: place.offset + frame.bytes().len() as u64, ..place };
        sink.message(&Item { place, frame, revision, decoded: &decoded })
    }

    /// The current revision, or a newly chosen one if that is not of this version.
    fn revision_for(&mut self, version: u8, sink: &mut dyn Sink) -> Result<&'static Revision> {
        match self.reading.revision {
            Some(revision) if revision.version == version => Ok(revision),
            _ => self.choose(version, sink),
        }
    }

    /// Chooses the revision for messages of this version, and tells the session and the sink.
    #[cold]
    fn choose(&mut self, version: u8, sink: &mut dyn Sink) -> Result<&'static Revision> {
        let Decision { revision, mismatch } = self.decide(version)?;
        self.reading.revision = Some(revision);
        self.reading.remaining = self.as_good_as(revision, version);
        // A change of version within a session is a fault of its own, and no mismatch.
        let first_version = *self.first_version.get_or_insert(version);
        if version == first_version {
            self.reading.mismatch = mismatch;
        }
        self.is_final = self.detector.is_final(version);
        self.session.set_revision(revision);
        sink.reading(self.place.session, &self.reading);
        Ok(revision)
    }

    /// Weighs what the user has said against what the detector has seen.
    fn decide(&self, version: u8) -> Result<Decision> {
        let best = self.detector.best(version).ok_or_else(|| fail!("no revision has version {version}"))?;
        let Some(named) = self.choice.revision() else { return Ok(Decision { revision: best, mismatch: None }) };
        if named.version != version {
            return Ok(Decision { revision: best, mismatch: Some((named, best)) });
        }
        let better = match self.choice {
            Choice::Trusted(_) => None,
            _ => self.better_fit_than(named),
        };
        let revision = match self.choice {
            Choice::Claimed(_) => better.unwrap_or(named),
            _ => named,
        };
        Ok(Decision { revision, mismatch: better.map(|better| (named, better)) })
    }

    /// The revision that evidently fits where `named` does not. It keeps the extension that was named, if it can.
    fn better_fit_than(&self, named: &Revision) -> Option<&'static Revision> {
        let fitting = self.detector.instead_of(named)?;
        let Some(plus) = named.name.find('+') else { return Some(fitting) };
        let extension = &named.name[plus..];
        let extended = self.all_revisions.iter().find(|other| other.name.strip_prefix(fitting.name) == Some(extension));
        match extended {
            Some(&extended) if extended.name != named.name => Some(extended),
            _ => Some(fitting),
        }
    }

    /// The revisions that fit as well as the chosen one. One that the user named has no rivals.
    fn as_good_as(&self, chosen: &'static Revision, version: u8) -> Vec<&'static Revision> {
        if self.choice.revision().is_some_and(|named| named.name == chosen.name) {
            return vec![chosen];
        }
        self.detector.remaining(version).filter(|other| other.provisional == chosen.provisional).collect()
    }
}
