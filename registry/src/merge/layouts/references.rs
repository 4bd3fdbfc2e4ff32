//! What a field says of earlier ones: its size, its count, its tag and its conditions.

use super::scope::{Refusal, Scope};
use crate::model::{Amount, Condition, Field, FieldType, Reference, Test};
use crate::parse::diagnostic::Code;
use crate::parse::expression::{self, Comparison, Expression, Operand, Term};
use crate::parse::names::listed;

/// A reader keeps this many numbers of one layout, so that it needs no heap.
const SLOTS: usize = 16;

/// The fields so far, as one key of the next sees them.
pub(super) struct Earlier<'e, 'a> {
    pub(super) scope: &'e Scope<'a>,
    pub(super) fields: &'e mut [Field],
    pub(super) key: &'static str,
}

impl Earlier<'_, '_> {
    fn refuse<T>(&self, code: Code, message: String) -> Result<T, Refusal> {
        Err(Refusal::of_key(code, self.key, message))
    }

    /// The position of the number, code or flags of this name, which gets a slot.
    fn number(&mut self, name: &str) -> Result<(usize, Reference), Refusal> {
        let Some(position) = self.fields.iter().position(|field| field.name == name) else {
            let names = listed(self.fields.iter().map(|field| field.name.as_str()));
            let choice = if names.is_empty() { "there is none".into() } else { format!("those are {names}") };
            return self.refuse(Code::Dangling, format!("`{name}` is no earlier field of this layout; {choice}"));
        };
        let used = self.fields.iter().filter(|field| field.slot.is_some()).count();
        let field = &self.fields[position];
        let is_number = matches!(field.kind, FieldType::Number | FieldType::Code(_) | FieldType::Flags(_));
        if !is_number || field.repeated || !(1..=32).contains(&field.width()) {
            return self
                .refuse(Code::Layout, format!("`{name}` is not one number, code or set of flags of up to 32 bits"));
        } else if field.slot.is_none() && used == SLOTS {
            return self.refuse(Code::Layout, format!("at most {SLOTS} fields of a layout can be referred to"));
        }
        let slot = *self.fields[position].slot.get_or_insert(used as u8);
        Ok((position, Reference { name: name.into(), slot }))
    }

    /// A field whose value is shown, and decides what follows.
    pub(super) fn decider(&mut self, name: &str) -> Result<(Field, Reference), Refusal> {
        let (position, reference) = self.number(name)?;
        let field = self.fields[position].clone();
        if field.is_computed {
            return self
                .refuse(Code::Layout, format!("`{name}` is a length or a count, so nothing else can depend on it"));
        }
        Ok((field, reference))
    }

    /// `length`, `length - 4` or `words * 4`. The field that it names is computed from then on.
    pub(super) fn amount(&mut self, text: &str) -> Result<Amount, Refusal> {
        let Some((name, times, plus)) = expression::amount(text) else {
            let forms = "a number up to 65535, or an earlier field as in `length`, `length - 4` or `words * 4`";
            return self.refuse(Code::Unreadable, format!("`{text}` is not {forms}"));
        };
        let decides = self.fields.iter().any(|field| field.name == name && field.slot.is_some() && !field.is_computed);
        let (position, reference) = self.number(name)?;
        let field = &self.fields[position];
        let reason = if field.kind != FieldType::Number || field.optional || field.when.is_some() {
            "must be a number that is always there. A layout of their own can hold both fields"
        } else if decides || field.length_of.is_some() || !field.means.is_empty() {
            "is used otherwise already, so it cannot also be a length or a count"
        } else {
            self.fields[position].is_computed = true;
            return Ok(Amount { field: Some(reference), times, plus });
        };
        self.refuse(Code::Layout, format!("`{name}` {reason}"))
    }

    pub(super) fn condition(&mut self, expression: &Expression) -> Result<Condition, Refusal> {
        let mut alternatives = Vec::new();
        for terms in &expression.alternatives {
            alternatives.push(terms.iter().map(|term| self.test(term)).collect::<Result<_, _>>()?);
        }
        Ok(Condition { alternatives, text: expression.to_string() })
    }

    fn test(&mut self, term: &Term) -> Result<Test, Refusal> {
        let (field, reference) = self.decider(&term.path[0])?;
        let is_set = Test { field: reference, mask: u32::MAX, from: 0, to: 0, outside: !term.negated };
        match (&term.path[1..], &term.comparison, &field.kind) {
            ([], None, _) => Ok(is_set),
            ([flag], None, FieldType::Flags(table)) => {
                let bit = self.constant(table, flag)?;
                Ok(Test { mask: (1u32 << (field.width() - 1)).unbounded_shr(bit), ..is_set })
            }
            ([], Some(Comparison { matches, operand }), _) => {
                let (from, to) = match operand {
                    Operand::Name(name) => self.value(&field, name).map(|number| (number, number))?,
                    Operand::Numbers(range) => (self.fitting(&field, *range.start())?, *range.end()),
                };
                let to = to.try_into().unwrap_or(u32::MAX);
                Ok(Test { from: from as u32, to, outside: *matches == term.negated, ..is_set })
            }
            _ => {
                let path = term.path.join(".");
                self.refuse(Code::Layout, format!("in `{path}`, only a flag can follow a dot, and it is not compared"))
            }
        }
    }

    /// A value of a field, by its number or the name of its code.
    pub(super) fn value(&self, field: &Field, word: &str) -> Result<u64, Refusal> {
        match (expression::number(word), &field.kind) {
            (Some(number), _) => self.fitting(field, number),
            (None, FieldType::Code(table)) => self.constant(table, word).map(u64::from),
            (None, FieldType::Flags(_)) => self
                .refuse(Code::Layout, format!("`{0}` holds flags, so write `{0}.{word}` in a condition", field.name)),
            _ => self.refuse(
                Code::Dangling,
                format!("`{}` has no table of codes, so `{word}` must be a number", field.name),
            ),
        }
    }

    fn fitting(&self, field: &Field, number: u64) -> Result<u64, Refusal> {
        match number.unbounded_shr(field.width().into()) {
            0 => Ok(number),
            _ => self
                .refuse(Code::Range, format!("{number} does not fit the {} bits of `{}`", field.width(), field.name)),
        }
    }

    /// One layout serves all revisions, so the numbers that it depends on must be the same in all.
    fn constant(&self, table: &str, name: &str) -> Result<u32, Refusal> {
        let known = self.scope.table(table);
        match self.scope.code(table, name) {
            _ if known.is_some_and(|table| table.per_revision) => self.refuse(
                Code::Unstable,
                format!("`{table}` is `per_revision`, and a layout serves all revisions; write the number of `{name}`"),
            ),
            Some(code) => Ok(code),
            None => {
                let names =
                    listed(known.iter().flat_map(|table| table.numbered()).map(|(_, entry)| entry.name.as_str()));
                self.refuse(Code::Dangling, format!("`{table}` has no number for `{name}`. It has {names}"))
            }
        }
    }
}
