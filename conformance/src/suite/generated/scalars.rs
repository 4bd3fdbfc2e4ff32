//! A value of each type that holds no fields.

use std::net::Ipv6Addr;

use bmp_registry::{Field, FieldType, Table};
use serde_json::json;

use super::sample::{Sample, fitted};
use crate::check::Fact;
use crate::stream::hex;

const IPV4: [u8; 4] = [192, 0, 2, 7];
const IPV6: Ipv6Addr = Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, 7);
const DISTINGUISHER: u64 = 0x0000_fbf4_0000_0007;
/// The header that `common.yaml` calls `$peer`.
const PEER: &str = "00000000000000000000000000000000000000000000c00002010000fbf4c00002016553f10000000000";

/// `room` is the length of one that has no size.
pub(super) fn sample<'a>(field: &Field, room: usize, is_ipv6: bool) -> Option<Sample<'a>> {
    let length = field.size.map_or(room, usize::from);
    let of_hex = |digits: &str, shown| Some(Sample::plain(hex::parse(digits)?, shown));
    match &field.kind {
        FieldType::Address => Some(address(length == 16, false)),
        FieldType::FlaggedAddress => Some(address(is_ipv6, false)),
        FieldType::PaddedAddress => Some(address(is_ipv6, true)),
        FieldType::AnyAddress => Some(address(room > IPV4.len(), false)),
        FieldType::Prefix if is_ipv6 => of_hex("2020010db8", json!("2001:db8::/32")),
        FieldType::Prefix => of_hex("18c63364", json!("198.51.100.0/24")),
        FieldType::PaddedPrefix if is_ipv6 => of_hex("2020010db8000000000000000000000000", json!("2001:db8::/32")),
        FieldType::PaddedPrefix => of_hex("18000000000000000000000000c6336400", json!("198.51.100.0/24")),
        FieldType::Utf8 | FieldType::Ascii => {
            let mut text = Sample::plain(vec![b'x'; length], "x".repeat(length));
            text.bytes.extend(field.ends_in_nul.then_some(0));
            Some(text)
        }
        FieldType::Bytes => Some(Sample::plain(vec![0xab; length], "ab".repeat(length))),
        FieldType::Distinguisher => {
            Some(Sample::new(DISTINGUISHER.to_be_bytes().into(), "64500:7", Fact::Number(DISTINGUISHER, None)))
        }
        FieldType::Attributes if room == 0 => of_hex("", json!([])),
        FieldType::Attributes => of_hex("40010100", json!([{"type": "origin", "value": "igp"}])),
        FieldType::Pdu => of_hex(&("ff".repeat(16) + "001304"), json!({"type": "keepalive", "unparsed": ""})),
        FieldType::Capability => of_hex("0200", json!({"type": "route_refresh"})),
        FieldType::BareCapability => of_hex("02", json!({"type": "route_refresh"})),
        FieldType::PeerHeader(_) => peer(),
        _ => None,
    }
}

fn address<'a>(is_ipv6: bool, is_padded: bool) -> Sample<'a> {
    if is_ipv6 {
        return Sample::plain(IPV6.octets().into(), IPV6.to_string());
    }
    let padding = if is_padded { 12 } else { 0 };
    Sample::plain([&[0; 12][..padding], &IPV4].concat(), "192.0.2.7")
}

fn peer<'a>() -> Option<Sample<'a>> {
    let shown = json!({
        "type": "global", "flags": [], "distinguisher": "0:0", "address": "192.0.2.1", "as": 64500,
        "bgp_id": "192.0.2.1", "seconds": 1_700_000_000, "microseconds": 0,
    });
    let fact = Fact::Record(vec![
        ("type", Fact::Number(0, Some("global"))),
        ("flags", Fact::Record(Vec::new())),
        ("distinguisher", Fact::Number(0, None)),
        ("as", Fact::Number(64500, None)),
        ("seconds", Fact::Number(1_700_000_000, None)),
        ("microseconds", Fact::Number(0, None)),
    ]);
    Some(Sample::new(hex::parse(PEER)?, shown, fact))
}

/// A number, a code or flags. `table` is that of a code or of flags, and `length` the size in bytes.
pub(super) fn of_number<'a>(field: &Field, table: Option<&'a Table>, number: u64, length: usize) -> Option<Sample<'a>> {
    let name_of = |code: u64| Some(table?.numbered().find(|(it, _)| u64::from(*it) == code)?.1.name.as_str());
    let mut sample = if matches!(field.kind, FieldType::Flags(_)) {
        let width = u64::from(field.width());
        let set = (0..width).filter(|position| number >> (width - 1 - position) & 1 == 1);
        let names: Vec<&str> = set.map(name_of).collect::<Option<_>>()?;
        let bytes = if number == 0 { vec![0; length] } else { fitted(number, length)? };
        Sample::new(bytes, names.clone(), Fact::flags(names.into_iter()))
    } else {
        let name = name_of(number);
        Sample::new(fitted(number, length)?, name.map_or(json!(number), Into::into), Fact::Number(number, name))
    };
    if field.min.or(field.max).is_some() || !field.values.is_empty() {
        sample.note("tlv.value", is_allowed(field, number));
    }
    Some(sample)
}

pub(super) fn is_allowed(field: &Field, number: u64) -> bool {
    let range = field.min.unwrap_or(0)..=field.max.unwrap_or(u64::MAX);
    range.contains(&number) && (field.values.is_empty() || field.values.contains(&number))
}

pub(super) fn largest(field: &Field) -> u64 {
    u64::MAX.checked_shr(64 - u32::from(field.width())).unwrap_or(0)
}

/// The allowed number that is nearest to one that is small enough to pass for an AFI, a SAFI or microseconds.
pub(super) fn usual(field: &Field) -> u64 {
    let length = u64::from(field.width()) / 8;
    let usual = if length < 4 { length.max(1) } else { 0x0001_0203_0405_0607 >> (64 - 8 * length) };
    field.values.first().copied().unwrap_or(usual.max(field.min.unwrap_or(0)).min(field.max.unwrap_or(u64::MAX)))
}
