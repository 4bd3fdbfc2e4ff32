//! The names of code points. Each table is indexed by the code, and an empty name marks a code with none.

use serde_json::Value;

use StatLayout::{Counter, FamilyGauge, Gauge};

pub(super) const PEER_TYPES: &[&str] = &["global", "rd_instance", "local_instance", "loc_rib"];
pub(super) const PEER_FLAGS: &[&str] = &["ipv6", "post_policy", "two_byte_as", "adj_rib_out", "retired_filtered"];
pub(super) const LOC_RIB_FLAGS: &[&str] = &["filtered"];
pub(super) const EXTENDED_FLAGS: &[&str] = &["ipv6", "post_policy", "two_byte_as", "adj_rib_out", "filtered"];
pub(super) const PEER_DOWN_REASONS: &[&str] = &[
    "",
    "local_notification",
    "local_fsm_event",
    "remote_notification",
    "remote_no_data",
    "deconfigured",
    "local_tlvs",
];
pub(super) const TERMINATION_REASONS: &[&str] =
    &["administratively_closed", "unspecified", "out_of_resources", "redundant_connection", "permanently_closed"];
pub(super) const MIRRORING_CODES: &[&str] = &["errored_pdu", "messages_lost"];
pub(super) const TIMESTAMP_TYPES: &[&str] = &["trigger", "export", "adj_rib_in", "loc_rib", "adj_rib_out"];
pub(super) const BGP_TYPES: &[&str] = &["", "open", "update", "notification", "keepalive", "route_refresh"];
pub(super) const ORIGINS: &[&str] = &["igp", "egp", "incomplete"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum StatLayout {
    Counter,
    Gauge,
    FamilyGauge,
}

pub(super) const STATISTICS: &[(&str, StatLayout)] = &[
    ("rejected_prefixes", Counter),
    ("duplicate_prefixes", Counter),
    ("duplicate_withdraws", Counter),
    ("cluster_list_loops", Counter),
    ("as_path_loops", Counter),
    ("originator_id_loops", Counter),
    ("confederation_loops", Counter),
    ("adj_rib_in", Gauge),
    ("loc_rib", Gauge),
    ("family_adj_rib_in", FamilyGauge),
    ("family_loc_rib", FamilyGauge),
    ("updates_treated_as_withdraw", Counter),
    ("prefixes_treated_as_withdraw", Counter),
    ("duplicate_updates", Counter),
    ("adj_rib_out_pre", Gauge),
    ("adj_rib_out_post", Gauge),
    ("family_adj_rib_out_pre", FamilyGauge),
    ("family_adj_rib_out_post", FamilyGauge),
    ("adj_rib_in_pre", Gauge),
    ("family_adj_rib_in_pre", FamilyGauge),
    ("adj_rib_in_post", Gauge),
    ("family_adj_rib_in_post", FamilyGauge),
    ("family_rejected_in", FamilyGauge),
    ("family_accepted_in", FamilyGauge),
    ("family_primary", FamilyGauge),
    ("family_backup", FamilyGauge),
    ("family_damped", FamilyGauge),
    ("family_stale", FamilyGauge),
    ("family_long_lived_stale", FamilyGauge),
    ("left_to_limit", Gauge),
    ("family_left_to_limit", FamilyGauge),
    ("left_to_licence", Gauge),
    ("family_left_to_licence", FamilyGauge),
    ("long_as_path_in", Gauge),
    ("family_long_as_path_in", FamilyGauge),
    ("family_rpki_invalid_in", FamilyGauge),
    ("family_rpki_valid_in", FamilyGauge),
    ("family_rpki_not_found_in", FamilyGauge),
    ("family_rejected_out", FamilyGauge),
    ("long_as_path_out", Gauge),
    ("family_long_as_path_out", FamilyGauge),
    ("family_rpki_invalid_out", FamilyGauge),
    ("family_rpki_valid_out", FamilyGauge),
    ("family_rpki_not_found_out", FamilyGauge),
];

pub(super) fn name_or_number(names: &[&str], code: impl Into<usize>) -> Value {
    let code = code.into();
    match names.get(code) {
        Some(name) if !name.is_empty() => Value::from(*name),
        _ => Value::from(code),
    }
}
