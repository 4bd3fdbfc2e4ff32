//! The Index field of a TLV.

use crate::schema::Revision;
use crate::wire::BuildError;

/// The NLRIs that a TLV of a Route Monitoring message applies to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub enum Index {
    /// All of them.
    All,
    /// One, counted from 1. In a revision with no G-bit, a number past the last NLRI is a group's.
    Nlri(u16),
    /// The members of the group that has this ID, which leaves the G-bit out.
    Group(u16),
}

impl Index {
    #[inline]
    pub(crate) fn from_wire(index: u16, revision: &Revision) -> Self {
        let group_bit = revision.features.group_bit;
        match index {
            0 => Self::All,
            _ if index & group_bit != 0 => Self::Group(index & !group_bit),
            _ => Self::Nlri(index),
        }
    }

    /// The Index field as a revision writes it.
    #[inline]
    pub fn to_wire(self, revision: &Revision) -> Result<u16, BuildError> {
        let group_bit = revision.features.group_bit;
        match self {
            Self::All => Ok(0),
            Self::Nlri(number) | Self::Group(number) if number & group_bit != 0 => {
                Err(BuildError::Invalid { field: "index", reason: "reaches into the G-bit" })
            }
            Self::Nlri(number @ 1..) => Ok(number),
            Self::Group(id) if id | group_bit != 0 => Ok(id | group_bit),
            _ => Err(BuildError::Invalid { field: "index", reason: "counts from 1" }),
        }
    }
}
