//! The events that a station should print for the routes of an UPDATE.

use std::sync::Arc;

use serde_json::{Value, json};

use super::notation::distinguisher_text;
use super::route_tlvs::RouteTlvs;
use crate::formats::events::Event;
use crate::suite::expected::Expected;
use crate::suite::model::routes::{Attributes, Change, Family, Route, Segment, Update};
use crate::suite::model::session::Peer;

const ORIGINS: [&str; 3] = ["igp", "egp", "incomplete"];

/// The keys of several JSON objects, in order.
pub(super) fn merged(objects: impl IntoIterator<Item = Value>) -> Event {
    let mut event = Event::new();
    for object in objects {
        if let Value::Object(keys) = object {
            event.extend(keys);
        }
    }
    event
}

/// One event for each route, in wire order. All have the keys of the JSON objects in `message_keys`.
pub(super) fn route_events(
    peer: &Peer,
    update: &Update,
    message_keys: [Value; 2],
    tlvs: &RouteTlvs,
) -> impl Iterator<Item = Expected> + use<> {
    // These keys must be absent, unless a route has a value of its own for them.
    let absent_keys = json!({"path_id": null, "rd": null, "labels": null});
    let shared = merged([absent_keys].into_iter().chain(message_keys));
    let withdrawals = withdrawals(peer, update, shared.clone());
    let announcements = announcements(peer, update, shared, tlvs);
    if update.has_withdrawals_first() {
        withdrawals.into_iter().chain(announcements)
    } else {
        announcements.into_iter().chain(withdrawals)
    }
}

fn withdrawals(peer: &Peer, update: &Update, shared: Event) -> Vec<Expected> {
    let shared = Arc::new(shared);
    let mut events = Vec::with_capacity(update.withdrawn.len());
    for route in &update.withdrawn {
        let keys = route_keys(peer, update.family, route, Change::Withdraw);
        events.push(Expected::new("withdraw", keys, shared.clone()));
    }
    events
}

fn announcements(peer: &Peer, update: &Update, shared: Event, tlvs: &RouteTlvs) -> Vec<Expected> {
    let shared = Arc::new(merged([shared.into(), attribute_keys(&update.attributes)]));
    let mut events = Vec::with_capacity(update.announced.len());
    for (position, route) in update.announced.iter().enumerate() {
        let mut keys = route_keys(peer, update.family, route, Change::Announce);
        if let Some(own_tlvs) = tlvs.by_position.get(&position) {
            keys.insert("tlvs".into(), [&tlvs.of_all_routes[..], own_tlvs].concat().into());
        }
        events.push(Expected::new("announce", keys, shared.clone()));
    }
    events
}

/// The keys that tell a route from the others of its UPDATE.
fn route_keys(peer: &Peer, family: Family, route: &Route, change: Change) -> Event {
    let mut keys = Event::new();
    keys.insert("prefix".into(), route.prefix(family).into());
    if peer.has_path_ids(family) {
        keys.insert("path_id".into(), route.path_id.into());
    }
    if family.is_vpn() {
        keys.insert("rd".into(), distinguisher_text(route.rd).into());
    }
    if family.has_labels() && change == Change::Announce {
        keys.insert("labels".into(), peer.labels_on_wire(route).into());
    }
    keys
}

fn attribute_keys(attributes: &Attributes) -> Value {
    let as_path = Vec::from_iter(attributes.as_path.iter().map(segment_text)).join(" ");
    let origin = ORIGINS[usize::from(attributes.origin)];
    let aggregator =
        attributes.aggregator.map(|aggregator| json!({"as": aggregator.asn, "address": aggregator.address}));
    let communities = attributes.communities.iter().map(|value| format!("{}:{}", value >> 16, value & 0xffff));
    let large = attributes.large_communities.iter().map(|[asn, first, second]| format!("{asn}:{first}:{second}"));
    let extended = attributes.route_targets.iter().map(|&target| format!("rt:{}", distinguisher_text(target)));
    json!({
        "as_path": as_path,
        "origin": origin,
        "next_hop": attributes.next_hop,
        "med": attributes.med,
        "local_pref": attributes.local_pref,
        "aggregator": aggregator,
        "communities": list_or_null(communities.collect()),
        "large_communities": list_or_null(large.collect()),
        "extended_communities": list_or_null(extended.collect()),
    })
}

fn segment_text(segment: &Segment) -> String {
    match segment {
        Segment::Set(members) => format!("{{{}}}", spaced(members)),
        Segment::Sequence(members) => spaced(members),
    }
}

fn spaced(numbers: &[u32]) -> String {
    Vec::from_iter(numbers.iter().map(u32::to_string)).join(" ")
}

/// An attribute with no items is not sent, so its key must be absent.
fn list_or_null(items: Vec<String>) -> Value {
    if items.is_empty() { Value::Null } else { items.into() }
}
