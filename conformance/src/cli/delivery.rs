//! A connection to a station that can tell whether the station got what was written to it.

use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpStream};
use std::time::{Duration, Instant};

/// How long a station may take to answer, or go without reading.
const PATIENCE: Duration = Duration::from_secs(60);

pub(super) struct Delivery {
    out: BufWriter<TcpStream>,
    /// It has been sent a Termination or a bad header, so the station may close with more unread.
    may_be_closed: bool,
}

impl Delivery {
    pub(super) fn connect(station: SocketAddr, is_buffered: bool) -> io::Result<Self> {
        let socket = TcpStream::connect_timeout(&station, PATIENCE)?;
        socket.set_write_timeout(Some(PATIENCE))?;
        socket.set_nodelay(true)?;
        Ok(Self { out: BufWriter::with_capacity(if is_buffered { 1 << 16 } else { 0 }, socket), may_be_closed: false })
    }

    pub(super) fn send(&mut self, bytes: &[u8], invites_close: bool) -> io::Result<()> {
        self.may_be_closed |= invites_close;
        self.out.write_all(bytes)
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Waits until every byte has left this machine. A write returns while megabytes may still be queued.
    pub(super) fn drain(&mut self) -> io::Result<()> {
        self.flush()?;
        await_sent(self.out.get_ref())?;
        self.out.get_ref().take_error()?.filter(|_| !self.may_be_closed).map_or(Ok(()), Err)
    }

    /// Says that no more will come.
    pub(super) fn end(&self) {
        _ = self.out.get_ref().shutdown(Shutdown::Write);
    }

    /// Whether the station closes by the deadline. If it does so with bytes unread, its end is a reset, and this fails.
    pub(super) fn await_close(self, deadline: Instant) -> io::Result<bool> {
        let mut socket = self.out.get_ref();
        loop {
            let left = deadline.saturating_duration_since(Instant::now());
            socket.set_read_timeout(Some(left.max(Duration::from_micros(1))))?;
            match socket.read(&mut [0; 4096]) {
                Ok(1..) if !left.is_zero() => {}
                Err(error) if error.kind() == ErrorKind::ConnectionReset && !self.may_be_closed => return Err(error),
                Ok(length) => return Ok(length == 0),
                Err(error) => return Ok(error.kind() == ErrorKind::ConnectionReset),
            }
        }
    }
}

#[cfg(target_os = "linux")]
fn await_sent(socket: &TcpStream) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    // The socket counts as writable while under half of this is unsent. Each step down is a sign of life.
    for unsent in (0..64).rev().map(|step| step << 16 | 2) {
        socket2::SockRef::from(socket).set_tcp_notsent_lowat(unsent)?;
        let patience = Timespec { tv_sec: PATIENCE.as_secs() as i64, tv_nsec: 0 };
        if rustix::io::retry_on_intr(|| poll(&mut [PollFd::new(socket, PollFlags::OUT)], Some(&patience)))? == 0 {
            return Err(ErrorKind::TimedOut.into());
        }
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn await_sent(_: &TcpStream) -> io::Result<()> {
    Ok(())
}
