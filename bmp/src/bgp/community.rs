//! The three kinds of community.

use core::str::FromStr;

use super::Distinguisher;
use crate::wire::{Ascii, ParseError, Spell, display_by_spelling};
use crate::{Decode, Encode};

/// A community (RFC 1997), written `64500:1`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Decode, Encode)]
pub struct Community(pub u32);

impl Community {
    /// The community `asn:value`.
    pub const fn new(asn: u16, value: u16) -> Self {
        Self((asn as u32) << 16 | value as u32)
    }
}

impl Spell for Community {
    #[inline]
    fn spell(&self, text: &mut Ascii) {
        text.number(self.0 >> 16).byte(b':').number(self.0 as u16);
    }
}

impl FromStr for Community {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        numbers(text).map(|[asn, value]| Self::new(asn, value)).ok_or(ParseError("a community such as 64500:1"))
    }
}

/// A large community (RFC 8092), written `64500:1:2`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Decode, Encode)]
pub struct LargeCommunity(pub u32, pub u32, pub u32);

impl Spell for LargeCommunity {
    #[inline]
    fn spell(&self, text: &mut Ascii) {
        text.number(self.0).byte(b':').number(self.1).byte(b':').number(self.2);
    }
}

impl FromStr for LargeCommunity {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        numbers(text).map(|[a, b, c]| Self(a, b, c)).ok_or(ParseError("a large community such as 64500:1:2"))
    }
}

/// An extended community (RFC 4360).
///
/// A route target is written `rt:64500:1` and a route origin `soo:192.0.2.1:1`, with the forms of a
/// [`Distinguisher`]. Any other is `0x` and sixteen hex digits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Decode, Encode)]
pub struct ExtendedCommunity(pub u64);

/// The subtypes of a route target and a route origin, each with the start of its text.
const SUBTYPES: [(u8, &str); 2] = [(2, "rt:"), (3, "soo:")];
/// The types up to this one have those subtypes, and values with the forms of a distinguisher of the same type.
const LAST_TYPE_WITH_SUBTYPES: u8 = 2;

impl Spell for ExtendedCommunity {
    fn spell(&self, text: &mut Ascii) {
        let [kind, subtype, a, b, c, d, e, f] = self.0.to_be_bytes();
        if kind <= LAST_TYPE_WITH_SUBTYPES
            && let Some((_, name)) = SUBTYPES.iter().find(|(known, _)| *known == subtype)
        {
            text.text(name);
            Distinguisher(u64::from_be_bytes([0, kind, a, b, c, d, e, f])).spell(text);
        } else {
            text.text("0x").hex(&self.0.to_be_bytes());
        }
    }
}

impl FromStr for ExtendedCommunity {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        let bits = match text.strip_prefix("0x") {
            Some(hex) => u64::from_str_radix(hex, 16).ok(),
            None => SUBTYPES.iter().find_map(|&(subtype, name)| parse_subtype(subtype, text.strip_prefix(name)?)),
        };
        bits.map(Self).ok_or(ParseError("an extended community such as rt:64500:1 or 0x030c000000000008"))
    }
}

/// The extended community of this subtype whose value is written as a distinguisher is.
fn parse_subtype(subtype: u8, value: &str) -> Option<u64> {
    // A distinguisher in hex could have a type that no extended community has.
    if !value.contains(':') {
        return None;
    }
    let Distinguisher(bits) = value.parse().ok()?;
    let [_, kind, a, b, c, d, e, f] = bits.to_be_bytes();
    Some(u64::from_be_bytes([kind, subtype, a, b, c, d, e, f]))
}

display_by_spelling!(Community, LargeCommunity, ExtendedCommunity);

/// Exactly `N` numbers between colons.
fn numbers<T: FromStr + Default + Copy, const N: usize>(text: &str) -> Option<[T; N]> {
    let mut parts = text.split(':');
    let mut numbers = [T::default(); N];
    for number in &mut numbers {
        *number = parts.next()?.parse().ok()?;
    }
    parts.next().is_none().then_some(numbers)
}
