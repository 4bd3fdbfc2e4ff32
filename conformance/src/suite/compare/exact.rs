//! The standard for our own codec: every key of every event, in order, with no freedom.

use serde_json::Value;

use super::difference::Difference;
use super::values::list;
use super::wording;
use crate::formats::events::Event;
use crate::suite::expected::{Expected, name};

pub(crate) fn exact_difference(expected: &[Expected], actual: &[Event]) -> Option<Difference> {
    for (position, wanted) in expected.iter().enumerate() {
        if let Some(reason) = mismatch(wanted, actual.get(position)) {
            return Some(Difference { reason, expected_at: position, actual_at: position });
        }
    }
    let end = expected.len();
    let extra = actual.get(end)?;
    Some(Difference { reason: wording::extra(extra), expected_at: end, actual_at: end })
}

/// How the event at some position differs from the one that is expected there.
fn mismatch(expected: &Expected, actual: Option<&Event>) -> Option<String> {
    let Some(event) = actual.filter(|event| name(event) == expected.name()) else {
        return Some(wording::missing(expected, actual));
    };
    let (key, _) = expected.keys().find(|(key, value)| !is_exactly(key, value, event.get(*key)))?;
    Some(wording::wrong_key(expected, event, key))
}

fn is_exactly(key: &str, expected: &Value, actual: Option<&Value>) -> bool {
    let actual = actual.unwrap_or(&Value::Null);
    // One vector serves all revisions, and those number their TLVs differently, and so sort them differently.
    expected == actual || (key == "tlvs" && sorted_by_type(expected) == sorted_by_type(actual))
}

fn sorted_by_type(tlvs: &Value) -> Vec<Value> {
    let mut tlvs = list(tlvs).to_vec();
    tlvs.sort_by_cached_key(|tlv| (tlv["type"].to_string(), tlv["pen"].as_u64()));
    tlvs
}
