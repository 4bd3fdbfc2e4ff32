//! Cases in which a TLV's Index names some of the three NLRIs of an UPDATE.

use bmp_registry::Role;

use super::maker::TlvCaseMaker;
use crate::stream::hex;
use crate::suite::file::Vector;
use crate::suite::generated::framing;
use crate::suite::generated::sample::Sample;
use crate::suite::generated::template::Description;

const FIRST_NLRI: u16 = 1;
const LAST_NLRI: u16 = 3;
/// The ID of the group, without its G-bit.
const GROUP_NUMBER: u16 = 9;
const RANGE_RULE: &str = "index.range";

/// What the Index names.
#[derive(Clone, Copy)]
enum Target {
    Nlri(u16),
    /// The group of the first and the last NLRI.
    Group,
    /// An NLRI after the last.
    PastEnd,
}

impl Target {
    /// Whether a TLV with this target applies to an NLRI, which is counted from 1.
    fn includes(self, nlri: u16) -> bool {
        match self {
            Self::Nlri(index) => nlri == index,
            Self::Group => nlri == FIRST_NLRI || nlri == LAST_NLRI,
            Self::PastEnd => false,
        }
    }

    fn station_rule(self) -> &'static str {
        match self {
            Self::Nlri(_) => "station.index",
            Self::Group => "station.groups",
            Self::PastEnd => "station.bad-index",
        }
    }
}

pub(super) fn vectors(maker: &TlvCaseMaker<'_>, value: &Sample<'_>) -> Vec<Vector> {
    // A message with no UPDATE has no NLRI to name.
    if framing::type_with_role(maker.table, Role::Pdu).is_none() {
        return Vec::new();
    }
    let vectors = [
        vector(maker, "index-first", "for the first NLRI", Target::Nlri(FIRST_NLRI), value),
        vector(maker, "index-last", "for the last NLRI", Target::Nlri(LAST_NLRI), value),
        vector(maker, "index-group", "for a group", Target::Group, value),
        vector(maker, "index-past-end", "for one NLRI too many", Target::PastEnd, value),
    ];
    vectors.into_iter().flatten().collect()
}

/// `None` if the revision lacks the rule or the Group TLV that the case needs.
fn vector(maker: &TlvCaseMaker<'_>, name: &str, title: &str, target: Target, value: &Sample<'_>) -> Option<Vector> {
    let station_rule = target.station_rule();
    maker.registry.citation(station_rule, maker.revision)?;

    let group_id = maker.revision.features.group_bit | GROUP_NUMBER;
    let index = match target {
        Target::Nlri(index) => index,
        Target::Group => group_id,
        Target::PastEnd => LAST_NLRI + 1,
    };
    let group = if matches!(target, Target::Group) { group_tlv(maker, group_id)? } else { String::new() };
    let mut content = maker.carrier(maker.table).message(&[group, maker.own_tlv(index, value)?], Vec::new())?;
    for (event, nlri) in content.events.iter_mut().zip(FIRST_NLRI..=LAST_NLRI) {
        if target.includes(nlri) {
            event["tlvs"].as_array_mut()?.push(value.shown_as_tlv(maker.entry));
        }
    }
    let finding = matches!(target, Target::PastEnd).then_some(RANGE_RULE);
    Some(maker.vector(&Description { name, title, station_rule, exporter_rule: RANGE_RULE, finding }, content))
}

/// The TLV that makes the first and the last NLRI a group, in wire notation.
fn group_tlv(maker: &TlvCaseMaker<'_>, group_id: u16) -> Option<String> {
    let tlv_type = framing::type_with_role(maker.table, Role::Group)?;
    // With no G-bit, the group's ID is at the start of the value and not in the Index.
    let has_id_in_value = maker.revision.features.group_bit == 0;
    let index = if has_id_in_value { 0 } else { group_id };
    let mut value = Vec::new();
    if has_id_in_value {
        value.extend(group_id.to_be_bytes());
    }
    value.extend(FIRST_NLRI.to_be_bytes());
    value.extend(LAST_NLRI.to_be_bytes());
    let tlv = framing::tlv(maker.revision, maker.table, tlv_type, index, &value)?;
    Some(hex::digits(&tlv))
}
