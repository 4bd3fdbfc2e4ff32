//! Whether table names and sequence numbers are true. Both TLVs are optional, so only those that are sent are judged.

use bmp::Rib;
use bmp::code::PeerType;
use bmp_registry::printable;

use super::{Mismatch, Scene, Standing};
use crate::harness::router::reported::Monitored;

/// The name of the Loc-RIB of the global instance, whatever the router calls that table (RFC 9069 §5.2.1).
const GLOBAL: &str = "global";

/// The Peer Up, and each route in each view, bear the name of the table that the peer is in.
pub(super) fn table_names(scene: &Scene<'_>) -> Standing {
    let Some(due) = scene.vrf.map_or(scene.router.table_name.as_ref(), |vrf| vrf.table_name.as_ref()) else {
        return Standing::Unsupported("the subject file gives no `table_name`".into());
    };
    if let Some(monitored) = scene.monitored_anywhere().find(|monitored| !monitored.strays.table_names.is_empty()) {
        return stray(monitored, "VRF/Table Name");
    }
    let mut named = Vec::new();
    if let Some(up) = &scene.reported.up {
        named.push(("the Peer Up".to_owned(), &up.envelope, &up.envelope.claims.table_names));
    }
    for monitored in scene.monitored_anywhere() {
        // A route can be imported into the Loc-RIB of another instance.
        let is_global = scene.vrf.is_none() && monitored.envelope.header.distinguisher.0 == 0;
        for route in monitored.routes.iter().filter(|_| monitored.view != Rib::LocRib || is_global) {
            named.push((route.key.to_string(), &monitored.envelope, &route.claims.table_names));
        }
    }
    named.retain(|(_, _, names)| !names.is_empty());
    if named.is_empty() {
        return Standing::Unsupported("no VRF/Table Name TLV applies to the peer or its routes".into());
    }
    for (bearer, envelope, names) in named {
        let is_loc_rib = envelope.header.peer_type == PeerType::LOC_RIB;
        // A table may have further names (RFC 9069 §5.2.1).
        if !names.iter().any(|name| name == due || (is_loc_rib && name == GLOBAL)) {
            let reason = printable(&format!("the table is \"{due}\", and {bearer} has the name \"{}\"", names[0]));
            return Standing::Broken(Mismatch::at(envelope.message, reason));
        }
    }
    Standing::Met
}

pub(super) fn stray(monitored: &Monitored, tlv: &str) -> Standing {
    Standing::Broken(Mismatch::at(monitored.envelope.message, format!("the index of a {tlv} TLV names no route")))
}

/// The session's numbers start at 0, and count either all its messages or those that carry one (reading 5).
pub(super) fn sequence_numbers(scene: &Scene<'_>) -> Standing {
    let numbers = &scene.reported.sequence_numbers;
    if numbers.is_empty() {
        return Standing::Unsupported("it sent no Sequence Number TLV, and need not".into());
    }
    let counts_carriers = numbers.iter().zip(0..).all(|(&(_, number), count)| number == count);
    match numbers.iter().find(|&&(position, number)| number != position as u64) {
        Some(&(position, number)) if !counts_carriers => Standing::Broken(Mismatch::at(
            position,
            format!("the sequence number is {number}, where {position} was due"),
        )),
        _ => Standing::Met,
    }
}
