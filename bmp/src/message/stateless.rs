//! Stateless Parsing (draft-20 §5.2.3), in any form that the registry gives it.

use crate::bgp::{AddPath, AsWidth, Encoding, Family, FamilySet};
use crate::layout::{Declaration, declarations};
use crate::peer::{Peer, Rib};
use crate::tlv::Tlv;

/// What the Stateless Parsing TLVs of one message add up to.
#[derive(Clone, Copy, Default)]
pub(super) struct Stateless {
    present: bool,
    receives_path_ids: FamilySet,
    sends_path_ids: FamilySet,
    label_stacks: FamilySet,
    as_width: Option<AsWidth>,
}

impl Stateless {
    /// Takes in one TLV. A malformed one counts as absent.
    pub(super) fn add(&mut self, tlv: Tlv<'_>) {
        let is_sound = declarations(&tlv, &mut |declaration| self.take(declaration));
        self.present |= is_sound;
    }

    fn take(&mut self, declaration: Declaration<'_>) {
        let set_if = |family: Option<Family>, holds: bool| match family {
            _ if !holds => FamilySet::NONE,
            Some(family) => [family].into_iter().collect(),
            None => FamilySet::ALL,
        };
        match declaration {
            Declaration::Capability(capability) => {
                self.add_path_ids(capability.path_ids(AddPath::RECEIVE), capability.path_ids(AddPath::SEND));
                self.label_stacks = self.label_stacks | capability.label_stacks();
            }
            Declaration::PathIds(family, used) => self.add_path_ids(set_if(family, used), set_if(family, used)),
            Declaration::AddPathMode(family, mode) => {
                let has = |direction| mode == direction || mode == AddPath::BOTH;
                self.add_path_ids(set_if(family, has(AddPath::RECEIVE)), set_if(family, has(AddPath::SEND)));
            }
            Declaration::LabelStacks(family, used) => self.label_stacks = self.label_stacks | set_if(family, used),
            Declaration::AsWidth(width) => self.as_width = Some(width),
        }
    }

    fn add_path_ids(&mut self, receives: FamilySet, sends: FamilySet) {
        self.receives_path_ids = self.receives_path_ids | receives;
        self.sends_path_ids = self.sends_path_ids | sends;
    }

    /// The encoding that the TLVs declare, if there were any. They give the router's own side (reading 7).
    #[inline]
    pub(super) fn encoding(self, peer: &Peer<'_>) -> Option<Encoding> {
        self.present.then(|| {
            let path_ids = match peer.rib() {
                Rib::AdjRibInPre | Rib::AdjRibInPost => self.receives_path_ids,
                Rib::AdjRibOutPre | Rib::AdjRibOutPost => self.sends_path_ids,
                Rib::LocRib => self.receives_path_ids | self.sends_path_ids,
            };
            Encoding { as_width: self.as_width.unwrap_or(peer.as_width()), path_ids, label_stacks: self.label_stacks }
        })
    }
}
