//! Cases for every TLV and message that the registry describes, so that a new revision or an overlay is tested at once.
//!
//! The bytes and the expected values both come from the layout. Neither passes through the codec.

mod carrier;
mod draft;
mod framing;
mod messages;
mod outline;
mod sample;
mod sampler;
mod scalars;
mod tlvs;
mod variants;

use std::collections::HashSet;

use bmp_registry::{Entry, Registry, Revision, Table, TableKind};
use indexmap::IndexMap;

use self::outline::Outline;
use self::tlvs::TlvCases;
use super::file::Vector;

/// The parts that name a TLV of Route Monitoring, with the entry of each.
const NAMED_PARTS: [(&str, &[&str]); 8] = [
    ("BGP_MESSAGE", &["bgp_message"]),
    ("GROUP", &["group"]),
    ("VRF_NAME", &["vrf_table_name"]),
    ("STATELESS", &["stateless_parsing", "stateless_flag"]),
    ("PATH_STATUS", &["path_status"]),
    ("TIMESTAMP", &["timestamp"]),
    ("SEQUENCE", &["sequence_number"]),
    ("EXTENDED_FLAGS", &["extended_flags"]),
];

/// The parts that `common.yaml` spells out for each published revision.
pub(super) fn parts(revision: &Revision) -> IndexMap<String, String> {
    let code = |table: &str, name: &str| Some(format!("{:04x}", revision.tables.get(table)?.entries.get(name)?.code?));
    let carry = code("route_monitoring_tlv", "bgp_message").filter(|_| revision.features.indexed_tlvs);
    let statistics = code("stats_report_tlv", "stats").filter(|_| revision.features.stats_container);
    let wrappers = [
        ("VERSION", format!("{:02x}", revision.version)),
        ("carry", carry.map_or("...".into(), |code| format!("{code} $indexed( 0000 ... )"))),
        ("statistics", statistics.map_or("...".into(), |code| format!("{code} len2( ... )"))),
    ];
    let named = NAMED_PARTS.into_iter().filter_map(|(part, entries)| {
        Some((part, entries.iter().find_map(|entry| code("route_monitoring_tlv", entry))?))
    });
    wrappers.into_iter().chain(named).map(|(name, part)| (name.to_owned(), part)).collect()
}

/// A TLV or a message type that has cases. They are made one topic at a time, since a long value takes much memory.
#[derive(Clone, Copy)]
pub(super) struct Topic<'a> {
    pub(super) table: &'a Table,
    pub(super) entry: &'a Entry,
    code: u32,
}

pub(super) fn topics<'a>(registry: &'a Registry, revision: &'a Revision) -> Vec<Topic<'a>> {
    let mut topics = Vec::new();
    let is_carried = |table: &&Table| match table.name.as_str() {
        "route_monitoring_tlv" => revision.features.indexed_tlvs,
        "stats_report_tlv" => revision.features.stats_container,
        _ => table.is_standard() || carrier::owner(registry, revision, table).is_some(),
    };
    for table in revision.tables.values().filter(|table| table.kind == TableKind::Tlvs).filter(is_carried) {
        let mut shapes = HashSet::new();
        // Dozens of statistics differ only in their numbers, which written vectors pin.
        let mut is_new = |entry: &'a Entry| {
            table.name != "statistic" || entry.pen.is_some() || shapes.insert((&entry.layout, entry.repeat))
        };
        let entries = table
            .numbered()
            .filter(|(_, entry)| framing::is_informative(entry) && !table.shares_number(entry) && is_new(entry));
        topics.extend(entries.map(|(code, entry)| Topic { table, entry, code }));
    }
    for (code, entry, _) in registry.messages(revision).filter(|(.., layout)| !layout.is_standard()) {
        topics.push(Topic { table: &revision.tables["message_type"], entry, code: code.into() });
    }
    topics
}

impl<'a> Topic<'a> {
    /// What the ID of each of its cases starts with.
    pub(super) fn id_prefix(&self) -> String {
        Outline { table: self.table.name.trim_end_matches("_tlv").trim_end_matches("_type"), entry: self.entry }.id("")
    }

    pub(super) fn vectors(&self, registry: &'a Registry, revision: &'a Revision) -> Vec<Vector> {
        let Self { table, entry, code } = *self;
        let mut vectors = if table.kind == TableKind::Tlvs {
            TlvCases { registry, revision, table, entry, code }.vectors()
        } else {
            messages::vectors(registry, revision, code as u8, entry)
        };
        // A field may have the name of one of the fixed cases.
        let mut ids = HashSet::new();
        vectors.retain(|vector| ids.insert(vector.id.clone()));
        vectors
    }
}
