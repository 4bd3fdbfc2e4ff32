//! An UPDATE in wire notation (RFC 4271 §4.3, RFC 4760).

use super::notation::address_digits;
use crate::stream::hex;
use crate::suite::model::routes::{Attributes, Change, Family, Route, Segment, Update};
use crate::suite::model::session::Peer;

const LINK_LOCAL_NEXT_HOP: &str = "fe800000000000000000000000000001";
const ZERO_RD: &str = "0000000000000000";
/// What a withdrawal has in place of labels (RFC 8277 §2.4).
const COMPATIBILITY_FIELD: &str = "800000";

const WELL_KNOWN: u8 = 0x40;
const OPTIONAL: u8 = 0x80;
const OPTIONAL_TRANSITIVE: u8 = 0xc0;
const EXTENDED_LENGTH: u8 = 0x10;

const ORIGIN: u8 = 1;
const AS_PATH: u8 = 2;
const NEXT_HOP: u8 = 3;
const MULTI_EXIT_DISC: u8 = 4;
const LOCAL_PREF: u8 = 5;
const AGGREGATOR: u8 = 7;
const COMMUNITIES: u8 = 8;
const MP_REACH_NLRI: u8 = 14;
const MP_UNREACH_NLRI: u8 = 15;
const EXTENDED_COMMUNITIES: u8 = 16;
const LARGE_COMMUNITIES: u8 = 32;
const FIRST_UNASSIGNED: u8 = 140;

const AS_SET: u8 = 1;
const AS_SEQUENCE: u8 = 2;

struct Attribute {
    flags: u8,
    code: u8,
    /// The value, in hex digits.
    value: String,
}

impl Attribute {
    fn new(flags: u8, code: u8, value: String) -> Self {
        Self { flags, code, value }
    }
}

pub(super) fn update(peer: &Peer, update: &Update) -> String {
    let attributes = path_attributes(peer, update);
    if update.uses_mp() {
        return format!("$update( 0000 len2( {attributes}) )");
    }
    let withdrawn = nlris(peer, update, Change::Withdraw);
    let announced = nlris(peer, update, Change::Announce);
    format!("$update( len2( {withdrawn} ) len2( {attributes}) {announced} )")
}

fn path_attributes(peer: &Peer, update: &Update) -> String {
    let mut attributes = Vec::new();
    if !update.announced.is_empty() {
        attributes.extend(mandatory_attributes(peer, update));
        attributes.extend(other_attributes(peer, &update.attributes));
    }
    if update.uses_mp() && (update.is_end_of_rib() || !update.withdrawn.is_empty()) {
        attributes.push(Attribute::new(OPTIONAL, MP_UNREACH_NLRI, mp_unreach(peer, update)));
    }
    attributes.sort_by_key(|attribute| attribute.code);
    if update.attributes.is_reversed {
        attributes.reverse();
    }

    let mut wire = String::new();
    for Attribute { flags, code, value } in attributes {
        let length = value.len() / 2;
        if length > 255 || update.attributes.always_extended_length {
            wire += &format!("{:02x}{code:02x}{length:04x}{value} ", flags | EXTENDED_LENGTH);
        } else {
            wire += &format!("{flags:02x}{code:02x}{length:02x}{value} ");
        }
    }
    wire
}

/// The attributes that every announcement has.
fn mandatory_attributes(peer: &Peer, update: &Update) -> [Attribute; 3] {
    let attributes = &update.attributes;
    let next_hop = if update.uses_mp() {
        Attribute::new(OPTIONAL, MP_REACH_NLRI, mp_reach(peer, update))
    } else {
        Attribute::new(WELL_KNOWN, NEXT_HOP, address_digits(attributes.next_hop))
    };
    [
        Attribute::new(WELL_KNOWN, ORIGIN, format!("{:02x}", attributes.origin)),
        Attribute::new(WELL_KNOWN, AS_PATH, as_path(peer, &attributes.as_path)),
        next_hop,
    ]
}

/// The attributes that an announcement may lack.
fn other_attributes(peer: &Peer, attributes: &Attributes) -> Vec<Attribute> {
    let mut list = Vec::new();
    if let Some(med) = attributes.med {
        list.push(Attribute::new(OPTIONAL, MULTI_EXIT_DISC, format!("{med:08x}")));
    }
    if let Some(local_pref) = attributes.local_pref {
        list.push(Attribute::new(WELL_KNOWN, LOCAL_PREF, format!("{local_pref:08x}")));
    }
    if let Some(aggregator) = attributes.aggregator {
        let value = format!("{}{:08x}", asn_digits(peer, aggregator.asn), aggregator.address.to_bits());
        list.push(Attribute::new(OPTIONAL_TRANSITIVE, AGGREGATOR, value));
    }
    if !attributes.communities.is_empty() {
        list.push(Attribute::new(OPTIONAL_TRANSITIVE, COMMUNITIES, u32_digits(&attributes.communities)));
    }
    if !attributes.route_targets.is_empty() {
        let value = attributes.route_targets.iter().copied().map(route_target).collect();
        list.push(Attribute::new(OPTIONAL_TRANSITIVE, EXTENDED_COMMUNITIES, value));
    }
    if !attributes.large_communities.is_empty() {
        let value = u32_digits(attributes.large_communities.as_flattened());
        list.push(Attribute::new(OPTIONAL_TRANSITIVE, LARGE_COMMUNITIES, value));
    }
    for (&length, code) in attributes.unknown_lengths.iter().zip(FIRST_UNASSIGNED..) {
        list.push(Attribute::new(OPTIONAL_TRANSITIVE, code, "5a".repeat(length.into())));
    }
    list
}

fn u32_digits(numbers: &[u32]) -> String {
    numbers.iter().map(|number| format!("{number:08x}")).collect()
}

/// A route target has the type and the value of the distinguisher, and subtype 2.
fn route_target(distinguisher: u64) -> String {
    format!("{:02x}02{:012x}", distinguisher >> 48, distinguisher & 0xffff_ffff_ffff)
}

fn asn_digits(peer: &Peer, asn: u32) -> String {
    if peer.has_two_byte_as { format!("{asn:04x}") } else { format!("{asn:08x}") }
}

fn as_path(peer: &Peer, segments: &[Segment]) -> String {
    let mut digits = String::new();
    for segment in segments {
        let (segment_type, members) = match segment {
            Segment::Set(members) => (AS_SET, members),
            Segment::Sequence(members) => (AS_SEQUENCE, members),
        };
        digits += &format!("{segment_type:02x}{:02x}", members.len());
        for &asn in members {
            digits += &asn_digits(peer, asn);
        }
    }
    digits
}

fn mp_reach(peer: &Peer, update: &Update) -> String {
    let Update { family, attributes, .. } = update;
    let rd = if family.is_vpn() { ZERO_RD } else { "" };
    let mut next_hop = format!("{rd}{}", address_digits(attributes.next_hop));
    if attributes.has_link_local_next_hop {
        next_hop += &format!("{rd}{LINK_LOCAL_NEXT_HOP}");
    }
    let nlris = nlris(peer, update, Change::Announce);
    format!("{:04x}{:02x}{:02x}{next_hop}00{nlris}", family.afi, family.safi, next_hop.len() / 2)
}

fn mp_unreach(peer: &Peer, update: &Update) -> String {
    format!("{:04x}{:02x}{}", update.family.afi, update.family.safi, nlris(peer, update, Change::Withdraw))
}

fn nlris(peer: &Peer, update: &Update, change: Change) -> String {
    let routes = match change {
        Change::Announce => &update.announced,
        Change::Withdraw => &update.withdrawn,
    };
    let mut digits = String::new();
    for route in routes {
        if peer.has_path_ids(update.family) {
            digits += &format!("{:08x}", route.path_id);
        }
        let labels_and_rd = labels_and_rd(peer, update.family, route, change);
        // The length is in bits, of which each hex digit has four.
        let length = labels_and_rd.len() * 4 + usize::from(route.length);
        let prefix = &route.bits.to_be_bytes()[..route.length.div_ceil(8).into()];
        digits += &format!("{length:02x}{labels_and_rd}{}", hex::digits(prefix));
    }
    digits
}

/// What an NLRI has between its length and its prefix.
fn labels_and_rd(peer: &Peer, family: Family, route: &Route, change: Change) -> String {
    let mut digits = String::new();
    if family.has_labels() {
        match change {
            Change::Announce => digits = label_stack(peer.labels_on_wire(route)),
            Change::Withdraw => digits += COMPATIBILITY_FIELD,
        }
    }
    if family.is_vpn() {
        digits += &format!("{:016x}", route.rd);
    }
    digits
}

fn label_stack(labels: &[u32]) -> String {
    let mut digits = String::new();
    for (position, label) in labels.iter().enumerate() {
        let is_bottom_of_stack = position + 1 == labels.len();
        digits += &format!("{:06x}", label << 4 | u32::from(is_bottom_of_stack));
    }
    digits
}
