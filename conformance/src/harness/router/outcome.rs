//! What came of playing a scenario.

use super::expect::Mismatch;
use crate::error::Error;

/// Why a scenario did not run to its end.
pub(super) enum Stop {
    Failed(Mismatch),
    Unsupported(String),
    Crashed(String),
    /// The router did not connect to the station, or take the BGP session.
    Unreachable(String),
    Error(Error),
}

impl<E: Into<Error>> From<E> for Stop {
    fn from(error: E) -> Self {
        Self::Error(error.into())
    }
}

pub(super) struct Played {
    pub(super) result: Result<(), Stop>,
    /// The router took a BGP session, so it was started and configured well enough for that.
    pub(super) has_peered: bool,
    /// The message that a failure names.
    pub(super) faulty_message: Option<Vec<u8>>,
    /// The bytes of each BMP session.
    pub(super) recordings: Vec<Vec<u8>>,
}

impl Played {
    /// For a scenario that could not even be begun.
    pub(super) fn unsupported(reason: String) -> Self {
        Self { result: Err(Stop::Unsupported(reason)), has_peered: false, faulty_message: None, recordings: Vec::new() }
    }
}
