//! Finds the peer that a message is about, among those of a session.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;

use super::presence::{Arrival, Presence};
use crate::message::{PeerDown, PeerUp};
use crate::peer::{Peer, PeerBytes, PeerKey};

/// How many peers of one key are tried, for a header that matches none of them exactly.
const MOST_TRIED: usize = 64;

/// A key, and what tells apart the peers that share it: the AS and BGP ID, or a Loc-RIB's F flag.
pub type Identity = (PeerKey, u64);

/// The identity in a header.
pub fn identity(peer: &Peer<'_>) -> Identity {
    let detail = match peer.is_loc_rib() {
        true => peer.is_filtered().into(),
        false => u64::from(peer.asn()) << 32 | u64::from(peer.bgp_id().to_bits()),
    };
    (peer.key(), detail)
}

/// One peer, with what the roster's owner keeps for it.
#[derive(Clone, Debug, Default)]
pub struct Member<T> {
    /// Its Peer Ups.
    pub presence: Presence,
    /// What the roster's owner keeps for it.
    pub state: T,
}

/// The peers of one session. Those that went down are kept while there is room, so that none is taken for another.
#[derive(Clone, Debug)]
pub struct Roster<T> {
    members: Vec<(Identity, Member<T>)>,
    /// Where each identity is in `members`.
    positions: BTreeMap<Identity, usize>,
    /// A router sends many messages in a row for one peer, so the last look-up is kept at hand.
    recent: Option<(PeerBytes, Option<usize>)>,
    /// How many of the members are down.
    down: usize,
    /// The most members that may be up, or not yet announced, at once.
    pub limit: u32,
}

impl<T: Default> Roster<T> {
    /// A roster with nobody on it.
    pub fn new(limit: u32) -> Self {
        Self { members: Vec::new(), positions: BTreeMap::new(), recent: None, down: 0, limit }
    }

    /// The peer of this header. If none has exactly its identity, it is the likeliest of those with the same key.
    #[inline]
    pub fn find(&mut self, peer: &Peer<'_>) -> Option<&mut Member<T>> {
        let position = self.position(peer)?;
        Some(&mut self.members[position].1)
    }

    /// The same, or else a new peer that has had no Peer Up. `None` if that would be one too many.
    #[inline]
    pub fn find_or_add(&mut self, peer: &Peer<'_>) -> Option<&mut Member<T>> {
        let position = self.position_or_new(peer)?;
        Some(&mut self.members[position].1)
    }

    /// Takes in a Peer Up. `None` if its peer would be one too many.
    pub fn come_up(&mut self, up: &PeerUp<'_>) -> Option<(Arrival, &mut Member<T>)> {
        let position = self.make_room_for(identity(&up.peer))?;
        let member = &mut self.members[position].1;
        Some((member.presence.come_up(up), member))
    }

    /// Takes in a Peer Up of which only the header can be read.
    pub fn come_up_unread(&mut self, peer: &Peer<'_>) -> Option<&mut Member<T>> {
        let position = self.make_room_for(identity(peer))?;
        let member = &mut self.members[position].1;
        member.presence.come_up_unread(peer.rib());
        Some(member)
    }

    /// Takes in a Peer Down, or only its header if the rest cannot be read.
    pub fn go_down(&mut self, peer: &Peer<'_>, down: Option<&PeerDown<'_>>) -> Option<&mut Member<T>> {
        let position = self.position_or_new(peer)?;
        let member = &mut self.members[position].1;
        let was_down = member.presence.is_down();
        match down {
            Some(down) => member.presence.go_down(down),
            None => member.presence.go_down_whole(),
        }
        self.down += usize::from(member.presence.is_down() && !was_down);
        self.recent = None;
        Some(member)
    }

    /// Takes everybody off the roster, in the order that they joined it.
    pub fn drain(&mut self) -> impl Iterator<Item = Member<T>> + use<T> {
        core::mem::replace(self, Self::new(self.limit)).members.into_iter().map(|(_, member)| member)
    }

    #[inline]
    fn position_or_new(&mut self, peer: &Peer<'_>) -> Option<usize> {
        self.position(peer).or_else(|| self.make_room_for(identity(peer)))
    }

    #[inline]
    fn position(&mut self, peer: &Peer<'_>) -> Option<usize> {
        match self.recent {
            Some((ref recent, position)) if peer.has_bytes(recent) => position,
            _ => self.search(peer),
        }
    }

    /// Finds the position of the peer that a header is about, and keeps the answer in `recent`.
    #[inline(never)]
    fn search(&mut self, peer: &Peer<'_>) -> Option<usize> {
        let wanted = identity(peer);
        let (key, wanted_detail) = wanted;
        // Some routers have forgotten a peer's BGP ID by the time of its Peer Down.
        let is_complete = peer.is_loc_rib() || !peer.bgp_id().is_unspecified();
        let likeliest = |key: PeerKey| {
            let with_same_key = self.positions.range((key, 0)..=(key, u64::MAX)).take(MOST_TRIED);
            // The highest rank wins, and of equals the one that joined last.
            let rank = |(&(_, detail), &position): (&Identity, &usize)| {
                let is_exact = is_complete && detail == wanted_detail;
                let is_up = !self.members[position].1.presence.is_down();
                let has_same_as = detail >> 32 == wanted_detail >> 32;
                (is_exact, is_up, has_same_as, position)
            };
            with_same_key.map(rank).max().map(|(.., position)| position)
        };
        let exact = self.positions.get(&wanted).copied().filter(|_| is_complete);
        let own = exact.or_else(|| likeliest(key));
        // A Loc-RIB that came up with no BGP ID stands in for one that is not up under its own.
        let is_up = |position: &usize| !self.members[*position].1.presence.is_down();
        let stand_in = || likeliest(key.without_bgp_id().filter(|other| *other != key)?);
        let one_that_is_up = own.filter(is_up).or_else(|| stand_in().filter(is_up));
        let position = one_that_is_up.or(own).or_else(stand_in);
        self.recent = Some((peer.identifying_bytes(), position));
        position
    }

    /// The position of exactly this peer, which is added, or made new if it was down.
    fn make_room_for(&mut self, identity: Identity) -> Option<usize> {
        self.recent = None;
        let known = self.positions.get(&identity).copied();
        if known.is_some_and(|position| !self.members[position].1.presence.is_down()) {
            return known;
        } else if self.members.len() - self.down >= self.limit as usize {
            return None;
        } else if let Some(position) = known {
            self.members[position].1 = Member::default();
            self.down -= 1;
            return known;
        } else if self.down >= self.limit as usize {
            // Those that are down have reached the limit too, so they are forgotten.
            self.members.retain(|(_, member)| !member.presence.is_down());
            self.positions = self.members.iter().map(|(identity, _)| *identity).zip(0..).collect();
            self.down = 0;
        }
        self.positions.insert(identity, self.members.len());
        self.members.push((identity, Member::default()));
        Some(self.members.len() - 1)
    }
}
