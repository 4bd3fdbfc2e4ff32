//! What tells one of a peer's routes from another.

use std::ops::Range;

use bmp::Rib;
use bmp::bgp::{Destination, Distinguisher, Family, Prefix, Route};

#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RouteKey {
    rib: Rib,
    pub(super) family: Family,
    rd: Option<Distinguisher>,
    target: Target,
    path_id: Option<u32>,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Target {
    Prefix(Prefix),
    Bytes(Box<[u8]>),
}

impl RouteKey {
    pub(super) fn new(rib: Rib, route: &Route<'_>) -> Self {
        let nlri = route.nlri();
        let target = match (route.prefix(), nlri.destination) {
            (Some(prefix), _) => Target::Prefix(prefix),
            (_, Destination::Opaque(bytes)) if route.family() == Family::EVPN => {
                Target::Bytes(evpn_key(bytes).unwrap_or_else(|| bytes.to_vec()).into())
            }
            (_, Destination::Opaque(bytes)) => Target::Bytes(bytes.into()),
            _ => Target::Bytes(Box::default()),
        };
        Self { rib, family: route.family(), rd: nlri.rd, target, path_id: route.path_id() }
    }
}

/// An EVPN route without the fields that only describe it, such as labels, which a withdrawal need not repeat.
///
/// `None` for a type whose every field counts (RFC 7432 §7.1 to §7.4, RFC 9136 §3.1), or that is too short.
fn evpn_key(nlri: &[u8]) -> Option<Vec<u8>> {
    const AUTO_DISCOVERY: u8 = 1;
    const MAC_IP: u8 = 2;
    const IP_PREFIX: u8 = 5;
    const RD: Range<usize> = 0..8;
    /// The Ethernet Tag ID. The Ethernet Segment Identifier is between the RD and this.
    const TAG: Range<usize> = 18..22;
    const LABEL_LEN: usize = 3;

    let (&[route_type, _length], body) = nlri.split_first_chunk()?;
    let after_rd = match route_type {
        AUTO_DISCOVERY => RD.end..TAG.end,
        MAC_IP => {
            // The MAC address has a length byte and six more.
            let ip_length_at = TAG.end + 7;
            TAG.start..ip_length_at + 1 + usize::from(*body.get(ip_length_at)? / 8)
        }
        IP_PREFIX => {
            // After the prefix's length come the prefix and a gateway of the same size, and a label.
            let address_len = body.len().checked_sub(TAG.end + 1 + LABEL_LEN)? / 2;
            TAG.start..TAG.end + 1 + address_len
        }
        _ => return None,
    };
    Some([&[route_type], body.get(RD)?, body.get(after_rd)?].concat())
}
