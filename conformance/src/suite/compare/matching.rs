//! Pairs each expected event with one of a subject's.
//!
//! Events come in order. Within a run of routes, or of statistics, different ones may change places, but what happens
//! to any one route keeps its order.

use std::collections::BTreeMap;

use serde_json::Value;

use super::difference::Difference;
use super::rib::{PEER_IDENTITY, Peer, Rib};
use super::standard::Standard;
use super::values::{ROUTE_IDENTITY, canonical_prefix};
use super::wording;
use crate::formats::events::Event;
use crate::suite::expected::{Expected, is_route, name, required};

/// How many expected events to look ahead, when telling an event that was left out from one that is wrong.
const LOOK_AHEAD: usize = 100;
/// The keys that an NLRI gives a route.
const NLRI_KEYS: [&str; 4] = ["prefix", "rd", "nlri", "path_id"];

/// Whether a station reports the withdrawals and Peer Downs that the end of a peer, or of the session, implies.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ImpliedEvents {
    Unreported,
    Reported,
}

/// What is done with a subject's `error` events.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Errors {
    Compared,
    Ignored,
}

/// What has ended some peers.
#[derive(Clone, Copy, PartialEq)]
enum Ending {
    /// A Peer Down implies the withdrawal of its peer's routes.
    PeerDown,
    /// The end of a session implies a Peer Down for each peer as well.
    Session,
}

pub(super) struct Matcher<'a> {
    standard: &'a Standard,
    actual: &'a [Event],
    implied: ImpliedEvents,
    errors: Errors,
    /// For each of `actual`, whether it is paired or is not compared at all.
    taken: Vec<bool>,
    /// The position of the first of `actual` that is not taken.
    head: usize,
    /// For each of `actual`, where its run of routes or statistics ends.
    run_ends: Vec<usize>,
    /// The positions of each prefix and type of statistic, so that a long run in any order is matched quickly.
    positions_by_key: BTreeMap<String, Vec<usize>>,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(standard: &'a Standard, actual: &'a [Event], implied: ImpliedEvents, errors: Errors) -> Self {
        let mut matcher = Self {
            standard,
            actual,
            implied,
            errors,
            taken: Vec::new(),
            head: 0,
            run_ends: vec![0; actual.len()],
            positions_by_key: BTreeMap::new(),
        };
        matcher.taken = actual.iter().map(|event| !matcher.is_compared(name(event))).collect();
        matcher.index_runs();
        matcher.advance_head();
        matcher
    }

    /// Fills in `run_ends` and `positions_by_key`. An event that is not compared does not end a run.
    fn index_runs(&mut self) {
        let actual = self.actual;
        let compared = Vec::from_iter((0..actual.len()).filter(|&position| !self.taken[position]));
        for run in compared.chunk_by(|&one, &next| can_share_run(name(&actual[one]), name(&actual[next]))) {
            let run_end = run[run.len() - 1] + 1;
            for &position in run {
                self.run_ends[position] = run_end;
                let event = &actual[position];
                let key = self.lookup_key(name(event), |key| event.get(key));
                self.positions_by_key.entry(key).or_default().push(position);
            }
        }
    }

    pub(super) fn difference(mut self, events: &[Expected]) -> Option<Difference> {
        let required_events = required(events);
        let mut rib = Rib::default();
        // The positions of the optional events that found no partner.
        let mut left_out = Vec::new();
        for (position, expected) in required_events.iter().enumerate() {
            let effect = rib.apply(expected);
            let is_optional = expected.optional.is_some() || effect.leaves_rib_unchanged();
            let mut ended = effect.into_ended_peers();
            let ending = if expected.name() == "termination" { Ending::Session } else { Ending::PeerDown };

            // What an event implies may be reported before it or after it.
            self.take_implied(&mut ended, ending);
            if self.is_compared(expected.name())
                && let Err(reason) = self.pair(expected, &events[position + 1..])
            {
                if !is_optional {
                    return Some(Difference { reason, expected_at: position, actual_at: self.head });
                }
                left_out.push(position);
            }
            self.take_implied(&mut ended, ending);
        }

        let is_station_free = required_events.len() < events.len();
        if is_station_free {
            return self.first_misreported(events, &left_out);
        }
        self.take_implied(&mut rib.into_peers(), Ending::Session);
        self.first_misreported(events, &left_out).or_else(|| self.first_extra(events.len()))
    }

    fn is_compared(&self, name: &str) -> bool {
        let is_ignored_error = name == "error" && self.errors == Errors::Ignored;
        self.standard.has_event(name) && !is_ignored_error
    }

    /// The prefix or the type of statistic that an event is about. It is empty if the subject does not report that.
    fn lookup_key<'e>(&self, name: &str, value_of: impl Fn(&str) -> Option<&'e Value>) -> String {
        let key = if is_route(name) { "prefix" } else { "stat_type" };
        if !self.standard.has_key(name, key) {
            return String::new();
        }
        match value_of(key) {
            Some(Value::String(prefix)) => canonical_prefix(prefix),
            Some(Value::Number(code)) => code.to_string(),
            _ => String::new(),
        }
    }

    fn take(&mut self, position: usize) {
        self.taken[position] = true;
        self.advance_head();
    }

    fn advance_head(&mut self) {
        while self.taken.get(self.head) == Some(&true) {
            self.head += 1;
        }
    }

    /// Takes the event that `expected` stands for, or says why there is none. `later` are the expected events after it.
    fn pair(&mut self, expected: &Expected, later: &[Expected]) -> Result<(), String> {
        let Some(head) = self.actual.get(self.head) else { return Err(wording::missing(expected, None)) };
        if self.standard.fits(expected, head) {
            self.take(self.head);
            return Ok(());
        }

        let similar = self.similar_in_run(expected);
        let candidates = self.with_same_identity(expected, &similar);
        let fitting = candidates.iter().find(|&&position| self.standard.fits(expected, &self.actual[position]));
        if let Some(&position) = fitting {
            self.take(position);
            return Ok(());
        }

        let nearest = match candidates.first().or(similar.first()) {
            Some(&position) => &self.actual[position],
            None => head,
        };
        if candidates.is_empty() && self.is_expected_later(nearest, later) {
            return Err(wording::missing(expected, None));
        }
        Err(self.describe_mismatch(expected, nearest))
    }

    fn is_expected_later(&self, event: &Event, later: &[Expected]) -> bool {
        later.iter().take(LOOK_AHEAD).any(|expected| self.standard.fits(expected, event))
    }

    fn describe_mismatch(&self, expected: &Expected, nearest: &Event) -> String {
        match self.standard.differing_key(expected, nearest) {
            Some(key) if name(nearest) == expected.name() => wording::wrong_key(expected, nearest, key),
            _ => wording::missing(expected, Some(nearest)),
        }
    }

    /// The unpaired events of the current run that have the prefix, or the type of statistic, of `expected`.
    fn similar_in_run(&self, expected: &Expected) -> Vec<usize> {
        if !can_share_run(name(&self.actual[self.head]), expected.name()) {
            return Vec::new();
        }
        let key = self.lookup_key(expected.name(), |key| expected.get(key));
        let Some(positions) = self.positions_by_key.get(&key) else { return Vec::new() };
        let run = self.head..self.run_ends[self.head];
        positions.iter().copied().filter(|position| run.contains(position) && !self.taken[*position]).collect()
    }

    /// Those of `similar` that may be `expected`. For a route, that is only the next event of that very route.
    fn with_same_identity(&self, expected: &Expected, similar: &[usize]) -> Vec<usize> {
        let positions = similar.iter().copied();
        let same =
            positions.filter(|&position| self.standard.agrees_in(&ROUTE_IDENTITY, expected, &self.actual[position]));
        if self.is_identifiable_route(expected) { same.take(1).collect() } else { same.collect() }
    }

    /// Whether an event is a route, and the subject prints all of its NLRI. Otherwise several routes may look the same.
    fn is_identifiable_route(&self, expected: &Expected) -> bool {
        expected.is_route()
            && NLRI_KEYS.iter().all(|key| !expected.has(key) || self.standard.has_key(expected.name(), key))
    }

    /// Takes events from the head for as long as the end of these peers implies them.
    fn take_implied(&mut self, ended: &mut [Peer<'_>], ending: Ending) {
        if self.implied == ImpliedEvents::Unreported || ended.is_empty() {
            return;
        }
        let mut awaits_peer_down = vec![ending == Ending::Session; ended.len()];
        while let Some(event) = self.actual.get(self.head) {
            let is_implied = match name(event) {
                "withdraw" => self.remove_route(ended, event),
                "peer_down" => self.mark_peer_down(ended, &mut awaits_peer_down, event),
                _ => false,
            };
            if !is_implied {
                return;
            }
            self.take(self.head);
        }
    }

    /// Removes the route that a withdrawal names, and says whether one of the peers had it.
    fn remove_route(&self, peers: &mut [Peer<'_>], withdrawal: &Event) -> bool {
        for peer in peers {
            let found =
                peer.routes.iter().find(|(_, route)| self.standard.agrees_in(&ROUTE_IDENTITY, route, withdrawal));
            if let Some((key, _)) = found {
                let key = key.clone();
                peer.routes.remove(&key);
                return true;
            }
        }
        false
    }

    /// Marks the peer that a Peer Down names, and says whether one of the peers still awaited it.
    fn mark_peer_down(&self, peers: &[Peer<'_>], awaits_peer_down: &mut [bool], peer_down: &Event) -> bool {
        for (peer, awaits) in peers.iter().zip(awaits_peer_down) {
            if *awaits && self.standard.agrees_in(&PEER_IDENTITY, peer.named_by, peer_down) {
                *awaits = false;
                return true;
            }
        }
        false
    }

    /// An optional event may be left out, but if it is there it must be right.
    fn first_misreported(&self, events: &[Expected], left_out: &[usize]) -> Option<Difference> {
        left_out.iter().find_map(|&position| self.misreported(&events[position], position))
    }

    /// The first unpaired event that is about the same thing as an optional one, and has a wrong key.
    fn misreported(&self, optional: &Expected, expected_at: usize) -> Option<Difference> {
        for (actual_at, event) in self.actual.iter().enumerate().skip(self.head) {
            if self.taken[actual_at] || !self.is_about_the_same(optional, event) {
                continue;
            }
            if let Some(key) = self.standard.differing_key(optional, event) {
                return Some(Difference { reason: wording::wrong_key(optional, event, key), expected_at, actual_at });
            }
        }
        None
    }

    fn is_about_the_same(&self, expected: &Expected, event: &Event) -> bool {
        name(event) == expected.name()
            && self.standard.agrees_in(&ROUTE_IDENTITY, expected, event)
            && self.standard.agrees_in(&["stat_type"], expected, event)
    }

    /// The first event that is left once all the expected ones are paired.
    fn first_extra(&self, expected_at: usize) -> Option<Difference> {
        let extra = self.actual.get(self.head)?;
        Some(Difference { reason: wording::extra(extra), expected_at, actual_at: self.head })
    }
}

/// Whether events of these two names are both routes, or both statistics.
fn can_share_run(one: &str, other: &str) -> bool {
    (is_route(one) && is_route(other)) || (one == "stat" && other == "stat")
}
