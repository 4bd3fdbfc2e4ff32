//! The peers and routes that stand after some expected events.
//!
//! A station that keeps a RIB may report changes to it and not messages. This tells which events it may then leave out,
//! and which it may add.

use std::collections::BTreeMap;

use serde_json::Value;

use crate::suite::expected::Expected;

/// The keys that tell one peer from another.
pub(super) const PEER_IDENTITY: [&str; 4] = ["peer_address", "peer_distinguisher", "peer_type", "peer_bgp_id"];
/// The keys that tell one of a peer's routes from another.
const ROUTE_OF_PEER: [&str; 6] = ["rib", "family", "rd", "prefix", "nlri", "path_id"];
/// The keys that are about a message, and no part of the route in it.
const OF_THE_MESSAGE: [&str; 4] = ["message", "peer_seconds", "peer_microseconds", "peer_flags"];

pub(super) struct Peer<'e> {
    /// The first event that named it.
    pub(super) named_by: &'e Expected,
    /// The latest announcement of each route.
    pub(super) routes: BTreeMap<String, &'e Expected>,
}

/// What an event does to the routes that stand.
pub(super) enum Effect<'e> {
    /// It is news, or is not about routes.
    News,
    /// It withdraws a route that does not stand (RFC 7854 §9).
    StrayWithdrawal,
    /// It announces what already stands.
    Repetition,
    /// It ends these peers, and so withdraws their routes (RFC 7854 §4.9).
    Ends(Vec<Peer<'e>>),
}

/// The peers that are up, by session and address.
#[derive(Default)]
pub(super) struct Standing<'e>(BTreeMap<(usize, String), Vec<Peer<'e>>>);

impl<'e> Standing<'e> {
    pub(super) fn apply(&mut self, event: &'e Expected) -> Effect<'e> {
        if event.name() == "termination" {
            let of_session = self.0.iter_mut().filter(|((session, _), _)| *session == event.session);
            return Effect::Ends(of_session.flat_map(|(_, peers)| std::mem::take(peers)).collect());
        }
        let Some(address) = event.get("peer_address") else { return Effect::News };
        let peers = self.0.entry((event.session, address.to_string())).or_default();
        let position = peers.iter().position(|peer| is_same_peer(peer.named_by, event)).unwrap_or_else(|| {
            peers.push(Peer { named_by: event, routes: BTreeMap::new() });
            peers.len() - 1
        });
        let routes = &mut peers[position].routes;
        match event.name() {
            "peer_down" => Effect::Ends(vec![peers.remove(position)]),
            "withdraw" if routes.remove(&route_key(event)).is_none() => Effect::StrayWithdrawal,
            "announce" => match routes.insert(route_key(event), event) {
                Some(earlier) if says_the_same(earlier, event) => Effect::Repetition,
                _ => Effect::News,
            },
            _ => Effect::News,
        }
    }

    pub(super) fn take_all(&mut self) -> Vec<Peer<'e>> {
        std::mem::take(&mut self.0).into_values().flatten().collect()
    }
}

/// A vector spells out only the keys that matter to it.
pub(super) fn is_same_peer(one: &Expected, other: &Expected) -> bool {
    PEER_IDENTITY.iter().all(|key| one.get(key).zip(other.get(key)).is_none_or(|(one, other)| one == other))
}

pub(super) fn route_key(route: &Expected) -> String {
    ROUTE_OF_PEER.map(|key| route.get(key).unwrap_or(&Value::Null).to_string()).join(" ")
}

pub(super) fn says_the_same(earlier: &Expected, later: &Expected) -> bool {
    let is_within = |one: &Expected, other: &Expected| {
        one.keys().all(|(key, value)| OF_THE_MESSAGE.contains(&key.as_str()) || other.get(key) == Some(value))
    };
    is_within(earlier, later) && is_within(later, earlier)
}
