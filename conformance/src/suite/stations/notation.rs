//! How events write addresses, distinguishers, flags and raw bytes.

use std::net::{Ipv4Addr, Ipv6Addr};

use super::cursor::number;
use super::quirk::Quirk;

/// The subtypes of extended communities that events name.
const ROUTE_TARGET: u8 = 2;
const ROUTE_ORIGIN: u8 = 3;

pub(super) fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02x}")).collect()
}

/// Writes a 16-byte address field of BMP, where IPv4 takes the last four bytes.
pub(super) fn padded_address(bytes: [u8; 16], is_ipv6: bool) -> String {
    let [.., a, b, c, d] = bytes;
    if is_ipv6 { Ipv6Addr::from(bytes).to_string() } else { Ipv4Addr::new(a, b, c, d).to_string() }
}

pub(super) fn distinguisher(bytes: [u8; 8], quirk: Quirk) -> String {
    let [high, low, value @ ..] = bytes;
    let kind = if quirk == Quirk::DistinguisherAlwaysType0 { 0 } else { u16::from_be_bytes([high, low]) };
    administrator_and_number(kind, value).unwrap_or_else(|| format!("0x{}", hex(&bytes)))
}

pub(super) fn extended_community(bytes: [u8; 8]) -> String {
    let [kind, subtype, value @ ..] = bytes;
    match (subtype, administrator_and_number(kind.into(), value)) {
        (ROUTE_TARGET, Some(target)) => format!("rt:{target}"),
        (ROUTE_ORIGIN, Some(origin)) => format!("soo:{origin}"),
        _ => format!("0x{}", hex(&bytes)),
    }
}

/// Writes an administrator and its assigned number, in the layouts of RFC 4364 §4.2.
fn administrator_and_number(kind: u16, value: [u8; 6]) -> Option<String> {
    let [a, b, c, d, assigned @ ..] = value;
    match kind {
        0 => Some(format!("{}:{}", number(&value[..2]), number(&value[2..]))),
        1 => Some(format!("{}:{}", Ipv4Addr::new(a, b, c, d), number(&assigned))),
        2 => {
            let administrator = u32::from_be_bytes([a, b, c, d]);
            // The mark tells this from a type 0 with the same two numbers.
            let mark = if administrator < 65_536 { "L" } else { "" };
            Some(format!("{administrator}{mark}:{}", number(&assigned)))
        }
        _ => None,
    }
}

/// Lists the bits that are set, counted from the left.
pub(super) fn set_bits(bytes: &[u8]) -> Vec<usize> {
    (0..bytes.len() * 8).filter(|bit| bytes[bit / 8] & (0x80 >> (bit % 8)) != 0).collect()
}
