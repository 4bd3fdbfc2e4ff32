//! Whether a subject reports enough to be judged on a case.

use serde_json::Value;

use super::standard::{Standard, TLV_TYPE};
use crate::formats::compact;
use crate::suite::case::Case;
use crate::suite::expected::{Expected, required};

/// Keys that only say again what others do, or where the event came from. A case is about them only if it says so.
const DESCRIPTIVE: [&str; 6] = ["message", "router", "family", "stat_name", "peer_type", "peer_flags"];

/// For these rules a table shows only that the collector went on reading, and not whether it kept the rule.
const NOT_IN_A_TABLE: [&str; 7] = [
    "station.initiation",
    "station.string-order",
    "station.termination",
    "station.end-of-rib",
    "station.stats",
    "station.stats-tlv",
    "station.layouts",
];

impl Standard {
    /// Why the subject cannot be expected to read the case at all.
    pub(super) fn unknown_value(&self, case: &Case) -> Option<String> {
        for event in required(&case.events).iter().filter(|event| event.optional.is_none()) {
            if let Some(reason) = self.only.keys().find_map(|key| self.why_unknown(key, event.get(key)?)) {
                return Some(reason);
            }
        }
        case.unnamed_families.iter().find_map(|family| self.why_unknown("family", family))
    }

    fn why_unknown(&self, key: &str, value: &Value) -> Option<String> {
        if value.is_null() || self.knows(key, value) {
            return None;
        }
        Some(format!("it does not know the {key} {}", compact(value)))
    }

    /// What the case is about, and the subject does not report.
    pub(super) fn unreported(&self, case: &Case) -> Option<String> {
        let events = required(case.own_events());
        let unreported_key = match &case.about {
            Some(keys) => self.unreported_listed_key(events, keys),
            None => self.unreported_spelled_key(events),
        };
        unreported_key.or_else(|| self.unreported_rd_of_withdrawal(events)).or_else(|| self.no_event_reported(events))
    }

    /// `keys` are those that the case lists in `about`.
    fn unreported_listed_key(&self, events: &[Expected], keys: &[String]) -> Option<String> {
        events.iter().find_map(|event| {
            let mut keys_of_event = keys.iter().filter(|key| event.get(key).is_some());
            keys_of_event.find_map(|key| self.why_unreported(event, key))
        })
    }

    /// A case with no `about` is about the keys that its events spell out.
    fn unreported_spelled_key(&self, events: &[Expected]) -> Option<String> {
        let has_only_frames = events.iter().all(is_frame);
        for event in events {
            if event.optional.is_some() || (is_frame(event) && !has_only_frames) {
                continue;
            }
            if !self.has_event(event.name()) {
                return Some(no_such_events(event));
            }
            let mut keys = event.spelled.iter().filter(|(key, value)| !value.is_null() && !is_descriptive(key));
            if let Some(reason) = keys.find_map(|(key, _)| self.why_unreported(event, key)) {
                return Some(reason);
            }
        }
        None
    }

    /// A withdrawal that lacks the RD which its announcement has does not say which route it means.
    fn unreported_rd_of_withdrawal(&self, events: &[Expected]) -> Option<String> {
        if !self.has_key("announce", "rd") {
            return None;
        }
        let withdrawal = events.iter().find(|event| event.name() == "withdraw" && event.has("rd"))?;
        self.why_unreported(withdrawal, "rd")
    }

    fn no_event_reported(&self, events: &[Expected]) -> Option<String> {
        if events.iter().any(|event| self.has_event(event.name())) {
            return None;
        }
        events.first().map(no_such_events)
    }

    /// What the case is about, and the subject's table does not show.
    pub(super) fn not_in_table(&self, case: &Case) -> Option<String> {
        let events = required(case.own_events());
        if !events.iter().any(|event| event.name() == "announce") {
            return Some("a table shows nothing of a case with no route".into());
        }
        if !has_tlvs(events, "announce") {
            let rule = &case.demand.rules[0];
            if NOT_IN_A_TABLE.contains(&rule.as_str()) {
                return Some(format!("a table does not show {rule}"));
            }
            if has_tlvs(events, "withdraw") {
                return Some("a table does not show the TLVs of a withdrawal".into());
            }
        }
        let mut announcements = events.iter().filter(|event| event.name() == "announce");
        announcements.find_map(|route| self.unreported_key_of_route(case, route))
    }

    fn unreported_key_of_route(&self, case: &Case, route: &Expected) -> Option<String> {
        let mut keys = route.keys().filter(|(key, _)| route.has(key) && is_about(case, route, key));
        keys.find_map(|(key, _)| self.why_unreported(route, key))
    }

    /// Why the subject cannot be judged on this key of an event, if it cannot.
    fn why_unreported(&self, event: &Expected, key: &str) -> Option<String> {
        if !self.has_event(event.name()) {
            return Some(no_such_events(event));
        }
        if !self.has_key(event.name(), key) {
            return Some(format!("its {} events have no {key}", event.name()));
        }
        if key != "tlvs" {
            return None;
        }
        let mut named_types = event.tlvs().iter().map(|tlv| &tlv["type"]).filter(|tlv_type| tlv_type.is_string());
        named_types.find_map(|tlv_type| self.why_unknown(TLV_TYPE, tlv_type))
    }
}

/// A bare Peer Up or End-of-RIB is only the frame around the routes that a case is about.
fn is_frame(event: &Expected) -> bool {
    matches!(event.name(), "peer_up" | "end_of_rib") && event.spelled.is_empty()
}

fn is_descriptive(key: &str) -> bool {
    DESCRIPTIVE.contains(&key)
}

/// Whether a case is about this key of one of its events.
fn is_about(case: &Case, event: &Expected, key: &str) -> bool {
    match &case.about {
        Some(keys) => keys.iter().any(|listed| listed == key),
        None => event.spelled.contains_key(key) && !is_descriptive(key),
    }
}

/// Whether some event of this name has a TLV.
fn has_tlvs(events: &[Expected], name: &str) -> bool {
    events.iter().any(|event| event.name() == name && !event.tlvs().is_empty())
}

fn no_such_events(event: &Expected) -> String {
    format!("it reports no {} events", event.name())
}
