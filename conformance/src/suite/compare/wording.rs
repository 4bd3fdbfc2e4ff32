//! Differences between events, in words.

use serde_json::Value;

use super::values::list;
use crate::formats::compact;
use crate::formats::events::Event;
use crate::suite::expected::{Expected, name};

const LONGEST: usize = 300;
/// How much of two long values is shown before the place where they part.
const CONTEXT: usize = 40;

pub(crate) fn shorten(text: &str) -> String {
    let short = bmp_registry::printable(&text.chars().take(LONGEST).collect::<String>());
    if text.chars().count() > LONGEST { short + "..." } else { short }
}

/// Such as `announce of 192.0.2.0/24`.
fn title(expected: &Expected) -> String {
    let subject = ["prefix", "stat_type"].iter().find_map(|key| expected.get(key).filter(|value| !value.is_null()));
    subject.map_or(expected.name().to_owned(), |value| format!("{} of {}", expected.name(), compact(value)))
}

/// Such as `192.0.2.0/24 (peer_address 192.0.2.1, rib adj_rib_in_pre)`.
pub(super) fn route(route: &Event) -> String {
    let value = |key: &str| route.get(key).filter(|value| !value.is_null() && *value != "0:0").map(compact);
    let keys = ["path_id", "rd", "peer_address", "peer_distinguisher", "rib"];
    let details = Vec::from_iter(keys.iter().filter_map(|key| Some(format!("{key} {}", value(key)?))));
    let name = value("prefix").or_else(|| value("nlri")).unwrap_or("a route".into());
    shorten(&if details.is_empty() { name } else { format!("{name} ({})", details.join(", ")) })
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
    error
        .get("detail")
        .map_or("it reports an error".into(), |detail| format!("it reports the error {}", shorten(&detail.to_string())))
}

pub(super) fn extra(event: &Event) -> String {
    if name(event) == "error" {
        return format!("{}, and the input is valid", complaint(event));
    }
    format!("this event should not be there: {}", shorten(&Value::from(event.clone()).to_string()))
}

pub(super) fn wrong_key(expected: &Expected, actual: &Event, key: &str) -> String {
    if let Some(difference) = (key == "tlvs").then(|| lone_tlv(expected.tlvs(), actual)).flatten() {
        return format!("in the {}, {difference}", title(expected));
    }
    let text =
        |value: Option<&Value>| value.filter(|value| !value.is_null()).map_or("nothing".into(), Value::to_string);
    let wanted = text(expected.get(key));
    let found = text(actual.get(key));
    let alike = wanted.chars().zip(found.chars()).take_while(|(one, other)| one == other).count();
    let shown = |text: &str| match alike.saturating_sub(CONTEXT) {
        skipped if alike + CONTEXT > LONGEST => {
            format!("...{}", shorten(&text.chars().skip(skipped).collect::<String>()))
        }
        _ => shorten(text),
    };
    format!("in the {}, {key} should be {}, and is {}", title(expected), shown(&wanted), shown(&found))
}

/// A TLV that one side lacks, where that is the whole difference.
fn lone_tlv(expected: &[Value], actual: &Event) -> Option<String> {
    let actual = actual.get("tlvs").map_or(&[][..], list);
    let missing = expected.iter().find(|tlv| tlv["type"].is_string() && !actual.contains(tlv));
    let extra = actual.iter().find(|tlv| !expected.contains(tlv));
    match (missing, extra) {
        (Some(tlv), None) => Some(format!("the TLV {} is missing", shorten(&tlv.to_string()))),
        (None, Some(tlv)) => Some(format!("the TLV {} should not be there", shorten(&tlv.to_string()))),
        _ => None,
    }
}
