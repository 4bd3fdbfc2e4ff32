//! Carries one TLV from a revision to another.

use bmp::schema::{Field, FieldKind, Role, TlvSpec, TlvTable};
use bmp::{Encode, FieldValue, Fields, Index, Message, Opaque, Revision, StatsReport, Tlv, TlvId};
use serde_json::{Map, Value, json};

use super::losses::Losses;
use crate::catalog::Catalog;
use crate::error::Result;
use crate::formats::json::read::value_from_json;

/// A TLV in the target's form.
pub(super) struct Carried {
    pub(super) role: Role,
    /// With its header, by which TLVs sort as the drafts ask.
    pub(super) bytes: Vec<u8>,
}

/// The TLVs of a message whose TLVs have no indexes. Its Stats TLV is left to [`statistics`].
pub(super) fn carry(
    message: &Message<'_>,
    has_room: bool,
    target: &'static Revision,
    losses: &mut Losses,
) -> Vec<Carried> {
    let (table, mut containers) = (message.tlvs().table(), 0);
    let one = |tlv: Tlv<'_>| {
        containers += u32::from(tlv.role() == Role::Statistics);
        match tlv.role() {
            Role::Statistics if containers == 1 => None,
            _ if has_room && tlv.role() != Role::Statistics => translate(&tlv, table, Index::All, target, losses),
            _ => lose(&tlv, table, "with no place there", losses),
        }
    };
    message.tlvs().filter_map(one).collect()
}

/// Stats Count and the statistics, in a TLV if the target has one.
pub(super) fn statistics(stats: &StatsReport<'_>, target: &'static Revision, losses: &mut Losses) -> Result<Vec<u8>> {
    losses.add_bytes(stats.statistics().unparsed(), "statistics that overrun their message");
    let carried: Vec<_> =
        stats.statistics().filter_map(|it| translate(&it, TlvTable::Statistic, Index::All, target, losses)).collect();
    let (mut count, mut body) = (0u32, Vec::new());
    for statistic in carried {
        if target.features.stats_container && 4 + body.len() + statistic.bytes.len() > u16::MAX.into() {
            losses.add("statistics beyond what a Stats TLV can hold");
        } else {
            body.extend(statistic.bytes);
            count += 1;
        }
    }
    let body = [count.to_bytes()?, body].concat();
    match target.features.stats_container {
        true => Ok(write(TlvId::Named("stats"), &body, TlvTable::StatsReport, Index::All, target)?),
        false => Ok(body),
    }
}

pub(super) fn write(
    id: TlvId,
    bytes: &[u8],
    table: TlvTable,
    index: Index,
    target: &Revision,
) -> Result<Vec<u8>, bmp::BuildError> {
    let mut out = Vec::new();
    Opaque { id, bytes }.write_tlv(&mut out, target, table, index).map(|()| out)
}

pub(super) fn lose(tlv: &Tlv<'_>, table: TlvTable, why: &str, losses: &mut Losses) -> Option<Carried> {
    let name = match (tlv.spec(), tlv.pen()) {
        (Some(spec), _) => spec.name,
        (None, Some(_)) => "enterprise types",
        (None, None) => "unknown types",
    };
    losses.add(format!("{name} in {}, {why}", table.name()));
    None
}

pub(super) fn translate(
    tlv: &Tlv<'_>,
    table: TlvTable,
    index: Index,
    target: &'static Revision,
    losses: &mut Losses,
) -> Option<Carried> {
    let (id, value) = match tlv.spec().map(|spec| target.spec(table, spec.name)) {
        Some(None) => return lose(tlv, table, "which has no number there unless an `--overlay` gives it one", losses),
        Some(Some(spec)) => match value(tlv, spec, target) {
            Some(value) => {
                (spec.pen.map_or(TlvId::Numbered(spec.code), |pen| TlvId::Enterprise { pen, code: spec.code }), value)
            }
            None => return lose(tlv, table, "with a value that has no form there", losses),
        },
        None if target.specs(table).iter().any(|spec| (spec.code, spec.pen) == (tlv.code(), tlv.pen())) => {
            return lose(tlv, table, "whose numbers mean something else there", losses);
        }
        None => (tlv.get::<Opaque<'_>>()?.ok()?.id, tlv.bytes().to_vec()),
    };
    match write(id, &value, table, index, target) {
        Ok(bytes) => Some(Carried { role: tlv.role(), bytes }),
        Err(_) => lose(tlv, table, "with no encoding there", losses),
    }
}

/// The value in the target's layout and numbers, with optional fields that the target demands set to zero.
fn value(tlv: &Tlv<'_>, spec: &TlvSpec, target: &'static Revision) -> Option<Vec<u8>> {
    let has_same_layout = tlv.spec()?.layout == spec.layout;
    let Some(Ok(fields)) = tlv.fields() else { return has_same_layout.then(|| tlv.bytes().to_vec()) };
    let mut value = match fields.clone().map(|(field, value)| numbering(field, value, target)).max() {
        Some(Numbering::Taken) => return None,
        Some(Numbering::Same) | None if has_same_layout => tlv.bytes().to_vec(),
        _ => value_from_json(&reshaped(&fields, spec.fields), spec.fields, target).ok()?,
    };
    if spec.fields.last().is_some_and(|last| last.optional) {
        value.resize(value.len().max(spec.min_length.into()), 0);
    }
    Some(value)
}

/// What the target makes of the codes, flags and TLVs in a value.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Numbering {
    Same,
    /// They have to go by their names.
    Other,
    /// A number that has no name means something there.
    Taken,
}

fn numbering(field: &Field, value: FieldValue<'_>, target: &Revision) -> Numbering {
    let compare =
        |table: &str, number, name: Option<&str>| match target.table(table).and_then(|table| table.name_of(number)) {
            theirs if theirs == name => Numbering::Same,
            _ if name.is_some() => Numbering::Other,
            _ => Numbering::Taken,
        };
    let worst = match (value, field.kind) {
        (FieldValue::Code(number, name), FieldKind::Code(table)) => Some(compare(table, number, name)),
        (FieldValue::Record(fields), _) => fields.map(|(field, value)| numbering(field, value, target)).max(),
        (FieldValue::List(items), _) => items.map(|item| numbering(field, item, target)).max(),
        (FieldValue::Tlvs(_), _) => Some(Numbering::Other),
        _ => None,
    };
    worst.unwrap_or(Numbering::Same)
}

/// A value's JSON, as an object or as its only field, whichever the other layout wants.
fn reshaped(fields: &Fields<'_>, layout: &[Field]) -> Value {
    let mut all: Map<String, Value> =
        fields.clone().map(|(field, value)| (field.name.to_owned(), json!(value))).collect();
    let only = Field::sole(layout).filter(|_| all.len() == 1).and_then(|only| all.shift_remove(only.name));
    only.unwrap_or(all.into())
}

/// Counts each TLV that only the target requires, and that the converted message lacks.
pub(super) fn count_missing(catalog: &Catalog, source: &Message<'_>, result: &Message<'_>, losses: &mut Losses) {
    let table = result.tlvs().table_name();
    let target = result.revision();
    let Some(entries) = catalog.model(target).tables.get(table).filter(|_| source.revision().name != target.name)
    else {
        return;
    };
    for (_, entry) in
        entries.numbered().filter(|(_, entry)| entry.required && entry.role == bmp_registry::Role::Information)
    {
        let was_required = catalog.entry(source.revision(), table, &entry.name).is_some_and(|entry| entry.required);
        if !was_required && !result.tlvs().any(|tlv| tlv.spec().is_some_and(|spec| spec.name == entry.name)) {
            losses.add(format!("the validity of a message with no {} TLV, which the target requires", entry.name));
        }
    }
}
