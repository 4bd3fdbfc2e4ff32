//! Runs a case against our own codec and rules, in both directions.

use std::collections::BTreeSet;

use bmp_registry::Level;
use serde_json::Value;

use super::case::{Case, Findings};
use super::compare::{Difference, exact_difference};
use super::expected::{is_route, name};
use super::rebuild;
use crate::catalog::Catalog;
use crate::check::{self, Checker};
use crate::error::Result;
use crate::formats::events::{self, Event};
use crate::formats::{RouterNames, json};
use crate::limits::Limits;
use crate::stream::feed::{Break, Choice, Feed, Item, Place, Sink};
use crate::stream::hex;
use crate::stream::input::{Origin, Streams};

pub(super) const REVISION_RULE: &str = "session.revision";
pub(super) const ORDER_RULES: [&str; 4] = ["tlv.order", "tlv.index-order", "group.position", "stateless.position"];

/// Our own codec as the subject of any number of cases.
pub(crate) struct OwnCodec<'a> {
    catalog: &'a Catalog,
    /// The openings that have come back whole, by revision. Thousands of cases share a few.
    rebuilt: BTreeSet<(&'static str, Vec<u8>)>,
}

impl<'a> OwnCodec<'a> {
    pub(crate) fn new(catalog: &'a Catalog) -> Self {
        Self { catalog, rebuilt: BTreeSet::new() }
    }

    /// The events that we give, and the first way in which we fail the case, if we do.
    pub(crate) fn run(&mut self, case: &Case) -> Result<(Vec<Event>, Option<Difference>)> {
        let catalog = self.catalog;
        let opening = (case.revision.name, case.wire.bytes[..case.own_start].to_vec());
        let rebuild_from = if self.rebuilt.contains(&opening) { case.own_start as u64 } else { 0 };
        let mut decoder =
            Decoder { catalog, rebuild_from, routers: RouterNames::default(), events: Vec::new(), failure: None };
        feed(catalog, case, Choice::Trusted(case.revision), &mut decoder)?;
        if decoder.failure.is_none() {
            self.rebuilt.insert(opening);
        }
        let at_start = |reason| Difference { reason, expected_at: 0, actual_at: 0 };
        let failure = match exact_difference(&case.events, &decoder.events).or(decoder.failure.map(at_start)) {
            None => compare_findings(catalog, case)?.map(at_start),
            failure => failure,
        };
        Ok((decoder.events, failure))
    }
}

/// The families of the routes in a case's bytes.
pub(super) fn families(catalog: &Catalog, case: &Case) -> Result<Vec<Value>> {
    let mut decoder =
        Decoder { catalog, rebuild_from: u64::MAX, routers: RouterNames::default(), events: Vec::new(), failure: None };
    feed(catalog, case, Choice::Trusted(case.revision), &mut decoder)?;
    let routes = decoder.events.iter().filter(|event| is_route(name(event)));
    Ok(routes.filter_map(|route| route.get("family").cloned()).collect())
}

/// What `check` says of a case's bytes.
pub(crate) fn check(catalog: &Catalog, case: &Case) -> Result<check::Verdict> {
    let mut checker = Checker::new(catalog, check::Options::default(), &Limits::default())?;
    // An overlay's revision may well fit a case's odd TLV, which its author could not foresee.
    let is_about_revisions = case.names(REVISION_RULE);
    let choice = if is_about_revisions || !catalog.has_overlays() { Choice::Claimed } else { Choice::Trusted };
    feed(catalog, case, choice(case.revision), &mut checker)?;
    Ok(checker.verdict())
}

pub(super) fn feed(catalog: &Catalog, case: &Case, choice: Choice, sink: &mut dyn Sink) -> Result<()> {
    let mut feed = Feed::new(catalog, choice, &Limits::default(), sink);
    let mut streams = Vec::new();
    for turn in &case.turns {
        if let Some(replaced) = turn.replaces {
            feed.close(streams[replaced])?;
        }
        if turn.session == streams.len() {
            streams.push(feed.open(Origin::of_file(case.start)));
        }
        for (bytes, is_lost) in case.wire.writes(&turn.bytes) {
            if is_lost {
                feed.gap(streams[turn.session], bytes.len() as u64, "they were not captured")?
            } else {
                feed.data(streams[turn.session], bytes)?
            }
        }
    }
    streams.into_iter().try_for_each(|stream| feed.close(stream))
}

fn compare_findings(catalog: &Catalog, case: &Case) -> Result<Option<String>> {
    let is_compared = |rule: &str, level| {
        case.names(rule)
            || match case.compared_findings {
                Findings::ErrorsAndWarnings => level != Level::Note,
                Findings::AllButOrder => level != Level::Note && !ORDER_RULES.contains(&rule),
                Findings::Errors => level == Level::Error,
                Findings::Named => false,
            }
    };
    let findings = check(catalog, case)?.findings;
    let is_foreseen = |rule: &String| !case.spared_rules.contains(rule);
    if let Some(extra) = findings
        .iter()
        .find(|it| is_compared(&it.rule, it.level) && is_foreseen(&it.rule) && !case.findings.contains(&it.rule))
    {
        return Ok(Some(format!("`check` should not raise {}: {}", extra.rule, extra.seen)));
    }
    for (rule, level) in case.levels.iter().filter(|(rule, _)| is_foreseen(rule)) {
        // The worst come first.
        if let Some(found) = findings.iter().find(|found| found.rule == *rule).filter(|found| found.level != *level) {
            return Ok(Some(format!("`check` should raise {rule} at the level {level}, not {}", found.level)));
        }
    }
    let raised: BTreeSet<&str> = findings.iter().map(|finding| finding.rule.as_str()).collect();
    Ok(case
        .findings
        .iter()
        .find(|rule| !raised.contains(rule.as_str()))
        .map(|rule| format!("`check` should raise {rule}")))
}

struct Decoder<'a> {
    catalog: &'a Catalog,
    /// The offset of the first message that is built again.
    rebuild_from: u64,
    routers: RouterNames,
    events: Vec<Event>,
    failure: Option<String>,
}

impl Decoder<'_> {
    fn build_again(&mut self, item: &Item<'_, '_>, is_sound: bool) -> Result<()> {
        if let Ok(message) = item.decoded
            && is_sound
        {
            self.expect_same(
                item,
                "typed values",
                rebuild::rebuild(message, item.frame, self.catalog.has_overlays()).map_err(Into::into),
            );
        }
        let mut line = Vec::new();
        json::write_line(&mut line, item, None)?;
        self.expect_same(
            item,
            "its JSON",
            json::read::message(&serde_json::from_slice(&line)?, self.catalog, &Limits::default())
                .map(|(_, bytes)| bytes),
        );
        Ok(())
    }

    fn expect_same(&mut self, item: &Item<'_, '_>, route: &str, built: Result<Vec<u8>>) {
        let failure = match built {
            Ok(bytes) if bytes == item.frame.bytes() => return,
            Ok(bytes) => format!("gives {}", super::compare::shorten(&hex::spaced(&bytes))),
            Err(error) => format!("fails: {error}"),
        };
        self.failure.get_or_insert(format!("building message {} from {route} {failure}", item.place.message));
    }
}

impl Sink for Decoder<'_> {
    fn message(&mut self, item: &Item<'_, '_>) -> Result<()> {
        let malformation = item
            .decoded
            .as_ref()
            .map_or_else(|error| Some(error.to_string()), |it| it.malformation().map(|it| it.to_string()));
        if item.place.offset >= self.rebuild_from {
            self.build_again(item, malformation.is_none())?;
        }
        self.routers.observe(item);
        events::of_message(item, self.routers.of(item.place.session), malformation, &|_, _| true, &mut |event| {
            self.events.push(event);
            Ok(())
        })
    }

    fn broken(&mut self, place: Place, what: &Break) -> Result<()> {
        self.events.extend(events::of_break(place, self.routers.of(place.session), what));
        Ok(())
    }
}
