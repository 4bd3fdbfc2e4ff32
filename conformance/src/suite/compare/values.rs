//! When two spellings of a value mean the same.

use std::net::IpAddr;

use serde_json::{Value, json};

use crate::formats::events::Event;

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
        ) => community_set(expected) == community_set(actual),
        _ => false,
    }
}

fn is_same_text(key: &str, expected: &str, actual: &str) -> bool {
    match key {
        "prefix" => canonical_prefix(expected) == canonical_prefix(actual),
        "peer_address" | "local_address" => is_same_address(expected, actual),
        "next_hop" => is_same_next_hop(expected, actual),
        "as_path" => with_sorted_sets(expected) == with_sorted_sets(actual),
        "peer_distinguisher" | "rd" => without_as4_mark(expected) == actual,
        "nlri" => expected.eq_ignore_ascii_case(actual),
        _ => false,
    }
}

fn is_same_address(expected: &str, actual: &str) -> bool {
    let Ok(expected) = expected.parse::<IpAddr>() else { return false };
    actual.parse::<IpAddr>() == Ok(expected)
}

/// An IPv4-mapped next hop stands for the IPv4 address (RFC 4659 §3.2.1.2).
fn is_same_next_hop(expected: &str, actual: &str) -> bool {
    let Ok(expected) = expected.parse::<IpAddr>() else { return false };
    let Ok(actual) = actual.parse::<IpAddr>() else { return false };
    actual == expected || actual == expected.to_canonical()
}

/// The `L` that marks a small 4-byte AS is a notation of ours, which few others have.
fn without_as4_mark(text: &str) -> String {
    text.replace('L', "")
}

/// One spelling of a prefix, since an IPv6 address has many. Text that is no prefix stays as it is.
pub(super) fn canonical_prefix(text: &str) -> String {
    if let Some((address, length)) = text.split_once('/')
        && let Ok(address) = address.parse::<IpAddr>()
    {
        return format!("{address}/{length}");
    }
    text.to_owned()
}

fn community_set(communities: &[Value]) -> Vec<String> {
    let mut set = Vec::from_iter(communities.iter().map(|community| without_as4_mark(&community.to_string())));
    set.sort();
    set.dedup();
    set
}

/// Splits a path after each bracket of a set, into pieces that hold their AS numbers and then that bracket.
///
/// The members of an AS_SET have no order (RFC 4271 §4.3).
fn with_sorted_sets(path: &str) -> Vec<Vec<&str>> {
    const SET_BRACKETS: [char; 4] = ['{', '}', '[', ']'];
    let mut pieces = Vec::new();
    for piece in path.split_inclusive(SET_BRACKETS) {
        let text = piece.trim_end_matches(SET_BRACKETS);
        let mut words = Vec::from_iter(text.split_whitespace());
        if piece.ends_with(['}', ']']) {
            words.sort();
        }
        let bracket = &piece[text.len()..];
        words.push(bracket);
        pieces.push(words);
    }
    pieces
}

/// Flags come in any order, and those with no meaning may be left out.
fn are_same_flags(expected: &Value, actual: &Value) -> bool {
    let expected = list(expected);
    let actual = list(actual);
    actual.iter().all(|flag| expected.contains(flag))
        && expected.iter().filter(|flag| has_meaning(flag)).all(|flag| actual.contains(flag))
}

fn has_meaning(flag: &Value) -> bool {
    flag.is_string() && *flag != RETIRED_FLAG
}

/// The items of an array. Any other value has none.
pub(super) fn list(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub(super) fn tlvs_of(event: &Event) -> &[Value] {
    event.get("tlvs").map_or(&[], list)
}

pub(super) fn is_same_tlv(expected: &Value, actual: &Value) -> bool {
    if actual["pen"].is_null()
        && let Some(plain) = with_pen_in_value(expected)
    {
        return is_same_tlv(&plain, actual);
    }
    has_same_tlv_value(expected, actual) && expected["type"] == actual["type"] && expected["pen"] == actual["pen"]
}

/// An unknown enterprise TLV as a station shows it that ignores the E-bit.
///
/// To that station the bit is part of the type, and the PEN is the start of the value.
fn with_pen_in_value(tlv: &Value) -> Option<Value> {
    let code = tlv["type"].as_u64()?;
    let pen = tlv["pen"].as_u64()?;
    let value = tlv["value"].as_str()?;
    let enterprise_bit = u64::from(bmp::revisions::DEFAULT.features.enterprise_bit);
    Some(json!({"type": code | enterprise_bit, "value": format!("{pen:08x}{value}")}))
}

fn has_same_tlv_value(expected: &Value, actual: &Value) -> bool {
    let wanted = &expected["value"];
    let found = &actual["value"];
    if wanted == found {
        return true;
    }
    match (wanted, found) {
        // The value of an unknown TLV is hex, which may be in either case.
        (Value::String(wanted), Value::String(found)) => {
            expected["type"].is_number() && wanted.eq_ignore_ascii_case(found)
        }
        (_, Value::Array(_)) => expected["type"] == "extended_flags" && are_same_flags(wanted, found),
        _ => false,
    }
}
