//! `Arbitrary` for the values that cannot derive it. The generated ones derive it, so a new TLV is fuzzed for free.

use core::net::{Ipv4Addr, Ipv6Addr};

use arbitrary::{Arbitrary, Result, Unstructured};

use crate::bgp::{AttributeType, AttributeValue, Capability, Family, Prefix};
use crate::{Decode, List, Opaque, Reader, TlvId};

/// As many whole items as some bytes start with.
impl<'a, T: Decode<'a>> Arbitrary<'a> for List<'a, T> {
    fn arbitrary(source: &mut Unstructured<'a>) -> Result<Self> {
        let bytes: &[u8] = source.arbitrary()?;
        let mut reader = Reader::new(bytes);
        let mut whole = 0;
        while T::decode(&mut reader).is_ok() && reader.offset() > whole {
            whole = reader.offset();
        }
        Ok(Self::from_wire(&bytes[..whole]))
    }
}

impl<'a> Arbitrary<'a> for Opaque<'a> {
    fn arbitrary(source: &mut Unstructured<'a>) -> Result<Self> {
        let (code, pen): (u16, Option<u32>) = source.arbitrary()?;
        let id = pen.map_or(TlvId::Numbered(code), |pen| TlvId::Enterprise { pen, code });
        Ok(Self { id, bytes: source.arbitrary()? })
    }
}

/// One of the known families.
impl Arbitrary<'_> for Family {
    fn arbitrary(source: &mut Unstructured<'_>) -> Result<Self> {
        source.choose(Self::KNOWN).copied()
    }
}

impl Arbitrary<'_> for Prefix {
    fn arbitrary(source: &mut Unstructured<'_>) -> Result<Self> {
        let (is_ipv6, octets): (bool, [u8; 16]) = source.arbitrary()?;
        let longest = if is_ipv6 { Ipv6Addr::BITS } else { Ipv4Addr::BITS };
        let length = source.int_in_range(0..=longest as u8)?;
        Ok(Self::from_wire(is_ipv6, length, &octets[..length.div_ceil(8).into()]))
    }
}

impl<'a> Arbitrary<'a> for Capability<'a> {
    fn arbitrary(source: &mut Unstructured<'a>) -> Result<Self> {
        Ok(match source.int_in_range(0..=4)? {
            0 => Self::multiprotocol(source.arbitrary()?),
            1 => Self::FourOctetAs(source.arbitrary()?),
            2 => Self::AddPath(source.arbitrary()?),
            3 => Self::MultipleLabels(source.arbitrary()?),
            _ => Self::from_parts(source.arbitrary()?, source.arbitrary()?),
        })
    }
}

/// Any attribute but AS paths and MP attributes, which [`UpdateBuilder`](crate::bgp::UpdateBuilder) has methods for.
impl<'a> Arbitrary<'a> for AttributeValue<'a> {
    fn arbitrary(source: &mut Unstructured<'a>) -> Result<Self> {
        Ok(match source.int_in_range(0..=11)? {
            0 => Self::Origin(crate::bgp::Origin(source.int_in_range(0..=2)?)),
            1 => Self::NextHop(source.arbitrary()?),
            2 => Self::Med(source.arbitrary()?),
            3 => Self::LocalPref(source.arbitrary()?),
            4 => Self::AtomicAggregate,
            5 => Self::Aggregator(source.arbitrary()?),
            6 => Self::Communities(source.arbitrary()?),
            7 => Self::OriginatorId(source.arbitrary()?),
            8 => Self::ClusterList(source.arbitrary()?),
            9 => Self::ExtendedCommunities(source.arbitrary()?),
            10 => Self::LargeCommunities(source.arbitrary()?),
            _ => Self::Other(AttributeType(source.int_in_range(33..=255)?), source.arbitrary()?),
        })
    }
}
