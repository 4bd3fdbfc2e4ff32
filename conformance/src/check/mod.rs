//! Judges an exporter by its feed. The codec reads all that can be read, and the rules here say what is wrong with it.
//!
//! `checker` takes the feed, and `state` leads each message through the modules that hold the rules. Those report to a
//! `judge`, which keeps the findings in a `ledger`.

mod attributes;
mod checker;
mod codes;
mod declared;
mod dump;
mod excerpt;
mod excuse;
mod extended_flags;
mod extension;
mod facts;
mod faults;
mod finding;
mod groups;
mod guesses;
mod header;
mod judge;
mod ledger;
mod live_reporter;
mod loc_rib_names;
mod mirroring;
mod mismatch;
mod next_hop;
mod numbering;
mod open;
mod path_ids;
mod peer_up;
mod peers;
mod rule;
mod sequence;
mod session;
mod spans;
mod state;
mod stateless;
mod stats;
mod timestamps;
mod tlv_order;
mod tlvs;
mod update;
mod verdict;

pub(crate) use checker::{Checker, Options};
pub(crate) use facts::Fact;
pub(crate) use finding::Finding;
pub(crate) use live_reporter::LiveReporter;
pub(crate) use verdict::{SessionSummary, Verdict};
