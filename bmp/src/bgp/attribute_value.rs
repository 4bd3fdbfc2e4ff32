//! The values of the common path attributes.

use alloc::vec::Vec;
use core::net::Ipv4Addr;

use super::{AsPath, AsWidth, Attribute, AttributeType, Community, ExtendedCommunity, Family, LargeCommunity, NextHop};
use crate::wire::{BuildError, Cause, Decode, Encode, Error, List, Reader, fit};

code_point! {
    /// Where a route came from.
    Origin {
        /// From inside its AS.
        IGP = 0 "igp",
        /// From EGP.
        EGP = 1 "egp",
        /// From somewhere else.
        INCOMPLETE = 2 "incomplete",
    }
}

/// The value of a path attribute. Its wire form leaves out the attribute's header.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AttributeValue<'a> {
    /// ORIGIN.
    Origin(Origin),
    /// AS_PATH.
    AsPath(AsPath<'a>),
    /// NEXT_HOP.
    NextHop(Ipv4Addr),
    /// MULTI_EXIT_DISC.
    Med(u32),
    /// LOCAL_PREF.
    LocalPref(u32),
    /// ATOMIC_AGGREGATE.
    AtomicAggregate,
    /// AGGREGATOR.
    Aggregator(Aggregator),
    /// COMMUNITIES.
    Communities(List<'a, Community>),
    /// ORIGINATOR_ID.
    OriginatorId(Ipv4Addr),
    /// CLUSTER_LIST.
    ClusterList(List<'a, Ipv4Addr>),
    /// MP_REACH_NLRI.
    MpReach(MpReach<'a>),
    /// MP_UNREACH_NLRI.
    MpUnreach(MpUnreach<'a>),
    /// EXTENDED COMMUNITIES.
    ExtendedCommunities(List<'a, ExtendedCommunity>),
    /// AS4_PATH.
    As4Path(AsPath<'a>),
    /// AS4_AGGREGATOR.
    As4Aggregator(Aggregator),
    /// LARGE_COMMUNITY.
    LargeCommunities(List<'a, LargeCommunity>),
    /// Any other type, with its bytes.
    Other(AttributeType, &'a [u8]),
}

/// The speaker that formed an aggregate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub struct Aggregator {
    /// Its AS.
    pub asn: u32,
    /// Its BGP Identifier.
    pub address: Ipv4Addr,
    /// The width of the AS on the wire.
    pub width: AsWidth,
}

/// MP_REACH_NLRI. Its routes are among those of the [`Update`](super::Update).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MpReach<'a> {
    /// The family of its routes.
    pub family: Family,
    /// Their next hop.
    pub next_hop: NextHop<'a>,
    /// The byte after the next hop, which should be 0.
    pub reserved: u8,
    /// The bytes of the NLRIs.
    pub nlri: &'a [u8],
}

/// MP_UNREACH_NLRI. Its routes are among those of the [`Update`](super::Update).
#[derive(Clone, Copy, Debug, PartialEq, Eq, crate::Decode, crate::Encode)]
pub struct MpUnreach<'a> {
    /// The family of its routes.
    pub family: Family,
    /// The bytes of the NLRIs.
    pub nlri: &'a [u8],
}

/// Reads MP_REACH_NLRI up to its NLRIs: the family, the next hop's bytes and the reserved byte.
#[inline]
pub(super) fn reach_header<'a>(reader: &mut Reader<'a>) -> Result<(Family, &'a [u8], u8), Error> {
    let &[high, low, safi, length] = reader.array("mp_reach")?;
    let next_hop = reader.take(length.into(), "mp_reach next hop")?;
    let reserved = reader.read("mp_reach reserved byte")?;
    let family = Family { afi: u16::from_be_bytes([high, low]), safi };
    Ok((family, next_hop, reserved))
}

impl<'a> Attribute<'a> {
    /// Its value, or why the bytes cannot be one.
    // Once this is inlined, the caller's `match` on the value merges with the one here on the type.
    #[inline]
    pub fn value(&self) -> Result<AttributeValue<'a>, Error> {
        use {AttributeType as Type, AttributeValue as Value};
        Ok(match self.kind {
            Type::ORIGIN => match self.read_exact()? {
                origin @ (Origin::IGP | Origin::EGP | Origin::INCOMPLETE) => Value::Origin(origin),
                Origin(other) => return Err(Error::value(self.value.offset(), "origin", other, "0, 1 or 2")),
            },
            Type::AS_PATH => Value::AsPath(self.as_path(self.as_paths.width, self.as_paths.valid)?),
            Type::NEXT_HOP => Value::NextHop(self.read_exact()?),
            Type::MED => Value::Med(self.read_exact()?),
            Type::LOCAL_PREF => Value::LocalPref(self.read_exact()?),
            Type::ATOMIC_AGGREGATE => self.read_exact::<[u8; 0]>().map(|_| Value::AtomicAggregate)?,
            Type::AGGREGATOR => Value::Aggregator(self.aggregator(self.bytes().len() == 6)?),
            Type::COMMUNITIES => Value::Communities(self.list()?),
            Type::ORIGINATOR_ID => Value::OriginatorId(self.read_exact()?),
            Type::CLUSTER_LIST => Value::ClusterList(self.list()?),
            Type::MP_REACH => {
                let mut reader = self.value;
                let (family, next_hop, reserved) = reach_header(&mut reader)?;
                Value::MpReach(MpReach {
                    family,
                    next_hop: NextHop::from_wire(next_hop),
                    reserved,
                    nlri: reader.remaining(),
                })
            }
            Type::MP_UNREACH => Value::MpUnreach(self.value.read_all("mp_unreach")?),
            Type::EXTENDED_COMMUNITIES => Value::ExtendedCommunities(self.list()?),
            Type::AS4_PATH => Value::As4Path(self.as_path(AsWidth::Four, false)?),
            Type::AS4_AGGREGATOR => Value::As4Aggregator(self.aggregator(false)?),
            Type::LARGE_COMMUNITIES => Value::LargeCommunities(self.list()?),
            other => Value::Other(other, self.bytes()),
        })
    }

    /// Reads a value of a fixed size, which must be that of the attribute.
    #[inline]
    fn read_exact<T: Decode<'a>>(&self) -> Result<T, Error> {
        let size = T::SIZE.unwrap_or(0);
        if self.bytes().len() != size {
            let cause = Cause::Length { found: self.bytes().len() as u32, least: size as u16, most: size as u16 };
            return Err(self.error(cause));
        }
        T::decode(&mut { self.value })
    }

    /// Reads a list, which must have at least one item (RFC 7606 §7.8).
    #[inline]
    fn list<T: Decode<'a>>(&self) -> Result<List<'a, T>, Error> {
        let length = self.bytes().len();
        if length == 0 || !length.is_multiple_of(T::SIZE.unwrap_or(1)) {
            let expected = "a length that one or more items fill";
            return Err(self.error(Cause::Value { found: length as u32, expected }));
        }
        Ok(List::from_wire(self.bytes()))
    }

    #[inline]
    fn as_path(&self, width: AsWidth, known_valid: bool) -> Result<AsPath<'a>, Error> {
        let path = AsPath { bytes: self.bytes(), width };
        if known_valid || path.is_valid() {
            return Ok(path);
        }
        let expected = "a length that known, non-empty segments fill";
        Err(self.error(Cause::Value { found: path.bytes.len() as u32, expected }))
    }

    #[inline]
    fn aggregator(&self, has_two_byte_as: bool) -> Result<Aggregator, Error> {
        let (asn_and_address, width) = match has_two_byte_as {
            true => self
                .read_exact::<[u8; 6]>()
                .map(|[a, b, c, d, e, f]| (u64::from_be_bytes([0, 0, a, b, c, d, e, f]), AsWidth::Two))?,
            false => (self.read_exact()?, AsWidth::Four),
        };
        Ok(Aggregator {
            asn: (asn_and_address >> 32) as u32,
            address: Ipv4Addr::from_bits(asn_and_address as u32),
            width,
        })
    }

    #[inline]
    fn error(&self, cause: Cause) -> Error {
        Error::new(self.value.offset(), self.kind.name().unwrap_or("attribute"), cause)
    }
}

impl AttributeValue<'_> {
    /// The type of the attribute that has this value.
    #[inline]
    pub fn kind(&self) -> AttributeType {
        match self {
            Self::Origin(_) => AttributeType::ORIGIN,
            Self::AsPath(_) => AttributeType::AS_PATH,
            Self::NextHop(_) => AttributeType::NEXT_HOP,
            Self::Med(_) => AttributeType::MED,
            Self::LocalPref(_) => AttributeType::LOCAL_PREF,
            Self::AtomicAggregate => AttributeType::ATOMIC_AGGREGATE,
            Self::Aggregator(_) => AttributeType::AGGREGATOR,
            Self::Communities(_) => AttributeType::COMMUNITIES,
            Self::OriginatorId(_) => AttributeType::ORIGINATOR_ID,
            Self::ClusterList(_) => AttributeType::CLUSTER_LIST,
            Self::MpReach(_) => AttributeType::MP_REACH,
            Self::MpUnreach(_) => AttributeType::MP_UNREACH,
            Self::ExtendedCommunities(_) => AttributeType::EXTENDED_COMMUNITIES,
            Self::As4Path(_) => AttributeType::AS4_PATH,
            Self::As4Aggregator(_) => AttributeType::AS4_AGGREGATOR,
            Self::LargeCommunities(_) => AttributeType::LARGE_COMMUNITIES,
            Self::Other(kind, _) => *kind,
        }
    }
}

/// Writes an AS number in a width that must hold it.
#[inline]
pub(super) fn write_asn(asn: u32, width: AsWidth, out: &mut Vec<u8>) -> Result<(), BuildError> {
    let too_wide =
        BuildError::Invalid { field: "AS number", reason: "is above 65535, where AS numbers have two bytes" };
    match width {
        AsWidth::Four => asn.encode(out),
        AsWidth::Two => u16::try_from(asn).map_err(|_| too_wide)?.encode(out),
    }
}

#[inline]
fn write_list<T: Encode>(list: &List<'_, T>, out: &mut Vec<u8>) -> Result<(), BuildError> {
    let empty =
        BuildError::Invalid { field: "attribute", reason: "is an empty list, which is malformed; leave it out" };
    if list.is_empty() { Err(empty) } else { list.encode(out) }
}

impl Encode for AttributeValue<'_> {
    #[inline]
    fn encoded_len(&self) -> usize {
        match self {
            Self::AtomicAggregate => 0,
            Self::Origin(_) => 1,
            Self::NextHop(_) | Self::Med(_) | Self::LocalPref(_) | Self::OriginatorId(_) => 4,
            Self::AsPath(path) | Self::As4Path(path) => path.bytes.len(),
            Self::Aggregator(aggregator) | Self::As4Aggregator(aggregator) => aggregator.width as usize + 4,
            Self::Communities(list) => list.encoded_len(),
            Self::ClusterList(list) => list.encoded_len(),
            Self::ExtendedCommunities(list) => list.encoded_len(),
            Self::LargeCommunities(list) => list.encoded_len(),
            Self::MpReach(reach) => 5 + reach.next_hop.encoded_len() + reach.nlri.len(),
            Self::MpUnreach(unreach) => unreach.encoded_len(),
            Self::Other(_, bytes) => bytes.len(),
        }
    }

    #[inline]
    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        match self {
            Self::AtomicAggregate => Ok(()),
            Self::Origin(origin) => origin.encode(out),
            Self::NextHop(address) | Self::OriginatorId(address) => address.encode(out),
            Self::Med(number) | Self::LocalPref(number) => number.encode(out),
            Self::AsPath(path) | Self::As4Path(path) => path.bytes.encode(out),
            Self::Aggregator(aggregator) | Self::As4Aggregator(aggregator) => {
                write_asn(aggregator.asn, aggregator.width, out)?;
                aggregator.address.encode(out)
            }
            Self::Communities(list) => write_list(list, out),
            Self::ClusterList(list) => write_list(list, out),
            Self::ExtendedCommunities(list) => write_list(list, out),
            Self::LargeCommunities(list) => write_list(list, out),
            Self::MpReach(reach) => {
                reach.family.encode(out)?;
                out.push(fit("next hop", reach.next_hop.encoded_len())?);
                reach.next_hop.encode(out)?;
                out.push(reach.reserved);
                reach.nlri.encode(out)
            }
            Self::MpUnreach(unreach) => unreach.encode(out),
            Self::Other(_, bytes) => bytes.encode(out),
        }
    }
}
