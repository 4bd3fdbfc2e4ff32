//! The rules that the registry itself gives the conditions of.

use std::ops::Range;

use bmp::{FieldValue, Fields, Peer, Revision, Tlv};
use bmp_registry::Subject;

use super::facts::Fact;
use super::judge::Judge;

/// Applies the rules that are about something of this name. `span` is where that is.
pub(super) fn check(
    judge: &mut Judge<'_, '_>,
    is_about: impl Fn(&Subject) -> bool,
    fields: &Fields<'_>,
    span: &Range<usize>,
) {
    let catalog = judge.catalog;
    let mut rules =
        catalog.model(judge.revision).declared_rules.iter().filter(|(_, subject)| is_about(subject)).peekable();
    // A value that could not be read may hold what a rule asks for, and has a finding of its own.
    let Some(fact) = rules.peek().and_then(|_| of_fields(fields.clone())) else { return };
    for (id, _) in rules {
        let rule = &catalog.registry().rules[id];
        let Some(holds) = fact.keeps(rule) else { continue };
        judge.require_declared(id, holds, span.clone(), || {
            let when = rule.when.as_ref().map_or(String::new(), |when| format!(", though `{when}` does"));
            let name = rule.subject.as_deref().unwrap_or_default();
            match (&rule.require, &rule.forbid) {
                (Some(required), Some(forbidden)) => {
                    format!("in {name}, `{required}` does not hold, or `{forbidden}` does")
                }
                (Some(required), None) => format!("in {name}, `{required}` does not hold{when}"),
                (_, forbidden) => {
                    format!("in {name}, `{}` holds", forbidden.as_ref().map(ToString::to_string).unwrap_or_default())
                }
            }
        });
    }
}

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
        FieldValue::Text(text) => Fact::Other(!text.0.is_empty()),
        FieldValue::Bytes(bytes) => Fact::Other(!bytes.is_empty()),
        FieldValue::Attributes(attributes) => Fact::Other(!attributes.bytes().is_empty()),
        FieldValue::Record(fields) => of_fields(fields)?,
        FieldValue::List(items) => Fact::List(items.map(of_value).collect::<Option<_>>()?),
        FieldValue::Peer(peer, revision) => of_peer(&peer, revision),
        FieldValue::Tlvs(tlvs) if tlvs.unparsed().is_empty() => Fact::Tlvs(
            tlvs.filter_map(|tlv| Some((tlv.spec()?.name, tlv)))
                .map(|(name, tlv)| Some((name, of_tlv(&tlv)?)))
                .collect::<Option<_>>()?,
        ),
        FieldValue::Tlvs(_) => return None,
        _ => Fact::Other(true),
    })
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
