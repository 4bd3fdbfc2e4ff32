//! TLVs whose bytes show that the router gave their type another meaning than we do.

use bmp::schema::TlvTable;
use bmp::{FieldValue, Tlv, Tlvs};
use bmp_registry::Entry;

use super::judge::Judge;
use super::rule::Rule;

const HEADER_LEN: usize = 4;
const INDEX_ZERO: [u8; 2] = [0, 0];

pub(super) fn check(judge: &mut Judge<'_, '_>, tlvs: Tlvs<'_>) {
    let table = tlvs.table();
    for tlv in tlvs {
        let Some(spec) = tlv.spec() else { continue };
        if spec.rival.is_some() || spec.has_yielded {
            judge.require(Rule::TlvOtherReading, !spec.has_yielded, tlv.span(), || {
                format!(
                    "type {} is read as {}, since the bytes cannot be what IANA assigns it to",
                    spec.code, spec.name
                )
            });
        }
        if table == TlvTable::RouteMonitoring {
            check_old_number(judge, table, &tlv);
        }
    }
}

/// Text takes any bytes, so a TLV of another revision can pass for it.
fn check_old_number(judge: &mut Judge<'_, '_>, table: TlvTable, tlv: &Tlv<'_>) {
    let (Some(spec), Some(Ok(mut fields))) = (tlv.spec(), tlv.fields()) else { return };
    let Some((_, FieldValue::Text(text))) = fields.next() else { return };
    judge.exercised.insert(Rule::TlvOldNumber);
    if !text.0.iter().any(u8::is_ascii_control) {
        return;
    }
    let is_other =
        |entry: &&Entry| entry.name != spec.name && entry.code == Some(spec.code.into()) && entry.pen == spec.pen;
    let fits = |entry: &&Entry| (entry.min_length..=entry.max_length).contains(&(text.0.len() as u16));
    let earlier = judge.catalog.model(judge.revision).lineage.iter().rev().find_map(|name| {
        let numbered = judge.catalog.registry().revision(name)?.tables.get(table.name())?.numbered();
        Some((name, numbered.map(|(_, entry)| entry).filter(is_other).find(fits)?))
    });
    if let Some((revision, entry)) = earlier {
        judge.raise(Rule::TlvOldNumber, tlv.span(), || {
            format!(
                "this {} is no text, and fits {}, which was type {} in {revision}",
                spec.name, entry.name, spec.code
            )
        });
    }
}

/// Whether TLVs that do not frame would, if those that Route Monitoring has too had its Index (reading 4).
pub(super) fn frame_with_indexes(judge: &mut Judge<'_, '_>, tlvs: Tlvs<'_>) -> bool {
    let table = tlvs.table();
    if table == TlvTable::RouteMonitoring || !judge.revision.features.indexed_tlvs || tlvs.unparsed().is_empty() {
        return false;
    }
    let revision = judge.revision;
    let is_everywhere = |name| {
        [TlvTable::RouteMonitoring, TlvTable::StatsReport].iter().all(|&other| revision.spec(other, name).is_some())
    };
    let may_have_index = |code: u16, length: u16| {
        let specs = revision.specs(table).iter().flat_map(|spec| [Some(spec), spec.rival]).flatten();
        specs
            .filter(|spec| spec.code == code && is_everywhere(spec.name))
            .any(|spec| (spec.min_length..=spec.max_length).contains(&length))
    };
    let start = tlvs.clone().next().map_or(judge.bytes.len() - tlvs.unparsed().len(), |first| first.span().start);
    let mut rest = &judge.bytes[start..];
    while let Some((&[a, b, c, d], after)) = rest.split_first_chunk::<HEADER_LEN>() {
        let length = u16::from_be_bytes([c, d]);
        let indexed = after.strip_prefix(&INDEX_ZERO).filter(|_| may_have_index(u16::from_be_bytes([a, b]), length));
        let Some(next) = indexed.unwrap_or(after).get(length.into()..) else { return false };
        rest = next;
    }
    if rest.is_empty() {
        judge.raise(Rule::TlvOtherReading, start..judge.bytes.len(), || {
            "these TLVs frame only with the Index that the draft's figures show, and are not judged further".into()
        });
    }
    rest.is_empty()
}
