//! What a station did with a case.

use crate::error::Error;
use crate::formats::events::Event;
use crate::suite::compare::Held;

/// What a subject did with one case.
pub(crate) enum Outcome {
    /// These events. `closed` says whether it closed the connection, where that can be seen.
    Answer {
        events: Vec<Event>,
        closed: Option<bool>,
    },
    /// This table, from a collector that is asked.
    Table {
        held: Held,
        closed: Option<bool>,
    },
    /// It answered, but not with events.
    Garbled(String),
    Crash(String),
    Timeout(String),
}

impl Outcome {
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

/// Takes what was seen of each case, by its position, in any order.
pub(crate) type Done<'d> = &'d mut dyn FnMut(usize, Observed);
