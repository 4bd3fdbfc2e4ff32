//! The names that the codec's own readers of the seven standard messages go by.

/// The tables of the TLVs that the standard messages hold.
pub(crate) const TLV_TABLES: [&str; 7] = [
    "initiation_tlv",
    "termination_tlv",
    "peer_up_down_tlv",
    "route_mirroring_tlv",
    "statistic",
    INDEXED_TABLE,
    "stats_report_tlv",
];

/// The one standard table whose TLVs have an Index.
pub(crate) const INDEXED_TABLE: &str = "route_monitoring_tlv";

pub(crate) const MESSAGE_TYPES: &str = "message_type";

pub(crate) const MESSAGES: [&str; 7] =
    ["route_monitoring", "stats_report", "peer_down", "peer_up", "initiation", "termination", "route_mirroring"];

/// The name of a standard message's layout in its plain form.
pub(crate) fn plain_layout(message: &str) -> String {
    format!("standard_{message}")
}

/// The name of a standard message's layout in the form that a feature gives it.
pub(crate) fn layout_with_tlvs(message: &str) -> String {
    format!("standard_{message}_with_tlvs")
}

/// Whether this is the name of a standard message's layout, in either form.
pub(crate) fn is_layout(name: &str) -> bool {
    name.strip_prefix("standard_").is_some_and(|rest| MESSAGES.contains(&rest.trim_end_matches("_with_tlvs")))
}
