//! Whether table names and sequence numbers are true. Both TLVs are optional, so only those that are sent are judged.

use bmp::Rib;
use bmp::code::PeerType;
use bmp_registry::printable;

use super::{Mismatch, Scene, Standing};
use crate::harness::router::reported::{Envelope, Monitored};

/// The name of the Loc-RIB of the global instance, whatever the router calls that table (RFC 9069 §5.2.1).
const GLOBAL: &str = "global";

/// The Peer Up or a route, with the names that its VRF/Table Name TLVs give it.
struct Named<'a> {
    /// Such as "the Peer Up".
    what: String,
    envelope: &'a Envelope,
    names: &'a [String],
}

impl Named<'_> {
    /// A table may have further names (RFC 9069 §5.2.1), so one that fits is enough.
    fn has_name(&self, due: &str) -> bool {
        let is_loc_rib = self.envelope.header.peer_type == PeerType::LOC_RIB;
        self.names.iter().any(|name| name == due || (is_loc_rib && name == GLOBAL))
    }
}

/// The Peer Up, and each route in each view, bear the name of the table that the peer is in.
pub(super) fn table_names(scene: &Scene<'_>) -> Standing {
    let Some(due) = scene.vrf.map_or(scene.router.table_name.as_ref(), |vrf| vrf.table_name.as_ref()) else {
        return Standing::Unsupported("the subject file gives no `table_name`".into());
    };
    for monitored in scene.monitored_anywhere() {
        if !monitored.claims_for_no_route.table_names.is_empty() {
            return index_names_no_route(monitored, "VRF/Table Name");
        }
    }
    let all_named = all_named(scene);
    if all_named.is_empty() {
        return Standing::Unsupported("no VRF/Table Name TLV applies to the peer or its routes".into());
    }
    let Some(wrong) = all_named.iter().find(|named| !named.has_name(due)) else { return Standing::Met };
    let reason = format!("the table is \"{due}\", and {} has the name \"{}\"", wrong.what, wrong.names[0]);
    Standing::Broken(Mismatch::at(wrong.envelope.message, printable(&reason)))
}

fn all_named<'a>(scene: &'a Scene<'_>) -> Vec<Named<'a>> {
    let mut all = Vec::new();
    if let Some(up) = &scene.reported.up {
        all.push(Named {
            what: "the Peer Up".to_owned(),
            envelope: &up.envelope,
            names: &up.envelope.claims.table_names,
        });
    }
    for monitored in scene.monitored_anywhere() {
        let envelope = &monitored.envelope;
        // A route can be imported into the Loc-RIB of another instance, whose name the suite does not know.
        let is_global = scene.vrf.is_none() && envelope.header.distinguisher.0 == 0;
        if monitored.view == Rib::LocRib && !is_global {
            continue;
        }
        for route in &monitored.routes {
            all.push(Named { what: route.key.to_string(), envelope, names: &route.claims.table_names });
        }
    }
    all.retain(|named| !named.names.is_empty());
    all
}

pub(super) fn index_names_no_route(monitored: &Monitored, tlv: &str) -> Standing {
    Standing::Broken(Mismatch::at(monitored.envelope.message, format!("the index of a {tlv} TLV names no route")))
}

/// The session's numbers start at 0, and count either all its messages or those that carry one (reading 5 in
/// docs/readings.md).
pub(super) fn sequence_numbers(scene: &Scene<'_>) -> Standing {
    let numbers = &scene.reported.sequence_numbers;
    if numbers.is_empty() {
        return Standing::Unsupported("it sent no Sequence Number TLV, and need not".into());
    }
    let counts_only_numbered_messages = numbers.iter().zip(0..).all(|(given, count)| given.number == count);
    if counts_only_numbered_messages {
        return Standing::Met;
    }
    let Some(wrong) = numbers.iter().find(|given| given.number != given.message as u64) else { return Standing::Met };
    let reason = format!("the sequence number is {}, where {} was due", wrong.number, wrong.message);
    Standing::Broken(Mismatch::at(wrong.message, reason))
}
