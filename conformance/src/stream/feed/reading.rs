//! Decides a session's revision, holding messages back while that is in doubt, and decodes them.

use bmp::schema::Auto;
use bmp::{Cause, Detector, Frame, Message, Revision, Session};

use super::splitter::Piece;
use super::{Break, Item, Place, Reading, Sink};
use crate::catalog::{Catalog, hint_for_type};
use crate::error::{Result, fail};
use crate::limits::past;
use crate::stream::input::Stamp;

/// The most that one session holds back.
const HELD_MESSAGES: usize = 1000;
/// What it costs to hold something back, beyond its bytes.
const OVERHEAD: usize = 64;

/// Which revision to read in.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Choice {
    /// The one that fits.
    Auto,
    /// This one.
    Exactly(&'static Revision),
    /// This one, and no time is spent on asking whether another fits better.
    Trusted(&'static Revision),
    /// This one, unless another evidently fits, so that one wrong claim is one finding.
    Claimed(&'static Revision),
}

impl Choice {
    /// `auto`, or a revision's name and how firmly it is meant.
    pub(crate) fn named(catalog: &Catalog, name: &str, firmness: fn(&'static Revision) -> Self) -> Result<Self> {
        if name == "auto" { Ok(Self::Auto) } else { catalog.revision(name).map(firmness) }
    }

    /// The revisions that are worth weighing.
    fn candidates(self, catalog: &Catalog) -> Vec<&'static Revision> {
        let mut candidates = catalog.revisions().to_vec();
        candidates
            .retain(|other| other.auto != Auto::Never || self.revision().is_some_and(|named| named.name == other.name));
        if let Self::Trusted(named) = self {
            candidates.retain(|other| other.name == named.name || other.version != named.version);
        }
        candidates
    }

    fn revision(self) -> Option<&'static Revision> {
        match self {
            Self::Auto => None,
            Self::Exactly(named) | Self::Trusted(named) | Self::Claimed(named) => Some(named),
        }
    }
}

enum Held {
    Message(u64, Option<Stamp>, Vec<u8>),
    Break(u64, Option<Stamp>, Break),
}

pub(super) struct Reader {
    place: Place,
    choice: Choice,
    all_revisions: &'static [&'static Revision],
    session: Session,
    detector: Detector,
    reading: Reading,
    /// The detector has nothing more to learn about messages of the current version.
    is_final: bool,
    first_version: Option<u8>,
    /// `None` once messages flow.
    held: Option<Vec<Held>>,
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
            held: matches!(choice, Choice::Auto | Choice::Claimed(_)).then(Vec::new),
            held_bytes: 0,
        }
    }

    pub(super) fn held_bytes(&self) -> usize {
        self.held_bytes
    }

    pub(super) fn take(&mut self, piece: Piece<'_>, packet: Option<Stamp>, sink: &mut dyn Sink) -> Result<()> {
        let (offset, frame) = match (piece, &mut self.held) {
            (Piece::Message(offset, frame), _) => (offset, frame),
            (Piece::Stray(bytes), _) => return sink.stray(self.place, bytes),
            (Piece::Break(offset, what), None) => return sink.broken(Place { offset, packet, ..self.place }, &what),
            (Piece::Break(offset, what), Some(held)) => {
                held.push(Held::Break(offset, packet, what));
                self.held_bytes += OVERHEAD;
                return Ok(());
            }
        };
        let is_settled = self.is_final && self.reading.revision.is_some_and(|it| it.version == frame.version());
        let has_news = !is_settled && self.detector.observe(frame);
        let Some(held) = &mut self.held else { return self.decode(offset, packet, frame, has_news, sink) };
        held.push(Held::Message(offset, packet, frame.bytes().to_vec()));
        self.held_bytes += frame.bytes().len() + OVERHEAD;
        if held.len() >= HELD_MESSAGES || self.detector.is_final(frame.version()) { self.release(sink) } else { Ok(()) }
    }

    /// Passes on what was held back, and holds back nothing more.
    pub(super) fn release(&mut self, sink: &mut dyn Sink) -> Result<()> {
        self.held_bytes = 0;
        self.held.take().into_iter().flatten().try_for_each(|held| match held {
            Held::Break(offset, packet, what) => sink.broken(Place { offset, packet, ..self.place }, &what),
            Held::Message(offset, packet, bytes) => match Frame::split(&mut bytes.as_slice()) {
                Ok(Some(frame)) => self.decode(offset, packet, frame, false, sink),
                _ => unreachable!("it was a frame when it was held"),
            },
        })
    }

    pub(super) fn finish(&mut self, sink: &mut dyn Sink) -> Result<()> {
        let released = self.release(sink);
        sink.close(self.place, &self.reading).and(released)
    }

    fn decode(
        &mut self,
        offset: u64,
        packet: Option<Stamp>,
        frame: Frame<'_>,
        has_news: bool,
        sink: &mut dyn Sink,
    ) -> Result<()> {
        let revision = match self.reading.revision {
            Some(revision) if revision.version == frame.version() && !has_news => revision,
            _ => self.choose(frame.version(), sink)?,
        };
        let place = Place { offset, packet, ..self.place };
        let decoded = self.session.decode(frame);
        if let Err(Cause::Limit { limit }) = decoded.as_ref().map_err(bmp::Error::cause) {
            return Err(fail!("{place}: the session's peers are {}", past("peers", limit)));
        }
        if let Ok(Message::Unknown(..)) = decoded {
            let code = frame.message_type().0;
            self.reading.hints.entry(code).or_insert_with(|| hint_for_type(self.all_revisions, revision, code));
        }
        self.place = Place { message: place.message + 1, offset: offset + frame.bytes().len() as u64, ..place };
        sink.message(&Item { place, frame, revision, decoded: &decoded })
    }

    /// The revision that evidently fits where `named` does not. It keeps the extension that was named, if it can.
    fn instead_of(&self, named: &Revision) -> Option<&'static Revision> {
        let fits = self.detector.instead_of(named)?;
        let extension = named.name.find('+').map(|plus| &named.name[plus..]);
        let is_extended = |other: &&&Revision| extension.is_some() && other.name.strip_prefix(fits.name) == extension;
        Some(
            self.all_revisions
                .iter()
                .find(is_extended)
                .copied()
                .filter(|other| other.name != named.name)
                .unwrap_or(fits),
        )
    }

    #[cold]
    fn choose(&mut self, version: u8, sink: &mut dyn Sink) -> Result<&'static Revision> {
        let best = self.detector.best(version).ok_or_else(|| fail!("no revision has version {version}"))?;
        let is_first_version = *self.first_version.get_or_insert(version) == version;
        let (revision, mismatch) = match self.choice {
            Choice::Auto => (best, None),
            Choice::Exactly(named) | Choice::Trusted(named) | Choice::Claimed(named) if named.version != version => {
                (best, Some((named, best)))
            }
            Choice::Trusted(named) => (named, None),
            Choice::Exactly(named) => (named, self.instead_of(named).map(|other| (named, other))),
            Choice::Claimed(named) => {
                self.instead_of(named).map_or((named, None), |other| (other, Some((named, other))))
            }
        };
        let was_named = self.choice.revision().is_some_and(|named| named.name == revision.name);
        let as_good = self.detector.remaining(version).filter(|it| it.provisional == revision.provisional);
        self.reading = Reading {
            revision: Some(revision),
            remaining: if was_named { vec![revision] } else { as_good.collect() },
            // A change of version within a session is a fault of its own.
            mismatch: if is_first_version { mismatch } else { self.reading.mismatch },
            hints: std::mem::take(&mut self.reading.hints),
        };
        self.is_final = self.detector.is_final(version);
        self.session.set_revision(revision);
        sink.reading(self.place.session, &self.reading);
        Ok(revision)
    }
}
