//! The rules that follow from the registry's data, for every table and layout alike.
//!
//! A TLV has fields, and a field can hold TLVs, so the functions for the two call each other.

use std::collections::HashSet;
use std::ops::Range;

use bmp::schema::TlvTable;
use bmp::{FieldValue, Fields, Flags, Index, Text, Tlv, Tlvs};
use bmp_registry::{Entry, Field, FieldType, IndexRule, Role, Subject, Table};

use super::judge::Judge;
use super::rule::{Rule, Rules};
use super::spans::MESSAGE_TYPE;
use super::{codes, declared};
use crate::english::either;

/// A finding shows a TLV of up to this many bytes whole. In a longer one, or in a message, that would hide the field.
const LONGEST_SHOWN_TLV: usize = 64;
/// The most bytes of a text that a finding quotes.
const LONGEST_QUOTE: usize = 80;

/// Something that may come only once among a list of TLVs.
#[derive(PartialEq, Eq, Hash)]
struct Occurrence<'a> {
    tlv: &'a str,
    /// The entry that forbids a repeat: the TLV's own, or that of a code in its value.
    restricted_by: &'a str,
    /// The values of the fields that it may come once for, such as a family.
    per: String,
}

type Occurrences<'a> = HashSet<Occurrence<'a>>;

/// The TLV or the message that a value belongs to.
#[derive(Clone, Copy)]
struct Holder<'a, 't> {
    entry: &'a Entry,
    /// `None` for a message.
    tlv: Option<&'t Tlv<'t>>,
}

/// Where a limit on a TLV's index, or on its repeats, comes from.
#[derive(Clone, Copy)]
struct Restriction<'a> {
    on_tlv: &'a Entry,
    /// The TLV's own entry, or that of a code in its value, such as the type of a timestamp.
    set_by: &'a Entry,
}

/// A field of a TLV or a message.
#[derive(Clone, Copy)]
struct HeldField<'a, 't> {
    holder: Holder<'a, 't>,
    name: &'a str,
    /// What the registry says of the field or, for a union, of its case.
    definition: &'a Field,
}

/// `guilty_if_missing` is what a finding shows if a required TLV is missing. With `None`, no TLV is required.
pub(super) fn check(judge: &mut Judge<'_, '_>, tlvs: Tlvs<'_>, guilty_if_missing: Option<Range<usize>>) {
    let Some(table) = judge.catalog.model(judge.revision).tables.get(tlvs.table_name()) else { return };
    let mut occurrences = Occurrences::new();
    for tlv in tlvs.clone() {
        judge.exercised.add(Rules::of(&[Rule::TlvFraming, Rule::TlvLength, Rule::TlvUnknown, Rule::CodeReserved]));
        if tlv.pen().is_some() || tlv.lacks_pen() {
            judge.exercised.insert(Rule::TlvPen);
        }
        if let Some(entry) = tlv.spec().and_then(|spec| table.entries.get(spec.name)) {
            check_tlv(judge, entry, &tlv, &mut occurrences);
        }
    }
    if let Some(guilty) = guilty_if_missing
        && tlvs.unparsed().is_empty()
        && tlvs.table() != TlvTable::Statistic
    {
        check_required(judge, table, &tlvs, guilty);
    }
}

/// The fields of an extension's message, with the TLVs among them.
pub(super) fn check_body<'a>(judge: &mut Judge<'_, 'a>, entry: &'a Entry, fields: Fields<'_>) {
    let whole_message = 0..judge.bytes.len();
    check_fields(judge, Holder { entry, tlv: None }, &entry.layout, fields, whole_message, &mut Occurrences::new());
}

fn check_tlv<'a>(judge: &mut Judge<'_, 'a>, entry: &'a Entry, tlv: &Tlv<'_>, occurrences: &mut Occurrences<'a>) {
    let own_restriction = Restriction { on_tlv: entry, set_by: entry };
    check_index(judge, own_restriction, tlv);
    if is_container(entry) {
        return;
    }
    let Some(Ok(fields)) = tlv.fields() else { return };
    check_repeat(judge, own_restriction, per_values(entry, &fields), tlv, occurrences);
    let is_about = |subject: &Subject| matches!(subject, Subject::Tlv(name) if *name == entry.name);
    declared::check(judge, is_about, &fields, &tlv.span());
    check_fields(judge, Holder { entry, tlv: Some(tlv) }, &entry.layout, fields, tlv.span(), occurrences);
}

/// Whether the TLV holds a BGP message or statistics. The codec itself reports on these, and on what is in them.
fn is_container(entry: &Entry) -> bool {
    matches!(entry.role, Role::Pdu | Role::Statistics)
}

/// The values of the fields that the TLV may come once for, as one key.
fn per_values(entry: &Entry, fields: &Fields<'_>) -> String {
    let per = fields.clone().filter(|(field, _)| entry.per.iter().any(|name| name == field.name));
    per.map(|(_, value)| format!("{value:?}")).collect()
}

fn check_required<'a>(judge: &mut Judge<'_, 'a>, table: &'a Table, tlvs: &Tlvs<'_>, guilty: Range<usize>) {
    for (_, entry) in table.numbered() {
        // The codec reports a standard message that lacks its container.
        if !entry.required || (is_container(entry) && table.is_standard()) {
            continue;
        }
        let is_there = tlvs.clone().any(|tlv| tlv.spec().is_some_and(|spec| spec.name == entry.name));
        judge.require_for_entry(Some(entry), Rule::TlvMissing, is_there, guilty.clone(), || {
            format!("there is no {} TLV", entry.name)
        });
    }
}

fn check_index<'a>(judge: &mut Judge<'_, 'a>, restriction: Restriction<'a>, tlv: &Tlv<'_>) {
    let (holds, fault) = match (restriction.set_by.index, tlv.index()) {
        (IndexRule::Zero, Some(index)) => (index == Index::All, "has an index other than 0"),
        (IndexRule::Needed, index) => (index.is_some(), "is in a message with no indexes"),
        _ => return,
    };
    judge.require_for_entry(Some(restriction.on_tlv), Rule::TlvIndex, holds, tlv.span(), || {
        format!("{} {fault}", describe(restriction))
    });
}

fn check_repeat<'a>(
    judge: &mut Judge<'_, 'a>,
    restriction: Restriction<'a>,
    per: String,
    tlv: &Tlv<'_>,
    occurrences: &mut Occurrences<'a>,
) {
    let Restriction { on_tlv, set_by } = restriction;
    if set_by.repeat {
        return;
    }
    let is_first = occurrences.insert(Occurrence { tlv: &on_tlv.name, restricted_by: &set_by.name, per });
    judge.require_for_entry(Some(restriction.on_tlv), Rule::TlvRepeated, is_first, tlv.span(), || {
        format!("{} comes twice", describe(restriction))
    });
}

fn describe(Restriction { on_tlv, set_by }: Restriction<'_>) -> String {
    if on_tlv.name == set_by.name { on_tlv.name.clone() } else { format!("{} of type {}", on_tlv.name, set_by.name) }
}

fn check_fields<'a>(
    judge: &mut Judge<'_, 'a>,
    holder: Holder<'a, '_>,
    layout: &str,
    fields: Fields<'_>,
    span: Range<usize>,
    occurrences: &mut Occurrences<'a>,
) {
    declared::check(judge, |subject| matches!(subject, Subject::Layout(name) if name == layout), &fields, &span);
    // The codec has read each field. What it may hold is said only in the registry, whose fields are in the same order.
    let mut definitions = judge.catalog.registry().layouts[layout].fields.iter();
    for (on_wire, value, value_span) in fields.with_spans() {
        let Some(definition) = definitions.find(|definition| definition.name == on_wire.name) else { return };
        let case = on_wire.case.and_then(|name| definition.choices().into_iter().find(|case| case.name == name));
        let field = HeldField { holder, name: on_wire.name, definition: case.unwrap_or(definition) };
        match value {
            FieldValue::List(items) => {
                for (item, item_span) in items.with_spans() {
                    check_value(judge, field, item, item_span, occurrences);
                }
            }
            FieldValue::Tlvs(tlvs) => {
                let guilty_if_missing = if definition.of_message { MESSAGE_TYPE } else { span.clone() };
                check(judge, tlvs, Some(guilty_if_missing));
            }
            value => check_value(judge, field, value, value_span, occurrences),
        }
    }
}

fn check_value<'a>(
    judge: &mut Judge<'_, 'a>,
    field: HeldField<'a, '_>,
    value: FieldValue<'_>,
    span: Range<usize>,
    occurrences: &mut Occurrences<'a>,
) {
    let holder = field.holder;
    let guilty = match holder.tlv {
        Some(tlv) if tlv.span().len() <= LONGEST_SHOWN_TLV => tlv.span(),
        _ => span.clone(),
    };
    if let Some(number) = value.as_number() {
        check_number(judge, field, number, guilty.clone());
    }
    match (value, &field.definition.kind) {
        (FieldValue::Text(text), kind) => check_text(judge, holder.entry, kind, text, guilty),
        (FieldValue::Code(number, name), FieldType::Code(table)) => {
            let rule = codes::rule_for_unknown(judge, table, number, Rule::CodeUnassigned);
            judge.require_for_entry(Some(holder.entry), rule, name.is_some(), guilty, || {
                format!("{} has {number}, which is not in {table}", holder.entry.name)
            });
            if let Some(name) = name {
                check_restrictions_of_code(judge, holder, table, name, occurrences);
            }
        }
        (FieldValue::Flags(flags), FieldType::Flags(table)) => check_flags(judge, holder.entry, table, flags, guilty),
        (FieldValue::Record(fields), FieldType::Record(layout)) => {
            check_fields(judge, holder, layout, fields, span, occurrences)
        }
        _ => {}
    }
}

fn check_number<'a>(judge: &mut Judge<'_, 'a>, field: HeldField<'a, '_>, number: u64, guilty: Range<usize>) {
    let HeldField { holder, name, definition } = field;
    let owner = &holder.entry.name;
    if definition.min.is_some() || definition.max.is_some() {
        let range = definition.min.unwrap_or(0)..=definition.max.unwrap_or(u64::MAX >> (64 - definition.width()));
        judge.require_for_entry(Some(holder.entry), Rule::TlvValue, range.contains(&number), guilty.clone(), || {
            format!("{owner} has {name} {number}, which is outside {} to {}", range.start(), range.end())
        });
    }
    if !definition.values.is_empty() {
        judge.require_for_entry(
            Some(holder.entry),
            Rule::TlvValue,
            definition.values.contains(&number),
            guilty,
            || format!("{owner} has {name} {number}, which is not {}", either(&definition.values)),
        );
    }
}

fn check_text<'a>(judge: &mut Judge<'_, 'a>, entry: &'a Entry, kind: &FieldType, text: Text<'_>, guilty: Range<usize>) {
    let (holds, encoding) = match kind {
        FieldType::Ascii => (text.0.is_ascii(), "ASCII"),
        _ => (text.to_str().is_some(), "UTF-8"),
    };
    judge.require_for_entry(Some(entry), Rule::TlvText, holds, guilty, || {
        let quote = Text(&text.0[..text.0.len().min(LONGEST_QUOTE)]);
        format!("{} is not {encoding}: {quote:?}", entry.name)
    });
}

/// A code in a TLV's value, such as the type of a timestamp, can restrict the TLV's index and forbid a repeat.
fn check_restrictions_of_code<'a>(
    judge: &mut Judge<'_, 'a>,
    holder: Holder<'a, '_>,
    table: &str,
    name: &str,
    occurrences: &mut Occurrences<'a>,
) {
    let Some(tlv) = holder.tlv else { return };
    let Some(code) = judge.catalog.entry(judge.revision, table, name) else { return };
    let restriction = Restriction { on_tlv: holder.entry, set_by: code };
    // Which index is allowed depends on what the number stands for. Two TLVs with one number are a repeat in any case.
    judge.excusing(codes::excuse_if_provisional(judge, table), |judge| check_index(judge, restriction, tlv));
    check_repeat(judge, restriction, String::new(), tlv, occurrences);
}

fn check_flags<'a>(judge: &mut Judge<'_, 'a>, entry: &'a Entry, table: &str, flags: Flags<'_>, guilty: Range<usize>) {
    let Some(unnamed) = flags.iter().find(|flag| flag.name.is_none()) else {
        judge.exercised.insert(Rule::CodeUnassigned);
        return;
    };
    let rule = codes::rule_for_unknown(judge, table, unnamed.number, Rule::CodeUnassigned);
    judge.require_for_entry(Some(entry), rule, false, guilty, || {
        format!("{} has the flag {}, which is not in {table}", entry.name, unnamed.number)
    });
}
