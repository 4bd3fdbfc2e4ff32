//! One vector under one revision.

use std::sync::Arc;

use bmp::code::MessageType;
use bmp::{Frame, Revision};
use indexmap::IndexMap;
use serde_json::Value;

use super::demand::{Demand, Grounds, Level};
use super::expected::Expected;
use super::file::{Common, Vector};
use super::turn::Turn;
use super::wire::{Budget, Parts, Wire};
use crate::catalog::Catalog;
use crate::formats::events::Event;
use crate::stream::input::Start;

/// The rules whose cases hold something that a station may not know, and should log.
const UNKNOWN_THINGS: [&str; 3] = ["station.enterprise", "station.unknown-stat", "station.unknown-family"];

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
    /// Which session sends each part of that. There is at least one.
    pub(crate) turns: Vec<Turn>,
    /// Where its own bytes start, after the opening.
    pub(crate) own_start: usize,
    pub(crate) start: Start,
    pub(crate) events: Vec<Expected>,
    /// How many of those are the opening's.
    pub(super) opening_events: usize,
    /// Other lists of events that are as right, each with its reason.
    pub(crate) alternatives: Vec<(String, Vec<Expected>)>,
    pub(crate) never: Vec<Event>,
    pub(super) about: Option<Vec<String>>,
    /// The families in its bytes, if it has a route that names none.
    pub(super) unnamed_families: Vec<Value>,
    /// A station may report errors beside the events.
    pub(crate) may_complain: bool,
    pub(crate) findings: Vec<String>,
    pub(super) levels: IndexMap<String, bmp_registry::Level>,
    pub(super) compared_findings: Findings,
    /// The rules that are newer than the vector, which says nothing of them.
    pub(super) spared_rules: Vec<String>,
    pub(crate) closes: bool,
}

/// What `check` must not raise, unless the case lists it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Findings {
    ErrorsAndWarnings,
    /// The same, but for those on the order of TLVs.
    AllButOrder,
    Errors,
    /// Only the rules that the case names.
    Named,
}

/// What events of each name say unless they say otherwise.
pub(super) struct Defaults(IndexMap<String, Arc<Event>>);

impl Defaults {
    /// A file's defaults go over the common ones.
    pub(super) fn new(common: &Common, of_file: &IndexMap<String, Event>) -> Self {
        let mut merged = common.defaults.clone();
        for (name, keys) in of_file {
            merged.entry(name.clone()).or_default().extend(keys.clone());
        }
        Self(merged.into_iter().map(|(name, keys)| (name, Arc::new(keys))).collect())
    }

    pub(super) fn apply(&self, events: &[Event]) -> Result<Vec<Expected>, String> {
        let of = |name: &str| self.0.get(name).cloned().unwrap_or_default();
        events.iter().map(|event| Expected::written(event, &of)).collect()
    }
}

/// All that turns a vector into a case.
pub(super) struct Setting<'a> {
    pub(super) catalog: &'a Catalog,
    pub(super) revision: &'static Revision,
    pub(super) parts: Parts<'a>,
    pub(super) common: &'a Common,
    pub(super) defaults: &'a Defaults,
}

impl Setting<'_> {
    pub(super) fn case(&self, vector: &Vector, budget: &mut Budget) -> Result<Case, String> {
        self.case_with(vector, self.defaults.apply(&vector.events)?, budget)
    }

    /// The same with `own_events` in place of the vector's.
    pub(super) fn case_with(
        &self,
        vector: &Vector,
        mut own_events: Vec<Expected>,
        budget: &mut Budget,
    ) -> Result<Case, String> {
        let name = vector.opening.as_deref().unwrap_or("peer-up");
        let opening = self.common.openings.get(name).ok_or_else(|| format!("there is no opening {name:?}"))?;
        let opening_wire = Wire::assemble(&opening.wire, self.parts, budget)?;
        let own_start = opening_wire.bytes.len();
        let mut wire = opening_wire.followed_by(&vector.wire, self.parts, budget)?;
        let mut turns = vec![Turn { session: 0, replaces: None, bytes: 0..wire.bytes.len() }];
        for later in &vector.then {
            let session = usize::from(later.session);
            let start = wire.bytes.len();
            let again = later.replaces.map_or(String::new(), |earlier| format!(" after session {earlier} ends"));
            wire = wire.followed_by(&format!("# SESSION {session}{again}\n{}", later.wire), self.parts, budget)?;
            turns.push(Turn { session, replaces: later.replaces.map(usize::from), bytes: start..wire.bytes.len() });
            for mut event in self.defaults.apply(&later.events)? {
                event.session = session;
                own_events.push(event);
            }
        }
        if let Some(size) = vector.cut_every {
            wire.cut_every(size.get(), budget)?;
        }

        let registry = self.catalog.registry();
        let demand =
            Grounds { registry, revision: self.catalog.model(self.revision), vector, events: &own_events }.demand();
        let mut events = self.defaults.apply(&opening.events)?;
        let mut alternatives = Vec::new();
        for alternative in &vector.alternatives {
            let all = [events.clone(), self.defaults.apply(&alternative.events)?].concat();
            alternatives.push((alternative.because.clone(), all));
        }
        let may_complain = may_complain(vector, &own_events);
        events.extend(own_events);
        Ok(Case {
            id: vector.id.clone(),
            title: vector.title.clone(),
            rules: vector.rules.clone(),
            revision: self.revision,
            generated: false,
            demand,
            wire,
            turns,
            own_start,
            start: if vector.start.is_some() { Start::File } else { Start::Session },
            events,
            opening_events: opening.events.len(),
            alternatives,
            never: vector.never.clone(),
            about: vector.about.clone(),
            unnamed_families: Vec::new(),
            may_complain,
            findings: vector.findings.clone(),
            levels: vector.levels.clone(),
            compared_findings: compared_findings(vector),
            spared_rules: Vec::new(),
            closes: vector.closes,
        })
    }
}

/// A station should log what it ignores, so anything odd or unknown may earn an `error`.
fn may_complain(vector: &Vector, events: &[Expected]) -> bool {
    vector.complaint.is_some()
        || !vector.findings.is_empty()
        || vector.rules.iter().any(|rule| UNKNOWN_THINGS.contains(&rule.as_str()))
        || events.iter().flat_map(Expected::tlvs).any(|tlv| tlv["type"].is_number())
}

fn compared_findings(vector: &Vector) -> Findings {
    if vector.any_warnings {
        Findings::Errors
    } else if vector.unordered {
        Findings::AllButOrder
    } else {
        Findings::ErrorsAndWarnings
    }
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
        let events = self.events.iter().position(|event| event.name() == "termination")?;
        if self.turns.len() > 1 || self.demand.level == Level::Survive {
            return None;
        }
        let mut rest = self.wire.bytes.as_slice();
        let mut length = 0;
        loop {
            match Frame::split(&mut rest).ok()?? {
                frame if frame.message_type() == MessageType::TERMINATION => break,
                frame => length += frame.bytes().len(),
            }
        }
        let mut case = self.clone();
        case.wire.bytes.truncate(length);
        case.turns[0].bytes.end = length;
        case.events.truncate(events);
        case.closes = false;
        Some(case)
    }

    /// Whether a station may, at some point of it, go deaf or close the connection.
    pub(crate) fn leaves_station_free(&self) -> bool {
        self.demand.level == Level::Survive || self.events.iter().any(|event| event.free.is_some())
    }

    /// The events after the opening's.
    pub(super) fn own_events(&self) -> &[Expected] {
        &self.events[self.opening_events..]
    }
}
