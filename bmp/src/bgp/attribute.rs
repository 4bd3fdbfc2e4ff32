//! Path attributes as they stand in an UPDATE (RFC 4271 §4.3).

use core::ops::Range;

use super::{AsWidth, Fit};
use crate::wire::{Error, Reader};

code_point! {
    /// The type of a path attribute.
    AttributeType {
        /// RFC 4271 §5.1.1.
        ORIGIN = 1 "origin",
        /// RFC 4271 §5.1.2.
        AS_PATH = 2 "as_path",
        /// RFC 4271 §5.1.3.
        NEXT_HOP = 3 "next_hop",
        /// RFC 4271 §5.1.4.
        MED = 4 "med",
        /// RFC 4271 §5.1.5.
        LOCAL_PREF = 5 "local_pref",
        /// RFC 4271 §5.1.6.
        ATOMIC_AGGREGATE = 6 "atomic_aggregate",
        /// RFC 4271 §5.1.7.
        AGGREGATOR = 7 "aggregator",
        /// RFC 1997.
        COMMUNITIES = 8 "communities",
        /// RFC 4456.
        ORIGINATOR_ID = 9 "originator_id",
        /// RFC 4456.
        CLUSTER_LIST = 10 "cluster_list",
        /// RFC 4760 §3.
        MP_REACH = 14 "mp_reach",
        /// RFC 4760 §4.
        MP_UNREACH = 15 "mp_unreach",
        /// RFC 4360.
        EXTENDED_COMMUNITIES = 16 "extended_communities",
        /// RFC 6793 §3.
        AS4_PATH = 17 "as4_path",
        /// RFC 6793 §3.
        AS4_AGGREGATOR = 18 "as4_aggregator",
        /// RFC 8092.
        LARGE_COMMUNITIES = 32 "large_communities",
    }
}

impl AttributeType {
    /// The Optional and Transitive flags that this type has. An unknown type is given both.
    #[inline]
    pub const fn usual_flags(self) -> u8 {
        match self {
            Self::ORIGIN | Self::AS_PATH | Self::NEXT_HOP | Self::LOCAL_PREF | Self::ATOMIC_AGGREGATE => {
                Attribute::TRANSITIVE
            }
            Self::MED | Self::ORIGINATOR_ID | Self::CLUSTER_LIST | Self::MP_REACH | Self::MP_UNREACH => {
                Attribute::OPTIONAL
            }
            _ => Attribute::OPTIONAL | Attribute::TRANSITIVE,
        }
    }
}

/// One path attribute. Its [`value`](Self::value) is read when it is asked for.
#[derive(Clone, Copy, Debug)]
pub struct Attribute<'a> {
    pub(super) flags: u8,
    pub(super) kind: AttributeType,
    pub(super) value: Reader<'a>,
    pub(super) as_paths: AsPaths,
}

/// What decoding the UPDATE found out about its AS paths.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct AsPaths {
    pub(super) width: AsWidth,
    /// They were all found valid, so reading one need not check it again.
    pub(super) valid: bool,
    pub(super) fit: Fit,
}

impl<'a> Attribute<'a> {
    /// The flag of an attribute that a speaker need not know.
    pub const OPTIONAL: u8 = 0x80;
    /// The flag of an attribute that is passed on.
    pub const TRANSITIVE: u8 = 0x40;
    /// The flag of an attribute whose length takes two bytes.
    pub const EXTENDED_LENGTH: u8 = 0x10;

    /// Reads the next attribute. After an error the reader has not moved.
    #[inline]
    pub(super) fn read(reader: &mut Reader<'a>, as_paths: AsPaths) -> Result<Self, Error> {
        let mut rest = *reader;
        let &[flags, kind, length_byte] = rest.array("attribute header")?;
        let length = match flags & Self::EXTENDED_LENGTH {
            0 => usize::from(length_byte),
            _ => usize::from(length_byte) << 8 | usize::from(rest.array::<1>("attribute header")?[0]),
        };
        let value = rest.split(length, "attribute value")?;
        *reader = rest;
        Ok(Self { flags, kind: AttributeType(kind), value, as_paths })
    }

    /// How the width of its UPDATE's AS_PATH was chosen.
    pub(crate) fn as_width_fit(&self) -> Fit {
        self.as_paths.fit
    }

    /// Its flags.
    #[inline]
    pub fn flags(&self) -> u8 {
        self.flags
    }

    /// Its type.
    #[inline]
    pub fn kind(&self) -> AttributeType {
        self.kind
    }

    /// The bytes of its value.
    #[inline]
    pub fn bytes(&self) -> &'a [u8] {
        self.value.remaining()
    }

    /// Where it is in its message, header included.
    pub fn span(&self) -> Range<usize> {
        let header = if self.flags & Self::EXTENDED_LENGTH == 0 { 3 } else { 4 };
        self.value.offset() - header..self.value.span().end
    }
}

/// The attributes of an UPDATE, up to the first that overruns.
#[derive(Clone, Debug)]
pub struct Attributes<'a> {
    pub(super) reader: Reader<'a>,
    pub(super) as_paths: AsPaths,
}

impl<'a> Iterator for Attributes<'a> {
    type Item = Attribute<'a>;

    #[inline]
    fn next(&mut self) -> Option<Attribute<'a>> {
        if self.reader.remaining().len() < 3 { None } else { Attribute::read(&mut self.reader, self.as_paths).ok() }
    }
}
