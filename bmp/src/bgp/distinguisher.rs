//! Route distinguishers (RFC 4364 §4.2).

use core::net::{IpAddr, Ipv4Addr};
use core::str::FromStr;

use crate::wire::{Ascii, ParseError, Spell, display_by_spelling};
use crate::{Decode, Encode};

/// Eight bytes that tell routing instances apart.
///
/// As text it is `64500:1`, `192.0.2.1:1` or `4200000000:1`. A 4-byte AS below 65,536 is marked, as
/// in `64500L:1`, and any other type is `0x` and sixteen hex digits.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Decode, Encode)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub struct Distinguisher(pub u64);

// The types, which say what the Administrator subfield is.
const TWO_BYTE_AS: u64 = 0;
const ADDRESS: u64 = 1;
const FOUR_BYTE_AS: u64 = 2;

impl Spell for Distinguisher {
    #[inline]
    fn spell(&self, text: &mut Ascii) {
        // These are the subfields of every type but the first, which has them in two bytes and four.
        let administrator = (self.0 >> 16) as u32;
        let assigned = self.0 as u16;
        match self.0 >> 48 {
            TWO_BYTE_AS => text.number((self.0 >> 32) as u16).byte(b':').number(self.0 as u32),
            ADDRESS => {
                IpAddr::from(Ipv4Addr::from_bits(administrator)).spell(text);
                text.byte(b':').number(assigned)
            }
            FOUR_BYTE_AS => {
                let separator = if administrator > u16::MAX.into() { ":" } else { "L:" };
                text.number(administrator).text(separator).number(assigned)
            }
            _ => text.text("0x").hex(&self.0.to_be_bytes()),
        };
    }
}

display_by_spelling!(Distinguisher);

impl FromStr for Distinguisher {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Self, ParseError> {
        parse(text).map(Self).ok_or(ParseError("a distinguisher such as 64500:1 or 192.0.2.1:1"))
    }
}

fn parse(text: &str) -> Option<u64> {
    if let Some(hex) = text.strip_prefix("0x") {
        return u64::from_str_radix(hex, 16).ok();
    }
    let (administrator, assigned) = text.split_once(':')?;
    if let Ok(asn) = administrator.parse::<u16>() {
        return Some(TWO_BYTE_AS << 48 | u64::from(asn) << 32 | u64::from(assigned.parse::<u32>().ok()?));
    }
    let (kind, administrator) = match administrator.parse::<Ipv4Addr>() {
        Ok(address) => (ADDRESS, address.to_bits()),
        Err(_) => (FOUR_BYTE_AS, administrator.strip_suffix('L').unwrap_or(administrator).parse().ok()?),
    };
    Some(kind << 48 | u64::from(administrator) << 16 | u64::from(assigned.parse::<u16>().ok()?))
}
