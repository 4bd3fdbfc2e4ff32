//! What a message has that could not be read, was ignored, or was not as declared.

use core::fmt;
use core::ops::Range;

use crate::bgp::{AsWidth, Attribute, Fit, Section};
use crate::schema::TlvTable;
use crate::tlv::{Index, Tlv};
use crate::wire::{Encode, Error, Reader};

/// Something that decoding had to leave out or work around. See [`Message::for_each_fault`](crate::Message::for_each_fault).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub enum Fault<'a> {
    /// A TLV or statistic overruns. It and all after it are lost.
    TlvFraming(Error),
    /// A TLV of this table does not fit its layout.
    TlvValue(TlvTable, Tlv<'a>, Error),
    /// A TLV has the E-bit and no room for a PEN.
    TlvPen(Tlv<'a>),
    /// A TLV of this table has a type that the revision does not know.
    TlvUnknown(TlvTable, Tlv<'a>),
    /// The message lacks its BGP Message or Stats TLV.
    ContainerMissing(Error),
    /// The message has a second BGP Message or Stats TLV, which is not read.
    ContainerRepeated(Tlv<'a>),
    /// A TLV's index is past the last of this many NLRIs, so the TLV is ignored.
    IndexRange(Tlv<'a>, u16),
    /// A TLV's index is that of no group, so the TLV is ignored.
    UndefinedGroup(Tlv<'a>),
    /// A Group TLV has no ID that a TLV could refer to.
    GroupId(Tlv<'a>),
    /// A Group TLV has the ID of an earlier one, and is ignored.
    GroupRepeated(Tlv<'a>),
    /// A Group TLV has this member, which is no NLRI and is ignored.
    GroupMember(Tlv<'a>, u16),
    /// Stats Count is not the number of statistics.
    StatsCount {
        /// Where the field is.
        offset: usize,
        /// What it says.
        declared: u32,
        /// How many there are.
        found: usize,
    },
    /// A capability of a Peer Up's OPEN overruns its parameter, or has a length that its code does not allow.
    Capability {
        /// Where the OPEN is.
        offset: usize,
        /// The OPEN's length.
        length: usize,
    },
    /// The UPDATE's header or lengths are wrong, or an attribute overruns.
    Update(Error),
    /// An attribute does not have the form of its type.
    Attribute(Attribute<'a>, Error),
    /// An NLRI does not parse. It and the rest of its section are lost.
    Nlri(Error),
    /// A section is of a family whose NLRIs cannot be told apart.
    UnknownFamily(Section<'a>),
    /// A section was read with path IDs though none were declared, or the other way round.
    PathIds(Section<'a>),
    /// An AS_PATH was read in this width, which is not the declared one.
    AsWidth(Attribute<'a>, AsWidth),
    /// Another BGP message follows the UPDATE, and is not read.
    SecondPdu(Reader<'a>),
    /// Stray bytes end the message.
    Trailing(Reader<'a>),
    /// A section was read with its declared path IDs, and is also plausible without them.
    PathIdsInDoubt(Section<'a>),
    /// An AS_PATH was read in this width, which is the declared one, and is also plausible in the other.
    AsWidthInDoubt(Attribute<'a>, AsWidth),
    /// A section of withdrawals was read with stacks of labels, where each NLRI should have one label's worth.
    WithdrawnLabels(Section<'a>),
}

impl Fault<'_> {
    /// Whether the message is malformed, so that some of what it meant to say may be lost.
    ///
    /// The other faults are what the specifications tell a station to ignore, and what was read the way it fits.
    pub fn is_malformed(&self) -> bool {
        match self {
            // RFC 7854 §4.8 has a station ignore unexpected data in a statistic.
            Self::TlvValue(table, ..) => *table != TlvTable::Statistic,
            Self::TlvFraming(_)
            | Self::TlvPen(_)
            | Self::ContainerMissing(_)
            | Self::ContainerRepeated(_)
            | Self::StatsCount { .. }
            | Self::Capability { .. }
            | Self::Update(_)
            | Self::Attribute(..)
            | Self::Nlri(_)
            | Self::SecondPdu(_) => true,
            _ => false,
        }
    }

    /// Whether the bytes parse both as declared and another way, and the session has not yet shown which is meant.
    pub fn is_guess(&self) -> bool {
        self.fit().is_guess()
    }

    fn fit(&self) -> Fit {
        match self {
            Self::PathIds(section) | Self::PathIdsInDoubt(section) => section.path_ids_fit(),
            Self::AsWidth(attribute, _) | Self::AsWidthInDoubt(attribute, _) => attribute.as_width_fit(),
            Self::WithdrawnLabels(section) => section.labels_fit(),
            _ => Fit::Declared,
        }
    }

    /// The bytes of the message that are at fault.
    pub fn span(&self) -> Range<usize> {
        match self {
            Self::TlvFraming(error) | Self::ContainerMissing(error) | Self::Update(error) | Self::Nlri(error) => {
                error.span()
            }
            Self::IndexRange(tlv, _) | Self::UndefinedGroup(tlv) => {
                // Only the Index is at fault. It is the two bytes before the PEN and the value.
                let end = tlv.span().end - tlv.bytes().len() - tlv.pen().encoded_len();
                end - 2..end
            }
            Self::TlvValue(_, tlv, _)
            | Self::TlvPen(tlv)
            | Self::TlvUnknown(_, tlv)
            | Self::ContainerRepeated(tlv)
            | Self::GroupId(tlv)
            | Self::GroupRepeated(tlv)
            | Self::GroupMember(tlv, _) => tlv.span(),
            Self::StatsCount { offset, .. } => *offset..offset + 4,
            Self::Capability { offset, length } => *offset..offset + length,
            Self::Attribute(attribute, _) | Self::AsWidth(attribute, _) | Self::AsWidthInDoubt(attribute, _) => {
                attribute.span()
            }
            Self::UnknownFamily(section)
            | Self::PathIds(section)
            | Self::PathIdsInDoubt(section)
            | Self::WithdrawnLabels(section) => section.span(),
            Self::SecondPdu(rest) | Self::Trailing(rest) => rest.span(),
        }
    }
}

impl fmt::Display for Fault<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::TlvFraming(error)
            | Self::TlvValue(.., error)
            | Self::Update(error)
            | Self::Attribute(_, error)
            | Self::Nlri(error) => error.fmt(f),
            Self::TlvPen(tlv) => write!(f, "type {:#06x} has the E-bit, and is too short for a PEN", tlv.code()),
            Self::TlvUnknown(_, tlv) => write!(f, "{} is not in the table {}", TlvName(tlv), tlv.table_name()),
            Self::ContainerMissing(error) => write!(f, "there is no {} TLV", error.field()),
            Self::ContainerRepeated(tlv) => write!(f, "there is a second {} TLV", tlv.name()),
            Self::IndexRange(tlv, count) => {
                write!(f, "{} has index {}, but the count of NLRIs is {count}", TlvName(tlv), index_number(tlv))
            }
            Self::UndefinedGroup(tlv) => {
                write!(f, "{} is for group {}, which is not defined", TlvName(tlv), index_number(tlv))
            }
            Self::GroupId(_) => f.write_str("this group has no ID that an index could refer to"),
            Self::GroupRepeated(_) => f.write_str("an earlier group has this one's ID"),
            Self::GroupMember(_, member) => write!(f, "a group has the member {member}, which is no NLRI's index"),
            Self::StatsCount { declared, found, .. } => write!(f, "Stats Count is {declared}, but there are {found}"),
            Self::Capability { offset, .. } => {
                write!(f, "the OPEN at byte {offset} has a capability of the wrong length")
            }
            Self::UnknownFamily(section) => write!(f, "the NLRIs of family {} cannot be told apart", section.family()),
            Self::PathIds(section) | Self::PathIdsInDoubt(section) => {
                let were_declared = section.has_path_ids() != self.fit().is_other();
                let no = if were_declared { "" } else { "no " };
                let with = if section.has_path_ids() { "with" } else { "without" };
                write!(f, "declared {no}ADD-PATH for {}, {} {with} path IDs", section.family(), how_read(self.fit()))
            }
            Self::AsWidth(_, width) | Self::AsWidthInDoubt(_, width) => {
                let declared = if self.fit().is_other() { width.other() } else { *width } as u8;
                let how = how_read(self.fit());
                write!(f, "declared {declared}-byte AS numbers for AS_PATH, {how} with {}-byte ones", *width as u8)
            }
            Self::WithdrawnLabels(_) => {
                write!(f, "a withdrawal has room for one label, {} with a stack of them", how_read(self.fit()))
            }
            Self::SecondPdu(_) => f.write_str("a second BGP message follows the UPDATE"),
            Self::Trailing(rest) => {
                write!(f, "the message should end at byte {}, and ends at {}", rest.offset(), rest.span().end)
            }
        }
    }
}

/// The middle of a sentence that starts with what was declared, and ends with how the bytes were read.
fn how_read(fit: Fit) -> &'static str {
    match fit {
        Fit::OnlyOther => "but these bytes fit only",
        Fit::OtherAgain => "but these bytes are read as this view's earlier ones had to be,",
        Fit::LikelyOther => "but these bytes fit both ways and are likelier",
        Fit::LikelyDeclared | Fit::Declared => "and these bytes fit both ways; they are read",
    }
}

/// The NLRI or the group that a TLV is for, as a number.
fn index_number(tlv: &Tlv<'_>) -> u16 {
    if let Some(Index::Nlri(number) | Index::Group(number)) = tlv.index() { number } else { 0 }
}

/// Shows a TLV by its name, or by its numbers if the revision does not know it.
struct TlvName<'t, 'a>(&'t Tlv<'a>);

impl fmt::Display for TlvName<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(tlv) = self;
        match (tlv.spec(), tlv.pen()) {
            (Some(spec), _) => f.write_str(spec.name),
            (None, Some(pen)) => write!(f, "type {} of PEN {pen}", tlv.code()),
            (None, None) => write!(f, "type {}", tlv.code()),
        }
    }
}
