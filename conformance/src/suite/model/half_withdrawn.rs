//! A session that announces a large table, and then withdraws every second route.

use std::net::Ipv4Addr;

use super::recipe::Recipe;
use super::routes::{Family, Route, Update, View};
use super::session::{Peer, Session};

const ROUTES: u16 = 10_000;
const ROUTES_PER_UPDATE: usize = 250;

pub(crate) fn half_withdrawn() -> Recipe {
    let title = "Of 10,000 routes, every second one is withdrawn".into();
    Recipe::new("state/half-withdrawn".into(), title, &["station.replacement"], &["prefix"], session)
}

fn session() -> Session {
    let all_routes = Vec::from_iter((0..ROUTES).map(|number| Route::numbered(Family::IPV4, number)));
    let every_second_route = Vec::from_iter(all_routes.iter().step_by(2).cloned());
    let empty = Update::new(View::InPre, Family::IPV4, Peer::AS);
    let end_of_rib = empty.clone();

    let mut session = Session::new(vec![Peer::new(Ipv4Addr::new(192, 0, 2, 1), &[Family::IPV4])]);
    for announced in all_routes.chunks(ROUTES_PER_UPDATE) {
        session.send(0, Update { announced: announced.to_vec(), ..empty.clone() });
    }
    session.send(0, end_of_rib);
    for withdrawn in every_second_route.chunks(ROUTES_PER_UPDATE) {
        session.send(0, Update { withdrawn: withdrawn.to_vec(), ..empty.clone() });
    }
    session
}
