//! What each peer negotiated, and how its views have behaved.

use super::presence::Arrival;
use super::roster::{Member, Roster};
use crate::bgp::{Encoding, Habits};
use crate::message::{Context, Frame, PeerDown, PeerUp};
use crate::peer::{Peer, Rib};
use crate::wire::{Cause, Error};

const RIBS: [Rib; 5] = [Rib::AdjRibInPre, Rib::AdjRibInPost, Rib::AdjRibOutPre, Rib::AdjRibOutPost, Rib::LocRib];

/// All that reading an UPDATE needs. It is worked out when a peer comes or goes, and not for each message.
#[derive(Clone, Copy, Debug, Default)]
struct View {
    /// Its AS width is each message's own.
    declared: Option<Encoding>,
    habits: Habits,
}

/// By [`Rib`].
type Views = [View; RIBS.len()];

#[derive(Clone, Debug)]
pub(super) struct Peers(Roster<Views>);

impl Peers {
    pub(super) fn new(limit: u32) -> Self {
        Self(Roster::new(limit))
    }

    pub(super) fn set_limit(&mut self, limit: u32) {
        self.0.limit = limit;
    }

    /// What a Peer Up has declared for this peer's view, and the view's habits.
    #[inline]
    pub(super) fn declared_view(&mut self, peer: &Peer<'_>) -> Option<(Encoding, &Habits)> {
        let view = &self.0.find(peer)?.state[peer.rib() as usize];
        Some((Encoding { as_width: peer.as_width(), ..view.declared? }, &view.habits))
    }

    pub(super) fn come_up(&mut self, up: &PeerUp<'_>) -> Result<(), Error> {
        let too_many = Error::new(Frame::HEADER_LEN, "peers", Cause::Limit { limit: self.0.limit });
        let (arrival, member) = self.0.come_up(up).ok_or(too_many)?;
        match arrival {
            _ if up.peer.is_loc_rib() => {}
            Arrival::New => member.state[up.peer.rib() as usize] = View::default(),
            _ => member.state = Views::default(),
        }
        declare(member, &up.peer);
        Ok(())
    }

    pub(super) fn come_up_unread(&mut self, peer: &Peer<'_>) {
        if let Some(member) = self.0.come_up_unread(peer) {
            member.state = Views::default();
            declare(member, peer);
        }
    }

    pub(super) fn go_down(&mut self, peer: &Peer<'_>, down: Option<&PeerDown<'_>>) {
        if let Some(member) = self.0.go_down(peer, down) {
            member.state = Views::default();
            declare(member, peer);
        }
    }
}

/// Brings each view in line with the Peer Ups that stand.
fn declare(member: &mut Member<Views>, peer: &Peer<'_>) {
    for (rib, view) in RIBS.into_iter().zip(&mut member.state) {
        let negotiation = member.presence.negotiation(rib);
        view.declared = negotiation.map(|negotiation| Encoding {
            path_ids: negotiation.path_ids.of(rib),
            label_stacks: negotiation.label_stacks,
            ..Encoding::default()
        });
        view.habits.has_narrow_session = negotiation.is_some_and(|negotiation| negotiation.is_narrow);
        view.habits.first_as = match rib {
            Rib::AdjRibOutPre | Rib::AdjRibOutPost => negotiation.map_or(0, |negotiation| negotiation.local_as),
            _ => peer.asn(),
        };
    }
}

impl Context for Peers {
    #[inline]
    fn recall(&mut self, peer: &Peer<'_>) -> (Option<Encoding>, Habits) {
        let Some(member) = self.0.find(peer) else {
            let mut habits = Habits::default();
            habits.first_as = peer.asn();
            return (None, habits);
        };
        let view = &member.state[peer.rib() as usize];
        (view.declared.map(|declared| Encoding { as_width: peer.as_width(), ..declared }), view.habits)
    }

    #[cold]
    fn remember(&mut self, peer: &Peer<'_>, habits: Habits) {
        if let Some(member) = self.0.find_or_add(peer) {
            member.state[peer.rib() as usize].habits = habits;
            declare(member, peer);
        }
    }
}
