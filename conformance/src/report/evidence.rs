//! A failure, explained: its rule, its bytes, and the expected events lined up with the actual ones.

use bmp_registry::printable;
use serde_json::Value;

use super::pairing::{Pair, differing_keys, line_up};
use crate::catalog::Catalog;
use crate::english::{count, wrap};
use crate::formats::compact;
use crate::formats::events::Event;
use crate::harness::{CaseResult, Evidence};
use crate::suite::compare::shorten;

/// How many of the last lines of standard error are shown.
const STDERR_LINES: usize = 8;
/// The keys that say which event a line is about.
const IDENTIFYING_KEYS: [&str; 9] =
    ["event", "prefix", "nlri", "path_id", "rd", "rib", "stat_type", "peer_address", "optional"];

/// The title, the reason, the rule, the bytes, the events, and how to run it again.
pub(super) fn text(catalog: &Catalog, case: &CaseResult) -> String {
    let mut text = format!("{}\n  {}\n", printable(&case.title), printable(case.reason.as_deref().unwrap_or_default()));
    if let Some((id, rule)) = case.rules.first().and_then(|id| catalog.registry().rules.get_key_value(id)) {
        text += &format!("{}\n", wrap(&printable(&format!("{id}, {}: {}", case.spec, rule.text)), "  "));
    }
    if let Some(reason) = &case.level_reason {
        text += &format!("{}\n", wrap(&printable(&format!("Only a `{}`: {reason}.", case.level.name())), "  "));
    }
    if let Some(evidence) = &case.evidence {
        for line in lines(evidence) {
            text += &format!("  {line}\n");
        }
    }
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

fn pair_lines(pair: Pair<'_>) -> Vec<String> {
    match pair {
        Pair::Both { expected, actual } => compared_lines(expected, actual),
        Pair::Missing(expected) => two_lines(&one_line(expected), "nothing"),
        Pair::Extra(actual) => two_lines("nothing", &one_line(actual)),
    }
}

/// Shows only what names the event and what differs, so that a long line does not hide the difference.
fn compared_lines(expected: &Event, actual: &Event) -> Vec<String> {
    let differing = differing_keys(expected, actual);
    if differing.is_empty() {
        return vec![format!("    both {}", one_line(&only_keys(expected, &IDENTIFYING_KEYS)))];
    }
    let keys = [&IDENTIFYING_KEYS[..], &differing].concat();
    two_lines(&one_line(&only_keys(expected, &keys)), &one_line(&only_keys(actual, &keys)))
}

fn two_lines(expected: &str, actual: &str) -> Vec<String> {
    vec![format!("expected {expected}"), format!("  actual {actual}")]
}

fn only_keys(event: &Event, keys: &[&str]) -> Event {
    event
        .iter()
        .filter(|(key, _)| keys.contains(&key.as_str()))
        .map(|(key, value)| (key.clone(), value.clone()))
        .collect()
}

/// An event with its name first, and without the keys that say nothing.
pub(crate) fn one_line(event: &Event) -> String {
    let mut keys = Vec::from_iter(event.iter().filter(|(key, value)| *key != "event" && !is_empty(value)));
    // The prefix goes first and the peer's keys last. The rest are in alphabetical order.
    keys.sort_by_key(|(key, _)| (*key != "prefix", key.starts_with("peer_"), *key));
    let mut line = event.get("event").map_or(String::new(), compact);
    for (key, value) in keys {
        line += &format!(" {key}={}", compact(value));
    }
    shorten(&line)
}

fn is_empty(value: &Value) -> bool {
    value.is_null() || value.as_array().is_some_and(Vec::is_empty)
}
