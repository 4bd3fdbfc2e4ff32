//! Seeded UPDATEs, which may replace and withdraw the routes of earlier ones.

use super::attributes::attributes;
use super::dice::Dice;
use super::tlvs;
use super::values::distinguisher;
use crate::suite::model::routes::{Family, PREFIX_LIKE_PATH_ID, Route, Update, View};
use crate::suite::model::session::{Action, Peer, PeerKind, Session};

/// The labels below this one are reserved.
const LOWEST_LABEL: u32 = 16;

pub(super) fn update(dice: &mut Dice, session: &Session, peer_position: usize) -> Update {
    let peer = &session.peers[peer_position];
    let earlier = updates_since_peer_up(session, peer_position);
    let mut update = empty_update(dice, peer, &earlier);
    let is_end_of_rib = !session.steps.is_empty() && dice.one_in(8);
    if is_end_of_rib {
        return update;
    }

    let rib = routes_in_rib(peer, &earlier, update.view, update.family);
    if dice.one_in(2) {
        update.withdrawn = dice.subset(2, &rib);
    }
    update.announced = announcements(dice, peer, &update, &rib);
    update.attributes = attributes(dice, &session.router, peer, &update);
    update.prefers_mp = dice.one_in(6);
    update.tlvs = tlvs::of_route_monitoring(dice, peer);
    update.repeats_capabilities = dice.one_in(3);
    update.is_before_tlvs = dice.one_in(4);
    update
}

fn updates_since_peer_up(session: &Session, peer_position: usize) -> Vec<&Update> {
    let peer = &session.peers[peer_position];
    let mut updates = Vec::new();
    for step in session.steps.iter().filter(|step| session.peers[step.peer].has_same_identity(peer)) {
        // A step of another entry with the same identity takes this one down.
        let goes_down = step.peer != peer_position || matches!(step.action, Action::Down(..));
        if goes_down {
            updates.clear();
        } else if let Action::Update(update) = &step.action {
            updates.push(&**update);
        }
    }
    updates
}

/// Chooses the view and the family, which are most often those of the peer's last UPDATE.
fn empty_update(dice: &mut Dice, peer: &Peer, earlier: &[&Update]) -> Update {
    if let Some(last) = earlier.last()
        && !dice.one_in(3)
    {
        return Update::new(last.view, last.family, peer.asn);
    }
    let view = if peer.kind == PeerKind::LocRib { View::LocRib } else { dice.pick(&View::ADJ_RIBS) };
    let family = dice.pick(&peer.families);
    Update::new(view, family, peer.asn)
}

/// The routes of one view and family that the UPDATEs have announced and not withdrawn.
fn routes_in_rib(peer: &Peer, updates: &[&Update], view: View, family: Family) -> Vec<Route> {
    let mut rib: Vec<Route> = Vec::new();
    for update in updates.iter().filter(|update| update.view == view && update.family == family) {
        for changed in update.withdrawn.iter().chain(&update.announced) {
            rib.retain(|route| !is_same_route(peer, family, route, changed));
        }
        rib.extend(update.announced.iter().cloned());
    }
    rib
}

/// A distinguisher or a path ID tells two routes apart only where it goes on the wire.
fn is_same_route(peer: &Peer, family: Family, one: &Route, other: &Route) -> bool {
    one.has_same_prefix(other)
        && (one.rd == other.rd || !family.is_vpn())
        && (one.path_id == other.path_id || !peer.has_path_ids(family))
}

/// The routes to announce in an UPDATE whose withdrawals are already chosen.
fn announcements(dice: &mut Dice, peer: &Peer, update: &Update, rib: &[Route]) -> Vec<Route> {
    // The routes take their TLVs from one short list, so that some have a TLV in common.
    let candidate_tlvs = dice.list(0, 3, tlvs::of_route);
    let announces = update.withdrawn.is_empty() || dice.one_in(2);
    if !announces {
        return Vec::new();
    }

    let mut announced: Vec<Route> = Vec::new();
    for _ in 0..dice.between(1, 4) {
        let mut route = route(dice, update.family, rib);
        route.tlvs = dice.subset(2, &candidate_tlvs);
        let is_announced = announced.iter().any(|other| is_same_route(peer, update.family, &route, other));
        let is_withdrawn = update.withdrawn.iter().any(|other| route.has_same_prefix(other));
        if !is_announced && !is_withdrawn {
            announced.push(route);
        }
    }
    announced
}

/// A new route or one from the RIB, perhaps with another path ID or distinguisher.
fn route(dice: &mut Dice, family: Family, rib: &[Route]) -> Route {
    let mut route = if !rib.is_empty() && dice.one_in(3) { dice.pick(rib) } else { new_route(dice, family) };
    if dice.one_in(2) {
        route.path_id = path_id(dice, route.length);
    }
    if dice.one_in(2) {
        route.rd = distinguisher(dice);
    }
    // With a distinguisher and an IPv6 host route, a third label would overflow the NLRI's one-byte length.
    route.labels = dice.list(1, 2, |dice| (dice.number(20) as u32).max(LOWEST_LABEL));
    route
}

fn path_id(dice: &mut Dice, prefix_length: u8) -> u32 {
    if prefix_length == 0 {
        // A default route whose ID starts with a byte from 25 to 32 has the same bytes as a /25 to /32 with no ID
        // (reading 8). These IDs avoid that.
        dice.pick(&[0, 7, 0xff_ffff, u32::MAX])
    } else if dice.one_in(2) {
        PREFIX_LIKE_PATH_ID + dice.number(24) as u32
    } else {
        dice.number(32) as u32
    }
}

fn new_route(dice: &mut Dice, family: Family) -> Route {
    let any_bits = u128::from(dice.next()) << 64 | u128::from(dice.next());
    let any_length = dice.between(1, family.address_bits().into()) as u8;
    if family.is_ipv6() {
        let length = dice.pick(&[0, 32, 48, 48, 64, 128, any_length, any_length]);
        // The address is in 2000::/3.
        Route::new(1 << 125 | any_bits >> 3, length)
    } else {
        let first_byte: u128 = dice.pick(&[10, 100, 128, 203]);
        let length = dice.pick(&[0, 16, 24, 24, 24, 32, any_length, any_length]);
        Route::new(first_byte << 120 | any_bits >> 8, length)
    }
}
