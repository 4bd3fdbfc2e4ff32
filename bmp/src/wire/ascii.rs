//! Short text built on the stack. A full table has millions of numbers to print, and `fmt` is slow.

use core::fmt::{self, Write};
use core::net::IpAddr;

/// Room for the longest prefix, community or distinguisher.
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
        let mut number = number.into();
        let end = (self.length + number.checked_ilog10().unwrap_or(0) as usize + 1).min(Self::CAPACITY);
        for digit in self.bytes[self.length..end].iter_mut().rev() {
            *digit = b'0' + (number % 10) as u8;
            number /= 10;
        }
        self.length = end;
        self
    }

    pub(crate) fn hex(&mut self, bytes: &[u8]) -> &mut Self {
        let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 0xf]);
        digits.fold(self, |text, digit| text.byte(b"0123456789abcdef"[usize::from(digit)]))
    }

    #[inline]
    pub(crate) fn as_str(&self) -> &str {
        core::str::from_utf8(&self.bytes[..self.length]).unwrap_or_default()
    }
}

impl Write for Ascii {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text(text);
        Ok(())
    }
}

/// A value with a short text form.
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
            Self::V6(address) => _ = write!(text, "{address}"),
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
