//! Stats Reports and Route Mirroring.

use bmp::code::MirroringCode;
use bmp::schema::{Role, TlvTable};
use bmp::value::Information;
use bmp::{Message, StatsReport};

use super::header::{END, TYPE};
use super::judge::Judge;
use super::rule::Rule;

pub(super) fn check_report(judge: &mut Judge<'_, '_>, report: &StatsReport<'_>) {
    let statistics = report.statistics();
    if report.declared_count() == Some(0) || statistics.clone().next().is_some() {
        let is_empty = statistics.clone().next().is_none() && statistics.unparsed().is_empty();
        judge.require(Rule::StatsEmpty, !is_empty, END..judge.bytes.len(), || "there are no statistics".into());
    }
    super::tlvs::check(judge, statistics.clone(), false);
    for statistic in statistics.filter(|_| report.peer.is_loc_rib()) {
        if let Some(entry) =
            statistic.spec().and_then(|spec| judge.catalog.entry(judge.revision, TlvTable::Statistic, spec.name))
        {
            let holds = entry.loc_rib || entry.pen.is_some();
            judge.require(Rule::StatsLocRib, holds, statistic.span(), || format!("a Loc-RIB reports {}", entry.name));
        }
    }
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
    let errored = Some(Ok(Information { code: MirroringCode::ERRORED_PDU }));
    if let Some(report) = tlvs.clone().find(|tlv| tlv.get() == errored).filter(|_| tlvs.unparsed().is_empty()) {
        judge.require(Rule::MirrorErroredPdu, pdu.is_some(), report.span(), || "there is no BGP Message".into());
    }
}
