//! Cuts a byte stream into messages, however it arrives.

use alloc::vec::Vec;

use super::Limits;
use crate::message::Frame;
use crate::wire::{Cause, Error};

/// Finds whole messages in chunks of any size.
///
/// A message that lies within one chunk is borrowed from it. Only one that straddles chunks is
/// copied, and the buffer grows with the bytes that arrive, never with the length that they claim.
///
/// ```
/// let mut framer = bmp::Framer::new();
/// let mut lengths = Vec::new();
/// for mut chunk in [&[3, 0, 0][..], &[0, 6, 4, 3, 0, 0, 0, 7, 5, 0]] {
///     while let Some(frame) = framer.next_frame(&mut chunk)? {
///         lengths.push(frame.bytes().len());
///     }
/// }
/// assert_eq!(lengths, [6, 7]);
/// # Ok::<(), bmp::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Framer {
    partial: Vec<u8>,
    /// `partial` holds a whole message, which has been handed out.
    delivered: bool,
    /// The limit on the length of a message.
    longest: u32,
}

impl Default for Framer {
    fn default() -> Self {
        Self::with_limits(Limits::default())
    }
}

impl Framer {
    /// A framer with the default limits.
    pub fn new() -> Self {
        Self::default()
    }

    /// A framer that refuses messages longer than `limits` allow.
    pub fn with_limits(limits: Limits) -> Self {
        Self { partial: Vec::new(), delivered: false, longest: limits.message_bytes }
    }

    /// Takes the next message off `chunk`. When there is none, it keeps what is left for the next chunk.
    ///
    /// An error means that the stream has lost its framing. The bad header then starts in
    /// [`pending`](Self::pending), or at the front of `chunk` if that is empty, and the error repeats.
    #[inline]
    pub fn next_frame<'f, 'c: 'f>(&'f mut self, chunk: &mut &'c [u8]) -> Result<Option<Frame<'f>>, Error> {
        if self.partial.is_empty()
            && let Some(header) = chunk.first_chunk()
            && self.length_in(header)? <= chunk.len()
        {
            return Frame::split(chunk);
        }
        self.assemble(chunk)
    }

    /// The start of a message whose end has not come yet.
    pub fn pending(&self) -> &[u8] {
        if self.delivered { &[] } else { &self.partial }
    }

    /// The length of the message that has this header, if that is within the limit.
    #[inline]
    pub fn length_in(&self, header: &[u8; Frame::HEADER_LEN]) -> Result<usize, Error> {
        let length = Frame::length_in(header)?;
        if length > self.longest as usize {
            return Err(Error::new(1, "message length", Cause::Limit { limit: self.longest }));
        }
        Ok(length)
    }

    /// Gathers a message that straddles chunks in `partial`.
    #[inline(never)]
    fn assemble<'f, 'c: 'f>(&'f mut self, chunk: &mut &'c [u8]) -> Result<Option<Frame<'f>>, Error> {
        if self.delivered {
            self.delivered = false;
            self.partial.clear();
            return self.next_frame(chunk);
        }
        self.fill(chunk, Frame::HEADER_LEN);
        let Some(header) = self.partial.first_chunk() else { return Ok(None) };
        let length = self.length_in(header)?;
        self.fill(chunk, length);
        self.delivered = self.partial.len() == length;
        Frame::split(&mut self.partial.as_slice())
    }

    /// Moves bytes from `chunk` to `partial`, until that has `length` of them or the chunk runs out.
    fn fill(&mut self, chunk: &mut &[u8], length: usize) {
        let missing = length.saturating_sub(self.partial.len());
        let (taken, rest) = chunk.split_at(missing.min(chunk.len()));
        self.partial.extend_from_slice(taken);
        *chunk = rest;
    }
}
