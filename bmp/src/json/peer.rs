//! The per-peer header.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::scalars::{Address, NameOrNumber};
use crate::peer::Peer;
use crate::schema::Revision;

/// A per-peer header, with the revision that names its type and its flags.
pub(super) struct PeerInRevision<'a>(pub(super) Peer<'a>, pub(super) &'static Revision);

impl Serialize for PeerInRevision<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(peer, revision) = *self;
        let header = peer.header();
        object!(serializer,
            "type" => NameOrNumber(header.peer_type.name_in(revision), header.peer_type.0.into()),
            "flags" => peer.header_flags(revision),
            "distinguisher" => header.distinguisher,
            "address" => Address(header.address),
            "as" => header.asn,
            "bgp_id" => Address(header.bgp_id),
            "seconds" => header.seconds,
            "microseconds" => header.microseconds,
        )
    }
}
