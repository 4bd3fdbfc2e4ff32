//! Route Mirroring (RFC 7854 §4.7).

use crate::bgp::{Encoding, Pdu};
use crate::code::MirroringCode;
use crate::peer::Peer;
use crate::tlv::Tlvs;
use crate::value::BgpMessage;

/// A Route Mirroring message.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RouteMirroring<'a> {
    /// The peer that the BGP message came from or went to.
    pub peer: Peer<'a>,
    /// What the peer's OPENs agreed on, for reading a mirrored UPDATE.
    pub encoding: Encoding,
    pub(crate) tlvs: Tlvs<'a>,
}

impl<'a> RouteMirroring<'a> {
    /// The mirrored message, if there is one and its header is sound.
    pub fn pdu(&self) -> Option<Pdu<'a>> {
        let first = self.tlvs.clone().find_map(|tlv| tlv.get::<BgpMessage<'a>>())?;
        first.ok().map(|message| message.pdu)
    }

    /// Whether an Information TLV says that the mirrored message is broken.
    pub(super) fn is_errored(&self) -> bool {
        let mut codes = self.tlvs.clone().filter_map(|tlv| tlv.field("information", "code")?.as_number());
        codes.any(|code| code == MirroringCode::ERRORED_PDU.0.into())
    }
}
