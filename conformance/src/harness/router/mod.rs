//! Plays both a router's BGP peer and its station, and compares what one said with what the other hears.

mod expect;
mod peer;
mod play;
pub(super) mod run;
mod scenario;
mod station;
mod table;

pub(crate) use scenario::Scenario;
