//! Values to bytes, and their lengths.

use alloc::vec::Vec;

use super::error::BuildError;
use super::scope::Scope;

/// A value that can be written to the wire. It can be derived.
pub trait Encode {
    /// How many bytes [`encode`](Self::encode) adds when it succeeds.
    fn encoded_len(&self) -> usize;

    /// Appends the value. After an error, `out` may end in part of it.
    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError>;

    /// The same for a value that depends on what stands around it. For the derives only.
    #[doc(hidden)]
    #[inline]
    fn encode_in(&self, out: &mut Vec<u8>, _: Scope) -> Result<(), BuildError> {
        self.encode(out)
    }

    /// The value's bytes.
    fn to_bytes(&self) -> Result<Vec<u8>, BuildError> {
        let mut out = Vec::with_capacity(self.encoded_len());
        self.encode(&mut out).map(|()| out)
    }
}

/// Converts a length to the integer type of the field that holds it, or fails if it is too large.
#[inline]
pub(crate) fn fit<T: TryFrom<usize>>(field: &'static str, length: usize) -> Result<T, BuildError> {
    let most = (u64::MAX >> (64 - 8 * size_of::<T>())) as usize;
    T::try_from(length).map_err(|_| BuildError::Length { field, length, least: 0, most })
}

/// Fills in the two bytes that were left at `at` for a length.
#[inline]
pub(crate) fn patch_length(out: &mut [u8], at: usize, field: &'static str, length: usize) -> Result<(), BuildError> {
    out[at..at + 2].copy_from_slice(&fit::<u16>(field, length)?.to_be_bytes());
    Ok(())
}
