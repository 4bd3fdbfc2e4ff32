//! A BMP station with switchable quirks, which measures how well the suite tells wrong stations from right ones.
//!
//! It shares no code with the codec, so that a mistake in one is not repeated in the other.

mod as_path;
mod attributes;
mod bgp;
mod config;
mod cursor;
mod family;
mod framing;
mod indexes;
mod leniency;
mod messages;
mod monitoring;
mod names;
mod nlri;
mod notation;
mod numbers;
mod output;
mod peer_header;
mod peers;
mod quirk;
mod report;
mod rib;
mod station;
mod stats;
mod tlv;
mod tlv_values;
mod update;

pub(crate) use quirk::{Quirk, RIGHT, WRONG};
pub(crate) use station::read;
