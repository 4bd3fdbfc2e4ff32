//! One vector under one revision.

use bmp::code::MessageType;
use bmp::{Frame, Revision};
use indexmap::IndexMap;
use serde_json::Value;

use super::demand::{Demand, Level};
use super::expected::Expected;
use super::turn::Turn;
use super::wire::Wire;
use crate::formats::events::Event;
use crate::stream::input::Start;

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) id: String,
    pub(crate) title: String,
    pub(crate) rules: Vec<String>,
    pub(crate) revision: &'static Revision,
    /// It was made by a program, and not written from a specification.
    pub(crate) generated: bool,
    pub(crate) demand: Demand,
    pub(crate) wire: Wire,
    /// Which session sends each part of `wire`. There is at least one turn.
    pub(crate) turns: Vec<Turn>,
    /// Where its own bytes start, after the opening.
    pub(crate) own_start: usize,
    pub(crate) start: Start,
    pub(crate) events: Vec<Expected>,
    /// How many of `events` are the opening's.
    pub(super) opening_events: usize,
    /// Other lists of events that are as right, each with its reason.
    pub(crate) alternatives: Vec<(String, Vec<Expected>)>,
    /// No event may have all the keys of one of these.
    pub(crate) never: Vec<Event>,
    /// The keys that a station must print to be judged on it, if the vector lists them.
    pub(super) about: Option<Vec<String>>,
    /// The families in its bytes, if it has a route that names none.
    pub(super) unnamed_families: Vec<Value>,
    /// A station may report errors beside the events.
    pub(crate) may_complain: bool,
    /// The rules that `check` raises.
    pub(crate) findings: Vec<String>,
    /// For some of `findings`, the worst level that the rule is raised at.
    pub(super) levels: IndexMap<String, bmp_registry::Level>,
    pub(super) compared_findings: ComparedFindings,
    /// The rules that are newer than the vector, which therefore says nothing of them.
    pub(super) newer_rules: Vec<String>,
    /// A station must close the connection after these bytes.
    pub(crate) closes: bool,
}

/// What `check` must not raise, unless the case lists it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum ComparedFindings {
    ErrorsAndWarnings,
    /// Errors and warnings, except those on the order of TLVs.
    AllButOrder,
    Errors,
    /// Only the rules that the case names.
    Named,
}

impl Case {
    /// Whether it can be sent to a station, and is not about a capture's flaws.
    pub(crate) fn is_for_stations(&self) -> bool {
        self.wire.lost.is_empty()
    }

    /// Whether it covers a rule, or expects it as a finding.
    pub(crate) fn names(&self, rule: &str) -> bool {
        self.rules.iter().chain(&self.findings).any(|named| named == rule)
    }

    /// Whether a rule is among its `rules`.
    pub(super) fn covers(&self, rule: &str) -> bool {
        self.rules.iter().any(|covered| covered == rule)
    }

    pub(crate) fn sessions(&self) -> usize {
        self.turns.iter().map(|turn| turn.session + 1).max().unwrap_or(1)
    }

    /// The TCP writes of a case with one session, each with whether a capture missed it.
    pub(crate) fn writes(&self) -> Vec<(&[u8], bool)> {
        self.wire.writes(&(0..self.wire.bytes.len()))
    }

    /// The case up to its Termination, if it has one. A collector's table can be judged only while the session is open.
    pub(crate) fn before_termination(&self) -> Option<Self> {
        let events_before = self.events.iter().position(|event| event.name() == "termination")?;
        if self.turns.len() > 1 || self.demand.level == Level::Survive {
            return None;
        }
        let length = self.termination_offset()?;
        let mut case = self.clone();
        case.wire.bytes.truncate(length);
        case.turns[0].bytes.end = length;
        case.events.truncate(events_before);
        case.closes = false;
        Some(case)
    }

    /// Where the first Termination starts, if the messages up to it can be framed.
    fn termination_offset(&self) -> Option<usize> {
        let mut rest = self.wire.bytes.as_slice();
        let mut offset = 0;
        while let Ok(Some(frame)) = Frame::split(&mut rest) {
            if frame.message_type() == MessageType::TERMINATION {
                return Some(offset);
            }
            offset += frame.bytes().len();
        }
        None
    }

    /// Whether a station may, at some point of it, stop reading or close the connection.
    pub(crate) fn leaves_station_free(&self) -> bool {
        self.demand.level == Level::Survive || self.events.iter().any(|event| event.free.is_some())
    }

    /// The events after the opening's.
    pub(super) fn own_events(&self) -> &[Expected] {
        &self.events[self.opening_events..]
    }
}
