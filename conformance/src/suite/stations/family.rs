//! Address families (RFC 4760).

use super::cursor::Cursor;
use super::report::Fault;

#[derive(Clone, Copy, PartialEq)]
pub(super) struct Family {
    pub(super) afi: u16,
    pub(super) safi: u8,
}

impl Family {
    pub(super) const IPV4_UNICAST: Self = Self { afi: 1, safi: 1 };

    pub(super) fn read(cursor: &mut Cursor) -> Result<Self, Fault> {
        Ok(Self { afi: cursor.u16()?, safi: cursor.u8()? })
    }

    pub(super) fn is_ipv4(self) -> bool {
        self.afi == 1
    }

    pub(super) fn has_labels(self) -> bool {
        matches!(self.safi, 4 | 128)
    }

    pub(super) fn is_vpn(self) -> bool {
        self.safi == 128
    }

    pub(super) fn name(self) -> String {
        let name = match (self.afi, self.safi) {
            (1, 1) => "ipv4_unicast",
            (1, 2) => "ipv4_multicast",
            (1, 4) => "ipv4_labelled",
            (1, 128) => "ipv4_vpn",
            (1, 132) => "route_target",
            (1, 133) => "ipv4_flowspec",
            (1, 134) => "ipv4_vpn_flowspec",
            (2, 1) => "ipv6_unicast",
            (2, 2) => "ipv6_multicast",
            (2, 4) => "ipv6_labelled",
            (2, 128) => "ipv6_vpn",
            (2, 133) => "ipv6_flowspec",
            (2, 134) => "ipv6_vpn_flowspec",
            (25, 65) => "vpls",
            (25, 70) => "evpn",
            (16388, 71) => "link_state",
            (16388, 72) => "link_state_vpn",
            (afi, safi) => return format!("{afi}/{safi}"),
        };
        name.to_owned()
    }
}
