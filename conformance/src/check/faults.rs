//! The rules that the codec's own faults break.

use bmp::schema::Role;
use bmp::{Fault, Message, Tlv};
use bmp_registry::Entry;

use super::excuse::{Excuse, RECEIVED_OPEN};
use super::judge::Judge;
use super::peers::KnownPeer;
use super::rule::{Rule, Rules};
use super::spans::MESSAGE_TYPE;
use super::{codes, path_ids, peer_up};
use crate::catalog::hint_for_type;

const RULES_FOR_UPDATES: Rules = Rules::of(&[
    Rule::MessageTrailingBytes,
    Rule::MessageTwoPdus,
    Rule::UpdateLayout,
    Rule::UpdateAttribute,
    Rule::UpdateNlri,
    Rule::UpdateUnknownFamily,
    Rule::UpdatePathIds,
    Rule::UpdateAsWidth,
    Rule::UpdateWithdrawnLabels,
]);

pub(super) fn check(judge: &mut Judge<'_, '_>, message: &Message<'_>, known: &mut KnownPeer<'_>) {
    match message {
        Message::RouteMonitoring(_) => judge.exercised.add(RULES_FOR_UPDATES),
        Message::PeerUp(_) => judge.exercised.insert(Rule::PeerUpCapability),
        Message::StatsReport(_) => judge.exercised.insert(Rule::StatsCount),
        Message::Unknown(frame, _) => raise_unknown_type(judge, frame.message_type().0),
        _ => {}
    }
    message.for_each_fault(|fault| check_fault(judge, message, &fault, known));
}

fn raise_unknown_type(judge: &mut Judge<'_, '_>, code: u8) {
    let rule = codes::rule_for_unknown(judge, "message_type", code.into(), Rule::HeaderUnknownType);
    let all_revisions = judge.catalog.revisions();
    let revision = judge.revision;
    judge.raise(rule, MESSAGE_TYPE, || match hint_for_type(all_revisions, revision, code) {
        Some(hint) => format!("message type {code}; {hint}"),
        None => format!("message type {code}"),
    });
}

fn check_fault(judge: &mut Judge<'_, '_>, message: &Message<'_>, fault: &Fault<'_>, known: &mut KnownPeer<'_>) {
    let mut excuse = excuse_for(message, fault, known);
    if excuse.is_none()
        && let Some(rule) = guessable_rule(fault)
        && let Some(peer) = message.peer()
        && let Some(guesses) = &mut known.guesses
    {
        guesses.judge(judge, peer.rib(), rule, fault);
        return;
    }
    if excuse.is_none() && fault.is_guess() {
        // The fault's own text says that it is a guess.
        excuse = Some(Excuse::warning(""));
    }
    let rule = rule_for(judge, fault);
    let entry = entry_for(judge, message, fault);
    judge.excusing(excuse, |judge| judge.require_for_entry(entry, rule, false, fault.span(), || fault.to_string()));
}

/// The rule of a fault that later messages can turn from a guess into a certainty.
fn guessable_rule(fault: &Fault<'_>) -> Option<Rule> {
    match fault {
        Fault::PathIds(_) | Fault::PathIdsInDoubt(_) => Some(Rule::UpdatePathIds),
        Fault::AsWidth(..) | Fault::AsWidthInDoubt(..) => Some(Rule::UpdateAsWidth),
        _ => None,
    }
}

fn excuse_for(message: &Message<'_>, fault: &Fault<'_>, known: &KnownPeer<'_>) -> Option<Excuse> {
    match (message, fault) {
        (Message::Extension(_), Fault::Attribute(..) | Fault::Nlri(_) | Fault::WithdrawnLabels(_)) => {
            Some(Excuse::warning("these may be a peer's own bytes"))
        }
        (Message::Extension(_), Fault::PathIds(_) | Fault::AsWidth(..)) => {
            Some(Excuse::warning("the extension may not say which of the Peer Up's directions counts"))
        }
        (_, Fault::Capability { offset, .. }) if *offset != peer_up::SENT_OPEN_START => Some(RECEIVED_OPEN),
        (Message::RouteMonitoring(monitoring), Fault::PathIds(section)) => {
            path_ids::excuse(monitoring, message.tlvs(), section, known)
        }
        (Message::RouteMonitoring(monitoring), Fault::Attribute(..) | Fault::WithdrawnLabels(_)) => {
            Excuse::for_update(&monitoring.peer)
        }
        // This is a second MP attribute of one type, which frames like any other.
        (Message::RouteMonitoring(monitoring), Fault::Update(error)) if error.field() == "attribute type" => {
            Excuse::for_update(&monitoring.peer)
        }
        _ => None,
    }
}

fn rule_for(judge: &Judge<'_, '_>, fault: &Fault<'_>) -> Rule {
    match fault {
        Fault::TlvFraming(_) => Rule::TlvFraming,
        Fault::TlvValue(_, tlv, error) if tlv.role() == Role::Pdu && error.field().starts_with("BGP") => Rule::TlvValue,
        Fault::TlvValue(..) => Rule::TlvLength,
        Fault::TlvPen(_) => Rule::TlvPen,
        Fault::TlvUnknown(_, tlv) if tlv.pen().is_some() => Rule::TlvUnknown,
        Fault::TlvUnknown(_, tlv) => {
            codes::rule_for_unknown(judge, tlv.table_name(), tlv.code().into(), Rule::TlvUnknown)
        }
        Fault::ContainerMissing(_) => Rule::TlvMissing,
        Fault::ContainerRepeated(_) => Rule::TlvRepeated,
        Fault::IndexRange(..) => Rule::IndexRange,
        Fault::UndefinedGroup(_) => Rule::IndexUndefinedGroup,
        Fault::GroupId(_) => Rule::GroupId,
        Fault::GroupRepeated(_) => Rule::GroupDuplicate,
        Fault::GroupMember(..) => Rule::GroupMember,
        Fault::StatsCount { .. } => Rule::StatsCount,
        Fault::Capability { .. } => Rule::PeerUpCapability,
        Fault::Update(_) => Rule::UpdateLayout,
        Fault::Attribute(..) => Rule::UpdateAttribute,
        Fault::Nlri(_) => Rule::UpdateNlri,
        Fault::UnknownFamily(_) => Rule::UpdateUnknownFamily,
        Fault::WithdrawnLabels(_) => Rule::UpdateWithdrawnLabels,
        Fault::SecondPdu(_) => Rule::MessageTwoPdus,
        Fault::Trailing(_) => Rule::MessageTrailingBytes,
        _ => guessable_rule(fault).unwrap_or(Rule::MessageLayout),
    }
}

/// The registry's entry for the TLV that a fault is about, where the finding cites that entry's section.
fn entry_for<'a>(judge: &Judge<'_, 'a>, message: &Message<'_>, fault: &Fault<'_>) -> Option<&'a Entry> {
    match fault {
        Fault::TlvValue(_, tlv, _) | Fault::ContainerRepeated(tlv) => entry_of_tlv(judge, tlv),
        Fault::ContainerMissing(error) => {
            judge.catalog.entry(judge.revision, message.tlvs().table_name(), error.field())
        }
        _ => None,
    }
}

fn entry_of_tlv<'a>(judge: &Judge<'_, 'a>, tlv: &Tlv<'_>) -> Option<&'a Entry> {
    judge.catalog.entry(judge.revision, tlv.table_name(), tlv.spec()?.name)
}
