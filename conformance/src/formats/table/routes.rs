//! Which announcements stand.

use std::collections::BTreeMap;
use std::net::IpAddr;

use bmp::__peers::{self, Identity, Roster, is_unnumbered};
use bmp::bgp::FamilySet;
use bmp::{Message, Peer, PeerDown, RouteMonitoring};

use super::key::RouteKey;
use super::spool::Spool;
use crate::error::{Result, fail};
use crate::formats::filter::Filter;
use crate::limits::{Limits, past};
use crate::stream::feed::Item;

/// The number of a message in the spool, and the position of a route among that message's.
type Announcement = (u64, usize);
type Peers = BTreeMap<Identity, BTreeMap<RouteKey, Announcement>>;
/// A sysName, and the address that the session came from.
type Router = (String, Option<IpAddr>);
/// Takes a message, and the positions of those of its routes that stand, in order.
pub(crate) type Standing<'a> = &'a mut dyn FnMut(&Item<'_, '_>, &[usize]) -> Result<()>;

pub(crate) struct Table {
    limits: Limits,
    spool: Spool,
    /// By session.
    open: BTreeMap<usize, Peers>,
    /// The Loc-RIBs of each of those, whose emulated peers can go down one by one.
    loc_ribs: BTreeMap<usize, Roster<()>>,
    /// What ended sessions left, each with the first session that can be the same router's return.
    ended: BTreeMap<Router, Vec<(usize, Peers)>>,
    /// What ended sessions left whose routers had no name.
    nameless: Vec<Peers>,
    routes: usize,
}

impl Table {
    pub(crate) fn new(limits: &Limits) -> Self {
        let spool = Spool::default();
        Self {
            limits: *limits,
            spool,
            open: BTreeMap::new(),
            loc_ribs: BTreeMap::new(),
            ended: BTreeMap::new(),
            nameless: Vec::new(),
            routes: 0,
        }
    }

    pub(crate) fn take(&mut self, item: &Item<'_, '_>, filter: &Filter) -> Result<()> {
        // A malformed Peer Up or Peer Down changes how later routes are read, so all that may matter is kept.
        if item.decoded.as_ref().is_ok_and(|message| message.peer().is_some() && !filter.has_peer(message)) {
            return Ok(());
        }
        let number = self.spool.push(item)?;
        match item.decoded {
            Ok(Message::RouteMonitoring(monitoring)) => self.update(item.place.session, number, monitoring, filter),
            Ok(Message::PeerDown(down)) => match self.families_that_stay(item.place.session, down) {
                Some(families) => self.keep_only(item.place.session, &down.peer, families),
                None => self.peer_down(item.place.session, &down.peer),
            },
            Ok(Message::PeerUp(up)) if is_unnumbered(&up.peer) || up.peer.is_loc_rib() => {
                self.open.entry(item.place.session).or_default().entry(identity(&up.peer)).or_default();
                if up.peer.is_loc_rib() {
                    let roster = Roster::new(self.limits.codec.peers);
                    self.loc_ribs.entry(item.place.session).or_insert(roster).come_up(up);
                }
            }
            _ => {}
        }
        if self.routes > self.limits.routes {
            return Err(fail!("{}: the table is {}", item.place, past("routes", self.limits.routes)));
        }
        Ok(())
    }

    fn update(&mut self, session: usize, number: u64, monitoring: &RouteMonitoring<'_>, filter: &Filter) {
        let routes = self.open.entry(session).or_default().entry(identity(&monitoring.peer)).or_default();
        let before = routes.len();
        let rib = monitoring.peer.rib();
        // A route that one UPDATE both withdraws and announces is announced (RFC 4271 §4.3).
        for route in monitoring.routes().filter(|route| route.is_withdrawn()) {
            routes.remove(&RouteKey::new(rib, &route));
        }
        for (position, route) in monitoring.routes().enumerate() {
            if !route.is_withdrawn() && filter.has_route(&route) {
                routes.insert(RouteKey::new(rib, &route), (number, position));
            }
        }
        self.routes = self.routes + routes.len() - before;
    }

    /// The families of a Loc-RIB's other emulated peers, if a Peer Down names one with families of its own.
    fn families_that_stay(&mut self, session: usize, down: &PeerDown<'_>) -> Option<FamilySet> {
        let roster = self.loc_ribs.get_mut(&session).filter(|_| down.peer.is_loc_rib())?;
        let before = roster.find(&down.peer)?.presence.negotiation(down.peer.rib())?.families;
        let after = roster.go_down(&down.peer, Some(down))?.presence.negotiation(down.peer.rib())?.families;
        (after != before).then_some(after)
    }

    fn keep_only(&mut self, session: usize, peer: &Peer<'_>, families: FamilySet) {
        let routes = self.open.entry(session).or_default().entry(identity(peer)).or_default();
        let before = routes.len();
        routes.retain(|key, _| families.contains(key.family));
        self.routes -= before - routes.len();
    }

    fn peer_down(&mut self, session: usize, peer: &Peer<'_>) {
        let peers = self.open.entry(session).or_default();
        let (key, detail) = identity(peer);
        let mut gone = vec![(key, detail)];
        if key.without_bgp_id() == Some(key) {
            // Some routers give a Loc-RIB its BGP ID only in Route Monitoring.
            let is_same_instance = |other: &&Identity| other.0.without_bgp_id() == Some(key) && other.1 == detail;
            gone.extend(peers.keys().filter(is_same_instance));
        } else if !peers.contains_key(&(key, detail)) {
            // Some have forgotten a peer's BGP ID by now, or leave the F flag out.
            let alike = Vec::from_iter(peers.range((key, 0)..=(key, u64::MAX)).map(|(other, _)| *other).take(2));
            gone.extend(
                alike.first().filter(|_| alike.len() == 1 && (peer.is_loc_rib() || peer.bgp_id().is_unspecified())),
            );
        }
        self.routes -=
            gone.iter().filter_map(|identity| peers.remove(identity)).map(|routes| routes.len()).sum::<usize>();
    }

    /// The end of a session withdraws nothing. `next_session` is the first that may be its router's return.
    pub(crate) fn end(&mut self, session: usize, router: Option<Router>, next_session: usize) {
        self.loc_ribs.remove(&session);
        let Some(peers) = self.open.remove(&session) else { return };
        match router {
            Some(router) => self.ended.entry(router).or_default().push((next_session, peers)),
            None => self.nameless.push(peers),
        }
    }

    /// A router that returns sends its tables anew (RFC 7854 §3.3), so what its ended sessions left is out of date.
    pub(crate) fn initiate(&mut self, session: usize, router: &Router) {
        let Some(ended) = self.ended.get_mut(router) else { return };
        for (_, peers) in ended.extract_if(.., |(next_session, _)| *next_session <= session) {
            self.routes -= peers.values().map(BTreeMap::len).sum::<usize>();
        }
    }

    /// Gives every message again, in order.
    pub(crate) fn finish(self, standing: Standing<'_>) -> Result<()> {
        let ended = self.ended.into_values().flatten().map(|(_, peers)| peers);
        let all = self.open.into_values().chain(ended).chain(self.nameless);
        let mut announcements = Vec::from_iter(all.flat_map(Peers::into_values).flat_map(BTreeMap::into_values));
        announcements.sort_unstable();
        let mut rest = announcements.into_iter().peekable();
        self.spool.replay(self.limits.codec, &mut |number, item| {
            let of_message = std::iter::from_fn(|| rest.next_if(|(message, _)| *message == number));
            standing(item, &Vec::from_iter(of_message.map(|(_, position)| position)))
        })
    }
}

/// Only unnumbered peers and Loc-RIBs share a key. Any other peer has one table, whatever its AS and BGP ID.
fn identity(peer: &Peer<'_>) -> Identity {
    if is_unnumbered(peer) || peer.is_loc_rib() { __peers::identity(peer) } else { (peer.key(), 0) }
}
