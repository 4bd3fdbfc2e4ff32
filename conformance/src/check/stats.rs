//! What a Stats Report shows by itself, and beside its Peer Up.

use bmp::bgp::{Family, FamilySet};
use bmp::{FieldValue, Fields, StatsReport, Tlv};

use super::judge::Judge;
use super::peers::KnownPeer;
use super::rule::Rule;
use super::spans::PEER_HEADER_END;
use super::tlvs;

pub(super) fn check(judge: &mut Judge<'_, '_>, report: &StatsReport<'_>, known: &KnownPeer<'_>) {
    let statistics = report.statistics();
    let has_any = statistics.clone().next().is_some();
    if has_any || report.declared_count() == Some(0) {
        let is_empty = !has_any && statistics.unparsed().is_empty();
        judge.require(Rule::StatsEmpty, !is_empty, PEER_HEADER_END..judge.bytes.len(), || {
            "there are no statistics".into()
        });
    }
    tlvs::check(judge, statistics.clone(), None);
    if known.has_all_families
        && let Some(negotiation) = known.negotiation
    {
        for statistic in statistics.clone() {
            check_family(judge, &statistic, negotiation.families);
        }
    }
    if report.peer.is_loc_rib() {
        for statistic in statistics {
            check_suits_loc_rib(judge, &statistic);
        }
    }
}

fn check_family(judge: &mut Judge<'_, '_>, statistic: &Tlv<'_>, negotiated: FamilySet) {
    let Some(spec) = statistic.spec() else { return };
    let Some(Ok(fields)) = statistic.fields() else { return };
    let Some(afi) = number(&fields, "afi") else { return };
    let Some(safi) = number(&fields, "safi") else { return };
    let family = Family { afi: afi as u16, safi: safi as u8 };
    // The older gauges may be zero for any family. Those of RFC 9972, which may not repeat, must be left out instead.
    let is_older = judge.catalog.entry(judge.revision, "statistic", spec.name).is_none_or(|entry| entry.repeat);
    let holds =
        negotiated.contains(family) || family.name().is_none() || (is_older && number(&fields, "value") == Some(0));
    judge.require(Rule::StatsFamily, holds, statistic.span(), || {
        format!("{} is for {family}, and the Peer Up has {negotiated:?}", spec.name)
    });
}

fn number(fields: &Fields<'_>, name: &str) -> Option<u64> {
    match fields.clone().find(|(field, _)| field.name == name)? {
        (_, FieldValue::Number(number)) => Some(number),
        _ => None,
    }
}

fn check_suits_loc_rib(judge: &mut Judge<'_, '_>, statistic: &Tlv<'_>) {
    let Some(spec) = statistic.spec() else { return };
    let Some(entry) = judge.catalog.entry(judge.revision, "statistic", spec.name) else { return };
    let holds = entry.loc_rib || entry.pen.is_some();
    judge.require(Rule::StatsLocRib, holds, statistic.span(), || format!("a Loc-RIB reports {}", entry.name));
}
