//! A modelled session's BGP messages in wire notation, and what events say of them.

use std::net::{IpAddr, Ipv4Addr};

use serde_json::{Value, json};

use super::routes::{Attributes, Family, Route, Segment, Update};
use super::session::{Peer, PeerKind, Router, Side};
use crate::formats::events::Event;
use crate::stream::hex;

/// What a 2-byte field holds for an AS that does not fit (RFC 6793 §9).
const AS_TRANS: u32 = 23456;
const LINK_LOCAL: &str = "fe800000000000000000000000000001";
const NO_RD: &str = "0000000000000000";

const WELL_KNOWN: u8 = 0x40;
const OPTIONAL: u8 = 0x80;
const OPTIONAL_TRANSITIVE: u8 = 0xc0;
const EXTENDED_LENGTH: u8 = 0x10;

pub(super) fn address_digits(address: IpAddr) -> String {
    match address {
        IpAddr::V4(address) => format!("{:08x}", address.to_bits()),
        IpAddr::V6(address) => format!("{:032x}", address.to_bits()),
    }
}

/// The three types of RFC 4364 §4.2.
pub(super) fn distinguisher_text(distinguisher: u64) -> String {
    let wide = (distinguisher >> 16) as u32;
    match distinguisher >> 48 {
        0 => format!("{}:{}", distinguisher >> 32, distinguisher as u32),
        1 => format!("{}:{}", Ipv4Addr::from_bits(wide), distinguisher as u16),
        _ => format!("{wide}:{}", distinguisher as u16),
    }
}

/// Hex digits after a type and a length of one byte each.
fn capability(code: u8, value: &str) -> String {
    format!("{code:02x}{:02x}{value}", value.len() / 2)
}

/// A capability that has the same last byte for each family, if there is a family.
fn per_family(code: u8, families: impl Iterator<Item = Family>, last_byte: u8) -> Option<String> {
    let value =
        String::from_iter(families.map(|family| format!("{:04x}{:02x}{last_byte:02x}", family.afi, family.safi)));
    (!value.is_empty()).then(|| capability(code, &value))
}

/// The capabilities that decide how an UPDATE is read, as one side has them in its OPEN.
pub(super) fn parsing_capabilities(router: &Router, peer: &Peer, side: Side) -> Vec<String> {
    let asn = if side == Side::Router { router.asn } else { peer.asn };
    let lone_offer = peer.lone_offer.filter(|offer| offer.0 == side).map(|offer| offer.1);
    let stacked = peer.families.iter().copied().filter(|family| peer.has_label_stacks && family.has_labels());
    let capabilities = [
        (side == Side::Router || !peer.has_two_byte_as).then(|| capability(65, &format!("{asn:08x}"))),
        per_family(69, peer.add_path.iter().copied().chain(lone_offer), 3),
        per_family(8, stacked, 255),
    ];
    capabilities.into_iter().flatten().collect()
}

pub(super) fn open(router: &Router, peer: &Peer, side: Side) -> String {
    let is_routers = side == Side::Router && peer.kind != PeerKind::LocRib;
    let asn = if is_routers { router.asn } else { peer.asn };
    let bgp_id = if is_routers { router.bgp_id } else { peer.bgp_id };

    let unassigned =
        (0..peer.other_capabilities).map(|number| capability(0xa0 + number % 64, &format!("{number:02x}")));
    let families =
        peer.families.iter().map(|family| capability(1, &format!("{:04x}00{:02x}", family.afi, family.safi)));
    let extended_messages = capability(6, "");
    let mut values = Vec::from_iter(unassigned.chain(families).chain([extended_messages]));
    values.extend(parsing_capabilities(router, peer, side));
    if !peer.has_parameter_per_capability {
        values = vec![values.concat()];
    }
    let fits_one_byte = values.iter().map(|value| 2 + value.len() / 2).sum::<usize>() <= 255;
    let (start, length) = if fits_one_byte { ("", "len1") } else { ("ff ff ", "len2") };
    let parameters = String::from_iter(values.iter().map(|value| format!("02 {length}( {value} ) ")));
    let short_asn = if asn > 0xffff { AS_TRANS } else { asn };
    format!("$pdu( 01 04 {short_asn:04x} 00b4 {:08x} {start}{length}( {parameters}) )", bgp_id.to_bits())
}

/// The labels that an announcement has on the wire.
fn labels<'r>(peer: &Peer, route: &'r Route) -> &'r [u32] {
    if peer.has_label_stacks { &route.labels } else { &route.labels[..1] }
}

fn nlris(peer: &Peer, family: Family, routes: &[Route], is_withdrawal: bool) -> String {
    let mut digits = String::new();
    for route in routes {
        if peer.add_path.contains(&family) {
            digits += &format!("{:08x}", route.path_id);
        }
        let mut front = String::new();
        if family.has_labels() && is_withdrawal {
            front += "800000";
        } else if family.has_labels() {
            let stack = labels(peer, route);
            for (label, number) in stack.iter().zip(1..) {
                front += &format!("{:06x}", label << 4 | u32::from(number == stack.len()));
            }
        }
        if family.is_vpn() {
            front += &format!("{:016x}", route.rd);
        }
        let prefix = &route.bits.to_be_bytes()[..route.length.div_ceil(8).into()];
        digits += &format!("{:02x}{front}{}", front.len() * 4 + usize::from(route.length), hex::digits(prefix));
    }
    digits
}

fn asn_digits(peer: &Peer, asn: u32) -> String {
    if peer.has_two_byte_as { format!("{asn:04x}") } else { format!("{asn:08x}") }
}

fn as_path(peer: &Peer, segments: &[Segment]) -> String {
    let segment = |segment: &Segment| {
        let (code, members) = match segment {
            Segment::Set(members) => (1, members),
            Segment::Sequence(members) => (2, members),
        };
        format!(
            "{code:02x}{:02x}{}",
            members.len(),
            String::from_iter(members.iter().map(|&asn| asn_digits(peer, asn)))
        )
    };
    segments.iter().map(segment).collect()
}

fn mp_reach(peer: &Peer, update: &Update) -> String {
    let Update { family, attributes, .. } = update;
    let rd = if family.is_vpn() { NO_RD } else { "" };
    let mut next_hop = format!("{rd}{}", address_digits(attributes.next_hop));
    if attributes.has_link_local_next_hop {
        next_hop += &format!("{rd}{LINK_LOCAL}");
    }
    let nlris = nlris(peer, *family, &update.announced, false);
    format!("{:04x}{:02x}{:02x}{next_hop}00{nlris}", family.afi, family.safi, next_hop.len() / 2)
}

/// The flags, type and hex digits of each attribute that goes with announcements.
fn attributes_of_routes(peer: &Peer, update: &Update) -> Vec<(u8, u8, String)> {
    let attributes = &update.attributes;
    let number = |number: u32| format!("{number:08x}");
    let list = |digits: String| Some(digits).filter(|digits| !digits.is_empty());
    let route_target = |target: &u64| format!("{:02x}02{:012x}", target >> 48, target & 0xffff_ffff_ffff);
    let aggregator = attributes.aggregator.map(|(asn, address)| asn_digits(peer, asn) + &number(address.to_bits()));
    let known = [
        (WELL_KNOWN, 1, Some(format!("{:02x}", attributes.origin))),
        (WELL_KNOWN, 2, Some(as_path(peer, &attributes.as_path))),
        (WELL_KNOWN, 3, (!update.uses_mp()).then(|| address_digits(attributes.next_hop))),
        (OPTIONAL, 4, attributes.med.map(number)),
        (WELL_KNOWN, 5, attributes.local_pref.map(number)),
        (OPTIONAL_TRANSITIVE, 7, aggregator),
        (OPTIONAL_TRANSITIVE, 8, list(attributes.communities.iter().copied().map(number).collect())),
        (OPTIONAL, 14, update.uses_mp().then(|| mp_reach(peer, update))),
        (OPTIONAL_TRANSITIVE, 16, list(attributes.route_targets.iter().map(route_target).collect())),
        (OPTIONAL_TRANSITIVE, 32, list(attributes.large_communities.iter().flatten().copied().map(number).collect())),
    ];
    let unknown = attributes.unknown.iter().zip(140..);
    let unknown = unknown.map(|(&length, code)| (OPTIONAL_TRANSITIVE, code, "5a".repeat(length.into())));
    known.into_iter().filter_map(|(flags, code, value)| Some((flags, code, value?))).chain(unknown).collect()
}

pub(super) fn update(peer: &Peer, update: &Update) -> String {
    let family = update.family;
    let withdrawn = nlris(peer, family, &update.withdrawn, true);
    let mut attributes = if update.announced.is_empty() { Vec::new() } else { attributes_of_routes(peer, update) };
    if update.uses_mp() && (update.is_end_of_rib() || !update.withdrawn.is_empty()) {
        attributes.push((OPTIONAL, 15, format!("{:04x}{:02x}{withdrawn}", family.afi, family.safi)));
    }
    attributes.sort_by_key(|attribute| attribute.1);
    if update.attributes.is_reversed {
        attributes.reverse();
    }
    let spelled = |(flags, code, value): &(u8, u8, String)| match value.len() / 2 {
        length @ ..256 if !update.attributes.always_extended_length => {
            format!("{flags:02x}{code:02x}{length:02x}{value} ")
        }
        length => format!("{:02x}{code:02x}{length:04x}{value} ", flags | EXTENDED_LENGTH),
    };
    let attributes = String::from_iter(attributes.iter().map(spelled));
    if update.uses_mp() {
        format!("$update( 0000 len2( {attributes}) )")
    } else {
        format!("$update( len2( {withdrawn} ) len2( {attributes}) {} )", nlris(peer, family, &update.announced, false))
    }
}

/// Whether an UPDATE has its withdrawals before its announcements.
pub(super) fn withdraws_first(update: &Update) -> bool {
    !update.uses_mp() || update.attributes.is_reversed
}

/// What tells a route from the others of its UPDATE. What none of them has is in [`absent_route_keys`].
pub(super) fn route_keys(peer: &Peer, family: Family, route: &Route, is_withdrawal: bool) -> Event {
    let mut keys = Event::new();
    keys.insert("prefix".into(), route.prefix(family).into());
    if peer.add_path.contains(&family) {
        keys.insert("path_id".into(), route.path_id.into());
    }
    if family.is_vpn() {
        keys.insert("rd".into(), distinguisher_text(route.rd).into());
    }
    if family.has_labels() && !is_withdrawal {
        keys.insert("labels".into(), labels(peer, route).into());
    }
    keys
}

pub(super) fn absent_route_keys() -> Value {
    json!({"path_id": null, "rd": null, "labels": null})
}

pub(super) fn attribute_keys(attributes: &Attributes) -> Value {
    let list = |items: Vec<String>| Some(items).filter(|items| !items.is_empty());
    let spaced = |members: &[u32]| Vec::from_iter(members.iter().map(u32::to_string)).join(" ");
    let segment = |segment: &Segment| match segment {
        Segment::Set(members) => format!("{{{}}}", spaced(members)),
        Segment::Sequence(members) => spaced(members),
    };
    let origin = ["igp", "egp", "incomplete"][usize::from(attributes.origin)];
    let communities = attributes.communities.iter().map(|value| format!("{}:{}", value >> 16, value & 0xffff));
    let large = attributes.large_communities.iter().map(|[asn, first, second]| format!("{asn}:{first}:{second}"));
    let extended = attributes.route_targets.iter().map(|&target| format!("rt:{}", distinguisher_text(target)));
    json!({
        "as_path": Vec::from_iter(attributes.as_path.iter().map(segment)).join(" "),
        "origin": origin,
        "next_hop": attributes.next_hop,
        "med": attributes.med,
        "local_pref": attributes.local_pref,
        "aggregator": attributes.aggregator.map(|(asn, address)| json!({"as": asn, "address": address})),
        "communities": list(communities.collect()),
        "large_communities": list(large.collect()),
        "extended_communities": list(extended.collect()),
    })
}
