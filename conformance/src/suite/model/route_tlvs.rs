//! The TLVs of a modelled Route Monitoring message, and the routes that each applies to.

use indexmap::IndexMap;
use serde_json::Value;

use super::bgp;
use super::numbers::{Numbers, Spelled, Surroundings};
use super::routes::{Tlv, Update};
use super::session::{Peer, Router, Side};

const TABLE: &str = "route_monitoring_tlv";

#[derive(Default)]
pub(super) struct RouteTlvs {
    pub(super) wire: String,
    /// What applies to all routes. It comes before any route's own.
    pub(super) of_all: Vec<Value>,
    /// What applies to some announcements alone, by their positions.
    pub(super) of_each: IndexMap<usize, Vec<Value>>,
    pub(super) has_extended_flags: bool,
}

impl RouteTlvs {
    pub(super) fn new(
        numbers: Numbers<'_>,
        router: &Router,
        peer: &Peer,
        update: &Update,
        around: &Surroundings<'_>,
    ) -> Self {
        let mut tlvs = Self::default();
        if !numbers.revision.features.indexed_tlvs {
            return tlvs;
        }
        if update.repeats_capabilities {
            tlvs.add_capabilities(numbers, router, peer);
        }
        // The drafts do not say that withdrawn routes count as NLRIs (reading 2).
        if !update.withdrawn.is_empty() || update.announced.is_empty() {
            return tlvs;
        }
        for tlv in &update.tlvs {
            let Some(spelled) = numbers.spell(TABLE, tlv, around) else { continue };
            tlvs.has_extended_flags |= *tlv == Tlv::ExtendedFlags;
            tlvs.add(&spelled, 0);
            tlvs.of_all.push(spelled.shown);
        }
        tlvs.add_those_of_routes(numbers, update, around);
        tlvs
    }

    fn add(&mut self, tlv: &Spelled, index: usize) {
        self.wire += &format!("{:04x} $indexed( {index:04x} {} ) ", tlv.code, tlv.value);
    }

    fn add_capabilities(&mut self, numbers: Numbers<'_>, router: &Router, peer: &Peer) {
        // Only what both sides agree on, so that it does not matter whose capabilities these are (reading 7).
        let agreed = Peer { lone_offer: None, ..peer.clone() };
        for capability in bgp::parsing_capabilities(router, &agreed, Side::Peer) {
            if let Some(spelled) = numbers.named(TABLE, "stateless_parsing", capability, Value::Null) {
                self.add(&spelled, 0);
            }
        }
    }

    /// A TLV that several routes have goes to a group of them, where the revision is clear about groups (reading 6).
    fn add_those_of_routes(&mut self, numbers: Numbers<'_>, update: &Update, around: &Surroundings<'_>) {
        let mut holders: IndexMap<String, (Spelled, Vec<usize>)> = IndexMap::new();
        for (position, route) in update.announced.iter().enumerate() {
            for spelled in route.tlvs.iter().filter_map(|tlv| numbers.spell(TABLE, tlv, around)) {
                let key = format!("{} {}", spelled.code, spelled.value);
                holders.entry(key).or_insert((spelled, Vec::new())).1.push(position);
            }
        }
        let features = numbers.revision.features;
        let has_groups = features.group_bit != 0 && !features.group_id_in_value;
        for (number, (spelled, mut positions)) in holders.into_values().enumerate() {
            positions.dedup();
            let members = String::from_iter(positions.iter().map(|position| format!("{:04x}", position + 1)));
            match numbers.named(TABLE, "group", members, Value::Null).filter(|_| has_groups && positions.len() > 1) {
                Some(group) => {
                    let index = usize::from(features.group_bit) | (number + 1);
                    self.add(&group, index);
                    self.add(&spelled, index);
                }
                None => positions.iter().for_each(|position| self.add(&spelled, position + 1)),
            }
            for position in positions {
                self.of_each.entry(position).or_default().push(spelled.shown.clone());
            }
        }
    }
}
