//! Flags, by their names.

use crate::schema::CodeTable;

/// Flags, with the names that a revision has for them.
#[derive(Clone, Copy, Debug)]
pub struct Flags<'a> {
    bytes: &'a [u8],
    table: &'static CodeTable,
    /// The bits of the first and the last byte that belong to other fields.
    spare: (u8, u8),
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
        Self { bytes, table: table.unwrap_or(&CodeTable::BLANK), spare: (0, 0) }
    }

    /// Those that start this many bits into the bytes, and have this width.
    pub(crate) fn within(self, offset: u8, width: u8) -> Self {
        Self { spare: (offset, (8 - (offset + width) % 8) % 8), ..self }
    }

    /// The bytes that hold them.
    pub fn bytes(self) -> &'a [u8] {
        self.bytes
    }

    /// The flags that are set, in the order of their numbers.
    pub fn iter(self) -> impl Iterator<Item = Flag> + Clone + use<'a> {
        let width = if self.bytes.iter().all(|&byte| byte == 0) {
            0
        } else {
            self.bytes.len() as u32 * 8 - u32::from(self.spare.0 + self.spare.1)
        };
        (0..width).filter_map(move |step| {
            let (bit, number) =
                if self.table.masks { (width - 1 - step, 1u32.unbounded_shl(step)) } else { (step, step) };
            let position = (bit + u32::from(self.spare.0)) as usize;
            (self.bytes[position / 8] & (0x80 >> (position % 8)) != 0)
                .then(|| Flag { number, name: self.table.name_of(bit) })
        })
    }
}
