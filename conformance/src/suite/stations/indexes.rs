//! Numbers the NLRIs of an UPDATE, and matches indexed TLVs to them (draft §4.3, §5.2.1).

use std::collections::{BTreeSet, HashMap};

use super::cursor::number;
use super::nlri::{Place, Routes};
use super::quirk::Quirk;
use super::report::Fault;
use super::tlv::{Kind, Tlv};

const G_BIT: u16 = 0x8000;

/// Returns each route's index, in order. A route with none gets only the TLVs of index 0.
pub(super) fn number_routes<'a>(
    sections: impl Iterator<Item = (Place, &'a Routes)>,
    quirk: Quirk,
) -> Vec<Option<usize>> {
    let first = if quirk == Quirk::IndexesFromZero { 0 } else { 1 };
    let mut next = first;
    let mut is_matching = true;
    let mut indexes = Vec::new();
    for (place, routes) in sections {
        if quirk == Quirk::IndexesRestartInEachSection {
            next = first;
        }
        let is_counted = is_matching && !(place.withdraws() && quirk == Quirk::WithdrawalsNotCounted);
        for _ in &routes.keys {
            if is_counted {
                indexes.push(Some(next));
                next += 1;
            } else {
                indexes.push(None);
            }
        }
        // Nobody can tell how many NLRIs were in the part that could not be read.
        if !routes.is_complete() && quirk != Quirk::MatchesAfterBadNlri {
            is_matching = false;
        }
    }
    indexes
}

/// Returns the TLVs that apply to each route, in wire order.
pub(super) fn match_tlvs<'a>(
    tlvs: &[Tlv<'a>],
    indexes: &[Option<usize>],
    quirk: Quirk,
) -> Result<Vec<Vec<Tlv<'a>>>, Fault> {
    let mut groups = read_groups(tlvs, quirk);
    let last_index = indexes.iter().flatten().copied().max().unwrap_or(0);
    let mut matched = vec![Vec::new(); indexes.len()];
    for (position, tlv) in tlvs.iter().enumerate().filter(|(_, tlv)| tlv.kind != Kind::Group) {
        if tlv.index == 0 {
            let count = if quirk == Quirk::IndexZeroFirstNlriOnly { 1 } else { indexes.len() };
            for route_tlvs in matched.iter_mut().take(count) {
                route_tlvs.push(*tlv);
            }
            continue;
        }
        let targets = if tlv.index & G_BIT != 0 && quirk != Quirk::GroupBitIgnored {
            group_members(&mut groups, tlv.index, position, quirk)
        } else {
            BTreeSet::from([single_index(tlv.index & !G_BIT, last_index, quirk)?])
        };
        for (route_tlvs, index) in matched.iter_mut().zip(indexes) {
            if index.is_some_and(|index| targets.contains(&index)) {
                add_indexed_tlv(route_tlvs, *tlv, quirk);
            }
        }
    }
    Ok(matched)
}

fn add_indexed_tlv<'a>(route_tlvs: &mut Vec<Tlv<'a>>, tlv: Tlv<'a>, quirk: Quirk) {
    if quirk == Quirk::OneTlvPerNlri {
        route_tlvs.retain(|earlier| earlier.index == 0);
    }
    route_tlvs.push(tlv);
}

struct Group {
    /// Where its TLV stands among those of the message.
    position: usize,
    members: BTreeSet<usize>,
}

fn read_groups(tlvs: &[Tlv], quirk: Quirk) -> HashMap<u16, Group> {
    let most_members = if quirk == Quirk::Keeps8GroupMembers { 8 } else { usize::MAX };
    let mut groups = HashMap::new();
    let mut already_grouped: BTreeSet<usize> = BTreeSet::new();
    for (position, tlv) in tlvs.iter().enumerate().filter(|(_, tlv)| tlv.kind == Kind::Group) {
        let listed = tlv.value.chunks(2).map(|index| number(index) as usize);
        let mut members: BTreeSet<usize> = listed.take(most_members).collect();
        members.retain(|member| *member < usize::from(G_BIT));
        if quirk == Quirk::OneGroupPerNlri {
            members.retain(|member| !already_grouped.contains(member));
            already_grouped.extend(&members);
        }
        groups.entry(tlv.index).or_insert(Group { position, members });
    }
    groups
}

fn group_members(groups: &mut HashMap<u16, Group>, index: u16, used_at: usize, quirk: Quirk) -> BTreeSet<usize> {
    let Some(group) = groups.get_mut(&index) else { return BTreeSet::new() };
    match quirk {
        Quirk::GroupsMustComeFirst if group.position > used_at => BTreeSet::new(),
        Quirk::GroupUsedOnce => std::mem::take(&mut group.members),
        _ => group.members.clone(),
    }
}

fn single_index(index: u16, last_index: usize, quirk: Quirk) -> Result<usize, Fault> {
    let index = usize::from(index);
    match quirk {
        Quirk::Index8Bits => Ok(index & 0xff),
        Quirk::BadIndexClamped => Ok(index.min(last_index)),
        Quirk::BadIndexDropsMessage if index > last_index => Err(Fault::Malformed("an index is out of bounds")),
        _ => Ok(index),
    }
}
