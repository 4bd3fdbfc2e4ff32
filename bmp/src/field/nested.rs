//! TLVs inside a value.

use alloc::vec::Vec;
use core::fmt;

use super::records::{Counted, item_count};
use crate::schema::{Revision, Space};
use crate::tlv::{Index, TlvValue, Tlvs, write_value};
use crate::wire::{BuildError, Cause, Decode, Encode, Error, Reader, Scope};

/// The size of most TLVs' headers. `encoded_len` assumes it, since only a revision knows the real one.
const USUAL_HEADER: usize = 4;

/// TLVs inside a value, as a view of the wire or of your slice. `T` is an enum with `#[bmp(table = "name")]`.
///
/// A revision gives their numbers, so they can be read and written only as part of a message.
pub struct NestedTlvs<'a, T> {
    // At most one of these has anything in it.
    wire: Reader<'a>,
    given: &'a [T],
    /// How many items `wire` starts with.
    on_wire: usize,
    scope: Scope,
}

impl<'a, T> NestedTlvs<'a, T> {
    /// A list of these TLVs.
    pub fn new(items: &'a [T]) -> Self {
        Self { wire: Reader::default(), given: items, on_wire: 0, scope: Scope::NONE }
    }
}

impl<T> Counted for NestedTlvs<'_, T> {
    fn count(&self) -> usize {
        self.on_wire + self.given.len()
    }
}

impl<'a, T: TlvValue<'a> + Clone> NestedTlvs<'a, T> {
    /// The TLVs, by value.
    pub fn iter(&self) -> impl Iterator<Item = T> + Clone + use<'a, T> {
        let Self { mut wire, given, on_wire, scope } = *self;
        let decoded = (0..on_wire).map_while(move |_| read_one(&mut wire, scope).ok());
        decoded.chain(given.iter().cloned())
    }
}

/// The scope's revision and its table of these TLVs, if there are both.
fn table_of<'a, T: TlvValue<'a>>(scope: Scope) -> Option<(&'static Revision, Space)> {
    let revision = scope.revision?;
    Some((revision, Space::named(revision, T::TABLE)?))
}

fn read_one<'a, T: TlvValue<'a>>(reader: &mut Reader<'a>, scope: Scope) -> Result<T, Error> {
    if scope.is_seed {
        let choice = reader.read("")?;
        return reader.read_short_seed(|seed| T::from_seed(choice, seed, scope).ok_or_else(|| missing("a TLV", seed)));
    }
    let Some((revision, space)) = table_of::<T>(scope) else {
        return Err(missing("the revision's table of these TLVs", reader));
    };
    let tlv = Tlvs::take(reader, Some(1), revision, space, scope.inherited())?.next();
    match tlv.and_then(|tlv| tlv.get()) {
        Some(value) => value,
        None => Err(missing("a variant for this TLV", reader)),
    }
}

fn missing(what: &'static str, reader: &Reader<'_>) -> Error {
    Error::new(reader.offset(), what, Cause::Missing)
}

impl<'a, T: TlvValue<'a>> Decode<'a> for NestedTlvs<'a, T> {
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        Self::decode_in(reader, Scope::NONE)
    }

    /// Each TLV is read once now, so that iterating cannot fail.
    fn decode_in(reader: &mut Reader<'a>, scope: Scope) -> Result<Self, Error> {
        let count = item_count(reader, scope)?;
        let mut tlvs = Self { wire: *reader, given: &[], on_wire: 0, scope: scope.with_count(None) };
        while count.map_or(!reader.is_empty(), |count| tlvs.on_wire < count) {
            read_one::<T>(reader, tlvs.scope)?;
            tlvs.on_wire += 1;
        }
        Ok(tlvs)
    }
}

impl<'a, T: TlvValue<'a> + Clone> Encode for NestedTlvs<'a, T> {
    fn encoded_len(&self) -> usize {
        self.iter().map(|value| USUAL_HEADER + value.encoded_len()).sum()
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        self.encode_in(out, Scope::NONE)
    }

    fn encode_in(&self, out: &mut Vec<u8>, scope: Scope) -> Result<(), BuildError> {
        let Some((revision, space)) = table_of::<T>(scope) else {
            let reason = "can be written only in a message of a revision that has it";
            return Err(BuildError::Invalid { field: T::TABLE, reason });
        };
        self.iter().try_for_each(|value| write_value(out, revision, space, Index::All, &value, scope))
    }
}

impl<T> Clone for NestedTlvs<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for NestedTlvs<'_, T> {}

impl<T> Default for NestedTlvs<'_, T> {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl<'a, T: TlvValue<'a> + Clone + PartialEq> PartialEq for NestedTlvs<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<'a, T: TlvValue<'a> + Clone + Eq> Eq for NestedTlvs<'a, T> {}

impl<'a, T: TlvValue<'a> + Clone + fmt::Debug> fmt::Debug for NestedTlvs<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
