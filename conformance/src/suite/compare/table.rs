//! The table that follows from a case's expected events.

use std::collections::BTreeMap;

use super::standing::{is_same_peer, route_key, says_the_same};
use crate::suite::case::Case;
use crate::suite::demand::Level;
use crate::suite::expected::{Expected, required};

/// One route of one peer.
#[derive(Default)]
pub(super) struct Row<'e> {
    /// The announcements that it may stand as, with the latest last.
    pub(super) possible: Vec<&'e Expected>,
    pub(super) may_be_absent: bool,
    /// Its session has ended.
    pub(super) is_stale: bool,
}

struct Peer<'e> {
    named_by: &'e Expected,
    rows: BTreeMap<String, Row<'e>>,
}

pub(super) fn expected_rows(case: &Case) -> Vec<Row<'_>> {
    let mut by_address: BTreeMap<(usize, String), Vec<Peer<'_>>> = BTreeMap::new();
    for event in required(&case.events) {
        let Some(address) = event.get("peer_address") else { continue };
        let peers = by_address.entry((event.session, address.to_string())).or_default();
        let position = peers.iter().position(|peer| is_same_peer(peer.named_by, event)).unwrap_or_else(|| {
            peers.push(Peer { named_by: event, rows: BTreeMap::new() });
            peers.len() - 1
        });
        peers[position].apply(event, case.demand.level);
    }
    let mut rows = Vec::new();
    for ((session, _), peers) in by_address {
        let is_stale = case.turns.iter().any(|turn| turn.replaces == Some(session));
        let of_session = peers.into_iter().flat_map(|peer| peer.rows.into_values());
        rows.extend(of_session.map(|row| Row { is_stale, may_be_absent: row.may_be_absent || is_stale, ..row }));
    }
    rows
}

impl<'e> Peer<'e> {
    fn apply(&mut self, event: &'e Expected, level: Level) {
        let is_optional = event.optional.is_some();
        let is_loc_rib = event.get("peer_address").is_some_and(|address| address == "0.0.0.0");
        match event.name() {
            "announce" => {
                let row = self.rows.entry(route_key(event)).or_insert(Row { may_be_absent: true, ..Row::default() });
                // A repetition need not refresh the route's time.
                row.possible.retain(|earlier| is_optional || says_the_same(earlier, event));
                row.possible.push(event);
                row.may_be_absent &= is_optional;
            }
            "withdraw" if is_optional => {
                self.rows.entry(route_key(event)).and_modify(|row| row.may_be_absent = true);
            }
            "withdraw" => _ = self.rows.remove(&route_key(event)),
            "peer_down" if is_optional => self.loosen(),
            "peer_down" => self.rows.clear(),
            // No text says whether a second Peer Up ends what came before, except for a Loc-RIB (RFC 9069 §6.1.1).
            "peer_up" if level == Level::Must && !is_loc_rib => self.loosen(),
            _ => {}
        }
    }

    fn loosen(&mut self) {
        self.rows.values_mut().for_each(|row| row.may_be_absent = true);
    }
}
