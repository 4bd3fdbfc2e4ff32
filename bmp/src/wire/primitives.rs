//! The wire forms of Rust's own types.

use alloc::vec::Vec;
use core::net::{Ipv4Addr, Ipv6Addr};

use super::{BuildError, Decode, Encode, Error, Reader, Scope};

macro_rules! fixed_size {
    ($($type:ty: $size:literal, $from:ident, $to:ident;)*) => {$(
        impl Decode<'_> for $type {
            const SIZE: Option<usize> = Some($size);

            #[inline]
            fn decode(reader: &mut Reader<'_>) -> Result<Self, Error> {
                reader.array::<$size>("").map(|bytes| Self::$from(*bytes))
            }
        }

        impl Encode for $type {
            #[inline]
            fn encoded_len(&self) -> usize {
                $size
            }

            #[inline]
            fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
                self.$to().encode(out)
            }
        }
    )*};
}

fixed_size! {
    u8: 1, from_be_bytes, to_be_bytes;
    u16: 2, from_be_bytes, to_be_bytes;
    u32: 4, from_be_bytes, to_be_bytes;
    u64: 8, from_be_bytes, to_be_bytes;
    Ipv4Addr: 4, from, octets;
    Ipv6Addr: 16, from, octets;
}

impl<const N: usize> Decode<'_> for [u8; N] {
    const SIZE: Option<usize> = Some(N);

    #[inline]
    fn decode(reader: &mut Reader<'_>) -> Result<Self, Error> {
        reader.array("").copied()
    }
}

impl<const N: usize> Encode for [u8; N] {
    #[inline]
    fn encoded_len(&self) -> usize {
        N
    }

    #[inline]
    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        self.as_slice().encode(out)
    }
}

/// The rest of the value.
impl<'a> Decode<'a> for &'a [u8] {
    #[inline]
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        Ok(reader.take_rest())
    }
}

impl Encode for &[u8] {
    #[inline]
    fn encoded_len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        out.extend_from_slice(self);
        Ok(())
    }
}

/// A field that is there unless the value ends before it.
impl<'a, T: Decode<'a>> Decode<'a> for Option<T> {
    #[inline]
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        if reader.is_empty() { Ok(None) } else { T::decode(reader).map(Some) }
    }

    #[inline]
    fn decode_in(reader: &mut Reader<'a>, scope: Scope) -> Result<Self, Error> {
        if reader.is_empty() { Ok(None) } else { T::decode_in(reader, scope).map(Some) }
    }
}

impl<T: Encode> Encode for Option<T> {
    #[inline]
    fn encoded_len(&self) -> usize {
        self.as_ref().map_or(0, T::encoded_len)
    }

    #[inline]
    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        self.as_ref().map_or(Ok(()), |value| value.encode(out))
    }

    #[inline]
    fn encode_in(&self, out: &mut Vec<u8>, scope: Scope) -> Result<(), BuildError> {
        self.as_ref().map_or(Ok(()), |value| value.encode_in(out, scope))
    }
}
