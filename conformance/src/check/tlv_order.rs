//! The order of a message's TLVs.
//!
//! The drafts ask for TLVs sorted by type, and also for groups first and Stateless Parsing before the
//! UPDATE, which the numbers often forbid. Either is accepted.

use bmp::schema::{Role, TlvTable};
use bmp::{Index, Message, Revision, Tlv};

use super::judge::Judge;
use super::rule::{Rule, Rules};
use super::{groups, stateless};

/// What is remembered of the TLVs before the one at hand.
#[derive(Default)]
struct Earlier<'a> {
    highest_type: u16,
    /// The type of the first BGP Message TLV.
    pdu_type: Option<u16>,
    /// The last TLV that was not exempt from sorting.
    last_sorted: Option<Tlv<'a>>,
}

/// Groups and Stateless Parsing have their values checked in the same pass.
pub(super) fn check(judge: &mut Judge<'_, '_>, message: &Message<'_>) {
    let is_mirroring = message.tlvs().table() == TlvTable::RouteMirroring;
    let mut earlier = Earlier::default();
    for tlv in message.tlvs().filter(|tlv| tlv.pen().is_none() && !tlv.lacks_pen()) {
        let is_exempt_from_sorting = match tlv.role() {
            Role::Group => {
                check_group_position(judge, &tlv, &earlier);
                groups::check(judge, &tlv);
                true
            }
            Role::Parsing => {
                let is_exempt = check_stateless_position(judge, &tlv, &earlier);
                stateless::check(judge, &tlv);
                is_exempt
            }
            Role::Pdu => is_mirroring,
            _ => false,
        };
        if tlv.role() == Role::Pdu && earlier.pdu_type.is_none() {
            earlier.pdu_type = Some(tlv.code());
        }
        earlier.highest_type = earlier.highest_type.max(tlv.code());
        if !is_exempt_from_sorting && let Some(before) = earlier.last_sorted.replace(tlv) {
            check_sorted(judge, &before, &tlv);
        }
        if !tlv.role().is_structural() && tlv.index().is_some_and(|index| index != Index::All) {
            judge.exercised.add(Rules::of(&[Rule::IndexRange, Rule::IndexUndefinedGroup, Rule::IndexSections]));
        }
    }
}

fn check_group_position(judge: &mut Judge<'_, '_>, tlv: &Tlv<'_>, earlier: &Earlier<'_>) {
    let highest = earlier.highest_type;
    judge.require(Rule::GroupPosition, tlv.code() >= highest, tlv.span(), || {
        format!("a group follows a TLV of type {highest}")
    });
}

/// Returns whether the TLV is exempt from sorting: it comes before the UPDATE, or its place is already a finding.
fn check_stateless_position(judge: &mut Judge<'_, '_>, tlv: &Tlv<'_>, earlier: &Earlier<'_>) -> bool {
    let holds = earlier.pdu_type.is_none_or(|pdu_type| pdu_type < tlv.code());
    judge.require(Rule::StatelessPosition, holds, tlv.span(), || "Stateless Parsing follows the UPDATE".into());
    earlier.pdu_type.is_none() || (!holds && judge.in_force.contains(Rule::StatelessPosition))
}

fn check_sorted(judge: &mut Judge<'_, '_>, before: &Tlv<'_>, tlv: &Tlv<'_>) {
    judge.require(Rule::TlvOrder, before.code() <= tlv.code(), tlv.span(), || {
        format!("type {} follows type {}", tlv.code(), before.code())
    });
    if before.code() == tlv.code()
        && let Some(first) = index_on_wire(before, judge.revision)
        && let Some(second) = index_on_wire(tlv, judge.revision)
    {
        judge.require(Rule::TlvIndexOrder, first <= second, tlv.span(), || {
            format!("index {second} follows index {first}")
        });
    }
}

fn index_on_wire(tlv: &Tlv<'_>, revision: &Revision) -> Option<u16> {
    tlv.index()?.to_wire(revision).ok()
}
