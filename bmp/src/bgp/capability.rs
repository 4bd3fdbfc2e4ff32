//! Capabilities (RFC 5492), typed where they change how an UPDATE is read.

use alloc::vec::Vec;

use super::{Family, FamilySet};
use crate::wire::{BuildError, Error, List, Reader, fit};
use crate::{Decode, Encode};

const MULTIPROTOCOL: u8 = 1;
const ROUTE_REFRESH: u8 = 2;
const EXTENDED_MESSAGE: u8 = 6;
const MULTIPLE_LABELS: u8 = 8;
const FOUR_OCTET_AS: u8 = 65;
const ADD_PATH: u8 = 69;

/// One capability. Its wire form includes its code and length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Capability<'a> {
    /// The speaker has this family (RFC 4760 §8).
    Multiprotocol {
        /// The family.
        family: Family,
        /// The byte between AFI and SAFI, which should be 0.
        reserved: u8,
    },
    /// RFC 2918.
    RouteRefresh,
    /// Messages may be longer than 4,096 bytes (RFC 8654).
    ExtendedMessage,
    /// RFC 8277 §2.1.
    MultipleLabels(List<'a, LabelCount>),
    /// The speaker's AS, and that it reads 4-byte ones (RFC 6793).
    FourOctetAs(u32),
    /// RFC 7911 §4.
    AddPath(List<'a, AddPath>),
    /// Any other, or one of the above with a value that it cannot have.
    Other {
        /// Its code.
        code: u8,
        /// Its value.
        value: &'a [u8],
    },
}

/// What a speaker can do with path IDs for one family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Decode, Encode)]
pub struct AddPath {
    /// The family.
    pub family: Family,
    /// [`RECEIVE`](Self::RECEIVE), [`SEND`](Self::SEND) or [`BOTH`](Self::BOTH).
    pub mode: u8,
}

impl AddPath {
    /// It can receive them.
    pub const RECEIVE: u8 = 1;
    /// It can send them.
    pub const SEND: u8 = 2;
    /// It can do both.
    pub const BOTH: u8 = 3;
}

/// How many labels a speaker can take on one NLRI of a family.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Decode, Encode)]
pub struct LabelCount {
    /// The family.
    pub family: Family,
    /// The count. Below 2 it means nothing.
    pub count: u8,
}

impl<'a> Capability<'a> {
    /// The capability that announces a family.
    pub const fn multiprotocol(family: Family) -> Self {
        Self::Multiprotocol { family, reserved: 0 }
    }

    /// Its code.
    pub const fn code(&self) -> u8 {
        match *self {
            Self::Multiprotocol { .. } => MULTIPROTOCOL,
            Self::RouteRefresh => ROUTE_REFRESH,
            Self::ExtendedMessage => EXTENDED_MESSAGE,
            Self::MultipleLabels(_) => MULTIPLE_LABELS,
            Self::FourOctetAs(_) => FOUR_OCTET_AS,
            Self::AddPath(_) => ADD_PATH,
            Self::Other { code, .. } => code,
        }
    }

    /// Whether it has a known code and a length that the code does not allow.
    pub const fn is_malformed(&self) -> bool {
        matches!(
            self,
            Self::Other {
                code: MULTIPROTOCOL | ROUTE_REFRESH | EXTENDED_MESSAGE | MULTIPLE_LABELS | FOUR_OCTET_AS | ADD_PATH,
                ..
            }
        )
    }

    /// The families for which it has ADD-PATH in this direction. A mode above 3 voids it all (RFC 7911 §4).
    pub(crate) fn path_ids(&self, direction: u8) -> FamilySet {
        let Self::AddPath(entries) = self else { return FamilySet::NONE };
        if entries.iter().any(|entry| entry.mode > AddPath::BOTH) {
            return FamilySet::NONE;
        }
        entries.iter().filter(|entry| entry.mode & direction != 0).map(|entry| entry.family).collect()
    }

    /// The families for which it allows a stack of labels.
    pub(crate) fn label_stacks(&self) -> FamilySet {
        let Self::MultipleLabels(entries) = self else { return FamilySet::NONE };
        entries.iter().filter(|entry| entry.count > 1).map(|entry| entry.family).collect()
    }

    /// The capability of this code and value. It is [`Other`](Self::Other) if the value does not suit the code.
    pub(crate) fn from_parts(code: u8, value: &'a [u8]) -> Self {
        let reader = Reader::new(value);
        let typed = match (code, value) {
            (MULTIPROTOCOL, &[high, low, reserved, safi]) => {
                Some(Self::Multiprotocol { family: Family { afi: u16::from_be_bytes([high, low]), safi }, reserved })
            }
            (ROUTE_REFRESH, []) => Some(Self::RouteRefresh),
            (EXTENDED_MESSAGE, []) => Some(Self::ExtendedMessage),
            (MULTIPLE_LABELS, _) => reader.read_all("").ok().map(Self::MultipleLabels),
            (FOUR_OCTET_AS, _) => reader.read_all("").ok().map(Self::FourOctetAs),
            (ADD_PATH, _) => reader.read_all("").ok().map(Self::AddPath),
            _ => None,
        };
        typed.unwrap_or(Self::Other { code, value })
    }
}

impl<'a> Decode<'a> for Capability<'a> {
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let [code, length] = reader.read("capability header")?;
        Ok(Self::from_parts(code, reader.take(length.into(), "capability value")?))
    }
}

impl Encode for Capability<'_> {
    fn encoded_len(&self) -> usize {
        2 + match self {
            Self::Multiprotocol { .. } | Self::FourOctetAs(_) => 4,
            Self::RouteRefresh | Self::ExtendedMessage => 0,
            Self::MultipleLabels(entries) => entries.encoded_len(),
            Self::AddPath(entries) => entries.encoded_len(),
            Self::Other { value, .. } => value.len(),
        }
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        out.extend([self.code(), fit("capability value", self.encoded_len() - 2)?]);
        match self {
            Self::Multiprotocol { family, reserved } => {
                family.afi.encode(out)?;
                [*reserved, family.safi].encode(out)
            }
            Self::RouteRefresh | Self::ExtendedMessage => Ok(()),
            Self::MultipleLabels(entries) => entries.encode(out),
            Self::FourOctetAs(asn) => asn.encode(out),
            Self::AddPath(entries) => entries.encode(out),
            Self::Other { value, .. } => value.encode(out),
        }
    }
}

/// A capability with no length between its code and its value, which takes the rest of a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BareCapability<'a>(pub Capability<'a>);

impl<'a> Decode<'a> for BareCapability<'a> {
    fn decode(reader: &mut Reader<'a>) -> Result<Self, Error> {
        let code = reader.read("capability code")?;
        let value = reader.take(reader.remaining().len().min(u8::MAX.into()), "capability value")?;
        Ok(Self(Capability::from_parts(code, value)))
    }
}

impl Encode for BareCapability<'_> {
    fn encoded_len(&self) -> usize {
        self.0.encoded_len() - 1
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        let length_at = out.len() + 1;
        self.0.encode(out)?;
        out.remove(length_at);
        Ok(())
    }
}
