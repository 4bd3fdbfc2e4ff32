//! Pairs of peers that differ in one part of their identity, and so share no state.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::recipe::Recipe;
use super::routes::{Family, Route, Update, View};
use super::session::{Action, Peer, PeerKind, Reason, Router, Session};

const INSTANCE: u64 = 0xfbf5_0000_0001;

pub(crate) fn look_alikes() -> Vec<Recipe> {
    let with_other_bgp_id = Peer { bgp_id: Ipv4Addr::new(10, 0, 2, 2), ..loc_rib(0) };
    vec![
        recipe("ipv4-address", "the first byte of an IPv4 address", ipv4(192), ipv4(10)),
        recipe("ipv6-network", "the first half of an IPv6 address", ipv6(0, 0), ipv6(1, 0)),
        recipe("ipv6-host", "the second half of an IPv6 address", ipv6(0, 0), ipv6(0, 1)),
        recipe("address-family", "the twelve bytes that IPv4 leaves zero", ipv4(192), ipv6(0, 0)),
        recipe("global-and-vrf", "being in a VRF", ipv4(192), vrf(INSTANCE)),
        recipe("distinguisher-number", "the last byte of a distinguisher", vrf(INSTANCE), vrf(INSTANCE + 1)),
        recipe("distinguisher-as", "the AS of a distinguisher", vrf(INSTANCE), vrf(INSTANCE + (1 << 32))),
        recipe("distinguisher-type", "the type of a distinguisher", vrf(INSTANCE), vrf(INSTANCE + (2 << 48))),
        recipe("peer-type", "their type", vrf(INSTANCE), local_instance(INSTANCE)),
        recipe("loc-rib-distinguisher", "a Loc-RIB's distinguisher", loc_rib(0), loc_rib(INSTANCE)),
        recipe("loc-rib-bgp-id", "a Loc-RIB's BGP ID", loc_rib(0), with_other_bgp_id),
    ]
}

/// `difference` says, for the title, what sets the two peers apart.
fn recipe(name: &str, difference: &str, one: Peer, other: Peer) -> Recipe {
    let rule = if one.kind == PeerKind::LocRib { "station.loc-rib" } else { "station.peer-identity" };
    let title = format!("Peers that differ only in {difference} keep their own capabilities, routes and lives");
    Recipe::new(format!("look-alikes/{name}"), title, &[rule], &["path_id"], move || session(&one, &other))
}

fn ipv4(first_byte: u8) -> Peer {
    Peer::new(Ipv4Addr::new(first_byte, 0, 2, 1), &[Family::IPV4])
}

/// The address ends in the four bytes of 192.0.2.1.
fn ipv6(network: u16, host: u16) -> Peer {
    Peer::new(Ipv6Addr::new(0x2001, 0xdb8, 0, network, host, 0, 0xc000, 0x201), &[Family::IPV4])
}

fn vrf(distinguisher: u64) -> Peer {
    Peer { kind: PeerKind::RdInstance, distinguisher, ..ipv4(192) }
}

fn local_instance(distinguisher: u64) -> Peer {
    Peer { kind: PeerKind::LocalInstance, distinguisher, ..ipv4(192) }
}

fn loc_rib(distinguisher: u64) -> Peer {
    Peer::loc_rib(&Router::usual(), distinguisher, &[Family::IPV4])
}

fn route(number: u16) -> Route {
    Route::numbered(Family::IPV4, number)
}

/// Only the first peer has ADD-PATH, and it goes on sending after the second is down.
fn session(one: &Peer, other: &Peer) -> Session {
    let view = if one.kind == PeerKind::LocRib { View::LocRib } else { View::InPre };
    let empty = Update::new(view, Family::IPV4, Peer::AS);
    // Any two /24s also parse as one route with a path ID, so only the Peer Up says which is meant.
    let announcement = Update { announced: vec![route(1), route(2)], ..empty.clone() };

    let mut session = Session::new(vec![Peer { add_path: vec![Family::IPV4], ..one.clone() }, other.clone()]);
    session.add_step(0, Action::Up);
    session.add_step(1, Action::Up);
    session.send(0, announcement.clone());
    session.send(1, announcement);
    session.add_step(1, Action::Down(Reason::RemoteNoData, Vec::new()));
    session.send(0, Update { withdrawn: vec![route(1)], ..empty.clone() });
    session.send(0, Update { announced: vec![route(3)], ..empty });
    session
}
