//! One session's revision and peers.

use alloc::vec::Vec;

use super::decoder::Decoder;
use super::{Detector, Limits};
use crate::message::{Frame, Message};
use crate::revisions;
use crate::schema::{Auto, Revision};
use crate::wire::Error;

/// Decodes the messages of one BMP session, and remembers what each Peer Up negotiated.
#[derive(Clone, Debug)]
pub struct Session {
    decoder: Decoder,
    /// The revision for messages of its version. Those of any other are left to the detector.
    named: Option<&'static Revision>,
    detector: Detector,
}

impl Session {
    /// A session in a known revision. A message of another version is still read, in the revision that fits it.
    pub fn new(revision: &'static Revision) -> Self {
        Self { named: Some(revision), ..Self::auto() }
    }

    /// A session that finds its revision from the messages so far.
    pub fn auto() -> Self {
        let usual = revisions::ALL.iter().copied().filter(|revision| revision.auto != Auto::Never);
        Self::among(&Vec::from_iter(usual))
    }

    /// A session that finds its revision among these, which are given oldest first.
    pub fn among(candidates: &[&'static Revision]) -> Self {
        Self { decoder: Decoder::new(Limits::default()), named: None, detector: Detector::new(candidates) }
    }

    /// The same session under other limits.
    #[must_use]
    pub fn with_limits(mut self, limits: Limits) -> Self {
        self.decoder.set_limits(limits);
        self
    }

    /// Reads messages of this revision's version in it from now on.
    pub fn set_revision(&mut self, revision: &'static Revision) {
        self.named = Some(revision);
    }

    /// Decodes the session's next message.
    ///
    /// It fails only if the fixed fields cannot be read, or a limit is passed, and the session can go
    /// on afterwards. For anything less, see [`Message::for_each_fault`].
    #[inline]
    pub fn decode<'a>(&'a mut self, frame: Frame<'a>) -> Result<Message<'a>, Error> {
        let revision = match self.named {
            Some(named) if named.version == frame.version() => named,
            _ => self.detect(frame)?,
        };
        self.decoder.decode(frame, revision)
    }

    #[inline(never)]
    fn detect(&mut self, frame: Frame<'_>) -> Result<&'static Revision, Error> {
        self.detector.observe(frame);
        let unknown = || Error::value(0, "version", frame.version(), "that of one of the session's revisions");
        let best = self.detector.best(frame.version()).ok_or_else(unknown)?;
        if self.named.is_none() && self.detector.is_final(frame.version()) {
            self.named = Some(best);
        }
        Ok(best)
    }
}
