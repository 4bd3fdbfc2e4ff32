//! One list type for both directions.

use alloc::vec::Vec;
use core::fmt;

use super::{BuildError, Cause, Decode, Encode, Error, Reader, Scope};

/// Items that repeat to the end of a value.
///
/// A decoded list is a view of the wire, and one to be encoded is a view of your slice, so the
/// types that hold lists serve both directions without allocating.
///
/// ```
/// use bmp::{Decode, Encode, List, Reader};
///
/// let read = List::<u16>::decode(&mut Reader::new(&[0, 1, 0, 2]))?;
/// let given = List::new(&[1u16, 2]);
/// assert_eq!(read, given);
/// assert_eq!(given.to_bytes()?, [0, 1, 0, 2]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct List<'a, T> {
    // At most one of these has anything in it. Two fields iterate faster than an enum.
    wire: &'a [u8],
    given: &'a [T],
}

impl<'a, T> List<'a, T> {
    /// A list of these items.
    #[inline]
    pub const fn new(items: &'a [T]) -> Self {
        Self { wire: &[], given: items }
    }

    /// A list of the items in these bytes, which the caller knows to be whole ones.
    #[inline]
    pub(crate) const fn from_wire(wire: &'a [u8]) -> Self {
        Self { wire, given: &[] }
    }

    /// Whether it has no items.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.wire.is_empty() && self.given.is_empty()
    }
}

impl<'a, T: Decode<'a> + Clone> List<'a, T> {
    /// The items, by value.
    #[inline]
    pub fn iter(&self) -> ListIter<'a, T> {
        ListIter(*self)
    }

    /// The count of items.
    #[inline]
    pub fn len(&self) -> usize {
        match T::SIZE {
            Some(size @ 1..) => self.wire.len() / size + self.given.len(),
            _ => self.iter().count(),
        }
    }
}

/// The items of a [`List`].
#[derive(Clone)]
pub struct ListIter<'a, T>(List<'a, T>);

impl<'a, T: Decode<'a> + Clone> Iterator for ListIter<'a, T> {
    type Item = T;

    #[inline]
    fn next(&mut self) -> Option<T> {
        if self.0.wire.is_empty() {
            return self.0.given.split_off_first().cloned();
        }
        let mut reader = Reader::new(self.0.wire);
        let item = T::decode(&mut reader).ok()?;
        self.0.wire = reader.remaining();
        Some(item)
    }
}

impl<'a, T: Decode<'a> + Clone> IntoIterator for List<'a, T> {
    type Item = T;
    type IntoIter = ListIter<'a, T>;

    #[inline]
    fn into_iter(self) -> ListIter<'a, T> {
        self.iter()
    }
}

impl<'a, T: Decode<'a>> Decode<'a> for List<'a, T> {
    #[inline]
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let wire = reader.remaining();
        // Each item is read once now, so that iterating cannot fail. For plain numbers this is one division.
        if let Some(size @ 1..) = T::SIZE
            && !wire.len().is_multiple_of(size)
        {
            // Passing over the whole items makes the error point at the partial one.
            reader.take(wire.len() - wire.len() % size, "")?;
            return Err(reader.truncated(size, ""));
        }
        while !reader.is_empty() {
            let start = reader.offset();
            T::decode(reader)?;
            // An item of no bytes would repeat for ever.
            if reader.offset() == start {
                return Err(Error::new(start, "", Cause::Length { found: 0, least: 1, most: u16::MAX }));
            }
        }
        Ok(Self::from_wire(wire))
    }

    #[inline]
    fn decode_in(reader: &mut Reader<'a>, scope: Scope) -> Result<Self, Error> {
        match T::SIZE {
            // A fuzzer's seed has any length, so only its whole items are taken.
            Some(size @ 1..) if scope.is_seed => {
                let whole_items = reader.remaining().len() / size * size;
                Self::decode(&mut reader.split(whole_items, "")?)
            }
            _ => Self::decode(reader),
        }
    }
}

impl<T: Encode> Encode for List<'_, T> {
    #[inline]
    fn encoded_len(&self) -> usize {
        self.wire.len() + self.given.iter().map(T::encoded_len).sum::<usize>()
    }

    #[inline]
    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        if !self.wire.is_empty() {
            out.extend_from_slice(self.wire);
        }
        self.given.iter().try_for_each(|item| item.encode(out))
    }
}

impl<T> Clone for List<'_, T> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for List<'_, T> {}

impl<T> Default for List<'_, T> {
    fn default() -> Self {
        Self::new(&[])
    }
}

impl<'a, T: Decode<'a> + Clone + PartialEq> PartialEq for List<'a, T> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl<'a, T: Decode<'a> + Clone + Eq> Eq for List<'a, T> {}

impl<'a, T: Decode<'a> + Clone + fmt::Debug> fmt::Debug for List<'a, T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.iter()).finish()
    }
}
