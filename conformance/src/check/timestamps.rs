//! Times, in the per-peer header and in the Timestamp TLV (draft-20 §5.6).

use std::ops::Range;

use bmp::{Message, Tlv};

use super::judge::Judge;
use super::rule::Rule;
use crate::formats::labels;

/// The start of 1990. No router has been up for twenty years, and none has a BGP route from before then.
const EARLIEST_TIME: u32 = 631_152_000;

#[inline]
pub(super) fn check_time(judge: &mut Judge<'_, '_>, seconds: u32, microseconds: u32, span: Range<usize>) {
    let is_plausible = seconds >= EARLIEST_TIME || (seconds == 0 && microseconds == 0);
    judge.require(Rule::PeerTimestampUptime, is_plausible, span.clone(), || {
        format!("the time is {}", labels::time(seconds, 0))
    });
    judge.require(Rule::PeerMicroseconds, microseconds < 1_000_000, span, || {
        format!("the microseconds are {microseconds}")
    });
}

pub(super) fn check_tlvs(judge: &mut Judge<'_, '_>, message: &Message<'_>) {
    for tlv in message.tlvs() {
        let Some(seconds) = timestamp_field(&tlv, "seconds") else { continue };
        let microseconds = timestamp_field(&tlv, "microseconds").unwrap_or(0);
        let has_time = seconds != 0 || microseconds != 0;
        judge.require(Rule::TimestampZero, has_time, tlv.span(), || "the timestamp is zero".into());
        check_time(judge, seconds, microseconds, tlv.span());
    }
}

/// A revision can give the TLV another layout, so its fields go by name.
fn timestamp_field(tlv: &Tlv<'_>, name: &str) -> Option<u32> {
    let number = tlv.field("timestamp", name)?.as_number()?;
    Some(u32::try_from(number).unwrap_or(u32::MAX))
}
