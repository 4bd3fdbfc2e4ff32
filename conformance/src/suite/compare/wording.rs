//! Differences between events, in words.

use serde_json::Value;

use super::values::tlvs_of;
use crate::formats::compact;
use crate::formats::events::Event;
use crate::suite::expected::{Expected, name};

/// How many characters of a value are shown.
const LONGEST: usize = 300;
/// How much of two long values is shown before the place where they part.
const CONTEXT: usize = 40;
/// The keys that are shown after a route's prefix.
const ROUTE_DETAILS: [&str; 5] = ["path_id", "rd", "peer_address", "peer_distinguisher", "rib"];

/// The start of a text, in a form that is safe to print.
pub(crate) fn shorten(text: &str) -> String {
    let short = bmp_registry::printable(&text.chars().take(LONGEST).collect::<String>());
    if text.chars().count() > LONGEST { short + "..." } else { short }
}

/// Names an event, as in `announce of 192.0.2.0/24`.
fn title(expected: &Expected) -> String {
    let about = ["prefix", "stat_type"].iter().find_map(|key| expected.get(key).filter(|value| !value.is_null()));
    match about {
        Some(value) => format!("{} of {}", expected.name(), compact(value)),
        None => expected.name().to_owned(),
    }
}

/// Names a route, as in `192.0.2.0/24 (peer_address 192.0.2.1, rib adj_rib_in_pre)`.
pub(super) fn route(route: &Event) -> String {
    let name = notable_value(route, "prefix").or_else(|| notable_value(route, "nlri")).unwrap_or("a route".into());
    let mut details = Vec::new();
    for key in ROUTE_DETAILS {
        if let Some(value) = notable_value(route, key) {
            details.push(format!("{key} {value}"));
        }
    }
    if details.is_empty() {
        return shorten(&name);
    }
    shorten(&format!("{name} ({})", details.join(", ")))
}

/// The value of a key, unless it is null or the zero distinguisher.
fn notable_value(route: &Event, key: &str) -> Option<String> {
    let value = route.get(key)?;
    (!value.is_null() && value != "0:0").then(|| compact(value))
}

pub(super) fn missing(expected: &Expected, instead: Option<&Event>) -> String {
    match instead {
        Some(event) if name(event) == "error" => {
            format!("in place of the {}, {}", title(expected), complaint(event))
        }
        Some(event) => format!("the {} is missing, and {} is in its place", title(expected), shorten(name(event))),
        None => format!("the {} is missing", title(expected)),
    }
}

fn complaint(error: &Event) -> String {
    match error.get("detail") {
        Some(detail) => format!("it reports the error {}", shorten(&detail.to_string())),
        None => "it reports an error".into(),
    }
}

pub(super) fn extra(event: &Event) -> String {
    if name(event) == "error" {
        return format!("{}, and the input is valid", complaint(event));
    }
    format!("this event should not be there: {}", shorten(&Value::from(event.clone()).to_string()))
}

pub(super) fn wrong_key(expected: &Expected, actual: &Event, key: &str) -> String {
    if key == "tlvs"
        && let Some(difference) = lone_tlv(expected.tlvs(), tlvs_of(actual))
    {
        return format!("in the {}, {difference}", title(expected));
    }
    let wanted = json_or_nothing(expected.get(key));
    let found = json_or_nothing(actual.get(key));
    let common_length = wanted.chars().zip(found.chars()).take_while(|(one, other)| one == other).count();
    let wanted = excerpt(&wanted, common_length);
    let found = excerpt(&found, common_length);
    format!("in the {}, {key} should be {wanted}, and is {found}", title(expected))
}

fn json_or_nothing(value: Option<&Value>) -> String {
    match value {
        None | Some(Value::Null) => "nothing".into(),
        Some(value) => value.to_string(),
    }
}

/// Shortens a text so that what follows its first `common_length` characters still shows.
fn excerpt(text: &str, common_length: usize) -> String {
    if common_length + CONTEXT <= LONGEST {
        return shorten(text);
    }
    let tail: String = text.chars().skip(common_length - CONTEXT).collect();
    format!("...{}", shorten(&tail))
}

/// A TLV that one side lacks, where that is the whole difference.
fn lone_tlv(expected: &[Value], actual: &[Value]) -> Option<String> {
    let missing = expected.iter().find(|tlv| tlv["type"].is_string() && !actual.contains(tlv));
    let extra = actual.iter().find(|tlv| !expected.contains(tlv));
    match (missing, extra) {
        (Some(tlv), None) => Some(format!("the TLV {} is missing", shorten(&tlv.to_string()))),
        (None, Some(tlv)) => Some(format!("the TLV {} should not be there", shorten(&tlv.to_string()))),
        _ => None,
    }
}
