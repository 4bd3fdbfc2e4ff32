//! The header of an OpenBMP record, which is either binary or text.

use std::net::IpAddr;

use crate::stream::input::big_endian::{array_at, u16_at, u32_at};
use crate::stream::input::source::Source;

const BINARY_SIGNATURE: &[u8] = b"OBMP";
const TEXT_SIGNATURE: &[u8] = b"V: 1.";
/// How many bytes [`is_start`] needs.
pub(super) const SIGNATURE_LENGTH: usize = 5;
const LONGEST_TEXT_HEADER: usize = 1024;

/// A binary header's signature, version, two lengths, flags and type take this many bytes.
const FIXED_PART: usize = 14;
const COLLECTOR_NAME_OFFSET: usize = 38;
const ROUTER_FLAG: u8 = 0x80;
const IPV6_FLAG: u8 = 0x40;
const RAW_BMP_TYPE: u8 = 12;

pub(crate) fn is_start(head: &[u8]) -> bool {
    head.starts_with(BINARY_SIGNATURE) || head.starts_with(TEXT_SIGNATURE)
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Router {
    hash: Vec<u8>,
    pub(super) address: Option<IpAddr>,
}

pub(super) struct Header {
    pub(super) length: usize,
    pub(super) payload_length: usize,
    pub(super) content: Content,
}

/// What a record's payload is.
pub(super) enum Content {
    Bmp(Router),
    /// The collector's own heartbeat.
    Heartbeat,
    /// What the collector made of the messages.
    Parsed,
}

/// The header that is next in `source`, if one is. None of its bytes is consumed.
pub(super) fn peek(source: &mut Source<'_>) -> Option<Header> {
    let signature = source.wait_for(SIGNATURE_LENGTH);
    if signature.starts_with(BINARY_SIGNATURE) {
        peek_binary(source)
    } else if signature.starts_with(TEXT_SIGNATURE) {
        peek_text(source)
    } else {
        None
    }
}

fn peek_binary(source: &mut Source<'_>) -> Option<Header> {
    let fixed = source.wait_for(FIXED_PART);
    let length = usize::from(u16_at(fixed, 6)?).max(FIXED_PART);
    let payload_length = u32_at(fixed, 8)? as usize;
    let flags = *fixed.get(12)?;
    let record_type = *fixed.get(13)?;
    let header = source.wait_for(length).get(..length)?;
    let content = if flags & ROUTER_FLAG == 0 {
        Content::Heartbeat
    } else if record_type == RAW_BMP_TYPE {
        Content::Bmp(binary_router(header, flags)?)
    } else {
        Content::Parsed
    };
    Some(Header { length, payload_length, content })
}

/// The router's hash and address follow the collector's name.
fn binary_router(header: &[u8], flags: u8) -> Option<Router> {
    let name_length = usize::from(u16_at(header, COLLECTOR_NAME_OFFSET)?);
    let after_name = header.get(COLLECTOR_NAME_OFFSET + 2 + name_length..)?;
    let hash = after_name.get(..16)?;
    let address = if flags & IPV6_FLAG == 0 {
        IpAddr::from(array_at::<4>(after_name, 16)?)
    } else {
        IpAddr::from(array_at::<16>(after_name, 16)?)
    };
    Some(Router { hash: hash.to_vec(), address: Some(address) })
}

fn peek_text(source: &mut Source<'_>) -> Option<Header> {
    let length = text_length(source)?;
    let header = std::str::from_utf8(&source.buffered()[..length]).ok()?;
    let payload_length = text_value(header, "L")?.parse().ok()?;
    let content = match text_router(header) {
        Some(router) => Content::Bmp(router),
        None => Content::Parsed,
    };
    Some(Header { length, payload_length, content })
}

/// A text header ends with an empty line. It is awaited a byte at a time, since a pipe may have no more to give.
fn text_length(source: &mut Source<'_>) -> Option<usize> {
    for length in SIGNATURE_LENGTH..LONGEST_TEXT_HEADER {
        let head = source.wait_for(length).get(..length)?;
        if head.ends_with(b"\n\n") {
            return Some(length);
        }
    }
    None
}

fn text_router(header: &str) -> Option<Router> {
    let hash = text_value(header, "R_HASH").or(text_value(header, "R_HASH_ID"));
    let address = text_value(header, "R_IP");
    if hash.is_none() && address.is_none() {
        return None;
    }
    Some(Router { hash: hash.unwrap_or_default().into(), address: address.and_then(|address| address.parse().ok()) })
}

/// The value on the line `KEY: value`.
fn text_value<'h>(header: &'h str, key: &str) -> Option<&'h str> {
    header.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(':')).map(str::trim)
}
