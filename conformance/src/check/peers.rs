//! The life of each peer: up, routes, down.

use std::collections::HashMap;
use std::net::{IpAddr, Ipv4Addr};

use bmp::__peers::{Arrival, Life, Member, Negotiation, Roster, is_unnumbered};
use bmp::code::{MessageType, PeerDownReason, PeerType};
use bmp::{Message, Peer, PeerDown, PeerUp, RouteMonitoring};

use super::dump::{Dumps, Ending};
use super::excuse::Excuse;
use super::guesses::Guesses;
use super::header::{ADDRESS, FLAGS, IDENTITY, TYPE};
use super::judge::Judge;
use super::names::Names;
use super::rule::{Rule, Rules};

/// What is kept of one peer, beside its Peer Ups.
#[derive(Default)]
struct Record {
    /// The AS and BGP ID of its latest Peer Up, and a Loc-RIB's F flag.
    identity: Option<(u32, Ipv4Addr)>,
    is_filtered: bool,
    names: Names,
    dumps: Dumps,
    guesses: Guesses,
}

/// What the session knows of a message's peer.
#[derive(Default)]
pub(super) struct Known<'p> {
    /// `None` unless a Peer Up that could be read stands for this view.
    pub(super) negotiation: Option<Negotiation>,
    /// That lists all of the peer's families. A Loc-RIB may have had another Peer Up that was missed.
    pub(super) has_all_families: bool,
    pub(super) guesses: Option<&'p mut Guesses>,
}

/// A peer, whatever the type in its header.
#[derive(PartialEq, Eq, Hash)]
enum Untyped {
    Neighbour(IpAddr, u32, Ipv4Addr),
    /// One with no address, in this instance.
    Own(u64),
}

impl Untyped {
    fn of(peer: &Peer<'_>) -> Self {
        match peer.address().is_unspecified() {
            true => Self::Own(peer.distinguisher().0),
            false => Self::Neighbour(peer.address(), peer.asn(), peer.bgp_id()),
        }
    }
}

pub(super) struct Peers {
    roster: Roster<Record>,
    /// The type and the message of each peer's latest Peer Up.
    types: HashMap<Untyped, (PeerType, u64)>,
}

impl Peers {
    pub(super) fn new(limit: u32) -> Self {
        Self { roster: Roster::new(limit), types: HashMap::new() }
    }

    /// After a gap, any peer may have come or gone.
    pub(super) fn forget_all(&mut self, judge: &mut Judge<'_, '_>) {
        self.roster.drain().for_each(|mut member| member.state.guesses.end(judge));
        self.types.clear();
    }

    /// A Peer Up or Peer Down that cannot be read still counts, lest every later message be blamed.
    pub(super) fn unreadable(&mut self, judge: &mut Judge<'_, '_>, kind: MessageType, peer: &Peer<'_>) {
        let member = match kind {
            MessageType::PEER_UP => self.roster.come_up_unread(peer),
            MessageType::PEER_DOWN => self.roster.go_down(peer, None),
            _ => None,
        };
        if let Some(member) = member {
            std::mem::take(&mut member.state).end(judge, Ending::PeerDown);
        }
    }

    /// Judges the peers that are still up when the session or the input ends.
    pub(super) fn end(&mut self, judge: &mut Judge<'_, '_>, ending: Ending) {
        self.roster.drain().for_each(|member| member.state.end(judge, ending));
    }

    #[inline]
    pub(super) fn check(&mut self, judge: &mut Judge<'_, '_>, message: &Message<'_>, saw_all: bool) -> Known<'_> {
        let peer = match (message, message.peer()) {
            (Message::PeerUp(up), _) => {
                self.come_up(judge, up, message);
                return Known::default();
            }
            (_, Some(peer)) => peer,
            (_, None) => return Known::default(),
        };
        let life = self.roster.find(&peer).map_or(Life::Unannounced, |member| member.presence.life(peer.rib()));
        self.check_life(judge, message, &peer, life, saw_all);
        let is_up = matches!(life, Life::Up | Life::Ending);
        if let Message::PeerDown(down) = message {
            if let Some(member) = self.roster.find(&peer).filter(|_| is_up) {
                member.state.check_identity(judge, &peer);
            }
            self.go_down(judge, down, message);
            return Known::default();
        }
        let Some(member) = self.roster.find_or_add(&peer) else { return Known::default() };
        if is_up {
            member.state.check_identity(judge, &peer);
        }
        if let (Message::RouteMonitoring(monitoring), Life::Up) = (message, life) {
            note_routes(judge, member, monitoring);
        }
        let negotiation = member.presence.negotiation(peer.rib()).filter(|_| is_up);
        let is_whole = negotiation.is_some_and(|negotiation| !negotiation.is_damaged);
        Known {
            negotiation,
            has_all_families: is_whole && (saw_all || !peer.is_loc_rib()),
            guesses: Some(&mut member.state.guesses),
        }
    }

    #[inline]
    fn check_life(&self, judge: &mut Judge<'_, '_>, message: &Message<'_>, peer: &Peer<'_>, life: Life, saw_all: bool) {
        const OF_ROUTES: Rules = Rules::of(&[Rule::PeerUpFirst, Rule::PeerUpType, Rule::PeerAfterDown]);
        match (message, life) {
            (Message::RouteMonitoring(_), Life::Up) => judge.exercised.add(OF_ROUTES),
            (Message::RouteMonitoring(_), Life::Down) => {
                judge.raise(Rule::PeerAfterDown, ADDRESS, || "routes follow this peer's Peer Down".into());
            }
            (Message::RouteMonitoring(monitoring), Life::Ending) => {
                let announces = monitoring.routes().any(|route| !route.is_withdrawn());
                judge.excusing(Excuse::warning("this view's own Peer Up has had none"), |judge| {
                    judge.require(Rule::PeerAfterDown, !announces, ADDRESS, || {
                        "routes follow a Peer Down which said that this peer's session ended".into()
                    });
                });
            }
            (_, Life::Up | Life::Ending) => judge.exercised.insert(Rule::PeerNotUp),
            (_, Life::Down) => judge.raise(Rule::PeerNotUp, ADDRESS, || "this peer has already gone down".into()),
            (_, Life::Unannounced) if saw_all => self.blame_unannounced(judge, message, peer),
            (_, Life::Unannounced) => {}
        }
    }

    #[cold]
    fn blame_unannounced(&self, judge: &mut Judge<'_, '_>, message: &Message<'_>, peer: &Peer<'_>) {
        let other_type = self.types.get(&Untyped::of(peer)).filter(|(kind, _)| *kind != peer.peer_type());
        let is_routes = matches!(message, Message::RouteMonitoring(_));
        match other_type {
            // A router may have both a Loc-RIB and the older form of a peer for its own routes.
            Some((kind, position)) if *kind != PeerType::LOC_RIB => judge.raise(Rule::PeerUpType, TYPE, || {
                let own = peer.peer_type().0;
                format!("this has peer type {own}, and its Peer Up, message {position}, has peer type {}", kind.0)
            }),
            _ => {
                let rule = if is_routes { Rule::PeerUpFirst } else { Rule::PeerNotUp };
                judge.raise(rule, ADDRESS, || "this peer has had no Peer Up".into());
            }
        }
    }

    fn come_up(&mut self, judge: &mut Judge<'_, '_>, up: &PeerUp<'_>, message: &Message<'_>) {
        let peer = &up.peer;
        if self.types.len() < self.roster.limit as usize {
            self.types.insert(Untyped::of(peer), (peer.peer_type(), judge.place.message));
        }
        let shares_address = self.roster.find(peer).is_some_and(|other| {
            other.presence.life(peer.rib()) == Life::Up && other.state.identity != Some((peer.asn(), peer.bgp_id()))
        });
        let Some((arrival, Member { state: record, .. })) = self.roster.come_up(up) else { return };
        record.identity = Some((peer.asn(), peer.bgp_id()));
        record.is_filtered = peer.is_filtered();
        if peer.is_loc_rib() {
            record.names.come_up(judge, peer, message, arrival);
        } else {
            let is_first = arrival == Arrival::New && (!shares_address || is_unnumbered(peer));
            judge.require(Rule::PeerUpRepeated, is_first, ADDRESS, || "this peer is already up".into());
        }
    }

    fn go_down(&mut self, judge: &mut Judge<'_, '_>, down: &PeerDown<'_>, message: &Message<'_>) {
        let Some(Member { presence, state: record }) = self.roster.go_down(&down.peer, Some(down)) else { return };
        // Under any other reason there is no place for the name, and that reason is the fault.
        if down.peer.is_loc_rib() && down.reason == PeerDownReason::LOCAL_TLVS {
            record.names.go_down(judge, message);
        }
        if presence.is_down() {
            std::mem::take(record).end(judge, Ending::PeerDown);
        } else if presence.life(down.peer.rib()) == Life::Up {
            record.dumps.excuse_all();
        } else {
            record.dumps.end(judge, Ending::PeerDown, |view| presence.life(view) != Life::Up);
        }
    }
}

#[inline]
fn note_routes(judge: &Judge<'_, '_>, member: &mut Member<Record>, monitoring: &RouteMonitoring<'_>) {
    let Ok(update) = monitoring.update() else { return };
    member.state.dumps.note(judge, monitoring.peer.rib(), update);
    if monitoring.peer.is_loc_rib() {
        update.sections().for_each(|section| member.presence.note_family(section.family()));
    }
}

impl Record {
    #[inline]
    fn check_identity(&self, judge: &mut Judge<'_, '_>, peer: &Peer<'_>) {
        let Some((asn, bgp_id)) = self.identity else { return };
        let rule = if peer.is_loc_rib() { Rule::LocRibIdentity } else { Rule::PeerIdentity };
        judge.require(rule, (peer.asn(), peer.bgp_id()) == (asn, bgp_id), IDENTITY, || {
            format!("this has AS {} and ID {}, and the Peer Up had AS {asn} and ID {bgp_id}", peer.asn(), peer.bgp_id())
        });
        if peer.is_loc_rib() {
            judge.require(Rule::LocRibFilteredFlag, peer.is_filtered() == self.is_filtered, FLAGS, || {
                let state = if peer.is_filtered() { "set" } else { "clear" };
                format!("the F flag is {state}, unlike in this Loc-RIB's Peer Up")
            });
        }
    }

    fn end(mut self, judge: &mut Judge<'_, '_>, ending: Ending) {
        self.dumps.end(judge, ending, |_| true);
        self.guesses.end(judge);
    }
}
