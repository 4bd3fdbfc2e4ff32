//! The per-peer header of a modelled message.

use serde_json::{Value, json};

use super::notation::{distinguisher_text, padded_address_digits};
use super::numbers::Numbers;
use crate::suite::model::routes::View;
use crate::suite::model::session::{Peer, PeerKind, Step};

pub(super) struct PeerHeader {
    pub(super) wire: String,
    /// The keys that it gives to events.
    pub(super) keys: Value,
}

impl PeerHeader {
    /// Returns `None` if the revision has no number for the peer's type or for one of the flags.
    pub(super) fn new(numbers: Numbers<'_>, peer: &Peer, step: &Step, flags: &[&'static str]) -> Option<Self> {
        let type_name = match peer.kind {
            PeerKind::Global => "global",
            PeerKind::RdInstance => "rd_instance",
            PeerKind::LocalInstance => "local_instance",
            PeerKind::LocRib => "loc_rib",
        };
        let flags_table = if peer.kind == PeerKind::LocRib { "loc_rib_flags" } else { "peer_flags" };
        let wire = format!(
            "{:02x}{:02x} {:016x} {} {:08x} {:08x} {:08x} {:08x}",
            numbers.code("peer_type", type_name)?,
            numbers.flags(flags_table, flags)?,
            peer.distinguisher,
            padded_address_digits(peer.address),
            peer.asn,
            peer.bgp_id.to_bits(),
            step.seconds,
            step.microseconds
        );
        let keys = json!({
            "peer_address": peer.address,
            "peer_as": peer.asn,
            "peer_distinguisher": distinguisher_text(peer.distinguisher),
            "peer_type": type_name,
            "peer_bgp_id": peer.bgp_id,
            "peer_flags": flags,
            "peer_seconds": step.seconds,
            "peer_microseconds": step.microseconds,
        });
        Some(Self { wire, keys })
    }
}

/// The names of the flags for a message about a peer, and perhaps about one of its views.
pub(super) fn flag_names(peer: &Peer, view: Option<View>) -> Vec<&'static str> {
    let flags = [
        ("filtered", peer.is_filtered),
        ("ipv6", peer.address.is_ipv6()),
        ("post_policy", view.is_some_and(View::is_post_policy)),
        ("two_byte_as", peer.has_two_byte_as),
        ("adj_rib_out", view.is_some_and(View::is_outbound)),
    ];
    flags.into_iter().filter(|&(_, is_set)| is_set).map(|(name, _)| name).collect()
}
