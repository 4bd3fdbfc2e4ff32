//! A value of each type that holds no fields.

use std::net::Ipv6Addr;

use bmp_registry::{Field, FieldType, Table};
use serde_json::{Value, json};

use super::sample::{Sample, to_be_bytes};
use crate::check::Fact;
use crate::stream::hex;

const IPV4: [u8; 4] = [192, 0, 2, 7];
const IPV6: Ipv6Addr = Ipv6Addr::new(0x2001, 0xdb8, 0, 0, 0, 0, 0, 7);
const IPV4_TEXT: &str = "192.0.2.7";
const DISTINGUISHER: u64 = 0x0000_fbf4_0000_0007;
/// The header that `common.yaml` calls `$peer`.
const PEER: &str = "00000000000000000000000000000000000000000000c00002010000fbf4c00002016553f10000000000";

/// The family of the addresses and prefixes in a value.
#[derive(Clone, Copy)]
pub(super) enum Family {
    Ipv4,
    Ipv6,
}

/// A value for a field. `room` is the length of one that has no size of its own.
pub(super) fn sample<'a>(field: &Field, room: usize, family: Family) -> Option<Sample<'a>> {
    let length = field.size.map_or(room, usize::from);
    match &field.kind {
        FieldType::Address if length == 16 => Some(address(Family::Ipv6)),
        FieldType::AnyAddress if room > IPV4.len() => Some(address(Family::Ipv6)),
        FieldType::Address | FieldType::AnyAddress => Some(address(Family::Ipv4)),
        FieldType::FlaggedAddress => Some(address(family)),
        FieldType::PaddedAddress => Some(padded_address(family)),
        FieldType::Prefix => prefix(family),
        FieldType::PaddedPrefix => padded_prefix(family),
        FieldType::Utf8 | FieldType::Ascii => Some(text(field, length)),
        FieldType::Bytes => Some(Sample::plain(vec![0xab; length], "ab".repeat(length))),
        FieldType::Distinguisher => {
            Some(Sample::new(DISTINGUISHER.to_be_bytes().into(), "64500:7", Fact::Number(DISTINGUISHER, None)))
        }
        FieldType::Attributes if room == 0 => from_hex("", json!([])),
        FieldType::Attributes => from_hex("40010100", json!([{"type": "origin", "value": "igp"}])),
        FieldType::Pdu => from_hex(&("ff".repeat(16) + "001304"), json!({"type": "keepalive", "unparsed": ""})),
        FieldType::Capability => from_hex("0200", json!({"type": "route_refresh"})),
        FieldType::BareCapability => from_hex("02", json!({"type": "route_refresh"})),
        FieldType::PeerHeader(_) => peer(),
        _ => None,
    }
}

fn from_hex<'a>(digits: &str, shown: Value) -> Option<Sample<'a>> {
    Some(Sample::plain(hex::parse(digits)?, shown))
}

fn address<'a>(family: Family) -> Sample<'a> {
    match family {
        Family::Ipv4 => Sample::plain(IPV4.into(), IPV4_TEXT),
        Family::Ipv6 => Sample::plain(IPV6.octets().into(), IPV6.to_string()),
    }
}

/// An address in 16 bytes, of which IPv4 has the last four.
fn padded_address<'a>(family: Family) -> Sample<'a> {
    match family {
        Family::Ipv4 => Sample::plain([&[0; 12][..], &IPV4].concat(), IPV4_TEXT),
        Family::Ipv6 => address(family),
    }
}

fn prefix<'a>(family: Family) -> Option<Sample<'a>> {
    match family {
        Family::Ipv4 => from_hex("18c63364", json!("198.51.100.0/24")),
        Family::Ipv6 => from_hex("2020010db8", json!("2001:db8::/32")),
    }
}

fn padded_prefix<'a>(family: Family) -> Option<Sample<'a>> {
    match family {
        Family::Ipv4 => from_hex("18000000000000000000000000c6336400", json!("198.51.100.0/24")),
        Family::Ipv6 => from_hex("2020010db8000000000000000000000000", json!("2001:db8::/32")),
    }
}

/// `length` does not count a NUL at the end.
fn text<'a>(field: &Field, length: usize) -> Sample<'a> {
    let mut text = Sample::plain(vec![b'x'; length], "x".repeat(length));
    if field.ends_in_nul {
        text.bytes.push(0);
    }
    text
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
    let mut sample = match field.kind {
        FieldType::Flags(_) => flags(field, table, number, length)?,
        _ => number_or_code(table, number, length)?,
    };
    let is_restricted = field.min.is_some() || field.max.is_some() || !field.values.is_empty();
    if is_restricted {
        sample.note_rule("tlv.value", is_allowed(field, number));
    }
    Some(sample)
}

/// `None` if a bit is set that has no name.
fn flags<'a>(field: &Field, table: Option<&'a Table>, number: u64, length: usize) -> Option<Sample<'a>> {
    let width = u64::from(field.width());
    let mut names = Vec::new();
    // Flags are numbered from the leftmost bit.
    for position in 0..width {
        let is_set = (number >> (width - 1 - position)) & 1 == 1;
        if is_set {
            names.push(name_in(table?, position)?);
        }
    }
    // With no bit set, flags can be longer than any number.
    let bytes = if number == 0 { vec![0; length] } else { to_be_bytes(number, length)? };
    Some(Sample::new(bytes, names.clone(), Fact::flags(names.into_iter())))
}

/// A code is shown by its name, if it has one.
fn number_or_code(table: Option<&Table>, number: u64, length: usize) -> Option<Sample<'_>> {
    let name = table.and_then(|table| name_in(table, number));
    let shown = match name {
        Some(name) => json!(name),
        None => json!(number),
    };
    Some(Sample::new(to_be_bytes(number, length)?, shown, Fact::Number(number, name)))
}

fn name_in(table: &Table, number: u64) -> Option<&str> {
    let (_, entry) = table.numbered().find(|(code, _)| u64::from(*code) == number)?;
    Some(&entry.name)
}

pub(super) fn is_allowed(field: &Field, number: u64) -> bool {
    let range = field.min.unwrap_or(0)..=field.max.unwrap_or(u64::MAX);
    range.contains(&number) && (field.values.is_empty() || field.values.contains(&number))
}

/// The largest number that a field's bits can hold, whether or not it is allowed.
pub(super) fn largest(field: &Field) -> u64 {
    u64::MAX.checked_shr(64 - u32::from(field.width())).unwrap_or(0)
}

/// The number that a field has unless another is chosen.
///
/// It is the allowed one that is nearest to a number small enough to pass for an AFI, a SAFI or microseconds.
pub(super) fn usual(field: &Field) -> u64 {
    if let Some(&first_listed) = field.values.first() {
        return first_listed;
    }
    let length = u64::from(field.width()) / 8;
    // A long number has the bytes 00, 01, 02 and so on.
    let small = if length < 4 { length.max(1) } else { 0x0001_0203_0405_0607 >> (64 - 8 * length) };
    let least = field.min.unwrap_or(0);
    let most = field.max.unwrap_or(u64::MAX);
    small.max(least).min(most)
}
