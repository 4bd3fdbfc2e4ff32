//! The life of each peer: up, routes, down.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv4Addr};

use bmp::__peers::{Arrival, Life, Member, Negotiation, Roster, is_unnumbered};
use bmp::code::{MessageType, PeerDownReason, PeerType};
use bmp::{Message, Peer, PeerDown, PeerUp, RouteMonitoring};

use super::dump::{DumpEnd, Dumps};
use super::excuse::Excuse;
use super::guesses::Guesses;
use super::judge::Judge;
use super::loc_rib_names::LocRibNames;
use super::rule::{Rule, Rules};
use super::session::History;
use super::spans::{PEER_ADDRESS, PEER_FLAGS, PEER_IDENTITY, PEER_TYPE};

/// What is kept of one peer, beside its Peer Ups.
#[derive(Default)]
struct PeerState {
    /// The AS and BGP ID of its latest Peer Up.
    identity: Option<(u32, Ipv4Addr)>,
    /// The F flag of a Loc-RIB's latest Peer Up.
    is_filtered: bool,
    names: LocRibNames,
    dumps: Dumps,
    guesses: Guesses,
}

/// What the session knows of a message's peer.
#[derive(Default)]
pub(super) struct KnownPeer<'p> {
    /// `None` unless a Peer Up that could be read stands for this view.
    pub(super) negotiation: Option<Negotiation>,
    /// The negotiation lists all of the peer's families. A Loc-RIB may have had another Peer Up that was missed.
    pub(super) has_all_families: bool,
    pub(super) guesses: Option<&'p mut Guesses>,
}

/// A peer, whatever the type in its header.
#[derive(PartialEq, Eq, Hash)]
enum UntypedPeer {
    Neighbour {
        address: IpAddr,
        asn: u32,
        bgp_id: Ipv4Addr,
    },
    /// A peer with no address, which stands for the router's own routes.
    Own {
        distinguisher: u64,
    },
}

impl UntypedPeer {
    fn of(peer: &Peer<'_>) -> Self {
        if peer.address().is_unspecified() {
            Self::Own { distinguisher: peer.distinguisher().0 }
        } else {
            Self::Neighbour { address: peer.address(), asn: peer.asn(), bgp_id: peer.bgp_id() }
        }
    }
}

struct LatestPeerUp {
    peer_type: PeerType,
    /// Its position in the session.
    message: u64,
}

pub(super) struct Peers {
    roster: Roster<PeerState>,
    /// These show when a peer's later messages have another type than its Peer Up.
    latest_ups: HashMap<UntypedPeer, LatestPeerUp>,
}

impl Peers {
    pub(super) fn new(limit: u32) -> Self {
        Self { roster: Roster::new(limit), latest_ups: HashMap::new() }
    }

    /// After a gap, any peer may have come or gone.
    pub(super) fn forget_all(&mut self, judge: &mut Judge<'_, '_>) {
        for mut member in self.roster.drain() {
            member.state.guesses.end(judge);
        }
        self.latest_ups.clear();
    }

    /// A Peer Up or Peer Down that cannot be read still counts, or every later message would be blamed.
    pub(super) fn note_unreadable(&mut self, judge: &mut Judge<'_, '_>, kind: MessageType, peer: &Peer<'_>) {
        let member = match kind {
            MessageType::PEER_UP => self.roster.come_up_unread(peer),
            MessageType::PEER_DOWN => self.roster.go_down(peer, None),
            _ => None,
        };
        if let Some(member) = member {
            std::mem::take(&mut member.state).end(judge, DumpEnd::PeerDown);
        }
    }

    /// Judges the peers that are still up when the session or the input ends.
    pub(super) fn end(&mut self, judge: &mut Judge<'_, '_>, ending: DumpEnd) {
        for member in self.roster.drain() {
            member.state.end(judge, ending);
        }
    }

    #[inline]
    pub(super) fn check(
        &mut self,
        judge: &mut Judge<'_, '_>,
        message: &Message<'_>,
        history: History,
    ) -> KnownPeer<'_> {
        if let Message::PeerUp(up) = message {
            self.come_up(judge, up, message);
            return KnownPeer::default();
        }
        let Some(peer) = message.peer() else { return KnownPeer::default() };
        let life = self.roster.find(&peer).map_or(Life::Unannounced, |member| member.presence.life(peer.rib()));
        self.check_life(judge, message, &peer, life, history);
        if let Message::PeerDown(down) = message {
            self.go_down(judge, down, message, life);
            return KnownPeer::default();
        }
        let Some(member) = self.roster.find_or_add(&peer) else { return KnownPeer::default() };
        if has_peer_up(life) {
            member.state.check_identity(judge, &peer);
        }
        // Once the BGP session has ended, withdrawals are a clearing out and no part of a dump.
        if life == Life::Up
            && let Message::RouteMonitoring(monitoring) = message
        {
            note_routes(judge, member, monitoring);
        }
        let negotiation = if has_peer_up(life) { member.presence.negotiation(peer.rib()) } else { None };
        let is_undamaged = negotiation.is_some_and(|negotiation| !negotiation.is_damaged);
        KnownPeer {
            negotiation,
            has_all_families: is_undamaged && (history == History::Complete || !peer.is_loc_rib()),
            guesses: Some(&mut member.state.guesses),
        }
    }

    #[inline]
    fn check_life(
        &self,
        judge: &mut Judge<'_, '_>,
        message: &Message<'_>,
        peer: &Peer<'_>,
        life: Life,
        history: History,
    ) {
        const RULES_FOR_ROUTES: Rules = Rules::of(&[Rule::PeerUpFirst, Rule::PeerUpType, Rule::PeerAfterDown]);
        match (message, life) {
            (Message::RouteMonitoring(_), Life::Up) => judge.exercised.add(RULES_FOR_ROUTES),
            (Message::RouteMonitoring(_), Life::Down) => {
                judge.raise(Rule::PeerAfterDown, PEER_ADDRESS, || "routes follow this peer's Peer Down".into());
            }
            (Message::RouteMonitoring(monitoring), Life::Ending) => check_after_session_ended(judge, monitoring),
            (_, Life::Up | Life::Ending) => judge.exercised.insert(Rule::PeerNotUp),
            (_, Life::Down) => judge.raise(Rule::PeerNotUp, PEER_ADDRESS, || "this peer has already gone down".into()),
            (_, Life::Unannounced) if history == History::Complete => self.blame_unannounced(judge, message, peer),
            (_, Life::Unannounced) => {}
        }
    }

    #[cold]
    fn blame_unannounced(&self, judge: &mut Judge<'_, '_>, message: &Message<'_>, peer: &Peer<'_>) {
        // A router may have both a Loc-RIB and the older form of a peer for its own routes.
        if let Some(up) = self.latest_ups.get(&UntypedPeer::of(peer))
            && up.peer_type != peer.peer_type()
            && up.peer_type != PeerType::LOC_RIB
        {
            judge.raise(Rule::PeerUpType, PEER_TYPE, || {
                let own = peer.peer_type().0;
                format!(
                    "this has peer type {own}, and its Peer Up, message {}, has peer type {}",
                    up.message, up.peer_type.0
                )
            });
            return;
        }
        let rule = if matches!(message, Message::RouteMonitoring(_)) { Rule::PeerUpFirst } else { Rule::PeerNotUp };
        judge.raise(rule, PEER_ADDRESS, || "this peer has had no Peer Up".into());
    }

    fn come_up(&mut self, judge: &mut Judge<'_, '_>, up: &PeerUp<'_>, message: &Message<'_>) {
        let peer = &up.peer;
        if self.latest_ups.len() < self.roster.limit as usize {
            let latest = LatestPeerUp { peer_type: peer.peer_type(), message: judge.place.message };
            self.latest_ups.insert(UntypedPeer::of(peer), latest);
        }
        let shares_address = self.roster.find(peer).is_some_and(|other| {
            other.presence.life(peer.rib()) == Life::Up && other.state.identity != Some((peer.asn(), peer.bgp_id()))
        });
        let Some((arrival, Member { state, .. })) = self.roster.come_up(up) else { return };
        state.identity = Some((peer.asn(), peer.bgp_id()));
        state.is_filtered = peer.is_filtered();
        if peer.is_loc_rib() {
            state.names.come_up(judge, peer, message, arrival);
        } else {
            let is_first = arrival == Arrival::New && (!shares_address || is_unnumbered(peer));
            judge.require(Rule::PeerUpRepeated, is_first, PEER_ADDRESS, || "this peer is already up".into());
        }
    }

    fn go_down(&mut self, judge: &mut Judge<'_, '_>, down: &PeerDown<'_>, message: &Message<'_>, life: Life) {
        if let Some(member) = self.roster.find(&down.peer)
            && has_peer_up(life)
        {
            member.state.check_identity(judge, &down.peer);
        }
        let Some(Member { presence, state }) = self.roster.go_down(&down.peer, Some(down)) else { return };
        // Under any other reason there is no place for the name, and that reason is the fault.
        if down.peer.is_loc_rib() && down.reason == PeerDownReason::LOCAL_TLVS {
            state.names.go_down(judge, message);
        }
        if presence.is_down() {
            // Nothing of the peer is left.
            std::mem::take(state).end(judge, DumpEnd::PeerDown);
        } else if presence.life(down.peer.rib()) == Life::Up {
            // It ended one of several look-alike Peer Ups of this view, and which is not known.
            state.dumps.excuse_all();
        } else {
            // It ended this view, and others have Peer Ups of their own.
            state.dumps.end(judge, DumpEnd::PeerDown, |view| presence.life(view) != Life::Up);
        }
    }
}

/// Whether a Peer Up still stands for a view, even if another view's Peer Down has said that the BGP session ended.
fn has_peer_up(life: Life) -> bool {
    matches!(life, Life::Up | Life::Ending)
}

/// Another view's Peer Down said that the BGP session ended, so this view has nothing left to announce.
fn check_after_session_ended(judge: &mut Judge<'_, '_>, monitoring: &RouteMonitoring<'_>) {
    let announces = monitoring.routes().any(|route| !route.is_withdrawn());
    judge.excusing(Some(Excuse::warning("this view's own Peer Up has had none")), |judge| {
        judge.require(Rule::PeerAfterDown, !announces, PEER_ADDRESS, || {
            "routes follow a Peer Down which said that this peer's session ended".into()
        });
    });
}

#[inline]
fn note_routes(judge: &Judge<'_, '_>, member: &mut Member<PeerState>, monitoring: &RouteMonitoring<'_>) {
    let Ok(update) = monitoring.update() else { return };
    member.state.dumps.note(judge, monitoring.peer.rib(), update);
    if monitoring.peer.is_loc_rib() {
        for section in update.sections() {
            member.presence.note_family(section.family());
        }
    }
}

impl PeerState {
    #[inline]
    fn check_identity(&self, judge: &mut Judge<'_, '_>, peer: &Peer<'_>) {
        let Some((asn, bgp_id)) = self.identity else { return };
        let rule = if peer.is_loc_rib() { Rule::LocRibIdentity } else { Rule::PeerIdentity };
        judge.require(rule, peer.asn() == asn && peer.bgp_id() == bgp_id, PEER_IDENTITY, || {
            format!("this has AS {} and ID {}, and the Peer Up had AS {asn} and ID {bgp_id}", peer.asn(), peer.bgp_id())
        });
        if peer.is_loc_rib() {
            judge.require(Rule::LocRibFilteredFlag, peer.is_filtered() == self.is_filtered, PEER_FLAGS, || {
                let state = if peer.is_filtered() { "set" } else { "clear" };
                format!("the F flag is {state}, unlike in this Loc-RIB's Peer Up")
            });
        }
    }

    fn end(mut self, judge: &mut Judge<'_, '_>, ending: DumpEnd) {
        self.dumps.end(judge, ending, |_| true);
        self.guesses.end(judge);
    }
}
