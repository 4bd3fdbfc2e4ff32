//! TLVs whose bytes show that the router gave their type another meaning than we do.

use bmp::schema::{TlvSpec, TlvTable};
use bmp::{FieldValue, Revision, Tlv, Tlvs};
use bmp_registry::Entry;

use super::judge::Judge;
use super::rule::Rule;
use crate::catalog::Catalog;

/// A TLV's type and length.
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
    let Some(spec) = tlv.spec() else { return };
    let Some(Ok(mut fields)) = tlv.fields() else { return };
    let Some((_, FieldValue::Text(text))) = fields.next() else { return };
    judge.exercised.insert(Rule::TlvOldNumber);
    if !text.0.iter().any(u8::is_ascii_control) {
        return;
    }
    let earlier = earlier_meaning(judge.catalog, judge.revision, table, spec, text.0.len() as u16);
    let Some((revision, entry)) = earlier else { return };
    judge.raise(Rule::TlvOldNumber, tlv.span(), || {
        format!("this {} is no text, and fits {}, which was type {} in {revision}", spec.name, entry.name, spec.code)
    });
}

/// The newest ancestor of `revision` that gave the type to another TLV which can have this length, and that TLV.
fn earlier_meaning<'a>(
    catalog: &'a Catalog,
    revision: &Revision,
    table: TlvTable,
    spec: &TlvSpec,
    length: u16,
) -> Option<(&'a str, &'a Entry)> {
    for name in catalog.model(revision).lineage.iter().rev() {
        let Some(ancestor) = catalog.registry().revision(name) else { continue };
        let Some(entries) = ancestor.tables.get(table.name()) else { continue };
        for (_, entry) in entries.numbered() {
            let has_same_type = entry.code == Some(spec.code.into()) && entry.pen == spec.pen;
            if has_same_type && entry.name != spec.name && (entry.min_length..=entry.max_length).contains(&length) {
                return Some((name.as_str(), entry));
            }
        }
    }
    None
}

/// TLVs that do not frame might, if those that Route Monitoring has too had its Index (reading 4 in
/// `docs/readings.md`). Returns whether they do, in which case that is raised and they cannot be judged further.
pub(super) fn raise_if_indexed(judge: &mut Judge<'_, '_>, tlvs: Tlvs<'_>) -> bool {
    let table = tlvs.table();
    if table == TlvTable::RouteMonitoring || !judge.revision.features.indexed_tlvs || tlvs.unparsed().is_empty() {
        return false;
    }
    let end = judge.bytes.len();
    let start = tlvs.clone().next().map_or(end - tlvs.unparsed().len(), |first| first.span().start);
    if !frame_with_indexes(&judge.bytes[start..], judge.revision, table) {
        return false;
    }
    judge.raise(Rule::TlvOtherReading, start..end, || {
        "these TLVs frame only with the Index that the draft's figures show, and are not judged further".into()
    });
    true
}

/// Whether the bytes are whole TLVs, if an Index of 0 is skipped wherever there may be one.
fn frame_with_indexes(mut rest: &[u8], revision: &Revision, table: TlvTable) -> bool {
    while let Some((header, after_header)) = rest.split_first_chunk::<HEADER_LEN>() {
        let code = u16::from_be_bytes([header[0], header[1]]);
        let length = u16::from_be_bytes([header[2], header[3]]);
        let from_value = match after_header.strip_prefix(&INDEX_ZERO) {
            Some(after_index) if may_have_index(revision, table, code, length) => after_index,
            _ => after_header,
        };
        let Some(after_value) = from_value.get(usize::from(length)..) else { return false };
        rest = after_value;
    }
    rest.is_empty()
}

fn may_have_index(revision: &Revision, table: TlvTable, code: u16, length: u16) -> bool {
    let specs_and_rivals = revision.specs(table).iter().flat_map(|spec| [Some(spec), spec.rival]).flatten();
    specs_and_rivals
        .filter(|spec| spec.code == code && is_for_all_messages(revision, spec.name))
        .any(|spec| (spec.min_length..=spec.max_length).contains(&length))
}

fn is_for_all_messages(revision: &Revision, name: &str) -> bool {
    revision.spec(TlvTable::RouteMonitoring, name).is_some() && revision.spec(TlvTable::StatsReport, name).is_some()
}
