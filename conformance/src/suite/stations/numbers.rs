//! The quirks that keep a number in a type that cannot hold it, or in the wrong unit.

use serde_json::{Map, Value};

use super::quirk::Quirk;
use super::report::Event;

/// Where a number stands in an event.
#[derive(Clone, Copy)]
enum Field {
    /// It is the value of this key.
    Key(&'static str),
    /// It is in the object under the first key, as the value of the second.
    InKey(&'static str, &'static str),
    /// It is the value of each TLV of this type.
    Tlv(&'static str),
    /// It is in the value of each TLV of this type, under this key.
    InTlv(&'static str, &'static str),
}

/// How the station keeps a number.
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
    for &(field, storage) in distortions(quirk) {
        match field {
            Field::Key(key) => distort_key(event, key, storage),
            Field::InKey(outer, inner) => {
                if let Some(Value::Object(object)) = event.get_mut(outer) {
                    distort_key(object, inner, storage);
                }
            }
            Field::Tlv(name) => {
                for value in tlv_values(event, name) {
                    pass_through(value, storage);
                }
            }
            Field::InTlv(name, key) => {
                for object in tlv_values(event, name).filter_map(Value::as_object_mut) {
                    distort_key(object, key, storage);
                }
            }
        }
    }
}

fn distort_key(object: &mut Map<String, Value>, key: &str, storage: Storage) {
    if let Some(value) = object.get_mut(key) {
        pass_through(value, storage);
    }
}

fn tlv_values<'a>(event: &'a mut Event, name: &'static str) -> impl Iterator<Item = &'a mut Value> {
    let tlvs = event.get_mut("tlvs").and_then(Value::as_array_mut).into_iter().flatten();
    tlvs.filter(move |tlv| tlv["type"] == name).filter_map(|tlv| tlv.get_mut("value"))
}

fn distortions(quirk: Quirk) -> &'static [(Field, Storage)] {
    use Field::{InKey, InTlv, Key, Tlv};
    use Storage::{F64, I16, I32, I64, Nanoseconds, U16, U32};
    match quirk {
        Quirk::PeerAs16Bits => &[(Key("peer_as"), U16)],
        Quirk::PeerAsSigned => &[(Key("peer_as"), I32)],
        Quirk::PeerSecondsSigned => &[(Key("peer_seconds"), I32)],
        Quirk::MicrosecondsAsNanoseconds => &[(Key("peer_microseconds"), Nanoseconds)],
        Quirk::PortsSigned => &[(Key("local_port"), I16), (Key("remote_port"), I16)],
        Quirk::PathId16Bits => &[(Key("path_id"), U16)],
        Quirk::PathIdSigned => &[(Key("path_id"), I32)],
        Quirk::Labels16Bits => &[(Key("labels"), U16)],
        Quirk::MedSigned => &[(Key("med"), I32)],
        Quirk::LocalPref16Bits => &[(Key("local_pref"), U16)],
        Quirk::AggregatorAs16Bits => &[(InKey("aggregator", "as"), U16)],
        Quirk::Gauges32Bits => &[(Key("value"), U32)],
        Quirk::GaugesAsDoubles => &[(Key("value"), F64)],
        Quirk::SequenceNumber32Bits => &[(Tlv("sequence_number"), U32)],
        Quirk::SequenceNumberSigned => &[(Tlv("sequence_number"), I64)],
        Quirk::TimestampTlvSigned => &[(InTlv("timestamp", "seconds"), I32)],
        Quirk::TimestampTlvNanoseconds => &[(InTlv("timestamp", "microseconds"), Nanoseconds)],
        _ => &[],
    }
}

/// Passes a number, or each number of a list, through the storage.
fn pass_through(value: &mut Value, storage: Storage) {
    if let Value::Array(items) = value {
        for item in items {
            pass_through(item, storage);
        }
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
