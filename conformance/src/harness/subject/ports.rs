//! Free ports for a subject to use.

use std::collections::BTreeSet;
use std::net::{Ipv4Addr, SocketAddr};
use std::sync::{Mutex, PoisonError};

use socket2::{Domain, Socket, Type};

use crate::error::{Context, Result};

/// The system thinks that a port is free until its subject binds it, and could offer it for another.
static HANDED_OUT: Mutex<BTreeSet<u16>> = Mutex::new(BTreeSet::new());

/// Three ports on loopback, which no other subject of this run is given until they are dropped.
pub(super) struct Ports {
    pub(super) numbers: [u16; 3],
}

impl Ports {
    pub(super) fn find() -> Result<Self> {
        let mut handed_out = HANDED_OUT.lock().unwrap_or_else(PoisonError::into_inner);
        // Each socket is held until the end, so that the system offers a new port every time.
        let mut sockets = Vec::new();
        let mut numbers = [0; 3];
        for number in &mut numbers {
            while *number == 0 || !handed_out.insert(*number) {
                let socket = bind_any_port().context("there is no free port")?;
                *number = socket.local_addr()?.as_socket().map_or(0, |address| address.port());
                sockets.push(socket);
            }
        }
        Ok(Self { numbers })
    }
}

/// The socket does not listen. A child that another thread is starting inherits it for a moment, and a copy that
/// listened would block the port.
fn bind_any_port() -> std::io::Result<Socket> {
    let socket = Socket::new(Domain::IPV4, Type::STREAM, None)?;
    socket.set_reuse_address(true)?;
    socket.bind(&SocketAddr::from((Ipv4Addr::LOCALHOST, 0)).into())?;
    Ok(socket)
}

impl Drop for Ports {
    fn drop(&mut self) {
        HANDED_OUT.lock().unwrap_or_else(PoisonError::into_inner).retain(|port| !self.numbers.contains(port));
    }
}
