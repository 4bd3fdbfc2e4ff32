//! Cases for each form of a message that an extension adds.

use bmp_registry::{Entry, FieldType, Layout, Registry, Revision, Role, Subject};
use serde_json::{Value, json};

use super::draft::Goal;
use super::outline::{Carried, Outline, SIZES, add_rules};
use super::sample::Sample;
use super::sampler::{Choice, Sampler};
use super::variants;
use crate::formats::events::Event;
use crate::suite::file::Vector;

pub(super) fn vectors(registry: &Registry, revision: &Revision, code: u8, entry: &Entry) -> Vec<Vector> {
    let layout = &registry.layouts[&entry.layout];
    let outline = Outline { table: "message", entry };
    let valid = |name: &str, title: &str, choices: &[Choice<'_>], items: usize| {
        let sampler = Sampler::new(registry, revision, choices, false);
        let mut body = sampler.record(&layout.name, Goal::Each(items), false)?;
        sampler.apply_rules(&mut body, &Subject::Message(entry.name.clone()));
        let carried = Carried {
            wire: format!("$message( {code:02x} {} )", body.wire()),
            events: vec![event(entry, layout, &body)],
        };
        let mut vector = outline.vector(name, title, ["station.layouts", "message.layout"], carried, &[]);
        add_rules(&mut vector, &body);
        Some(vector)
    };
    let mut vectors = Vec::new();
    // The cases of its TLVs have the UPDATE that such a message cannot do without.
    if !requires_container(revision, layout) {
        vectors.extend(SIZES.iter().filter_map(|(name, title, items)| valid(name, title, &[], *items)));
        for variant in variants::of(registry, revision, layout) {
            let title = format!("with {}", variant.words.join(" "));
            vectors.extend(valid(&variant.words.join("-"), &title, &variant.choices, 1));
        }
    }
    if let Some(length) = layout.lengths().0.checked_sub(1) {
        let error = json!({"event": "error", "free": "The message is shorter than its layout allows"});
        let carried = Carried { wire: format!("$message( {code:02x} times{length}( 01 ) )"), events: vec![error] };
        let rules = ["station.malformed", "message.layout"];
        vectors.push(outline.vector("one-short", &format!("of {length} bytes"), rules, carried, &["message.layout"]));
    }
    vectors
}

fn requires_container(revision: &Revision, layout: &Layout) -> bool {
    layout.fields.iter().any(|field| match &field.kind {
        FieldType::Tlvs(table) => {
            revision.tables[table].numbered().any(|(_, entry)| entry.required && entry.role == Role::Pdu)
        }
        _ => false,
    })
}

/// The event of a message with this body and no routes.
pub(super) fn event(entry: &Entry, layout: &Layout, body: &Sample<'_>) -> Value {
    let mut fields: Event = match layout.sole_field() {
        Some(only) => [(only.name.clone(), body.shown.clone())].into_iter().collect(),
        None => body.shown.as_object().cloned().unwrap_or_default(),
    };
    let mut event = json!({"event": "extension", "type": entry.name, "tlvs": []});
    for field in layout.fields.iter().filter(|field| field.of_message) {
        match (fields.shift_remove(&field.name), &field.kind) {
            (Some(tlvs), FieldType::Tlvs(_)) => event["tlvs"] = tlvs,
            (peer, FieldType::PeerHeader(_)) => event["peer_address"] = peer.unwrap_or_default()["address"].clone(),
            _ => {}
        }
    }
    event["fields"] = fields.into();
    event
}
