//! What reading one message yields: its events, and perhaps a fault.

use serde_json::{Map, Value};

pub(super) type Event = Map<String, Value>;

#[derive(Clone, Copy)]
pub(super) enum Fault {
    /// The station goes on to the next message.
    Malformed(&'static str),
    /// The station ends the session.
    Fatal(&'static str),
}

#[derive(Default)]
pub(super) struct Report {
    pub(super) events: Vec<Event>,
    pub(super) fault: Option<Fault>,
}

impl Report {
    /// Records a fault. A message gives one `error`, so the first is kept unless a later one ends the session.
    pub(super) fn note(&mut self, fault: Fault) {
        if self.fault.is_none() || matches!(fault, Fault::Fatal(_)) {
            self.fault = Some(fault);
        }
    }

    /// Returns the value of a part that the message can do without, or records its fault.
    pub(super) fn tolerate<T>(&mut self, result: Result<T, Fault>) -> Option<T> {
        match result {
            Ok(value) => Some(value),
            Err(fault) => {
                self.note(fault);
                None
            }
        }
    }
}

pub(super) fn new_event(kind: &str) -> Event {
    let mut event = Event::new();
    set(&mut event, "event", kind);
    event
}

pub(super) fn error_event(detail: &str) -> Event {
    let mut event = new_event("error");
    set(&mut event, "detail", detail);
    event
}

pub(super) fn set(event: &mut Event, key: &str, value: impl Into<Value>) {
    event.insert(key.to_owned(), value.into());
}

/// Returns the text under a key, which is empty if there is none.
pub(super) fn text<'a>(event: &'a Event, key: &str) -> &'a str {
    event.get(key).and_then(Value::as_str).unwrap_or_default()
}
