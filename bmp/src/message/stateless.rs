//! The three forms of Stateless Parsing (draft-12 §4.2.3, draft-15 §5.2.3, draft-20 §5.2.3).

use super::{Peer, Rib};
use crate::bgp::{AddPath, AsWidth, Capability, Encoding, Family, FamilySet};
use crate::code::StatelessFlagType;
use crate::tlv::Tlv;
use crate::value::RouteMonitoringTlv;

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
        let all_if = |used: u8| if used == 0 { FamilySet::NONE } else { FamilySet::ALL };
        let (mut receives, mut sends, mut labels) = Default::default();
        match tlv.get() {
            Some(Ok(RouteMonitoringTlv::StatelessParsing(value))) if !value.capability.is_malformed() => {
                let capability: Capability<'_> = value.capability;
                (receives, sends) = (capability.path_ids(AddPath::RECEIVE), capability.path_ids(AddPath::SEND));
                labels = capability.label_stacks();
            }
            Some(Ok(RouteMonitoringTlv::StatelessFlag(flag))) => {
                let family = [Family { afi: flag.afi, safi: flag.safi }].into_iter().collect();
                match (flag.kind, flag.value) {
                    (StatelessFlagType::ADD_PATH, 1..) => (receives, sends) = (family, family),
                    (StatelessFlagType::MULTIPLE_LABELS, 2..) => labels = family,
                    _ => {}
                }
            }
            Some(Ok(RouteMonitoringTlv::AddPath(flag))) => (receives, sends) = (all_if(flag.used), all_if(flag.used)),
            Some(Ok(RouteMonitoringTlv::MultipleLabels(flag))) => labels = all_if(flag.used),
            Some(Ok(RouteMonitoringTlv::FourOctetAs(flag))) => {
                self.as_width = Some(if flag.used == 0 { AsWidth::Two } else { AsWidth::Four });
            }
            _ => return,
        }
        self.present = true;
        self.receives_path_ids = self.receives_path_ids | receives;
        self.sends_path_ids = self.sends_path_ids | sends;
        self.label_stacks = self.label_stacks | labels;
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
