//! The rules that follow from the registry's data, for every table and layout alike.

use std::collections::HashSet;
use std::ops::Range;

use bmp::schema::TlvTable;
use bmp::{FieldValue, Fields, Index, Tlv, Tlvs};
use bmp_registry::{Entry, Field, FieldType, IndexRule, Role, Subject};

use super::declared;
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

/// The TLV or the message that a value belongs to.
#[derive(Clone, Copy)]
struct Holder<'a, 't> {
    entry: &'a Entry,
    tlv: Option<&'t Tlv<'t>>,
}

/// `owner` is where a missing TLV should be, if any can be missing.
pub(super) fn check<'a>(judge: &mut Judge<'_, 'a>, tlvs: Tlvs<'_>, owner: Option<Range<usize>>) {
    let (catalog, mut seen) = (judge.catalog, Seen::new());
    let Some(table) = catalog.model(judge.revision).tables.get(tlvs.table_name()) else { return };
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
            declared::check(
                judge,
                |subject| matches!(subject, Subject::Tlv(name) if *name == entry.name),
                &fields,
                &tlv.span(),
            );
            check_fields(judge, Holder { entry, tlv: Some(&tlv) }, &entry.layout, (fields, tlv.span()), &mut seen);
        }
    }
    let Some(owner) = owner.filter(|_| tlvs.unparsed().is_empty() && tlvs.table() != TlvTable::Statistic) else {
        return;
    };
    // The codec reports a standard message that lacks its container.
    let is_due = |entry: &&Entry| entry.required && !(is_container(entry) && table.is_standard());
    for entry in table.numbered().map(|(_, entry)| entry).filter(is_due) {
        let is_there = tlvs.clone().any(|tlv| tlv.spec().is_some_and(|spec| spec.name == entry.name));
        judge.require_of(Some(entry), Rule::TlvMissing, is_there, owner.clone(), || {
            format!("there is no {} TLV", entry.name)
        });
    }
}

/// The fields of an extension's message, with the TLVs among them.
pub(super) fn check_body<'a>(judge: &mut Judge<'_, 'a>, entry: &'a Entry, fields: Fields<'_>) {
    check_fields(judge, Holder { entry, tlv: None }, &entry.layout, (fields, 0..judge.bytes.len()), &mut Seen::new());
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
    holder: Holder<'a, '_>,
    layout: &str,
    (fields, span): (Fields<'_>, Range<usize>),
    seen: &mut Seen<'a>,
) {
    declared::check(judge, |subject| matches!(subject, Subject::Layout(name) if name == layout), &fields, &span);
    let mut described = judge.catalog.registry().layouts[layout].fields.iter();
    for (read, value, at) in fields.with_spans() {
        let Some(field) = described.find(|field| field.name == read.name) else { return };
        let case = read.case.and_then(|name| field.choices().into_iter().find(|case| case.name == name));
        let place = Place { holder, name: read.name, field: case.unwrap_or(field) };
        match value {
            FieldValue::List(items) => items.with_spans().for_each(|item| check_value(judge, place, item, seen)),
            FieldValue::Tlvs(tlvs) => check(judge, tlvs, Some(if field.of_message { 5..6 } else { span.clone() })),
            value => check_value(judge, place, (value, at), seen),
        }
    }
}

/// A field of a TLV or a message.
#[derive(Clone, Copy)]
struct Place<'a, 't> {
    holder: Holder<'a, 't>,
    name: &'a str,
    /// For a union, its case.
    field: &'a Field,
}

fn check_value<'a>(
    judge: &mut Judge<'_, 'a>,
    place: Place<'a, '_>,
    (value, span): (FieldValue<'_>, Range<usize>),
    seen: &mut Seen<'a>,
) {
    let Place { holder: Holder { entry, tlv }, field, .. } = place;
    let name = &entry.name;
    // A small TLV is shown whole. In a large one, or in a message, that would hide the field.
    let at = tlv.map(Tlv::span).filter(|whole| whole.len() <= 64).unwrap_or(span.clone());
    if let Some(number) = value.as_number() {
        check_range(judge, place, number, at.clone());
    }
    match (value, &field.kind) {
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
            let code = known.and_then(|known| judge.catalog.entry(judge.revision, table, known));
            if let (Some(code), Some(tlv)) = (code, tlv) {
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
            check_fields(judge, place.holder, layout, (fields, span), seen)
        }
        _ => {}
    }
}

fn check_range<'a>(
    judge: &mut Judge<'_, 'a>,
    Place { holder, name, field }: Place<'a, '_>,
    number: u64,
    at: Range<usize>,
) {
    let owner = &holder.entry.name;
    if field.min.or(field.max).is_some() {
        let range = field.min.unwrap_or(0)..=field.max.unwrap_or(u64::MAX >> (64 - field.width()));
        judge.require_of(Some(holder.entry), Rule::TlvValue, range.contains(&number), at.clone(), || {
            format!("{owner} has {name} {number}, which is outside {} to {}", range.start(), range.end())
        });
    }
    if !field.values.is_empty() {
        judge.require_of(Some(holder.entry), Rule::TlvValue, field.values.contains(&number), at, || {
            format!(
                "{owner} has {name} {number}, which is not {}",
                crate::english::either(field.values.iter().map(u64::to_string))
            )
        });
    }
}
