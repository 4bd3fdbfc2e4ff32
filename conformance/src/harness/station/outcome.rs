//! What a station did with a case.

use crate::formats::events::Event;

/// What a subject did with one case.
pub(crate) enum Outcome {
    /// These events. `closed` says whether it closed the connection, where that can be seen.
    Answer {
        events: Vec<Event>,
        closed: Option<bool>,
    },
    /// It answered, but not with events.
    Garbled(String),
    Crash(String),
    Timeout(String),
}

/// An outcome, and the end of the subject's standard error by then.
pub(crate) struct Observed {
    pub(crate) outcome: Outcome,
    pub(crate) stderr: String,
}

/// Takes what was seen of each case, by its position, in any order.
pub(crate) type Done<'d> = &'d mut dyn FnMut(usize, Observed);
