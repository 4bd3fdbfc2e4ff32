//! One event that a case expects.

use std::sync::Arc;

use indexmap::IndexMap;
use serde_json::Value;

use crate::formats::events::Event;

/// The keys to compare. Null means that a key is absent.
#[derive(Clone, Debug)]
pub(crate) struct Expected {
    name: String,
    /// What the case itself spells out.
    pub(super) spelled: Event,
    /// What it has in common with other events, unless it spells out otherwise.
    shared: Arc<Event>,
    /// Which of the case's sessions it comes from.
    pub(super) session: usize,
    /// Why a station may leave it out.
    pub(crate) optional: Option<String>,
    /// Why a station may do anything from here on.
    pub(crate) free: Option<String>,
}

impl Expected {
    pub(super) fn new(name: &str, spelled: Event, shared: Arc<Event>) -> Self {
        Self { name: name.into(), spelled, shared, session: 0, optional: None, free: None }
    }

    /// An event as a vector has it. `defaults` has the keys that all events of a name share.
    pub(super) fn written(written: &Event, defaults: &IndexMap<String, Arc<Event>>) -> Result<Self, String> {
        let mut spelled = written.clone();
        let Some(Value::String(name)) = spelled.shift_remove("event") else {
            return Err("each event needs an `event`".into());
        };
        let optional = take_reason(&mut spelled, "optional")?;
        let free = take_reason(&mut spelled, "free")?;
        let shared = defaults.get(&name).cloned().unwrap_or_default();
        Ok(Self { name, spelled, shared, session: 0, optional, free })
    }

    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn is_route(&self) -> bool {
        is_route(&self.name)
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Value> {
        self.spelled.get(key).or_else(|| self.shared.get(key))
    }

    /// Whether it has a value for a key.
    pub(crate) fn has(&self, key: &str) -> bool {
        self.get(key).is_some_and(|value| !value.is_null())
    }

    /// Every key but `event`.
    pub(crate) fn keys(&self) -> impl Iterator<Item = (&String, &Value)> {
        let not_overridden = self.shared.iter().filter(|(key, _)| !self.spelled.contains_key(*key));
        self.spelled.iter().chain(not_overridden)
    }

    pub(crate) fn tlvs(&self) -> &[Value] {
        self.get("tlvs").and_then(Value::as_array).map_or(&[], Vec::as_slice)
    }

    /// The event as a vector with no defaults would spell it out.
    pub(crate) fn in_full(&self) -> Event {
        let mut event = Event::from_iter([("event".to_owned(), self.name().into())]);
        event.extend(self.keys().map(|(key, value)| (key.clone(), value.clone())));
        if let Some(reason) = &self.optional {
            event.insert("optional".into(), reason.as_str().into());
        }
        if let Some(reason) = &self.free {
            event.insert("free".into(), reason.as_str().into());
        }
        event
    }
}

/// Takes `optional` or `free` out of the keys that are to be compared.
fn take_reason(spelled: &mut Event, key: &str) -> Result<Option<String>, String> {
    match spelled.shift_remove(key) {
        None => Ok(None),
        Some(Value::String(reason)) if !reason.is_empty() => Ok(Some(reason)),
        Some(_) => Err("`optional` and `free` each need a reason".into()),
    }
}

/// The name of an event that a subject gave. It is empty if the event has none.
pub(crate) fn name(event: &Event) -> &str {
    event.get("event").and_then(Value::as_str).unwrap_or_default()
}

pub(crate) fn is_route(name: &str) -> bool {
    matches!(name, "announce" | "withdraw")
}

/// The events before the first from which a station is free.
pub(super) fn required(events: &[Expected]) -> &[Expected] {
    match events.iter().position(|event| event.free.is_some()) {
        Some(first_free) => &events[..first_free],
        None => events,
    }
}
