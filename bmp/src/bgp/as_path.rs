//! AS paths in both widths (RFC 4271 §4.3, RFC 6793).

use core::fmt;

/// How wide the AS numbers of an UPDATE are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub enum AsWidth {
    /// Two bytes, as before RFC 6793.
    Two = 2,
    /// Four bytes.
    #[default]
    Four = 4,
}

impl AsWidth {
    pub(crate) fn other(self) -> Self {
        if self == Self::Two { Self::Four } else { Self::Two }
    }
}

code_point! {
    /// What the AS numbers of a segment are to each other.
    SegmentKind {
        /// They are in no order.
        SET = 1 "set",
        /// They are in order.
        SEQUENCE = 2 "sequence",
        /// They are members of a confederation, in order (RFC 5065).
        CONFED_SEQUENCE = 3 "confed_sequence",
        /// They are members of a confederation, in no order (RFC 5065).
        CONFED_SET = 4 "confed_set",
    }
}

/// An AS path. It prints as `64500 64501 {64502 64503}`, with `( )` and `[ ]` for a confederation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct AsPath<'a> {
    pub(crate) bytes: &'a [u8],
    pub(crate) width: AsWidth,
}

/// One segment of an [`AsPath`]. It iterates over its AS numbers.
#[derive(Clone, Debug)]
pub struct Segment<'a> {
    kind: SegmentKind,
    bytes: &'a [u8],
    width: AsWidth,
}

impl<'a> AsPath<'a> {
    /// Whether the bytes are whole segments, each of a known kind and not empty (RFC 7606 §7.2).
    #[inline]
    pub(crate) fn is_valid(mut self) -> bool {
        while !self.bytes.is_empty() {
            if self.next_segment().is_none() {
                return false;
            }
        }
        true
    }

    #[inline]
    fn next_segment(&mut self) -> Option<Segment<'a>> {
        let (&[kind @ 1..=4, count @ 1..=255], rest) = self.bytes.split_first_chunk()? else { return None };
        let (bytes, rest) = rest.split_at_checked(usize::from(count) * self.width as usize)?;
        self.bytes = rest;
        Some(Segment { kind: SegmentKind(kind), bytes, width: self.width })
    }

    /// The width that it was read in.
    pub fn width(self) -> AsWidth {
        self.width
    }

    /// Its segments.
    #[inline]
    pub fn segments(mut self) -> impl Iterator<Item = Segment<'a>> + Clone {
        core::iter::from_fn(move || self.next_segment())
    }

    /// The AS numbers of all its segments.
    #[inline]
    pub fn hops(self) -> impl Iterator<Item = u32> + Clone + use<'a> {
        self.segments().flatten()
    }
}

impl Segment<'_> {
    /// Whether it is a sequence or a set.
    #[inline]
    pub fn kind(&self) -> SegmentKind {
        self.kind
    }
}

impl Iterator for Segment<'_> {
    type Item = u32;

    #[inline]
    fn next(&mut self) -> Option<u32> {
        let (asn, rest) = match self.width {
            AsWidth::Four => self.bytes.split_first_chunk().map(|(asn, rest)| (u32::from_be_bytes(*asn), rest))?,
            AsWidth::Two => {
                self.bytes.split_first_chunk().map(|(asn, rest)| (u16::from_be_bytes(*asn).into(), rest))?
            }
        };
        self.bytes = rest;
        Some(asn)
    }

    /// Tests the width once, where `next` would test it at each hop.
    #[inline]
    fn fold<B, F: FnMut(B, u32) -> B>(self, start: B, step: F) -> B {
        match self.width {
            AsWidth::Four => self.bytes.as_chunks().0.iter().map(|asn| u32::from_be_bytes(*asn)).fold(start, step),
            AsWidth::Two => {
                self.bytes.as_chunks().0.iter().map(|asn| u16::from_be_bytes(*asn).into()).fold(start, step)
            }
        }
    }
}

impl fmt::Display for AsPath<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let separator = |position| if position == 0 { "" } else { " " };
        for (position, segment) in self.segments().enumerate() {
            let (open, close) = match segment.kind {
                SegmentKind::SET => ("{", "}"),
                SegmentKind::CONFED_SEQUENCE => ("(", ")"),
                SegmentKind::CONFED_SET => ("[", "]"),
                _ => ("", ""),
            };
            write!(f, "{}{open}", separator(position))?;
            segment.enumerate().try_for_each(|(position, asn)| write!(f, "{}{asn}", separator(position)))?;
            f.write_str(close)?;
        }
        Ok(())
    }
}

impl fmt::Debug for AsPath<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\"{self}\"")
    }
}
