//! Lists whose items vary in size, are counted, or depend on what stands around them.

use alloc::vec::Vec;
use core::fmt;

use crate::wire::{BuildError, Cause, Decode, Encode, Error, Reader, Scope};

/// The most items in a list that is made up for a fuzzer.
const MOST_MADE_UP: u8 = 3;

/// How many items a list has, or `None` if it runs to the end of its value. A fuzzer's seed always gives a count.
pub(super) fn item_count(reader: &mut Reader<'_>, scope: Scope) -> Result<Option<usize>, Error> {
    if scope.count.is_none() && scope.is_seed {
        let count = reader.read::<u8>("")? % (MOST_MADE_UP + 1);
        return Ok(Some(count.into()));
    }
    Ok(scope.count)
}

/// Like a [`List`](crate::List), a view of the wire or of your slice. It runs to the end of a value, or has a `count`.
pub struct Records<'a, T> {
    // At most one of these has anything in it.
    wire: Reader<'a>,
    given: &'a [T],
    /// How many items `wire` starts with.
    on_wire: usize,
    scope: Scope,
}

/// A list whose items an earlier field can count. For the derives only.
pub trait Counted {
    /// The count of items.
    fn count(&self) -> usize;
}

impl<T: Counted> Counted for Option<T> {
    fn count(&self) -> usize {
        self.as_ref().map_or(0, T::count)
    }
}

impl<T> Counted for Records<'_, T> {
    fn count(&self) -> usize {
        self.len()
    }
}

impl<'a, T> Records<'a, T> {
    /// A list of these items.
    pub fn new(items: &'a [T]) -> Self {
        Self { wire: Reader::default(), given: items, on_wire: 0, scope: Scope::NONE }
    }

    /// The count of items.
    pub fn len(&self) -> usize {
        self.on_wire + self.given.len()
    }

    /// Whether it has no items.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<'a, T: Decode<'a> + Clone> Records<'a, T> {
    /// The items, by value.
    pub fn iter(&self) -> impl Iterator<Item = T> + Clone + use<'a, T> {
        let Self { mut wire, given, on_wire, scope } = *self;
        let decoded = (0..on_wire).map_while(move |_| wire.read_in(scope, "").ok());
        decoded.chain(given.iter().cloned())
    }
}

impl<'a, T: Decode<'a>> Decode<'a> for Records<'a, T> {
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        Self::decode_in(reader, Scope::NONE)
    }

    /// Each item is read once now, so that iterating cannot fail.
    fn decode_in(reader: &mut Reader<'a>, scope: Scope) -> Result<Self, Error> {
        let count = item_count(reader, scope)?;
        let mut records = Self { wire: *reader, given: &[], on_wire: 0, scope: scope.with_count(None) };
        while count.map_or(!reader.is_empty(), |count| records.on_wire < count) {
            let start = reader.offset();
            T::decode_in(reader, records.scope)?;
            // An item of no bytes would repeat for ever.
            if reader.offset() == start {
                return Err(Error::new(start, "", Cause::Length { found: 0, least: 1, most: u16::MAX }));
            }
            records.on_wire += 1;
        }
        Ok(records)
    }
}

impl<'a, T: Decode<'a> + Encode + Clone> Encode for Records<'a, T> {
    fn encoded_len(&self) -> usize {
        self.iter().map(|item| item.encoded_len()).sum()
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        self.encode_in(out, Scope::NONE)
    }

    fn encode_in(&self, out: &mut Vec<u8>, scope: Scope) -> Result<(), BuildError> {
        self.iter().try_for_each(|item| item.encode_in(out, scope))
    }
}

impl<T> Clone for Records<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Records<'_, T> {}

impl<T> Default for Records<'_, T> {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl<'a, T: Decode<'a> + Clone + PartialEq> PartialEq for Records<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<'a, T: Decode<'a> + Clone + Eq> Eq for Records<'a, T> {}

impl<'a, T: Decode<'a> + Clone + fmt::Debug> fmt::Debug for Records<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
