//! What a station did with a case.

use crate::error::Error;
use crate::formats::events::Event;
use crate::suite::compare::Held;

/// What a subject did with one case.
pub(crate) enum Outcome {
    /// It reported these events.
    Answer {
        events: Vec<Event>,
        connection: ConnectionState,
    },
    /// It is a collector with a `query`, and held this table.
    Table {
        held: Held,
        connection: ConnectionState,
    },
    /// It answered, but not with events.
    Garbled(String),
    Crash(String),
    Timeout(String),
}

/// What the subject had done with the connection by the end of a case.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum ConnectionState {
    Open,
    Closed,
    /// That cannot be seen: the subject is a decoder, or the suite had to hang up first.
    Unknown,
}

impl Outcome {
    /// The answer of a decoder, which has no connection.
    pub(crate) fn decoded(events: Vec<Event>) -> Self {
        Self::Answer { events, connection: ConnectionState::Unknown }
    }

    /// The events or the routes that it gave.
    pub(crate) fn events(&self) -> &[Event] {
        match self {
            Self::Answer { events, .. } => events,
            Self::Table { held, .. } => &held.routes,
            _ => &[],
        }
    }
}

/// Why a case did not get to its answer.
pub(crate) enum Stop {
    /// The subject failed.
    Failed(Outcome),
    /// The run cannot go on.
    Error(Error),
}

impl From<Outcome> for Stop {
    fn from(outcome: Outcome) -> Self {
        Self::Failed(outcome)
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Error(error)
    }
}

impl From<std::io::Error> for Stop {
    fn from(error: std::io::Error) -> Self {
        Self::Error(error.into())
    }
}

/// An outcome, and the end of the subject's standard error by then.
pub(crate) struct Observed {
    pub(crate) outcome: Outcome,
    pub(crate) stderr: String,
    /// The process had served other cases before.
    pub(crate) is_shared: bool,
}

/// A callback that is given each case's position and what was seen of it. The cases may come in any order.
pub(crate) type OnObserved<'a> = &'a mut dyn FnMut(usize, Observed);
