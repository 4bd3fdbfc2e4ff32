//! What the two OPENs of a Peer Up agree on (reading 7 in `docs/readings.md`).

use crate::bgp::{AddPath, Capability, Family, FamilySet, Open, Parameter};
use crate::message::PeerUp;
use crate::peer::Rib;

/// The capability of RFC 8950 §4.
const EXTENDED_NEXT_HOP: u8 = 5;

/// The families that have something in the routes that the router receives, and in those that it sends.
#[derive(Clone, Copy, Debug, Default)]
pub struct Directions {
    /// In an Adj-RIB-In or a Loc-RIB.
    pub inbound: FamilySet,
    /// In an Adj-RIB-Out.
    pub outbound: FamilySet,
}

impl Directions {
    /// Those of one view.
    #[inline]
    pub fn of(self, rib: Rib) -> FamilySet {
        if matches!(rib, Rib::AdjRibOutPre | Rib::AdjRibOutPost) { self.outbound } else { self.inbound }
    }
}

/// What one Peer Up says of the routes to come, or several of one Loc-RIB.
#[derive(Clone, Copy, Debug, Default)]
pub struct Negotiation {
    /// The families that both OPENs list.
    pub families: FamilySet,
    /// Where NLRIs have path IDs.
    pub path_ids: Directions,
    /// The families for which either OPEN has ADD-PATH, in any mode.
    pub offered_path_ids: FamilySet,
    /// The families in which look-alike Peer Ups disagree on path IDs. A message does not say which it goes with.
    pub disputed_path_ids: FamilySet,
    /// Where NLRIs may have several labels.
    pub label_stacks: FamilySet,
    /// Where IPv4 routes may have an IPv6 next hop.
    pub extended_next_hops: Directions,
    /// The router's own AS.
    pub local_as: u32,
    /// An OPEN lacks the 4-octet AS capability.
    pub is_narrow: bool,
    /// The peer takes messages of over 4,096 bytes.
    pub takes_long_messages: bool,
    /// A capability is malformed, so the rest may be incomplete.
    pub is_damaged: bool,
}

/// Whether the OPEN that is given as sent is the peer's, and the other is not.
pub fn has_swapped_opens(up: &PeerUp<'_>) -> bool {
    let is_peers = |open: &Open<'_>| (open.asn(), open.bgp_id) == (up.peer.asn(), up.peer.bgp_id());
    !up.peer.is_loc_rib() && is_peers(&up.sent) && !is_peers(&up.received)
}

impl Negotiation {
    pub(super) fn of(up: &PeerUp<'_>) -> Self {
        let (own_open, peers_open) = own_and_peers_open(up);
        let own = Advertised::in_open(own_open);
        let peers = Advertised::in_open(peers_open);
        let offered_path_ids =
            own.sends_path_ids | own.receives_path_ids | peers.sends_path_ids | peers.receives_path_ids;
        // For a Loc-RIB any mode will do (RFC 9069 §5.2).
        let inbound =
            if up.peer.is_loc_rib() { offered_path_ids } else { own.receives_path_ids & peers.sends_path_ids };
        Self {
            families: own_open.families() & peers_open.families(),
            path_ids: Directions { inbound, outbound: own.sends_path_ids & peers.receives_path_ids },
            offered_path_ids,
            disputed_path_ids: FamilySet::NONE,
            label_stacks: own.label_stacks & peers.label_stacks,
            extended_next_hops: Directions { inbound: own.extended_next_hops, outbound: peers.extended_next_hops },
            local_as: own_open.asn(),
            is_narrow: !own.has_four_octet_as || !peers.has_four_octet_as,
            takes_long_messages: peers.has_extended_message,
            is_damaged: own.is_damaged || peers.is_damaged,
        }
    }

    /// The Peer Ups of a Loc-RIB add up (RFC 9069 §6.1.1).
    pub(super) fn combined_with(mut self, more: Self) -> Self {
        self.families = self.families | more.families;
        self.path_ids.inbound = self.path_ids.inbound | more.path_ids.inbound;
        self.offered_path_ids = self.offered_path_ids | more.offered_path_ids;
        self.label_stacks = self.label_stacks | more.label_stacks;
        self.extended_next_hops.inbound = self.extended_next_hops.inbound | more.extended_next_hops.inbound;
        self.is_damaged |= more.is_damaged;
        self
    }
}

/// The router's OPEN, and then the peer's. A Loc-RIB has no peer, so the router's stands for both.
fn own_and_peers_open<'u, 'a>(up: &'u PeerUp<'a>) -> (&'u Open<'a>, &'u Open<'a>) {
    if has_swapped_opens(up) {
        (&up.received, &up.sent)
    } else if up.peer.is_loc_rib() {
        (&up.sent, &up.sent)
    } else {
        (&up.sent, &up.received)
    }
}

/// What the capabilities of one OPEN say. Reading them is slow, so it is done once.
#[derive(Default)]
struct Advertised {
    sends_path_ids: FamilySet,
    receives_path_ids: FamilySet,
    label_stacks: FamilySet,
    extended_next_hops: FamilySet,
    has_four_octet_as: bool,
    has_extended_message: bool,
    is_damaged: bool,
}

impl Advertised {
    fn in_open(open: &Open<'_>) -> Self {
        let mut advertised = Self::default();
        for parameter in open.parameters {
            advertised.is_damaged |= parameter.is_malformed();
            if let Parameter::Capabilities(capabilities) = parameter {
                capabilities.iter().for_each(|capability| advertised.add(capability));
            }
        }
        advertised
    }

    fn add(&mut self, capability: Capability<'_>) {
        self.sends_path_ids = self.sends_path_ids | capability.path_ids(AddPath::SEND);
        self.receives_path_ids = self.receives_path_ids | capability.path_ids(AddPath::RECEIVE);
        self.label_stacks = self.label_stacks | capability.label_stacks();
        self.extended_next_hops = self.extended_next_hops | extended_next_hops(capability);
        self.has_four_octet_as |= matches!(capability, Capability::FourOctetAs(_));
        self.has_extended_message |= matches!(capability, Capability::ExtendedMessage);
    }
}

/// The families for which the sender of a capability takes IPv6 next hops.
fn extended_next_hops(capability: Capability<'_>) -> FamilySet {
    let Capability::Other { code: EXTENDED_NEXT_HOP, value } = capability else { return FamilySet::NONE };
    let (triples, _) = value.as_chunks();
    triples.iter().filter_map(family_with_ipv6_next_hop).collect()
}

/// The family in a triple of AFI, SAFI and next hop AFI, of two bytes each, if the next hop is IPv6.
fn family_with_ipv6_next_hop(triple: &[u8; 6]) -> Option<Family> {
    match *triple {
        [high, low, 0, safi, 0, 2] => Some(Family { afi: u16::from_be_bytes([high, low]), safi }),
        _ => None,
    }
}
