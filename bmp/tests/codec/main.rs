//! The codec as its users see it. The vectors of `conformance/` cover the wire formats in depth.

mod building;
mod cost;
mod framing;
mod notation;

use bmp::PeerHeader;

fn hex(text: &str) -> Vec<u8> {
    let digits: String = text.split_whitespace().collect();
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}

fn peer() -> PeerHeader {
    PeerHeader { seconds: 1_700_000_000, ..PeerHeader::new([192, 0, 2, 1], 64500, [192, 0, 2, 1]) }
}

/// [`peer`], by RFC 7854 §4.2.
const PEER: &str = "00 00 0000000000000000 000000000000000000000000c0000201 0000fbf4 c0000201 6553f100 00000000";
const MARKER: &str = "ffffffffffffffffffffffffffffffff";
