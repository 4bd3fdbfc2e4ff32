//! What each peer negotiated, and how its views have behaved.

use super::presence::Arrival;
use super::roster::Roster;
use crate::bgp::{Encoding, Habits};
use crate::message::{Context, Frame, Peer, PeerDown, PeerUp, Rib};
use crate::wire::{Cause, Error};

/// By [`Rib`].
type Views = [Habits; 5];

#[derive(Clone, Debug)]
pub(super) struct Peers(Roster<Views>);

impl Peers {
    pub(super) fn new(limit: u32) -> Self {
        Self(Roster::new(limit))
    }

    pub(super) fn set_limit(&mut self, limit: u32) {
        self.0.limit = limit;
    }

    pub(super) fn come_up(&mut self, up: &PeerUp<'_>) -> Result<(), Error> {
        let too_many = Error::new(Frame::HEADER_LEN, "peers", Cause::Limit { limit: self.0.limit });
        let (arrival, member) = self.0.come_up(up).ok_or(too_many)?;
        match arrival {
            _ if up.peer.is_loc_rib() => {}
            Arrival::New => member.state[up.peer.rib() as usize] = Habits::default(),
            _ => member.state = Views::default(),
        }
        Ok(())
    }

    pub(super) fn come_up_unread(&mut self, peer: &Peer<'_>) {
        if let Some(member) = self.0.come_up_unread(peer) {
            member.state = Views::default();
        }
    }

    pub(super) fn go_down(&mut self, peer: &Peer<'_>, down: Option<&PeerDown<'_>>) {
        if let Some(member) = self.0.go_down(peer, down) {
            member.state = Views::default();
        }
    }
}

impl Context for Peers {
    #[inline(always)]
    fn recall(&mut self, peer: &Peer<'_>) -> (Option<Encoding>, Habits) {
        let rib = peer.rib();
        let (negotiation, mut habits) = match self.0.find(peer) {
            Some(member) => (member.presence.negotiation(rib), member.state[rib as usize]),
            None => (None, Habits::default()),
        };
        habits.has_narrow_session = negotiation.is_some_and(|negotiation| negotiation.is_narrow);
        habits.first_as = match rib {
            Rib::AdjRibOutPre | Rib::AdjRibOutPost => negotiation.map_or(0, |negotiation| negotiation.local_as),
            _ => peer.asn(),
        };
        let encoding = negotiation.map(|negotiation| Encoding {
            as_width: peer.as_width(),
            path_ids: negotiation.path_ids.of(rib),
            label_stacks: negotiation.label_stacks,
        });
        (encoding, habits)
    }

    #[cold]
    fn remember(&mut self, peer: &Peer<'_>, habits: Habits) {
        if let Some(member) = self.0.find_or_add(peer) {
            member.state[peer.rib() as usize] = habits;
        }
    }
}
