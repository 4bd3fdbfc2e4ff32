//! Pairs each expected event with one of a subject's.
//!
//! Events come in order. Within a run of routes, or of statistics, different ones may change places, but what happens
//! to any one route keeps its order.

use std::collections::BTreeMap;

use serde_json::Value;

use super::standard::Standard;
use super::standing::{Effect, PEER_IDENTITY, Peer, Standing};
use super::values::{ROUTE_IDENTITY, canonical_prefix};
use super::wording;
use crate::formats::events::Event;
use crate::suite::expected::{Expected, is_route, name, required};

/// How far on to look, when telling an event that was left out from one that is wrong.
const LOOK_AHEAD: usize = 100;

/// The first way in which a subject's events are not the expected ones.
#[derive(Debug, PartialEq)]
pub(crate) struct Difference {
    pub(crate) reason: String,
    /// Where in each list it is.
    pub(crate) expected_at: usize,
    pub(crate) actual_at: usize,
}

/// Whether a station reports what the end of a peer, or of the session, implies.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Implied {
    Unreported,
    Reported,
}

pub(super) struct Matcher<'a> {
    standard: &'a Standard,
    actual: &'a [Event],
    implied: Implied,
    /// Whether `error` events are passed over.
    ignores_errors: bool,
    /// Which of `actual` are paired, or do not count.
    taken: Vec<bool>,
    /// The first that is not.
    head: usize,
    /// For each of `actual`, where its run of routes or statistics ends.
    run_ends: Vec<usize>,
    /// The positions of each prefix and type of statistic, so that a long run in any order is matched quickly.
    by_subject: BTreeMap<String, Vec<usize>>,
}

impl<'a> Matcher<'a> {
    pub(super) fn new(standard: &'a Standard, actual: &'a [Event], implied: Implied, ignores_errors: bool) -> Self {
        let mut matcher = Self {
            standard,
            actual,
            implied,
            ignores_errors,
            taken: Vec::new(),
            head: 0,
            run_ends: vec![0; actual.len()],
            by_subject: BTreeMap::new(),
        };
        matcher.taken = actual.iter().map(|event| !matcher.counts(name(event))).collect();
        let counted = Vec::from_iter((0..actual.len()).filter(|&position| !matcher.taken[position]));
        for run in counted.chunk_by(|&one, &other| are_alike(name(&actual[one]), name(&actual[other]))) {
            for &position in run {
                matcher.run_ends[position] = run[run.len() - 1] + 1;
                let subject = matcher.subject(name(&actual[position]), &|key| actual[position].get(key));
                matcher.by_subject.entry(subject).or_default().push(position);
            }
        }
        matcher.advance();
        matcher
    }

    pub(super) fn difference(mut self, events: &[Expected]) -> Option<Difference> {
        let mut standing = Standing::default();
        let mut left_out = Vec::new();
        for (position, expected) in required(events).iter().enumerate() {
            let effect = standing.apply(expected);
            let is_optional =
                expected.optional.is_some() || matches!(effect, Effect::StrayWithdrawal | Effect::Repetition);
            let mut ended = if let Effect::Ends(peers) = effect { peers } else { Vec::new() };
            self.pass_over_implied(&mut ended, expected.name() == "termination");
            if self.counts(expected.name()) {
                match self.pair(expected, &events[position + 1..]) {
                    Ok(()) => {}
                    Err(_) if is_optional => left_out.push(position),
                    Err(reason) => return Some(Difference { reason, expected_at: position, actual_at: self.head }),
                }
            }
            self.pass_over_implied(&mut ended, expected.name() == "termination");
        }
        let is_free = required(events).len() < events.len();
        if !is_free {
            self.pass_over_implied(&mut standing.take_all(), true);
        }
        let misreported = left_out.into_iter().find_map(|position| self.misreported(&events[position], position));
        let extra = self.actual.get(self.head).filter(|_| !is_free);
        misreported.or_else(|| {
            Some(Difference { reason: wording::extra(extra?), expected_at: events.len(), actual_at: self.head })
        })
    }

    fn counts(&self, name: &str) -> bool {
        self.standard.has_event(name) && !(self.ignores_errors && name == "error")
    }

    /// The prefix or the type of statistic that an event is about, as far as the subject reports it.
    fn subject<'e>(&self, name: &str, get: &dyn Fn(&str) -> Option<&'e Value>) -> String {
        let key = if is_route(name) { "prefix" } else { "stat_type" };
        match get(key).filter(|_| self.standard.has_key(name, key)) {
            Some(Value::String(prefix)) => canonical_prefix(prefix),
            Some(Value::Number(code)) => code.to_string(),
            _ => String::new(),
        }
    }

    fn take(&mut self, position: usize) {
        self.taken[position] = true;
        self.advance();
    }

    fn advance(&mut self) {
        while self.taken.get(self.head) == Some(&true) {
            self.head += 1;
        }
    }

    /// Takes the event that `expected` stands for, or says why there is none.
    fn pair(&mut self, expected: &Expected, later: &[Expected]) -> Result<(), String> {
        let Some(head) = self.actual.get(self.head) else { return Err(wording::missing(expected, None)) };
        if self.standard.fits(expected, head) {
            self.take(self.head);
            return Ok(());
        }
        let candidates = self.candidates(expected);
        let same_thing = self.same_thing(expected, &candidates);
        if let Some(&position) =
            same_thing.iter().find(|&&position| self.standard.fits(expected, &self.actual[position]))
        {
            self.take(position);
            return Ok(());
        }
        let nearest = same_thing.first().or(candidates.first()).map_or(head, |&position| &self.actual[position]);
        let is_a_later_one = || later.iter().take(LOOK_AHEAD).any(|later| self.standard.fits(later, nearest));
        match self.standard.differing_key(expected, nearest) {
            _ if same_thing.is_empty() && is_a_later_one() => Err(wording::missing(expected, None)),
            Some(key) if name(nearest) == expected.name() => Err(wording::wrong_key(expected, nearest, key)),
            _ => Err(wording::missing(expected, Some(nearest))),
        }
    }

    /// The unpaired events of the current run that have the prefix or type of `expected`.
    fn candidates(&self, expected: &Expected) -> Vec<usize> {
        if !are_alike(name(&self.actual[self.head]), expected.name()) {
            return Vec::new();
        }
        let run = self.head..self.run_ends[self.head];
        let positions = self.by_subject.get(&self.subject(expected.name(), &|key| expected.get(key)));
        positions
            .into_iter()
            .flatten()
            .copied()
            .filter(|position| run.contains(position) && !self.taken[*position])
            .collect()
    }

    /// Those of `candidates` that may be `expected`. For a route, that is only the next event of that very route.
    fn same_thing(&self, expected: &Expected, candidates: &[usize]) -> Vec<usize> {
        let is_hidden = |key: &&str| {
            expected.get(key).is_some_and(|value| !value.is_null()) && !self.standard.has_key(expected.name(), key)
        };
        let can_tell_apart = expected.is_route() && !["prefix", "rd", "nlri", "path_id"].iter().any(is_hidden);
        let is_same_route =
            |position: &usize| self.standard.agrees_in(&ROUTE_IDENTITY, expected, &self.actual[*position]);
        let same = candidates.iter().copied().filter(is_same_route);
        if can_tell_apart { same.take(1).collect() } else { same.collect() }
    }

    /// Takes the withdrawals of the routes of `ended`, and at the end of the session their Peer Downs too.
    fn pass_over_implied(&mut self, ended: &mut [Peer<'_>], is_end_of_session: bool) {
        if self.implied == Implied::Unreported || ended.is_empty() {
            return;
        }
        let mut down = vec![!is_end_of_session; ended.len()];
        while let Some(event) = self.actual.get(self.head) {
            let is_implied = match name(event) {
                "withdraw" => ended.iter_mut().any(|peer| self.remove_route(peer, event)),
                "peer_down" => ended.iter().zip(&mut down).any(|(peer, is_down)| {
                    self.standard.agrees_in(&PEER_IDENTITY, peer.named_by, event) && !std::mem::replace(is_down, true)
                }),
                _ => false,
            };
            if !is_implied {
                return;
            }
            self.take(self.head);
        }
    }

    fn remove_route(&self, peer: &mut Peer<'_>, withdrawal: &Event) -> bool {
        let is_withdrawn =
            |(_, route): &(&String, &&Expected)| self.standard.agrees_in(&ROUTE_IDENTITY, route, withdrawal);
        let key = peer.routes.iter().find(is_withdrawn).map(|(key, _)| key.clone());
        key.is_some_and(|key| peer.routes.remove(&key).is_some())
    }

    /// An optional event may be left out, but if it is there it must be right.
    fn misreported(&self, optional: &Expected, expected_at: usize) -> Option<Difference> {
        (self.head..self.actual.len()).filter(|&position| !self.taken[position]).find_map(|actual_at| {
            let event = &self.actual[actual_at];
            let is_it = name(event) == optional.name()
                && self.standard.agrees_in(&ROUTE_IDENTITY, optional, event)
                && self.standard.agrees_in(&["stat_type"], optional, event);
            let key = self.standard.differing_key(optional, event).filter(|_| is_it)?;
            Some(Difference { reason: wording::wrong_key(optional, event, key), expected_at, actual_at })
        })
    }
}

fn are_alike(one: &str, other: &str) -> bool {
    (is_route(one) && is_route(other)) || (one == "stat" && other == "stat")
}
