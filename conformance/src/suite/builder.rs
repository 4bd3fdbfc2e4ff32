//! Turns a vector into a case.

use std::sync::Arc;

use bmp::Revision;
use indexmap::IndexMap;

use super::case::{Case, ComparedFindings};
use super::demand::{Demand, DemandInputs};
use super::expected::Expected;
use super::file::{Common, LaterTurn, Opening, Vector};
use super::notation::{self, Budget, Parts};
use super::turn::Turn;
use super::wire::Wire;
use crate::catalog::Catalog;
use crate::formats::events::Event;
use crate::stream::input::Start;

const DEFAULT_OPENING: &str = "peer-up";
/// The rules whose cases hold something that a station may not know, and should log.
const RULES_ON_THE_UNKNOWN: [&str; 3] = ["station.enterprise", "station.unknown-stat", "station.unknown-family"];

/// The keys that expected events have unless they spell out others, by the event's name.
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

    fn apply(&self, events: &[Event]) -> Result<Vec<Expected>, String> {
        events.iter().map(|event| Expected::written(event, &self.0)).collect()
    }
}

/// All that it takes to build cases under one revision.
pub(super) struct CaseBuilder<'a> {
    pub(super) catalog: &'a Catalog,
    pub(super) revision: &'static Revision,
    pub(super) parts: Parts<'a>,
    pub(super) common: &'a Common,
    pub(super) defaults: &'a Defaults,
}

impl CaseBuilder<'_> {
    pub(super) fn build(&self, vector: &Vector, budget: &mut Budget) -> Result<Case, String> {
        self.build_with_events(vector, self.defaults.apply(&vector.events)?, budget)
    }

    /// Builds a case that has `own_events` in place of the vector's.
    pub(super) fn build_with_events(
        &self,
        vector: &Vector,
        mut own_events: Vec<Expected>,
        budget: &mut Budget,
    ) -> Result<Case, String> {
        let opening = self.opening(vector)?;
        let mut wire = Wire::default();
        notation::append(&mut wire, &opening.wire, self.parts, budget)?;
        let own_start = wire.bytes.len();
        notation::append(&mut wire, &vector.wire, self.parts, budget)?;

        let mut turns = vec![Turn { session: 0, replaces: None, bytes: 0..wire.bytes.len() }];
        for later in &vector.then {
            turns.push(self.append_turn(&mut wire, later, budget)?);
            own_events.extend(self.events_of_turn(later)?);
        }
        if let Some(size) = vector.cut_every {
            notation::cut_every(&mut wire, size.get(), budget)?;
        }

        let demand = self.demand(vector, &own_events);
        let may_complain = may_complain(vector, &own_events);
        let mut events = self.defaults.apply(&opening.events)?;
        let alternatives = self.alternatives(vector, &events)?;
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
            newer_rules: Vec::new(),
            closes: vector.closes,
        })
    }

    fn opening(&self, vector: &Vector) -> Result<&Opening, String> {
        let name = vector.opening.as_deref().unwrap_or(DEFAULT_OPENING);
        self.common.openings.get(name).ok_or_else(|| format!("there is no opening {name:?}"))
    }

    /// Appends the bytes of a turn, under a comment that names its session.
    fn append_turn(&self, wire: &mut Wire, later: &LaterTurn, budget: &mut Budget) -> Result<Turn, String> {
        let session = usize::from(later.session);
        let replaces = later.replaces.map(usize::from);
        let comment = match replaces {
            Some(earlier) => format!("# SESSION {session} after session {earlier} ends"),
            None => format!("# SESSION {session}"),
        };
        let start = wire.bytes.len();
        notation::append(wire, &format!("{comment}\n{}", later.wire), self.parts, budget)?;
        Ok(Turn { session, replaces, bytes: start..wire.bytes.len() })
    }

    fn events_of_turn(&self, later: &LaterTurn) -> Result<Vec<Expected>, String> {
        let mut events = self.defaults.apply(&later.events)?;
        for event in &mut events {
            event.session = usize::from(later.session);
        }
        Ok(events)
    }

    fn demand(&self, vector: &Vector, own_events: &[Expected]) -> Demand {
        let registry = self.catalog.registry();
        let revision = self.catalog.model(self.revision);
        DemandInputs { registry, revision, vector, own_events }.demand()
    }

    /// The reason for each alternative, and its events after those of the opening.
    fn alternatives(&self, vector: &Vector, of_opening: &[Expected]) -> Result<Vec<(String, Vec<Expected>)>, String> {
        let mut alternatives = Vec::new();
        for alternative in &vector.alternatives {
            let mut events = of_opening.to_vec();
            events.extend(self.defaults.apply(&alternative.events)?);
            alternatives.push((alternative.because.clone(), events));
        }
        Ok(alternatives)
    }
}

/// A station should log what it ignores, so anything odd or unknown may earn an `error`.
fn may_complain(vector: &Vector, events: &[Expected]) -> bool {
    vector.complaint.is_some()
        || !vector.findings.is_empty()
        || vector.rules.iter().any(|rule| RULES_ON_THE_UNKNOWN.contains(&rule.as_str()))
        || events.iter().flat_map(Expected::tlvs).any(|tlv| tlv["type"].is_number())
}

fn compared_findings(vector: &Vector) -> ComparedFindings {
    if vector.any_warnings {
        ComparedFindings::Errors
    } else if vector.unordered {
        ComparedFindings::AllButOrder
    } else {
        ComparedFindings::ErrorsAndWarnings
    }
}
