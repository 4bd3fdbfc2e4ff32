//! Short text built on the stack. A full table has millions of numbers to print, and `fmt` is slow.

use core::fmt::{self, Write};
use core::net::IpAddr;

const HEX_DIGITS: &[u8; 16] = b"0123456789abcdef";

/// A buffer with room for the longest prefix, community or distinguisher. What does not fit is dropped.
#[repr(C, align(16))]
pub(crate) struct Ascii {
    bytes: [u8; Self::CAPACITY],
    length: usize,
}

impl Ascii {
    pub(crate) const CAPACITY: usize = 64;

    #[inline]
    pub(crate) fn new() -> Self {
        Self { bytes: [0; Self::CAPACITY], length: 0 }
    }

    #[inline]
    pub(crate) fn byte(&mut self, byte: u8) -> &mut Self {
        if let Some(slot) = self.bytes.get_mut(self.length) {
            *slot = byte;
            self.length += 1;
        }
        self
    }

    #[inline]
    pub(crate) fn text(&mut self, text: &str) -> &mut Self {
        text.bytes().fold(self, Self::byte)
    }

    #[inline]
    pub(crate) fn number(&mut self, number: impl Into<u32>) -> &mut Self {
        match number.into() {
            number @ ..1000 => self.digits(number, false),
            number @ ..1_000_000 => self.digits(number / 1000, false).digits(number % 1000, true),
            number => self.large_number(number),
        }
    }

    #[inline(never)]
    fn large_number(&mut self, number: u32) -> &mut Self {
        self.number(number / 1000).digits(number % 1000, true)
    }

    /// Appends a number below 1,000, with no branch on how long it is. A padded one keeps its leading zeros.
    #[inline]
    fn digits(&mut self, number: u32, is_padded: bool) -> &mut Self {
        let dropped_zeros = if is_padded { 0 } else { usize::from(number < 100) + usize::from(number < 10) };
        if let Some(room) = self.bytes.get_mut(self.length..).and_then(<[u8]>::first_chunk_mut) {
            *room = (THREE_DIGITS[number as usize % 1024] >> (8 * dropped_zeros)).to_le_bytes();
            self.length += 3 - dropped_zeros;
        }
        self
    }

    pub(crate) fn hex(&mut self, bytes: &[u8]) -> &mut Self {
        let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xf]);
        digits.fold(self, |text, digit| text.byte(HEX_DIGITS[usize::from(digit)]))
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &str {
        // Whole aligned words are checked far faster than an odd number of bytes.
        let words = self.bytes.get(..self.length.next_multiple_of(16)).unwrap_or_default();
        core::str::from_utf8(words).ok().and_then(|text| text.get(..self.length)).unwrap_or_default()
    }
}

/// The three ASCII digits of each number below 1,000, the first in the lowest byte.
///
/// Its length is a power of two, so that an index taken modulo that needs no bounds check.
static THREE_DIGITS: [u32; 1024] = {
    let mut table = [0; 1024];
    let mut number = 0;
    while number < 1000 {
        table[number as usize] = 0x30_3030 | (number / 100) | (number / 10 % 10) << 8 | (number % 10) << 16;
        number += 1;
    }
    table
};

impl Write for Ascii {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text(text);
        Ok(())
    }
}

/// A value with a short text form, which it appends to an [`Ascii`] buffer.
pub(crate) trait Spell {
    fn spell(&self, text: &mut Ascii);
}

impl Spell for IpAddr {
    #[inline]
    fn spell(&self, text: &mut Ascii) {
        match self {
            Self::V4(address) => {
                let [a, b, c, d] = address.octets();
                text.number(a).byte(b'.').number(b).byte(b'.').number(c).byte(b'.').number(d);
            }
            Self::V6(address) if address.to_ipv4_mapped().is_some() => _ = write!(text, "{address}"),
            Self::V6(address) => spell_groups(address.segments(), text),
        }
    }
}

/// Writes an IPv6 address. The first of the longest runs of two or more zeros becomes `::` (RFC 5952 §4).
fn spell_groups(groups: [u16; 8], text: &mut Ascii) {
    let mut elided = 0..0;
    let mut run_start = 0;
    for (position, &group) in groups.iter().enumerate() {
        if group != 0 {
            run_start = position + 1;
        } else if position + 1 - run_start > elided.len().max(1) {
            elided = run_start..position + 1;
        }
    }
    for (position, &group) in groups.iter().enumerate() {
        if elided.contains(&position) {
            text.text(if position == elided.start { "::" } else { "" });
            continue;
        }
        text.text(if position == elided.end || position == 0 { "" } else { ":" });
        for nibble in (0..=group.checked_ilog2().unwrap_or(0) / 4).rev() {
            text.byte(HEX_DIGITS[usize::from(group >> (4 * nibble) & 0xf)]);
        }
    }
}

/// Implements `Display` and `Debug` for types that implement [`Spell`].
macro_rules! display_by_spelling {
    ($($type:ty),*) => {$(
        impl core::fmt::Display for $type {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                let mut text = $crate::wire::Ascii::new();
                $crate::wire::Spell::spell(self, &mut text);
                f.pad(text.as_str())
            }
        }

        impl core::fmt::Debug for $type {
            fn fmt(&self, f: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
                core::fmt::Display::fmt(self, f)
            }
        }
    )*};
}
pub(crate) use display_by_spelling;
