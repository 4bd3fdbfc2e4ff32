//! The codec as its users see it. The vectors of `conformance/` cover the wire formats in depth.

mod building;
mod cost;
mod detection;
mod faults;
mod framing;
#[cfg(feature = "arbitrary")]
mod fuzzing;
mod notation;
mod reading;

use bmp::{Frame, PeerHeader};

fn hex(text: &str) -> Vec<u8> {
    let digits: String = text.split_whitespace().collect();
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

/// A message from its version, type and body, with the length put in.
fn message(text: &str) -> Vec<u8> {
    let bytes = hex(text);
    [&bytes[..1], &(bytes.len() as u32 + 4).to_be_bytes(), &bytes[1..]].concat()
}

fn frame(bytes: &[u8]) -> Frame<'_> {
    Frame::split(&mut { bytes }).unwrap().unwrap()
}

fn update(body: &str) -> String {
    format!("{MARKER} {:04x} 02 {body}", 19 + hex(body).len())
}

/// An OPEN of 31 bytes and these capabilities.
fn open(capabilities: &str) -> String {
    let length = hex(capabilities).len();
    format!("{MARKER} {:04x} 01 04 fbf4 00b4 c0000201 {:02x} 02 {length:02x} {capabilities}", 31 + length, 2 + length)
}

fn peer() -> PeerHeader {
    PeerHeader { seconds: 1_700_000_000, ..PeerHeader::new([192, 0, 2, 1], 64500, [192, 0, 2, 1]) }
}

/// [`peer`], by RFC 7854 §4.2.
const PEER: &str = "00 00 0000000000000000 000000000000000000000000c0000201 0000fbf4 c0000201 6553f100 00000000";
const MARKER: &str = "ffffffffffffffffffffffffffffffff";
