//! When two spellings of a value mean the same.

use std::net::IpAddr;

use serde_json::{Value, json};

/// The keys that tell one route from another.
pub(crate) const ROUTE_IDENTITY: [&str; 10] = [
    "prefix",
    "nlri",
    "path_id",
    "rd",
    "family",
    "rib",
    "peer_address",
    "peer_distinguisher",
    "peer_type",
    "peer_bgp_id",
];

/// The flag that RFC 9069 took out of use. A station ignores it, as it does those that never had a name.
const RETIRED_FLAG: &str = "retired_filtered";

/// Whether a key other than `tlvs` has the value that is expected. An absent key is null.
pub(crate) fn is_same_value(key: &str, expected: &Value, actual: &Value) -> bool {
    if expected == actual {
        return true;
    }
    match (key, expected, actual) {
        // An empty path or list, and a time that is not available, can be said either way.
        ("as_path", _, Value::Null) => expected == "",
        ("peer_seconds" | "peer_microseconds", _, Value::Null) => expected == 0,
        (_, Value::Null, Value::Array(list)) => list.is_empty(),
        ("peer_flags", _, Value::Null | Value::Array(_)) => are_same_flags(expected, actual),
        (_, Value::String(expected), Value::String(actual)) => is_same_text(key, expected, actual),
        (
            "communities" | "large_communities" | "extended_communities",
            Value::Array(expected),
            Value::Array(actual),
        ) => as_set(expected) == as_set(actual),
        _ => false,
    }
}

fn is_same_text(key: &str, expected: &str, actual: &str) -> bool {
    let address = |text: &str| text.parse::<IpAddr>().ok();
    match key {
        "prefix" => canonical_prefix(expected) == canonical_prefix(actual),
        "peer_address" | "local_address" => address(expected).is_some_and(|wanted| address(actual) == Some(wanted)),
        // An IPv4-mapped next hop stands for the IPv4 address (RFC 4659 §3.2.1.2).
        "next_hop" => address(expected)
            .is_some_and(|wanted| [Some(wanted), Some(wanted.to_canonical())].contains(&address(actual))),
        "as_path" => with_sorted_sets(expected) == with_sorted_sets(actual),
        // The mark on a small 4-byte AS is a notation of ours, which few others have.
        "peer_distinguisher" | "rd" => expected.replace('L', "") == actual,
        "nlri" => expected.eq_ignore_ascii_case(actual),
        _ => false,
    }
}

/// An IPv6 address has many spellings.
pub(super) fn canonical_prefix(text: &str) -> String {
    let respelled = |(address, length): (&str, &str)| Some(format!("{}/{length}", address.parse::<IpAddr>().ok()?));
    text.split_once('/').and_then(respelled).unwrap_or_else(|| text.to_owned())
}

fn as_set(items: &[Value]) -> Vec<String> {
    let mut items = Vec::from_iter(items.iter().map(|item| item.to_string().replace('L', "")));
    items.sort();
    items.dedup();
    items
}

/// The members of an AS_SET have no order (RFC 4271 §4.3).
fn with_sorted_sets(path: &str) -> Vec<Vec<&str>> {
    let mut pieces = Vec::new();
    for piece in path.split_inclusive(['{', '}', '[', ']']) {
        let text = piece.trim_end_matches(['{', '}', '[', ']']);
        let mut words = Vec::from_iter(text.split_whitespace());
        if piece.ends_with(['}', ']']) {
            words.sort();
        }
        words.push(&piece[text.len()..]);
        pieces.push(words);
    }
    pieces
}

/// Flags come in any order, and those with no meaning may be left out.
fn are_same_flags(expected: &Value, actual: &Value) -> bool {
    let expected = list(expected);
    let actual = list(actual);
    let has_meaning = |flag: &&Value| flag.is_string() && **flag != RETIRED_FLAG;
    actual.iter().all(|flag| expected.contains(flag))
        && expected.iter().filter(has_meaning).all(|flag| actual.contains(flag))
}

pub(super) fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// An enterprise TLV as a station has it that passes over the E-bit with the rest of an unknown type.
fn unopened(tlv: &Value) -> Option<Value> {
    let code = tlv["type"].as_u64()? | u64::from(bmp::revisions::DEFAULT.features.enterprise_bit);
    Some(json!({"type": code, "value": format!("{:08x}{}", tlv["pen"].as_u64()?, tlv["value"].as_str()?)}))
}

pub(super) fn is_same_tlv(expected: &Value, actual: &Value) -> bool {
    if actual["pen"].is_null()
        && let Some(unopened) = unopened(expected)
    {
        return is_same_tlv(&unopened, actual);
    }
    let is_same_content = match (&expected["value"], &actual["value"]) {
        (wanted, found) if wanted == found => true,
        (Value::String(wanted), Value::String(found)) => {
            expected["type"].is_number() && wanted.eq_ignore_ascii_case(found)
        }
        (wanted, found @ Value::Array(_)) => expected["type"] == "extended_flags" && are_same_flags(wanted, found),
        _ => false,
    };
    is_same_content && expected["type"] == actual["type"] && expected["pen"] == actual["pen"]
}
