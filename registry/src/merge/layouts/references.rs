//! What a field says of earlier ones: its size, its count, its tag and its conditions.

use std::ops::RangeInclusive;

use super::refusal::Refusal;
use super::scope::Scope;
use crate::model::{Amount, Condition, Field, FieldType, Reference, Test};
use crate::parse::diagnostic::Code;
use crate::parse::expression::{self, Comparison, Expression, Operand, Term, WrittenAmount};
use crate::parse::names::listed;

/// A reader keeps this many numbers of one layout, so that it needs no heap.
const SLOTS: usize = 16;

/// The fields of a layout so far, which one key of the next field refers to.
pub(super) struct EarlierFields<'e, 'a> {
    pub(super) scope: &'e Scope<'a>,
    pub(super) fields: &'e mut [Field],
    /// The key that a mistake is blamed on.
    pub(super) key: &'static str,
}

impl EarlierFields<'_, '_> {
    fn refuse<T>(&self, code: Code, message: String) -> Result<T, Refusal> {
        Err(Refusal::of_key(code, self.key, message))
    }

    /// The position of the number, code or flags of this name.
    fn find_number(&self, name: &str) -> Result<usize, Refusal> {
        let Some(position) = self.fields.iter().position(|field| field.name == name) else {
            let names = listed(self.fields.iter().map(|field| field.name.as_str()));
            let choice = if names.is_empty() { "there is none".into() } else { format!("those are {names}") };
            return self.refuse(Code::Dangling, format!("`{name}` is no earlier field of this layout; {choice}"));
        };
        let field = &self.fields[position];
        if !field.is_numeric() || field.repeated || !(1..=32).contains(&field.width()) {
            let message = format!("`{name}` is not one number, code or set of flags of up to 32 bits");
            return self.refuse(Code::Layout, message);
        }
        Ok(position)
    }

    /// Gives the field at `position` the next free slot, unless it has one.
    fn refer_to(&mut self, position: usize) -> Result<Reference, Refusal> {
        let slots_used = self.fields.iter().filter(|field| field.slot.is_some()).count();
        if self.fields[position].slot.is_none() && slots_used == SLOTS {
            return self.refuse(Code::Layout, format!("at most {SLOTS} fields of a layout can be referred to"));
        }
        let field = &mut self.fields[position];
        let slot = *field.slot.get_or_insert(slots_used as u8);
        Ok(Reference { name: field.name.clone(), slot })
    }

    /// The field that a tag or a condition names. Its value must be shown, so it cannot be a length or a count.
    pub(super) fn deciding_field(&mut self, name: &str) -> Result<(Field, Reference), Refusal> {
        let position = self.find_number(name)?;
        let reference = self.refer_to(position)?;
        let field = self.fields[position].clone();
        if field.is_computed {
            let message = format!("`{name}` is a length or a count, so nothing else can depend on it");
            return self.refuse(Code::Layout, message);
        }
        Ok((field, reference))
    }

    /// Resolves `length`, `length - 4` or `words * 4`. The field that it names is computed from then on.
    pub(super) fn amount(&mut self, text: &str) -> Result<Amount, Refusal> {
        let Some(WrittenAmount { name, times, plus }) = expression::amount(text) else {
            let forms = "a number up to 65535, or an earlier field as in `length`, `length - 4` or `words * 4`";
            return self.refuse(Code::Unreadable, format!("`{text}` is not {forms}"));
        };
        // A field that has a slot before this, and is not computed, is a tag or is in a condition.
        let is_deciding =
            self.fields.iter().any(|field| field.name == name && field.slot.is_some() && !field.is_computed);
        let position = self.find_number(name)?;
        let reference = self.refer_to(position)?;
        let field = &self.fields[position];
        if field.kind != FieldType::Number || field.optional || field.when.is_some() {
            let reason = "must be a number that is always there. A layout of their own can hold both fields";
            return self.refuse(Code::Layout, format!("`{name}` {reason}"));
        }
        if is_deciding || field.length_of.is_some() || !field.means.is_empty() {
            let reason = "is used otherwise already, so it cannot also be a length or a count";
            return self.refuse(Code::Layout, format!("`{name}` {reason}"));
        }
        self.fields[position].is_computed = true;
        Ok(Amount { field: Some(reference), times, plus })
    }

    pub(super) fn condition(&mut self, expression: &Expression) -> Result<Condition, Refusal> {
        let mut alternatives = Vec::new();
        for terms in &expression.alternatives {
            alternatives.push(terms.iter().map(|term| self.test(term)).collect::<Result<_, _>>()?);
        }
        Ok(Condition { alternatives, text: expression.to_string() })
    }

    fn test(&mut self, term: &Term) -> Result<Test, Refusal> {
        let (field, reference) = self.deciding_field(&term.path[0])?;
        // A name by itself tests that the field is not zero. The other forms change a part of that test.
        let is_not_zero = Test { field: reference, mask: u32::MAX, from: 0, to: 0, outside: !term.negated };
        let after_dot = &term.path[1..];
        match (after_dot, &term.comparison, &field.kind) {
            ([], None, _) => Ok(is_not_zero),
            ([flag], None, FieldType::Flags(table)) => {
                let bit = self.number_of_entry(table, flag)?;
                let leftmost = 1u32 << (field.width() - 1);
                Ok(Test { mask: leftmost.unbounded_shr(bit), ..is_not_zero })
            }
            ([], Some(Comparison { matches, operand }), _) => {
                let range = self.range(&field, operand)?;
                let from = *range.start() as u32;
                let to = u32::try_from(*range.end()).unwrap_or(u32::MAX);
                // `not` and `!=` each turn the test around, so together they cancel.
                let outside = *matches == term.negated;
                Ok(Test { from, to, outside, ..is_not_zero })
            }
            _ => {
                let path = term.path.join(".");
                self.refuse(Code::Layout, format!("in `{path}`, only a flag can follow a dot, and it is not compared"))
            }
        }
    }

    /// The numbers that `field` is compared with.
    fn range(&self, field: &Field, operand: &Operand) -> Result<RangeInclusive<u64>, Refusal> {
        match operand {
            Operand::Name(name) => {
                let number = self.value(field, name)?;
                Ok(number..=number)
            }
            Operand::Numbers(range) => {
                self.check_fits(field, *range.start())?;
                Ok(range.clone())
            }
        }
    }

    /// A value of a field, by its number or the name of its code.
    pub(super) fn value(&self, field: &Field, word: &str) -> Result<u64, Refusal> {
        if let Some(number) = expression::number(word) {
            self.check_fits(field, number)?;
            return Ok(number);
        }
        let name = &field.name;
        match &field.kind {
            FieldType::Code(table) => self.number_of_entry(table, word).map(u64::from),
            FieldType::Flags(_) => {
                self.refuse(Code::Layout, format!("`{name}` holds flags, so write `{name}.{word}` in a condition"))
            }
            _ => self.refuse(Code::Dangling, format!("`{name}` has no table of codes, so `{word}` must be a number")),
        }
    }

    fn check_fits(&self, field: &Field, number: u64) -> Result<(), Refusal> {
        let width = field.width();
        if number.unbounded_shr(width.into()) != 0 {
            return self.refuse(Code::Range, format!("{number} does not fit the {width} bits of `{}`", field.name));
        }
        Ok(())
    }

    /// One layout serves all revisions, so the numbers that it depends on must be the same in all.
    fn number_of_entry(&self, table: &str, name: &str) -> Result<u32, Refusal> {
        let known = self.scope.table(table);
        if known.is_some_and(|table| table.per_revision) {
            let message =
                format!("`{table}` is `per_revision`, and a layout serves all revisions; write the number of `{name}`");
            return self.refuse(Code::Unstable, message);
        }
        if let Some(code) = self.scope.code(table, name) {
            return Ok(code);
        }
        let entries = known.into_iter().flat_map(|table| table.numbered());
        let names = listed(entries.map(|(_, entry)| entry.name.as_str()));
        self.refuse(Code::Dangling, format!("`{table}` has no number for `{name}`. It has {names}"))
    }
}
