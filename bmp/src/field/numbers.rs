//! Numbers that Rust has no integer type for.

use alloc::vec::Vec;

use crate::wire::{BuildError, Decode, Encode, Error, Number, Packer, Reader, Scope, Unpacker};

/// A length or a count. Its number follows from other fields, so it holds none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Computed;

/// An unsigned number of up to eight bytes, such as the three of a `u24`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Uint<const BYTES: u8>(pub u64);

impl<const BYTES: u8> Uint<BYTES> {
    const BITS: u8 = {
        assert!(BYTES >= 1 && BYTES <= 8, "a number has 1 to 8 bytes");
        BYTES * 8
    };
}

impl<const BYTES: u8> Decode<'_> for Uint<BYTES> {
    const SIZE: Option<usize> = Some(BYTES as usize);

    fn decode(reader: &mut Reader<'_>) -> Result<Self, Error> {
        Unpacker::new(reader.split(BYTES, "")?, Scope::NONE).bits(Self::BITS, "").map(Self)
    }
}

impl<const BYTES: u8> Encode for Uint<BYTES> {
    fn encoded_len(&self) -> usize {
        BYTES.into()
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        Packer::new(out).bits(out, Self::BITS, self.0, "a number")
    }
}

impl<const BYTES: u8> Number for Uint<BYTES> {
    fn to_number(&self) -> u64 {
        self.0
    }

    fn from_number(number: u64) -> Self {
        Self(number)
    }
}
