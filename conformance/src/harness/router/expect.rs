//! Compares what the peer said with what the feed says.

use bmp::code::PeerDownReason;
use bmp::{Encode, Hex, Rib};

use super::peer::{BGP_ID, FAREWELL, Peer};
use super::scenario::{Expectation, PeerAction};
use super::station::{Reported, Up};
use super::table::Table;

/// How an expectation stands.
pub(super) enum Standing {
    Met,
    /// It is not met, for this reason, and may still be.
    NotYet(String),
    /// The router has said something else.
    Broken(String),
    /// The router does not report this.
    Unsupported(String),
}

use Standing::{Broken, Met, NotYet};

pub(super) fn standing(
    expectation: Expectation,
    views: &[Rib],
    peer: &Peer<'_>,
    peer_as: u16,
    reported: &Reported,
) -> Standing {
    let routes = |keys: &dyn Fn(&str) -> bool| {
        views.iter().find_map(|rib| {
            // A Loc-RIB has other peers' routes too.
            let ours = |prefix: &_| *rib != Rib::LocRib || peer.prefixes.contains(prefix);
            let difference =
                peer.table.difference(reported.views.get(rib).unwrap_or(&Table::default()), &ours, keys)?;
            Some(format!("in {}, {difference}", rib.name()))
        })
    };
    let once_there =
        |difference: Option<String>| routes(&|_| false).map(NotYet).or(difference.map(Broken)).unwrap_or(Met);
    match (expectation, &reported.up) {
        (Expectation::Routes, _) => routes(&|key| key == "med").map_or(Met, NotYet),
        (Expectation::AsPath, _) => once_there(routes(&|key| key == "as_path")),
        (Expectation::Attributes, _) => once_there(routes(&|key| key != "as_path")),
        (Expectation::AsWidth, _) => once_there(reported.width_fault.clone()),
        (Expectation::EndOfRib, _) => {
            let open = views.iter().find(|rib| !reported.complete.contains(rib));
            open.map_or(Met, |rib| NotYet(format!("{} has had no End-of-RIB for IPv4 unicast", rib.name())))
        }
        (Expectation::PeerDown, _) => peer_down(peer.last_action, reported),
        (Expectation::Stats, _) => gauges(peer.table.0.len() as u64, reported),
        (Expectation::Mirror, _) => {
            let missing = peer.updates.iter().find(|update| !reported.mirrored.contains(update));
            missing
                .map_or(Met, |update| NotYet(format!("this UPDATE was not mirrored as it was sent: {}", Hex(update))))
        }
        (_, None) => NotYet("there has been no Peer Up".into()),
        (_, Some(up)) => peer_up(expectation, up, peer, peer_as),
    }
}

fn peer_up(expectation: Expectation, up: &Up, peer: &Peer<'_>, peer_as: u16) -> Standing {
    let (ours, theirs) = peer.ends;
    let fields = match expectation {
        Expectation::Opens => vec![
            ("sent OPEN", Hex(&peer.their_open).to_string(), Hex(&up.sent).to_string()),
            ("received OPEN", Hex(&peer.our_open).to_string(), Hex(&up.received).to_string()),
        ],
        Expectation::Addresses => vec![
            ("local address", theirs.ip().to_string(), up.endpoints.local_address.to_string()),
            ("peer AS", peer_as.to_string(), up.header.asn.to_string()),
            ("peer BGP ID", BGP_ID.to_string(), up.header.bgp_id.to_string()),
        ],
        Expectation::Ports => vec![
            ("local port", theirs.port().to_string(), up.endpoints.local_port.to_string()),
            ("remote port", ours.port().to_string(), up.endpoints.remote_port.to_string()),
        ],
        _ => Vec::new(),
    };
    let wrong = fields.into_iter().find(|(_, used, reported)| used != reported);
    wrong.map_or(Met, |(name, used, reported)| Broken(format!("the {name} was {used}, and the Peer Up has {reported}")))
}

fn peer_down(cause: PeerAction, reported: &Reported) -> Standing {
    let due = match cause {
        PeerAction::Notify => (PeerDownReason::REMOTE_NOTIFICATION, FAREWELL.to_bytes().ok()),
        _ => (PeerDownReason::REMOTE_NO_DATA, None),
    };
    let shown = |(reason, data): &(PeerDownReason, Option<Vec<u8>>)| {
        format!("reason {}{}", reason.0, data.as_ref().map_or(String::new(), |it| format!(" with {}", Hex(it))))
    };
    match &reported.down {
        None => NotYet("there has been no Peer Down".into()),
        Some(down) if *down == due => Met,
        Some(down) => Broken(format!("the Peer Down should have {}, and has {}", shown(&due), shown(down))),
    }
}

fn gauges(routes: u64, reported: &Reported) -> Standing {
    match reported.gauges.iter().find(|&&gauge| gauge != routes) {
        _ if reported.reports == 0 => NotYet("there has been no Stats Report".into()),
        _ if reported.gauges.is_empty() => {
            Standing::Unsupported("its Stats Reports have no gauge of the Adj-RIB-In".into())
        }
        Some(gauge) => NotYet(format!("the peer sent {routes} routes, and a gauge says {gauge}")),
        None => Met,
    }
}
