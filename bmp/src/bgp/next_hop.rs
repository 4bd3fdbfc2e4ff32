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
        Self::typed(bytes).unwrap_or(Self::Other(bytes))
    }

    /// The next hop, if it has one of the known forms.
    #[inline]
    fn typed(bytes: &[u8]) -> Option<Self> {
        let (global, local) = bytes.split_at(bytes.len() / 2);
        Some(match bytes.len() {
            4 | 16 => Self::Ip(ip_address(bytes)?),
            12 | 24 => Self::Vpn(ip_address(after_distinguisher(bytes)?)?),
            32 => Self::LinkLocal(ipv6_address(global)?, ipv6_address(local)?),
            48 => {
                let global = ipv6_address(after_distinguisher(global)?)?;
                let local = ipv6_address(after_distinguisher(local)?)?;
                Self::VpnLinkLocal(global, local)
            }
            _ => return None,
        })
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

    /// Writes one of its addresses, after a distinguisher if its form has one.
    #[inline]
    fn write_address(&self, address: IpAddr, out: &mut Vec<u8>) -> Result<(), BuildError> {
        if matches!(self, Self::Vpn(_) | Self::VpnLinkLocal(..)) {
            ZERO_DISTINGUISHER.encode(out)?;
        }
        match address {
            IpAddr::V4(address) => address.encode(out),
            IpAddr::V6(address) => address.encode(out),
        }
    }
}

/// What follows the distinguisher, if that is zero.
#[inline]
fn after_distinguisher(bytes: &[u8]) -> Option<&[u8]> {
    bytes.strip_prefix(&ZERO_DISTINGUISHER)
}

#[inline]
fn ip_address(bytes: &[u8]) -> Option<IpAddr> {
    match <[u8; 4]>::try_from(bytes) {
        Ok(octets) => Some(Ipv4Addr::from(octets).into()),
        Err(_) => ipv6_address(bytes).map(IpAddr::from),
    }
}

#[inline]
fn ipv6_address(bytes: &[u8]) -> Option<Ipv6Addr> {
    <[u8; 16]>::try_from(bytes).ok().map(Ipv6Addr::from)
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
        match *self {
            Self::Ip(address) | Self::Vpn(address) => self.write_address(address, out),
            Self::LinkLocal(global, local) | Self::VpnLinkLocal(global, local) => {
                self.write_address(global.into(), out)?;
                self.write_address(local.into(), out)
            }
            Self::Other(bytes) => bytes.encode(out),
        }
    }
}
