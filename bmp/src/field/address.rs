//! Addresses and prefixes whose family their own bytes do not give. With no flag around them, they are IPv4.

use alloc::vec::Vec;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use crate::bgp::Prefix;
use crate::wire::{BuildError, Cause, Decode, Encode, Error, Reader, Scope, saturate};

/// An address of 16 bytes, of which IPv4 has the last four. It is IPv6 if its flag is set or its padding is not zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PaddedAddress(pub IpAddr);

/// An address that takes the rest of a value: 4 bytes, or 16.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct AnyAddress(pub IpAddr);

/// A length in bits and a [`PaddedAddress`], which keeps whatever bits it has past that length.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PaddedPrefix {
    /// The length in bits.
    pub length: u8,
    /// The address.
    pub address: IpAddr,
}

/// Reads a 16-byte address field so that it encodes as it came.
pub(crate) fn unpadded(field: Ipv6Addr, is_ipv6: bool) -> IpAddr {
    match u32::try_from(field.to_bits()) {
        Ok(bits) if !is_ipv6 => Ipv4Addr::from_bits(bits).into(),
        _ => field.into(),
    }
}

#[inline]
pub(crate) fn padded(address: IpAddr) -> Ipv6Addr {
    match address {
        IpAddr::V4(address) => address.to_ipv6_compatible(),
        IpAddr::V6(address) => address,
    }
}

const OTHER_FAMILY: BuildError =
    BuildError::Invalid { field: "an address", reason: "is not of the family that its flag gives" };

/// Fails if a flag gives a family, and the address is of the other.
fn check_family(address: IpAddr, scope: Scope) -> Result<(), BuildError> {
    if scope.is_ipv6.is_some_and(|is_ipv6| is_ipv6 != address.is_ipv6()) {
        return Err(OTHER_FAMILY);
    }
    Ok(())
}

fn address_bits(is_ipv6: bool) -> u8 {
    if is_ipv6 { 128 } else { 32 }
}

/// The length of a prefix that stands at `offset`, if its family can have that.
fn prefix_length(length: u8, is_ipv6: bool, offset: usize, scope: Scope) -> Result<u8, Error> {
    let longest = address_bits(is_ipv6);
    if scope.is_seed {
        return Ok(length % (longest + 1));
    }
    if length > longest {
        let expected = if is_ipv6 { "at most 128" } else { "at most 32" };
        return Err(Error::value(offset, "prefix length", length, expected));
    }
    Ok(length)
}

/// Defines `decode` or `encode` as `decode_in` or `encode_in` with no scope, for use outside any message.
macro_rules! outside_any_scope {
    (decode) => {
        fn decode(reader: &mut Reader<'_>) -> Result<Self, Error> {
            Self::decode_in(reader, Scope::NONE)
        }
    };
    (encode) => {
        fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
            self.encode_in(out, Scope::NONE)
        }
    };
}

/// 4 or 16 bytes, as a flag says.
impl Decode<'_> for IpAddr {
    outside_any_scope!(decode);

    fn decode_in(reader: &mut Reader<'_>, scope: Scope) -> Result<Self, Error> {
        if scope.is_ipv6 == Some(true) { reader.read("").map(Self::V6) } else { reader.read("").map(Self::V4) }
    }
}

impl Encode for IpAddr {
    outside_any_scope!(encode);

    fn encoded_len(&self) -> usize {
        usize::from(address_bits(self.is_ipv6()) / 8)
    }

    fn encode_in(&self, out: &mut Vec<u8>, scope: Scope) -> Result<(), BuildError> {
        check_family(*self, scope)?;
        match self {
            Self::V4(address) => address.encode(out),
            Self::V6(address) => address.encode(out),
        }
    }
}

impl Decode<'_> for AnyAddress {
    outside_any_scope!(decode);

    fn decode_in(reader: &mut Reader<'_>, scope: Scope) -> Result<Self, Error> {
        let is_ipv6 = match reader.remaining().len() {
            _ if scope.is_seed => reader.read::<u8>("")? % 2 == 1,
            4 => false,
            16 => true,
            length => {
                let cause = Cause::Value { found: saturate(length), expected: "4 or 16" };
                return Err(Error::new(reader.offset(), "the length of an address", cause));
            }
        };
        IpAddr::decode_in(reader, scope.with_family(is_ipv6)).map(Self)
    }
}

impl Encode for AnyAddress {
    fn encoded_len(&self) -> usize {
        self.0.encoded_len()
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        self.0.encode(out)
    }
}

impl Decode<'_> for PaddedAddress {
    const SIZE: Option<usize> = Some(16);

    outside_any_scope!(decode);

    fn decode_in(reader: &mut Reader<'_>, scope: Scope) -> Result<Self, Error> {
        if scope.is_seed {
            return IpAddr::decode_in(reader, scope).map(Self);
        }
        reader.read("").map(|field| Self(unpadded(field, scope.is_ipv6 == Some(true))))
    }
}

impl Encode for PaddedAddress {
    outside_any_scope!(encode);

    fn encoded_len(&self) -> usize {
        16
    }

    fn encode_in(&self, out: &mut Vec<u8>, scope: Scope) -> Result<(), BuildError> {
        let field = padded(self.0);
        // The address must read back as itself under the flag.
        if scope.is_ipv6.is_some_and(|is_ipv6| unpadded(field, is_ipv6) != self.0) {
            return Err(OTHER_FAMILY);
        }
        field.encode(out)
    }
}

/// A length in bits, and as many bytes as that needs, as in an NLRI.
impl Decode<'_> for Prefix {
    outside_any_scope!(decode);

    fn decode_in(reader: &mut Reader<'_>, scope: Scope) -> Result<Self, Error> {
        let offset = reader.offset();
        let is_ipv6 = scope.is_ipv6 == Some(true);
        let length = prefix_length(reader.read("")?, is_ipv6, offset, scope)?;
        Ok(Self::from_wire(is_ipv6, length, reader.take(length.div_ceil(8).into(), "")?))
    }
}

impl Encode for Prefix {
    outside_any_scope!(encode);

    fn encoded_len(&self) -> usize {
        1 + self.byte_len()
    }

    fn encode_in(&self, out: &mut Vec<u8>, scope: Scope) -> Result<(), BuildError> {
        check_family(self.address(), scope)?;
        out.push(self.length());
        self.write_address(out);
        Ok(())
    }
}

impl Decode<'_> for PaddedPrefix {
    const SIZE: Option<usize> = Some(17);

    outside_any_scope!(decode);

    fn decode_in(reader: &mut Reader<'_>, scope: Scope) -> Result<Self, Error> {
        let offset = reader.offset();
        let length = reader.read("")?;
        let PaddedAddress(address) = reader.read_in(scope, "")?;
        Ok(Self { length: prefix_length(length, address.is_ipv6(), offset, scope)?, address })
    }
}

impl Encode for PaddedPrefix {
    outside_any_scope!(encode);

    fn encoded_len(&self) -> usize {
        17
    }

    fn encode_in(&self, out: &mut Vec<u8>, scope: Scope) -> Result<(), BuildError> {
        if self.length > address_bits(self.address.is_ipv6()) {
            return Err(BuildError::Invalid { field: "a prefix", reason: "is longer than its address" });
        }
        out.push(self.length);
        PaddedAddress(self.address).encode_in(out, scope)
    }
}
