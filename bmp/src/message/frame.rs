//! The common header (RFC 7854 §4.1).

use crate::code::MessageType;
use crate::layout::{Body, Fields};
use crate::revisions::VERSIONS;
use crate::schema::Revision;
use crate::wire::{Error, Reader};

/// The bytes of one whole message, not yet decoded.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Frame<'a> {
    header: &'a [u8; Frame::HEADER_LEN],
    bytes: &'a [u8],
}

impl<'a> Frame<'a> {
    /// The size of the common header.
    pub const HEADER_LEN: usize = 6;

    /// Takes the first message off `input`, or nothing if it is not all there.
    ///
    /// After an error the stream cannot be framed any further. For a stream that arrives in pieces,
    /// use a [`Framer`](crate::Framer).
    #[inline]
    pub fn split(input: &mut &'a [u8]) -> Result<Option<Self>, Error> {
        let Some(header) = input.first_chunk() else { return Ok(None) };
        let length = Self::length_in(header)?;
        Ok(input.split_off(..length).map(|bytes| Self { header, bytes }))
    }

    /// The length of the message that has this header.
    #[inline]
    pub fn length_in(header: &[u8; Frame::HEADER_LEN]) -> Result<usize, Error> {
        let [version, a, b, c, d, _] = *header;
        let length = u32::from_be_bytes([a, b, c, d]);
        if !VERSIONS.contains(&version) {
            return Err(Error::value(0, "version", version, "that of a known revision"));
        }
        if (length as usize) < Self::HEADER_LEN {
            return Err(Error::value(4, "message length", length, "at least 6"));
        }
        Ok(length as usize)
    }

    /// The version byte.
    #[inline]
    pub fn version(&self) -> u8 {
        self.header[0]
    }

    /// The message's type.
    #[inline]
    pub fn message_type(&self) -> MessageType {
        MessageType(self.header[Self::HEADER_LEN - 1])
    }

    /// The whole message.
    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// What follows the common header, by the revision's layout. `None` if the revision has none for this type.
    pub fn fields(&self, revision: &'static Revision) -> Option<Result<Fields<'a>, Error>> {
        let spec = revision.message(self.message_type().0)?;
        Some(Body::read(spec, self.body(), revision).map(|_| Body::fields(spec, self.body(), revision)))
    }

    /// A reader of what follows the common header.
    #[inline]
    pub fn body(&self) -> Reader<'a> {
        Reader::at(self.bytes.get(Self::HEADER_LEN..).unwrap_or_default(), Self::HEADER_LEN)
    }
}
