//! What Peer Up and Peer Down say of the BGP session.

use std::fmt::Display;

use bmp::bgp::Notification;
use bmp::code::{PeerDownReason, PeerType};
use bmp::{Decode, Encode, Hex, PeerHeader, Reader, Rib};

use super::{Mismatch, Scene, Standing};
use crate::harness::router::notification;
use crate::harness::router::peer::ADMINISTRATIVE_SHUTDOWN;
use crate::harness::router::reported::{Down, Up};
use crate::harness::router::scenario::Departure;

/// Judges the Peer Up, once there is one.
pub(super) fn once_up(scene: &Scene<'_>, judge: impl FnOnce(&Up) -> Standing) -> Standing {
    match &scene.reported.up {
        Some(up) => judge(up),
        None => Standing::NotYet(Mismatch::absence("there has been no Peer Up")),
    }
}

/// Judges the Peer Down, once there is one.
pub(super) fn once_down(scene: &Scene<'_>, judge: impl FnOnce(&Down) -> Standing) -> Standing {
    match &scene.reported.down {
        Some(down) => judge(down),
        None => Standing::NotYet(Mismatch::absence("there has been no Peer Down")),
    }
}

pub(super) fn opens(scene: &Scene<'_>) -> Standing {
    once_up(scene, |up| {
        let sent = compare("sent OPEN", Hex(&scene.peer.their_open), Hex(&up.sent_open));
        let received = compare("received OPEN", Hex(&scene.peer.our_open), Hex(&up.received_open));
        met_unless(up, sent.or(received))
    })
}

pub(super) fn addresses(scene: &Scene<'_>) -> Standing {
    let identity = scene.peer.identity;
    once_up(scene, |up| {
        let address = compare("local address", identity.router_address.ip(), up.endpoints.local_address);
        let asn = compare("peer AS", identity.asn, up.envelope.header.asn);
        let bgp_id = compare("peer BGP ID", identity.bgp_id, up.envelope.header.bgp_id);
        met_unless(up, address.or(asn).or(bgp_id))
    })
}

pub(super) fn ports(scene: &Scene<'_>) -> Standing {
    once_up(scene, |up| {
        let local = compare("local port", scene.peer.identity.router_address.port(), up.endpoints.local_port);
        let remote = compare("remote port", scene.peer.our_port, up.endpoints.remote_port);
        met_unless(up, local.or(remote))
    })
}

/// Says how a field of the Peer Up differs from what the BGP session used, if it does.
fn compare(field: &str, used: impl Display, reported: impl Display) -> Option<String> {
    let differs = used.to_string() != reported.to_string();
    differs.then(|| format!("the {field} was {used}, and the Peer Up has {reported}"))
}

fn met_unless(up: &Up, difference: Option<String>) -> Standing {
    difference.map_or(Standing::Met, |reason| Standing::Broken(Mismatch::at(up.envelope.message, reason)))
}

/// The Peer Up names the VRF's instance, and every message about the peer names the same one (RFC 7854 §4.2).
pub(super) fn instance(scene: &Scene<'_>) -> Standing {
    let (Some(vrf), Some(up)) = (scene.vrf, scene.reported.last_up()) else {
        return Standing::NotYet(Mismatch::absence("there has been no Peer Up in a VRF"));
    };
    let header = &up.envelope.header;
    let instance = describe_instance(header);
    // A router may count a VRF as a local instance, whose distinguisher is its own choice.
    let is_right = header.peer_type == PeerType::LOCAL_INSTANCE
        || (header.peer_type == PeerType::RD_INSTANCE && header.distinguisher == vrf.rd);
    if !is_right {
        let reason = format!("the peer is in the VRF of RD {}, and its Peer Up has {instance}", vrf.rd);
        return Standing::Broken(Mismatch::at(up.envelope.message, reason));
    }
    let of_peer = scene.monitored_anywhere().filter(|monitored| monitored.view != Rib::LocRib);
    for envelope in of_peer.map(|monitored| &monitored.envelope).chain(scene.reported.after_last_up()) {
        let later_instance = describe_instance(&envelope.header);
        if later_instance != instance {
            let reason = format!("the Peer Up has {instance}, and a later message has {later_instance}");
            return Standing::Broken(Mismatch::at(envelope.message, reason));
        }
    }
    Standing::Met
}

fn describe_instance(header: &PeerHeader) -> String {
    format!("peer type {} and distinguisher {}", header.peer_type.0, header.distinguisher)
}

pub(super) fn peer_down(scene: &Scene<'_>) -> Standing {
    let (reason, notification) = match scene.peer.departure.map(|departed| departed.how) {
        Some(Departure::Notify) => (PeerDownReason::REMOTE_NOTIFICATION, ADMINISTRATIVE_SHUTDOWN.to_bytes().ok()),
        _ => (PeerDownReason::REMOTE_NO_DATA, None),
    };
    once_down(scene, |down| {
        if down.reason == reason && down.notification == notification {
            return Standing::Met;
        }
        let due = describe_reason(reason, notification.as_deref());
        let given = describe_reason(down.reason, down.notification.as_deref());
        Standing::Broken(Mismatch::at(
            down.envelope.message,
            format!("the Peer Down should have {due}, and has {given}"),
        ))
    })
}

fn describe_reason(reason: PeerDownReason, notification: Option<&[u8]>) -> String {
    match notification.and_then(|bytes| Notification::decode(&mut Reader::new(bytes)).ok()) {
        Some(notification) => format!("reason {} with {}", reason.0, notification::describe(&notification)),
        None => format!("reason {}", reason.0),
    }
}
