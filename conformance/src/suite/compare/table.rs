//! The table that follows from a case's expected events.

use std::collections::BTreeMap;

use super::rib::{PeerAddress, is_same_peer, route_key, says_the_same};
use crate::suite::case::Case;
use crate::suite::demand::Level;
use crate::suite::expected::{Expected, required};

/// One route of one peer.
pub(super) struct Row<'e> {
    /// The announcements that a collector may show it as, with the latest last.
    pub(super) announcements: Vec<&'e Expected>,
    pub(super) may_be_absent: bool,
    /// Its session has ended.
    pub(super) is_stale: bool,
}

struct Peer<'e> {
    /// The first event that named it.
    named_by: &'e Expected,
    rows: BTreeMap<String, Row<'e>>,
}

pub(super) fn expected_rows(case: &Case) -> Vec<Row<'_>> {
    let mut rows = Vec::new();
    for (address, peers) in peers_at_end(case) {
        let is_stale = case.turns.iter().any(|turn| turn.replaces == Some(address.session));
        for mut row in peers.into_iter().flat_map(|peer| peer.rows.into_values()) {
            row.is_stale = is_stale;
            row.may_be_absent |= is_stale;
            rows.push(row);
        }
    }
    rows
}

fn peers_at_end(case: &Case) -> BTreeMap<PeerAddress, Vec<Peer<'_>>> {
    let mut by_address: BTreeMap<PeerAddress, Vec<Peer<'_>>> = BTreeMap::new();
    for event in required(&case.events) {
        let Some(address) = PeerAddress::of(event) else { continue };
        let peers = by_address.entry(address).or_default();
        if let Some(peer) = peers.iter_mut().find(|peer| is_same_peer(peer.named_by, event)) {
            peer.apply(event, case.demand.level);
        } else {
            let mut peer = Peer { named_by: event, rows: BTreeMap::new() };
            peer.apply(event, case.demand.level);
            peers.push(peer);
        }
    }
    by_address
}

impl<'e> Peer<'e> {
    fn apply(&mut self, event: &'e Expected, level: Level) {
        let is_optional = event.optional.is_some();
        let is_loc_rib = event.get("peer_address").is_some_and(|address| address == "0.0.0.0");
        match event.name() {
            "announce" => self.announce(event),
            "withdraw" => self.withdraw(event),
            "peer_down" if is_optional => self.make_rows_optional(),
            "peer_down" => self.rows.clear(),
            // No text says whether a second Peer Up ends what came before, except for a Loc-RIB (RFC 9069 §6.1.1).
            "peer_up" if level == Level::Must && !is_loc_rib => self.make_rows_optional(),
            _ => {}
        }
    }

    fn announce(&mut self, announcement: &'e Expected) {
        let new_row = Row { announcements: Vec::new(), may_be_absent: true, is_stale: false };
        let row = self.rows.entry(route_key(announcement)).or_insert(new_row);
        if announcement.optional.is_none() {
            // A repetition need not refresh the route's time, so the earlier ones that say the same still fit.
            row.announcements.retain(|earlier| says_the_same(earlier, announcement));
            row.may_be_absent = false;
        }
        row.announcements.push(announcement);
    }

    fn withdraw(&mut self, withdrawal: &Expected) {
        let key = route_key(withdrawal);
        if withdrawal.optional.is_none() {
            self.rows.remove(&key);
        } else if let Some(row) = self.rows.get_mut(&key) {
            row.may_be_absent = true;
        }
    }

    fn make_rows_optional(&mut self) {
        for row in self.rows.values_mut() {
            row.may_be_absent = true;
        }
    }
}
