//! The quirks that keep a number in a type that cannot hold it, or in the wrong unit.

use serde_json::Value;

use super::quirk::Quirk;
use super::report::Event;

/// Where a number stands in an event. The last text of each is a JSON pointer within the value.
enum Field {
    Key(&'static str, &'static str),
    Tlv(&'static str, &'static str),
}

#[derive(Clone, Copy)]
enum Storage {
    U16,
    I16,
    U32,
    I32,
    I64,
    F64,
    Nanoseconds,
}

pub(super) fn distort_numbers(event: &mut Event, quirk: Quirk) {
    for (field, storage) in distortions(quirk) {
        match *field {
            Field::Key(key, pointer) => store(event.get_mut(key), pointer, *storage),
            Field::Tlv(name, pointer) => {
                let tlvs = event.get_mut("tlvs").and_then(Value::as_array_mut).into_iter().flatten();
                tlvs.filter(|tlv| tlv["type"] == name).for_each(|tlv| store(tlv.get_mut("value"), pointer, *storage));
            }
        }
    }
}

fn distortions(quirk: Quirk) -> &'static [(Field, Storage)] {
    use Field::{Key, Tlv};
    use Storage::{F64, I16, I32, I64, Nanoseconds, U16, U32};
    match quirk {
        Quirk::PeerAs16Bits => &[(Key("peer_as", ""), U16)],
        Quirk::PeerAsSigned => &[(Key("peer_as", ""), I32)],
        Quirk::PeerSecondsSigned => &[(Key("peer_seconds", ""), I32)],
        Quirk::MicrosecondsAsNanoseconds => &[(Key("peer_microseconds", ""), Nanoseconds)],
        Quirk::PortsSigned => &[(Key("local_port", ""), I16), (Key("remote_port", ""), I16)],
        Quirk::PathId16Bits => &[(Key("path_id", ""), U16)],
        Quirk::PathIdSigned => &[(Key("path_id", ""), I32)],
        Quirk::Labels16Bits => &[(Key("labels", ""), U16)],
        Quirk::MedSigned => &[(Key("med", ""), I32)],
        Quirk::LocalPref16Bits => &[(Key("local_pref", ""), U16)],
        Quirk::AggregatorAs16Bits => &[(Key("aggregator", "/as"), U16)],
        Quirk::Gauges32Bits => &[(Key("value", ""), U32)],
        Quirk::GaugesAsDoubles => &[(Key("value", ""), F64)],
        Quirk::SequenceNumber32Bits => &[(Tlv("sequence_number", ""), U32)],
        Quirk::SequenceNumberSigned => &[(Tlv("sequence_number", ""), I64)],
        Quirk::TimestampTlvSigned => &[(Tlv("timestamp", "/seconds"), I32)],
        Quirk::TimestampTlvNanoseconds => &[(Tlv("timestamp", "/microseconds"), Nanoseconds)],
        _ => &[],
    }
}

/// Passes a number, or each number of a list, through the storage.
fn store(value: Option<&mut Value>, pointer: &str, storage: Storage) {
    let Some(value) = value.and_then(|value| value.pointer_mut(pointer)) else { return };
    if let Value::Array(items) = value {
        items.iter_mut().for_each(|item| store(Some(item), "", storage));
    }
    let Some(number) = value.as_u64() else { return };
    *value = match storage {
        Storage::U16 => (number as u16).into(),
        Storage::I16 => (number as i16).into(),
        Storage::U32 => (number as u32).into(),
        Storage::I32 => (number as i32).into(),
        Storage::I64 => (number as i64).into(),
        Storage::F64 => (number as f64 as u64).into(),
        Storage::Nanoseconds => (number / 1000).into(),
    };
}
