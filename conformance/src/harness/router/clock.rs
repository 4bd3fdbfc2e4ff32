//! The time of day, in the form that BMP's timestamps have.

use std::time::{Duration, SystemTime};

/// The time since the start of 1970, UTC.
pub(super) type Time = Duration;

pub(super) fn now() -> Time {
    SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default()
}

/// The time that a timestamp gives. Zero says that the router does not know it (RFC 7854 §4.2).
pub(super) fn timestamp(seconds: u64, microseconds: u64) -> Option<Time> {
    let time = Duration::from_secs(seconds).saturating_add(Duration::from_micros(microseconds));
    (!time.is_zero()).then_some(time)
}
