//! Which Peer Ups of one peer still stand.
//!
//! A router may send one for each view, for each of two parallel unnumbered links, and for each family or filter of a
//! Loc-RIB (RFC 9069 §6.1). A Peer Down then ends one of them, and does not always say which.

use alloc::vec;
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

/// A Peer Up that no Peer Down is known to have ended.
#[derive(Clone, Copy, Debug)]
struct StandingPeerUp {
    view: Rib,
    endpoints: Endpoints,
    /// A digest of a Loc-RIB's names, or 0 for none.
    names: u64,
    /// `None` if the Peer Up could not be read.
    negotiation: Option<Negotiation>,
    /// How many Peer Downs may have been this one's.
    possible_downs: usize,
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
    /// It is up.
    Up,
    /// Its own Peer Up stands, though another view's Peer Down said that the BGP session ended.
    Ending,
    /// It has gone down.
    Down,
}

/// What the Peer Ups and Peer Downs of one peer add up to.
#[derive(Clone, Debug, Default)]
pub struct Presence {
    /// The oldest comes first.
    standing: Vec<StandingPeerUp>,
    /// There has been a Peer Up or a Peer Down.
    was_announced: bool,
    /// One view's Peer Down has said that the BGP session ended.
    is_ending: bool,
    /// By [`Rib`]: the views that went down alone.
    closed_views: [bool; 5],
}

impl Presence {
    /// Whether this view is up.
    #[inline]
    pub fn life(&self, view: Rib) -> Life {
        if !self.was_announced {
            Life::Unannounced
        } else if self.standing.is_empty() || self.closed_views[view as usize] {
            Life::Down
        } else if self.is_ending {
            Life::Ending
        } else {
            Life::Up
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
    fn negotiation_among(standing: &[StandingPeerUp], view: Rib) -> Option<Negotiation> {
        let mut negotiation = if view == Rib::LocRib {
            combined_negotiation(standing)?
        } else {
            let latest_own = standing.iter().rfind(|up| up.view == view);
            latest_own.or(standing.last())?.negotiation?
        };
        // A message may go with any Peer Up of its view or, if the view has none, with any at all.
        let has_own = standing.iter().any(|up| up.view == view);
        let mut with_ids = FamilySet::NONE;
        let mut without_ids = FamilySet::NONE;
        for up in standing.iter().filter(|up| up.view == view || !has_own) {
            let Some(other) = up.negotiation else { continue };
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
        if is_alone || self.standing.iter().all(|up| up.possible_downs == 0) {
            return;
        }
        let mut listing = self.standing.iter_mut().filter(|up| up.families().contains(family));
        if let (Some(only), None) = (listing.next(), listing.next()) {
            only.possible_downs = 0;
            self.drop_those_surely_down();
        }
    }

    pub(super) fn come_up(&mut self, up: &PeerUp<'_>) -> Arrival {
        let mut new = StandingPeerUp::of(up);
        self.open_view(new.view);
        let is_loc_rib = up.peer.is_loc_rib();
        let arrival = match self.take_replaced(&new, &up.peer) {
            Some(old) if old.possible_downs > 0 => {
                // An earlier Peer Down was the replaced one's, so it was not that of any other.
                for other in &mut self.standing {
                    other.possible_downs = other.possible_downs.saturating_sub(1);
                }
                Arrival::New
            }
            Some(old) => {
                if is_loc_rib && let Some(earlier) = old.negotiation {
                    new.negotiation = new.negotiation.map(|latest| latest.combined_with(earlier));
                }
                Arrival::Repeated
            }
            None if is_loc_rib && self.standing.iter().any(|old| old.shares_family_with(&new)) => Arrival::Renamed,
            None => Arrival::New,
        };
        if self.standing.len() == MOST_STANDING {
            self.standing.remove(0);
        }
        self.standing.push(new);
        arrival
    }

    /// Removes the Peer Up whose place a new one takes, if there is one.
    fn take_replaced(&mut self, new: &StandingPeerUp, peer: &Peer<'_>) -> Option<StandingPeerUp> {
        let position = self.standing.iter().position(|old| old.is_replaced_by(new, peer))?;
        Some(self.standing.remove(position))
    }

    /// Whatever a Peer Up that cannot be read says, what the peer negotiated before no longer holds.
    pub(super) fn come_up_unread(&mut self, view: Rib) {
        self.open_view(view);
        let unread =
            StandingPeerUp { view, endpoints: Endpoints::default(), names: 0, negotiation: None, possible_downs: 0 };
        self.standing = vec![unread];
    }

    /// Marks a view as up. If the BGP session had ended, this starts a new one, and the old one is forgotten.
    fn open_view(&mut self, view: Rib) {
        if self.is_ending || self.standing.is_empty() {
            *self = Self::default();
        }
        self.was_announced = true;
        self.closed_views[view as usize] = false;
    }

    pub(super) fn go_down(&mut self, down: &PeerDown<'_>) {
        let view = down.peer.rib();
        let names = digest_of_names(down.tlvs.clone());
        let is_meant = |up: &StandingPeerUp| if down.peer.is_loc_rib() { up.names == names } else { up.view == view };
        let means_some = self.standing.iter().any(is_meant);
        if !means_some && !down.peer.is_loc_rib() {
            return self.go_down_whole();
        }
        // A Loc-RIB's Peer Down whose names match no Peer Up may be that of any.
        for up in &mut self.standing {
            if !means_some || is_meant(up) {
                up.possible_downs += 1;
            }
        }
        self.drop_those_surely_down();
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
    fn drop_those_surely_down(&mut self) {
        let maybe_down = self.standing.iter().filter(|up| up.possible_downs > 0);
        let looks = Vec::from_iter(maybe_down.map(StandingPeerUp::look));
        self.standing.retain(|up| {
            let look_alikes = looks.iter().filter(|&&look| look == up.look()).count();
            up.possible_downs == 0 || up.possible_downs < look_alikes
        });
    }
}

impl StandingPeerUp {
    fn of(up: &PeerUp<'_>) -> Self {
        Self {
            view: up.peer.rib(),
            endpoints: up.endpoints,
            names: if up.peer.is_loc_rib() { digest_of_names(up.tlvs.clone()) } else { 0 },
            negotiation: Some(Negotiation::of(up)),
            possible_downs: 0,
        }
    }

    /// One that could not be read may have any family.
    fn families(&self) -> FamilySet {
        self.negotiation.map_or(FamilySet::ALL, |negotiation| negotiation.families)
    }

    fn shares_family_with(&self, other: &Self) -> bool {
        self.families().intersects(other.families())
    }

    /// All that a Peer Down can tell it from another by.
    fn look(&self) -> (Rib, u64) {
        (self.view, self.names)
    }

    /// Whether a `new` Peer Up of this peer takes its place, and does not stand beside it.
    fn is_replaced_by(&self, new: &Self, peer: &Peer<'_>) -> bool {
        if !peer.is_loc_rib() {
            let is_same_link = self.endpoints == new.endpoints || !is_unnumbered(peer);
            return self.view == new.view && is_same_link;
        }
        if self.negotiation.is_none() {
            return true;
        }
        self.shares_family_with(new) && (self.names == new.names || self.possible_downs > 0)
    }
}

/// What the Peer Ups of a Loc-RIB add up to, if there are any and all of them could be read.
fn combined_negotiation(standing: &[StandingPeerUp]) -> Option<Negotiation> {
    let (first, later) = standing.split_first()?;
    let mut combined = first.negotiation?;
    for up in later {
        combined = combined.combined_with(up.negotiation?);
    }
    Some(combined)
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
    let names = tlvs.filter_map(|tlv| tlv.field("vrf_table_name", "text")?.as_text());
    names.map(|name| fnv1a(name.0)).fold(0, u64::wrapping_add)
}

fn fnv1a(bytes: &[u8]) -> u64 {
    const OFFSET_BASIS: u64 = 0xcbf2_9ce4_8422_2325;
    const PRIME: u64 = 0x100_0000_01b3;
    bytes.iter().fold(OFFSET_BASIS, |hash, &byte| (hash ^ u64::from(byte)).wrapping_mul(PRIME))
}
