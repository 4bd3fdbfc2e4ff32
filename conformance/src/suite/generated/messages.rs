//! Cases for each form of a message that an extension adds.

use bmp_registry::{Entry, FieldType, Layout, Registry, Revision, Role, Subject};
use serde_json::{Value, json};

use super::choice::Choice;
use super::record::SizeGoal;
use super::sample::Sample;
use super::sampler::Sampler;
use super::scalars::Family;
use super::template::{Content, Description, FEW, LAYOUTS_RULE, MANY, SHORTEST, Template, add_rules};
use super::variants;
use crate::formats::events::Event;
use crate::suite::file::Vector;

const EXPORTER_RULE: &str = "message.layout";

pub(super) fn vectors(registry: &Registry, revision: &Revision, entry: &Entry, code: u8) -> Vec<Vector> {
    let layout = &registry.layouts[&entry.layout];
    let maker = MessageCaseMaker { registry, revision, entry, layout, code };
    let mut vectors = Vec::new();
    // A message that cannot do without an UPDATE is left to the cases of its TLVs, which have one.
    if !requires_update(revision, layout) {
        for size in [SHORTEST, FEW, MANY] {
            vectors.extend(maker.valid(size.name, size.title, &[], size.items));
        }
        for variant in variants::of(registry, revision, layout) {
            vectors.extend(maker.valid(&variant.name(), &variant.title(), &variant.choices, 1));
        }
    }
    vectors.extend(maker.one_byte_short());
    vectors
}

struct MessageCaseMaker<'a> {
    registry: &'a Registry,
    revision: &'a Revision,
    entry: &'a Entry,
    layout: &'a Layout,
    code: u8,
}

impl MessageCaseMaker<'_> {
    /// A message that fits its layout, with `items` in each list.
    fn valid(&self, name: &str, title: &str, choices: &[Choice<'_>], items: usize) -> Option<Vector> {
        let sampler = Sampler::for_message(self.registry, self.revision, choices);
        let mut body = sampler.record(&self.layout.name, SizeGoal::Each(items), Family::Ipv4)?;
        sampler.apply_rules(&mut body, &Subject::Message(self.entry.name.clone()));
        let content = Content {
            wire: format!("$message( {:02x} {} )", self.code, body.wire()),
            events: vec![event(self.entry, self.layout, &body)],
        };
        let description =
            Description { name, title, station_rule: LAYOUTS_RULE, exporter_rule: EXPORTER_RULE, finding: None };
        let mut vector = self.template().vector(&description, content);
        add_rules(&mut vector, &body);
        Some(vector)
    }

    /// `None` if the body may be empty.
    fn one_byte_short(&self) -> Option<Vector> {
        let (shortest, _) = self.layout.lengths();
        let length = shortest.checked_sub(1)?;
        let content = Content {
            wire: format!("$message( {:02x} times{length}( 01 ) )", self.code),
            events: vec![json!({"event": "error", "free": "The message is shorter than its layout allows"})],
        };
        let description = Description {
            name: "one-short",
            title: &format!("of {length} bytes"),
            station_rule: "station.malformed",
            exporter_rule: EXPORTER_RULE,
            finding: Some(EXPORTER_RULE),
        };
        Some(self.template().vector(&description, content))
    }

    fn template(&self) -> Template<'_> {
        Template { table: "message", entry: self.entry }
    }
}

fn requires_update(revision: &Revision, layout: &Layout) -> bool {
    layout.fields.iter().any(|field| match &field.kind {
        FieldType::Tlvs(table) => {
            revision.tables[table].numbered().any(|(_, entry)| entry.required && entry.role == Role::Pdu)
        }
        _ => false,
    })
}

/// The event of a message with this body and no routes.
pub(super) fn event(entry: &Entry, layout: &Layout, body: &Sample<'_>) -> Value {
    let mut fields = match layout.sole_field() {
        Some(only) => Event::from_iter([(only.name.clone(), body.shown.clone())]),
        None => body.shown.as_object().cloned().unwrap_or_default(),
    };
    let mut event = json!({"event": "extension", "type": entry.name, "tlvs": []});
    // The message's own per-peer header and TLVs are keys of the event, and are not among its `fields`.
    for field in layout.fields.iter().filter(|field| field.of_message) {
        match (&field.kind, fields.shift_remove(&field.name)) {
            (FieldType::Tlvs(_), Some(tlvs)) => event["tlvs"] = tlvs,
            (FieldType::PeerHeader(_), peer) => event["peer_address"] = peer.unwrap_or_default()["address"].clone(),
            _ => {}
        }
    }
    event["fields"] = fields.into();
    event
}
