//! Seeded path attributes.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::dice::Dice;
use super::values::{any_asn, distinguisher, two_byte_asn};
use crate::suite::model::routes::{Aggregator, Attributes, Family, Segment, Update, View};
use crate::suite::model::session::{Peer, Router};

pub(super) fn attributes(dice: &mut Dice, router: &Router, peer: &Peer, update: &Update) -> Attributes {
    let as_path = as_path(dice, router, peer, update.view);
    let ipv4_address = Ipv4Addr::new(dice.pick(&[10, 203]), 0, 113, dice.between(1, 254) as u8);
    let next_hop = next_hop(dice, update.family, ipv4_address);
    // A VPN route always has a route target.
    let route_target_odds = if update.family.is_vpn() { 1 } else { 6 };
    Attributes {
        origin: dice.between(0, 2) as u8,
        as_path,
        next_hop,
        has_link_local_next_hop: next_hop.to_canonical().is_ipv6() && dice.one_in(3),
        med: dice.maybe(2, any_u32),
        local_pref: if peer.is_internal(router) { Some(any_u32(dice)) } else { None },
        aggregator: dice.maybe(6, |dice| Aggregator { asn: asn_for(dice, peer), address: ipv4_address }),
        communities: dice.list(0, 3, community),
        large_communities: dice.none_or_one(4, large_community),
        route_targets: dice.none_or_one(route_target_odds, distinguisher),
        unknown_lengths: dice.none_or_one(6, |dice| dice.pick(&[0, 3, 255, 256])),
        always_extended_length: dice.one_in(6),
        is_reversed: dice.one_in(4),
    }
}

fn as_path(dice: &mut Dice, router: &Router, peer: &Peer, view: View) -> Vec<Segment> {
    let mut hops = dice.list(0, 5, |dice| asn_for(dice, peer));
    if !peer.is_internal(router) {
        let sender = if view.is_outbound() { router.asn } else { peer.asn };
        hops.insert(0, sender);
    }

    let mut segments = Vec::new();
    if !hops.is_empty() {
        segments.push(Segment::Sequence(hops));
    }
    if dice.one_in(8) {
        segments.push(Segment::Set(vec![asn_for(dice, peer), 64511]));
    }
    segments
}

/// An AS number that fits the width of the peer's.
fn asn_for(dice: &mut Dice, peer: &Peer) -> u32 {
    if peer.has_two_byte_as { two_byte_asn(dice) } else { any_asn(dice) }
}

fn next_hop(dice: &mut Dice, family: Family, ipv4_address: Ipv4Addr) -> IpAddr {
    if !family.is_ipv6() {
        ipv4_address.into()
    } else if family.has_labels() && dice.one_in(2) {
        ipv4_address.to_ipv6_mapped().into()
    } else {
        Ipv6Addr::from_bits(0x2001_0db8 << 96 | u128::from(dice.next())).into()
    }
}

fn community(dice: &mut Dice) -> u32 {
    let asn = two_byte_asn(dice);
    let value = dice.number(16) as u32;
    asn << 16 | value
}

fn large_community(dice: &mut Dice) -> [u32; 3] {
    [any_asn(dice), any_u32(dice), any_u32(dice)]
}

fn any_u32(dice: &mut Dice) -> u32 {
    dice.number(32) as u32
}
