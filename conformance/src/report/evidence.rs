//! A failure, explained: its rule, its bytes, and the expected events lined up with the actual ones.

use bmp_registry::printable;
use serde_json::Value;

use crate::catalog::Catalog;
use crate::english::{count, wrap};
use crate::formats::compact;
use crate::formats::events::Event;
use crate::harness::{CaseResult, Evidence};
use crate::suite::compare::{ROUTE_IDENTITY, is_same_value, shorten};
use crate::suite::expected::name;

/// How many of the last lines of standard error are shown.
const STDERR_LINES: usize = 8;
/// Keys of an expected event that are about the case, and in no actual one.
const REMARKS: [&str; 2] = ["optional", "free"];

/// The title, the reason, the rule, the bytes, the events, and how to run it again.
pub(super) fn text(catalog: &Catalog, case: &CaseResult) -> String {
    let mut text = format!("{}\n  {}\n", printable(&case.title), printable(case.reason.as_deref().unwrap_or_default()));
    if let Some((id, rule)) = case.rules.first().and_then(|id| catalog.registry().rules.get_key_value(id)) {
        text += &format!("{}\n", wrap(&printable(&format!("{id}, {}: {}", case.spec, rule.text)), "  "));
    }
    if let Some(reason) = &case.level_reason {
        text += &format!("{}\n", wrap(&printable(&format!("Only a `{}`: {reason}.", case.level.name())), "  "));
    }
    text.extend(case.evidence.iter().flat_map(lines).map(|line| format!("  {line}\n")));
    text
}

/// All of the evidence, as lines that are safe to print.
pub(super) fn lines(evidence: &Evidence) -> Vec<String> {
    let mut lines = Vec::from_iter(evidence.bytes.iter().map(|line| printable(line)));
    if evidence.omitted > 0 {
        lines.push(format!("         ... {} before these", count(evidence.omitted, "event")));
    }
    for pair in line_up(&evidence.expected, &evidence.actual) {
        lines.extend(pair_lines(pair));
    }
    let stderr = Vec::from_iter(evidence.stderr.lines());
    let last = &stderr[stderr.len().saturating_sub(STDERR_LINES)..];
    lines.extend(last.iter().map(|line| format!("  stderr {}", shorten(line))));
    lines.push(format!("rerun: {}", printable(&evidence.rerun)));
    lines
}

/// An expected event and the actual one that stands for it. At least one is there.
type Pair<'a> = (Option<&'a Event>, Option<&'a Event>);

fn pair_lines(pair: Pair<'_>) -> Vec<String> {
    let (expected, actual) = match pair {
        (Some(expected), Some(actual)) => {
            let differing = differing_keys(expected, actual);
            if differing.is_empty() {
                return vec![format!("    both {}", one_line(&only_keys(expected, &HEADLINE)))];
            }
            // Only what names the event and what differs, so that a long line does not hide it.
            let keys = [&HEADLINE[..], &differing].concat();
            (one_line(&only_keys(expected, &keys)), one_line(&only_keys(actual, &keys)))
        }
        (expected, actual) => (expected.map_or("nothing".into(), one_line), actual.map_or("nothing".into(), one_line)),
    };
    vec![format!("expected {expected}"), format!("  actual {actual}")]
}

/// The keys that say which event a line is about.
const HEADLINE: [&str; 9] =
    ["event", "prefix", "nlri", "path_id", "rd", "rib", "stat_type", "peer_address", "optional"];

fn only_keys(event: &Event, keys: &[&str]) -> Event {
    event
        .iter()
        .filter(|(key, _)| keys.contains(&key.as_str()))
        .map(|(key, value)| (key.clone(), value.clone()))
        .collect()
}

fn differing_keys<'e>(expected: &'e Event, actual: &Event) -> Vec<&'e str> {
    let differs = |(key, value): &(&String, &Value)| {
        let found = actual.get(*key).unwrap_or(&Value::Null);
        let are_both_empty = found.is_null() && value.as_array().is_some_and(Vec::is_empty);
        !REMARKS.contains(&key.as_str()) && !are_both_empty && !is_same_value(key, value, found)
    };
    expected.iter().filter(differs).map(|(key, _)| key.as_str()).collect()
}

/// How well two events go together. Those of different names do not at all.
fn likeness(expected: &Event, actual: &Event) -> Option<usize> {
    if name(expected) != name(actual) {
        return None;
    }
    let differing = differing_keys(expected, actual);
    let is_same_thing = !differing.iter().any(|key| *key == "stat_type" || ROUTE_IDENTITY.contains(key));
    Some(1 + 3 * usize::from(is_same_thing) + usize::from(differing.is_empty()))
}

/// Pairs events in order and by content, so that one that is missing or extra does not put the rest out of step.
fn line_up<'a>(expected: &'a [Event], actual: &'a [Event]) -> Vec<Pair<'a>> {
    // `best[row][column]` is the greatest sum of likenesses for the events from those positions on.
    let mut best = vec![vec![0; actual.len() + 1]; expected.len() + 1];
    for row in (0..expected.len()).rev() {
        for column in (0..actual.len()).rev() {
            let paired = likeness(&expected[row], &actual[column]).map_or(0, |score| score + best[row + 1][column + 1]);
            best[row][column] = paired.max(best[row + 1][column]).max(best[row][column + 1]);
        }
    }
    let mut pairs = Vec::new();
    let (mut row, mut column) = (0, 0);
    while row < expected.len() || column < actual.len() {
        let both = expected.get(row).zip(actual.get(column));
        let paired = both.and_then(|(expected, actual)| Some(likeness(expected, actual)? + best[row + 1][column + 1]));
        let pair = if paired == Some(best[row][column]) {
            (expected.get(row), actual.get(column))
        } else if row < expected.len() && best[row + 1][column] == best[row][column] {
            (expected.get(row), None)
        } else {
            (None, actual.get(column))
        };
        row += usize::from(pair.0.is_some());
        column += usize::from(pair.1.is_some());
        pairs.push(pair);
    }
    pairs
}

/// An event with its name first, and without the keys that say nothing.
pub(crate) fn one_line(event: &Event) -> String {
    let says_something = |value: &Value| !value.is_null() && value.as_array().is_none_or(|list| !list.is_empty());
    let mut keys = Vec::from_iter(event.iter().filter(|(key, value)| *key != "event" && says_something(value)));
    keys.sort_by_key(|(key, _)| (*key != "prefix", key.starts_with("peer_"), *key));
    let mut line = event.get("event").map_or(String::new(), compact);
    line.extend(keys.into_iter().map(|(key, value)| format!(" {key}={}", compact(value))));
    shorten(&line)
}
