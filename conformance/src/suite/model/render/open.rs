//! The OPENs of a Peer Up and their capabilities, in wire notation.

use crate::suite::model::routes::Family;
use crate::suite::model::session::{Peer, PeerKind, Router, Side};

/// What a 2-byte field holds for an AS that does not fit (RFC 6793 §9).
const AS_TRANS: u32 = 23456;

const MULTIPROTOCOL: u8 = 1;
const EXTENDED_MESSAGE: u8 = 6;
const MULTIPLE_LABELS: u8 = 8;
const FOUR_OCTET_AS: u8 = 65;
const ADD_PATH: u8 = 69;
const FIRST_UNASSIGNED: u8 = 0xa0;

/// The last byte of each family's entry in ADD-PATH, and in Multiple Labels.
const SEND_AND_RECEIVE: u8 = 3;
const MOST_LABELS: u8 = 255;

pub(super) fn open(router: &Router, peer: &Peer, side: Side) -> String {
    // Both of a Loc-RIB's OPENs have the AS and the BGP ID of its per-peer header.
    let describes_router = side == Side::Router && peer.kind != PeerKind::LocRib;
    let asn = if describes_router { router.asn } else { peer.asn };
    let bgp_id = if describes_router { router.bgp_id } else { peer.bgp_id };
    let two_byte_asn = if asn > 0xffff { AS_TRANS } else { asn };

    let mut values = all_capabilities(router, peer, side);
    if !peer.has_parameter_per_capability {
        values = vec![values.concat()];
    }
    format!("$pdu( 01 04 {two_byte_asn:04x} 00b4 {:08x} {} )", bgp_id.to_bits(), optional_parameters(&values))
}

/// Puts each value in a Capabilities parameter. The format is that of RFC 9072 if they are too long for the usual one.
fn optional_parameters(values: &[String]) -> String {
    let total_length: usize = values.iter().map(|value| 2 + value.len() / 2).sum();
    let is_extended = total_length > 255;
    let marker = if is_extended { "ff ff " } else { "" };
    let length = if is_extended { "len2" } else { "len1" };
    let parameters = String::from_iter(values.iter().map(|value| format!("02 {length}( {value} ) ")));
    format!("{marker}{length}( {parameters})")
}

fn all_capabilities(router: &Router, peer: &Peer, side: Side) -> Vec<String> {
    let mut capabilities = Vec::new();
    for number in 0..peer.unassigned_capabilities {
        capabilities.push(capability(FIRST_UNASSIGNED + number % 64, &format!("{number:02x}")));
    }
    for family in &peer.families {
        capabilities.push(capability(MULTIPROTOCOL, &format!("{:04x}00{:02x}", family.afi, family.safi)));
    }
    capabilities.push(capability(EXTENDED_MESSAGE, ""));
    capabilities.extend(parsing_capabilities(router, peer, side));
    capabilities
}

/// The capabilities that decide how an UPDATE is read, as one side has them in its OPEN.
pub(super) fn parsing_capabilities(router: &Router, peer: &Peer, side: Side) -> Vec<String> {
    let mut capabilities = Vec::new();
    if side == Side::Router || !peer.has_two_byte_as {
        let asn = if side == Side::Router { router.asn } else { peer.asn };
        capabilities.push(capability(FOUR_OCTET_AS, &format!("{asn:08x}")));
    }

    let mut add_path = family_entries(&peer.add_path, SEND_AND_RECEIVE);
    if let Some(offer) = peer.one_sided_add_path
        && offer.side == side
    {
        add_path += &family_entries(&[offer.family], SEND_AND_RECEIVE);
    }
    if !add_path.is_empty() {
        capabilities.push(capability(ADD_PATH, &add_path));
    }

    if peer.has_label_stacks && peer.families.iter().any(|family| family.has_labels()) {
        let labelled = peer.families.iter().filter(|family| family.has_labels());
        capabilities.push(capability(MULTIPLE_LABELS, &family_entries(labelled, MOST_LABELS)));
    }
    capabilities
}

/// Puts a code and a length, of one byte each, before the hex digits of a value.
fn capability(code: u8, value: &str) -> String {
    format!("{code:02x}{:02x}{value}", value.len() / 2)
}

/// Writes an AFI, a SAFI and `last_byte` for each family.
fn family_entries<'a>(families: impl IntoIterator<Item = &'a Family>, last_byte: u8) -> String {
    families.into_iter().map(|family| format!("{:04x}{:02x}{last_byte:02x}", family.afi, family.safi)).collect()
}
