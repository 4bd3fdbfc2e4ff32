//! Writes path attributes as the keys of an announcement.

use std::net::{Ipv4Addr, Ipv6Addr};

use serde_json::{Value, json};

use super::as_path::{AsPath, AsWidth};
use super::cursor::{Cursor, number};
use super::names;
use super::nlri::{Place, Section};
use super::notation::extended_community;
use super::quirk::Quirk;
use super::report::{Event, Fault, Report, set};
use super::update::Attribute;

const ORIGIN: u8 = 1;
const AS_PATH: u8 = 2;
const NEXT_HOP: u8 = 3;
const MULTI_EXIT_DISC: u8 = 4;
const LOCAL_PREF: u8 = 5;
const AGGREGATOR: u8 = 7;
const COMMUNITIES: u8 = 8;
const EXTENDED_COMMUNITIES: u8 = 16;
const AS4_PATH: u8 = 17;
const AS4_AGGREGATOR: u8 = 18;
const LARGE_COMMUNITIES: u8 = 32;

const AS_TRANS: u64 = 23456;
const BAD_VALUE: Fault = Fault::Malformed("an attribute has a bad length or value");

/// Returns the keys of the well-formed attributes, and notes the fault of any other.
pub(super) fn describe_attributes(all: &[Attribute], as_width: AsWidth, quirk: Quirk, report: &mut Report) -> Event {
    let merges = quirk == Quirk::MergesAs4Path && as_width == AsWidth::TwoBytes && !is_aggregated_by_old_speaker(all);
    let as4_path = if merges { find(all, AS4_PATH) } else { None };
    let as4_aggregator = if merges { find(all, AS4_AGGREGATOR) } else { None };

    let mut keys = Event::new();
    for &Attribute { code, value } in all {
        let (key, described) = match code {
            // A mandatory attribute that is not yet known may be empty (RFC 8671 §5.2).
            ORIGIN | NEXT_HOP if value.is_empty() => continue,
            ORIGIN => ("origin", origin(value)),
            AS_PATH => ("as_path", as_path(value, as4_path, as_width, quirk)),
            NEXT_HOP => ("next_hop", ipv4_next_hop(value)),
            MULTI_EXIT_DISC => ("med", four_bytes(value).map(Value::from)),
            LOCAL_PREF => ("local_pref", four_bytes(value).map(Value::from)),
            AGGREGATOR => ("aggregator", aggregator(as4_aggregator.unwrap_or(value))),
            COMMUNITIES => ("communities", list(value, quirk, community)),
            EXTENDED_COMMUNITIES => ("extended_communities", list(value, quirk, extended_community)),
            LARGE_COMMUNITIES => ("large_communities", list(value, quirk, |bytes| large_community(bytes, quirk))),
            _ => continue,
        };
        if let Some(described) = report.tolerate(described) {
            set(&mut keys, key, described);
        }
    }
    keys
}

/// Returns the keys for one section's routes. Those in MP_REACH_NLRI have a next hop of their own.
pub(super) fn attributes_for(section: &Section, shared: &Event, quirk: Quirk) -> Event {
    if section.place.withdraws() {
        return Event::new();
    }
    let mut keys = shared.clone();
    let keeps_attribute = quirk == Quirk::NextHopAttributeWins && keys.contains_key("next_hop");
    if section.place == Place::MpReach && !keeps_attribute {
        keys.shift_remove("next_hop");
        if let Some(next_hop) = multiprotocol_next_hop(section, quirk) {
            set(&mut keys, "next_hop", next_hop);
        }
    }
    keys
}

/// The field's length tells its form: IPv4 (4), IPv6 (16), or IPv6 and a link-local address (32). With a distinguisher
/// before each address, those lengths are 12, 24 and 48.
fn multiprotocol_next_hop(section: &Section, quirk: Quirk) -> Option<String> {
    let field = section.next_hop;
    let start = match field.len() {
        32 if quirk == Quirk::LinkLocalNextHop => 16,
        48 if quirk == Quirk::LinkLocalNextHop => 32,
        12 | 24 | 48 if quirk != Quirk::VpnNextHopNotSkipped => 8,
        4 | 12 | 16 | 24 | 32 | 48 => 0,
        _ => return None,
    };
    let mut cursor = Cursor::new(field.get(start..)?);
    if field.len() < 16 || (quirk == Quirk::NextHopSizedByFamily && section.family.is_ipv4()) {
        return Some(Ipv4Addr::from(cursor.u32().ok()?).to_string());
    }
    let address = Ipv6Addr::from(cursor.array::<16>().ok()?);
    let is_lost = quirk == Quirk::MappedNextHopLost && address.to_ipv4_mapped().is_some();
    let reported = if is_lost { Ipv6Addr::UNSPECIFIED } else { address };
    Some(reported.to_string())
}

fn find<'a>(attributes: &[Attribute<'a>], code: u8) -> Option<&'a [u8]> {
    attributes.iter().find(|attribute| attribute.code == code).map(|attribute| attribute.value)
}

/// Whether a speaker without 4-octet AS numbers aggregated the route, which leaves the AS4 attributes out of date
/// (RFC 6793 §4.2.3).
fn is_aggregated_by_old_speaker(attributes: &[Attribute]) -> bool {
    let aggregator_as = find(attributes, AGGREGATOR).and_then(|value| value.get(..2)).map(number);
    find(attributes, AS4_AGGREGATOR).is_some() && aggregator_as.is_some_and(|asn| asn != AS_TRANS)
}

fn origin(value: &[u8]) -> Result<Value, Fault> {
    let [code] = value else { return Err(BAD_VALUE) };
    let name = names::ORIGINS.get(usize::from(*code)).ok_or(BAD_VALUE)?;
    Ok(Value::from(*name))
}

fn as_path(value: &[u8], as4_value: Option<&[u8]>, as_width: AsWidth, quirk: Quirk) -> Result<Value, Fault> {
    let mut path = AsPath::read(value, as_width, quirk)?;
    if let Some(as4_value) = as4_value
        && let Ok(as4_path) = AsPath::read_with_width(as4_value, AsWidth::FourBytes, quirk)
    {
        path.merge(as4_path);
    }
    Ok(path.describe(quirk).into())
}

fn ipv4_next_hop(value: &[u8]) -> Result<Value, Fault> {
    let address = Ipv4Addr::from(four_bytes(value)?);
    Ok(address.to_string().into())
}

fn four_bytes(value: &[u8]) -> Result<u32, Fault> {
    value.try_into().map(u32::from_be_bytes).map_err(|_| BAD_VALUE)
}

fn aggregator(value: &[u8]) -> Result<Value, Fault> {
    match value.split_last_chunk::<4>() {
        Some((aggregator_as, address)) if matches!(aggregator_as.len(), 2 | 4) => {
            Ok(json!({"as": number(aggregator_as), "address": Ipv4Addr::from(*address).to_string()}))
        }
        _ => Err(BAD_VALUE),
    }
}

/// Describes a list of one or more communities of `N` bytes each.
fn list<const N: usize>(value: &[u8], quirk: Quirk, describe: impl Fn([u8; N]) -> String) -> Result<Value, Fault> {
    let (items, left_over) = value.as_chunks::<N>();
    if items.is_empty() || !left_over.is_empty() {
        return Err(BAD_VALUE);
    }
    let mut items = items.to_vec();
    match quirk {
        Quirk::SortsSets => items.sort(),
        Quirk::Keeps32Communities => items.truncate(32),
        _ => {}
    }
    Ok(items.into_iter().map(describe).collect())
}

fn community(bytes: [u8; 4]) -> String {
    format!("{}:{}", number(&bytes[..2]), number(&bytes[2..]))
}

fn large_community(bytes: [u8; 12], quirk: Quirk) -> String {
    let mut parts = Vec::new();
    for part in bytes.chunks(4).map(number) {
        if quirk == Quirk::LargeCommunitiesSigned {
            parts.push((part as i32).to_string());
        } else {
            parts.push(part.to_string());
        }
    }
    parts.join(":")
}
