//! The routes of a modelled session, and the UPDATEs that carry them.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum View {
    InPre,
    InPost,
    OutPre,
    OutPost,
    LocRib,
}

impl View {
    pub(super) const ADJ_RIBS: [Self; 4] = [Self::InPre, Self::InPost, Self::OutPre, Self::OutPost];

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::InPre => "adj_rib_in_pre",
            Self::InPost => "adj_rib_in_post",
            Self::OutPre => "adj_rib_out_pre",
            Self::OutPost => "adj_rib_out_post",
            Self::LocRib => "loc_rib",
        }
    }

    pub(super) fn is_outbound(self) -> bool {
        matches!(self, Self::OutPre | Self::OutPost)
    }

    pub(super) fn is_post_policy(self) -> bool {
        matches!(self, Self::InPost | Self::OutPost)
    }
}

/// An address family. The model has only those whose NLRIs are prefixes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Family {
    pub(super) name: &'static str,
    pub(super) afi: u16,
    pub(super) safi: u8,
}

impl Family {
    pub(super) const IPV4: Self = Self { name: "ipv4_unicast", afi: 1, safi: 1 };
    pub(super) const IPV6: Self = Self { name: "ipv6_unicast", afi: 2, safi: 1 };
    pub(super) const IPV4_LABELLED: Self = Self { name: "ipv4_labelled", afi: 1, safi: 4 };
    pub(super) const IPV4_VPN: Self = Self { name: "ipv4_vpn", afi: 1, safi: 128 };
    pub(super) const ALL: [Self; 8] = [
        Self::IPV4,
        Self::IPV6,
        Self { name: "ipv4_multicast", afi: 1, safi: 2 },
        Self { name: "ipv6_multicast", afi: 2, safi: 2 },
        Self::IPV4_LABELLED,
        Self { name: "ipv6_labelled", afi: 2, safi: 4 },
        Self::IPV4_VPN,
        Self { name: "ipv6_vpn", afi: 2, safi: 128 },
    ];

    pub(super) fn is_ipv6(self) -> bool {
        self.afi == Self::IPV6.afi
    }

    pub(super) fn is_vpn(self) -> bool {
        self.safi == Self::IPV4_VPN.safi
    }

    pub(super) fn has_labels(self) -> bool {
        self.is_vpn() || self.safi == Self::IPV4_LABELLED.safi
    }

    pub(super) fn address_bits(self) -> u8 {
        if self.is_ipv6() { 128 } else { 32 }
    }
}

/// The path IDs from this one up start with the byte 24, so each also parses as a /24. A station that has lost track of
/// ADD-PATH therefore cannot tell from the bytes that they are IDs.
pub(super) const PREFIX_LIKE_PATH_ID: u32 = 0x1800_0000;

/// Each field goes on the wire only where the family, or the peer's capabilities, call for it.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Route {
    /// The prefix's bits, from the left.
    pub(super) bits: u128,
    pub(super) length: u8,
    pub(super) path_id: u32,
    pub(super) rd: u64,
    pub(super) labels: Vec<u32>,
    pub(super) tlvs: Vec<Tlv>,
}

impl Route {
    /// Clears the bits past `length`.
    pub(super) fn new(bits: u128, length: u8) -> Self {
        let mask = u128::MAX.checked_shl(128 - u32::from(length)).unwrap_or(0);
        Self { bits: bits & mask, length, path_id: 1, rd: 0xfbf4_0000_0001, labels: vec![100], tlvs: Vec::new() }
    }

    /// One of a series of /24s in 10.0.0.0/8, or of /48s in 2001:db8::/32.
    pub(super) fn numbered(family: Family, number: u16) -> Self {
        let route = if family.is_ipv6() {
            Self::new(0x2001_0db8 << 96 | u128::from(number) << 80, 48)
        } else {
            Self::new(10 << 120 | u128::from(number) << 104, 24)
        };
        Self { path_id: PREFIX_LIKE_PATH_ID + u32::from(number), ..route }
    }

    pub(super) fn prefix(&self, family: Family) -> String {
        if family.is_ipv6() {
            format!("{}/{}", Ipv6Addr::from_bits(self.bits), self.length)
        } else {
            format!("{}/{}", Ipv4Addr::from_bits((self.bits >> 96) as u32), self.length)
        }
    }

    pub(super) fn has_same_prefix(&self, other: &Self) -> bool {
        self.bits == other.bits && self.length == other.length
    }
}

/// What an UPDATE does with a route.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    Announce,
    Withdraw,
}

/// A TLV is left out under a revision that has no settled number for it.
#[derive(Clone, Debug, PartialEq)]
pub(super) enum Tlv {
    /// The registry's name for its type, and its text.
    Text(&'static str, String),
    Timestamp {
        kind: &'static str,
        seconds: u32,
        microseconds: u32,
    },
    SequenceNumber,
    ExtendedFlags,
    Unknown {
        code: u16,
        pen: Option<u32>,
        value: Vec<u8>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Segment {
    Set(Vec<u32>),
    Sequence(Vec<u32>),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Aggregator {
    pub(super) asn: u32,
    pub(super) address: Ipv4Addr,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Attributes {
    pub(super) origin: u8,
    pub(super) as_path: Vec<Segment>,
    pub(super) next_hop: IpAddr,
    pub(super) has_link_local_next_hop: bool,
    pub(super) med: Option<u32>,
    pub(super) local_pref: Option<u32>,
    pub(super) aggregator: Option<Aggregator>,
    pub(super) communities: Vec<u32>,
    pub(super) large_communities: Vec<[u32; 3]>,
    /// Route targets, each in the form of a distinguisher.
    pub(super) route_targets: Vec<u64>,
    /// The lengths of optional attributes of unassigned types.
    pub(super) unknown_lengths: Vec<u16>,
    /// Short attributes have a two-byte length too.
    pub(super) always_extended_length: bool,
    /// The attributes are sent in descending order of type.
    pub(super) is_reversed: bool,
}

impl Attributes {
    pub(super) fn mandatory_only(family: Family, first_as: u32) -> Self {
        let next_hop = if family.is_ipv6() {
            Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, 1).into()
        } else {
            Ipv4Addr::new(192, 0, 2, 1).into()
        };
        Self {
            origin: 0,
            as_path: vec![Segment::Sequence(vec![first_as, 64510])],
            next_hop,
            has_link_local_next_hop: false,
            med: None,
            local_pref: None,
            aggregator: None,
            communities: Vec::new(),
            large_communities: Vec::new(),
            route_targets: Vec::new(),
            unknown_lengths: Vec::new(),
            always_extended_length: false,
            is_reversed: false,
        }
    }
}

/// One Route Monitoring message. With no routes at all, it is an End-of-RIB.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Update {
    pub(super) view: View,
    pub(super) family: Family,
    pub(super) withdrawn: Vec<Route>,
    pub(super) announced: Vec<Route>,
    pub(super) attributes: Attributes,
    /// IPv4 unicast goes in the MP attributes, as other families do.
    pub(super) prefers_mp: bool,
    /// The TLVs for all its routes.
    pub(super) tlvs: Vec<Tlv>,
    /// Stateless Parsing TLVs repeat what the Peer Up says.
    pub(super) repeats_capabilities: bool,
    /// The BGP Message TLV comes before the others.
    pub(super) is_before_tlvs: bool,
}

impl Update {
    /// An UPDATE with no routes yet. `first_as` starts the AS_PATH of any that are added.
    pub(super) fn new(view: View, family: Family, first_as: u32) -> Self {
        Self {
            view,
            family,
            withdrawn: Vec::new(),
            announced: Vec::new(),
            attributes: Attributes::mandatory_only(family, first_as),
            prefers_mp: false,
            tlvs: Vec::new(),
            repeats_capabilities: false,
            is_before_tlvs: false,
        }
    }

    pub(super) fn is_end_of_rib(&self) -> bool {
        self.withdrawn.is_empty() && self.announced.is_empty()
    }

    pub(super) fn uses_mp(&self) -> bool {
        self.family != Family::IPV4 || (self.prefers_mp && !self.is_end_of_rib())
    }

    /// Withdrawn Routes is the first field, but MP_UNREACH_NLRI follows MP_REACH_NLRI unless the order is reversed.
    pub(super) fn has_withdrawals_first(&self) -> bool {
        !self.uses_mp() || self.attributes.is_reversed
    }
}
