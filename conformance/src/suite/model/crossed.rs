//! Every view with every family: announced, replaced and withdrawn, with and without path IDs.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::recipe::Recipe;
use super::routes::{Family, Route, Segment, Update, View};
use super::session::{Peer, PeerKind, Session};

pub(in crate::suite) fn crossed() -> Vec<Recipe> {
    let mut recipes = Vec::new();
    for view in View::ADJACENT.into_iter().chain([View::LocRib]) {
        for family in Family::ALL {
            let rule = if view == View::LocRib { "station.loc-rib" } else { "station.views" };
            recipes.push(Recipe::new(
                format!("crossed/{}/{}", view.name(), family.name).replace('_', "-"),
                format!("Routes of {} come, change and go in {}, with and without path IDs", family.name, view.name()),
                &[rule, "station.families", "station.add-path"],
                &["prefix", "rib"],
                move || session(view, family),
            ));
        }
    }
    recipes
}

fn session(view: View, family: Family) -> Session {
    // The instance's distinguisher is not that of any route in it.
    const INSTANCE: u64 = 0xfbf5_0000_0063;
    let mut session = Session::new(Vec::new());
    let (plain, other) = if view == View::LocRib {
        (Peer::loc_rib(&session.router, 0, &[family]), Peer::loc_rib(&session.router, INSTANCE, &[family]))
    } else {
        let in_vrf = Peer::new(Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, 1), &[family]);
        (
            Peer::new(Ipv4Addr::new(192, 0, 2, 1), &[family]),
            Peer { kind: PeerKind::RdInstance, distinguisher: INSTANCE, ..in_vrf },
        )
    };
    session.peers = vec![plain, Peer { add_path: vec![family], ..other }];

    let first_as = if view == View::OutPost { Session::ROUTER_AS } else { Peer::AS };
    let empty = Update::new(view, family, first_as);
    let route = |number| Route::numbered(family, number);
    let default_route = Route::new(0, 0);
    let mut replacement = Update { announced: vec![route(2)], ..empty.clone() };
    replacement.attributes.as_path = vec![Segment::Sequence(vec![first_as, 4_200_000_000, 64510])];
    let updates = [
        Update { announced: vec![route(1), route(2), default_route.clone()], ..empty.clone() },
        empty.clone(),
        replacement,
        Update { withdrawn: vec![route(1)], announced: vec![route(3)], ..empty.clone() },
        Update { withdrawn: vec![route(2), default_route], ..empty.clone() },
        Update { announced: vec![route(1)], ..empty },
    ];
    for update in updates {
        session.send(0, update.clone());
        session.send(1, update);
    }
    session
}
