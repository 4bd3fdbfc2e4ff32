//! The life of each peer: up, routes, End-of-RIB, down.

use std::net::Ipv4Addr;

use bmp::bgp::FamilySet;
use bmp::code::MessageType;
use bmp::{Decode, Message, Peer, PeerKey, PeerUp, Reader, Rib, RouteMonitoring, TlvId};
use indexmap::IndexMap;

use super::header::{self, ADDRESS, IDENTITY};
use super::judge::{Judge, NOWHERE};
use super::rule::{Rule, Rules};
use crate::stream::feed::Place;

/// Fewer withdrawals than this can be the stray ones that RFC 7854 §9 expects.
const MANY_WITHDRAWALS: u32 = 8;

/// What a peer's Peer Up said, as far as its UPDATEs are judged by it.
#[derive(Clone, Copy)]
pub(super) struct Negotiated {
    pub(super) local_as: u32,
    /// `None` if a Peer Up that lists more may have been missed.
    pub(super) families: Option<FamilySet>,
}

/// Enough of a message to point at later.
#[derive(Clone, Copy)]
struct Witness {
    place: Place,
    headers: [u8; header::END],
}

#[derive(Clone, Copy, Default)]
struct View {
    announced: bool,
    withdrawals: u32,
    first_withdrawal: Option<Witness>,
}

struct Up {
    /// `None` if its Peer Up could not be read.
    negotiated: Option<Negotiated>,
    identity: (u32, Ipv4Addr),
    flags: Vec<u8>,
    has_name: bool,
    /// The message with its first routes, until End-of-RIB comes.
    dump: Option<Witness>,
    has_end_of_rib: bool,
    views: [View; 5],
}

pub(super) struct Peers {
    /// `None` for a peer that has gone down.
    peers: IndexMap<PeerKey, Option<Box<Up>>>,
    /// The position of the last peer looked up, which is usually the next as well.
    recent: usize,
    limit: usize,
}

impl Peers {
    pub(super) fn new(limit: u32) -> Self {
        Self { peers: IndexMap::new(), recent: 0, limit: limit as usize }
    }

    /// After a gap, any peer may have come or gone.
    pub(super) fn forget_all(&mut self) {
        self.peers.clear();
    }

    /// A Peer Up or Peer Down that cannot be read still counts, lest every later message be blamed.
    pub(super) fn unreadable(&mut self, kind: MessageType, peer: Option<Peer<'_>>) {
        match (kind, peer) {
            (MessageType::PEER_UP, Some(peer)) => self.set(peer.key(), Some(Up::new(&peer))),
            (MessageType::PEER_DOWN, Some(peer)) => self.set(peer.key(), None),
            _ => {}
        }
    }

    #[inline]
    pub(super) fn check(
        &mut self,
        judge: &mut Judge<'_, '_>,
        message: &Message<'_>,
        saw_all: bool,
    ) -> Option<Negotiated> {
        let peer = message.peer()?;
        if let Message::PeerUp(up) = message {
            self.come_up(judge, up, message, saw_all);
            return None;
        }
        let (is_routes, position) = (matches!(message, Message::RouteMonitoring(_)), self.find(peer.key()));
        let state = position.map(|position| &mut self.peers[position]);
        let Some(Some(up)) = state else {
            let (rule, seen) = match (is_routes, state.is_some()) {
                (true, true) => (Rule::PeerAfterDown, "routes follow this peer's Peer Down"),
                (true, false) => (Rule::PeerUpFirst, "this peer has had no Peer Up"),
                (false, true) => (Rule::PeerNotUp, "this peer has already gone down"),
                (false, false) => (Rule::PeerNotUp, "this peer has had no Peer Up"),
            };
            judge.require(rule, !saw_all && state.is_none(), ADDRESS, || seen.into());
            if let Message::PeerDown(_) = message {
                self.set(peer.key(), None);
            }
            return None;
        };
        up.check_identity(judge, &peer);
        match message {
            Message::RouteMonitoring(monitoring) => up.note_routes(judge, monitoring),
            Message::PeerDown(_) => {
                up.go_down(judge, &peer, message);
                self.peers[position?] = None;
                return None;
            }
            _ => judge.exercised.add(Rule::PeerNotUp.into()),
        }
        up.negotiated
    }

    /// Judges the peers that are still up when the session or the input ends.
    pub(super) fn end(&mut self, judge: &mut Judge<'_, '_>, is_terminated: bool) {
        let (rule, ending) = if is_terminated {
            (Rule::PeerEndOfRib, "the Termination")
        } else {
            (Rule::PeerEndOfRibUnseen, "the end of the input")
        };
        self.peers.drain(..).filter_map(|(_, up)| up).for_each(|up| up.sum_up(judge, rule, ending));
    }

    #[inline]
    fn find(&mut self, key: PeerKey) -> Option<usize> {
        if self.peers.get_index(self.recent).is_none_or(|(recent, _)| *recent != key) {
            self.recent = self.peers.get_index_of(&key).or_else(|| self.peers.get_index_of(&key.without_bgp_id()?))?;
        }
        Some(self.recent)
    }

    fn set(&mut self, key: PeerKey, state: Option<Up>) {
        // The codec bounds the peers that are up. Those that are down are only for a better message.
        if self.peers.len() >= self.limit.saturating_mul(2) {
            self.peers.retain(|_, up| up.as_ref().is_some_and(|up| up.negotiated.is_some()));
        }
        self.peers.insert(key, state.map(Box::new));
    }

    fn come_up(&mut self, judge: &mut Judge<'_, '_>, peer_up: &PeerUp<'_>, message: &Message<'_>, saw_all: bool) {
        let (peer, flags) = (peer_up.peer, peer_up.peer.header().flags.0);
        if !matches!(self.peers.get(&peer.key()), Some(Some(_))) {
            self.set(peer.key(), Some(Up::new(&peer)));
        }
        let Some(Some(up)) = self.peers.get_mut(&peer.key()) else { return };
        let mut families = Some(peer_up.sent.families() & peer_up.received.families());
        if peer.is_loc_rib() {
            let earlier = up.negotiated.and_then(|it| it.families).unwrap_or_default();
            families = saw_all.then(|| earlier | peer_up.sent.families());
            super::peer_up::check_name(judge, &peer, message.tlvs());
        } else {
            judge.require(Rule::PeerUpRepeated, !up.flags.contains(&flags), ADDRESS, || {
                "this peer is already up".into()
            });
        }
        if !up.flags.contains(&flags) {
            up.flags.push(flags);
        }
        let is_sound =
            !peer_up.sent.parameters.chain(peer_up.received.parameters).any(|parameter| parameter.is_malformed());
        up.identity = (peer.asn(), peer.bgp_id());
        up.has_name |= has_name(message);
        up.negotiated = Some(Negotiated { local_as: peer_up.sent.asn(), families: families.filter(|_| is_sound) });
    }
}

fn has_name(message: &Message<'_>) -> bool {
    message.tlvs().any(|tlv| tlv.is(TlvId::Named("vrf_table_name")))
}

impl Up {
    fn new(peer: &Peer<'_>) -> Self {
        let identity = (peer.asn(), peer.bgp_id());
        Self {
            negotiated: None,
            identity,
            flags: Vec::new(),
            has_name: false,
            dump: None,
            has_end_of_rib: false,
            views: Default::default(),
        }
    }

    #[inline]
    fn check_identity(&self, judge: &mut Judge<'_, '_>, peer: &Peer<'_>) {
        let ((asn, bgp_id), rule) =
            (self.identity, if peer.is_loc_rib() { Rule::LocRibIdentity } else { Rule::PeerIdentity });
        let seen = || {
            format!("this has AS {} and ID {}, and the Peer Up had AS {asn} and ID {bgp_id}", peer.asn(), peer.bgp_id())
        };
        judge.require(rule, (peer.asn(), peer.bgp_id()) == self.identity, IDENTITY, seen);
    }

    #[inline]
    fn note_routes(&mut self, judge: &mut Judge<'_, '_>, monitoring: &RouteMonitoring<'_>) {
        judge.exercised.add(Rules::of(&[Rule::PeerUpFirst, Rule::PeerAfterDown]));
        let Ok(update) = monitoring.update() else { return };
        let witness = || Some(Witness { place: judge.place, headers: *judge.bytes.first_chunk()? });
        self.has_end_of_rib |= update.end_of_rib().is_some();
        let view = &mut self.views[monitoring.peer.rib() as usize];
        for section in update.sections().filter(|section| !section.span().is_empty()) {
            if !section.is_withdrawal() {
                view.announced = true;
                self.dump = self.dump.or_else(witness);
            } else if !view.announced {
                view.withdrawals = view.withdrawals.saturating_add(section.routes().count() as u32);
                view.first_withdrawal = view.first_withdrawal.or_else(witness);
            }
        }
    }

    fn go_down(&self, judge: &mut Judge<'_, '_>, peer: &Peer<'_>, message: &Message<'_>) {
        // Under any other reason there is no place for the name, and that reason is the fault.
        let has_room =
            matches!(message, Message::PeerDown(down) if down.reason == bmp::code::PeerDownReason::LOCAL_TLVS);
        if peer.rib() == Rib::LocRib && self.has_name && has_room {
            judge.require(Rule::LocRibDownName, has_name(message), header::END..judge.bytes.len(), || {
                "the Peer Down has no name".into()
            });
        }
        judge.exercised.add(Rule::PeerNotUp.into());
        self.sum_up(judge, Rule::PeerEndOfRib, "its Peer Down");
    }

    fn sum_up(&self, judge: &mut Judge<'_, '_>, end_of_rib: Rule, ending: &str) {
        if let Some(dump) = self.dump {
            judge.exercised.add(Rules::of(&[Rule::PeerEndOfRib, Rule::PeerEndOfRibUnseen, Rule::PeerOnlyWithdrawals]));
            dump.testify(judge, end_of_rib, self.has_end_of_rib, || {
                format!("this peer's routes start here, and no End-of-RIB comes before {ending}")
            });
        }
        for view in self.views.iter().filter(|view| !view.announced) {
            let seen = || format!("this view has {} withdrawals and no announcement", view.withdrawals);
            view.first_withdrawal.inspect(|first| {
                first.testify(judge, Rule::PeerOnlyWithdrawals, view.withdrawals < MANY_WITHDRAWALS, seen)
            });
        }
    }
}

impl Witness {
    /// Judges a rule as of this message.
    fn testify(&self, now: &mut Judge<'_, '_>, rule: Rule, holds: bool, seen: impl FnOnce() -> String) {
        let peer = Peer::decode(&mut Reader::new(&self.headers[header::TYPE.start..])).ok();
        Judge { ledger: now.ledger, place: self.place, bytes: &[], peer, ..*now }.require(rule, holds, NOWHERE, seen);
        now.exercised.add(rule.into());
    }
}
