//! The rules that the registry itself gives the conditions of.

use std::ops::Range;

use bmp::{FieldValue, Fields, Frame, Peer, Revision, Tlv, Tlvs};
use bmp_registry::{Rule, Subject};

use super::facts::Fact;
use super::judge::Judge;
use super::spans::MESSAGE_TYPE;

/// Applies the rules that are about a whole message, of any type.
pub(super) fn check_message(judge: &mut Judge<'_, '_>, frame: Frame<'_>) {
    let Some(Ok(fields)) = frame.fields(judge.revision) else { return };
    let name = frame.message_type().name_in(judge.revision);
    let is_about = |subject: &Subject| matches!(subject, Subject::Message(about) if Some(about.as_str()) == name);
    check(judge, is_about, &fields, &MESSAGE_TYPE);
}

/// Applies to `fields` the rules whose subject `is_about` accepts. `span` is where the fields are.
pub(super) fn check(
    judge: &mut Judge<'_, '_>,
    is_about: impl Fn(&Subject) -> bool,
    fields: &Fields<'_>,
    span: &Range<usize>,
) {
    let catalog = judge.catalog;
    let declared = &catalog.model(judge.revision).declared_rules;
    let mut rules = declared.iter().filter(|(_, subject)| is_about(subject)).peekable();
    if rules.peek().is_none() {
        return;
    }
    // A value that could not be read may hold what a rule asks for, and has a finding of its own.
    let Some(fact) = of_fields(fields.clone()) else { return };
    for (id, _) in rules {
        let rule = &catalog.registry().rules[id];
        let Some(holds) = fact.keeps(rule) else { continue };
        judge.require_declared(id, holds, span.clone(), || describe_breach(rule));
    }
}

fn describe_breach(rule: &Rule) -> String {
    let name = rule.subject.as_deref().unwrap_or_default();
    match (&rule.require, &rule.forbid) {
        (Some(required), Some(forbidden)) => format!("in {name}, `{required}` does not hold, or `{forbidden}` does"),
        (Some(required), None) => {
            let when = rule.when.as_ref().map_or(String::new(), |when| format!(", though `{when}` does"));
            format!("in {name}, `{required}` does not hold{when}")
        }
        (None, forbidden) => {
            let forbidden = forbidden.as_ref().map(ToString::to_string).unwrap_or_default();
            let when = rule.when.as_ref().map_or(String::new(), |when| format!(", and so does `{when}`"));
            format!("in {name}, `{forbidden}` holds{when}")
        }
    }
}

/// `None` if some part cannot be read.
fn of_fields(fields: Fields<'_>) -> Option<Fact<'static>> {
    let has_sole_field = fields.only().is_some();
    let facts = fields.map(|(field, value)| Some((field.name, of_value(value)?)));
    Some(Fact::record(facts.collect::<Option<_>>()?, has_sole_field))
}

fn of_value(value: FieldValue<'_>) -> Option<Fact<'static>> {
    Some(match value {
        FieldValue::Number(number) => Fact::Number(number, None),
        FieldValue::Code(number, name) => Fact::Number(number.into(), name),
        FieldValue::Distinguisher(distinguisher) => Fact::Number(distinguisher.0, None),
        FieldValue::Flags(flags) => Fact::flags(flags.iter().filter_map(|flag| flag.name)),
        FieldValue::Text(text) => Fact::Opaque { has_contents: !text.0.is_empty() },
        FieldValue::Bytes(bytes) => Fact::Opaque { has_contents: !bytes.is_empty() },
        FieldValue::Attributes(attributes) => Fact::Opaque { has_contents: !attributes.bytes().is_empty() },
        FieldValue::Record(fields) => of_fields(fields)?,
        FieldValue::List(items) => Fact::List(items.map(of_value).collect::<Option<_>>()?),
        FieldValue::Peer(peer, revision) => of_peer(&peer, revision),
        FieldValue::Tlvs(tlvs) => of_tlvs(tlvs)?,
        _ => Fact::Opaque { has_contents: true },
    })
}

/// TLVs of unknown types are left out.
fn of_tlvs(tlvs: Tlvs<'_>) -> Option<Fact<'static>> {
    if !tlvs.unparsed().is_empty() {
        return None;
    }
    let mut facts = Vec::new();
    for tlv in tlvs {
        if let Some(spec) = tlv.spec() {
            facts.push((spec.name, of_tlv(&tlv)?));
        }
    }
    Some(Fact::TlvsByName(facts))
}

fn of_tlv(tlv: &Tlv<'_>) -> Option<Fact<'static>> {
    match tlv.fields()? {
        Ok(fields) => of_fields(fields),
        Err(_) => tlv.role().is_structural().then(|| Fact::Record(Vec::new())),
    }
}

fn of_peer(peer: &Peer<'_>, revision: &Revision) -> Fact<'static> {
    let header = peer.header();
    Fact::Record(vec![
        ("type", Fact::Number(header.peer_type.0.into(), header.peer_type.name_in(revision))),
        ("flags", Fact::flags(peer.header_flags(revision).iter().filter_map(|flag| flag.name))),
        ("distinguisher", Fact::Number(header.distinguisher.0, None)),
        ("as", Fact::Number(header.asn.into(), None)),
        ("seconds", Fact::Number(header.seconds.into(), None)),
        ("microseconds", Fact::Number(header.microseconds.into(), None)),
    ])
}
