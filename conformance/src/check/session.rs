//! The order of a session: its start, its version, its end, and what the input missed of it.

use std::ops::Range;

use bmp::code::MessageType;
use bmp::{Cause, Frame, Revision};

use super::judge::Judge;
use super::mismatch;
use super::rule::{Rule, Rules};
use super::spans::{MESSAGE_LENGTH, MESSAGE_TYPE, NOWHERE, VERSION};
use crate::stream::feed::Break;
use crate::stream::input::Start;

/// The rules that a [`Break`] can raise.
pub(super) const BREAK_RULES: &[Rule] =
    &[Rule::HeaderVersion, Rule::HeaderLength, Rule::CaptureMidSession, Rule::CaptureGap, Rule::CaptureCutShort];

/// Whether the input has every message that the session has had so far.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum History {
    Complete,
    /// The input starts late, or has a gap.
    Partial,
}

pub(super) struct Order {
    start: Start,
    history: History,
    /// The version of the first message.
    version: Option<u8>,
    terminated: bool,
    /// The revision that was claimed, and the one that fits.
    pub(super) mismatch: Option<(&'static Revision, &'static Revision)>,
    has_raised_mismatch: bool,
}

impl Order {
    pub(super) fn new(start: Start) -> Self {
        Self {
            start,
            history: History::Complete,
            version: None,
            terminated: false,
            mismatch: None,
            has_raised_mismatch: false,
        }
    }

    pub(super) fn history(&self) -> History {
        self.history
    }

    pub(super) fn is_terminated(&self) -> bool {
        self.terminated
    }

    /// Returns whether a station would read the message at all.
    #[inline]
    pub(super) fn check(&mut self, judge: &mut Judge<'_, '_>, frame: Frame<'_>) -> bool {
        let version = frame.version();
        let kind = frame.message_type();
        if self.version.is_none() {
            self.check_first(judge, kind);
        }
        if self.terminated {
            judge.raise(Rule::SessionAfterTermination, MESSAGE_TYPE, || "a message follows the Termination".into());
            // Files of several sessions, one after another, are common enough to make sense of.
            self.terminated = kind != MessageType::INITIATION;
            return false;
        }
        let first = *self.version.get_or_insert(version);
        judge.require(Rule::SessionOneVersion, version == first, VERSION, || {
            format!("version {version} in a session of version {first}")
        });
        if let Some((claimed, fits)) = self.unraised_mismatch()
            && let Some(clue) = mismatch::find_clue(frame, claimed, fits)
        {
            self.raise_mismatch(judge, clue.span, &format!(": {}", clue.explanation));
        }
        if kind == MessageType::TERMINATION {
            self.terminated = true;
            judge.exercised.insert(Rule::SessionAfterTermination);
        }
        true
    }

    fn unraised_mismatch(&self) -> Option<(&'static Revision, &'static Revision)> {
        if self.has_raised_mismatch { None } else { self.mismatch }
    }

    /// Does nothing if there is no mismatch, or it has been raised.
    pub(super) fn raise_mismatch(&mut self, judge: &mut Judge<'_, '_>, guilty: Range<usize>, evidence: &str) {
        let Some((claimed, fits)) = self.unraised_mismatch() else { return };
        self.has_raised_mismatch = true;
        judge.raise(Rule::SessionRevision, guilty, || {
            format!("the stream does not fit {}{evidence}; it fits {}, and is judged as that", claimed.name, fits.name)
        });
    }

    fn check_first(&mut self, judge: &mut Judge<'_, '_>, kind: MessageType) {
        judge.exercised.add(Rules::of(BREAK_RULES));
        judge.exercised.add(Rules::of(&[Rule::SessionRevision, Rule::HeaderUnknownType, Rule::MessageLayout]));
        if self.history == History::Partial {
            return;
        }
        if kind == MessageType::INITIATION {
            judge.exercised.add(Rules::of(&[Rule::SessionInitiationFirst, Rule::SessionNoInitiation]));
            return;
        }
        let rule = if matches!(self.start, Start::Session | Start::Connection) {
            Rule::SessionInitiationFirst
        } else {
            self.history = History::Partial;
            let looks_whole = self.start == Start::File && kind == MessageType::PEER_UP;
            if looks_whole { Rule::SessionNoInitiation } else { Rule::CaptureMidSession }
        };
        let name = kind.name_in(judge.revision).map_or_else(|| format!("of type {}", kind.0), String::from);
        judge.raise(rule, MESSAGE_TYPE, || format!("the first message is {name}"));
    }

    pub(super) fn check_break(&mut self, judge: &mut Judge<'_, '_>, what: &Break) {
        let (rule, guilty) = match what {
            Break::LateStart { .. } => (Rule::CaptureMidSession, NOWHERE),
            Break::Gap { .. } => (Rule::CaptureGap, NOWHERE),
            Break::CutShort { .. } => (Rule::CaptureCutShort, NOWHERE),
            Break::LostFraming { error, .. } if error.offset() == 0 && matches!(error.cause(), Cause::Value { .. }) => {
                (Rule::HeaderVersion, VERSION)
            }
            Break::LostFraming { .. } => (Rule::HeaderLength, MESSAGE_LENGTH),
        };
        judge.raise(rule, guilty, || what.to_string());
        if rule != Rule::CaptureCutShort {
            self.history = History::Partial;
        }
    }
}
