//! How addresses and distinguishers are written, on the wire and in events.

use std::net::{IpAddr, Ipv4Addr};

pub(super) fn address_digits(address: IpAddr) -> String {
    match address {
        IpAddr::V4(address) => format!("{:08x}", address.to_bits()),
        IpAddr::V6(address) => format!("{:032x}", address.to_bits()),
    }
}

/// A 16-byte address field of BMP, where IPv4 takes the last four bytes.
pub(super) fn padded_address_digits(address: IpAddr) -> String {
    format!("{:0>32}", address_digits(address))
}

/// Writes a distinguisher of any of the three types of RFC 4364 §4.2.
pub(super) fn distinguisher_text(distinguisher: u64) -> String {
    let four_byte_administrator = (distinguisher >> 16) as u32;
    match distinguisher >> 48 {
        0 => format!("{}:{}", distinguisher >> 32, distinguisher as u32),
        1 => format!("{}:{}", Ipv4Addr::from_bits(four_byte_administrator), distinguisher as u16),
        _ => format!("{four_byte_administrator}:{}", distinguisher as u16),
    }
}
