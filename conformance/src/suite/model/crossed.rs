//! Every view with every family: announced, replaced and withdrawn, with and without path IDs.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::recipe::Recipe;
use super::routes::{Family, Route, Segment, Update, View};
use super::session::{Peer, PeerKind, Session};

/// The distinguisher of a VRF, which is not that of any route in it.
const INSTANCE: u64 = 0xfbf5_0000_0063;

pub(crate) fn crossed() -> Vec<Recipe> {
    let mut recipes = Vec::new();
    for family in Family::ALL {
        for view in View::ADJACENT.into_iter().chain([View::LocRib]) {
            let id = format!("crossed/{}/{}", view.name(), family.name).replace('_', "-");
            let title = format!("Routes of {} come, change and go in {}", family.name, view.name());
            let rule = if view == View::LocRib { "station.loc-rib" } else { "station.views" };
            recipes.push(Recipe::new(
                format!("{id}-with-ids"),
                format!("{title}, in a VRF and with path IDs"),
                &["station.add-path", rule],
                &["prefix", "rib", "path_id"],
                move || changes(view, with_ids(view, family)),
            ));
            recipes.push(Recipe::new(id, title, &[rule, "station.families"], &["prefix", "rib"], move || {
                changes(view, plain(view, family))
            }));
        }
        recipes.push(Recipe::new(
            format!("crossed/default-route/{}", family.name).replace('_', "-"),
            format!("The default route of {} comes and goes", family.name),
            &["station.prefixes", "station.families"],
            &["prefix"],
            move || default_route(family),
        ));
    }
    recipes
}

fn plain(view: View, family: Family) -> Peer {
    match view {
        View::LocRib => Peer::loc_rib(&Session::new(Vec::new()).router, 0, &[family]),
        _ => Peer::new(Ipv4Addr::new(192, 0, 2, 1), &[family]),
    }
}

fn with_ids(view: View, family: Family) -> Peer {
    let peer = Peer { distinguisher: INSTANCE, add_path: vec![family], ..plain(view, family) };
    match view {
        View::LocRib => peer,
        _ => {
            Peer { kind: PeerKind::RdInstance, address: Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, 1).into(), ..peer }
        }
    }
}

fn changes(view: View, peer: Peer) -> Session {
    let family = peer.families[0];
    let first_as = if view == View::OutPost { Session::ROUTER_AS } else { Peer::AS };
    let empty = Update::new(view, family, first_as);
    let routes = |numbers: &[u16]| numbers.iter().map(|&number| Route::numbered(family, number)).collect();
    let mut replacement = Update { announced: routes(&[2]), ..empty.clone() };
    replacement.attributes.as_path = vec![Segment::Sequence(vec![first_as, 4_200_000_000, 64510])];

    let mut session = Session::new(vec![peer]);
    session.send(0, Update { announced: routes(&[1, 2]), ..empty.clone() });
    session.send(0, empty.clone());
    session.send(0, replacement);
    session.send(0, Update { withdrawn: routes(&[1]), announced: routes(&[3]), ..empty.clone() });
    session.send(0, Update { withdrawn: routes(&[2, 3]), ..empty.clone() });
    session.send(0, Update { announced: routes(&[1]), ..empty });
    session
}

fn default_route(family: Family) -> Session {
    let empty = Update::new(View::InPre, family, Peer::AS);
    let mut session = Session::new(vec![plain(View::InPre, family)]);
    session.send(0, Update { announced: vec![Route::new(0, 0)], ..empty.clone() });
    session.send(0, Update { withdrawn: vec![Route::new(0, 0)], ..empty.clone() });
    session.send(0, Update { announced: vec![Route::numbered(family, 1), Route::new(0, 0)], ..empty });
    session
}
