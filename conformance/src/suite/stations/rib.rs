//! The quirks of a station that keeps a table of routes, and reports from it.

use std::collections::{BTreeMap, HashMap};

use serde_json::Value;

use super::quirk::Quirk;
use super::report::{Event, set, text};

/// The keys that tell one of a peer's routes from another.
const ROUTE_KEYS: &[&str] = &["rib", "family", "rd", "prefix", "nlri", "path_id"];

/// The keys that say what is known about a route.
const CONTENT_KEYS: &[&str] = &[
    "labels",
    "next_hop",
    "origin",
    "as_path",
    "med",
    "local_pref",
    "aggregator",
    "communities",
    "large_communities",
    "extended_communities",
    "tlvs",
];

pub(super) fn pass_through_rib(events: Vec<Event>, quirk: Quirk) -> Vec<Event> {
    match quirk {
        Quirk::AnnounceThenWithdrawReversed => reverse_withdrawals(events, quirk),
        Quirk::WithdrawsBeforePeerDown
        | Quirk::WithdrawsAfterPeerDown
        | Quirk::IgnoresUnknownWithdrawals
        | Quirk::ReportsOnlyChanges
        | Quirk::ReplacementIgnored
        | Quirk::RoutesKeptAfterPeerDown
        | Quirk::RouteKeyWithoutView
        | Quirk::RouteKeyWithoutPathId
        | Quirk::RouteKeyWithoutDistinguisher
        | Quirk::LocRibsMerged => {
            let mut rib = Rib { quirk, peers: HashMap::new() };
            events.into_iter().flat_map(|event| rib.apply(event)).collect()
        }
        _ => events,
    }
}

struct Rib {
    quirk: Quirk,
    /// The latest announcement of each route, by peer and then by route.
    peers: HashMap<String, BTreeMap<String, Event>>,
}

impl Rib {
    /// Updates the table, and returns the events to report.
    fn apply(&mut self, event: Event) -> Vec<Event> {
        let is_reported = match text(&event, "event") {
            "peer_down" => return self.peer_down(event),
            "announce" => self.announce(&event),
            "withdraw" => self.withdraw(&event),
            _ => true,
        };
        // An NLRI that is not a prefix has fields that are no part of the route's identity, so it is always reported.
        if is_reported || !event.contains_key("prefix") { vec![event] } else { Vec::new() }
    }

    /// Returns whether the announcement is reported.
    fn announce(&mut self, event: &Event) -> bool {
        let routes = self.peers.entry(peer_key(event, self.quirk)).or_default();
        let Some(previous) = routes.insert(route_key(event, self.quirk), event.clone()) else { return true };
        match self.quirk {
            Quirk::ReplacementIgnored => false,
            Quirk::ReportsOnlyChanges
            | Quirk::RoutesKeptAfterPeerDown
            | Quirk::RouteKeyWithoutView
            | Quirk::RouteKeyWithoutPathId
            | Quirk::RouteKeyWithoutDistinguisher => {
                CONTENT_KEYS.iter().any(|key| previous.get(*key) != event.get(*key))
            }
            _ => true,
        }
    }

    /// Returns whether the withdrawal is reported.
    fn withdraw(&mut self, event: &Event) -> bool {
        let routes = self.peers.entry(peer_key(event, self.quirk)).or_default();
        routes.remove(&route_key(event, self.quirk)).is_some() || self.quirk != Quirk::IgnoresUnknownWithdrawals
    }

    fn peer_down(&mut self, event: Event) -> Vec<Event> {
        if self.quirk == Quirk::RoutesKeptAfterPeerDown {
            return vec![event];
        }
        let routes = self.peers.remove(&peer_key(&event, self.quirk)).unwrap_or_default();
        let withdrawals = routes.into_values().map(|route| implied_withdrawal(route, &event)).collect();
        match self.quirk {
            Quirk::WithdrawsBeforePeerDown => [withdrawals, vec![event]].concat(),
            Quirk::WithdrawsAfterPeerDown | Quirk::LocRibsMerged => [vec![event], withdrawals].concat(),
            _ => vec![event],
        }
    }
}

fn implied_withdrawal(mut route: Event, peer_down: &Event) -> Event {
    route.retain(|key, _| !CONTENT_KEYS.contains(&key.as_str()));
    set(&mut route, "event", "withdraw");
    set(&mut route, "tlvs", Value::Array(Vec::new()));
    for key in ["message", "peer_seconds", "peer_microseconds", "router"] {
        if let Some(value) = peer_down.get(key) {
            set(&mut route, key, value.clone());
        }
    }
    route
}

/// Swaps each withdrawal with the announcement that it undoes.
fn reverse_withdrawals(mut events: Vec<Event>, quirk: Quirk) -> Vec<Event> {
    let mut announced_at = HashMap::new();
    for position in 0..events.len() {
        let event = &events[position];
        let key = (peer_key(event, quirk), route_key(event, quirk));
        if text(event, "event") == "announce" {
            announced_at.insert(key, position);
        } else if text(event, "event") == "withdraw"
            && let Some(announcement) = announced_at.remove(&key)
        {
            events.swap(announcement, position);
        }
    }
    events
}

fn peer_key(event: &Event, quirk: Quirk) -> String {
    match text(event, "peer_type") {
        "loc_rib" if quirk == Quirk::LocRibsMerged => joined_values(event, &["peer_type", "peer_bgp_id"]),
        "loc_rib" => joined_values(event, &["peer_type", "peer_distinguisher", "peer_bgp_id"]),
        _ => joined_values(event, &["peer_type", "peer_distinguisher", "peer_address"]),
    }
}

fn route_key(event: &Event, quirk: Quirk) -> String {
    let mut keys = ROUTE_KEYS.to_vec();
    match quirk {
        Quirk::RouteKeyWithoutView => keys.retain(|key| *key != "rib"),
        Quirk::RouteKeyWithoutPathId => keys.retain(|key| *key != "path_id"),
        Quirk::RouteKeyWithoutDistinguisher => keys.retain(|key| *key != "rd"),
        // Each route remembers its own Loc-RIB. The defect is only in which routes a Peer Down takes.
        Quirk::LocRibsMerged => keys.push("peer_distinguisher"),
        _ => {}
    }
    joined_values(event, &keys)
}

fn joined_values(event: &Event, keys: &[&str]) -> String {
    let values = keys.iter().map(|key| event.get(*key).unwrap_or(&Value::Null));
    Vec::from_iter(values.map(Value::to_string)).join(" ")
}
