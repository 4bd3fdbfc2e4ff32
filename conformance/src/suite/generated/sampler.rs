//! Makes up a value of any layout, in which every length, count, tag and condition agrees with the rest.

use std::cell::Cell;

use bmp_registry::{Entry, Field, FieldType, IndexRule, Layout, Registry, Revision, Subject, Table};
use serde_json::Value;

use super::choice::{Choice, chosen_number, chosen_tlv, is_left_out};
use super::framing::{self, TlvType};
use super::record::{PartialRecord, SizeGoal};
use super::sample::Sample;
use super::scalars::{self, Family};
use crate::check::Fact;

/// How many fields one sampler may try. It needs a limit because lists inside lists multiply.
const MOST_STEPS: u32 = 20_000;
/// How many other sizes a field may try, to suit the length or count that it shares or rounds to.
const OTHER_SIZES: usize = 300;
/// How many types of a nested table one list has.
const MOST_TYPES: usize = 8;

/// A whole field, and how many items it has.
struct Counted<'a> {
    sample: Sample<'a>,
    count: usize,
}

/// Its methods give `None` where no value can be made that is as it was asked for.
pub(super) struct Sampler<'a, 'c> {
    registry: &'a Registry,
    revision: &'a Revision,
    choices: &'c [Choice<'a>],
    /// The value is that of a TLV with an Index.
    is_indexed: bool,
    steps: Cell<u32>,
}

impl<'a, 'c> Sampler<'a, 'c> {
    pub(super) fn for_message(registry: &'a Registry, revision: &'a Revision, choices: &'c [Choice<'a>]) -> Self {
        Self { registry, revision, choices, is_indexed: false, steps: Cell::new(0) }
    }

    pub(super) fn for_tlv(
        registry: &'a Registry,
        revision: &'a Revision,
        table: &Table,
        choices: &'c [Choice<'a>],
    ) -> Self {
        Self { is_indexed: table.indexed, ..Self::for_message(registry, revision, choices) }
    }

    /// The value of a TLV, if it comes out at a length that the TLV allows.
    pub(super) fn value(&self, entry: &'a Entry, goal: SizeGoal, family: Family) -> Option<Sample<'a>> {
        let mut value = self.record(&entry.layout, goal, family)?;
        self.apply_rules(&mut value, &Subject::Tlv(entry.name.clone()));
        let allowed_lengths = usize::from(entry.min_length)..=usize::from(entry.max_length);
        allowed_lengths.contains(&value.bytes.len()).then_some(value)
    }

    /// The first of a few values, from `items` in each list upwards, that has a length that the TLV allows.
    pub(super) fn small_value(&self, entry: &'a Entry, items: usize, family: Family) -> Option<Sample<'a>> {
        let goals = [SizeGoal::Each(items), SizeGoal::Each(items + 1), SizeGoal::AtLeast(entry.min_length.into())];
        goals.into_iter().find_map(|goal| self.value(entry, goal, family))
    }

    /// `family` is that of the addresses whose fields have no condition of their own for it.
    pub(super) fn record(&self, layout: &str, goal: SizeGoal, mut family: Family) -> Option<Sample<'a>> {
        let layout = &self.registry.layouts[layout];
        let mut record = PartialRecord::default();
        for field in &layout.fields {
            if field.when.as_ref().is_some_and(|when| !record.holds(when)) {
                record.settle_absent(field)?;
            } else if field.is_computed {
                record.push_computed(field);
            } else if self.is_omitted(&record, field, goal) {
                // The value ends before an optional field that is not there.
                break;
            } else if let Some(tag) = self.default_tag(layout, field) {
                record.push(field, self.number(field, Some(tag), field.size?.into())?);
            } else {
                // The addresses after a per-peer header have the peer's family, and the made-up peer is IPv4.
                if matches!(field.kind, FieldType::PeerHeader(_)) {
                    family = Family::Ipv4;
                }
                self.add_field(&mut record, field, goal, family)?;
            }
        }
        let mut sample = record.finish(layout)?;
        self.apply_rules(&mut sample, &Subject::Layout(layout.name.clone()));
        Some(sample)
    }

    /// Notes whether a sample keeps each rule that the registry declares for a subject.
    pub(super) fn apply_rules(&self, sample: &mut Sample<'a>, subject: &Subject) {
        for (id, subject_of_rule) in &self.revision.declared_rules {
            if subject_of_rule == subject
                && let Some(is_kept) = sample.fact.keeps(&self.registry.rules[id])
            {
                sample.note_rule(id, is_kept);
            }
        }
    }

    /// Whether a field is optional, and neither the goal nor a choice calls for it.
    fn is_omitted(&self, record: &PartialRecord<'_>, field: &Field, goal: SizeGoal) -> bool {
        field.optional && record.wanted_items(field, goal) == 0 && chosen_number(self.choices, field).is_none()
    }

    /// If a field is the tag of a union and no number is chosen for it, the first value of it that has a case.
    fn default_tag(&self, layout: &Layout, tag: &Field) -> Option<u64> {
        if chosen_number(self.choices, tag).is_some() {
            return None;
        }
        layout.fields.iter().find_map(|field| match &field.kind {
            FieldType::Union(union) if tag.slot == Some(union.tag.slot) => {
                let mut numbers = union.cases.iter().map(|(number, _)| u64::from(*number));
                numbers.find(|&number| scalars::is_allowed(tag, number))
            }
            _ => None,
        })
    }

    /// Adds a field, in the first size that its length and count can say.
    fn add_field(&self, record: &mut PartialRecord<'a>, field: &'a Field, goal: SizeGoal, outer: Family) -> Option<()> {
        let case = selected_case(record, field);
        let family_of_field = family_of(record, field, outer);
        let family = family_of(record, case, family_of_field);
        let wanted = record.wanted_items(case, goal);
        if case.kind == FieldType::Nothing || self.is_omitted(record, case, goal) {
            return record.settle_absent(field);
        }
        for items in sizes_to_try(wanted) {
            self.take_step()?;
            let Counted { mut sample, count } = self.whole_field(case, items, goal, family)?;
            if field.length.is_some() {
                sample.takes_rest = false;
            } else if matches!(field.kind, FieldType::Union(_)) && case.takes_rest() {
                sample.takes_rest = true;
            }
            if record.settle(field, sample.bytes.len(), count).is_some() {
                record.push(field, sample);
                return Some(());
            }
        }
        None
    }

    /// Counts one more try, and gives `None` once there have been too many.
    fn take_step(&self) -> Option<()> {
        let steps = self.steps.get() + 1;
        if steps >= MOST_STEPS {
            return None;
        }
        self.steps.set(steps);
        Some(())
    }

    fn whole_field(&self, field: &'a Field, items: usize, goal: SizeGoal, family: Family) -> Option<Counted<'a>> {
        if let FieldType::Tlvs(table) = &field.kind {
            return self.tlv_list(field, &self.revision.tables[table], items, family);
        }
        let item_goal = goal_of_item(field, items, goal);
        if field.repeated {
            return self.list(field, items, item_goal, family);
        }
        Some(Counted { sample: self.item(field, items, item_goal, family)?, count: 1 })
    }

    /// A list that has one item `count` times.
    fn list(&self, field: &'a Field, count: usize, item_goal: SizeGoal, family: Family) -> Option<Counted<'a>> {
        let item = self.item(field, count.min(2), item_goal, family)?;
        // The first item would swallow the second.
        if count > 1 && item.takes_rest {
            return None;
        }
        let fact = Fact::List(vec![item.fact.clone(); count]);
        let mut list = Sample::new(item.bytes.repeat(count), vec![item.shown.clone(); count], fact);
        if list.bytes.len() > usize::from(u16::MAX) {
            return None;
        }
        if count > 0 {
            list.takes_rest = item.takes_rest;
            list.inherit_rules(&item);
        }
        Some(Counted { sample: list, count })
    }

    /// `room` is the length of an item that has no size of its own.
    fn item(&self, field: &'a Field, room: usize, goal: SizeGoal, family: Family) -> Option<Sample<'a>> {
        match &field.kind {
            FieldType::Number | FieldType::Flags(_) | FieldType::Code(_) => {
                self.number(field, chosen_number(self.choices, field), field.size.map_or(room, usize::from))
            }
            FieldType::Record(layout) => self.record(layout, goal, family),
            _ => scalars::sample(field, room, family),
        }
    }

    /// A number, a code or flags of `length` bytes, with the chosen value or else the usual one.
    fn number(&self, field: &Field, chosen: Option<u64>, length: usize) -> Option<Sample<'a>> {
        match &field.kind {
            FieldType::Flags(table) => {
                scalars::of_number(field, self.revision.tables.get(table), chosen.unwrap_or(0), length)
            }
            FieldType::Code(table) => {
                let table = self.revision.tables.get(table)?;
                let code = chosen.or_else(|| self.usual_code(field, table))?;
                scalars::of_number(field, Some(table), code, length)
            }
            _ => scalars::of_number(field, None, chosen.unwrap_or(scalars::usual(field)), length),
        }
    }

    /// A code that may stand wherever the TLV itself may.
    fn usual_code(&self, field: &Field, table: &Table) -> Option<u64> {
        let wanted = if self.is_indexed { IndexRule::Needed } else { IndexRule::Zero };
        let fitting = table.numbered().filter(|(_, entry)| entry.index == IndexRule::Any || entry.index == wanted);
        fitting.map(|(code, _)| u64::from(code)).find(|&code| scalars::is_allowed(field, code))
    }

    /// The required TLVs of a table, with the chosen one, or else with a few others for each of `items`.
    fn tlv_list(&self, field: &Field, table: &'a Table, items: usize, family: Family) -> Option<Counted<'a>> {
        let chosen = chosen_tlv(self.choices, table);
        let wanted_count = if chosen.is_some() { 0 } else { tlv_count(field, items) };
        let mut list = Sample::plain(Vec::new(), Value::Null);
        let mut shown = Vec::new();
        let mut facts = Vec::new();
        for (code, entry) in framing::plain_entries(table) {
            let is_chosen = chosen.is_some_and(|chosen| chosen.name == entry.name);
            let is_needed = is_chosen || (entry.required && !is_left_out(self.choices, entry));
            if !is_needed && shown.len() >= wanted_count {
                continue;
            }
            let value = match self.nested_value(entry, items, family) {
                Some(value) => value,
                None if is_needed => return None,
                None => continue,
            };
            let tlv_type = TlvType { code, pen: entry.pen };
            list.bytes.extend(framing::tlv(self.revision, table, tlv_type, 0, &value.bytes)?);
            list.inherit_rules(&value);
            shown.push(value.shown_as_tlv(entry));
            facts.push((entry.name.as_str(), value.fact));
        }
        let count = shown.len();
        list.shown = shown.into();
        list.fact = Fact::TlvsByName(facts);
        Some(Counted { sample: list, count })
    }

    /// A value for a TLV in a list, unless JSON would need a `length` for it.
    fn nested_value(&self, entry: &'a Entry, items: usize, family: Family) -> Option<Sample<'a>> {
        let value = self.small_value(entry, items.min(1), family)?;
        // JSON has a `length` for flags that end in bytes with none set.
        let has_open_flags = self.registry.layouts[&entry.layout].fields.iter().any(is_open_flags);
        if has_open_flags && value.bytes.len() != 1 {
            return None;
        }
        Some(value)
    }
}

/// For a union, the case that its tag selects. Any other field stands for itself.
fn selected_case<'a>(record: &PartialRecord<'_>, field: &'a Field) -> &'a Field {
    let FieldType::Union(union) = &field.kind else { return field };
    let tag = record.number(&union.tag);
    match union.cases.iter().find(|(number, _)| Some(u64::from(*number)) == tag) {
        Some((_, case)) => case,
        None => &union.otherwise,
    }
}

/// The family of the addresses in a field. `outer` is that of what holds the field.
fn family_of(record: &PartialRecord<'_>, field: &Field, outer: Family) -> Family {
    match &field.ipv6_if {
        Some(condition) if record.holds(condition) => Family::Ipv6,
        Some(_) => Family::Ipv4,
        None => outer,
    }
}

/// The wanted size, then smaller ones, and then larger ones.
fn sizes_to_try(wanted: usize) -> impl Iterator<Item = usize> {
    let downwards = (0..=wanted).rev().take(OTHER_SIZES);
    let upwards = wanted + 1..wanted + OTHER_SIZES;
    downwards.chain(upwards)
}

/// The goal for a record that is a field, or an item of one.
fn goal_of_item(field: &Field, items: usize, goal: SizeGoal) -> SizeGoal {
    match goal {
        // Lists inside lists multiply, so the inner ones are short.
        SizeGoal::Each(0) if field.repeated => SizeGoal::Each(0),
        SizeGoal::Each(1 | 2) if field.repeated => SizeGoal::Each(1),
        SizeGoal::Each(_) if field.repeated => SizeGoal::Each(2),
        SizeGoal::Each(_) => SizeGoal::Each(items),
        SizeGoal::AtLeast(_) | SizeGoal::AtMost(_) => SizeGoal::AtLeast(field.size.map_or(items, usize::from)),
    }
}

/// How many TLVs a list is to have. If another field counts them, that is exactly `items`.
fn tlv_count(field: &Field, items: usize) -> usize {
    if field.count.is_some() { items } else { items.saturating_mul(MOST_TYPES / 2).min(MOST_TYPES) }
}

/// Whether a field is flags that take the rest of the value.
fn is_open_flags(field: &Field) -> bool {
    matches!(field.kind, FieldType::Flags(_)) && field.size.is_none()
}
