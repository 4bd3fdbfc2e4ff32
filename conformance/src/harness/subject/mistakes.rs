//! What the keys of a subject file cannot say, though it is well-formed. Only the first mistake is reported.

use std::path::Path;

use super::file::SubjectFile;
use super::router::{Offer, Router};
use crate::catalog::Catalog;
use crate::english::either;
use crate::suite::compare::EVENTS;

/// The longest `timeout`, in seconds.
const LONGEST_TIMEOUT: f64 = 86_400.0;
/// The longest `clock_tolerance`, in seconds. Scenarios pause for twice as long, so a clock that is further off has to
/// be set.
const LONGEST_TOLERANCE: f64 = 60.0;
const MOST_AT_ONCE: u8 = 16;

pub(super) struct Mistake {
    /// The key to point at.
    pub(super) key: &'static str,
    pub(super) complaint: String,
}

fn mistake(key: &'static str, complaint: impl Into<String>) -> Result<(), Mistake> {
    Err(Mistake { key, complaint: complaint.into() })
}

/// Checks the keys at the top of the file.
pub(super) fn check_file(file: &SubjectFile, catalog: &Catalog) -> Result<(), Mistake> {
    check_kind(file)?;
    check_file_names(file)?;
    check_event_names(file)?;
    check_query(file)?;
    if file.timeout.is_some_and(|seconds| !(0.001..=LONGEST_TIMEOUT).contains(&seconds)) {
        return mistake("timeout", format!("write a number of seconds from 0.001 to {LONGEST_TIMEOUT}"));
    }
    for name in &file.revisions {
        if let Err(error) = catalog.revision(name) {
            return mistake("revisions", error.to_string());
        }
    }
    Ok(())
}

fn check_kind(file: &SubjectFile) -> Result<(), Mistake> {
    let kinds = [file.decoder.is_some(), file.station.is_some(), file.router.is_some()];
    if kinds.iter().filter(|&&is_kind| is_kind).count() != 1 {
        return mistake("name", "a subject has exactly one of `decoder`, `station` and `router`");
    }
    let is_running = file.router.as_ref().is_some_and(|router| router.bgp.is_some() && router.station.is_some());
    if file.command.is_none() && !is_running {
        return mistake(
            "name",
            "a subject needs a `command`, unless it is a running router with `bgp` and `station` addresses",
        );
    }
    Ok(())
}

fn check_file_names(file: &SubjectFile) -> Result<(), Mistake> {
    let output = file.station.as_ref().and_then(|station| station.output.as_ref());
    for name in file.files.keys().chain(output) {
        let is_bare_name = Path::new(name).file_name().is_some_and(|last| last == name.as_str());
        if !is_bare_name {
            return mistake("files", format!("{name:?} must be a file's name, with no folder"));
        }
    }
    Ok(())
}

fn check_event_names(file: &SubjectFile) -> Result<(), Mistake> {
    let Some(events) = &file.events else { return Ok(()) };
    match events.keys().find(|event| !EVENTS.contains(&event.as_str())) {
        Some(event) => mistake("events", format!("{event:?} is not {}", either(EVENTS))),
        None => Ok(()),
    }
}

fn check_query(file: &SubjectFile) -> Result<(), Mistake> {
    let Some(station) = file.station.as_ref().filter(|station| station.query.is_some()) else { return Ok(()) };
    if file.events.as_ref().is_some_and(|events| !events.contains_key("announce")) {
        return mistake("events", "a table is made of `announce` events, so list their keys");
    }
    if station.output.is_some() {
        return mistake("station", "a station has `query` or `output`, not both");
    }
    Ok(())
}

/// Checks the keys under `router`, if the file has that.
pub(super) fn check_router(file: &SubjectFile) -> Result<(), Mistake> {
    let Some(router) = &file.router else { return Ok(()) };
    check_peers(router)?;
    if let Some(since) = router.offers_since.keys().find(|since| !is_version_number(since)) {
        return mistake("offers_since", format!("{since:?} is no version number, such as \"10.0\""));
    }
    if !router.offers_since.is_empty() && file.version.is_none() {
        return mistake("offers_since", "this needs the subject's `version` command");
    }
    if router.clock_tolerance.is_some_and(|seconds| !(0.0..=LONGEST_TOLERANCE).contains(&seconds)) {
        return mistake("clock_tolerance", format!("write a number of seconds from 0 to {LONGEST_TOLERANCE}"));
    }
    check_copies(router)
}

fn check_peers(router: &Router) -> Result<(), Mistake> {
    let vrf = router.vrf.as_ref();
    let second_peer = router.second_peer.as_ref();
    if router.offers_in_any_version(Offer::Vrf) && vrf.is_none() {
        return mistake("offers", "the offer `vrf` needs the key `vrf`, with its `peer_address` and `rd`");
    }
    let offers_rib_out =
        router.offers_in_any_version(Offer::RibOutPre) || router.offers_in_any_version(Offer::RibOutPost);
    if offers_rib_out && second_peer.is_none() {
        return mistake("offers", "an Adj-RIB-Out needs the key `second_peer`, with its `peer_address` and `peer_as`");
    }
    if second_peer.is_some_and(|second| second.peer_as == router.peer_as) {
        return mistake("second_peer", "give it another AS than the first peer's, or the router may pass nothing on");
    }
    if vrf.is_some_and(|vrf| vrf.peer_address == router.peer_address)
        || second_peer.is_some_and(|second| second.peer_address == router.peer_address)
    {
        return mistake("peer_address", "each of the suite's peers needs an address of its own");
    }
    Ok(())
}

fn check_copies(router: &Router) -> Result<(), Mistake> {
    if router.at_once.is_some_and(|copies| !(1..=MOST_AT_ONCE).contains(&copies)) {
        return mistake("at_once", format!("write a number from 1 to {MOST_AT_ONCE}"));
    }
    if router.copies_at_once() > 1 && (router.bgp.is_some() || router.station.is_some()) {
        return mistake("at_once", "copies cannot share the addresses `bgp` and `station`");
    }
    Ok(())
}

fn is_version_number(text: &str) -> bool {
    text.split('.').all(|part| part.parse::<u32>().is_ok())
}
