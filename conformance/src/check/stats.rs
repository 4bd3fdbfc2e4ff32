//! Stats Reports and Route Mirroring.

use bmp::bgp::{Family, FamilySet};
use bmp::schema::Role;
use bmp::{FieldValue, Message, StatsReport, Tlv};

use super::header::{END, TYPE};
use super::judge::Judge;
use super::peers::Known;
use super::rule::Rule;

pub(super) fn check_report(judge: &mut Judge<'_, '_>, report: &StatsReport<'_>, known: &Known<'_>) {
    let statistics = report.statistics();
    if report.declared_count() == Some(0) || statistics.clone().next().is_some() {
        let is_empty = statistics.clone().next().is_none() && statistics.unparsed().is_empty();
        judge.require(Rule::StatsEmpty, !is_empty, END..judge.bytes.len(), || "there are no statistics".into());
    }
    super::tlvs::check(judge, statistics.clone(), None);
    if let Some(negotiation) = known.negotiation.filter(|_| known.has_all_families) {
        statistics.clone().for_each(|statistic| check_family(judge, &statistic, negotiation.families));
    }
    for statistic in statistics.filter(|_| report.peer.is_loc_rib()) {
        if let Some(entry) =
            statistic.spec().and_then(|spec| judge.catalog.entry(judge.revision, "statistic", spec.name))
        {
            let holds = entry.loc_rib || entry.pen.is_some();
            judge.require(Rule::StatsLocRib, holds, statistic.span(), || format!("a Loc-RIB reports {}", entry.name));
        }
    }
}

fn check_family(judge: &mut Judge<'_, '_>, statistic: &Tlv<'_>, negotiated: FamilySet) {
    let (Some(spec), Some(Ok(fields))) = (statistic.spec(), statistic.fields()) else { return };
    let number = |name: &str| match fields.clone().find(|(field, _)| field.name == name)? {
        (_, FieldValue::Number(number)) => Some(number),
        _ => None,
    };
    let (Some(afi), Some(safi)) = (number("afi"), number("safi")) else { return };
    let family = Family { afi: afi as u16, safi: safi as u8 };
    // The older gauges may be zero for any family. Those of RFC 9972, which may not repeat, are then left out.
    let is_older = judge.catalog.entry(judge.revision, "statistic", spec.name).is_none_or(|entry| entry.repeat);
    let holds = negotiated.contains(family) || family.name().is_none() || (is_older && number("value") == Some(0));
    judge.require(Rule::StatsFamily, holds, statistic.span(), || {
        format!("{} is for {family}, and the Peer Up has {negotiated:?}", spec.name)
    });
}

pub(super) fn check_mirroring(judge: &mut Judge<'_, '_>, message: &Message<'_>) {
    let (tlvs, end) = (message.tlvs(), judge.bytes.len());
    let is_loc_rib = message.peer().is_some_and(|peer| peer.is_loc_rib());
    judge.require(Rule::LocRibMirroring, !is_loc_rib, TYPE, || "a Loc-RIB sends Route Mirroring".into());
    judge.require(Rule::MirrorEmpty, end > END, TYPE.start..END, || "there are no TLVs".into());

    let pdu = tlvs.clone().find(|tlv| tlv.role() == Role::Pdu);
    if let Some(pdu) = pdu {
        let next = tlvs.clone().find(|tlv| tlv.span().start == pdu.span().end);
        judge.require(Rule::MirrorPduLast, next.is_none(), pdu.span().end..end, || {
            "a TLV follows the BGP Message".into()
        });
    }
    let says_errored =
        |tlv: &Tlv<'_>| matches!(tlv.field("information", "code"), Some(FieldValue::Code(_, Some("errored_pdu"))));
    if let Some(report) = tlvs.clone().find(says_errored).filter(|_| tlvs.unparsed().is_empty()) {
        judge.require(Rule::MirrorErroredPdu, pdu.is_some(), report.span(), || "there is no BGP Message".into());
    }
}
