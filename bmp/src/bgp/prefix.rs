//! IP prefixes.

use alloc::vec::Vec;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};
use core::str::FromStr;

use crate::wire::{Ascii, ParseError, Spell, display_by_spelling};

/// An IPv4 or IPv6 prefix.
///
/// The wire rounds a prefix up to whole bytes, and the spare bits mean nothing (RFC 4271 §4.3). A
/// prefix can keep them, so that it encodes as it came. [`masked`](Self::masked) clears them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Prefix {
    address: IpAddr,
    length: u8,
}

impl Prefix {
    /// A prefix, unless it is too long for its address, or the address has bits in bytes that would not be sent.
    pub fn new(address: impl Into<IpAddr>, length: u8) -> Option<Self> {
        let prefix = Self { address: address.into(), length };
        let width = if prefix.address.is_ipv4() { 32 } else { 128 };
        let in_whole_bytes = Self { length: length.checked_next_multiple_of(8)?, ..prefix };
        (length <= width && in_whole_bytes.masked() == in_whole_bytes).then_some(prefix)
    }

    /// The prefix whose address starts with `bytes`, which must be no longer than an address.
    #[inline]
    pub(crate) fn from_wire(is_ipv6: bool, length: u8, bytes: &[u8]) -> Self {
        let address = if is_ipv6 {
            let (high, low) = bytes.split_at(bytes.len().min(8));
            Ipv6Addr::from_bits(u128::from(left_aligned(high)) << 64 | u128::from(left_aligned(low))).into()
        } else {
            Ipv4Addr::from_bits(match *bytes {
                [a, b, c] => u32::from_be_bytes([a, b, c, 0]),
                _ => (left_aligned(bytes) >> 32) as u32,
            })
            .into()
        };
        Self { address, length }
    }

    /// The address.
    #[inline]
    pub fn address(self) -> IpAddr {
        self.address
    }

    /// The length in bits.
    #[inline]
    pub fn length(self) -> u8 {
        self.length
    }

    /// The same prefix with every bit past its length cleared.
    #[inline]
    #[must_use]
    pub fn masked(self) -> Self {
        let length = u32::from(self.length);
        let address = match self.address {
            IpAddr::V4(address) => {
                // The shift brings `length` ones into the low half, with no special case for 0 or 32.
                let mask = (0xffff_ffff_0000_0000_u64 >> (length % 64)) as u32;
                Ipv4Addr::from_bits(address.to_bits() & mask).into()
            }
            IpAddr::V6(address) => Ipv6Addr::from_bits(address.to_bits() & !u128::MAX.unbounded_shr(length)).into(),
        };
        Self { address, ..self }
    }

    /// How many bytes of the address are sent.
    #[inline]
    pub(crate) fn byte_len(self) -> usize {
        usize::from(self.length).div_ceil(8)
    }

    /// Appends the address's bytes. Writing them all and taking some back avoids a call to `memcpy`.
    #[inline]
    pub(crate) fn write_address(self, out: &mut Vec<u8>) {
        let end = out.len() + self.byte_len();
        match self.address {
            IpAddr::V4(address) => out.extend_from_slice(&address.octets()),
            IpAddr::V6(address) => out.extend_from_slice(&address.octets()),
        }
        out.truncate(end);
    }
}

/// Puts up to eight bytes at the top of a number. It uses loads that may overlap, which is faster than a loop.
#[inline]
fn left_aligned(bytes: &[u8]) -> u64 {
    let length = bytes.len().min(8);
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        return u64::from(u32::from_be_bytes(*first)) << 32 | u64::from(u32::from_be_bytes(*last)) << (64 - 8 * length);
    }
    let Some(&last) = bytes.last() else { return 0 };
    let middle = length / 2;
    u64::from(bytes[0]) << 56 | u64::from(bytes[middle]) << (56 - 8 * middle) | u64::from(last) << (64 - 8 * length)
}

impl Spell for Prefix {
    #[inline]
    fn spell(&self, text: &mut Ascii) {
        self.address.spell(text);
        text.byte(b'/').number(self.length);
    }
}

display_by_spelling!(Prefix);

impl FromStr for Prefix {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let parse = |(address, length): (&str, &str)| Self::new(address.parse::<IpAddr>().ok()?, length.parse().ok()?);
        text.split_once('/').and_then(parse).ok_or(ParseError("a prefix such as 192.0.2.0/24, with no host part"))
    }
}
