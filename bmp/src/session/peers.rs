//! What each peer negotiated, and how its views have behaved.

use super::presence::Arrival;
use super::roster::{Member, Roster};
use crate::bgp::{Encoding, ViewHistory};
use crate::message::{Frame, KnownPeers, PeerDown, PeerUp, View};
use crate::peer::{Peer, Rib};
use crate::wire::{Cause, Error};

const RIBS: [Rib; 5] = [Rib::AdjRibInPre, Rib::AdjRibInPost, Rib::AdjRibOutPre, Rib::AdjRibOutPost, Rib::LocRib];

/// A peer's views, by [`Rib`]. They are worked out when the peer comes or goes, and not for each message.
///
/// The AS width in what they declare is a placeholder, since each message's header gives its own.
type Views = [View; RIBS.len()];

#[derive(Clone, Debug)]
pub(super) struct Peers {
    roster: Roster<Views>,
}

impl Peers {
    pub(super) fn new(limit: u32) -> Self {
        Self { roster: Roster::new(limit) }
    }

    pub(super) fn set_limit(&mut self, limit: u32) {
        self.roster.limit = limit;
    }

    /// What a Peer Up has declared for this peer's view, and the view's history.
    #[inline]
    pub(super) fn declared_view(&mut self, peer: &Peer<'_>) -> Option<(Encoding, &ViewHistory)> {
        let view = &self.roster.find(peer)?.state[peer.rib() as usize];
        Some((Encoding { as_width: peer.as_width(), ..view.declared? }, &view.history))
    }

    pub(super) fn come_up(&mut self, up: &PeerUp<'_>) -> Result<(), Error> {
        let too_many = Error::new(Frame::HEADER_LEN, "peers", Cause::Limit { limit: self.roster.limit });
        let (arrival, member) = self.roster.come_up(up).ok_or(too_many)?;
        // The Peer Ups of a Loc-RIB add up, so its history still holds.
        if !up.peer.is_loc_rib() {
            match arrival {
                Arrival::New => member.state[up.peer.rib() as usize] = View::default(),
                Arrival::Repeated | Arrival::Renamed => member.state = Views::default(),
            }
        }
        update_views(member, &up.peer);
        Ok(())
    }

    pub(super) fn come_up_unread(&mut self, peer: &Peer<'_>) {
        if let Some(member) = self.roster.come_up_unread(peer) {
            member.state = Views::default();
            update_views(member, peer);
        }
    }

    pub(super) fn go_down(&mut self, peer: &Peer<'_>, down: Option<&PeerDown<'_>>) {
        if let Some(member) = self.roster.go_down(peer, down) {
            member.state = Views::default();
            update_views(member, peer);
        }
    }
}

/// Brings each view in line with the Peer Ups that stand.
fn update_views(member: &mut Member<Views>, peer: &Peer<'_>) {
    for (rib, view) in RIBS.into_iter().zip(&mut member.state) {
        let negotiation = member.presence.negotiation(rib);
        view.declared = negotiation.map(|negotiation| Encoding {
            path_ids: negotiation.path_ids.of(rib),
            label_stacks: negotiation.label_stacks,
            ..Encoding::default()
        });
        view.history.has_narrow_session = negotiation.is_some_and(|negotiation| negotiation.is_narrow);
        view.history.first_as = match rib {
            Rib::AdjRibOutPre | Rib::AdjRibOutPost => negotiation.map_or(0, |negotiation| negotiation.local_as),
            _ => peer.asn(),
        };
    }
}

impl KnownPeers for Peers {
    #[inline]
    fn recall(&mut self, peer: &Peer<'_>) -> View {
        let Some(member) = self.roster.find(peer) else {
            let mut history = ViewHistory::default();
            history.first_as = peer.asn();
            return View { declared: None, history };
        };
        let view = &member.state[peer.rib() as usize];
        let declared = view.declared.map(|declared| Encoding { as_width: peer.as_width(), ..declared });
        View { declared, history: view.history }
    }

    #[cold]
    fn remember(&mut self, peer: &Peer<'_>, history: ViewHistory) {
        if let Some(member) = self.roster.find_or_add(peer) {
            member.state[peer.rib() as usize].history = history;
            update_views(member, peer);
        }
    }
}
