//! One record while its fields are being made, and the lengths and counts that follow from them.

use bmp_registry::{Amount, Condition, Extent, Field};
use serde_json::Value;

use super::sample::Sample;
use super::scalars;
use crate::check::Fact;
use crate::formats::events::Event;

/// How large the parts of a value are whose size may vary.
#[derive(Clone, Copy)]
pub(super) enum Goal {
    /// The whole has this many bytes, or as few more as can be.
    AtLeast(usize),
    /// The whole has this many bytes, or as few less as can be.
    AtMost(usize),
    /// Each list has this many items and each text this many bytes, where its length or count allows.
    Each(usize),
}

#[derive(Default)]
pub(super) struct Draft<'a> {
    /// Each field that is there. A length or a count has no value until a later field settles it.
    fields: Vec<(&'a Field, Option<Sample<'a>>)>,
    /// The numbers that later fields refer to, by their slots.
    pub(super) numbers: [Option<u64>; 16],
    length: usize,
}

impl<'a> Draft<'a> {
    pub(super) fn holds(&self, condition: &Condition) -> bool {
        condition.alternatives.iter().any(|tests| {
            tests.iter().all(|test| {
                let number = self.numbers[usize::from(test.field.slot)].unwrap_or(0) as u32;
                (test.from..=test.to).contains(&(number & test.mask)) != test.outside
            })
        })
    }

    /// How many items or bytes of a field the goal asks for.
    pub(super) fn items(&self, field: &Field, goal: Goal) -> usize {
        let size = usize::from(field.size.unwrap_or(1));
        let constant = |amount: &Option<Amount>| {
            amount.as_ref().filter(|it| it.field.is_none()).map(|it| it.plus.unsigned_abs() as usize)
        };
        constant(&field.count).or(constant(&field.length).map(|length| length / size)).unwrap_or(match goal {
            Goal::AtLeast(length) => length.saturating_sub(self.length).div_ceil(size),
            Goal::AtMost(length) => length.saturating_sub(self.length) / size,
            Goal::Each(items) => items,
        })
    }

    pub(super) fn push(&mut self, field: &'a Field, sample: Option<Sample<'a>>) {
        if let (Some(slot), Some(sample)) = (field.slot, &sample) {
            self.numbers[usize::from(slot)] = Some(number_in(&sample.bytes));
        }
        self.length += sample.as_ref().map_or(field.size.unwrap_or(0).into(), |sample| sample.bytes.len());
        self.fields.push((field, sample));
    }

    /// What is not there has a length and a count of zero.
    pub(super) fn settle_absent(&mut self, field: &Field) -> Option<()> {
        let of_field = |amount: &&Amount| amount.field.is_some();
        self.settle([(field.length.as_ref().filter(of_field), 0), (field.count.as_ref().filter(of_field), 0)])
    }

    /// Gives earlier fields the numbers that make these amounts right, if there are any.
    pub(super) fn settle(&mut self, amounts: [(Option<&Amount>, usize); 2]) -> Option<()> {
        let mut numbers = self.numbers;
        for (amount, total) in amounts {
            let Some(amount) = amount else { continue };
            let multiple = u64::try_from(total as i64 - i64::from(amount.plus)).ok()?;
            let Some(reference) = &amount.field else {
                (multiple == 0).then_some(())?;
                continue;
            };
            let number =
                multiple.checked_div(amount.times.into()).filter(|it| it * u64::from(amount.times) == multiple)?;
            let (field, _) = self.fields.iter().find(|(field, _)| field.slot == Some(reference.slot))?;
            let settled = *numbers[usize::from(reference.slot)].get_or_insert(number);
            (settled == number && number <= scalars::largest(field) && scalars::is_allowed(field, number))
                .then_some(())?;
        }
        self.numbers = numbers;
        Some(())
    }

    pub(super) fn finish(self, has_sole_field: bool) -> Option<Sample<'a>> {
        let bits = |(field, sample): &(&Field, Option<Sample<'_>>)| match (field.bits, sample) {
            (None, Some(sample)) => sample.bytes.len() * 8,
            _ => field.width().into(),
        };
        let total_bits: usize = self.fields.iter().map(bits).sum();
        let mut record = Sample::plain(Vec::new(), Value::Null);
        let mut written_bits = 0;
        let mut shown = Event::new();
        let mut facts = Vec::new();
        for part in &self.fields {
            let (field, sample) = part;
            let before = written_bits;
            written_bits += bits(part);
            let computed = match field.length_of {
                Some(Extent::Record) => total_bits as u64 / 8,
                Some(_) => (total_bits - written_bits) as u64 / 8,
                None => field.slot.and_then(|slot| self.numbers[usize::from(slot)]).unwrap_or(0),
            };
            let sample = match sample {
                Some(sample) => sample.clone(),
                None if computed > scalars::largest(field) => return None,
                None => scalars::of_number(field, None, computed, field.size?.into())?,
            };
            match field.bits {
                Some(width) => pack(&mut record.bytes, before, width, number_in(&sample.bytes)),
                None => record.bytes.extend(&sample.bytes),
            }
            if record.takes_rest {
                return None;
            }
            record.takes_rest = sample.takes_rest;
            record.inherit(&sample);
            facts.extend((!field.is_computed || !has_sole_field).then_some((field.name.as_str(), sample.fact)));
            shown.extend((!field.is_computed).then(|| (field.name.clone(), sample.shown)));
        }
        record.takes_rest &= self.fields.iter().all(|(field, _)| field.length_of.is_none());
        record.shown = if has_sole_field { shown.into_values().next()? } else { shown.into() };
        record.fact = Fact::record(facts, has_sole_field);
        Some(record)
    }
}

fn number_in(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, byte| number << 8 | u64::from(*byte))
}

/// Adds a number of `width` bits to `bytes`, of which `used` bits are written.
fn pack(bytes: &mut Vec<u8>, used: usize, width: u8, number: u64) {
    bytes.resize((used + usize::from(width)).div_ceil(8), 0);
    for (position, bit) in (used..).zip((0..width).rev()) {
        bytes[position / 8] |= ((number >> bit & 1) as u8) << (7 - position % 8);
    }
}
