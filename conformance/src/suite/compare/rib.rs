//! The peers and routes that a station has after some expected events.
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

/// What an event does to the RIB.
pub(super) enum Effect<'e> {
    /// It changes a route, or is not about routes.
    Ordinary,
    /// It withdraws a route that is not there (RFC 7854 §9).
    StrayWithdrawal,
    /// It announces what is already there.
    Repetition,
    /// It ends these peers, and so withdraws their routes (RFC 7854 §4.9).
    Ends(Vec<Peer<'e>>),
}

impl<'e> Effect<'e> {
    /// Whether the event is about a route and changes nothing, so that a station may leave it out.
    pub(super) fn leaves_rib_unchanged(&self) -> bool {
        matches!(self, Self::StrayWithdrawal | Self::Repetition)
    }

    pub(super) fn into_ended_peers(self) -> Vec<Peer<'e>> {
        match self {
            Self::Ends(peers) => peers,
            _ => Vec::new(),
        }
    }
}

/// The session and the address of a peer. Several peers can share both.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct PeerAddress {
    pub(super) session: usize,
    address: String,
}

impl PeerAddress {
    /// `None` if the event is about no peer.
    pub(super) fn of(event: &Expected) -> Option<Self> {
        Some(Self { session: event.session, address: event.get("peer_address")?.to_string() })
    }
}

/// The peers that are up, with their routes.
#[derive(Default)]
pub(super) struct Rib<'e> {
    peers: BTreeMap<PeerAddress, Vec<Peer<'e>>>,
}

impl<'e> Rib<'e> {
    pub(super) fn apply(&mut self, event: &'e Expected) -> Effect<'e> {
        if event.name() == "termination" {
            return Effect::Ends(self.remove_session(event.session));
        }
        let Some(address) = PeerAddress::of(event) else { return Effect::Ordinary };
        let peers = self.peers.entry(address).or_default();
        let position = find_or_add(peers, event);
        match event.name() {
            "peer_down" => Effect::Ends(vec![peers.remove(position)]),
            "withdraw" => peers[position].withdraw(event),
            "announce" => peers[position].announce(event),
            _ => Effect::Ordinary,
        }
    }

    pub(super) fn into_peers(self) -> Vec<Peer<'e>> {
        self.peers.into_values().flatten().collect()
    }

    fn remove_session(&mut self, session: usize) -> Vec<Peer<'e>> {
        let mut removed = Vec::new();
        for (address, peers) in &mut self.peers {
            if address.session == session {
                removed.append(peers);
            }
        }
        removed
    }
}

/// The position of the peer that an event names.
fn find_or_add<'e>(peers: &mut Vec<Peer<'e>>, event: &'e Expected) -> usize {
    if let Some(position) = peers.iter().position(|peer| is_same_peer(peer.named_by, event)) {
        return position;
    }
    peers.push(Peer { named_by: event, routes: BTreeMap::new() });
    peers.len() - 1
}

impl<'e> Peer<'e> {
    fn announce(&mut self, announcement: &'e Expected) -> Effect<'e> {
        match self.routes.insert(route_key(announcement), announcement) {
            Some(earlier) if says_the_same(earlier, announcement) => Effect::Repetition,
            _ => Effect::Ordinary,
        }
    }

    fn withdraw(&mut self, withdrawal: &Expected) -> Effect<'e> {
        match self.routes.remove(&route_key(withdrawal)) {
            Some(_) => Effect::Ordinary,
            None => Effect::StrayWithdrawal,
        }
    }
}

/// A vector spells out only the keys that matter to it, so a key that either event lacks is not compared.
pub(super) fn is_same_peer(one: &Expected, other: &Expected) -> bool {
    PEER_IDENTITY.iter().all(|key| match (one.get(key), other.get(key)) {
        (Some(value), Some(other_value)) => value == other_value,
        _ => true,
    })
}

/// A text that tells a route from the others of its peer.
pub(super) fn route_key(route: &Expected) -> String {
    ROUTE_OF_PEER.map(|key| route.get(key).unwrap_or(&Value::Null).to_string()).join(" ")
}

/// Whether two announcements differ in nothing but the messages that they came in.
pub(super) fn says_the_same(earlier: &Expected, later: &Expected) -> bool {
    has_route_keys_of(later, earlier) && has_route_keys_of(earlier, later)
}

fn has_route_keys_of(event: &Expected, other: &Expected) -> bool {
    other.keys().all(|(key, value)| OF_THE_MESSAGE.contains(&key.as_str()) || event.get(key) == Some(value))
}
