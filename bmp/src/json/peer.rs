//! The per-peer header.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::scalars::{Address, Named};
use crate::peer::Peer;
use crate::schema::Revision;

pub(super) struct InRevision<'a>(pub(super) Peer<'a>, pub(super) &'static Revision);

impl Serialize for InRevision<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (header, revision) = (self.0.header(), self.1);
        object!(serializer,
            "type" => Named(header.peer_type.name_in(revision), header.peer_type.0.into()),
            "flags" => self.0.header_flags(revision),
            "distinguisher" => header.distinguisher,
            "address" => Address(header.address),
            "as" => header.asn,
            "bgp_id" => Address(header.bgp_id),
            "seconds" => header.seconds,
            "microseconds" => header.microseconds,
        )
    }
}
