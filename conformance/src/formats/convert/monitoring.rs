//! Carries a Route Monitoring message's UPDATE, groups and parsing hints, whose forms differ by revision.

use std::collections::{BTreeSet, HashMap};

use bmp::bgp::{AddPath, AsWidth, Capability, Family, LabelCount, Update};
use bmp::code::StatelessFlagType;
use bmp::schema::{Role, TlvTable};
use bmp::value::{self, RouteMonitoringTlv as Value};
use bmp::{Encode, Index, List, Message, Revision, RouteMonitoring, TlvId, TlvValue};

use super::losses::Losses;
use super::tlvs::{Carried, lose, translate, write};

const TABLE: TlvTable = TlvTable::RouteMonitoring;

/// All that follows the per-peer header.
pub(super) fn carry(
    monitoring: &RouteMonitoring<'_>,
    message: &Message<'_>,
    target: &'static Revision,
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
    let keeps_hints = tlvs
        .clone()
        .filter(|tlv| tlv.role() == Role::Parsing)
        .all(|tlv| tlv.spec().is_some_and(|it| target.spec(TABLE, it.name).is_some()));
    if let Some(update) = update.filter(|_| has_hints && !keeps_hints) {
        carried.extend(restate_hints(update, monitoring.peer.asn(), target));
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
            let members: BTreeSet<u16> = members.iter().filter(|member| (1..=count).contains(member)).collect();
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

/// Says how the UPDATE is to be read, in whichever of the three forms the target has.
fn restate_hints(update: &Update<'_>, asn: u32, target: &'static Revision) -> Vec<Carried> {
    let declared = update.declared();
    let used: BTreeSet<Family> = update.sections().map(|section| section.family()).collect();
    let with_ids: Vec<_> = used
        .iter()
        .filter(|&&it| declared.path_ids.contains(it))
        .map(|&family| AddPath { family, mode: AddPath::BOTH })
        .collect();
    let is_stacked =
        |family: &&Family| update.routes().any(|route| route.family() == **family && route.nlri().labels.len() > 1);
    let stacked: Vec<_> = used.iter().filter(is_stacked).map(|&family| LabelCount { family, count: u8::MAX }).collect();

    let capability = |capability| Value::StatelessParsing(value::StatelessParsing { capability });
    let flag =
        |kind, Family { afi, safi }, value| Value::StatelessFlag(value::StatelessFlag { kind, afi, safi, value });
    // The one flag that draft-15 allows, even to say that there are no path IDs.
    let only_flag = match (with_ids.first(), stacked.first()) {
        (None, Some(labels)) => flag(StatelessFlagType::MULTIPLE_LABELS, labels.family, labels.count),
        (ids, _) => {
            flag(StatelessFlagType::ADD_PATH, ids.map_or(Family::IPV4_UNICAST, |it| it.family), ids.is_some().into())
        }
    };
    let candidates = [
        (with_ids.is_empty() && stacked.is_empty()).then(|| capability(Capability::FourOctetAs(asn))),
        (!with_ids.is_empty()).then(|| capability(Capability::AddPath(List::new(&with_ids)))),
        (!stacked.is_empty()).then(|| capability(Capability::MultipleLabels(List::new(&stacked)))),
        Some(only_flag),
        Some(Value::FourOctetAs(value::FourOctetAs { used: (declared.as_width == AsWidth::Four).into() })),
        Some(Value::AddPath(value::AddPath { used: (!with_ids.is_empty()).into() })),
        Some(Value::MultipleLabels(value::MultipleLabels { used: (!stacked.is_empty()).into() })),
    ];
    let in_target = |value: Value<'_>| write(value.id(), &value.to_bytes().ok()?, TABLE, Index::All, target).ok();
    candidates.into_iter().flatten().filter_map(in_target).map(|bytes| Carried { role: Role::Parsing, bytes }).collect()
}
