//! Seeded UPDATEs, and the values in them.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::dice::Dice;
use super::routes::{Attributes, DISGUISED_ID, Family, Route, Segment, Tlv, Update, View};
use super::session::{Action, Peer, PeerKind, Session};

/// None is eight or nine bytes long, as draft-20's Sequence Number and Timestamp are (reading 4).
pub(super) fn text(dice: &mut Dice) -> String {
    dice.pick(&["a", "red", "blue", "Zürich", "東京", "customer 17", " two  spaces ", "a,b;c={d}\\e'"]).into()
}

/// Never 0, and never the router's.
pub(super) fn asn(dice: &mut Dice, has_two_bytes: bool) -> u32 {
    if has_two_bytes || dice.one_in(2) {
        dice.pick(&[1, 255, 3356, 32768, 64496, 64500, 65534])
    } else {
        dice.pick(&[65537, 131_072, 1 << 31, 4_200_000_000, 4_294_967_294])
    }
}

/// Of any of the three types, and never zero.
pub(super) fn distinguisher(dice: &mut Dice) -> u64 {
    match dice.between(0, 2) {
        0 => u64::from(asn(dice, true)) << 32 | dice.number(32),
        1 => 1 << 48 | 0xc000_0280 << 16 | dice.number(16),
        _ => 2 << 48 | dice.pick(&[65536, 4_200_000_000]) << 16 | dice.number(16),
    }
}

pub(super) fn unknown_tlv(dice: &mut Dice) -> Tlv {
    let pen = dice.maybe(2, |dice| dice.pick(&[9, 32473, 0x8000_0001]));
    // With a PEN, the numbers of known types mean something else.
    let code = if pen.is_some() && dice.one_in(2) { dice.between(0, 7) } else { dice.between(1000, 32000) };
    Tlv::Unknown { code: code as u16, pen, value: dice.list(0, 6, |dice| dice.next() as u8) }
}

pub(super) fn update(dice: &mut Dice, session: &Session, position: usize) -> Update {
    let peer = &session.peers[position];
    let earlier = earlier_updates(session, position);
    let (view, family) = match earlier.last() {
        Some(last) if !dice.one_in(3) => (last.view, last.family),
        _ if peer.kind == PeerKind::LocRib => (View::LocRib, dice.pick(&peer.families)),
        _ => (dice.pick(&View::ADJACENT), dice.pick(&peer.families)),
    };
    let mut update = Update::new(view, family, peer.asn);
    if !session.steps.is_empty() && dice.one_in(8) {
        return update;
    }
    let is_same_route = |one: &Route, other: &Route| {
        (one.bits, one.length) == (other.bits, other.length)
            && (one.rd == other.rd || !family.is_vpn())
            && (one.path_id == other.path_id || !peer.add_path.contains(&family))
    };
    let mut standing: Vec<Route> = Vec::new();
    for earlier in earlier.iter().filter(|earlier| earlier.view == view && earlier.family == family) {
        standing.retain(|route| {
            !earlier.withdrawn.iter().chain(&earlier.announced).any(|other| is_same_route(route, other))
        });
        standing.extend(earlier.announced.iter().cloned());
    }
    if dice.one_in(2) {
        update.withdrawn = standing.iter().filter(|_| dice.one_in(2)).cloned().collect();
    }
    let choice_of_tlvs = dice.list(0, 3, route_tlv);
    for _ in 0..if update.withdrawn.is_empty() || dice.one_in(2) { dice.between(1, 4) } else { 0 } {
        let mut route = route(dice, family, &standing);
        route.tlvs = choice_of_tlvs.iter().filter(|_| dice.one_in(2)).cloned().collect();
        let is_here = update.announced.iter().any(|other| is_same_route(&route, other));
        let is_withdrawn_here =
            update.withdrawn.iter().any(|other| (route.bits, route.length) == (other.bits, other.length));
        if !is_here && !is_withdrawn_here {
            update.announced.push(route);
        }
    }
    update.attributes = attributes(dice, session, peer, &update);
    update.prefers_mp = dice.one_in(6);
    update.tlvs = message_tlvs(dice, peer);
    update.repeats_capabilities = dice.one_in(3);
    update.is_before_tlvs = dice.one_in(4);
    update
}

/// What a peer has sent since it last came up.
fn earlier_updates(session: &Session, position: usize) -> Vec<&Update> {
    let mut updates = Vec::new();
    for step in session.steps.iter().filter(|step| session.peers[step.peer].is_same_as(&session.peers[position])) {
        match &step.action {
            Action::Update(update) if step.peer == position => updates.push(&**update),
            Action::Down(..) => updates.clear(),
            _ if step.peer != position => updates.clear(),
            _ => {}
        }
    }
    updates
}

/// A new route, or one that stands, perhaps with another path ID or distinguisher.
fn route(dice: &mut Dice, family: Family, standing: &[Route]) -> Route {
    let mut route = if !standing.is_empty() && dice.one_in(3) { dice.pick(standing) } else { prefix(dice, family) };
    if dice.one_in(2) {
        // A default route with a middling ID has the very bytes of a /25 to /32 that lacks one (reading 8).
        route.path_id = match route.length {
            0 => dice.pick(&[0, 7, 0xff_ffff, u32::MAX]),
            _ if dice.one_in(2) => DISGUISED_ID + dice.number(24) as u32,
            _ => dice.number(32) as u32,
        };
    }
    if dice.one_in(2) {
        route.rd = distinguisher(dice);
    }
    // Two labels, a distinguisher and a host route are as many bits as a length can count.
    route.labels = dice.list(1, 2, |dice| (dice.number(20) as u32).max(16));
    route
}

fn prefix(dice: &mut Dice, family: Family) -> Route {
    let any = u128::from(dice.next()) << 64 | u128::from(dice.next());
    let any_length = dice.between(1, family.address_bits().into()) as u8;
    if family.is_ipv6() {
        Route::new(1 << 125 | any >> 3, dice.pick(&[0, 32, 48, 48, 64, 128, any_length, any_length]))
    } else {
        let first_byte: u128 = dice.pick(&[10, 100, 128, 203]);
        Route::new(first_byte << 120 | any >> 8, dice.pick(&[0, 16, 24, 24, 24, 32, any_length, any_length]))
    }
}

fn attributes(dice: &mut Dice, session: &Session, peer: &Peer, update: &Update) -> Attributes {
    let is_internal = peer.asn == session.router.asn;
    let mut hops = dice.list(0, 5, |dice| asn(dice, peer.has_two_byte_as));
    if !is_internal {
        hops.insert(0, if update.view.is_outbound() { session.router.asn } else { peer.asn });
    }
    let set = dice.maybe(8, |dice| Segment::Set(vec![asn(dice, peer.has_two_byte_as), 64511]));
    let as_path = (!hops.is_empty()).then_some(Segment::Sequence(hops)).into_iter().chain(set).collect();

    let ipv4 = Ipv4Addr::new(dice.pick(&[10, 203]), 0, 113, dice.between(1, 254) as u8);
    let next_hop: IpAddr = match update.family.is_ipv6() {
        false => ipv4.into(),
        true if update.family.has_labels() && dice.one_in(2) => ipv4.to_ipv6_mapped().into(),
        true => Ipv6Addr::from_bits(0x2001_0db8 << 96 | u128::from(dice.next())).into(),
    };
    let word = |dice: &mut Dice| dice.number(32) as u32;
    Attributes {
        origin: dice.between(0, 2) as u8,
        as_path,
        next_hop,
        has_link_local_next_hop: next_hop.to_canonical().is_ipv6() && dice.one_in(3),
        med: dice.maybe(2, word),
        local_pref: is_internal.then(|| word(dice)),
        aggregator: dice.maybe(6, |dice| (asn(dice, peer.has_two_byte_as), ipv4)),
        communities: dice.list(0, 3, |dice| asn(dice, true) << 16 | dice.number(16) as u32),
        large_communities: Vec::from_iter(dice.maybe(4, |dice| [asn(dice, false), word(dice), word(dice)])),
        route_targets: Vec::from_iter(dice.maybe(if update.family.is_vpn() { 1 } else { 6 }, distinguisher)),
        unknown: Vec::from_iter(dice.maybe(6, |dice| dice.pick(&[0, 3, 255, 256]))),
        always_extended_length: dice.one_in(6),
        is_reversed: dice.one_in(4),
    }
}

fn timestamp(dice: &mut Dice, kinds: &[&'static str]) -> Tlv {
    let seconds = (dice.number(32) as u32).max(1_700_000_000);
    Tlv::Timestamp { kind: dice.pick(kinds), seconds, microseconds: dice.between(0, 999_999) }
}

fn route_tlv(dice: &mut Dice) -> Tlv {
    match dice.between(1, 4) {
        1 => timestamp(dice, &["adj_rib_in", "loc_rib", "adj_rib_out"]),
        2 => unknown_tlv(dice),
        _ => Tlv::Text("vrf_table_name", text(dice)),
    }
}

fn message_tlvs(dice: &mut Dice, peer: &Peer) -> Vec<Tlv> {
    let tlvs = [
        dice.maybe(3, |_| Tlv::SequenceNumber),
        // The F flag moves between the header and this TLV (reading 12).
        dice.maybe(5, |_| Tlv::ExtendedFlags).filter(|_| !peer.is_filtered),
        dice.maybe(4, |dice| timestamp(dice, &["trigger", "export"])),
        dice.maybe(6, route_tlv),
    ];
    tlvs.into_iter().flatten().collect()
}
