//! A version 3 session that breaks no rule. It is written in hex, so that it owes nothing to the codec.

const ROUTE_MONITORING: u8 = 0;
const PEER_UP: u8 = 3;
const INITIATION: u8 = 4;

/// The marker that starts a BGP message.
const MARKER: &str = "ffffffff ffffffff ffffffff ffffffff";

/// An Initiation, a Peer Up, some routes, and an End-of-RIB.
pub fn clean_session(routes: u8) -> Vec<u8> {
    let mut session = message(INITIATION, "0001 0001 64 0002 0002 7231");
    session.extend(peer_up());
    for number in 0..routes {
        session.extend(announcement(number));
    }
    session.extend(end_of_rib());
    session
}

/// The per-peer header of 192.0.2.1 in AS 64500.
fn peer_header() -> String {
    format!("{} c0000201 0000fbf4 c0000201 6553f100 00000000", "00".repeat(22))
}

fn peer_up() -> Vec<u8> {
    let peer = peer_header();
    let local_address = format!("{} c0000202", "00".repeat(12));
    let sent_open = format!("{MARKER} 001d 01 04 fbf5 00b4 c0000202 00");
    let received_open = format!("{MARKER} 001d 01 04 fbf4 00b4 c0000201 00");
    message(PEER_UP, &format!("{peer} {local_address} 00b3 9c40 {sent_open} {received_open}"))
}

/// Announces 10.0.`number`.0/24, with an ORIGIN, an AS_PATH and a NEXT_HOP.
fn announcement(number: u8) -> Vec<u8> {
    let peer = peer_header();
    let attributes = "40010100 4002060201 0000fbf4 400304c0000201";
    message(ROUTE_MONITORING, &format!("{peer} {MARKER} 002f 02 0000 0014 {attributes} 180a00{number:02x}"))
}

fn end_of_rib() -> Vec<u8> {
    let peer = peer_header();
    message(ROUTE_MONITORING, &format!("{peer} {MARKER} 0017 02 00000000"))
}

fn message(kind: u8, body_in_hex: &str) -> Vec<u8> {
    let body = from_hex(body_in_hex);
    let length = body.len() as u32 + 6;
    [&[3][..], &length.to_be_bytes(), &[kind], &body].concat()
}

fn from_hex(text: &str) -> Vec<u8> {
    let digits = text.replace(' ', "");
    (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
}
