//! One BMP session with a collector, from the router's side.

use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Shutdown, SocketAddr, TcpStream};
use std::thread;
use std::time::Duration;

use socket2::{Domain, Socket, Type};

use super::marker::{Marker, Markers, Needs};
use crate::error::{Context, Result};

/// Long enough for a station to read one TCP write before the next comes.
const BETWEEN_WRITES: Duration = Duration::from_millis(1);

pub(super) struct Connection {
    socket: TcpStream,
    /// The address that stands for its router.
    pub(super) source: Ipv4Addr,
    needs: Needs,
    /// The prefix of its latest marker.
    pub(super) marker: Option<String>,
}

/// Connects to a port of loopback. Returns `None` if nothing listens there yet.
pub(super) fn dial(source: Ipv4Addr, port: u16) -> Result<Option<TcpStream>> {
    let socket = Socket::new(Domain::IPV4, Type::STREAM, None)?;
    if source != Ipv4Addr::LOCALHOST {
        socket.bind(&SocketAddr::from((source, 0)).into()).context(format!("cannot connect from {source}"))?;
    }
    if socket.connect(&SocketAddr::from((Ipv4Addr::LOCALHOST, port)).into()).is_err() {
        return Ok(None);
    }
    let socket = TcpStream::from(socket);
    // Retried on a free port, a connection can get that same port as its own, and so reach itself.
    if socket.local_addr().ok() == socket.peer_addr().ok() {
        return Ok(None);
    }
    Ok(Some(socket))
}

impl Connection {
    pub(super) fn new(socket: TcpStream, source: Ipv4Addr, timeout: Duration) -> io::Result<Self> {
        socket.set_nonblocking(false)?;
        socket.set_nodelay(true)?;
        socket.set_write_timeout(Some(timeout))?;
        Ok(Self { socket, source, needs: Needs::Initiation, marker: None })
    }

    /// A station that has closed the connection refuses the rest, which is one of the answers.
    pub(super) fn send<'b>(&mut self, writes: impl Iterator<Item = &'b [u8]>) {
        for (position, bytes) in writes.enumerate() {
            if position > 0 {
                thread::sleep(BETWEEN_WRITES);
            }
            _ = self.socket.write_all(bytes);
        }
        if self.needs == Needs::Initiation {
            self.needs = Needs::PeerUp;
        }
    }

    pub(super) fn send_marker(&mut self, markers: &mut Markers) -> Result<()> {
        let Marker { bytes, prefix } = markers.next(self.needs)?;
        _ = self.socket.write_all(&bytes);
        self.needs = Needs::Nothing;
        self.marker = Some(prefix);
        Ok(())
    }

    pub(super) fn hang_up(&self) {
        _ = self.socket.shutdown(Shutdown::Write);
    }

    /// Whether the collector has closed it.
    pub(super) fn is_closed(&self) -> bool {
        _ = self.socket.set_nonblocking(true);
        let read = (&self.socket).read(&mut [0; 256]);
        _ = self.socket.set_nonblocking(false);
        match read {
            Ok(length) => length == 0,
            Err(error) => !matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted),
        }
    }
}
