//! The names of a Loc-RIB, from its Peer Ups to its Peer Downs (RFC 9069 §5.2.1, §5.3 and §6.1).

use std::collections::BTreeSet;

use bmp::__peers::Arrival;
use bmp::{Message, Peer, Text};

use super::excuse::Excuse;
use super::judge::Judge;
use super::rule::Rule;
use super::spans::{PEER_FLAGS, PEER_HEADER_END};

/// The most sets of names that are kept for one Loc-RIB. With more, a Peer Down's are not compared.
const MOST_SETS: usize = 64;
/// No valid name is longer.
const LONGEST_NAME: usize = 255;

type NameSet = BTreeSet<Vec<u8>>;

/// The names in each Peer Up of one Loc-RIB.
#[derive(Default)]
pub(super) struct LocRibNames {
    of_peer_ups: Vec<NameSet>,
}

fn names_in(message: &Message<'_>) -> NameSet {
    let names = message.tlvs().filter_map(|tlv| tlv.field("vrf_table_name", "text")?.as_text());
    names.map(|name| name.0[..name.0.len().min(LONGEST_NAME)].to_vec()).collect()
}

/// The first few names, for a finding.
fn list(names: &NameSet) -> String {
    let quoted = Vec::from_iter(names.iter().take(3).map(|name| format!("{:?}", Text(name))));
    if quoted.is_empty() { "no name".into() } else { quoted.join(", ") }
}

impl LocRibNames {
    pub(super) fn come_up(
        &mut self,
        judge: &mut Judge<'_, '_>,
        peer: &Peer<'_>,
        message: &Message<'_>,
        arrival: Arrival,
    ) {
        let names = names_in(message);
        let first_tlv = message.tlvs().find(|tlv| tlv.spec().is_some_and(|spec| spec.name == "vrf_table_name"));
        let guilty = first_tlv.map_or(PEER_FLAGS, |tlv| tlv.span());
        let is_global_instance = peer.distinguisher().0 == 0 && !peer.is_filtered();
        if is_global_instance && !names.is_empty() {
            let is_named_global = names.contains(b"global".as_slice());
            judge.require(Rule::LocRibGlobalName, is_named_global, guilty.clone(), || {
                format!("the name is {}", list(&names))
            });
        }
        let are_all_named = !names.is_empty() && self.of_peer_ups.iter().all(|earlier| !earlier.is_empty());
        let holds = arrival != Arrival::Renamed || (peer.is_filtered() && are_all_named);
        judge.require(Rule::LocRibNames, holds, guilty, || {
            let earlier = self.of_peer_ups.iter().find(|earlier| **earlier != names).map(list).unwrap_or_default();
            format!("this Peer Up has {}, and one of the same family that still stands has {earlier}", list(&names))
        });
        if self.of_peer_ups.len() < MOST_SETS && !self.of_peer_ups.contains(&names) {
            self.of_peer_ups.push(names);
        }
    }

    pub(super) fn go_down(&self, judge: &mut Judge<'_, '_>, message: &Message<'_>) {
        let Some(first) = self.of_peer_ups.iter().find(|names| !names.is_empty()) else { return };
        let names = names_in(message);
        // A name that could not be read is a fault of its own.
        let is_comparable = message.malformation().is_none() && self.of_peer_ups.len() < MOST_SETS;
        let holds = !is_comparable || self.of_peer_ups.iter().any(|up| up.is_subset(&names));
        let shares_a_name = self.of_peer_ups.iter().any(|up| !up.is_disjoint(&names));
        let excuse = shares_a_name.then_some(Excuse::warning("the RFC may mean that one name is enough"));
        judge.excusing(excuse, |judge| {
            judge.require(Rule::LocRibDownName, holds, PEER_HEADER_END..judge.bytes.len(), || {
                format!("the Peer Down has {}, and the Peer Up had {}", list(&names), list(first))
            });
        });
    }
}
