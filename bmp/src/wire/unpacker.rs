//! Reads the fields of a record whose fields depend on each other, for the derives and for layouts alike.

use super::error::{Error, saturate};
use super::number::Number;
use super::reader::{Decode, Reader};
use super::scope::Scope;

/// The most bytes of a fuzzer's seed that one field takes, so that a one-byte length can count them.
const MOST_SEED_BYTES: usize = 96;

/// Reads the fields of one record, some of which may be bit fields, lengths or counts. For the derives only.
#[derive(Clone, Copy, Debug)]
pub struct Unpacker<'a> {
    pub(crate) reader: Reader<'a>,
    /// The offset of the record.
    start: usize,
    /// How many bits of the next byte have been read.
    pub(crate) used_bits: u8,
    /// What follows the record, once its own length has said where it ends.
    after: Option<Reader<'a>>,
    /// The bytes are a fuzzer's seed, from which a valid value is made up.
    is_seed: bool,
}

#[allow(missing_docs, reason = "only the derives call these")]
impl<'a> Unpacker<'a> {
    #[inline]
    pub fn new(reader: Reader<'a>, scope: Scope) -> Self {
        Self { reader, start: reader.offset(), used_bits: 0, after: None, is_seed: scope.is_seed }
    }

    /// Reads a number of `width` bits. A byte that is only partly read stays in the reader.
    pub fn bits(&mut self, width: u8, field: &'static str) -> Result<u64, Error> {
        let end = usize::from(self.used_bits) + usize::from(width.min(64));
        let mut ahead = self.reader;
        let bytes = ahead.take(end.div_ceil(8), field)?;
        let all = bytes.iter().fold(0, |number: u128, &byte| number << 8 | u128::from(byte));
        self.reader.take(end / 8, field)?;
        self.used_bits = (end % 8) as u8;
        let later_bits = bytes.len() * 8 - end;
        let mask = u64::MAX.unbounded_shr(64 - u32::from(width.min(64)));
        Ok((all >> later_bits) as u64 & mask)
    }

    /// Reads a length or a count. One from a seed is kept small, so that a made-up value has short lists.
    pub fn computed(&mut self, width: u8, field: &'static str) -> Result<u64, Error> {
        self.bits(width, field).map(|number| if self.is_seed { number % 4 } else { number })
    }

    /// Passes on a tag or a flag that later fields depend on.
    ///
    /// Half of those from a seed are made small, since the small numbers are the ones with a meaning.
    pub fn decider<T: Number>(&self, value: T) -> T {
        let number = value.to_number();
        if self.is_seed && number & 0x10 == 0 { T::from_number(number % 8) } else { value }
    }

    /// The bytes or items that a length or a count stands for: its `number`, `times` a factor, `plus` a constant.
    pub fn amount(&self, number: u64, times: u16, plus: i32, field: &'static str) -> Result<usize, Error> {
        match number.saturating_mul(times.into()).checked_add_signed(plus.into()) {
            Some(amount) => Ok(amount.try_into().unwrap_or(usize::MAX)),
            None if self.is_seed => Ok(0),
            None => Err(self.too_small(number, field)),
        }
    }

    /// Ends the record where a length says, which counts from the record's start or from here.
    pub fn bound(&mut self, length: u64, is_whole: bool, field: &'static str) -> Result<(), Error> {
        let already_read = if is_whole { self.reader.offset() - self.start } else { 0 };
        let rest = match length.checked_sub(already_read as u64) {
            _ if self.is_seed => self.reader.remaining().len().min(2 * MOST_SEED_BYTES),
            Some(rest) => rest.try_into().unwrap_or(usize::MAX),
            None => return Err(self.too_small(length, field)),
        };
        let mut after = self.reader;
        self.reader = after.split(rest, field)?;
        self.after = Some(after);
        Ok(())
    }

    /// Reads a field, which must fill its `size` if it has one.
    pub fn read<T: Decode<'a>>(&mut self, size: Option<usize>, scope: Scope, field: &'static str) -> Result<T, Error> {
        match size {
            None => self.reader.read_in(scope, field),
            Some(_) if self.is_seed => self.reader.read_short_seed(|seed| seed.read_in(scope, field)),
            Some(size) => {
                let mut part = self.reader.split(size, field)?;
                let value = part.read_in(scope, field)?;
                part.finish(field).map(|()| value)
            }
        }
    }

    /// Checks that the size and the count of a field that is not there are 0.
    pub fn absent(&self, amounts: [Option<usize>; 2], field: &'static str) -> Result<(), Error> {
        match amounts.into_iter().flatten().find(|&amount| amount > 0 && !self.is_seed) {
            Some(amount) => {
                Err(Error::value(self.reader.offset(), field, saturate(amount), "0 long, since it is not there"))
            }
            None => Ok(()),
        }
    }

    /// Returns what follows the record.
    pub fn finish(self, field: &'static str) -> Result<Reader<'a>, Error> {
        match self.after {
            Some(after) if self.is_seed => Ok(after),
            Some(after) => self.reader.finish(field).map(|()| after),
            None => Ok(self.reader),
        }
    }

    fn too_small(&self, number: u64, field: &'static str) -> Error {
        let found = u32::try_from(number).unwrap_or(u32::MAX);
        let offset = self.reader.offset().saturating_sub(1);
        Error::value(offset, field, found, "long enough for what its length counts besides")
    }
}

impl<'a> Reader<'a> {
    /// Lets `read` take what it needs of the start of a seed, and no more than a field's share.
    pub(crate) fn read_short_seed<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T, Error>) -> Result<T, Error> {
        let mut ahead = *self;
        let mut part = ahead.split(self.remaining().len().min(MOST_SEED_BYTES), "")?;
        let value = read(&mut part)?;
        self.take(part.offset() - self.offset(), "").map(|_| value)
    }
}

impl Scope {
    /// The error for a union that has no case for its tag. For the derives only.
    pub fn no_case(self, reader: &Reader<'_>) -> Error {
        Error::value(reader.offset(), "tag", u32::try_from(self.tag()).unwrap_or(u32::MAX), "that of a known case")
    }
}
