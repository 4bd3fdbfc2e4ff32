//! The rules that the codec's own faults break.

use bmp::schema::{Role, TlvTable};
use bmp::{Fault, Message};

use super::judge::Judge;
use super::rule::{Rule, Rules};

const OF_AN_UPDATE: Rules = Rules::of(&[
    Rule::MessageTrailingBytes,
    Rule::MessageTwoPdus,
    Rule::UpdateLayout,
    Rule::UpdateAttribute,
    Rule::UpdateNlri,
    Rule::UpdateUnknownFamily,
    Rule::UpdatePathIds,
    Rule::UpdateAsWidth,
]);

pub(super) fn check(judge: &mut Judge<'_, '_>, message: &Message<'_>) {
    match message {
        Message::RouteMonitoring(_) => judge.exercised.add(OF_AN_UPDATE),
        Message::PeerUp(_) => judge.exercised.add(Rule::PeerUpCapability.into()),
        Message::StatsReport(_) => judge.exercised.add(Rule::StatsCount.into()),
        Message::Unknown(frame, _) => {
            let code = frame.message_type().0;
            let rule = super::tlvs::unknown_code(judge, "message_type", code.into(), Rule::HeaderUnknownType);
            judge.raise(rule, 5..6, || format!("message type {code}"));
        }
        _ => {}
    }
    message.for_each_fault(|fault| raise(judge, message, &fault));
}

fn raise(judge: &mut Judge<'_, '_>, message: &Message<'_>, fault: &Fault<'_>) {
    let (catalog, revision, own_table) = (judge.catalog, judge.revision, message.tlvs().table());
    let entry = |table, name| catalog.entry(revision, table, name);
    let entry_of = |table: TlvTable, tlv: &bmp::Tlv<'_>| entry(table, tlv.spec()?.name);
    let (rule, entry) = match fault {
        Fault::TlvFraming(_) => (Rule::TlvFraming, None),
        Fault::TlvValue(table, tlv, error) if tlv.role() == Role::Pdu && error.field().starts_with("BGP") => {
            (Rule::TlvValue, entry_of(*table, tlv))
        }
        Fault::TlvValue(table, tlv, _) => (Rule::TlvLength, entry_of(*table, tlv)),
        Fault::TlvPen(_) => (Rule::TlvPen, None),
        Fault::TlvUnknown(_, tlv) if tlv.pen().is_some() => (Rule::TlvUnknown, None),
        Fault::TlvUnknown(table, tlv) => {
            (super::tlvs::unknown_code(judge, table.name(), tlv.code().into(), Rule::TlvUnknown), None)
        }
        Fault::ContainerMissing(error) => (Rule::TlvMissing, entry(own_table, error.field())),
        Fault::ContainerRepeated(tlv) => (Rule::TlvRepeated, entry_of(own_table, tlv)),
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
        Fault::PathIds(_) => (Rule::UpdatePathIds, None),
        Fault::AsWidth(..) => (Rule::UpdateAsWidth, None),
        Fault::SecondPdu(_) => (Rule::MessageTwoPdus, None),
        Fault::Trailing(_) => (Rule::MessageTrailingBytes, None),
        _ => (Rule::MessageLayout, None),
    };
    judge.require_of(entry, rule, false, fault.span(), || fault.to_string());
}
