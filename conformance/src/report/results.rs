//! The results of `test`, in the order of the specifications' sections.

use std::collections::{BTreeMap, BTreeSet};

use bmp_registry::printable;

use super::order::reading_order;
use super::style::{BOLD, DIM, GREEN, RED, YELLOW};
use crate::catalog::Catalog;
use crate::english::{count, wrap};
use crate::formats::events::Event;
use crate::harness::{CaseResult, Results, Verdict};
use crate::suite::compare::{name, shorten};

/// The most failures that are shown with their evidence. The rest get a line each.
const SHOWN_IN_FULL: usize = 10;

pub(crate) fn text(catalog: &Catalog, results: &Results) -> String {
    let mut text = contents(results);
    let mut seen = BTreeSet::new();
    let failures: Vec<_> = results.cases.iter().filter(|case| case.verdict.is_failure()).collect();
    for (position, case) in failures.iter().filter(|case| seen.insert(&case.id)).enumerate() {
        let revisions: Vec<&str> =
            failures.iter().filter(|it| it.id == case.id).map(|it| it.revision.as_str()).collect();
        text += if position <= SHOWN_IN_FULL { "\n" } else { "" };
        text += &format!("{RED}{}{RED:#} {BOLD}{}{BOLD:#} ({}): ", case.verdict.name(), case.id, revisions.join(", "));
        text += &if position < SHOWN_IN_FULL {
            failure(catalog, case)
        } else {
            format!("{}\n", printable(case.reason.as_deref().unwrap_or_default()))
        };
    }
    text.extend(results.problems.iter().map(|problem| format!("\n{RED}problem{RED:#}: {}\n", printable(problem))));
    let distinct = results.cases.iter().map(|case| &case.id).collect::<BTreeSet<_>>().len();
    let subject = printable(
        &results.version.as_ref().map_or(results.subject.clone(), |version| format!("{} ({version})", results.subject)),
    );
    let (tone, word) = if results.passed { (GREEN, "passed") } else { (RED, "failed") };
    let tally = tally(results.cases.iter());
    text + &format!(
        "\n{tone}{word}{tone:#}: {subject}, {} in {}: {tally}\n",
        count(distinct, "case"),
        count(results.cases.len(), "run")
    )
}

fn tally<'a>(cases: impl Iterator<Item = &'a CaseResult> + Clone) -> String {
    let part = |verdict: Verdict| {
        let number = cases.clone().filter(|case| case.verdict == verdict).count();
        let tone = match verdict {
            Verdict::Pass => anstyle::Style::new(),
            Verdict::Unsupported => DIM,
            Verdict::Known => YELLOW,
            _ => RED,
        };
        (number > 0).then(|| format!("{tone}{number} {}{tone:#}", verdict.name()))
    };
    Verdict::ALL.into_iter().filter_map(part).collect::<Vec<_>>().join(", ")
}

/// A line for each rule under each document. A revision that the subject does not read at all gets none.
fn contents(results: &Results) -> String {
    let mut sections: BTreeMap<_, Vec<&CaseResult>> = BTreeMap::new();
    let is_read = |revision: &&str| {
        results.cases.iter().any(|case| case.revision == *revision && case.verdict != Verdict::Unsupported)
    };
    let read: Vec<&str> = results
        .cases
        .iter()
        .map(|case| case.revision.as_str())
        .collect::<BTreeSet<_>>()
        .into_iter()
        .filter(is_read)
        .collect();
    for case in results.cases.iter().filter(|case| read.contains(&case.revision.as_str())) {
        sections.entry((reading_order(&case.spec), case.rules.first())).or_default().push(case);
    }
    let (mut text, mut document) = (String::new(), "");
    for (((_, this, section), rule), cases) in &sections {
        if std::mem::replace(&mut document, this) != this {
            text += &format!("{BOLD}{}{BOLD:#}\n", printable(this));
        }
        let section = section.iter().map(u32::to_string).collect::<Vec<_>>().join(".");
        text += &format!(
            "  {section:<8} {:<28} {}\n",
            printable(rule.map_or("", String::as_str)),
            tally(cases.iter().copied())
        );
    }
    text
}

/// The title, the reason, the rule, the bytes, expected beside actual, and how to run it again.
pub(super) fn failure(catalog: &Catalog, case: &CaseResult) -> String {
    let mut text = format!("{}\n  {}\n", printable(&case.title), printable(case.reason.as_deref().unwrap_or_default()));
    if let Some((id, rule)) = case.rules.first().and_then(|id| catalog.registry().rules.get_key_value(id)) {
        text += &format!("{}\n", wrap(&printable(&format!("{id}, {}: {}", case.spec, rule.text)), "  "));
    }
    let Some(evidence) = &case.evidence else { return text };
    text.extend(evidence.bytes.iter().map(|line| format!("  {}\n", printable(line))));
    for (expected, actual) in side_by_side(&evidence.expected, &evidence.actual) {
        // An actual event has many keys that the case has no view on.
        let relevant = |actual: &Event| {
            actual
                .clone()
                .into_iter()
                .filter(|(key, _)| expected.is_none_or(|it| it.contains_key(key) || key == "prefix"))
                .collect()
        };
        text += &format!("  expected {}\n", expected.map_or("nothing".into(), one_line));
        text += &format!("    actual {}\n", actual.map_or("nothing".into(), |actual| one_line(&relevant(actual))));
    }
    text + &format!("  rerun: {}\n", printable(&evidence.rerun))
}

/// Pairs events by name, so that one that is missing or extra does not put all after it out of step.
fn side_by_side<'a>(
    mut expected: &'a [Event],
    mut actual: &'a [Event],
) -> impl Iterator<Item = (Option<&'a Event>, Option<&'a Event>)> {
    std::iter::from_fn(move || {
        let comes_in = |events: &[Event], event: &Event| events.iter().any(|other| name(other) == name(event));
        Some(match (expected.first(), actual.first()) {
            (None, None) => return None,
            (Some(wanted), Some(got)) if name(wanted) != name(got) && comes_in(expected, got) => {
                (expected.split_off_first(), None)
            }
            (Some(wanted), Some(got)) if name(wanted) != name(got) && comes_in(actual, wanted) => {
                (None, actual.split_off_first())
            }
            _ => (expected.split_off_first(), actual.split_off_first()),
        })
    })
}

/// An event with its name first, and without the keys that say nothing.
pub(crate) fn one_line(event: &Event) -> String {
    let mut keys: Vec<_> = event
        .iter()
        .filter(|(key, value)| *key != "event" && !value.is_null() && value.as_array().is_none_or(|it| !it.is_empty()))
        .collect();
    keys.sort_by_key(|(key, _)| (key.starts_with("peer_"), *key));
    let name = event.get("event").map_or(String::new(), crate::formats::compact);
    shorten(
        &keys.into_iter().fold(name, |line, (key, value)| format!("{line} {key}={}", crate::formats::compact(value))),
    )
}
