//! Whether the events that a subject gave are those that a case expects.

use indexmap::IndexMap;
use serde_json::Value;

use super::{Case, Expected};
use crate::formats::events::Event;

/// The keys that every subject is held to unless it declares otherwise. Any other is compared only if it is printed.
const CONTRACT: [&str; 11] = [
    "message",
    "peer_address",
    "peer_as",
    "peer_distinguisher",
    "rib",
    "prefix",
    "path_id",
    "as_path",
    "stat_type",
    "value",
    "tlvs",
];
/// A station may ignore what it does not know without a word, so a subject says whether it reports such TLVs.
const UNKNOWN_TLVS: &str = "unknown_tlvs";
pub(crate) const EVENTS: [&str; 10] = [
    "initiation",
    "peer_up",
    "announce",
    "withdraw",
    "end_of_rib",
    "stat",
    "peer_down",
    "mirror",
    "termination",
    "error",
];

/// What a subject is held to.
#[derive(Clone, Debug)]
pub(crate) enum Standard {
    /// Every key of every event, in order, with no freedom. This is for our own codec.
    Exact,
    /// These keys of these events, or else the whole contract. Some keys have `only` certain values.
    Declared { events: Option<IndexMap<String, Vec<String>>>, only: IndexMap<String, Vec<Value>> },
}

#[derive(Debug, PartialEq)]
pub(crate) enum Comparison {
    Same,
    /// All that could be compared is the same, but the case is about this, which the subject does not report.
    Unsupported(String),
    Different(String),
}

/// The family of an expected route that does not name one.
fn implied_family(route: &Expected) -> Option<(&str, Value)> {
    let has = |key: &str| route.keys.get(key).is_some_and(|value| !value.is_null());
    let version = if route.keys.get("prefix")?.as_str()?.contains(':') { "ipv6" } else { "ipv4" };
    let kind = match (has("rd"), has("labels")) {
        (true, _) => "vpn",
        (_, true) => "labelled",
        _ => "unicast",
    };
    (!has("family")).then(|| ("family", format!("{version}_{kind}").into()))
}

impl Standard {
    pub(crate) fn has_event(&self, name: &str) -> bool {
        !matches!(self, Self::Declared { events: Some(events), .. } if !events.contains_key(name))
    }

    fn has_key(&self, name: &str, key: &str) -> bool {
        match self {
            Self::Exact => true,
            Self::Declared { events: None, .. } => CONTRACT.contains(&key) || key == UNKNOWN_TLVS,
            Self::Declared { events: Some(events), .. } => {
                events.get(name).is_some_and(|keys| keys.iter().any(|it| it == key))
            }
        }
    }

    /// The first key in which two events differ.
    fn difference(&self, expected: &Expected, actual: &Event) -> Option<String> {
        let is_compared = |key: &str| {
            key == "event"
                || self.has_key(expected.name(), key)
                || (!CONTRACT.contains(&key) && actual.contains_key(key))
        };
        let (key, wanted) = expected.keys.iter().find(|(key, wanted)| {
            is_compared(key) && !same(key, wanted, actual.get(*key), self.has_key(expected.name(), UNKNOWN_TLVS))
        })?;
        let shown = |value: Option<&Value>| {
            value.filter(|it| !it.is_null()).map_or("nothing".into(), |it| shorten(&it.to_string()))
        };
        Some(format!("{key} should be {}, and is {}", shown(Some(wanted)), shown(actual.get(key))))
    }

    /// Whether `actual` has any event that the case expects, which shows that a subject is alive.
    pub(crate) fn shows_life(&self, case: &Case, actual: &[Event]) -> bool {
        case.events
            .iter()
            .any(|expected| actual.iter().any(|event| event.get("event").is_some_and(|name| name == expected.name())))
    }

    pub(crate) fn compare(&self, case: &Case, actual: &[Event]) -> Comparison {
        let is_exact = matches!(self, Self::Exact);
        let required = &case.events
            [..case.events.iter().position(|it| it.free.is_some() && !is_exact).unwrap_or(case.events.len())];
        if let Self::Declared { only, .. } = self
            && let Some((key, value)) = required
                .iter()
                .flat_map(|it| {
                    it.keys.iter().map(|(key, value)| (key.as_str(), value.clone())).chain(implied_family(it))
                })
                .find(|(key, value)| only.get(*key).is_some_and(|known| !known.contains(value)))
        {
            return Comparison::Unsupported(format!("it does not know the {key} {}", crate::formats::compact(&value)));
        }
        // A station should log what it ignores, so input with any finding may earn an `error`.
        let may_complain = !is_exact && !case.findings.is_empty();
        let counts = |event: &&Event| self.has_event(name(event)) && !(may_complain && name(event) == "error");
        let mut unmatched: Vec<&Event> = actual.iter().filter(counts).collect();

        for expected in
            required.iter().filter(|it| self.has_event(it.name()) && !(may_complain && it.name() == "error"))
        {
            // The routes of an UPDATE, and the statistics of a report, may come in any order.
            let run =
                unmatched.iter().take_while(|it| !is_exact && are_alike(name(it), expected.name())).count().max(1);
            match unmatched.iter().take(run).position(|event| self.difference(expected, event).is_none()) {
                Some(position) => _ = unmatched.remove(position),
                None if expected.optional.is_some() && !is_exact => {}
                None => return Comparison::Different(self.explain(expected, &unmatched[..run.min(unmatched.len())])),
            }
        }
        if let Some(extra) = unmatched.first().filter(|_| required.len() == case.events.len()) {
            return Comparison::Different(format!(
                "this event should not be there: {}",
                shorten(&Value::from((*extra).clone()).to_string())
            ));
        }
        let lacking = |expected: &Expected| match expected
            .stressed
            .iter()
            .find(|key| CONTRACT.contains(&key.as_str()) && !self.has_key(expected.name(), key))
        {
            _ if !expected.stressed.is_empty() && !self.has_event(expected.name()) => {
                Some(format!("it reports no {} events", expected.name()))
            }
            key => key.map(|key| format!("its {} events have no {key}", expected.name())),
        };
        required
            .iter()
            .filter(|it| it.optional.is_none())
            .find_map(lacking)
            .map_or(Comparison::Same, Comparison::Unsupported)
    }

    fn explain(&self, expected: &Expected, candidates: &[&Event]) -> String {
        let subject = ["prefix", "stat_type"]
            .iter()
            .find_map(|key| expected.keys.get(*key).filter(|it| !it.is_null()).map(|it| (*key, it)));
        let title = subject.map_or(expected.name().to_owned(), |(_, value)| {
            format!("{} of {}", expected.name(), crate::formats::compact(value))
        });
        let is_it = |event: &&&Event| subject.is_some_and(|(key, value)| event.get(key) == Some(value));
        match candidates.iter().find(is_it).or(candidates.first()) {
            None => format!("the {title} is missing"),
            Some(event) if name(event) != expected.name() => {
                format!("the {title} is missing, and {} is in its place", shorten(name(event)))
            }
            Some(event) => format!("in the {title}, {}", self.difference(expected, event).unwrap_or_default()),
        }
    }
}

pub(crate) fn name(event: &Event) -> &str {
    event.get("event").and_then(Value::as_str).unwrap_or_default()
}

fn are_alike(one: &str, other: &str) -> bool {
    matches!((one, other), ("announce" | "withdraw", "announce" | "withdraw") | ("stat", "stat"))
}

fn same(key: &str, expected: &Value, actual: Option<&Value>, with_unknown: bool) -> bool {
    let by_type = |tlvs: &Value| {
        let mut tlvs = tlvs.as_array().cloned().unwrap_or_default();
        tlvs.retain(|tlv| with_unknown || !tlv["type"].is_number());
        tlvs.sort_by_key(|tlv| (tlv["type"].to_string(), tlv["pen"].as_u64()));
        tlvs
    };
    match (key, actual.unwrap_or(&Value::Null)) {
        ("tlvs", actual @ (Value::Null | Value::Array(_))) => by_type(expected) == by_type(actual),
        // An empty path can be said either way.
        ("as_path", Value::Null) if expected == "" => true,
        // The mark on a small 4-byte AS is a notation of ours, which few others have.
        ("peer_distinguisher" | "rd", Value::String(actual)) => {
            expected.as_str().is_some_and(|it| it == actual || it.replace('L', "") == *actual)
        }
        (_, actual) => expected == actual,
    }
}

pub(crate) fn shorten(text: &str) -> String {
    const LONGEST: usize = 300;
    let short = bmp_registry::printable(&text.chars().take(LONGEST).collect::<String>());
    if text.chars().count() > LONGEST { short + "..." } else { short }
}
