//! Which announcements stand.

use std::collections::BTreeMap;
use std::net::IpAddr;

use bmp::__peers::{self, Identity, Roster, is_unnumbered};
use bmp::bgp::FamilySet;
use bmp::{Message, Peer, PeerDown, PeerUp, RouteMonitoring};

use super::key::RouteKey;
use super::spool::Spool;
use crate::error::{Result, fail};
use crate::formats::filter::Filter;
use crate::limits::{Limits, past};
use crate::stream::feed::Item;

/// Where a route was announced.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Announcement {
    /// The number of the message in the spool.
    message: u64,
    /// The position of the route among that message's.
    position: usize,
}

type Routes = BTreeMap<RouteKey, Announcement>;
type Peers = BTreeMap<Identity, Routes>;

/// What a router is known by when it returns in another session.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Router {
    /// Its sysName.
    pub(crate) name: String,
    pub(crate) address: Option<IpAddr>,
}

/// The routes that a session left when it ended.
struct Ended {
    /// The first session that can be the same router's return.
    next_session: usize,
    peers: Peers,
}

/// Takes a message, and the positions of those of its routes that stand, in order.
pub(crate) type Standing<'a> = &'a mut dyn FnMut(&Item<'_, '_>, &[usize]) -> Result<()>;

pub(crate) struct Table {
    limits: Limits,
    spool: Spool,
    /// The routes of each open session.
    open: BTreeMap<usize, Peers>,
    /// The Loc-RIBs of each open session, whose emulated peers can go down one by one.
    loc_ribs: BTreeMap<usize, Roster<()>>,
    ended: BTreeMap<Router, Vec<Ended>>,
    /// The routes of ended sessions whose routers had no name, and so cannot be seen to return.
    nameless: Vec<Peers>,
    route_count: usize,
}

impl Table {
    pub(crate) fn new(limits: &Limits) -> Self {
        Self {
            limits: *limits,
            spool: Spool::default(),
            open: BTreeMap::new(),
            loc_ribs: BTreeMap::new(),
            ended: BTreeMap::new(),
            nameless: Vec::new(),
            route_count: 0,
        }
    }

    pub(crate) fn add(&mut self, item: &Item<'_, '_>, filter: &Filter) -> Result<()> {
        // A malformed Peer Up or Peer Down changes how later routes are read, so all that may matter is kept.
        if item.decoded.as_ref().is_ok_and(|message| message.peer().is_some() && !filter.admits_peer(message)) {
            return Ok(());
        }
        let number = self.spool.push(item)?;
        let session = item.place.session;
        match item.decoded {
            Ok(Message::RouteMonitoring(monitoring)) => self.update(session, number, monitoring, filter),
            Ok(Message::PeerUp(up)) => self.peer_up(session, up),
            Ok(Message::PeerDown(down)) => match self.families_that_stay(session, down) {
                Some(families) => self.keep_only(session, &down.peer, families),
                None => self.remove_peer(session, &down.peer),
            },
            _ => {}
        }
        if self.route_count > self.limits.routes {
            return Err(fail!("{}: the table is {}", item.place, past("routes", self.limits.routes)));
        }
        Ok(())
    }

    /// Adds the peer if it is new.
    fn routes_of(&mut self, session: usize, peer: &Peer<'_>) -> &mut Routes {
        self.open.entry(session).or_default().entry(identity(peer)).or_default()
    }

    fn peer_up(&mut self, session: usize, up: &PeerUp<'_>) {
        // A peer that may share its key gets a table at once, so that its Peer Down is not taken for another's.
        if may_share_key(&up.peer) {
            self.routes_of(session, &up.peer);
        }
        if up.peer.is_loc_rib() {
            let roster = Roster::new(self.limits.codec.peers);
            self.loc_ribs.entry(session).or_insert(roster).come_up(up);
        }
    }

    fn update(&mut self, session: usize, number: u64, monitoring: &RouteMonitoring<'_>, filter: &Filter) {
        let routes = self.routes_of(session, &monitoring.peer);
        let before = routes.len();
        let rib = monitoring.peer.rib();
        // A route that one UPDATE both withdraws and announces is announced (RFC 4271 §4.3).
        for route in monitoring.routes().filter(|route| route.is_withdrawn()) {
            routes.remove(&RouteKey::new(rib, &route));
        }
        for (position, route) in monitoring.routes().enumerate() {
            if !route.is_withdrawn() && filter.admits_route(&route) {
                routes.insert(RouteKey::new(rib, &route), Announcement { message: number, position });
            }
        }
        let after = routes.len();
        self.route_count = self.route_count + after - before;
    }

    /// The families of a Loc-RIB's other emulated peers, if a Peer Down names one with families of its own.
    fn families_that_stay(&mut self, session: usize, down: &PeerDown<'_>) -> Option<FamilySet> {
        if !down.peer.is_loc_rib() {
            return None;
        }
        let roster = self.loc_ribs.get_mut(&session)?;
        let before = roster.find(&down.peer)?.presence.negotiation(down.peer.rib())?.families;
        let after = roster.go_down(&down.peer, Some(down))?.presence.negotiation(down.peer.rib())?.families;
        (after != before).then_some(after)
    }

    fn keep_only(&mut self, session: usize, peer: &Peer<'_>, families: FamilySet) {
        let routes = self.routes_of(session, peer);
        let before = routes.len();
        routes.retain(|key, _| families.contains(key.family));
        let after = routes.len();
        self.route_count -= before - after;
    }

    fn remove_peer(&mut self, session: usize, peer: &Peer<'_>) {
        let peers = self.open.entry(session).or_default();
        for identity in meant_by_peer_down(peers, peer) {
            if let Some(routes) = peers.remove(&identity) {
                self.route_count -= routes.len();
            }
        }
    }

    /// The end of a session withdraws nothing. `next_session` is the first that may be its router's return.
    pub(crate) fn end_session(&mut self, session: usize, router: Option<Router>, next_session: usize) {
        self.loc_ribs.remove(&session);
        let Some(peers) = self.open.remove(&session) else { return };
        match router {
            Some(router) => self.ended.entry(router).or_default().push(Ended { next_session, peers }),
            None => self.nameless.push(peers),
        }
    }

    /// A router that returns sends its tables anew (RFC 7854 §3.3), so what its ended sessions left is out of date.
    pub(crate) fn initiate(&mut self, session: usize, router: &Router) {
        let Some(ended) = self.ended.get_mut(router) else { return };
        for outdated in ended.extract_if(.., |ended| ended.next_session <= session) {
            self.route_count -= outdated.peers.values().map(BTreeMap::len).sum::<usize>();
        }
    }

    /// Gives every message again, in order.
    pub(crate) fn finish(self, standing: Standing<'_>) -> Result<()> {
        let ended = self.ended.into_values().flatten().map(|ended| ended.peers);
        let all = self.open.into_values().chain(ended).chain(self.nameless);
        let mut announcements = Vec::from_iter(all.flat_map(Peers::into_values).flat_map(BTreeMap::into_values));
        announcements.sort_unstable();
        let mut rest = announcements.into_iter().peekable();
        self.spool.replay(self.limits.codec, &mut |number, item| {
            let of_message = std::iter::from_fn(|| rest.next_if(|next| next.message == number));
            standing(item, &Vec::from_iter(of_message.map(|announcement| announcement.position)))
        })
    }
}

/// The peers that a Peer Down with this header takes down.
fn meant_by_peer_down(peers: &Peers, peer: &Peer<'_>) -> Vec<Identity> {
    let (key, detail) = identity(peer);
    let mut meant = vec![(key, detail)];
    if key.without_bgp_id() == Some(key) {
        // Some routers give a Loc-RIB its BGP ID only in Route Monitoring.
        for &(other_key, other_detail) in peers.keys() {
            if other_key.without_bgp_id() == Some(key) && other_detail == detail {
                meant.push((other_key, other_detail));
            }
        }
    } else if !peers.contains_key(&(key, detail)) && (peer.is_loc_rib() || peer.bgp_id().is_unspecified()) {
        // Some routers have forgotten a peer's BGP ID by now, or leave the F flag out. The key decides if it is unique.
        let mut with_same_key = peers.range((key, 0)..=(key, u64::MAX));
        if let Some((only, _)) = with_same_key.next()
            && with_same_key.next().is_none()
        {
            meant.push(*only);
        }
    }
    meant
}

/// Only unnumbered peers and Loc-RIBs share a key. Any other peer has one table, whatever its AS and BGP ID.
fn may_share_key(peer: &Peer<'_>) -> bool {
    is_unnumbered(peer) || peer.is_loc_rib()
}

fn identity(peer: &Peer<'_>) -> Identity {
    if may_share_key(peer) { __peers::identity(peer) } else { (peer.key(), 0) }
}
