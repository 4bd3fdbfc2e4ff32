//! Reads big-endian fields without ever passing the end.

use super::report::Fault;

const OVERRUN: Fault = Fault::Malformed("a field overruns the bytes that hold it");

#[derive(Clone, Copy)]
pub(super) struct Cursor<'a>(&'a [u8]);

impl<'a> Cursor<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    pub(super) fn rest(&self) -> &'a [u8] {
        self.0
    }

    pub(super) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn take(&mut self, length: impl Into<usize>) -> Result<&'a [u8], Fault> {
        let (taken, rest) = self.0.split_at_checked(length.into()).ok_or(OVERRUN)?;
        self.0 = rest;
        Ok(taken)
    }

    /// Takes a field that follows its own 1-byte length.
    pub(super) fn take_after_u8(&mut self) -> Result<&'a [u8], Fault> {
        let length = self.u8()?;
        self.take(length)
    }

    /// Takes a field that follows its own 2-byte length.
    pub(super) fn take_after_u16(&mut self) -> Result<&'a [u8], Fault> {
        let length = self.u16()?;
        self.take(length)
    }

    pub(super) fn array<const N: usize>(&mut self) -> Result<[u8; N], Fault> {
        let (taken, rest) = self.0.split_first_chunk().ok_or(OVERRUN)?;
        self.0 = rest;
        Ok(*taken)
    }

    pub(super) fn u8(&mut self) -> Result<u8, Fault> {
        self.array().map(u8::from_be_bytes)
    }

    pub(super) fn u16(&mut self) -> Result<u16, Fault> {
        self.array().map(u16::from_be_bytes)
    }

    pub(super) fn u32(&mut self) -> Result<u32, Fault> {
        self.array().map(u32::from_be_bytes)
    }
}

/// Reads a whole field of up to eight bytes as a number.
pub(super) fn number(bytes: &[u8]) -> u64 {
    let mut number = 0;
    for &byte in bytes {
        number = number << 8 | u64::from(byte);
    }
    number
}
