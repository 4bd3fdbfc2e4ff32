//! Which Peer Ups of one peer still stand.
//!
//! A router may send one for each view, for each of two parallel unnumbered links, and for each family or filter of a
//! Loc-RIB (RFC 9069 §6.1). A Peer Down then ends one of them, and does not always say which.

use alloc::vec::Vec;
use core::net::IpAddr;

use super::negotiation::Negotiation;
use crate::bgp::{Family, FamilySet};
use crate::code::PeerDownReason;
use crate::message::{Endpoints, PeerDown, PeerUp};
use crate::peer::{Peer, Rib};
use crate::tlv::Tlvs;

/// Beyond this many Peer Ups of one peer the oldest is forgotten, which bounds the work for a message.
const MOST_STANDING: usize = 64;

#[derive(Clone, Copy, Debug)]
struct Standing {
    view: Rib,
    endpoints: Endpoints,
    /// A digest of a Loc-RIB's names, or 0 for none.
    names: u64,
    /// `None` if the Peer Up could not be read.
    negotiation: Option<Negotiation>,
    /// How many Peer Downs may have been this one's.
    doubts: usize,
}

/// How a Peer Up relates to those that stood before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arrival {
    /// It is the first of its view, link or families.
    New,
    /// It repeats one.
    Repeated,
    /// A Loc-RIB has some of its families already, under other names.
    Renamed,
}

/// Whether a view of a peer is up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Life {
    /// There has been no Peer Up or Peer Down.
    Unannounced,
    /// It is.
    Up,
    /// Its own Peer Up stands, though another view's Peer Down said that the BGP session ended.
    Ending,
    /// It has gone down.
    Down,
}

/// What the Peer Ups and Peer Downs of one peer add up to.
#[derive(Clone, Debug, Default)]
pub struct Presence {
    standing: Vec<Standing>,
    was_announced: bool,
    is_ending: bool,
    /// By [`Rib`]: the views that went down alone.
    closed_views: [bool; 5],
}

impl Presence {
    /// Whether this view is up.
    #[inline]
    pub fn life(&self, view: Rib) -> Life {
        match self.was_announced {
            false => Life::Unannounced,
            true if self.standing.is_empty() || self.closed_views[view as usize] => Life::Down,
            true if self.is_ending => Life::Ending,
            true => Life::Up,
        }
    }

    /// Whether nothing of it is up any more.
    pub fn is_down(&self) -> bool {
        self.was_announced && self.standing.is_empty()
    }

    /// What holds for this view: by its own Peer Up, or else by the latest.
    #[inline]
    pub fn negotiation(&self, view: Rib) -> Option<Negotiation> {
        match &self.standing[..] {
            [only] => only.negotiation,
            several => Self::negotiation_among(several, view),
        }
    }

    #[inline(never)]
    fn negotiation_among(standing: &[Standing], view: Rib) -> Option<Negotiation> {
        let mut negotiation = match view {
            Rib::LocRib => standing.iter().map(|up| up.negotiation).reduce(|all, more| Some(all?.and(more?)))??,
            _ => standing.iter().rfind(|up| up.view == view).or(standing.last())?.negotiation?,
        };
        let has_own = standing.iter().any(|up| up.view == view);
        let mut with_ids = FamilySet::NONE;
        let mut without_ids = FamilySet::NONE;
        for other in standing.iter().filter(|up| up.view == view || !has_own).filter_map(|up| up.negotiation) {
            with_ids = with_ids | other.path_ids.of(view);
            without_ids = without_ids | other.families.without(other.path_ids.of(view));
            negotiation.families = negotiation.families | other.families;
            negotiation.label_stacks = negotiation.label_stacks | other.label_stacks;
        }
        negotiation.disputed_path_ids = with_ids & without_ids;
        Some(negotiation)
    }

    /// Routes of a family show that the one Peer Up which lists it stands, so an earlier Peer Down was another's.
    #[inline]
    pub fn note_family(&mut self, family: Family) {
        let is_alone = self.standing.len() < 2;
        if is_alone || self.standing.iter().all(|up| up.doubts == 0) {
            return;
        }
        let mut listing = self.standing.iter_mut().filter(|up| up.families().contains(family));
        if let (Some(only), None) = (listing.next(), listing.next()) {
            only.doubts = 0;
            self.drop_the_certain();
        }
    }

    pub(super) fn come_up(&mut self, up: &PeerUp<'_>) -> Arrival {
        let mut new = Standing {
            view: up.peer.rib(),
            endpoints: up.endpoints,
            names: if up.peer.is_loc_rib() { digest_of_names(up.tlvs.clone()) } else { 0 },
            negotiation: Some(Negotiation::of(up)),
            doubts: 0,
        };
        self.open(new.view);
        let overlaps = |old: &Standing| old.families() & new.families() != FamilySet::NONE;
        let is_twin = |old: &Standing| match up.peer.is_loc_rib() {
            true => old.negotiation.is_none() || (overlaps(old) && (old.names == new.names || old.doubts > 0)),
            false => old.view == new.view && (old.endpoints == new.endpoints || !is_unnumbered(&up.peer)),
        };
        let arrival = match self.standing.iter().position(is_twin).map(|position| self.standing.remove(position)) {
            // An earlier Peer Down was its own.
            Some(old) if old.doubts > 0 => {
                self.standing.iter_mut().for_each(|other| other.doubts = other.doubts.saturating_sub(1));
                Arrival::New
            }
            Some(old) => {
                if let Some(earlier) = old.negotiation.filter(|_| up.peer.is_loc_rib()) {
                    new.negotiation = new.negotiation.map(|latest| latest.and(earlier));
                }
                Arrival::Repeated
            }
            None if up.peer.is_loc_rib() && self.standing.iter().any(overlaps) => Arrival::Renamed,
            None => Arrival::New,
        };
        if self.standing.len() == MOST_STANDING {
            self.standing.remove(0);
        }
        self.standing.push(new);
        arrival
    }

    /// Whatever a Peer Up that cannot be read says, what the peer negotiated before no longer holds.
    pub(super) fn come_up_unread(&mut self, view: Rib) {
        self.open(view);
        self.standing =
            [Standing { view, endpoints: Endpoints::default(), names: 0, negotiation: None, doubts: 0 }].into();
    }

    fn open(&mut self, view: Rib) {
        if self.is_ending || self.standing.is_empty() {
            *self = Self::default();
        }
        self.was_announced = true;
        self.closed_views[view as usize] = false;
    }

    pub(super) fn go_down(&mut self, down: &PeerDown<'_>) {
        let view = down.peer.rib();
        let names = digest_of_names(down.tlvs.clone());
        let is_meant = |up: &Standing| if down.peer.is_loc_rib() { up.names == names } else { up.view == view };
        let names_one = self.standing.iter().any(is_meant);
        if !names_one && !down.peer.is_loc_rib() {
            return self.go_down_whole();
        }
        self.standing.iter_mut().filter(|up| !names_one || is_meant(up)).for_each(|up| up.doubts += 1);
        self.drop_the_certain();
        self.was_announced = true;
        if !self.standing.iter().any(|up| up.view == view) {
            self.closed_views[view as usize] = true;
            self.is_ending |= down.reason != PeerDownReason::DECONFIGURED;
        }
    }

    pub(super) fn go_down_whole(&mut self) {
        *self = Self { was_announced: true, ..Self::default() };
    }

    /// Ends each set of look-alike Peer Ups that has had as many Peer Downs as it has members.
    fn drop_the_certain(&mut self) {
        let doubted = Vec::from_iter(self.standing.iter().filter(|up| up.doubts > 0).map(|up| (up.view, up.names)));
        self.standing.retain(|up| {
            let look_alikes = doubted.iter().filter(|&&other| other == (up.view, up.names)).count();
            up.doubts == 0 || up.doubts < look_alikes
        });
    }
}

impl Standing {
    fn families(&self) -> FamilySet {
        self.negotiation.map_or(FamilySet::ALL, |negotiation| negotiation.families)
    }
}

/// Whether its address means something on one link only, so that other peers may have it too.
pub fn is_unnumbered(peer: &Peer<'_>) -> bool {
    match peer.address() {
        IpAddr::V4(address) => address.is_link_local(),
        IpAddr::V6(address) => address.is_unicast_link_local(),
    }
}

/// The sum of the names' FNV-1a hashes, so that their order does not count.
fn digest_of_names(tlvs: Tlvs<'_>) -> u64 {
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
    let names = tlvs.filter_map(|tlv| tlv.field("vrf_table_name", "text")?.as_text());
    names.map(|name| name.0.iter().fold(0xcbf2_9ce4_8422_2325, step)).fold(0, u64::wrapping_add)
}
