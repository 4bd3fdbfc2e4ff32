//! Lines expected events up with actual ones, as a diff does with lines.

use serde_json::Value;

use crate::formats::events::Event;
use crate::suite::compare::{ROUTE_IDENTITY, is_same_value};
use crate::suite::expected::name;

/// Keys of an expected event that are about the case, and in no actual one.
const REMARKS: [&str; 2] = ["optional", "free"];

pub(super) enum Pair<'a> {
    /// The actual event stands for the expected one, though they may differ.
    Both { expected: &'a Event, actual: &'a Event },
    /// No actual event stands for this expected one.
    Missing(&'a Event),
    /// This actual event stands for no expected one.
    Extra(&'a Event),
}

/// Pairs events in order and by content, so that one that is missing or extra does not put the rest out of step.
pub(super) fn line_up<'a>(expected: &'a [Event], actual: &'a [Event]) -> Vec<Pair<'a>> {
    let best = best_sums(expected, actual);
    let mut pairs = Vec::new();
    let mut row = 0;
    let mut column = 0;
    while row < expected.len() && column < actual.len() {
        let if_paired = likeness(&expected[row], &actual[column]).map(|score| score + best[row + 1][column + 1]);
        if if_paired == Some(best[row][column]) {
            pairs.push(Pair::Both { expected: &expected[row], actual: &actual[column] });
            row += 1;
            column += 1;
        } else if best[row + 1][column] == best[row][column] {
            pairs.push(Pair::Missing(&expected[row]));
            row += 1;
        } else {
            pairs.push(Pair::Extra(&actual[column]));
            column += 1;
        }
    }
    pairs.extend(expected[row..].iter().map(Pair::Missing));
    pairs.extend(actual[column..].iter().map(Pair::Extra));
    pairs
}

/// `best[row][column]` is the greatest sum of likenesses for `expected[row..]` and `actual[column..]`.
fn best_sums(expected: &[Event], actual: &[Event]) -> Vec<Vec<usize>> {
    let mut best = vec![vec![0; actual.len() + 1]; expected.len() + 1];
    for row in (0..expected.len()).rev() {
        for column in (0..actual.len()).rev() {
            let if_paired =
                likeness(&expected[row], &actual[column]).map_or(0, |score| score + best[row + 1][column + 1]);
            best[row][column] = if_paired.max(best[row + 1][column]).max(best[row][column + 1]);
        }
    }
    best
}

/// How well two events go together. Those of different names do not at all.
fn likeness(expected: &Event, actual: &Event) -> Option<usize> {
    const SAME_NAME: usize = 1;
    const SAME_ROUTE_OR_STATISTIC: usize = 4;
    const SAME_IN_ALL: usize = 5;

    if name(expected) != name(actual) {
        return None;
    }
    let differing = differing_keys(expected, actual);
    if differing.is_empty() {
        Some(SAME_IN_ALL)
    } else if differing.iter().any(|key| *key == "stat_type" || ROUTE_IDENTITY.contains(key)) {
        Some(SAME_NAME)
    } else {
        Some(SAME_ROUTE_OR_STATISTIC)
    }
}

pub(super) fn differing_keys<'e>(expected: &'e Event, actual: &Event) -> Vec<&'e str> {
    let mut keys = Vec::new();
    for (key, value) in expected {
        let found = actual.get(key).unwrap_or(&Value::Null);
        let are_both_empty = found.is_null() && value.as_array().is_some_and(Vec::is_empty);
        if !REMARKS.contains(&key.as_str()) && !are_both_empty && !is_same_value(key, value, found) {
            keys.push(key.as_str());
        }
    }
    keys
}
