//! Runs a case against our own codec and rules, in both directions.

use std::collections::BTreeSet;

use bmp_registry::Level;

use super::compare::{Comparison, Standard};
use super::{Case, rebuild};
use crate::catalog::Catalog;
use crate::check::{self, Checker};
use crate::error::Result;
use crate::formats::events::{self, Event};
use crate::formats::json;
use crate::limits::Limits;
use crate::stream::feed::{Break, Choice, Feed, Item, Place, Sink};
use crate::stream::hex;
use crate::stream::input::{Origin, Streams};

const ORDER_RULES: [&str; 4] = ["tlv.order", "tlv.index-order", "group.position", "stateless.position"];

/// The events that we give, and the first way in which we fail the case, if we do.
pub(crate) fn run(catalog: &Catalog, case: &Case) -> Result<(Vec<Event>, Option<String>)> {
    let mut decoder = Decoder { catalog, events: Vec::new(), failure: None };
    feed(catalog, case, Choice::Exactly(case.revision), &mut decoder)?;
    let failure = match Standard::Exact.compare(case, &decoder.events) {
        Comparison::Different(reason) => Some(reason),
        _ => decoder.failure.map_or_else(|| compare_findings(catalog, case), |failure| Ok(Some(failure)))?,
    };
    Ok((decoder.events, failure))
}

/// What `check` says of a case's bytes.
pub(crate) fn check(catalog: &Catalog, case: &Case) -> Result<check::Verdict> {
    let mut checker = Checker::new(catalog, check::Options::default(), &Limits::default())?;
    feed(catalog, case, Choice::Claimed(case.revision), &mut checker)?;
    Ok(checker.verdict())
}

fn feed(catalog: &Catalog, case: &Case, choice: Choice, sink: &mut dyn Sink) -> Result<()> {
    let mut feed = Feed::new(catalog, choice, &Limits::default(), sink);
    let stream = feed.open(Origin { router: None, start: case.start });
    for (bytes, is_lost) in case.wire.writes() {
        if is_lost {
            feed.gap(stream, bytes.len() as u64, "they were not captured")?
        } else {
            feed.data(stream, bytes)?
        }
    }
    feed.close(stream)
}

fn compare_findings(catalog: &Catalog, case: &Case) -> Result<Option<String>> {
    let is_named = |rule: &str| case.rules.iter().chain(&case.findings).any(|named| named == rule);
    let is_compared = |rule: &str, level| {
        is_named(rule) || !(case.generated || level == Level::Note || (case.unordered && ORDER_RULES.contains(&rule)))
    };
    let findings = check(catalog, case)?.findings;
    if let Some(extra) =
        findings.iter().find(|it| is_compared(it.rule, it.level) && !case.findings.iter().any(|rule| rule == it.rule))
    {
        return Ok(Some(format!("`check` should not raise {}: {}", extra.rule, extra.seen)));
    }
    let raised: BTreeSet<&str> = findings.iter().map(|finding| finding.rule).collect();
    Ok(case
        .findings
        .iter()
        .find(|rule| !raised.contains(rule.as_str()))
        .map(|rule| format!("`check` should raise {rule}")))
}

struct Decoder<'a> {
    catalog: &'a Catalog,
    events: Vec<Event>,
    failure: Option<String>,
}

impl Decoder<'_> {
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
        if let (Ok(message), None) = (item.decoded, &malformation) {
            self.expect_same(item, "typed values", rebuild::rebuild(message).map_err(Into::into));
        }
        let mut line = Vec::new();
        json::write_line(&mut line, item, None)?;
        self.expect_same(
            item,
            "its JSON",
            json::read::message(&serde_json::from_slice(&line)?, self.catalog, &Limits::default())
                .map(|(_, bytes)| bytes),
        );
        events::of_message(item, malformation, &mut |event| {
            self.events.push(event);
            Ok(())
        })
    }

    fn broken(&mut self, place: Place, what: &Break) -> Result<()> {
        self.events.extend(events::of_break(place, what));
        Ok(())
    }
}
