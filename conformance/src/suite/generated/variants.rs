//! The forms that a layout can take: each case of a union, each side of a condition, and each nested TLV.

use bmp_registry::{Condition, Field, FieldType, Layout, Registry, Revision, Test};

use super::sampler::Choice;
use super::{framing, scalars};

/// Forms multiply with each level of records.
const MOST_VARIANTS: usize = 64;

#[derive(Clone, Default)]
pub(super) struct Variant<'a> {
    /// What sets it apart, from the outermost field inwards.
    pub(super) words: Vec<&'a str>,
    pub(super) choices: Vec<Choice<'a>>,
}

impl<'a> Variant<'a> {
    fn with(&self, words: &[&'a str], choices: impl IntoIterator<Item = Choice<'a>>) -> Self {
        Self { words: [&self.words, words].concat(), choices: self.choices.iter().cloned().chain(choices).collect() }
    }
}

pub(super) fn of<'a>(registry: &'a Registry, revision: &'a Revision, layout: &'a Layout) -> Vec<Variant<'a>> {
    let mut finder = Finder { registry, revision, found: Vec::new(), visits: 0 };
    finder.in_layout(layout, &Variant::default());
    finder.found.truncate(MOST_VARIANTS);
    finder.found
}

struct Finder<'a> {
    registry: &'a Registry,
    revision: &'a Revision,
    found: Vec<Variant<'a>>,
    visits: usize,
}

impl<'a> Finder<'a> {
    /// `outer` is what it takes for the layout to be there at all.
    fn in_layout(&mut self, layout: &'a Layout, outer: &Variant<'a>) {
        self.visits += 1;
        if self.found.len() >= MOST_VARIANTS || self.visits > MOST_VARIANTS * 16 {
            return;
        }
        for field in &layout.fields {
            let name = field.name.as_str();
            let present = outer.with(&[], field.when.iter().flat_map(|when| making(layout, when, true)));
            if let Some(when) = &field.when {
                self.found.push(present.with(&[name, "present"], []));
                self.found.push(outer.with(&[name, "absent"], making(layout, when, false)));
            }
            if let Some(family) =
                field.ipv6_if.as_ref().filter(|family| family.alternatives.iter().any(|tests| !tests.is_empty()))
            {
                self.found.push(present.with(&[name, "ipv6"], making(layout, family, true)));
                self.found.push(present.with(&[name, "ipv4"], making(layout, family, false)));
            }
            self.in_field(layout, field, &present, name);
        }
    }

    /// `name` is the field's own or, for the case of a union, the case's.
    fn in_field(&mut self, layout: &'a Layout, field: &'a Field, outer: &Variant<'a>, name: &'a str) {
        match &field.kind {
            FieldType::Union(union) => {
                let Some(tag) = field_of(layout, union.tag.slot) else { return };
                let is_other = |number: &u64| union.cases.iter().all(|(it, _)| u64::from(*it) != *number);
                let other = (0..=scalars::largest(tag)).rev().skip(usize::from(tag.width() > 2)).find(is_other);
                let cases = union.cases.iter().map(|(number, case)| (u64::from(*number), case));
                for (number, case) in cases.chain(other.map(|number| (number, &union.otherwise))) {
                    let chosen = outer.with(&[name, &case.name], [Choice::Number(tag, number)]);
                    self.found.push(chosen.clone());
                    self.in_field(layout, case, &chosen, "value");
                }
            }
            FieldType::Record(inner) => self.in_layout(&self.registry.layouts[inner], &outer.with(&[name], [])),
            FieldType::Tlvs(table) => {
                let table = &self.revision.tables[table];
                for (_, entry) in table.numbered().filter(|(_, entry)| framing::is_informative(entry)) {
                    let chosen = outer.with(&[&entry.name], [Choice::Tlv(table, entry)]);
                    self.found.push(chosen.clone());
                    // A message's own TLVs have cases of their own.
                    if !field.of_message {
                        self.in_layout(&self.registry.layouts[&entry.layout], &chosen);
                    }
                }
            }
            FieldType::Number | FieldType::Code(_) if !field.is_computed => {
                let refused = refused_number(field).map(|number| Choice::Number(field, number));
                self.found.extend(refused.map(|choice| outer.with(&[name, "not-allowed"], [choice])));
            }
            _ => {}
        }
    }
}

/// A number that fits the field, just beside those that it allows.
fn refused_number(field: &Field) -> Option<u64> {
    let above = field.max.into_iter().chain(field.values.iter().copied()).filter_map(|number| number.checked_add(1));
    let below = field.min.into_iter().chain(field.values.iter().copied()).filter_map(|number| number.checked_sub(1));
    above.chain(below).find(|number| *number <= scalars::largest(field) && !scalars::is_allowed(field, *number))
}

fn field_of(layout: &Layout, slot: u8) -> Option<&Field> {
    layout.fields.iter().find(|field| field.slot == Some(slot))
}

/// Numbers that make a condition hold, or fail.
fn making<'a>(layout: &'a Layout, condition: &Condition, holds: bool) -> Vec<Choice<'a>> {
    // All the tests of one alternative must pass, or one test of each must fail.
    let tests: Vec<&Test> = if holds {
        condition.alternatives.iter().take(1).flatten().collect()
    } else {
        condition.alternatives.iter().filter_map(|tests| tests.first()).collect()
    };
    let choice = |field: &'a Field| {
        let own = Vec::from_iter(tests.iter().filter(|test| field.slot == Some(test.field.slot)));
        let suits = |number: &u32| {
            own.iter().all(|test| ((test.from..=test.to).contains(&(number & test.mask)) != test.outside) == holds)
        };
        let edges = own.iter().flat_map(|test| [test.from, test.to.saturating_add(1), test.from.saturating_sub(1)]);
        let sets_bit = |test: &&&&Test| test.mask != u32::MAX && (test.from != 0) != (test.outside == holds);
        let flags = own.iter().filter(sets_bit).fold(0, |flags, test| flags | test.mask);
        let fits = |number: &u32| u64::from(*number) <= scalars::largest(field);
        let candidates = Vec::from_iter(
            own.iter()
                .any(|test| test.mask != u32::MAX)
                .then_some(flags)
                .into_iter()
                .chain(edges)
                .filter(fits)
                .filter(suits),
        );
        let number =
            candidates.iter().find(|number| scalars::is_allowed(field, (**number).into())).or(candidates.first())?;
        Some(Choice::Number(field, (*number).into()))
    };
    layout.fields.iter().filter_map(choice).collect()
}
