//! Whether a session could have come up with an OPEN, and the values of its capabilities.

use std::ops::Range;

use bmp::bgp::{AddPath, Capability, Open};

use super::excuse::Excuse;
use super::judge::Judge;
use super::rule::Rule;

const BGP_VERSION: u8 = 4;
/// What stands in for a 4-byte AS in a 2-byte field (RFC 6793 §9).
const AS_TRANS: u16 = 23456;
const EXTENDED_NEXT_HOP: u8 = 5;
const GRACEFUL_RESTART: u8 = 64;

/// `direction` is "sent" or "received", and `span` is where the OPEN is in its message.
pub(super) fn check(judge: &mut Judge<'_, '_>, open: &Open<'_>, direction: &str, span: Range<usize>) {
    let fault = impossible_field(open);
    judge.require(Rule::PeerUpOpen, fault.is_none(), span.clone(), || {
        format!("the {direction} OPEN has {}", fault.unwrap_or_default())
    });
    let fault = open.capabilities().find_map(bad_capability_value);
    judge.require(Rule::PeerUpCapabilityValue, fault.is_none(), span.clone(), || {
        format!("the {direction} OPEN has {}", fault.unwrap_or_default())
    });
    let add_paths = open.capabilities().filter(|capability| matches!(capability, Capability::AddPath(_))).count();
    judge.excusing(Some(Excuse::warning("RFC 5492 has a receiver take them all")), |judge| {
        judge.require(Rule::PeerUpCapabilityValue, add_paths <= 1, span, || {
            format!("the {direction} OPEN has {add_paths} ADD-PATH capabilities")
        });
    });
}

/// What a BGP speaker would refuse it for (RFC 4271 §6.2), or what no speaker would send (RFC 6793 §4.1).
fn impossible_field(open: &Open<'_>) -> Option<String> {
    if open.version != BGP_VERSION {
        Some(format!("BGP version {}", open.version))
    } else if matches!(open.hold_time, 1 | 2) {
        Some(format!("a hold time of {}", open.hold_time))
    } else if open.bgp_id.is_unspecified() {
        Some("the BGP ID 0.0.0.0".into())
    } else if open.asn() == 0 {
        Some("AS 0".into())
    } else if !has_malformed_parameter(open) && u32::from(open.my_as) != open.asn() && open.my_as != AS_TRANS {
        Some(format!("AS {} in its fixed part, and AS {} in its capability", open.my_as, open.asn()))
    } else {
        None
    }
}

pub(super) fn has_malformed_parameter(open: &Open<'_>) -> bool {
    open.parameters.into_iter().any(|parameter| parameter.is_malformed())
}

/// A value that the capability's specification does not allow.
pub(super) fn bad_capability_value(capability: Capability<'_>) -> Option<String> {
    match capability {
        Capability::AddPath(entries) => {
            let entry = entries.iter().find(|entry| !(AddPath::RECEIVE..=AddPath::BOTH).contains(&entry.mode))?;
            Some(format!("ADD-PATH mode {} for {}", entry.mode, entry.family))
        }
        Capability::MultipleLabels(entries) => {
            let entry = entries.iter().find(|entry| entry.count < 2)?;
            Some(format!("a Multiple Labels count of {} for {}", entry.count, entry.family))
        }
        Capability::Other { code: EXTENDED_NEXT_HOP, value } if value.len() % 6 != 0 => {
            Some(format!("an Extended Next Hop capability of {} bytes", value.len()))
        }
        Capability::Other { code: GRACEFUL_RESTART, value } if value.len() % 4 != 2 => {
            Some(format!("a Graceful Restart capability of {} bytes", value.len()))
        }
        _ => None,
    }
}
