//! The parts of wire notation that differ between revisions, made from the registry's numbers.

use bmp_registry::Revision;
use indexmap::IndexMap;

/// The parts that stand for the type of a TLV of Route Monitoring, each with the names that its entry can have.
const TYPE_PARTS: [(&str, &[&str]); 8] = [
    ("BGP_MESSAGE", &["bgp_message"]),
    ("GROUP", &["group"]),
    ("VRF_NAME", &["vrf_table_name"]),
    ("STATELESS", &["stateless_parsing", "stateless_flag"]),
    ("PATH_STATUS", &["path_status"]),
    ("TIMESTAMP", &["timestamp"]),
    ("SEQUENCE", &["sequence_number"]),
    ("EXTENDED_FLAGS", &["extended_flags"]),
];

/// The same parts that `common.yaml` spells out for each published revision.
pub(super) fn from_registry(revision: &Revision) -> IndexMap<String, String> {
    let mut parts = IndexMap::new();
    parts.insert("VERSION".to_owned(), format!("{:02x}", revision.version));
    parts.insert("carry".to_owned(), update_wrapper(revision));
    parts.insert("statistics".to_owned(), statistics_wrapper(revision));
    for (part, names) in TYPE_PARTS {
        if let Some(code) = names.iter().find_map(|name| type_in_hex(revision, "route_monitoring_tlv", name)) {
            parts.insert(part.to_owned(), code);
        }
    }
    parts
}

/// Puts an UPDATE in a BGP Message TLV, if the revision has one.
fn update_wrapper(revision: &Revision) -> String {
    match type_in_hex(revision, "route_monitoring_tlv", "bgp_message") {
        Some(code) if revision.features.indexed_tlvs => format!("{code} $indexed( 0000 ... )"),
        _ => "...".into(),
    }
}

/// Puts statistics in a Stats TLV, if the revision has one.
fn statistics_wrapper(revision: &Revision) -> String {
    match type_in_hex(revision, "stats_report_tlv", "stats") {
        Some(code) if revision.features.stats_container => format!("{code} len2( ... )"),
        _ => "...".into(),
    }
}

fn type_in_hex(revision: &Revision, table: &str, name: &str) -> Option<String> {
    let code = revision.tables.get(table)?.entries.get(name)?.code?;
    Some(format!("{code:04x}"))
}
