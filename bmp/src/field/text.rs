//! Text that says where it ends.

use alloc::vec::Vec;

use crate::wire::{BuildError, Cause, Decode, Encode, Error, Reader, Scope, Text, check_amount};

/// Text that a NUL ends. The NUL is no part of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct NulText<'a>(pub Text<'a>);

/// Text of a fixed count of bytes. Any padding is part of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FixedText<'a, const BYTES: usize>(pub Text<'a>);

impl<'a> From<&'a str> for NulText<'a> {
    fn from(text: &'a str) -> Self {
        Self(text.into())
    }
}

impl<'a> Decode<'a> for NulText<'a> {
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let Some(length) = reader.remaining().iter().position(|&byte| byte == 0) else {
            return Err(Error::new(reader.span().end, "the NUL that ends the text", Cause::Missing));
        };
        let with_nul = reader.take(length + 1, "")?;
        Ok(Self(Text(&with_nul[..length])))
    }

    fn decode_in(reader: &mut Reader<'a>, scope: Scope) -> Result<Self, Error> {
        if !scope.is_seed {
            return Self::decode(reader);
        }
        // A fuzzer's seed gives a few bytes, of which those before any NUL are the text.
        let length = reader.read::<u8>("")? % 8;
        let bytes = reader.take(length.into(), "")?;
        Ok(Self(Text(bytes.split(|&byte| byte == 0).next().unwrap_or_default())))
    }
}

impl Encode for NulText<'_> {
    fn encoded_len(&self) -> usize {
        self.0.encoded_len() + 1
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        if self.0.0.contains(&0) {
            return Err(BuildError::Invalid { field: "text that a NUL ends", reason: "has a NUL inside it" });
        }
        self.0.encode(out)?;
        0u8.encode(out)
    }
}

impl<'a, const BYTES: usize> Decode<'a> for FixedText<'a, BYTES> {
    const SIZE: Option<usize> = Some(BYTES);

    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        reader.take(BYTES, "").map(|bytes| Self(Text(bytes)))
    }
}

impl<const BYTES: usize> Encode for FixedText<'_, BYTES> {
    fn encoded_len(&self) -> usize {
        BYTES
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        check_amount(self.0.0.len(), BYTES, "text")?;
        self.0.encode(out)
    }
}
