//! Guesses the link type of a frame that comes without one, as in a hex dump.

use super::link::{self, Layer};
use super::signatures::starts_as_bmp;
use super::tunnel::{self, Inside};

/// These are tried in order.
const CANDIDATES: [u16; 5] = [link::ETHERNET, link::RAW, link::LINUX_SLL, link::LINUX_SLL2, link::NULL];

/// The link type under which these bytes hold a whole IP packet.
pub(super) fn guess_link(frame: &[u8]) -> Option<u16> {
    if starts_as_bmp(frame) {
        return None;
    }
    CANDIDATES.into_iter().find(|&link_type| leads_to_ip(link_type, frame))
}

fn leads_to_ip(link_type: u16, frame: &[u8]) -> bool {
    let Some((mut layer, mut bytes)) = link::open(link_type, frame) else { return false };
    while !matches!(layer, Layer::Ip) {
        let Some(Inside::Layer(inner, rest)) = tunnel::peel(layer, bytes) else { return false };
        layer = inner;
        bytes = rest;
    }
    tunnel::is_likely_ip(bytes)
}
