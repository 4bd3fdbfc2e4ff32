//! Every view with every family: announced, replaced and withdrawn, with and without path IDs.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::recipe::Recipe;
use super::routes::{Family, Route, Segment, Update, View};
use super::session::{Peer, PeerKind, Router, Session};

/// The distinguisher of a VRF, which is not that of any route in it.
const INSTANCE: u64 = 0xfbf5_0000_0063;

pub(crate) fn crossed() -> Vec<Recipe> {
    let mut recipes = Vec::new();
    for family in Family::ALL {
        for view in View::ADJ_RIBS.into_iter().chain([View::LocRib]) {
            recipes.extend(recipes_of_view(view, family));
        }
        recipes.push(default_route_recipe(family));
    }
    recipes
}

/// One recipe with path IDs, and one without.
fn recipes_of_view(view: View, family: Family) -> [Recipe; 2] {
    let id = format!("crossed/{}/{}", view.name(), family.name).replace('_', "-");
    let title = format!("Routes of {} come, change and go in {}", family.name, view.name());
    let rule = if view == View::LocRib { "station.loc-rib" } else { "station.views" };
    let with_ids = Recipe::new(
        format!("{id}-with-ids"),
        format!("{title}, in a VRF and with path IDs"),
        &["station.add-path", rule],
        &["prefix", "rib", "path_id"],
        move || changing_routes(view, vrf_peer_with_path_ids(view, family)),
    );
    let without_ids = Recipe::new(id, title, &[rule, "station.families"], &["prefix", "rib"], move || {
        changing_routes(view, plain_peer(view, family))
    });
    [with_ids, without_ids]
}

fn default_route_recipe(family: Family) -> Recipe {
    Recipe::new(
        format!("crossed/default-route/{}", family.name).replace('_', "-"),
        format!("The default route of {} comes and goes", family.name),
        &["station.prefixes", "station.families"],
        &["prefix"],
        move || default_route(family),
    )
}

fn plain_peer(view: View, family: Family) -> Peer {
    match view {
        View::LocRib => Peer::loc_rib(&Router::usual(), 0, &[family]),
        _ => Peer::new(Ipv4Addr::new(192, 0, 2, 1), &[family]),
    }
}

fn vrf_peer_with_path_ids(view: View, family: Family) -> Peer {
    let mut peer = Peer { distinguisher: INSTANCE, add_path: vec![family], ..plain_peer(view, family) };
    if view != View::LocRib {
        peer.kind = PeerKind::RdInstance;
        peer.address = Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, 1).into();
    }
    peer
}

fn numbered_routes(family: Family, numbers: &[u16]) -> Vec<Route> {
    numbers.iter().map(|&number| Route::numbered(family, number)).collect()
}

fn changing_routes(view: View, peer: Peer) -> Session {
    let family = peer.families[0];
    let first_as = if view == View::OutPost { Router::AS } else { Peer::AS };
    let empty = Update::new(view, family, first_as);
    let end_of_rib = empty.clone();
    let mut replacement = Update { announced: numbered_routes(family, &[2]), ..empty.clone() };
    replacement.attributes.as_path = vec![Segment::Sequence(vec![first_as, 4_200_000_000, 64510])];

    let mut session = Session::new(vec![peer]);
    session.send(0, Update { announced: numbered_routes(family, &[1, 2]), ..empty.clone() });
    session.send(0, end_of_rib);
    session.send(0, replacement);
    session.send(
        0,
        Update { withdrawn: numbered_routes(family, &[1]), announced: numbered_routes(family, &[3]), ..empty.clone() },
    );
    session.send(0, Update { withdrawn: numbered_routes(family, &[2, 3]), ..empty.clone() });
    session.send(0, Update { announced: numbered_routes(family, &[1]), ..empty });
    session
}

fn default_route(family: Family) -> Session {
    let empty = Update::new(View::InPre, family, Peer::AS);
    let mut session = Session::new(vec![plain_peer(View::InPre, family)]);
    session.send(0, Update { announced: vec![Route::new(0, 0)], ..empty.clone() });
    session.send(0, Update { withdrawn: vec![Route::new(0, 0)], ..empty.clone() });
    session.send(0, Update { announced: vec![Route::numbered(family, 1), Route::new(0, 0)], ..empty });
    session
}
