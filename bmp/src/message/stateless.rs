//! Stateless Parsing (draft-20 §5.2.3), in any form that the registry gives it.

use crate::bgp::{AddPath, AsWidth, Encoding, Family, FamilySet};
use crate::layout::{Declaration, declarations};
use crate::peer::{Peer, Rib};
use crate::tlv::Tlv;

/// What the Stateless Parsing TLVs of one message add up to.
#[derive(Clone, Copy, Default)]
pub(super) struct Stateless {
    /// The message has at least one such TLV that is not malformed.
    present: bool,
    receives_path_ids: FamilySet,
    sends_path_ids: FamilySet,
    label_stacks: FamilySet,
    as_width: Option<AsWidth>,
}

impl Stateless {
    /// Takes in one TLV. A malformed one counts as absent.
    pub(super) fn add(&mut self, tlv: Tlv<'_>) {
        let is_sound = declarations(&tlv, &mut |declaration| self.add_declaration(declaration));
        self.present |= is_sound;
    }

    fn add_declaration(&mut self, declaration: Declaration<'_>) {
        match declaration {
            Declaration::Capability(capability) => {
                self.add_path_ids(capability.path_ids(AddPath::RECEIVE), capability.path_ids(AddPath::SEND));
                self.label_stacks = self.label_stacks | capability.label_stacks();
            }
            Declaration::PathIds(family, true) => self.add_path_ids(families(family), families(family)),
            Declaration::AddPathMode(family, mode) => match mode {
                AddPath::RECEIVE => self.add_path_ids(families(family), FamilySet::NONE),
                AddPath::SEND => self.add_path_ids(FamilySet::NONE, families(family)),
                AddPath::BOTH => self.add_path_ids(families(family), families(family)),
                _ => {}
            },
            Declaration::LabelStacks(family, true) => self.label_stacks = self.label_stacks | families(family),
            Declaration::AsWidth(width) => self.as_width = Some(width),
            Declaration::PathIds(_, false) | Declaration::LabelStacks(_, false) => {}
        }
    }

    fn add_path_ids(&mut self, receives: FamilySet, sends: FamilySet) {
        self.receives_path_ids = self.receives_path_ids | receives;
        self.sends_path_ids = self.sends_path_ids | sends;
    }

    /// The encoding that the TLVs declare, if there were any.
    ///
    /// They give the router's own side of ADD-PATH (reading 7 in `docs/readings.md`).
    #[inline]
    pub(super) fn encoding(self, peer: &Peer<'_>) -> Option<Encoding> {
        if !self.present {
            return None;
        }
        let path_ids = match peer.rib() {
            Rib::AdjRibInPre | Rib::AdjRibInPost => self.receives_path_ids,
            Rib::AdjRibOutPre | Rib::AdjRibOutPost => self.sends_path_ids,
            Rib::LocRib => self.receives_path_ids | self.sends_path_ids,
        };
        let as_width = self.as_width.unwrap_or(peer.as_width());
        Some(Encoding { as_width, path_ids, label_stacks: self.label_stacks })
    }
}

/// The families that a declaration is about. One that names none is about all.
fn families(named: Option<Family>) -> FamilySet {
    named.map_or(FamilySet::ALL, FamilySet::only)
}
