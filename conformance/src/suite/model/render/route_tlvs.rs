//! The TLVs of a modelled Route Monitoring message, and the routes that each applies to.

use indexmap::IndexMap;
use serde_json::Value;

use super::numbers::{EnclosingMessage, EncodedTlv, Numbers};
use super::open::parsing_capabilities;
use crate::suite::model::routes::{Route, Tlv, Update};
use crate::suite::model::session::{Peer, Router, Side};

const TABLE: &str = "route_monitoring_tlv";
/// The Index of a TLV that applies to the whole UPDATE.
const ALL_NLRIS: usize = 0;

#[derive(Default)]
pub(super) struct RouteTlvs {
    pub(super) wire: String,
    /// The TLVs that apply to all routes, as events show them. They come before any route's own.
    pub(super) of_all_routes: Vec<Value>,
    /// The TLVs that apply only to some announcements, by the position of the announcement.
    pub(super) by_position: IndexMap<usize, Vec<Value>>,
    pub(super) has_extended_flags: bool,
}

/// A TLV, and the positions of the announcements that have it.
struct TlvOfRoutes {
    tlv: EncodedTlv,
    positions: Vec<usize>,
}

impl RouteTlvs {
    pub(super) fn new(
        numbers: Numbers<'_>,
        router: &Router,
        peer: &Peer,
        update: &Update,
        message: &EnclosingMessage<'_>,
    ) -> Self {
        let mut tlvs = Self::default();
        if !numbers.revision.features.indexed_tlvs {
            return tlvs;
        }
        if update.repeats_capabilities {
            tlvs.add_stateless_parsing(numbers, router, peer);
        }
        // The drafts do not say that withdrawn routes count as NLRIs (reading 2).
        if !update.withdrawn.is_empty() || update.announced.is_empty() {
            return tlvs;
        }
        tlvs.add_for_all_routes(numbers, &update.tlvs, message);
        for (distinct, group_id) in distinct_tlvs(numbers, &update.announced, message).zip(1..) {
            tlvs.add_for_some_routes(numbers, &distinct, group_id);
        }
        tlvs
    }

    fn write(&mut self, tlv: &EncodedTlv, index: usize) {
        self.wire += &format!("{:04x} $indexed( {index:04x} {} ) ", tlv.code, tlv.value);
    }

    fn add_stateless_parsing(&mut self, numbers: Numbers<'_>, router: &Router, peer: &Peer) {
        // They hold only what both sides agree on, so it does not matter whose capabilities they are (reading 7).
        let agreed = Peer { one_sided_add_path: None, ..peer.clone() };
        for capability in parsing_capabilities(router, &agreed, Side::Peer) {
            if let Some(encoded) = numbers.named_tlv(TABLE, "stateless_parsing", capability, Value::Null) {
                self.write(&encoded, ALL_NLRIS);
            }
        }
    }

    fn add_for_all_routes(&mut self, numbers: Numbers<'_>, tlvs: &[Tlv], message: &EnclosingMessage<'_>) {
        for tlv in tlvs {
            let Some(encoded) = numbers.encode(TABLE, tlv, message) else { continue };
            self.has_extended_flags |= *tlv == Tlv::ExtendedFlags;
            self.write(&encoded, ALL_NLRIS);
            self.of_all_routes.push(encoded.shown);
        }
    }

    /// Writes the TLV once for a group of its routes if it can, and otherwise once for each route.
    fn add_for_some_routes(&mut self, numbers: Numbers<'_>, distinct: &TlvOfRoutes, group_id: usize) {
        let TlvOfRoutes { tlv, positions } = distinct;
        if let Some(group) = group_tlv(numbers, positions) {
            let index = usize::from(numbers.revision.features.group_bit) | group_id;
            self.write(&group, index);
            self.write(tlv, index);
        } else {
            for position in positions {
                self.write(tlv, position + 1);
            }
        }
        for &position in positions {
            self.by_position.entry(position).or_default().push(tlv.shown.clone());
        }
    }
}

/// Each different TLV that the routes have, in order of first use.
fn distinct_tlvs(
    numbers: Numbers<'_>,
    routes: &[Route],
    message: &EnclosingMessage<'_>,
) -> impl Iterator<Item = TlvOfRoutes> {
    let mut by_content: IndexMap<String, TlvOfRoutes> = IndexMap::new();
    for (position, route) in routes.iter().enumerate() {
        for tlv in route.tlvs.iter().filter_map(|tlv| numbers.encode(TABLE, tlv, message)) {
            let content = format!("{} {}", tlv.code, tlv.value);
            let positions =
                &mut by_content.entry(content).or_insert(TlvOfRoutes { tlv, positions: Vec::new() }).positions;
            if positions.last() != Some(&position) {
                positions.push(position);
            }
        }
    }
    by_content.into_values()
}

/// A Group TLV for two or more routes, if the revision is clear about groups (reading 6).
fn group_tlv(numbers: Numbers<'_>, positions: &[usize]) -> Option<EncodedTlv> {
    let features = numbers.revision.features;
    let has_groups = features.group_bit != 0 && !features.group_id_in_value;
    if !has_groups || positions.len() < 2 {
        return None;
    }
    let members = String::from_iter(positions.iter().map(|position| format!("{:04x}", position + 1)));
    numbers.named_tlv(TABLE, "group", members, Value::Null)
}
