//! Cases in which a TLV's number stands where it means nothing, so that a station must take it as unknown.

use bmp_registry::Table;
use serde_json::json;

use super::maker::TlvCaseMaker;
use crate::stream::hex;
use crate::suite::file::Vector;
use crate::suite::generated::sample::Sample;
use crate::suite::generated::template::{Content, Description};

/// The PEN that RFC 5612 sets aside for examples.
const EXAMPLE_PEN: u32 = 32473;
const UNKNOWN_RULE: &str = "tlv.unknown";

/// The same number in a table that does not assign it.
pub(super) fn misplaced(maker: &TlvCaseMaker<'_>, value: &Sample<'_>) -> Option<Vector> {
    if !is_of_standard_message(maker.table) {
        return None;
    }
    let code = maker.code;
    let pen = maker.entry.pen;
    let mut tables = maker.revision.tables.values().filter(|table| is_of_standard_message(table));
    let table = tables.rfind(|table| !table.reserved.contains(&code) && !assigns(table, code, pen))?;
    let description = Description {
        name: "misplaced",
        title: &format!("put in {}", table.name),
        station_rule: "station.unknown-tlv",
        exporter_rule: UNKNOWN_RULE,
        finding: Some(UNKNOWN_RULE),
    };
    Some(maker.vector(&description, content(maker, table, pen, value)?))
}

/// The same number with the E-bit, and a PEN under which the table does not assign it.
pub(super) fn with_other_pen(maker: &TlvCaseMaker<'_>, value: &Sample<'_>) -> Option<Vector> {
    let first_pen = maker.entry.pen.unwrap_or(EXAMPLE_PEN);
    let mut nearby_pens = (0..).map(|flipped_bits| first_pen ^ flipped_bits);
    let other_pen = nearby_pens.find(|&pen| !assigns(maker.table, maker.code, Some(pen)));
    let description = Description {
        name: "e-bit",
        title: "with the E-bit and another owner's PEN",
        station_rule: "station.enterprise",
        exporter_rule: UNKNOWN_RULE,
        finding: Some(UNKNOWN_RULE),
    };
    Some(maker.vector(&description, content(maker, maker.table, other_pen, value)?))
}

fn is_of_standard_message(table: &Table) -> bool {
    table.is_standard() && table.name != "statistic"
}

fn assigns(table: &Table, code: u32, pen: Option<u32>) -> bool {
    table.numbered().any(|(assigned, entry)| assigned == code && entry.pen == pen)
}

/// A message of `table` with the TLV, which events show by its number and in hex.
fn content(maker: &TlvCaseMaker<'_>, table: &Table, pen: Option<u32>, value: &Sample<'_>) -> Option<Content> {
    let mut shown = json!({"type": maker.code, "value": hex::digits(&value.bytes)});
    if let Some(pen) = pen {
        // One Type has the E-bit and no PEN, so that number cannot be an enterprise TLV's.
        let features = maker.revision.features;
        let enterprise_type = maker.code | u32::from(features.enterprise_bit);
        if enterprise_type == u32::from(features.type_without_pen) {
            return None;
        }
        shown["pen"] = json!(pen);
    }
    maker.carrier(table).message(&[maker.tlv(table, pen, 0, value)?], vec![shown])
}
