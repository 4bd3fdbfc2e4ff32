//! Cases for every TLV and message that the registry describes, so that a new revision or an overlay is tested at once.
//!
//! The bytes and the expected values both come from the layout. Neither passes through the codec.

mod carrier;
mod choice;
mod conditions;
mod framing;
mod messages;
mod record;
mod sample;
mod sampler;
mod scalars;
mod template;
mod tlvs;
mod variants;

use std::collections::HashSet;

use bmp_registry::{Entry, Registry, Revision, Table, TableKind};

use self::carrier::Owner;
use self::template::Template;
use super::file::Vector;

/// A TLV or a message type that has cases. They are made one topic at a time, since a long value takes much memory.
#[derive(Clone, Copy)]
pub(super) struct Topic<'a> {
    pub(super) table: &'a Table,
    pub(super) entry: &'a Entry,
    code: u32,
}

pub(super) fn topics<'a>(registry: &'a Registry, revision: &'a Revision) -> Vec<Topic<'a>> {
    let mut topics = Vec::new();
    for table in revision.tables.values() {
        if table.kind == TableKind::Tlvs && has_carrier(registry, revision, table) {
            topics.extend(topics_of_table(table));
        }
    }
    for (code, entry, layout) in registry.messages(revision) {
        if !layout.is_standard() {
            topics.push(Topic { table: &revision.tables["message_type"], entry, code: code.into() });
        }
    }
    topics
}

/// Whether a revision has a generated case of this ID.
pub(super) fn has_case(registry: &Registry, revision: &Revision, id: &str) -> bool {
    topics(registry, revision).into_iter().any(|topic| {
        id.starts_with(&topic.id_prefix()) && topic.vectors(registry, revision).iter().any(|vector| vector.id == id)
    })
}

/// Whether some message of the revision has a table's TLVs as its own.
fn has_carrier(registry: &Registry, revision: &Revision, table: &Table) -> bool {
    match table.name.as_str() {
        "route_monitoring_tlv" => revision.features.indexed_tlvs,
        "stats_report_tlv" => revision.features.stats_container,
        _ => table.is_standard() || Owner::of(registry, revision, table).is_some(),
    }
}

fn topics_of_table(table: &Table) -> Vec<Topic<'_>> {
    let mut topics = Vec::new();
    let mut shapes = HashSet::new();
    for (code, entry) in framing::plain_entries(table) {
        // Dozens of statistics differ only in their numbers, which written vectors pin. One of each shape is enough.
        let is_iana_statistic = table.name == "statistic" && entry.pen.is_none();
        if is_iana_statistic && !shapes.insert((&entry.layout, entry.repeat)) {
            continue;
        }
        topics.push(Topic { table, entry, code });
    }
    topics
}

impl<'a> Topic<'a> {
    /// What the ID of each of its cases starts with.
    fn id_prefix(&self) -> String {
        let table = self.table.name.trim_end_matches("_tlv").trim_end_matches("_type");
        Template { table, entry: self.entry }.id("")
    }

    pub(super) fn vectors(&self, registry: &'a Registry, revision: &'a Revision) -> Vec<Vector> {
        let Self { table, entry, code } = *self;
        let mut vectors = if table.kind == TableKind::Tlvs {
            tlvs::vectors(registry, revision, table, entry, code)
        } else {
            messages::vectors(registry, revision, entry, code as u8)
        };
        // Some cases are named after fields, and a field may have the name of one of the fixed cases.
        let mut ids = HashSet::new();
        vectors.retain(|vector| ids.insert(vector.id.clone()));
        vectors
    }
}
