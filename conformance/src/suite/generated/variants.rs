//! The forms that a layout can take: each case of a union, each side of a condition, and each nested TLV.

use bmp_registry::{Field, FieldType, Layout, Registry, Revision, Table, Union};

use super::choice::Choice;
use super::conditions::{choices_to_fail, choices_to_hold};
use super::{framing, scalars};

/// Variants multiply with each level of records, so they need a limit.
const MOST_VARIANTS: usize = 64;
/// How many layouts the search may enter.
const MOST_VISITS: usize = MOST_VARIANTS * 16;

#[derive(Clone, Default)]
pub(super) struct Variant<'a> {
    /// What sets it apart, from the outermost field inwards.
    pub(super) words: Vec<&'a str>,
    pub(super) choices: Vec<Choice<'a>>,
}

impl<'a> Variant<'a> {
    /// The last part of its case's ID.
    pub(super) fn name(&self) -> String {
        self.words.join("-")
    }

    /// The last part of its case's title.
    pub(super) fn title(&self) -> String {
        format!("with {}", self.words.join(" "))
    }

    /// This variant, narrowed by more words and choices.
    fn with(&self, words: &[&'a str], choices: impl IntoIterator<Item = Choice<'a>>) -> Self {
        let mut narrowed = self.clone();
        narrowed.words.extend_from_slice(words);
        narrowed.choices.extend(choices);
        narrowed
    }
}

pub(super) fn of<'a>(registry: &'a Registry, revision: &'a Revision, layout: &'a Layout) -> Vec<Variant<'a>> {
    let mut finder = Finder { registry, revision, found: Vec::new(), visits: 0 };
    finder.visit_layout(layout, &Variant::default());
    finder.found.truncate(MOST_VARIANTS);
    finder.found
}

/// In each of its methods, `outer` is what it takes for the visited part to be there at all.
struct Finder<'a> {
    registry: &'a Registry,
    revision: &'a Revision,
    found: Vec<Variant<'a>>,
    visits: usize,
}

impl<'a> Finder<'a> {
    fn visit_layout(&mut self, layout: &'a Layout, outer: &Variant<'a>) {
        self.visits += 1;
        if self.found.len() >= MOST_VARIANTS || self.visits > MOST_VISITS {
            return;
        }
        for field in &layout.fields {
            let name = field.name.as_str();
            let mut present = outer.clone();
            if let Some(when) = &field.when {
                present.choices.extend(choices_to_hold(layout, when));
                self.found.push(present.with(&[name, "present"], []));
                self.found.push(outer.with(&[name, "absent"], choices_to_fail(layout, when)));
            }
            // A condition with no tests is a constant, and has only one side.
            if let Some(ipv6_if) = &field.ipv6_if
                && ipv6_if.alternatives.iter().any(|tests| !tests.is_empty())
            {
                self.found.push(present.with(&[name, "ipv6"], choices_to_hold(layout, ipv6_if)));
                self.found.push(present.with(&[name, "ipv4"], choices_to_fail(layout, ipv6_if)));
            }
            self.visit_field(layout, field, name, &present);
        }
    }

    /// `name` is the field's own or, for the case of a union, `value`.
    fn visit_field(&mut self, layout: &'a Layout, field: &'a Field, name: &'a str, outer: &Variant<'a>) {
        match &field.kind {
            FieldType::Union(union) => self.visit_union(layout, union, name, outer),
            FieldType::Record(inner) => self.visit_layout(&self.registry.layouts[inner], &outer.with(&[name], [])),
            FieldType::Tlvs(table) => self.visit_tlvs(field, &self.revision.tables[table], outer),
            FieldType::Number | FieldType::Code(_) if !field.is_computed => {
                if let Some(number) = refused_number(field) {
                    self.found.push(outer.with(&[name, "not-allowed"], [Choice::Number(field, number)]));
                }
            }
            _ => {}
        }
    }

    fn visit_union(&mut self, layout: &'a Layout, union: &'a Union, name: &'a str, outer: &Variant<'a>) {
        let Some(tag) = layout.fields.iter().find(|field| field.slot == Some(union.tag.slot)) else { return };
        let mut cases = Vec::from_iter(union.cases.iter().map(|(number, case)| (u64::from(*number), case)));
        if let Some(number) = tag_without_case(union, tag) {
            cases.push((number, &union.otherwise));
        }
        for (number, case) in cases {
            let chosen = outer.with(&[name, &case.name], [Choice::Number(tag, number)]);
            self.found.push(chosen.clone());
            self.visit_field(layout, case, "value", &chosen);
        }
    }

    fn visit_tlvs(&mut self, field: &Field, table: &'a Table, outer: &Variant<'a>) {
        for (_, entry) in table.numbered().filter(|(_, entry)| framing::is_informative(entry)) {
            let chosen = outer.with(&[&entry.name], [Choice::Tlv(table, entry)]);
            self.found.push(chosen.clone());
            // A message's own TLVs have cases of their own.
            if !field.of_message {
                self.visit_layout(&self.registry.layouts[&entry.layout], &chosen);
            }
        }
    }
}

/// A high value of a union's tag that has no case. The very highest is taken only for a tag of one or two bits.
fn tag_without_case(union: &Union, tag: &Field) -> Option<u64> {
    let largest = scalars::largest(tag);
    let highest = if tag.width() > 2 { largest - 1 } else { largest };
    (0..=highest).rev().find(|&number| union.cases.iter().all(|(of_case, _)| u64::from(*of_case) != number))
}

/// A number that fits the field, just beside those that it allows.
fn refused_number(field: &Field) -> Option<u64> {
    let above = field.max.iter().chain(&field.values).filter_map(|number| number.checked_add(1));
    let below = field.min.iter().chain(&field.values).filter_map(|number| number.checked_sub(1));
    above.chain(below).find(|&number| number <= scalars::largest(field) && !scalars::is_allowed(field, number))
}
