//! The rules that follow from the registry's data, for every table alike.

use std::collections::HashSet;

use bmp::schema::TlvTable;
use bmp::{FieldValue, Fields, Index, Tlv, Tlvs};
use bmp_registry::{Entry, Field, FieldType, IndexRule, Role};

use super::excuse::Excuse;
use super::judge::Judge;
use super::rule::{Rule, Rules};

/// The rule that a number with no name breaks.
pub(super) fn unknown_code(judge: &Judge<'_, '_>, table: &str, number: u32, otherwise: Rule) -> Rule {
    let table = judge.catalog.model(judge.revision).tables.get(table);
    if table.is_some_and(|table| table.reserved.contains(&number)) { Rule::CodeReserved } else { otherwise }
}

/// For a fault that rests on a code's number, where the draft leaves the numbers of its table open (reading 10).
fn open_numbers(judge: &Judge<'_, '_>, table: &str) -> Option<Excuse> {
    let table = judge.catalog.model(judge.revision).tables.get(table)?;
    let is_open = table.entries.values().all(|entry| entry.provisional);
    Excuse::note("the draft leaves these numbers open").filter(|_| is_open)
}

/// What may come only once and has come, each with the values that it may come once for.
type Seen<'a> = HashSet<(&'a str, &'a str, String)>;

pub(super) fn check<'a>(judge: &mut Judge<'_, 'a>, tlvs: Tlvs<'_>, has_mandatory: bool) {
    let (catalog, mut seen) = (judge.catalog, Seen::new());
    let Some(table) = catalog.model(judge.revision).tables.get(tlvs.table().name()) else { return };
    for tlv in tlvs.clone() {
        judge.exercised.add(Rules::of(&[Rule::TlvFraming, Rule::TlvLength, Rule::TlvUnknown, Rule::CodeReserved]));
        if tlv.pen().is_some() || tlv.lacks_pen() {
            judge.exercised.insert(Rule::TlvPen);
        }
        let Some(entry) = tlv.spec().and_then(|spec| table.entries.get(spec.name)) else { continue };
        let fields = (!is_container(entry)).then(|| tlv.fields()?.ok()).flatten();
        check_index(judge, entry, entry, &tlv);
        if let Some(fields) = fields {
            let per = fields.clone().filter(|(field, _)| entry.per.iter().any(|name| name == field.name));
            check_repeat(judge, entry, (entry, per.map(|(_, value)| format!("{value:?}")).collect()), &tlv, &mut seen);
            check_fields(judge, (entry, &entry.layout), &tlv, fields, &mut seen);
        }
    }
    if has_mandatory && tlvs.unparsed().is_empty() && tlvs.table() != TlvTable::Statistic {
        let mandatory = table.numbered().map(|(_, entry)| entry).filter(|it| it.required && !is_container(it));
        for entry in mandatory {
            let is_there = tlvs.clone().any(|tlv| tlv.spec().is_some_and(|spec| spec.name == entry.name));
            judge.require_of(Some(entry), Rule::TlvMissing, is_there, 5..6, || {
                format!("there is no {} TLV", entry.name)
            });
        }
    }
}

/// The codec itself reports on these, and on what is in them.
fn is_container(entry: &Entry) -> bool {
    matches!(entry.role, Role::Pdu | Role::Statistics)
}

/// `binding` is the TLV's own entry, or that of a code in its value.
fn check_index<'a>(judge: &mut Judge<'_, 'a>, entry: &'a Entry, binding: &Entry, tlv: &Tlv<'_>) {
    let (holds, fault) = match (binding.index, tlv.index()) {
        (IndexRule::Zero, Some(index)) => (index == Index::All, "has an index other than 0"),
        (IndexRule::Needed, index) => (index.is_some(), "is in a message with no indexes"),
        _ => return,
    };
    judge
        .require_of(Some(entry), Rule::TlvIndex, holds, tlv.span(), || format!("{} {fault}", describe(entry, binding)));
}

fn check_repeat<'a>(
    judge: &mut Judge<'_, 'a>,
    entry: &'a Entry,
    (binding, per): (&'a Entry, String),
    tlv: &Tlv<'_>,
    seen: &mut Seen<'a>,
) {
    if !binding.repeat {
        let is_first = seen.insert((&entry.name, &binding.name, per));
        judge.require_of(Some(entry), Rule::TlvRepeated, is_first, tlv.span(), || {
            format!("{} comes twice", describe(entry, binding))
        });
    }
}

fn describe(entry: &Entry, binding: &Entry) -> String {
    if entry.name == binding.name { entry.name.clone() } else { format!("{} of type {}", entry.name, binding.name) }
}

fn check_fields<'a>(
    judge: &mut Judge<'_, 'a>,
    (entry, layout): (&'a Entry, &str),
    tlv: &Tlv<'_>,
    fields: Fields<'_>,
    seen: &mut Seen<'a>,
) {
    for (field, (_, value)) in judge.catalog.registry().layouts[layout].fields.iter().zip(fields) {
        match value {
            FieldValue::List(items) => items.for_each(|item| check_value(judge, (entry, field), tlv, item, seen)),
            value => check_value(judge, (entry, field), tlv, value, seen),
        }
    }
}

fn check_value<'a>(
    judge: &mut Judge<'_, 'a>,
    (entry, field): (&'a Entry, &Field),
    tlv: &Tlv<'_>,
    value: FieldValue<'_>,
    seen: &mut Seen<'a>,
) {
    let (name, at) = (&entry.name, tlv.span());
    match (value, &field.kind) {
        (FieldValue::Number(number), _) if field.min.or(field.max).is_some() => {
            let range = field.min.unwrap_or(0)..=field.max.unwrap_or(u64::MAX);
            let seen =
                || format!("{name} has {} {number}, which is outside {} to {}", field.name, range.start(), range.end());
            judge.require_of(Some(entry), Rule::TlvValue, range.contains(&number), at, seen);
        }
        (FieldValue::Text(text), kind) => {
            let (holds, code) = if *kind == FieldType::Ascii {
                (text.0.is_ascii(), "ASCII")
            } else {
                (text.to_str().is_some(), "UTF-8")
            };
            judge.require_of(Some(entry), Rule::TlvText, holds, at, || {
                format!("{name} is not {code}: {:?}", bmp::Text(&text.0[..text.0.len().min(80)]))
            });
        }
        (FieldValue::Code(number, known), FieldType::Code(table)) => {
            let rule = unknown_code(judge, table, number, Rule::CodeUnassigned);
            judge.require_of(Some(entry), rule, known.is_some(), at, || {
                format!("{name} has {number}, which is not in {table}")
            });
            if let Some(code) =
                known.and_then(|known| judge.catalog.model(judge.revision).tables.get(table)?.entries.get(known))
            {
                // Two TLVs with one number repeat it, whatever it stands for. Where it may stand depends on that.
                judge.excusing(open_numbers(judge, table), |judge| check_index(judge, entry, code, tlv));
                check_repeat(judge, entry, (code, String::new()), tlv, seen);
            }
        }
        (FieldValue::Flags(flags), FieldType::Flags(table)) => {
            let unnamed = flags.iter().find(|flag| flag.name.is_none()).map(|flag| flag.number);
            let rule =
                unnamed.map_or(Rule::CodeUnassigned, |number| unknown_code(judge, table, number, Rule::CodeUnassigned));
            judge.require_of(Some(entry), rule, unnamed.is_none(), at, || {
                format!("{name} has the flag {}, which is not in {table}", unnamed.unwrap_or(0))
            });
        }
        (FieldValue::Record(fields), FieldType::Record(layout)) => {
            check_fields(judge, (entry, layout), tlv, fields, seen)
        }
        _ => {}
    }
}
