//! Pairs of peers that differ in one part of their identity, and so share no state.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::recipe::Recipe;
use super::routes::{Family, Route, Update, View};
use super::session::{Action, Peer, PeerKind, Reason, Session};

const INSTANCE: u64 = 0xfbf5_0000_0001;

pub(crate) fn look_alikes() -> Vec<Recipe> {
    let recipe = |(name, difference, one, other): (&str, &str, Peer, Peer)| {
        let rule = if one.kind == PeerKind::LocRib { "station.loc-rib" } else { "station.peer-identity" };
        let title = format!("Peers that differ only in {difference} keep their own capabilities, routes and lives");
        Recipe::new(format!("look-alikes/{name}"), title, &[rule], &["path_id"], move || session(&one, &other))
    };
    pairs().into_iter().map(recipe).collect()
}

/// The case's name, what sets the two apart, and the two.
fn pairs() -> Vec<(&'static str, &'static str, Peer, Peer)> {
    let at = |address: IpAddr| Peer::new(address, &[Family::IPV4]);
    let ipv4 = |first| at(Ipv4Addr::new(first, 0, 2, 1).into());
    let ipv6 = |network, host| at(Ipv6Addr::new(0x2001, 0xdb8, 0, network, host, 0, 0xc000, 0x201).into());
    let instance = |kind, distinguisher| Peer { kind, distinguisher, ..ipv4(192) };
    let vrf = |distinguisher| instance(PeerKind::RdInstance, distinguisher);
    let loc_rib = |distinguisher| Peer::loc_rib(&Session::new(Vec::new()).router, distinguisher, &[Family::IPV4]);
    vec![
        ("ipv4-address", "the first byte of an IPv4 address", ipv4(192), ipv4(10)),
        ("ipv6-network", "the first half of an IPv6 address", ipv6(0, 0), ipv6(1, 0)),
        ("ipv6-host", "the second half of an IPv6 address", ipv6(0, 0), ipv6(0, 1)),
        ("address-family", "the twelve bytes that IPv4 leaves zero", ipv4(192), ipv6(0, 0)),
        ("global-and-vrf", "being in a VRF", ipv4(192), vrf(INSTANCE)),
        ("distinguisher-number", "the last byte of a distinguisher", vrf(INSTANCE), vrf(INSTANCE + 1)),
        ("distinguisher-as", "the AS of a distinguisher", vrf(INSTANCE), vrf(INSTANCE + (1 << 32))),
        ("distinguisher-type", "the type of a distinguisher", vrf(INSTANCE), vrf(INSTANCE + (2 << 48))),
        ("peer-type", "their type", vrf(INSTANCE), instance(PeerKind::LocalInstance, INSTANCE)),
        ("loc-rib-distinguisher", "a Loc-RIB's distinguisher", loc_rib(0), loc_rib(INSTANCE)),
        ("loc-rib-bgp-id", "a Loc-RIB's BGP ID", loc_rib(0), Peer { bgp_id: Ipv4Addr::new(10, 0, 2, 2), ..loc_rib(0) }),
    ]
}

/// The first has ADD-PATH and outlives the second.
fn session(one: &Peer, other: &Peer) -> Session {
    let view = if one.kind == PeerKind::LocRib { View::LocRib } else { View::InPre };
    let empty = Update::new(view, Family::IPV4, Peer::AS);
    // Any two /24s also parse as one route with an ID.
    let route = |number| Route::numbered(Family::IPV4, number);
    let announcement = Update { announced: vec![route(1), route(2)], ..empty.clone() };

    let mut session = Session::new(vec![Peer { add_path: vec![Family::IPV4], ..one.clone() }, other.clone()]);
    session.then(0, Action::Up);
    session.then(1, Action::Up);
    session.send(0, announcement.clone());
    session.send(1, announcement);
    session.then(1, Action::Down(Reason::RemoteNoData, Vec::new()));
    session.send(0, Update { withdrawn: vec![route(1)], ..empty.clone() });
    session.send(0, Update { announced: vec![route(3)], ..empty });
    session
}
