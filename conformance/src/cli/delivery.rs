//! A connection to a station that can tell whether the station got what was written to it.

use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpStream};
use std::time::{Duration, Instant};

/// How long a station may take to answer, or go without reading.
const PATIENCE: Duration = Duration::from_secs(60);

/// What a station may do once it has read some bytes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Afterwards {
    MustReadOn,
    /// They are a Termination or a bad header.
    MayClose,
}

/// How a connection stands once the wait for its close is over.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum StationEnd {
    Closed,
    StillOpen,
}

pub(super) struct Delivery {
    out: BufWriter<TcpStream>,
    /// It has been sent a Termination or a bad header, so the station may close with more unread.
    may_be_closed: bool,
}

impl Delivery {
    /// With a `buffer_size` of 0, each message leaves as soon as it is sent.
    pub(super) fn connect(station: SocketAddr, buffer_size: usize) -> io::Result<Self> {
        let socket = TcpStream::connect_timeout(&station, PATIENCE)?;
        socket.set_write_timeout(Some(PATIENCE))?;
        socket.set_nodelay(true)?;
        Ok(Self { out: BufWriter::with_capacity(buffer_size, socket), may_be_closed: false })
    }

    pub(super) fn send(&mut self, bytes: &[u8], afterwards: Afterwards) -> io::Result<()> {
        if afterwards == Afterwards::MayClose {
            self.may_be_closed = true;
        }
        self.out.write_all(bytes)
    }

    pub(super) fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }

    /// Waits until every byte has left this machine. A write returns while megabytes may still be queued.
    pub(super) fn drain(&mut self) -> io::Result<()> {
        self.flush()?;
        await_sent(self.out.get_ref())?;
        match self.out.get_ref().take_error()? {
            Some(error) if !self.may_be_closed => Err(error),
            _ => Ok(()),
        }
    }

    /// Says that no more will come.
    pub(super) fn end(&self) {
        _ = self.out.get_ref().shutdown(Shutdown::Write);
    }

    /// Waits for the station to close. If it does so with bytes unread, the connection is reset, and this fails.
    pub(super) fn await_close(self, deadline: Instant) -> io::Result<StationEnd> {
        let mut socket = self.out.get_ref();
        loop {
            let left = deadline.saturating_duration_since(Instant::now());
            socket.set_read_timeout(Some(left.max(Duration::from_micros(1))))?;
            match socket.read(&mut [0; 4096]) {
                Ok(0) => return Ok(StationEnd::Closed),
                Ok(_) if left.is_zero() => return Ok(StationEnd::StillOpen),
                // Whatever the station sends is thrown away.
                Ok(_) => {}
                Err(error) if error.kind() != ErrorKind::ConnectionReset => return Ok(StationEnd::StillOpen),
                Err(_) if self.may_be_closed => return Ok(StationEnd::Closed),
                Err(reset) => return Err(reset),
            }
        }
    }
}

#[cfg(target_os = "linux")]
fn await_sent(socket: &TcpStream) -> io::Result<()> {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};

    const STEP: u32 = 1 << 16;
    const STEPS: u32 = 64;

    // The socket counts as writable while under half of its low-water mark is unsent, so a mark of 2 waits for the last
    // byte. The mark is lowered in steps, so that a station that is slow but still reading does not time out.
    for step in (0..STEPS).rev() {
        socket2::SockRef::from(socket).set_tcp_notsent_lowat(step * STEP + 2)?;
        let patience = Timespec { tv_sec: PATIENCE.as_secs() as i64, tv_nsec: 0 };
        let writable = rustix::io::retry_on_intr(|| poll(&mut [PollFd::new(socket, PollFlags::OUT)], Some(&patience)))?;
        if writable == 0 {
            return Err(ErrorKind::TimedOut.into());
        }
    }
    Ok(())
}

#[cfg(not(target_os = "linux"))]
fn await_sent(_: &TcpStream) -> io::Result<()> {
    Ok(())
}
