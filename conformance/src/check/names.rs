//! The names of a Loc-RIB, from its Peer Ups to its Peer Downs (RFC 9069 §5.2.1, §5.3 and §6.1).

use std::collections::BTreeSet;

use bmp::__peers::Arrival;
use bmp::{Message, Peer, Text};

use super::excuse::Excuse;
use super::header::END;
use super::judge::Judge;
use super::rule::Rule;

/// The most sets of names that are kept for one Loc-RIB. With more, a Peer Down's are not compared.
const MOST_SETS: usize = 64;
/// No valid name is longer.
const LONGEST_NAME: usize = 255;

type Set = BTreeSet<Vec<u8>>;

/// The names in each Peer Up of one Loc-RIB.
#[derive(Default)]
pub(super) struct Names(Vec<Set>);

fn names_in(message: &Message<'_>) -> Set {
    let names = message.tlvs().filter_map(|tlv| tlv.field("vrf_table_name", "text")?.as_text());
    names.map(|name| name.0[..name.0.len().min(LONGEST_NAME)].to_vec()).collect()
}

fn list(names: &Set) -> String {
    let quoted = Vec::from_iter(names.iter().take(3).map(|name| format!("{:?}", Text(name))));
    if quoted.is_empty() { "no name".into() } else { quoted.join(", ") }
}

impl Names {
    pub(super) fn come_up(
        &mut self,
        judge: &mut Judge<'_, '_>,
        peer: &Peer<'_>,
        message: &Message<'_>,
        arrival: Arrival,
    ) {
        let names = names_in(message);
        let first = message.tlvs().find(|tlv| tlv.spec().is_some_and(|spec| spec.name == "vrf_table_name"));
        let guilty = first.map_or(super::header::FLAGS, |tlv| tlv.span());
        if !names.is_empty() && peer.distinguisher().0 == 0 && !peer.is_filtered() {
            let is_global = names.contains(b"global".as_slice());
            judge
                .require(Rule::LocRibGlobalName, is_global, guilty.clone(), || format!("the name is {}", list(&names)));
        }
        let are_all_named = !names.is_empty() && self.0.iter().all(|earlier| !earlier.is_empty());
        let holds = arrival != Arrival::Renamed || (peer.is_filtered() && are_all_named);
        judge.require(Rule::LocRibNames, holds, guilty, || {
            let earlier = self.0.iter().find(|earlier| **earlier != names).map(list).unwrap_or_default();
            format!("this Peer Up has {}, and one of the same family that still stands has {earlier}", list(&names))
        });
        if self.0.len() < MOST_SETS && !self.0.contains(&names) {
            self.0.push(names);
        }
    }

    pub(super) fn go_down(&self, judge: &mut Judge<'_, '_>, message: &Message<'_>) {
        // A name that could not be read is a fault of its own.
        let is_readable = message.malformation().is_none();
        let Some(first) = self.0.iter().find(|names| !names.is_empty()) else { return };
        let names = names_in(message);
        let holds = !is_readable || self.0.len() == MOST_SETS || self.0.iter().any(|up| up.is_subset(&names));
        let has_some = self.0.iter().any(|up| !up.is_disjoint(&names));
        judge.excusing(Excuse::warning("the RFC may mean that one name is enough").filter(|_| has_some), |judge| {
            judge.require(Rule::LocRibDownName, holds, END..judge.bytes.len(), || {
                format!("the Peer Down has {}, and the Peer Up had {}", list(&names), list(first))
            });
        });
    }
}
