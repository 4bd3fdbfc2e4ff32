//! One vector under one revision.

use bmp::Revision;
use indexmap::IndexMap;
use serde_json::Value;

use super::file::{Common, Vector};
use super::wire::{Budget, Parts, Wire};
use crate::formats::events::Event;
use crate::stream::input::Start;

#[derive(Clone, Debug)]
pub(crate) struct Case {
    pub(crate) id: String,
    pub(crate) title: String,
    pub(crate) rules: Vec<String>,
    pub(crate) revision: &'static Revision,
    /// It was made from the registry, and not written from a specification.
    pub(crate) generated: bool,
    pub(crate) wire: Wire,
    /// Where its own bytes start, after the opening.
    pub(crate) own_start: usize,
    pub(crate) start: Start,
    pub(crate) events: Vec<Expected>,
    pub(crate) findings: Vec<String>,
    pub(crate) unordered: bool,
    pub(crate) closes: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Expected {
    /// The keys to compare. Null means that the key is absent.
    pub(crate) keys: Event,
    /// The keys that the case itself spells out, and so is about. An event of the opening has none.
    pub(crate) stressed: Vec<String>,
    /// Why a station may leave it out.
    pub(crate) optional: Option<String>,
    /// Why a station may do anything from here on.
    pub(crate) free: Option<String>,
}

impl Expected {
    fn new(written: &Event, is_own: bool, defaults: &IndexMap<String, Event>) -> Result<Self, String> {
        let mut keys = written.clone();
        let mut reason =
            |key| keys.shift_remove(key).map(|reason: Value| reason.as_str().unwrap_or_default().to_owned());
        let (optional, free) = (reason("optional"), reason("free"));
        if [&optional, &free].into_iter().flatten().any(String::is_empty) {
            return Err("`optional` and `free` each need a reason".into());
        }
        let stressed = keys.keys().filter(|_| is_own).cloned().collect();
        let name = written.get("event").and_then(Value::as_str).ok_or("each event needs an `event`")?;
        for (key, value) in defaults.get(name).into_iter().flatten() {
            keys.entry(key).or_insert_with(|| value.clone());
        }
        Ok(Self { keys, stressed, optional, free })
    }

    pub(crate) fn name(&self) -> &str {
        self.keys["event"].as_str().unwrap_or_default()
    }

    /// The event as a vector would spell it out.
    pub(crate) fn in_full(&self) -> Event {
        let reasons = [("optional", &self.optional), ("free", &self.free)];
        let reasons = reasons.into_iter().filter_map(|(key, reason)| Some((key.to_owned(), reason.clone()?.into())));
        self.keys.clone().into_iter().chain(reasons).collect()
    }
}

impl Case {
    pub(super) fn new(
        vector: &Vector,
        revision: &'static Revision,
        parts: Parts<'_>,
        common: &Common,
        budget: &mut Budget,
    ) -> Result<Self, String> {
        let name = vector.opening.as_deref().unwrap_or("peer-up");
        let opening = common.openings.get(name).ok_or_else(|| format!("there is no opening {name:?}"))?;
        let opening_wire = Wire::assemble(&opening.wire, parts, budget)?;
        let own_start = opening_wire.bytes.len();
        let mut wire = opening_wire.followed_by(&vector.wire, parts, budget)?;
        vector.cut_every.map_or(Ok(()), |size| wire.cut_every(size.get(), budget))?;
        let events =
            opening.events.iter().map(|event| (event, false)).chain(vector.events.iter().map(|event| (event, true)));
        Ok(Self {
            id: vector.id.clone(),
            title: vector.title.clone(),
            rules: vector.rules.clone(),
            revision,
            generated: false,
            wire,
            own_start,
            start: if vector.start.is_some() { Start::File } else { Start::Session },
            events: events
                .map(|(event, is_own)| Expected::new(event, is_own, &common.defaults))
                .collect::<Result<_, _>>()?,
            findings: vector.findings.clone(),
            unordered: vector.unordered,
            closes: vector.closes,
        })
    }

    /// Whether it can be sent to a station, and is not about a capture's flaws.
    pub(crate) fn is_for_stations(&self) -> bool {
        self.wire.lost.is_empty()
    }
}
