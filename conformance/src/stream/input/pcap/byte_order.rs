//! The numbers in a capture file, which are in the byte order of the machine that wrote it.

#[derive(Clone, Copy)]
pub(super) enum ByteOrder {
    Big,
    Little,
}

impl ByteOrder {
    /// The order in which the four bytes at `offset` are a magic number.
    pub(super) fn of_magic(bytes: &[u8], offset: usize, is_magic: fn(u32) -> bool) -> Option<Self> {
        [Self::Big, Self::Little].into_iter().find(|order| order.u32(bytes, offset).is_some_and(is_magic))
    }

    pub(super) fn u16(self, bytes: &[u8], offset: usize) -> Option<u16> {
        let field = *bytes.get(offset..)?.first_chunk()?;
        Some(match self {
            Self::Big => u16::from_be_bytes(field),
            Self::Little => u16::from_le_bytes(field),
        })
    }

    pub(super) fn u32(self, bytes: &[u8], offset: usize) -> Option<u32> {
        let field = *bytes.get(offset..)?.first_chunk()?;
        Some(match self {
            Self::Big => u32::from_be_bytes(field),
            Self::Little => u32::from_le_bytes(field),
        })
    }

    pub(super) fn i64(self, bytes: &[u8], offset: usize) -> Option<i64> {
        let field = *bytes.get(offset..)?.first_chunk()?;
        Some(match self {
            Self::Big => i64::from_be_bytes(field),
            Self::Little => i64::from_le_bytes(field),
        })
    }
}
