//! Compares what the peers said and heard over BGP with what the feed says.

mod choose;
mod mirror;
mod routes;
mod scene;
mod session;
mod stats;
mod time;
mod tlvs;

pub(super) use choose::standing;
pub(super) use scene::{Mismatch, Scene, Standing};
