//! The standard for our own codec: every key of every event, in order, with no freedom.

use serde_json::Value;

use super::matching::Difference;
use super::wording;
use crate::formats::events::Event;
use crate::suite::expected::{Expected, name};

pub(crate) fn exact_difference(expected: &[Expected], actual: &[Event]) -> Option<Difference> {
    let reason_at = |position: usize| match (expected.get(position), actual.get(position)) {
        (Some(wanted), Some(event)) if wanted.name() == name(event) => {
            let (key, _) = wanted.keys().find(|(key, value)| !is_exactly(key, value, event.get(*key)))?;
            Some(wording::wrong_key(wanted, event, key))
        }
        (Some(wanted), instead) => Some(wording::missing(wanted, instead)),
        (None, event) => event.map(wording::extra),
    };
    (0..=expected.len()).find_map(|position| {
        reason_at(position).map(|reason| Difference { reason, expected_at: position, actual_at: position })
    })
}

fn is_exactly(key: &str, expected: &Value, actual: Option<&Value>) -> bool {
    let actual = actual.unwrap_or(&Value::Null);
    // Revisions number and so sort the types differently, and one vector serves them all.
    let by_type = |tlvs: &Value| {
        let mut tlvs = tlvs.as_array().cloned().unwrap_or_default();
        tlvs.sort_by_cached_key(|tlv| (tlv["type"].to_string(), tlv["pen"].as_u64()));
        tlvs
    };
    expected == actual || (key == "tlvs" && by_type(expected) == by_type(actual))
}
