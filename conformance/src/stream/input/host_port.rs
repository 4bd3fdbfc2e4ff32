//! A socket address as the user writes it.

use std::net::{Ipv4Addr, SocketAddr, ToSocketAddrs};

use crate::error::{Context, Result, fail};

/// Resolves `HOST:PORT`, or a bare port, which means loopback.
pub(crate) fn address(text: &str) -> Result<SocketAddr> {
    if let Ok(port) = text.trim_start_matches(':').parse::<u16>() {
        return Ok((Ipv4Addr::LOCALHOST, port).into());
    }
    let advice = format!("{text:?} is no PORT, HOST:PORT or [IPV6]:PORT");
    text.to_socket_addrs().context(&advice)?.next().ok_or_else(|| fail!("{advice}"))
}
