//! The order of a session: its start, its version, its end, and what the input missed of it.

use bmp::code::MessageType;
use bmp::{Cause, Frame, Revision};

use super::judge::{Judge, NOWHERE};
use super::rule::{Rule, Rules};
use crate::stream::feed::Break;
use crate::stream::input::Start;

pub(super) const BREAKS: &[Rule] =
    &[Rule::HeaderVersion, Rule::HeaderLength, Rule::CaptureMidSession, Rule::CaptureGap, Rule::CaptureCutShort];

const VERSION: std::ops::Range<usize> = 0..1;
const TYPE: std::ops::Range<usize> = 5..6;

pub(super) struct Order {
    start: Start,
    /// Every message so far is in the input.
    saw_all: bool,
    version: Option<u8>,
    terminated: bool,
    /// The revision that was claimed, and the one that fits.
    pub(super) mismatch: Option<(&'static Revision, &'static Revision)>,
    told_mismatch: bool,
}

impl Order {
    pub(super) fn new(start: Start) -> Self {
        Self { start, saw_all: true, version: None, terminated: false, mismatch: None, told_mismatch: false }
    }

    pub(super) fn saw_all(&self) -> bool {
        self.saw_all
    }

    pub(super) fn is_terminated(&self) -> bool {
        self.terminated
    }

    /// Returns whether a station would read the message at all.
    #[inline]
    pub(super) fn check(&mut self, judge: &mut Judge<'_, '_>, frame: Frame<'_>) -> bool {
        let (version, kind) = (frame.version(), frame.message_type());
        if self.version.is_none() {
            self.check_first(judge, kind);
        }
        if self.terminated {
            judge.raise(Rule::SessionAfterTermination, TYPE, || "a message follows the Termination".into());
            // Files of several sessions, one after another, are common enough to make sense of.
            self.terminated = kind != MessageType::INITIATION;
            return false;
        }
        let first = *self.version.get_or_insert(version);
        judge.require(Rule::SessionOneVersion, version == first, VERSION, || {
            format!("version {version} in a session of version {first}")
        });
        if let Some((claimed, fits)) = self.mismatch.filter(|_| !self.told_mismatch)
            && let Some((guilty, evidence)) = super::mismatch::evidence(frame, claimed, fits)
        {
            self.tell_mismatch(judge, guilty, &format!(": {evidence}"));
        }
        if kind == MessageType::TERMINATION {
            self.terminated = true;
            judge.exercised.insert(Rule::SessionAfterTermination);
        }
        true
    }

    /// Does nothing if there is no mismatch, or it has been told.
    pub(super) fn tell_mismatch(&mut self, judge: &mut Judge<'_, '_>, guilty: std::ops::Range<usize>, evidence: &str) {
        let Some((claimed, fits)) = self.mismatch.filter(|_| !self.told_mismatch) else { return };
        self.told_mismatch = true;
        judge.raise(Rule::SessionRevision, guilty, || {
            format!("the stream does not fit {}{evidence}; it fits {}, and is judged as that", claimed.name, fits.name)
        });
    }

    fn check_first(&mut self, judge: &mut Judge<'_, '_>, kind: MessageType) {
        judge.exercised.add(Rules::of(BREAKS));
        judge.exercised.add(Rules::of(&[Rule::SessionRevision, Rule::HeaderUnknownType, Rule::MessageLayout]));
        let name = kind.name_in(judge.revision).map_or_else(|| format!("of type {}", kind.0), String::from);
        let seen = || format!("the first message is {name}");
        match (self.start, kind) {
            _ if !self.saw_all => {}
            (_, MessageType::INITIATION) => {
                judge.exercised.add(Rules::of(&[Rule::SessionInitiationFirst, Rule::SessionNoInitiation]))
            }
            (Start::Session | Start::Connection, _) => judge.raise(Rule::SessionInitiationFirst, TYPE, seen),
            (start, _) => {
                self.saw_all = false;
                let looks_whole = start == Start::File && kind == MessageType::PEER_UP;
                judge.raise(if looks_whole { Rule::SessionNoInitiation } else { Rule::CaptureMidSession }, TYPE, seen);
            }
        }
    }

    pub(super) fn broken(&mut self, judge: &mut Judge<'_, '_>, what: &Break) {
        let (rule, guilty) = match what {
            Break::LateStart { .. } => (Rule::CaptureMidSession, NOWHERE),
            Break::Gap { .. } => (Rule::CaptureGap, NOWHERE),
            Break::CutShort { .. } => (Rule::CaptureCutShort, NOWHERE),
            Break::LostFraming { error, .. } if error.offset() == 0 && matches!(error.cause(), Cause::Value { .. }) => {
                (Rule::HeaderVersion, VERSION)
            }
            Break::LostFraming { .. } => (Rule::HeaderLength, VERSION.end..TYPE.start),
        };
        judge.raise(rule, guilty, || what.to_string());
        self.saw_all &= rule == Rule::CaptureCutShort;
    }
}
