//! The next hop of MP_REACH_NLRI (RFC 4760 §3, RFC 4659 §3.2.1, RFC 8950 §3).

use alloc::vec::Vec;
use core::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use crate::wire::{BuildError, Encode};

const ZERO_DISTINGUISHER: [u8; 8] = [0; 8];

/// A next hop. Its length gives its form, whatever the family of the routes. Its wire form leaves the length out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum NextHop<'a> {
    /// An address.
    Ip(IpAddr),
    /// A global and a link-local address.
    LinkLocal(Ipv6Addr, Ipv6Addr),
    /// An address after a distinguisher of zero.
    Vpn(IpAddr),
    /// A global and a link-local address, each after a distinguisher of zero.
    VpnLinkLocal(Ipv6Addr, Ipv6Addr),
    /// Anything else, such as the empty next hop of FlowSpec.
    Other(&'a [u8]),
}

impl<'a> NextHop<'a> {
    #[inline]
    pub(crate) fn from_wire(bytes: &'a [u8]) -> Self {
        let v6 = |bytes: &[u8]| <[u8; 16]>::try_from(bytes).ok().map(Ipv6Addr::from);
        let ip = |bytes: &[u8]| match <[u8; 4]>::try_from(bytes) {
            Ok(octets) => Some(Ipv4Addr::from(octets).into()),
            Err(_) => v6(bytes).map(IpAddr::from),
        };
        let vpn = |bytes: &'a [u8]| bytes.strip_prefix(&ZERO_DISTINGUISHER);
        let (first, second) = bytes.split_at(bytes.len() / 2);
        let typed = match bytes.len() {
            4 | 16 => ip(bytes).map(Self::Ip),
            12 | 24 => vpn(bytes).and_then(ip).map(Self::Vpn),
            32 => v6(first).zip(v6(second)).map(|(global, local)| Self::LinkLocal(global, local)),
            48 => vpn(first)
                .and_then(v6)
                .zip(vpn(second).and_then(v6))
                .map(|(global, local)| Self::VpnLinkLocal(global, local)),
            _ => None,
        };
        typed.unwrap_or(Self::Other(bytes))
    }

    /// The global address.
    #[inline]
    pub fn address(&self) -> Option<IpAddr> {
        match *self {
            Self::Ip(address) | Self::Vpn(address) => Some(address),
            Self::LinkLocal(address, _) | Self::VpnLinkLocal(address, _) => Some(address.into()),
            Self::Other(_) => None,
        }
    }
}

impl Encode for NextHop<'_> {
    #[inline]
    fn encoded_len(&self) -> usize {
        match self {
            Self::Ip(IpAddr::V4(_)) => 4,
            Self::Vpn(IpAddr::V4(_)) => 12,
            Self::Ip(IpAddr::V6(_)) => 16,
            Self::Vpn(IpAddr::V6(_)) => 24,
            Self::LinkLocal(..) => 32,
            Self::VpnLinkLocal(..) => 48,
            Self::Other(bytes) => bytes.len(),
        }
    }

    #[inline]
    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        let is_vpn = matches!(self, Self::Vpn(_) | Self::VpnLinkLocal(..));
        let mut write = |address| {
            is_vpn.then_some(ZERO_DISTINGUISHER).encode(out)?;
            match address {
                IpAddr::V4(address) => address.encode(out),
                IpAddr::V6(address) => address.encode(out),
            }
        };
        match *self {
            Self::Ip(address) | Self::Vpn(address) => write(address),
            Self::LinkLocal(global, local) | Self::VpnLinkLocal(global, local) => {
                write(global.into()).and_then(|()| write(local.into()))
            }
            Self::Other(bytes) => bytes.encode(out),
        }
    }
}
