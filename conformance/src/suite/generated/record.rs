//! One record while its fields are being made, and the lengths and counts that follow from them.

use bmp_registry::{Amount, Condition, Extent, Field, Layout, Reference};
use serde_json::Value;

use super::sample::Sample;
use super::{conditions, scalars};
use crate::check::Fact;
use crate::formats::events::Event;

/// How large the parts of a value are whose size may vary.
#[derive(Clone, Copy)]
pub(super) enum SizeGoal {
    /// The whole has this many bytes, or as few more as can be.
    AtLeast(usize),
    /// The whole has this many bytes, or as few less as can be.
    AtMost(usize),
    /// Each list has this many items and each text this many bytes, where its length or count allows.
    Each(usize),
}

/// The numbers that later fields refer to, by their slots.
type Slots = [Option<u64>; 16];

/// A field that the record has.
struct Part<'a> {
    field: &'a Field,
    /// A length or a count has no sample, since its number follows from later fields.
    sample: Option<Sample<'a>>,
}

impl Part<'_> {
    fn bits(&self) -> usize {
        match &self.sample {
            Some(sample) if self.field.bits.is_none() => sample.bytes.len() * 8,
            _ => self.field.width().into(),
        }
    }
}

#[derive(Default)]
pub(super) struct PartialRecord<'a> {
    parts: Vec<Part<'a>>,
    slots: Slots,
    /// How many bytes it has so far.
    length: usize,
}

impl<'a> PartialRecord<'a> {
    /// The number of an earlier field, if it has one yet.
    pub(super) fn number(&self, reference: &Reference) -> Option<u64> {
        self.slots[usize::from(reference.slot)]
    }

    pub(super) fn holds(&self, condition: &Condition) -> bool {
        condition.alternatives.iter().any(|tests| {
            tests.iter().all(|test| conditions::passes(test, self.number(&test.field).unwrap_or(0) as u32))
        })
    }

    /// How many items or bytes the next field is to have. A constant count or length goes before the goal.
    pub(super) fn wanted_items(&self, field: &Field, goal: SizeGoal) -> usize {
        // A union's case of the type `nothing` has no bytes.
        let item_size = usize::from(field.size.unwrap_or(1)).max(1);
        if let Some(count) = field.count.as_ref().and_then(constant) {
            return count;
        }
        if let Some(length) = field.length.as_ref().and_then(constant) {
            return length / item_size;
        }
        match goal {
            SizeGoal::AtLeast(length) => length.saturating_sub(self.length).div_ceil(item_size),
            SizeGoal::AtMost(length) => length.saturating_sub(self.length) / item_size,
            SizeGoal::Each(items) => items,
        }
    }

    pub(super) fn push(&mut self, field: &'a Field, sample: Sample<'a>) {
        if let Some(slot) = field.slot {
            self.slots[usize::from(slot)] = Some(from_be_bytes(&sample.bytes));
        }
        self.length += sample.bytes.len();
        self.parts.push(Part { field, sample: Some(sample) });
    }

    /// Adds a length or a count, whose number is settled later.
    pub(super) fn push_computed(&mut self, field: &'a Field) {
        self.length += usize::from(field.size.unwrap_or(0));
        self.parts.push(Part { field, sample: None });
    }

    /// Gives earlier fields the numbers that say this length and count of a field.
    ///
    /// If they cannot say them, it gives `None` and changes nothing.
    pub(super) fn settle(&mut self, field: &Field, length: usize, count: usize) -> Option<()> {
        let mut slots = self.slots;
        if let Some(amount) = &field.length {
            self.settle_amount(amount, length, &mut slots)?;
        }
        if let Some(amount) = &field.count {
            self.settle_amount(amount, count, &mut slots)?;
        }
        self.slots = slots;
        Some(())
    }

    /// A field that is not there has a length and a count of zero, where earlier fields say them.
    pub(super) fn settle_absent(&mut self, field: &Field) -> Option<()> {
        let mut slots = self.slots;
        for amount in field.length.iter().chain(&field.count) {
            if amount.field.is_some() {
                self.settle_amount(amount, 0, &mut slots)?;
            }
        }
        self.slots = slots;
        Some(())
    }

    /// Solves `number * times + plus == total`, and puts the number in the slot of the field that says it.
    fn settle_amount(&self, amount: &Amount, total: usize, slots: &mut Slots) -> Option<()> {
        let product = u64::try_from(total as i64 - i64::from(amount.plus)).ok()?;
        let Some(reference) = &amount.field else {
            return if product == 0 { Some(()) } else { None };
        };
        let times = u64::from(amount.times);
        let number = product.checked_div(times)?;
        if number * times != product {
            return None;
        }
        let field = self.parts.iter().find(|part| part.field.slot == Some(reference.slot))?.field;
        if number > scalars::largest(field) || !scalars::is_allowed(field, number) {
            return None;
        }
        // Several fields can share one length or count, and must then agree.
        let slot = &mut slots[usize::from(reference.slot)];
        if slot.is_some_and(|settled| settled != number) {
            return None;
        }
        *slot = Some(number);
        Some(())
    }

    /// The whole record. `None` if a length does not fit its field, or a field would swallow the next.
    pub(super) fn finish(self, layout: &Layout) -> Option<Sample<'a>> {
        let has_sole_field = layout.sole_field().is_some();
        let total_bits: usize = self.parts.iter().map(Part::bits).sum();
        let mut record = Sample::plain(Vec::new(), Value::Null);
        let mut written_bits = 0;
        let mut shown = Event::new();
        let mut facts = Vec::new();
        for part in &self.parts {
            if record.takes_rest {
                return None;
            }
            let field = part.field;
            let sample = match &part.sample {
                Some(sample) => sample.clone(),
                None => self.computed_sample(field, total_bits, written_bits + part.bits())?,
            };
            match field.bits {
                Some(width) => append_bits(&mut record.bytes, written_bits, width, from_be_bytes(&sample.bytes)),
                None => record.bytes.extend(&sample.bytes),
            }
            written_bits += part.bits();
            record.takes_rest = sample.takes_rest;
            record.inherit_rules(&sample);

            // Events show no length or count. Rules see them, unless the record stands for its sole field.
            if !field.is_computed {
                shown.insert(field.name.clone(), sample.shown);
            }
            if !field.is_computed || !has_sole_field {
                facts.push((field.name.as_str(), sample.fact));
            }
        }
        let has_own_length = self.parts.iter().any(|part| part.field.length_of.is_some());
        if has_own_length {
            record.takes_rest = false;
        }
        record.shown = if has_sole_field { shown.into_values().next()? } else { shown.into() };
        record.fact = Fact::record(facts, has_sole_field);
        Some(record)
    }

    /// The value of a length or a count that ends `end_bits` into a record of `total_bits`.
    fn computed_sample(&self, field: &Field, total_bits: usize, end_bits: usize) -> Option<Sample<'a>> {
        let number = match field.length_of {
            Some(Extent::Record) => total_bits as u64 / 8,
            Some(_) => (total_bits - end_bits) as u64 / 8,
            None => field.slot.and_then(|slot| self.slots[usize::from(slot)]).unwrap_or(0),
        };
        if number > scalars::largest(field) {
            return None;
        }
        scalars::of_number(field, None, number, field.size?.into())
    }
}

/// The value of an amount that depends on no field.
fn constant(amount: &Amount) -> Option<usize> {
    amount.field.is_none().then_some(amount.plus.unsigned_abs() as usize)
}

fn from_be_bytes(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, byte| (number << 8) | u64::from(*byte))
}

/// Adds a number of `width` bits to `bytes`, of which `written_bits` are in use.
fn append_bits(bytes: &mut Vec<u8>, written_bits: usize, width: u8, number: u64) {
    bytes.resize((written_bits + usize::from(width)).div_ceil(8), 0);
    for (position, shift) in (written_bits..).zip((0..width).rev()) {
        let bit = ((number >> shift) & 1) as u8;
        bytes[position / 8] |= bit << (7 - position % 8);
    }
}
