//! Whether a subject reports enough to be judged on a case.

use serde_json::Value;

use super::standard::{Standard, TLV_TYPE};
use crate::formats::compact;
use crate::suite::case::Case;
use crate::suite::expected::{Expected, required};

/// Keys that only say again what others do, or where the event came from. A case is about them only if it says so.
const DESCRIPTIVE: [&str; 6] = ["message", "router", "family", "stat_name", "peer_type", "peer_flags"];

/// Rules of which a table shows nothing but that the collector read on.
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
        let needed = required(&case.events).iter().filter(|event| event.optional.is_none());
        let named = needed.flat_map(|event| self.only.keys().filter_map(|key| Some((key.as_str(), event.get(key)?))));
        let mut values = named.chain(case.unnamed_families.iter().map(|family| ("family", family)));
        let (key, value) = values.find(|(key, value)| !value.is_null() && !self.knows(key, value))?;
        Some(format!("it does not know the {key} {}", compact(value)))
    }

    /// What the case is about, and the subject does not report.
    pub(super) fn unreported(&self, case: &Case) -> Option<String> {
        let events = required(case.own_events());
        let lack = match &case.about {
            Some(keys) => events.iter().find_map(|event| {
                let mut keys = keys.iter().filter(|key| event.get(key).is_some());
                keys.find_map(|key| self.lack_of(event, key))
            }),
            None => self.unreported_of_spelled(events),
        };
        let is_anything_seen = events.iter().any(|event| self.has_event(event.name()));
        // A withdrawal that lacks what its announcement has does not say which route it means.
        let mut vpn_withdrawals = events.iter().filter(|event| event.name() == "withdraw" && event.has("rd"));
        let lack = lack.or_else(|| self.lack_of(vpn_withdrawals.find(|_| self.has_key("announce", "rd"))?, "rd"));
        lack.or_else(|| events.first().filter(|_| !is_anything_seen).map(no_such_events))
    }

    /// What the case is about, and the subject's table does not show.
    pub(super) fn not_in_table(&self, case: &Case) -> Option<String> {
        let events = required(case.own_events());
        let rule = &case.demand.rules[0];
        let is_about = |event: &Expected, key: &String| match &case.about {
            Some(keys) => keys.contains(key),
            None => event.spelled.contains_key(key) && !DESCRIPTIVE.contains(&key.as_str()),
        };
        let about_routes = events.iter().filter(|event| event.name() == "announce").flat_map(|route| {
            route
                .keys()
                .filter(move |(key, _)| route.has(key) && is_about(route, key))
                .map(move |(key, _)| (route, key))
        });
        let has_route_tlvs = |name: &str| events.iter().any(|event| event.name() == name && !event.tlvs().is_empty());
        if !events.iter().any(|event| event.name() == "announce") {
            Some("a table shows nothing of a case with no route".into())
        } else if NOT_IN_A_TABLE.contains(&rule.as_str()) && !has_route_tlvs("announce") {
            Some(format!("a table does not show {rule}"))
        } else if has_route_tlvs("withdraw") && !has_route_tlvs("announce") {
            Some("a table does not show the TLVs of a withdrawal".into())
        } else {
            about_routes.into_iter().find_map(|(route, key)| self.lack_of(route, key))
        }
    }

    fn unreported_of_spelled(&self, events: &[Expected]) -> Option<String> {
        // A bare Peer Up or End-of-RIB is only the frame around the routes that the case is about.
        let is_frame = |event: &Expected| matches!(event.name(), "peer_up" | "end_of_rib") && event.spelled.is_empty();
        let has_more = !events.iter().all(is_frame);
        let mut central = events.iter().filter(|event| event.optional.is_none() && !(has_more && is_frame(event)));
        central.find_map(|event| {
            if !self.has_event(event.name()) {
                return Some(no_such_events(event));
            }
            let says_something =
                |(key, value): &(&String, &Value)| !value.is_null() && !DESCRIPTIVE.contains(&key.as_str());
            event.spelled.iter().filter(says_something).find_map(|(key, _)| self.lack_of(event, key))
        })
    }

    fn lack_of(&self, event: &Expected, key: &str) -> Option<String> {
        if !self.has_event(event.name()) {
            return Some(no_such_events(event));
        } else if !self.has_key(event.name(), key) {
            return Some(format!("its {} events have no {key}", event.name()));
        }
        let types = event.tlvs().iter().filter(|_| key == "tlvs").map(|tlv| &tlv["type"]);
        let unknown = types.filter(|name| name.is_string()).find(|name| !self.knows(TLV_TYPE, name))?;
        Some(format!("it does not know the {TLV_TYPE} {}", compact(unknown)))
    }
}

fn no_such_events(event: &Expected) -> String {
    format!("it reports no {} events", event.name())
}
