//! What tells one peer from another.

use super::header::{ADDRESS_AT, BGP_ID_AT, DISTINGUISHER_AT, IPV4_ADDRESS_AT, Peer, SECONDS_AT};
use crate::code::PeerType;

/// What tells the peers of a session apart.
///
/// It is the type, distinguisher and address or, for a Loc-RIB, the distinguisher and BGP ID.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PeerKey(
    /// The low and the high half of the address, the distinguisher, and the address family with the peer type.
    [u64; 4],
);

impl PeerKey {
    /// The key of the same Loc-RIB with a BGP ID of zero, which some routers send in its Peer Up.
    pub fn without_bgp_id(self) -> Option<Self> {
        let Self([_, _, distinguisher, family_and_type]) = self;
        let is_loc_rib = family_and_type == PeerType::LOC_RIB.0.into();
        is_loc_rib.then_some(Self([0, 0, distinguisher, family_and_type]))
    }
}

/// The parts of a header that a peer's identity is made from. Comparing them is quicker than making the identity.
#[derive(Clone, Copy, Debug)]
pub(crate) struct PeerBytes {
    /// From the distinguisher to the BGP ID.
    fields: [u8; 32],
    peer_type: PeerType,
    is_ipv6: bool,
    is_filtered: bool,
}

impl<'a> Peer<'a> {
    /// What tells it from the session's other peers.
    #[inline]
    pub fn key(&self) -> PeerKey {
        let word_at = |offset| u64::from_be_bytes(self.field(offset));
        let distinguisher = word_at(DISTINGUISHER_AT);
        let family_and_type = u64::from(self.is_ipv6()) << 8 | u64::from(self.peer_type().0);
        if self.is_ipv6() {
            return PeerKey([word_at(ADDRESS_AT + 8), word_at(ADDRESS_AT), distinguisher, family_and_type]);
        }
        // A Loc-RIB has no address, so its BGP ID takes that place.
        let address_at = if self.is_loc_rib() { BGP_ID_AT } else { IPV4_ADDRESS_AT };
        let address = u32::from_be_bytes(self.field(address_at));
        PeerKey([address.into(), 0, distinguisher, family_and_type])
    }

    pub(crate) fn identifying_bytes(&self) -> PeerBytes {
        PeerBytes {
            fields: self.field(DISTINGUISHER_AT),
            peer_type: self.peer_type(),
            is_ipv6: self.is_ipv6(),
            is_filtered: self.is_filtered(),
        }
    }

    #[inline]
    pub(crate) fn has_bytes(&self, other: &PeerBytes) -> bool {
        self.bytes[DISTINGUISHER_AT..SECONDS_AT] == other.fields
            && self.peer_type() == other.peer_type
            && self.is_ipv6() == other.is_ipv6
            && self.is_filtered() == other.is_filtered
    }
}
