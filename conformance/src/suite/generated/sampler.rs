//! Makes up a value of any layout, in which every length, count, tag and condition agrees with the rest.

use std::cell::Cell;

use bmp_registry::{Entry, Field, FieldType, IndexRule, Layout, Registry, Revision, Subject, Table};
use serde_json::{Value, json};

use super::draft::{Draft, Goal};
use super::sample::Sample;
use super::{framing, scalars};
use crate::check::Fact;

/// How many fields one sample may try. Lists inside lists multiply.
const MOST_STEPS: u32 = 20_000;
/// How many other sizes a field may try, to suit the length or count that it shares or rounds to.
const OTHER_SIZES: usize = 300;
/// How many types of a nested table one list has.
const MOST_TYPES: usize = 8;

/// Something that a value has in place of the usual.
#[derive(Clone)]
pub(super) enum Choice<'a> {
    /// This field has this number.
    Number(&'a Field, u64),
    /// A list of this table's TLVs has this one, and otherwise only those that are required.
    Tlv(&'a Table, &'a Entry),
    /// This TLV is left out, though it is required.
    Without(&'a Entry),
}

pub(super) struct Sampler<'a, 'c> {
    pub(super) registry: &'a Registry,
    pub(super) revision: &'a Revision,
    choices: &'c [Choice<'a>],
    /// The value is that of a TLV with an Index.
    is_indexed: bool,
    steps: Cell<u32>,
}

impl<'a, 'c> Sampler<'a, 'c> {
    pub(super) fn new(
        registry: &'a Registry,
        revision: &'a Revision,
        choices: &'c [Choice<'a>],
        is_indexed: bool,
    ) -> Self {
        Self { registry, revision, choices, is_indexed, steps: Cell::new(0) }
    }

    /// The value of a TLV.
    pub(super) fn value(&self, entry: &'a Entry, goal: Goal, is_ipv6: bool) -> Option<Sample<'a>> {
        let mut value = self.record(&entry.layout, goal, is_ipv6)?;
        self.apply_rules(&mut value, &Subject::Tlv(entry.name.clone()));
        (usize::from(entry.min_length)..=entry.max_length.into()).contains(&value.bytes.len()).then_some(value)
    }

    /// The first of a few values, from `items` in each list upwards, that has a length that the TLV allows.
    pub(super) fn small_value(&self, entry: &'a Entry, items: usize, is_ipv6: bool) -> Option<Sample<'a>> {
        let goals = [Goal::Each(items), Goal::Each(items + 1), Goal::AtLeast(entry.min_length.into())];
        goals.into_iter().find_map(|goal| self.value(entry, goal, is_ipv6))
    }

    pub(super) fn record(&self, layout: &str, goal: Goal, is_ipv6: bool) -> Option<Sample<'a>> {
        let layout = &self.registry.layouts[layout];
        let mut draft = Draft::default();
        let mut is_ipv6 = is_ipv6;
        for field in &layout.fields {
            if field.when.as_ref().is_some_and(|when| !draft.holds(when)) {
                draft.settle_absent(field)?;
            } else if field.is_computed {
                draft.push(field, None);
            } else if field.optional && draft.items(field, goal) == 0 && self.chosen_number(field).is_none() {
                break;
            } else if let Some(tag) = first_case(layout, field).filter(|_| self.chosen_number(field).is_none()) {
                draft.push(field, Some(self.number(field, Some(tag), field.size?.into())?));
            } else {
                is_ipv6 &= !matches!(field.kind, FieldType::PeerHeader(_));
                self.add(&mut draft, field, goal, is_ipv6)?;
            }
        }
        let mut record = draft.finish(layout.sole_field().is_some())?;
        self.apply_rules(&mut record, &Subject::Layout(layout.name.clone()));
        Some(record)
    }

    /// Adds a field, in the first size that its length and count can say.
    fn add(&self, draft: &mut Draft<'a>, field: &'a Field, goal: Goal, outer_is_ipv6: bool) -> Option<()> {
        let is_ipv6 = field.ipv6_if.as_ref().map_or(outer_is_ipv6, |family| draft.holds(family));
        let case = match &field.kind {
            FieldType::Union(union) => {
                let tag = draft.numbers[usize::from(union.tag.slot)];
                union
                    .cases
                    .iter()
                    .find(|(it, _)| Some(u64::from(*it)) == tag)
                    .map_or(&union.otherwise, |(_, case)| case)
            }
            _ => field,
        };
        let is_ipv6 = case.ipv6_if.as_ref().map_or(is_ipv6, |family| draft.holds(family));
        let wanted = draft.items(case, goal);
        if case.kind == FieldType::Nothing || (case.optional && wanted == 0 && self.chosen_number(case).is_none()) {
            return draft.settle_absent(field);
        }
        for items in (0..=wanted).rev().take(OTHER_SIZES).chain(wanted + 1..wanted + OTHER_SIZES) {
            self.steps.set(self.steps.get().checked_add(1).filter(|steps| *steps < MOST_STEPS)?);
            let (mut sample, count) = self.whole_field(case, items, goal, is_ipv6)?;
            sample.takes_rest |= case.takes_rest() && matches!(field.kind, FieldType::Union(_));
            sample.takes_rest &= field.length.is_none();
            let amounts = [(field.length.as_ref(), sample.bytes.len()), (field.count.as_ref(), count)];
            if draft.settle(amounts).is_some() {
                draft.push(field, Some(sample));
                return Some(());
            }
        }
        None
    }

    /// A field with all its items, and how many those are.
    fn whole_field(&self, field: &'a Field, items: usize, goal: Goal, is_ipv6: bool) -> Option<(Sample<'a>, usize)> {
        let inner = match goal {
            Goal::Each(each) if field.repeated => Goal::Each(if each > 2 { 2 } else { each.min(1) }),
            Goal::Each(_) => Goal::Each(items),
            _ => Goal::AtLeast(field.size.map_or(items, usize::from)),
        };
        if let FieldType::Tlvs(table) = &field.kind {
            return self.tlvs(&self.revision.tables[table], items, field, is_ipv6);
        } else if !field.repeated {
            return Some((self.item(field, items, inner, is_ipv6)?, 1));
        }
        let item = self.item(field, items.min(2), inner, is_ipv6)?;
        let fact = Fact::List(vec![item.fact.clone(); items]);
        let mut list = Sample::new(item.bytes.repeat(items), vec![item.shown.clone(); items], fact);
        if items > 1 && item.takes_rest {
            return None;
        } else if items > 0 {
            list.takes_rest = item.takes_rest;
            list.inherit(&item);
        }
        Some((list, items)).filter(|(list, _)| list.bytes.len() <= u16::MAX.into())
    }

    fn item(&self, field: &'a Field, room: usize, goal: Goal, is_ipv6: bool) -> Option<Sample<'a>> {
        match &field.kind {
            FieldType::Number | FieldType::Flags(_) | FieldType::Code(_) => {
                self.number(field, self.chosen_number(field), field.size.map_or(room, usize::from))
            }
            FieldType::Record(layout) => self.record(layout, goal, is_ipv6),
            _ => scalars::sample(field, room, is_ipv6),
        }
    }

    fn number(&self, field: &Field, chosen: Option<u64>, length: usize) -> Option<Sample<'a>> {
        match &field.kind {
            FieldType::Flags(table) => {
                scalars::of_number(field, self.revision.tables.get(table), chosen.unwrap_or(0), length)
            }
            FieldType::Code(table) => {
                let table = self.revision.tables.get(table)?;
                scalars::of_number(field, Some(table), chosen.or_else(|| self.usual_code(field, table))?, length)
            }
            _ => scalars::of_number(field, None, chosen.unwrap_or(scalars::usual(field)), length),
        }
    }

    /// A code that may stand wherever the TLV itself may.
    fn usual_code(&self, field: &Field, table: &Table) -> Option<u64> {
        let wanted = if self.is_indexed { IndexRule::Needed } else { IndexRule::Zero };
        let fitting = table.numbered().filter(|(_, entry)| [IndexRule::Any, wanted].contains(&entry.index));
        fitting.map(|(code, _)| code.into()).find(|code| scalars::is_allowed(field, *code))
    }

    fn chosen_number(&self, field: &Field) -> Option<u64> {
        self.choices.iter().rev().find_map(|choice| match choice {
            Choice::Number(chosen, number) if std::ptr::eq(*chosen, field) => Some(*number),
            _ => None,
        })
    }

    /// The required TLVs of a table, and then the chosen one, or else a few for each of `items`.
    fn tlvs(&self, table: &'a Table, items: usize, field: &Field, is_ipv6: bool) -> Option<(Sample<'a>, usize)> {
        let chosen = self.choices.iter().find_map(|choice| match choice {
            Choice::Tlv(of, entry) if of.name == table.name => Some(&entry.name),
            _ => None,
        });
        let mut others =
            if field.count.is_some() { items } else { items.saturating_mul(MOST_TYPES / 2).min(MOST_TYPES) };
        let mut list = Sample::plain(Vec::new(), Value::Null);
        let mut shown = Vec::new();
        let mut facts = Vec::new();
        for (code, entry) in
            table.numbered().filter(|(_, entry)| framing::is_informative(entry) && !table.shares_number(entry))
        {
            let is_left_out =
                self.choices.iter().any(|choice| matches!(choice, Choice::Without(it) if std::ptr::eq(*it, entry)));
            let is_due = (entry.required && !is_left_out) || chosen == Some(&entry.name);
            if !is_due && (chosen.is_some() || others == 0) {
                continue;
            }
            let Some(value) =
                self.small_value(entry, items.min(1), is_ipv6).filter(|value| self.is_plainly_shown(entry, value))
            else {
                if is_due { return None } else { continue }
            };
            others = others.saturating_sub(1);
            list.bytes.extend(framing::tlv(self.revision, table, (code, entry.pen), 0, &value.bytes)?);
            list.inherit(&value);
            shown.push(shown_tlv(entry, &value));
            facts.push((entry.name.as_str(), value.fact));
        }
        let count = shown.len();
        Some((Sample { shown: shown.into(), fact: Fact::Tlvs(facts), ..list }, count))
    }

    /// Whether JSON needs no `length` for it, as it does for flags that end in bytes with none set.
    fn is_plainly_shown(&self, entry: &Entry, value: &Sample<'_>) -> bool {
        let is_open_flags = |field: &Field| matches!(field.kind, FieldType::Flags(_)) && field.size.is_none();
        value.bytes.len() == 1 || !self.registry.layouts[&entry.layout].fields.iter().any(is_open_flags)
    }

    pub(super) fn apply_rules(&self, sample: &mut Sample<'a>, subject: &Subject) {
        for (id, _) in self.revision.declared_rules.iter().filter(|(_, of)| *of == subject) {
            if let Some(is_kept) = sample.fact.keeps(&self.registry.rules[id]) {
                sample.note(id, is_kept);
            }
        }
    }
}

/// If a field is the tag of a union, the first value of it that has a case.
fn first_case(layout: &Layout, tag: &Field) -> Option<u64> {
    layout.fields.iter().find_map(|field| match &field.kind {
        FieldType::Union(union) if tag.slot == Some(union.tag.slot) => {
            union.cases.iter().map(|(number, _)| u64::from(*number)).find(|number| scalars::is_allowed(tag, *number))
        }
        _ => None,
    })
}

/// A TLV as events and JSON show it.
pub(super) fn shown_tlv(entry: &Entry, value: &Sample<'_>) -> Value {
    let mut tlv = json!({"type": entry.name, "value": value.shown});
    entry.pen.inspect(|pen| tlv["pen"] = json!(pen));
    tlv
}
