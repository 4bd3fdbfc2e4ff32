//! The Extended Flags TLV, and the X flag by which the per-peer header defers to it (draft-20 §5.6).

use std::ops::Range;

use bmp::code::ExtendedPeerFlags;
use bmp::schema::Role;
use bmp::value::ExtendedFlags;
use bmp::{Decode, Hex, Message, Peer, Reader, Tlv};

use super::judge::Judge;
use super::rule::Rule;
use super::spans::{PEER_FLAGS, PEER_TYPE};

pub(super) fn check(judge: &mut Judge<'_, '_>, message: &Message<'_>) {
    let tlv = message.tlvs().find(|tlv| tlv.role() == Role::PeerFlags);
    let extended = tlv.and_then(read_flags);
    if let Some((span, flags)) = extended.clone() {
        judge.require(Rule::FlagsXInTlv, flags.contains(ExtendedPeerFlags::EXTENDED), span, || {
            "the X flag is clear in the TLV".into()
        });
    }
    if message.peer().is_none() {
        return;
    }
    let Some(peer) = peer_by_header_alone(judge.bytes) else { return };
    if tlv.is_some() {
        judge.require(Rule::FlagsXClear, peer.defers_flags(), PEER_FLAGS, || {
            "there are Extended Flags, and the X flag is clear".into()
        });
    }
    if !peer.defers_flags() {
        return;
    }
    if message.tlvs().unparsed().is_empty() {
        judge.require(Rule::FlagsTlvMissing, tlv.is_some(), PEER_FLAGS, || {
            "the X flag is set, and there are no Extended Flags".into()
        });
    }
    if let Some((span, flags)) = extended {
        judge.require(Rule::FlagsDisagree, mean_the_same(&peer, &peer.under(flags)), span, || {
            format!("the header has the flags {:#04x}, and the TLV has {}", peer.header().flags.0, Hex(&flags.0[..1]))
        });
    }
}

/// Where the TLV is, and its flags. `None` if they cannot be read.
fn read_flags(tlv: Tlv<'_>) -> Option<(Range<usize>, ExtendedPeerFlags<'_>)> {
    let value = tlv.get::<ExtendedFlags<'_>>()?.ok()?;
    Some((tlv.span(), value.flags))
}

/// The peer of a decoded message follows the TLV already, so the header has to be read again.
#[inline]
fn peer_by_header_alone(message: &[u8]) -> Option<Peer<'_>> {
    Peer::decode(&mut Reader::new(message.get(PEER_TYPE.start..)?)).ok()
}

fn mean_the_same(one: &Peer<'_>, other: &Peer<'_>) -> bool {
    one.address() == other.address()
        && one.rib() == other.rib()
        && one.as_width() == other.as_width()
        && one.is_filtered() == other.is_filtered()
}
