//! What each peer negotiated (reading 7 in `docs/readings.md`), and how its views have behaved.

use alloc::collections::BTreeMap;

use crate::bgp::{AddPath, Capability, Encoding, FamilySet, Habits, Open};
use crate::message::{Context, Frame, Peer, PeerKey, PeerUp, Rib};
use crate::wire::{Cause, Error};

#[derive(Clone, Copy, Debug, Default)]
struct State {
    /// A Peer Up was seen. Without one there are only habits.
    negotiated: bool,
    path_ids_in: FamilySet,
    path_ids_out: FamilySet,
    label_stacks: FamilySet,
    /// By [`Rib`].
    habits: [Habits; 5],
}

#[derive(Clone, Debug)]
pub(super) struct Peers {
    states: BTreeMap<PeerKey, State>,
    /// A router sends many messages in a row for one peer, so the last is kept at hand.
    recent_key: Option<PeerKey>,
    recent: State,
    pub(super) limit: u32,
}

impl Peers {
    pub(super) fn new(limit: u32) -> Self {
        Self { states: BTreeMap::new(), recent_key: None, recent: State::default(), limit }
    }

    pub(super) fn learn(&mut self, up: &PeerUp<'_>) -> Result<(), Error> {
        let union = |open: &Open<'_>, families: &dyn Fn(Capability<'_>) -> FamilySet| {
            open.capabilities().map(families).fold(FamilySet::NONE, |all, more| all | more)
        };
        let path_ids = |open, direction| union(open, &|capability| capability.path_ids(direction));
        let labels = |open| union(open, &|capability| capability.label_stacks());
        let limit = self.limit;
        let state =
            self.entry(up.peer.key()).ok_or_else(|| Error::new(Frame::HEADER_LEN, "peers", Cause::Limit { limit }))?;
        if up.peer.is_loc_rib() {
            // A Loc-RIB may come up once for each family (RFC 9069 §6.1.1), and any mode will do (§5.2).
            state.path_ids_in = state.path_ids_in | path_ids(&up.sent, AddPath::BOTH);
            state.label_stacks = state.label_stacks | labels(&up.sent);
        } else {
            *state = State {
                path_ids_in: path_ids(&up.sent, AddPath::RECEIVE) & path_ids(&up.received, AddPath::SEND),
                path_ids_out: path_ids(&up.sent, AddPath::SEND) & path_ids(&up.received, AddPath::RECEIVE),
                label_stacks: labels(&up.sent) & labels(&up.received),
                ..State::default()
            };
        }
        state.negotiated = true;
        Ok(())
    }

    pub(super) fn forget(&mut self, peer: &Peer<'_>) {
        self.recent_key = None;
        self.states.remove(&self.known_key(peer.key()));
    }

    /// A peer's state for changing, unless it would be one too many.
    fn entry(&mut self, key: PeerKey) -> Option<&mut State> {
        self.recent_key = None;
        let has_room = self.states.len() < self.limit as usize || self.states.contains_key(&key);
        has_room.then(|| self.states.entry(key).or_default())
    }

    /// The key that a peer came up under.
    fn known_key(&self, key: PeerKey) -> PeerKey {
        let came_up_instead = |other: &PeerKey| !self.states.contains_key(&key) && self.states.contains_key(other);
        key.without_bgp_id().filter(came_up_instead).unwrap_or(key)
    }

    #[inline(never)]
    fn fetch(&mut self, key: PeerKey) {
        let state = self.states.get(&key).or_else(|| self.states.get(&key.without_bgp_id()?));
        (self.recent_key, self.recent) = (Some(key), state.copied().unwrap_or_default());
    }
}

impl Context for Peers {
    #[inline(always)]
    fn recall(&mut self, peer: &Peer<'_>) -> (Option<Encoding>, Habits) {
        if self.recent_key != Some(peer.key()) {
            self.fetch(peer.key());
        }
        let (state, rib) = (&self.recent, peer.rib());
        let path_ids =
            if matches!(rib, Rib::AdjRibOutPre | Rib::AdjRibOutPost) { state.path_ids_out } else { state.path_ids_in };
        let encoding = Encoding { as_width: peer.as_width(), path_ids, label_stacks: state.label_stacks };
        (state.negotiated.then_some(encoding), state.habits[rib as usize])
    }

    #[cold]
    fn remember(&mut self, peer: &Peer<'_>, habits: Habits) {
        if let Some(state) = self.entry(self.known_key(peer.key())) {
            state.habits[peer.rib() as usize] = habits;
        }
    }
}
