//! Where TLVs stand, and the form of groups.
//!
//! The drafts ask for TLVs sorted by type, and also for groups first and Stateless Parsing before the
//! UPDATE, which the numbers often forbid. Either is accepted.

use bmp::__peers::{Declaration, declarations};
use bmp::code::StatelessFlagType;
use bmp::schema::{Role, TlvTable};
use bmp::value::StatelessFlag;
use bmp::{Index, Message, Tlv};

use super::judge::Judge;
use super::rule::{Rule, Rules};

pub(super) fn check(judge: &mut Judge<'_, '_>, message: &Message<'_>) {
    let is_mirroring = message.tlvs().table() == TlvTable::RouteMirroring;
    let (mut highest, mut pdu, mut previous) = (0, None, None::<Tlv<'_>>);
    for tlv in message.tlvs().filter(|tlv| tlv.pen().is_none() && !tlv.lacks_pen()) {
        let code = tlv.code();
        let has_own_place = match tlv.role() {
            Role::Group => {
                judge.require(Rule::GroupPosition, code >= highest, tlv.span(), || {
                    format!("a group follows a TLV of type {highest}")
                });
                check_group(judge, &tlv);
                true
            }
            Role::Parsing => {
                let is_early = pdu.is_none_or(|pdu| pdu < code);
                judge.require(Rule::StatelessPosition, is_early, tlv.span(), || {
                    "Stateless Parsing follows the UPDATE".into()
                });
                check_stateless_value(judge, &tlv);
                pdu.is_none() || (!is_early && judge.in_force.contains(Rule::StatelessPosition))
            }
            Role::Pdu => is_mirroring,
            _ => false,
        };
        pdu = pdu.or((tlv.role() == Role::Pdu).then_some(code));
        highest = highest.max(code);
        if !has_own_place && let Some(before) = previous.replace(tlv) {
            check_sorted(judge, &before, &tlv);
        }
        if !tlv.role().is_structural() && tlv.index().is_some_and(|index| index != Index::All) {
            judge.exercised.add(Rules::of(&[Rule::IndexRange, Rule::IndexUndefinedGroup, Rule::IndexSections]));
        }
    }
}

fn check_sorted(judge: &mut Judge<'_, '_>, before: &Tlv<'_>, tlv: &Tlv<'_>) {
    let (earlier, later) = (before.code(), tlv.code());
    judge.require(Rule::TlvOrder, earlier <= later, tlv.span(), || format!("type {later} follows type {earlier}"));
    let on_wire = |tlv: &Tlv<'_>| tlv.index()?.to_wire(judge.revision).ok();
    if let Some((first, second)) = on_wire(before).zip(on_wire(tlv)).filter(|_| earlier == later) {
        judge.require(Rule::TlvIndexOrder, first <= second, tlv.span(), || {
            format!("index {second} follows index {first}")
        });
    }
}

fn check_group(judge: &mut Judge<'_, '_>, tlv: &Tlv<'_>) {
    judge.exercised.add(Rules::of(&[Rule::GroupId, Rule::GroupDuplicate, Rule::GroupMember]));
    let Some((Some(_), members)) = tlv.as_group() else { return };
    let group_bit = judge.revision.features.group_bit;
    judge.require(Rule::GroupIdInValue, tlv.index() != Some(Index::All), tlv.span(), || {
        "the Index is 0, and the value starts with the ID".into()
    });
    let least = if group_bit == 0 { 1 } else { 2 };
    judge.require(Rule::GroupSize, members.len() >= least, tlv.span(), || {
        format!("a group has {}", crate::english::count(members.len(), "member"))
    });
    // A member that is no index at all is a fault of its own.
    let is_sorted = members.iter().filter(|&member| member != 0 && member & group_bit == 0).is_sorted();
    judge.require(Rule::GroupOrder, is_sorted, tlv.span(), || "a group's members are out of order".into());
}

fn check_stateless_value(judge: &mut Judge<'_, '_>, tlv: &Tlv<'_>) {
    declarations(tlv, &mut |declaration| {
        let Declaration::Capability(capability) = declaration else { return };
        let fault = super::open::bad_value(capability);
        judge.require(Rule::PeerUpCapabilityValue, fault.is_none(), tlv.span(), || {
            format!("Stateless Parsing has {}", fault.unwrap_or_default())
        });
    });
    if let Some(Ok(StatelessFlag { kind: StatelessFlagType::ADD_PATH, value, .. })) = tlv.get() {
        judge.require(Rule::StatelessFlagValue, value <= 1, tlv.span(), || format!("the ADD-PATH flag is {value}"));
    }
}
