//! The types that need no definition.

use crate::model::{Condition, Field, FieldType, Measure};

/// The types of the first release. No layout can take their names, while a user's may hide any of the others.
pub(super) const RESERVED: [&str; 11] =
    ["u8", "u16", "u32", "u64", "ipv4", "ipv6", "utf8", "ascii", "bytes", "bgp_pdu", "bgp_capability"];

/// The built-in types, as a diagnostic lists them.
pub(super) const NAMES: &str = "u1 to u64, ipv4, ipv6, address, padded_address, ipv4_or_ipv6, prefix, ipv4_prefix, \
    ipv6_prefix, padded_prefix, distinguisher, utf8, ascii, utf8_nul, ascii_nul, bytes, path_attributes, bgp_pdu, \
    bgp_capability, bare_capability or peer_header";

const BGP_HEADER_SIZE: u32 = 19;
const PEER_HEADER_SIZE: u32 = 42;

/// A field of one item, with no name and no relation to any other.
pub(super) fn blank(kind: FieldType, item: Measure) -> Field {
    let is_fixed = item.least == item.most && !item.is_open;
    Field {
        name: String::new(),
        title: None,
        kind,
        size: item.least.try_into().ok().filter(|_| is_fixed),
        bits: None,
        optional: false,
        repeated: false,
        ends_in_nul: false,
        length: None,
        count: None,
        when: None,
        ipv6_if: None,
        length_of: None,
        is_computed: false,
        slot: None,
        of_message: false,
        min: None,
        max: None,
        values: Vec::new(),
        means: Vec::new(),
        written_type: String::new(),
        item,
    }
}

/// A number, a code or flags of this many bits.
pub(super) fn of_width(kind: FieldType, width: u8) -> Field {
    Field {
        bits: (!width.is_multiple_of(8)).then_some(width),
        ..blank(kind, Measure::exactly(width.div_ceil(8).into()))
    }
}

fn ending_in_nul(kind: FieldType) -> Field {
    Field { ends_in_nul: true, ..blank(kind, Measure::between(1, u32::MAX)) }
}

fn prefix(ipv6_if: Option<Condition>, most_bytes: u32) -> Field {
    Field { ipv6_if, ..blank(FieldType::Prefix, Measure::between(1, most_bytes)) }
}

/// One of the types `u1` to `u64`.
fn unsigned(name: &str) -> Option<Field> {
    let width = name.strip_prefix('u')?.parse().ok()?;
    (1..=64).contains(&width).then(|| of_width(FieldType::Number, width))
}

/// One item of the built-in type of this name.
pub(super) fn named(name: &str) -> Option<Field> {
    Some(match name {
        "ipv4" => blank(FieldType::Address, Measure::exactly(4)),
        "ipv6" => blank(FieldType::Address, Measure::exactly(16)),
        "address" => blank(FieldType::FlaggedAddress, Measure::between(4, 16)),
        "padded_address" => blank(FieldType::PaddedAddress, Measure::exactly(16)),
        "ipv4_or_ipv6" => blank(FieldType::AnyAddress, Measure { least: 4, most: 16, is_open: true }),
        "prefix" => prefix(None, 17),
        "ipv4_prefix" => prefix(Some(Condition::never()), 5),
        "ipv6_prefix" => prefix(Some(Condition::always()), 17),
        "padded_prefix" => blank(FieldType::PaddedPrefix, Measure::exactly(17)),
        "distinguisher" => blank(FieldType::Distinguisher, Measure::exactly(8)),
        "utf8" => blank(FieldType::Utf8, Measure::OPEN),
        "ascii" => blank(FieldType::Ascii, Measure::OPEN),
        "utf8_nul" => ending_in_nul(FieldType::Utf8),
        "ascii_nul" => ending_in_nul(FieldType::Ascii),
        "bytes" => blank(FieldType::Bytes, Measure::OPEN),
        "path_attributes" => blank(FieldType::Attributes, Measure::OPEN),
        "bgp_pdu" => blank(FieldType::Pdu, Measure::between(BGP_HEADER_SIZE, u16::MAX.into())),
        "bgp_capability" => blank(FieldType::Capability, Measure::between(2, 2 + u32::from(u8::MAX))),
        "bare_capability" => {
            blank(FieldType::BareCapability, Measure { least: 1, most: 1 + u32::from(u8::MAX), is_open: true })
        }
        "peer_header" => blank(FieldType::PeerHeader(None), Measure::exactly(PEER_HEADER_SIZE)),
        "nothing" => blank(FieldType::Nothing, Measure::exactly(0)),
        _ => return unsigned(name),
    })
}
