//! Reasons why a broken rule may not be the router's fault. Each lowers a finding's level, and is told with it.

use bmp::{Peer, Rib};
use bmp_registry::Level;

#[derive(Clone, Copy)]
pub(super) struct Excuse {
    /// The worst that the finding can then be.
    pub(super) level: Level,
    /// The end of the finding's sentence. It is empty where that already says why.
    pub(super) because: &'static str,
}

impl Excuse {
    pub(super) const fn warning(because: &'static str) -> Self {
        Self { level: Level::Warning, because }
    }

    pub(super) const fn note(because: &'static str) -> Self {
        Self { level: Level::Note, because }
    }

    /// For a fault of BGP that still frames, in an UPDATE of this peer.
    #[inline]
    pub(super) fn for_update(peer: &Peer<'_>) -> Option<Self> {
        let is_as_received = peer.rib() == Rib::AdjRibInPre;
        is_as_received.then_some(Self::warning("before policy, these may be the peer's own bytes"))
    }
}

/// For a fault in the OPEN that the router received.
pub(super) const RECEIVED_OPEN: Excuse = Excuse::warning("these may be the peer's own bytes");

/// For Stateless Parsing TLVs that leave out what the Peer Up has (reading 7 in `docs/readings.md`).
pub(super) const ADDS_TO_PEER_UP: Excuse =
    Excuse::note("the router may mean its TLVs to add to the Peer Up, and not to replace it");
