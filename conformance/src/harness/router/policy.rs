//! The import policy that a router has if it offers `policy`.

use std::net::IpAddr;
use std::rc::Rc;

use bmp::bgp::Prefix;

use super::table::Table;

/// Routes within 198.19.254.0/24 are rejected.
const REJECTED_RANGE: [u8; 3] = [198, 19, 254];
/// Routes within 198.19.255.0/24 get [`NEW_MED`].
const CHANGED_RANGE: [u8; 3] = [198, 19, 255];
const NEW_MED: u32 = 500;

fn is_within(prefix: Prefix, range: [u8; 3]) -> bool {
    matches!(prefix.address(), IpAddr::V4(address) if address.octets()[..3] == range && prefix.length() >= 24)
}

pub(super) fn rejects(prefix: Prefix) -> bool {
    is_within(prefix, REJECTED_RANGE)
}

/// What the policy makes of the routes that a peer has sent.
pub(super) fn apply(received: &Table) -> Table {
    let mut accepted = received.clone();
    accepted.routes.retain(|key, _| !rejects(key.prefix));
    for (key, path) in &mut accepted.routes {
        if is_within(key.prefix, CHANGED_RANGE) {
            Rc::make_mut(&mut path.attributes).insert("med".into(), NEW_MED.into());
        }
    }
    accepted
}
