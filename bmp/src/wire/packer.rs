//! Writes the fields of a record whose fields depend on each other, for the derives and for layouts alike.

use alloc::vec::Vec;

use super::error::BuildError;

/// Writes the bit fields, lengths and counts of one record. For the derives only.
#[derive(Debug)]
pub struct Packer {
    /// Where the record starts.
    start: usize,
    /// How many bits of the last byte have been written.
    used_bits: u8,
}

/// The place of a length or a count that is not yet known.
#[derive(Debug)]
pub struct Hole {
    /// Counted from the start of the output.
    first_bit: usize,
    width: u8,
    field: &'static str,
    /// The number that has been written. Where it measures several fields, each must give the same.
    filled: Option<u64>,
}

#[allow(missing_docs, reason = "only the derives call these")]
impl Packer {
    /// Starts a record at the end of `out`.
    pub fn new(out: &[u8]) -> Self {
        Self { start: out.len(), used_bits: 0 }
    }

    /// Appends a number of `width` bits.
    pub fn bits(&mut self, out: &mut Vec<u8>, width: u8, number: u64, field: &'static str) -> Result<(), BuildError> {
        if number.unbounded_shr(width.into()) != 0 {
            return Err(BuildError::Invalid { field, reason: "has more bits than its field" });
        }
        self.reserve(out, width, field).write(out, number);
        Ok(())
    }

    /// Appends `width` zero bits, to be filled in later.
    pub fn reserve(&mut self, out: &mut Vec<u8>, width: u8, field: &'static str) -> Hole {
        let free_bits = (8 - self.used_bits) % 8;
        let first_bit = out.len() * 8 - usize::from(free_bits);
        let end = first_bit + usize::from(width);
        out.resize(end.div_ceil(8), 0);
        self.used_bits = (end % 8) as u8;
        Hole { first_bit, width, field, filled: None }
    }

    /// Fills in the length of the whole record, or of what follows the hole.
    pub fn close(&self, out: &mut [u8], hole: &mut Hole, is_whole: bool) -> Result<(), BuildError> {
        let from = if is_whole { self.start } else { (hole.first_bit + usize::from(hole.width)) / 8 };
        hole.fill(out, out.len() - from, 1, 0)
    }
}

impl Hole {
    /// Writes the number that, `times` a factor and `plus` a constant, is `amount`.
    pub fn fill(&mut self, out: &mut [u8], amount: usize, times: u16, plus: i32) -> Result<(), BuildError> {
        let field = self.field;
        let times = u64::from(times.max(1));
        let largest = u64::MAX.unbounded_shr(64 - u32::from(self.width));
        let scaled = (amount as u64).checked_add_signed(-i64::from(plus));
        let Some(scaled) = scaled.filter(|scaled| scaled / times <= largest) else {
            let most =
                largest.saturating_mul(times).saturating_add_signed(plus.into()).try_into().unwrap_or(usize::MAX);
            return Err(BuildError::Length { field, length: amount, least: plus.max(0) as usize, most });
        };
        let number = scaled / times;
        if !scaled.is_multiple_of(times) {
            return Err(BuildError::Invalid { field, reason: "counts units that its field does not fill" });
        } else if self.filled.replace(number).is_some_and(|earlier| earlier != number) {
            return Err(BuildError::Invalid { field, reason: "measures several fields, and they differ" });
        }
        self.write(out, number);
        Ok(())
    }

    fn write(&self, out: &mut [u8], number: u64) {
        for (bit, shift) in (self.first_bit..).zip((0..self.width).rev()) {
            out[bit / 8] |= ((number.unbounded_shr(shift.into()) & 1) as u8) << (7 - bit % 8);
        }
    }
}

/// Checks that a conditional field is there exactly if its condition holds. For the derives only.
pub fn check_presence(condition_holds: bool, is_there: bool, field: &'static str) -> Result<(), BuildError> {
    match (condition_holds, is_there) {
        (true, false) => Err(BuildError::Invalid { field, reason: "is missing, though its condition holds" }),
        (false, true) => Err(BuildError::Invalid { field, reason: "is there, though its condition does not hold" }),
        _ => Ok(()),
    }
}

/// Checks that a field has the size or the count that its layout fixes. For the derives only.
pub fn check_amount(length: usize, expected: usize, field: &'static str) -> Result<(), BuildError> {
    if length == expected { Ok(()) } else { Err(BuildError::Length { field, length, least: expected, most: expected }) }
}
