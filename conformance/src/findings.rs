//! The verdict of `check` as types, for tests that judge a feed of their own.

use std::fmt;
use std::ops::Range;

use crate::check;

/// What [`Tools::findings`](crate::Tools::findings) makes of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verdict {
    /// Whether `bmpspec check` would exit with 0: something was judged, and no finding is an error.
    pub passed: bool,
    /// One for each cause, the gravest first.
    pub findings: Vec<Finding>,
    /// The IDs of the rules that the input had a chance to break.
    pub exercised: Vec<String>,
    /// Why nothing was judged, if nothing was.
    pub failure: Option<String>,
}

/// One cause, however many messages it showed in.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    /// The ID of the rule, such as `update.path-ids`.
    pub rule: String,
    /// How grave it is.
    pub level: Level,
    /// The section that states the rule, such as `RFC 7911 §5`.
    pub spec: String,
    /// What the rule asks.
    pub expected: String,
    /// What the feed has instead.
    pub seen: String,
    /// How many messages it showed in.
    pub count: u64,
    /// The first of those. A finding about the input as a whole, such as a damaged capture, has none.
    pub first: Option<Location>,
}

/// How grave a finding is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Level {
    /// A MUST or a layout is broken.
    Error,
    /// A SHOULD is broken, or something is legal and probably false.
    Warning,
    /// It is worth knowing.
    Note,
}

/// Where in an input a finding shows.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The BMP session, counted from 0.
    pub session: usize,
    /// The message in that session, counted from 0.
    pub message: u64,
    /// How many bytes of the session come before that message.
    pub offset: u64,
    /// The bytes of the message that are at fault, if any are.
    pub bytes: Option<Range<usize>>,
    /// In a capture, the packet that completes the message, counted from 1.
    pub packet: Option<u64>,
}

impl Verdict {
    pub(crate) fn of(verdict: check::Verdict) -> Self {
        Self {
            passed: verdict.passed,
            findings: verdict.findings.into_iter().map(Finding::of).collect(),
            exercised: verdict.exercised,
            failure: verdict.failure,
        }
    }
}

impl Finding {
    fn of(finding: check::Finding) -> Self {
        let location = Location {
            session: finding.session,
            message: finding.message,
            offset: finding.offset,
            bytes: finding.excerpt.map(|excerpt| excerpt.guilty),
            packet: finding.packet,
        };
        let level = match finding.level {
            bmp_registry::Level::Error => Level::Error,
            bmp_registry::Level::Warning => Level::Warning,
            _ => Level::Note,
        };
        Self {
            rule: finding.rule,
            level,
            spec: finding.spec,
            expected: finding.expected,
            seen: finding.seen,
            count: finding.count,
            first: (!finding.of_input).then_some(location),
        }
    }
}

/// One line that is safe to print, such as `error[tlv.missing]: …`.
impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = match self.level {
            Level::Error => "error",
            Level::Warning => "warning",
            Level::Note => "note",
        };
        write!(f, "{level}[{}]: {}", self.rule, bmp_registry::printable(&self.seen))?;
        match &self.first {
            Some(first) => write!(f, " (session {}, message {})", first.session, first.message),
            None => Ok(()),
        }
    }
}
