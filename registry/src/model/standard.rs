//! The names that the codec's own readers of the seven standard messages go by.

/// Their tables of TLVs.
pub(crate) const TLV_TABLES: [&str; 7] = [
    "initiation_tlv",
    "termination_tlv",
    "peer_up_down_tlv",
    "route_mirroring_tlv",
    "statistic",
    INDEXED_TABLE,
    "stats_report_tlv",
];

pub(crate) const INDEXED_TABLE: &str = "route_monitoring_tlv";

pub(crate) const MESSAGE_TYPES: &str = "message_type";

pub(crate) const MESSAGES: [&str; 7] =
    ["route_monitoring", "stats_report", "peer_down", "peer_up", "initiation", "termination", "route_mirroring"];

/// The layout of a standard message, in its plain form or in the one that a feature gives it.
pub(crate) fn layout_of(message: &str, has_feature: bool) -> String {
    format!("standard_{message}{}", if has_feature { "_with_tlvs" } else { "" })
}

pub(crate) fn is_layout(name: &str) -> bool {
    name.strip_prefix("standard_").is_some_and(|rest| MESSAGES.contains(&rest.trim_end_matches("_with_tlvs")))
}
