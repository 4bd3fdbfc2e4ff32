//! A cursor that knows where it is in its message.

use super::error::{Cause, Error, saturate};
use super::scope::Scope;

/// A value that can be read from the wire. It can be derived.
pub trait Decode<'a>: Sized {
    /// The size of every value of this type, if they all have the same.
    const SIZE: Option<usize> = None;

    /// Reads one value, and leaves the reader after it.
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error>;

    /// The same for a value that depends on what stands around it. For the derives only.
    #[doc(hidden)]
    #[inline]
    fn decode_in(reader: &mut Reader<'a>, _: Scope) -> Result<Self, Error> {
        Self::decode(reader)
    }
}

/// The unread part of some bytes of a message.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    /// The offset of the end of `bytes` in the message. Unlike that of their start, it stays the same as they are read.
    end: usize,
}

impl<'a> Reader<'a> {
    /// A reader whose errors count from the start of `bytes`.
    #[inline]
    pub fn new(bytes: &'a [u8]) -> Self {
        Self::at(bytes, 0)
    }

    /// A reader of bytes that start `offset` bytes into their message.
    #[inline]
    pub(crate) fn at(bytes: &'a [u8], offset: usize) -> Self {
        Self { bytes, end: offset + bytes.len() }
    }

    /// The offset of the next byte.
    #[inline]
    pub fn offset(&self) -> usize {
        self.end - self.bytes.len()
    }

    /// The unread bytes.
    #[inline]
    pub fn remaining(&self) -> &'a [u8] {
        self.bytes
    }

    /// Whether all has been read.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }

    /// Reads a value. Errors call it `field`.
    #[inline]
    pub fn read<T: Decode<'a>>(&mut self, field: &'static str) -> Result<T, Error> {
        T::decode(self).map_err(|error| error.within(field))
    }

    /// For the derives only.
    #[doc(hidden)]
    #[inline]
    pub fn read_in<T: Decode<'a>>(&mut self, scope: Scope, field: &'static str) -> Result<T, Error> {
        T::decode_in(self, scope).map_err(|error| error.within(field))
    }

    /// Reads `length` bytes. Errors call them `field`.
    #[inline]
    pub fn take(&mut self, length: usize, field: &'static str) -> Result<&'a [u8], Error> {
        let Some((taken, rest)) = self.bytes.split_at_checked(length) else {
            return Err(self.truncated(length, field));
        };
        self.bytes = rest;
        Ok(taken)
    }

    /// Reads all that is left.
    #[inline]
    pub fn take_rest(&mut self) -> &'a [u8] {
        core::mem::take(&mut self.bytes)
    }

    #[inline]
    pub(crate) fn array<const N: usize>(&mut self, field: &'static str) -> Result<&'a [u8; N], Error> {
        let Some((taken, rest)) = self.bytes.split_first_chunk() else { return Err(self.truncated(N, field)) };
        self.bytes = rest;
        Ok(taken)
    }

    /// A reader of the next `length` bytes.
    #[inline]
    pub(crate) fn split(&mut self, length: impl Into<usize>, field: &'static str) -> Result<Self, Error> {
        let bytes = self.take(length.into(), field)?;
        Ok(Self { bytes, end: self.offset() })
    }

    /// Reads a value that must be all that is left.
    #[inline]
    pub(crate) fn read_all<T: Decode<'a>>(mut self, field: &'static str) -> Result<T, Error> {
        let value = self.read(field)?;
        self.finish(field).map(|()| value)
    }

    /// Fails if any bytes are left over after `field`.
    #[inline]
    pub(crate) fn finish(&self, field: &'static str) -> Result<(), Error> {
        match self.bytes.len() {
            0 => Ok(()),
            count => Err(Error::new(self.offset(), field, Cause::Trailing { count: saturate(count) })),
        }
    }

    /// Where the unread bytes are in their message.
    pub(crate) fn span(&self) -> core::ops::Range<usize> {
        self.offset()..self.end
    }

    /// The error for a `field` that starts here and needs more bytes than are left.
    #[inline]
    pub(crate) fn truncated(self, needed: usize, field: &'static str) -> Error {
        let cause = Cause::Truncated { needed: saturate(needed), available: saturate(self.bytes.len()) };
        Error::new(self.offset(), field, cause)
    }
}
