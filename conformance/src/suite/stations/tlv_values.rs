//! Writes TLVs as the `tlvs` key of an event.

use serde_json::{Value, json};

use super::cursor::number;
use super::names::{self, name_or_number};
use super::notation::{hex, set_bits};
use super::quirk::Quirk;
use super::tlv::{Kind, Tlv};

pub(super) fn describe_tlvs(tlvs: &[Tlv], quirk: Quirk) -> Value {
    let mut tlvs = tlvs.to_vec();
    match quirk {
        Quirk::LastStringWins => keep_last(&mut tlvs, Kind::String),
        Quirk::StringsSorted => sort_values(&mut tlvs, Kind::String),
        Quirk::AdminLabelsSorted => sort_values(&mut tlvs, Kind::AdminLabel),
        _ => {}
    }
    tlvs.iter().filter_map(|tlv| describe(tlv, quirk)).collect()
}

pub(super) fn decode_text(bytes: &[u8], quirk: Quirk) -> String {
    match quirk {
        Quirk::TextAsLatin1 => bytes.iter().copied().map(char::from).collect(),
        Quirk::TextCutAtNul => String::from_utf8_lossy(bytes).chars().take_while(|letter| *letter != '\0').collect(),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    }
}

/// Returns `None` for the TLVs that only give a message its structure.
fn describe(tlv: &Tlv, quirk: Quirk) -> Option<Value> {
    let (name, value) = match tlv.kind {
        Kind::String => ("string", describe_text(tlv.value, quirk)),
        Kind::SysDescr => ("sys_descr", describe_text(tlv.value, quirk)),
        Kind::SysName => ("sys_name", describe_text(tlv.value, quirk)),
        Kind::TableName => ("vrf_table_name", describe_text(tlv.value, quirk)),
        Kind::AdminLabel => ("admin_label", describe_text(tlv.value, quirk)),
        Kind::Reason => ("reason", describe_code(tlv.value, names::TERMINATION_REASONS)),
        Kind::Information => ("information", describe_code(tlv.value, names::MIRRORING_CODES)),
        Kind::SequenceNumber => ("sequence_number", number(tlv.value).into()),
        Kind::ExtendedFlags => ("extended_flags", describe_flags(tlv.value, quirk)),
        Kind::Timestamp => ("timestamp", describe_timestamp(tlv.value)?),
        Kind::Unknown => return Some(describe_unknown(tlv)),
        Kind::Group | Kind::StatelessParsing | Kind::BgpMessage | Kind::Stats => return None,
    };
    Some(json!({"type": name, "value": value}))
}

fn describe_text(value: &[u8], quirk: Quirk) -> Value {
    Value::from(decode_text(value, quirk))
}

fn describe_code(value: &[u8], names: &[&str]) -> Value {
    name_or_number(names, number(value) as u16)
}

fn describe_unknown(tlv: &Tlv) -> Value {
    match tlv.pen {
        Some(pen) => json!({"type": tlv.code, "pen": pen, "value": hex(tlv.value)}),
        None => json!({"type": tlv.code, "value": hex(tlv.value)}),
    }
}

fn describe_flags(value: &[u8], quirk: Quirk) -> Value {
    let mut bytes = value.to_vec();
    if quirk == Quirk::ExtendedFlagsFromRight {
        for byte in &mut bytes {
            *byte = byte.reverse_bits();
        }
    }
    set_bits(&bytes).into_iter().map(|bit| name_or_number(names::EXTENDED_FLAGS, bit)).collect()
}

fn describe_timestamp(value: &[u8]) -> Option<Value> {
    Some(json!({
        "kind": name_or_number(names::TIMESTAMP_TYPES, *value.first()?),
        "seconds": number(value.get(1..5)?),
        "microseconds": number(value.get(5..9)?),
    }))
}

/// Drops all but the last TLV of one kind.
fn keep_last(tlvs: &mut Vec<Tlv>, kind: Kind) {
    let Some(last) = tlvs.iter().rposition(|tlv| tlv.kind == kind) else { return };
    let from_last = tlvs.split_off(last);
    tlvs.retain(|tlv| tlv.kind != kind);
    tlvs.extend(from_last);
}

/// Sorts the TLVs of one kind among themselves, and leaves the others in place.
fn sort_values(tlvs: &mut [Tlv], kind: Kind) {
    let mut values: Vec<&[u8]> = tlvs.iter().filter(|tlv| tlv.kind == kind).map(|tlv| tlv.value).collect();
    values.sort();
    for (tlv, value) in tlvs.iter_mut().filter(|tlv| tlv.kind == kind).zip(values) {
        tlv.value = value;
    }
}
