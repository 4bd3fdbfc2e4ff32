//! Plays both a router's BGP peer and its station, and compares what one said with what the other hears.

mod clock;
mod expect;
mod feeds;
mod handshake;
mod judge;
mod notification;
mod outcome;
mod peer;
mod play;
mod policy;
mod reported;
pub(super) mod run;
mod scenario;
mod schedule;
mod station;
mod table;
mod updates;

pub(crate) use scenario::Scenario;
