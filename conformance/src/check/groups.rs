//! The form of a Group TLV.

use bmp::{Index, Tlv};

use super::judge::Judge;
use super::rule::{Rule, Rules};
use crate::english::count;

pub(super) fn check(judge: &mut Judge<'_, '_>, tlv: &Tlv<'_>) {
    // The codec finds what breaks these, and `faults` raises them.
    judge.exercised.add(Rules::of(&[Rule::GroupId, Rule::GroupDuplicate, Rule::GroupMember]));
    let Some((Some(_id), members)) = tlv.as_group() else { return };
    judge.require(Rule::GroupIdInValue, tlv.index() != Some(Index::All), tlv.span(), || {
        "the Index is 0, and the value starts with the ID".into()
    });
    let group_bit = judge.revision.features.group_bit;
    let fewest_members = if group_bit == 0 { 1 } else { 2 };
    judge.require(Rule::GroupSize, members.len() >= fewest_members, tlv.span(), || {
        format!("a group has {}", count(members.len(), "member"))
    });
    // A member that is no index at all is a fault of its own.
    let is_sorted = members.iter().filter(|&member| member != 0 && member & group_bit == 0).is_sorted();
    judge.require(Rule::GroupOrder, is_sorted, tlv.span(), || "a group's members are out of order".into());
}
