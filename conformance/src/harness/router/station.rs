//! Takes a router's BMP, records it, and reads it as it comes.

use std::io::{self, Read};
use std::net::{IpAddr, Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::time::Duration;

use bmp::{Frame, Framer, Message, Revision, Session};
use socket2::{Domain, SockRef, Socket, Type};

use super::clock::{self, Time};
use super::reported::Reported;
use crate::error::{Context, Result, fail};
use crate::limits::past;

/// A router sends every route several times over, so its feed may be this many times a decoder's output.
const FEED_FACTOR: usize = 16;
/// How long one poll waits.
const POLL_WAIT: Duration = Duration::from_millis(5);

/// The bytes of one read, and when it returned.
struct Chunk {
    bytes: Vec<u8>,
    arrived_at: Time,
}

struct Connection {
    socket: TcpStream,
    chunks: Receiver<Chunk>,
    framer: Framer,
    /// Reads the session in the revision that the subject names, until that evidently is not the one.
    as_named: Option<Session>,
    as_detected: Session,
}

pub(super) struct Station {
    peer_address: IpAddr,
    revision: Option<&'static Revision>,
    most_bytes: usize,
    /// It is bound from the start, so that nothing else takes its port, and refuses the router until it is opened.
    listener: TcpListener,
    connection: Option<Connection>,
    /// When it began to wait for the current session.
    pub(super) opened_at: Time,
    pub(super) reported: Reported,
    /// The bytes of each session.
    pub(super) recordings: Vec<Vec<u8>>,
}

impl Station {
    /// A station that does not listen yet.
    pub(super) fn new(
        address: SocketAddr,
        peer_address: IpAddr,
        revision: Option<&'static Revision>,
        output_bytes: usize,
    ) -> Result<Self> {
        let socket = Socket::new(Domain::for_address(address), Type::STREAM, None)?;
        socket.set_reuse_address(true)?;
        socket.set_nonblocking(true)?;
        socket.bind(&address.into()).context(format!("cannot listen on {address}"))?;
        Ok(Self {
            peer_address,
            revision,
            most_bytes: output_bytes.saturating_mul(FEED_FACTOR),
            listener: socket.into(),
            connection: None,
            opened_at: clock::now(),
            reported: Reported::default(),
            recordings: Vec::new(),
        })
    }

    /// Ends any session, and waits for a new one from now on.
    pub(super) fn open(&mut self) -> Result<()> {
        const BACKLOG: i32 = 16;
        SockRef::from(&self.listener).listen(BACKLOG).context("cannot listen for the router")?;
        self.connection = None;
        self.opened_at = clock::now();
        self.reported = Reported::default();
        Ok(())
    }

    /// Takes in what arrives within a moment. Returns whether anything did.
    pub(super) fn poll(&mut self) -> Result<bool> {
        if let Ok((socket, _)) = self.listener.accept() {
            self.accept(socket)?;
        }
        let (Some(connection), Some(recording)) = (&mut self.connection, self.recordings.last_mut()) else {
            std::thread::sleep(POLL_WAIT);
            return Ok(false);
        };
        let chunks = connection.receive();
        for Chunk { bytes, arrived_at } in &chunks {
            recording.extend(bytes);
            if recording.len() > self.most_bytes {
                let limit = past("output-bytes", self.most_bytes / FEED_FACTOR);
                return Err(fail!("the router's feed, divided by {FEED_FACTOR}, is {limit}"));
            }
            connection.read(bytes, |message| self.reported.learn(message, self.peer_address, *arrived_at));
        }
        Ok(!chunks.is_empty())
    }

    /// The bytes of a message of the latest session, by its position there.
    pub(super) fn message(&self, position: usize) -> Option<&[u8]> {
        let mut rest = self.recordings.last()?.as_slice();
        std::iter::from_fn(|| Frame::split(&mut rest).ok()?).nth(position).map(|frame| frame.bytes())
    }

    fn accept(&mut self, socket: TcpStream) -> io::Result<()> {
        socket.set_nonblocking(false)?;
        let chunks = read_in_background(socket.try_clone()?.take(self.most_bytes as u64 + 1));
        let as_named = self.revision.map(Session::new);
        self.connection =
            Some(Connection { socket, chunks, framer: Framer::new(), as_named, as_detected: Session::auto() });
        self.reported = Reported::default();
        self.recordings.push(Vec::new());
        Ok(())
    }
}

/// Reads on a thread of its own, so that each chunk has the time at which it came.
fn read_in_background(mut reader: impl Read + Send + 'static) -> Receiver<Chunk> {
    let (sender, chunks) = channel();
    std::thread::spawn(move || {
        let mut buffer = vec![0; 1 << 16];
        while let Ok(length @ 1..) = reader.read(&mut buffer) {
            let chunk = Chunk { bytes: buffer[..length].to_vec(), arrived_at: clock::now() };
            if sender.send(chunk).is_err() {
                break;
            }
        }
    });
    chunks
}

impl Connection {
    fn receive(&self) -> Vec<Chunk> {
        match self.chunks.recv_timeout(POLL_WAIT) {
            Ok(first) => [first].into_iter().chain(self.chunks.try_iter()).collect(),
            Err(RecvTimeoutError::Timeout) => Vec::new(),
            Err(RecvTimeoutError::Disconnected) => {
                std::thread::sleep(POLL_WAIT);
                Vec::new()
            }
        }
    }

    /// Gives `learn` each message that these bytes complete. `check` tells of what is malformed, from the recording.
    fn read(&mut self, mut bytes: &[u8], mut learn: impl FnMut(Option<&Message<'_>>)) {
        while let Ok(Some(frame)) = self.framer.next_frame(&mut bytes) {
            let detected = self.as_detected.decode(frame).ok();
            let named = self.as_named.as_mut().and_then(|session| session.decode(frame).ok());
            // Naming the wrong revision fails `session.revision`, and should not fail every scenario besides.
            if has_update(detected.as_ref()) && !has_update(named.as_ref()) {
                learn(detected.as_ref());
                self.as_named = None;
            } else {
                learn(named.as_ref().or(detected.as_ref()));
            }
        }
    }
}

fn has_update(message: Option<&Message<'_>>) -> bool {
    matches!(message, Some(Message::RouteMonitoring(monitoring)) if monitoring.update().is_ok())
}

impl Drop for Connection {
    fn drop(&mut self) {
        // The connection is reset, so that the router notices at once and not at its next write.
        _ = SockRef::from(&self.socket).set_linger(Some(Duration::ZERO));
        _ = self.socket.shutdown(Shutdown::Read);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_feed_may_be_as_long_as_the_limit() {
        let take = |length: usize| -> Result<()> {
            let loopback = IpAddr::from([127, 0, 0, 1]);
            let mut station = Station::new((loopback, 0).into(), loopback, None, 1000)?;
            station.open()?;
            let mut router = TcpStream::connect(station.listener.local_addr()?)?;
            io::Write::write_all(&mut router, &vec![0; length])?;
            for _ in 0..2000 {
                station.poll()?;
                if station.recordings.concat().len() == length {
                    return Ok(());
                }
            }
            panic!("the feed did not arrive")
        };
        take(16_000).unwrap();
        assert!(take(16_001).unwrap_err().to_string().contains("`--limit output-bytes=N` raises it"));
    }
}
