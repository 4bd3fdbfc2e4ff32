//! What a feed gives to whoever takes its messages.

use std::collections::BTreeMap;
use std::fmt;

use bmp::{Cause, Frame, Message, Revision};

use crate::english::count;
use crate::error::Result;
use crate::stream::input::{Origin, Stamp};

/// Where something is in the input.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Place {
    pub(crate) session: usize,
    /// The count of the session's messages before it.
    pub(crate) message: u64,
    /// The count of the session's bytes before it.
    pub(crate) offset: u64,
    /// In a capture, the packet with a message's last byte, or with a break's first.
    pub(crate) packet: Option<Stamp>,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "session {}, message {}, offset {}", self.session, self.message, self.offset)
    }
}

/// One message of a session.
pub(crate) struct Item<'m, 'a> {
    pub(crate) place: Place,
    pub(crate) frame: Frame<'a>,
    pub(crate) revision: &'static Revision,
    pub(crate) decoded: &'m Result<Message<'a>, bmp::Error>,
}

/// Bytes of a session that are no message.
#[derive(Clone, Debug)]
pub(crate) enum Break {
    /// The input starts inside a message.
    LateStart { skipped: u64 },
    /// Bytes are missing, and those around them are of no use.
    Gap { missing: u64, skipped: u64, reason: String },
    /// A header makes no sense.
    LostFraming { error: bmp::Error, header: [u8; Frame::HEADER_LEN], skipped: u64 },
    /// The input ends inside a message.
    CutShort { skipped: u64 },
}

impl fmt::Display for Break {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::LateStart { skipped } => {
                write!(f, "the input starts inside a message; skipped {}", count(skipped, "byte"))
            }
            Self::Gap { missing, skipped, reason } => {
                let missing = count(missing, "byte");
                let skipped = count(skipped, "byte");
                write!(f, "a gap of {missing}, as {reason}; skipped {skipped} around it")
            }
            Self::LostFraming { error, skipped, .. } => {
                let is_past_limit = matches!(error.cause(), Cause::Limit { .. });
                let advice = if is_past_limit { " (`--limit message-bytes=N` raises it)" } else { "" };
                write!(f, "lost framing: {error}{advice}; skipped {}", count(skipped, "byte"))
            }
            Self::CutShort { skipped } => write!(f, "the input ends {} into a message", count(skipped, "byte")),
        }
    }
}

/// What is known of a session's revision.
#[derive(Clone, Debug, Default)]
pub(crate) struct Reading {
    /// The revision of its latest message.
    pub(crate) revision: Option<&'static Revision>,
    /// All the revisions that fit equally well, including that one. A provisional one is here only if all are.
    pub(crate) remaining: Vec<&'static Revision>,
    /// The revision that the user named, and the one that fits where that does not.
    pub(crate) mismatch: Option<(&'static Revision, &'static Revision)>,
    /// For each unknown message type that an extension has, what to do about it.
    pub(crate) hints: BTreeMap<u8, Option<String>>,
}

/// Takes the messages of any number of sessions, each in order.
pub(crate) trait Sink {
    /// Sessions are numbered from 0, in the order that this is called.
    fn open(&mut self, _origin: Origin) {}
    /// What is known of a session's revision has changed.
    fn reading(&mut self, _session: usize, _reading: &Reading) {}
    fn message(&mut self, item: &Item<'_, '_>) -> Result<()>;
    fn broken(&mut self, place: Place, what: &Break) -> Result<()>;
    fn close(&mut self, _end: Place, _reading: &Reading) -> Result<()> {
        Ok(())
    }
    /// Whether to be given [`stray`](Self::stray) bytes.
    fn wants_strays(&self) -> bool {
        false
    }
    /// What a router sent that is no message.
    fn stray(&mut self, _place: Place, _bytes: &[u8]) -> Result<()> {
        Ok(())
    }
    /// A live input has run for another tick, so any output that is waiting should be written.
    fn pause(&mut self) -> Result<()> {
        Ok(())
    }
}
