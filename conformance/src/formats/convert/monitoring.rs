//! Carries a Route Monitoring message's UPDATE, groups and parsing hints, whose forms differ by revision.

use std::collections::{BTreeSet, HashMap};

use bmp::schema::{Role, TlvTable};
use bmp::{Encode, Index, List, Message, Revision, RouteMonitoring, TlvId};

use super::hints;
use super::losses::Losses;
use super::tlvs::{Carried, lose, translate, write};
use crate::catalog::Catalog;

const TABLE: TlvTable = TlvTable::RouteMonitoring;

/// All that follows the per-peer header.
pub(super) fn carry(
    monitoring: &RouteMonitoring<'_>,
    message: &Message<'_>,
    (catalog, target): (&Catalog, &'static Revision),
    losses: &mut Losses,
) -> Vec<Carried> {
    let update = monitoring.update().ok();
    let pdu = update.map_or(Ok(monitoring.trailing().to_vec()), Encode::to_bytes).unwrap_or_default();
    losses.add_bytes(if update.is_some() { monitoring.trailing() } else { &[] }, "stray bytes after an UPDATE");
    let mut tlvs = message.tlvs().filter({
        let mut containers = 0;
        move |tlv| tlv.role() != Role::Pdu || std::mem::replace(&mut containers, 1) > 0
    });
    if !target.features.indexed_tlvs {
        tlvs.for_each(|tlv| _ = lose(&tlv, TABLE, "with no place there", losses));
        return vec![Carried { role: Role::Pdu, bytes: pdu }];
    }

    let mut carried = Vec::new();
    match write(TlvId::Named("bgp_message"), &pdu, TABLE, Index::All, target) {
        Ok(bytes) => carried.push(Carried { role: Role::Pdu, bytes }),
        Err(_) => losses.add_bytes(&pdu, "bytes in place of an UPDATE that no BGP Message TLV can hold"),
    }
    let count = update.map_or(0, |update| update.routes().filter_map(|route| route.index()).last().unwrap_or(0));
    let groups = carry_groups(message, count, target, &mut carried, losses);
    let has_hints = tlvs.clone().any(|tlv| tlv.role() == Role::Parsing);
    let keeps_hints =
        tlvs.clone().filter(|tlv| tlv.role() == Role::Parsing).all(|tlv| hints::has_same_form(&tlv, target));
    if let Some(update) = update.filter(|_| has_hints && !keeps_hints) {
        carried.extend(hints::restate(update, monitoring.peer.asn(), catalog, target));
    }
    for tlv in tlvs.by_ref() {
        let index = match tlv.index() {
            Some(Index::Nlri(number)) if number <= count => Some(Index::Nlri(number)),
            Some(Index::Nlri(_)) if message.revision().features.group_bit != 0 => None,
            Some(Index::Nlri(id) | Index::Group(id)) => groups.get(&id).copied(),
            Some(Index::All) | None => Some(Index::All),
        };
        carried.extend(match (tlv.role(), index) {
            (Role::Group, _) => None,
            (Role::Parsing, _) if !keeps_hints => None,
            (Role::Pdu, _) => lose(&tlv, TABLE, "after the first", losses),
            (_, None) => lose(&tlv, TABLE, "whose index names nothing", losses),
            (_, Some(index)) => translate(&tlv, TABLE, index, target, losses),
        });
    }
    carried.sort_by_key(|tlv| [0, 1, 4, 5].map(|position| tlv.bytes[position]));
    carried
}

/// Writes each group in the target's form. Returns the index that stands for each in the target.
fn carry_groups(
    message: &Message<'_>,
    count: u16,
    target: &'static Revision,
    carried: &mut Vec<Carried>,
    losses: &mut Losses,
) -> HashMap<u16, Index> {
    let (had_bit, has_bit) = (message.revision().features.group_bit != 0, target.features.group_bit != 0);
    let mut groups = HashMap::new();
    for tlv in message.tlvs().filter(|tlv| tlv.role() == Role::Group) {
        let mut carry = || {
            let (id, members) = tlv.as_group()?;
            let id = id.filter(|id| !groups.contains_key(id) && (had_bit || *id > count))?;
            let (members, strays): (BTreeSet<u16>, _) = members.iter().partition(|member| (1..=count).contains(member));
            if !strays.is_empty() {
                losses.add("members of a group that name no NLRI");
            }
            let fresh = u16::try_from(groups.len() + 1 + if has_bit { 0 } else { count.into() }).ok()?;
            let new_id = if had_bit && has_bit { id } else { fresh };
            let index = match members.first()? {
                // With the G-bit came the rule that a group has two members.
                &only if members.len() == 1 && has_bit => Index::Nlri(only),
                _ => {
                    let values: Vec<u16> = (!has_bit).then_some(new_id).into_iter().chain(members).collect();
                    let own_index = if has_bit { Index::Group(new_id) } else { Index::All };
                    let bytes =
                        write(TlvId::Named("group"), &List::new(&values).to_bytes().ok()?, TABLE, own_index, target)
                            .ok()?;
                    carried.push(Carried { role: Role::Group, bytes });
                    Index::Group(new_id)
                }
            };
            groups.insert(id, index);
            Some(())
        };
        if carry().is_none() {
            lose(&tlv, TABLE, "with no usable ID or members", losses);
        }
    }
    groups
}
