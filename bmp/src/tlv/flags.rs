//! Flags, by their names.

use crate::schema::CodeTable;

/// Flags, with the names that a revision has for them.
#[derive(Clone, Copy, Debug)]
pub struct Flags<'a> {
    bytes: &'a [u8],
    table: &'static CodeTable,
    /// How many bits of the first byte belong to the field before.
    bits_before: u8,
    /// How many bits of the last byte belong to the field after.
    bits_after: u8,
}

/// A flag that is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flag {
    /// Its number as the specification would give it: its bit from the left, or its mask.
    pub number: u32,
    /// Its name, if it has one.
    pub name: Option<&'static str>,
}

impl<'a> Flags<'a> {
    pub(crate) fn new(bytes: &'a [u8], table: Option<&'static CodeTable>) -> Self {
        Self { bytes, table: table.unwrap_or(&CodeTable::BLANK), bits_before: 0, bits_after: 0 }
    }

    /// Those that start this many bits into the bytes, and have this width.
    pub(crate) fn within(self, offset: u8, width: u8) -> Self {
        Self { bits_before: offset, bits_after: (8 - (offset + width) % 8) % 8, ..self }
    }

    /// The bytes that hold them.
    pub fn bytes(self) -> &'a [u8] {
        self.bytes
    }

    /// The flags that are set, in the order of their numbers.
    pub fn iter(self) -> impl Iterator<Item = Flag> + Clone + use<'a> {
        // Where no bit is set, none needs a look.
        let is_blank = self.bytes.iter().all(|&byte| byte == 0);
        let count = if is_blank { 0 } else { self.width() };
        (0..count).filter_map(move |rank| self.nth_if_set(rank))
    }

    fn width(self) -> u32 {
        self.bytes.len() as u32 * 8 - u32::from(self.bits_before + self.bits_after)
    }

    /// The flag at this place in the order of their numbers, if it is set. Masks count from the right.
    fn nth_if_set(self, rank: u32) -> Option<Flag> {
        let bit = if self.table.masks { self.width() - 1 - rank } else { rank };
        if !self.is_set(bit) {
            return None;
        }
        let number = if self.table.masks { 1u32.unbounded_shl(rank) } else { rank };
        Some(Flag { number, name: self.table.name_of(bit) })
    }

    /// `bit` counts from the left.
    fn is_set(self, bit: u32) -> bool {
        let position = (bit + u32::from(self.bits_before)) as usize;
        self.bytes[position / 8] & (0x80 >> (position % 8)) != 0
    }
}
