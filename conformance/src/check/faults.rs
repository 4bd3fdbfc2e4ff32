//! The rules that the codec's own faults break.

use bmp::schema::Role;
use bmp::{Fault, Message};

use super::excuse::{Excuse, RECEIVED_OPEN};
use super::judge::Judge;
use super::peers::Known;
use super::rule::{Rule, Rules};
use crate::catalog::hint_for_type;

const OF_AN_UPDATE: Rules = Rules::of(&[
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

pub(super) fn check(judge: &mut Judge<'_, '_>, message: &Message<'_>, known: &mut Known<'_>) {
    match message {
        Message::RouteMonitoring(_) => judge.exercised.add(OF_AN_UPDATE),
        Message::PeerUp(_) => judge.exercised.insert(Rule::PeerUpCapability),
        Message::StatsReport(_) => judge.exercised.insert(Rule::StatsCount),
        Message::Unknown(frame, _) => {
            let code = frame.message_type().0;
            let rule = super::tlvs::unknown_code(judge, "message_type", code.into(), Rule::HeaderUnknownType);
            let (all, revision) = (judge.catalog.revisions(), judge.revision);
            judge.raise(rule, 5..6, || {
                hint_for_type(all, revision, code)
                    .map_or(format!("message type {code}"), |hint| format!("message type {code}; {hint}"))
            });
        }
        _ => {}
    }
    message.for_each_fault(|fault| {
        let excuse = excuse_for(message, &fault, known);
        match (guessable_rule(&fault), message.peer(), &mut known.guesses) {
            (Some(rule), Some(peer), Some(guesses)) if excuse.is_none() => {
                guesses.judge(judge, peer.rib(), rule, &fault)
            }
            _ => {
                let guess = Excuse::warning("").filter(|_| fault.is_guess());
                judge.excusing(excuse.or(guess), |judge| raise(judge, message, &fault));
            }
        }
    });
}

/// The rule of a fault that later messages can turn from a guess into a certainty.
fn guessable_rule(fault: &Fault<'_>) -> Option<Rule> {
    match fault {
        Fault::PathIds(_) | Fault::PathIdsInDoubt(_) => Some(Rule::UpdatePathIds),
        Fault::AsWidth(..) | Fault::AsWidthInDoubt(..) => Some(Rule::UpdateAsWidth),
        _ => None,
    }
}

fn excuse_for(message: &Message<'_>, fault: &Fault<'_>, known: &Known<'_>) -> Option<Excuse> {
    match (message, fault) {
        (Message::Extension(_), Fault::Attribute(..) | Fault::Nlri(_) | Fault::WithdrawnLabels(_)) => {
            Excuse::warning("these may be a peer's own bytes")
        }
        (Message::Extension(_), Fault::PathIds(_) | Fault::AsWidth(..)) => {
            Excuse::warning("the extension may not say which of the Peer Up's directions counts")
        }
        (_, Fault::Capability { offset, .. }) => RECEIVED_OPEN.filter(|_| *offset != super::peer_up::OPENS),
        (Message::RouteMonitoring(monitoring), Fault::PathIds(section)) => {
            super::path_ids::excuse(monitoring, message.tlvs(), section, known)
        }
        (Message::RouteMonitoring(monitoring), Fault::Attribute(..) | Fault::WithdrawnLabels(_)) => {
            Excuse::for_update(&monitoring.peer)
        }
        // A second MP attribute of one type, which frames like any other.
        (Message::RouteMonitoring(monitoring), Fault::Update(error)) if error.field() == "attribute type" => {
            Excuse::for_update(&monitoring.peer)
        }
        _ => None,
    }
}

fn raise(judge: &mut Judge<'_, '_>, message: &Message<'_>, fault: &Fault<'_>) {
    let (catalog, revision, own_table) = (judge.catalog, judge.revision, message.tlvs().table_name());
    let entry = |table, name| catalog.entry(revision, table, name);
    let entry_of = |tlv: &bmp::Tlv<'_>| entry(tlv.table_name(), tlv.spec()?.name);
    let (rule, entry) = match fault {
        Fault::TlvFraming(_) => (Rule::TlvFraming, None),
        Fault::TlvValue(_, tlv, error) if tlv.role() == Role::Pdu && error.field().starts_with("BGP") => {
            (Rule::TlvValue, entry_of(tlv))
        }
        Fault::TlvValue(_, tlv, _) => (Rule::TlvLength, entry_of(tlv)),
        Fault::TlvPen(_) => (Rule::TlvPen, None),
        Fault::TlvUnknown(_, tlv) if tlv.pen().is_some() => (Rule::TlvUnknown, None),
        Fault::TlvUnknown(_, tlv) => {
            (super::tlvs::unknown_code(judge, tlv.table_name(), tlv.code().into(), Rule::TlvUnknown), None)
        }
        Fault::ContainerMissing(error) => (Rule::TlvMissing, entry(own_table, error.field())),
        Fault::ContainerRepeated(tlv) => (Rule::TlvRepeated, entry_of(tlv)),
        Fault::IndexRange(..) => (Rule::IndexRange, None),
        Fault::UndefinedGroup(_) => (Rule::IndexUndefinedGroup, None),
        Fault::GroupId(_) => (Rule::GroupId, None),
        Fault::GroupRepeated(_) => (Rule::GroupDuplicate, None),
        Fault::GroupMember(..) => (Rule::GroupMember, None),
        Fault::StatsCount { .. } => (Rule::StatsCount, None),
        Fault::Capability { .. } => (Rule::PeerUpCapability, None),
        Fault::Update(_) => (Rule::UpdateLayout, None),
        Fault::Attribute(..) => (Rule::UpdateAttribute, None),
        Fault::Nlri(_) => (Rule::UpdateNlri, None),
        Fault::UnknownFamily(_) => (Rule::UpdateUnknownFamily, None),
        Fault::WithdrawnLabels(_) => (Rule::UpdateWithdrawnLabels, None),
        Fault::SecondPdu(_) => (Rule::MessageTwoPdus, None),
        Fault::Trailing(_) => (Rule::MessageTrailingBytes, None),
        _ => (guessable_rule(fault).unwrap_or(Rule::MessageLayout), None),
    };
    judge.require_of(entry, rule, false, fault.span(), || fault.to_string());
}
