//! A station for any number of routers.
//!
//! Each connection has a thread that only reads, so one that stalls holds up no other. All bytes meet
//! in one bounded queue, and go the same way as those of a file.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Shutdown, SocketAddr, TcpListener, TcpStream, ToSocketAddrs};
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use super::{Origin, Start, Streams};
use crate::error::{Context, Result, fail};

/// How often the listener, the clock and Ctrl-C are looked at.
const TICK: Duration = Duration::from_millis(10);
/// How long bytes that are already on their way are given once it is time to stop.
const DRAIN: Duration = Duration::from_millis(500);

/// `HOST:PORT`, or a bare port, which means loopback.
pub(crate) fn address(text: &str) -> Result<SocketAddr> {
    if let Ok(port) = text.trim_start_matches(':').parse::<u16>() {
        return Ok((Ipv4Addr::LOCALHOST, port).into());
    }
    let advice = format!("{text:?} is no PORT, HOST:PORT or [IPV6]:PORT");
    text.to_socket_addrs().context(&advice)?.next().ok_or_else(|| fail!("{advice}"))
}

/// A stream's next bytes, or none at its end.
type Arrival = (usize, Vec<u8>);

struct Connection {
    socket: Arc<TcpStream>,
    recording: Option<File>,
}

pub(crate) struct Live {
    listener: Option<TcpListener>,
    unattached: Vec<TcpStream>,
    record_in: Option<PathBuf>,
    connections: BTreeMap<usize, Connection>,
    queue: (SyncSender<Arrival>, Receiver<Arrival>),
}

impl Live {
    pub(crate) fn new(record_in: Option<&Path>) -> Result<Self> {
        if let Some(folder) = record_in {
            std::fs::create_dir_all(folder).context(format!("cannot create {}", folder.display()))?;
        }
        let record_in = record_in.map(Path::to_owned);
        Ok(Self {
            listener: None,
            unattached: Vec::new(),
            record_in,
            connections: BTreeMap::new(),
            queue: sync_channel(64),
        })
    }

    /// Returns the address that it got.
    pub(crate) fn listen(&mut self, address: SocketAddr) -> Result<SocketAddr> {
        let listener = TcpListener::bind(address).context(format!("cannot listen on {address}"))?;
        // The standard backlog would turn routers away when hundreds reconnect at once.
        socket2::SockRef::from(&listener).listen(4096)?;
        listener.set_nonblocking(true)?;
        Ok(self.listener.insert(listener).local_addr()?)
    }

    pub(crate) fn connect(&mut self, address: SocketAddr) -> Result<()> {
        let socket = TcpStream::connect_timeout(&address, Duration::from_secs(10));
        self.unattached.push(socket.context(format!("cannot connect to {address}"))?);
        Ok(())
    }

    /// Runs until `stop` says so or, with no listener, until every router has closed.
    pub(crate) fn run(mut self, streams: &mut dyn Streams, stop: &dyn Fn() -> bool) -> Result<()> {
        let (mut deadline, mut next_tick) = (None, Instant::now());
        loop {
            let now = Instant::now();
            if now >= next_tick {
                self.attach_new(streams)?;
                streams.pause()?;
                deadline = deadline.or_else(|| stop().then(|| now + DRAIN));
                next_tick = now + TICK;
            }
            let arrival = self.queue.1.recv_timeout(TICK).ok();
            let is_quiet = arrival.is_none();
            if let Some((stream, bytes)) = arrival {
                self.take(stream, &bytes, streams)?;
            }
            let nobody_left = self.listener.is_none() && self.connections.is_empty();
            if nobody_left || deadline.is_some_and(|deadline| is_quiet || now >= deadline) {
                break;
            }
        }
        let open: Vec<usize> = self.connections.keys().copied().collect();
        open.into_iter().try_for_each(|stream| self.detach(stream, streams))
    }

    fn attach_new(&mut self, streams: &mut dyn Streams) -> Result<()> {
        while let Some((socket, _)) = self.listener.as_ref().and_then(|listener| listener.accept().ok()) {
            self.unattached.push(socket);
        }
        for socket in std::mem::take(&mut self.unattached) {
            let router = socket.peer_addr().ok();
            socket.set_nonblocking(false)?;
            let (socket, queue) = (Arc::new(socket), self.queue.0.clone());
            let stream = streams.open(Origin { router, start: Start::Session });
            let recording =
                self.record_in.as_deref().map(|folder| new_recording(folder, stream, router)).transpose()?;
            self.connections.insert(stream, Connection { socket: socket.clone(), recording });
            if thread::Builder::new().stack_size(1 << 16).spawn(move || forward(&socket, stream, &queue)).is_err() {
                self.detach(stream, streams)?;
            }
        }
        Ok(())
    }

    fn take(&mut self, stream: usize, bytes: &[u8], streams: &mut dyn Streams) -> Result<()> {
        let Some(connection) = self.connections.get_mut(&stream) else { return Ok(()) };
        if let Some(recording) = &mut connection.recording {
            recording.write_all(bytes).context("cannot record a session")?;
        }
        streams.data(stream, bytes)?;
        if bytes.is_empty() {
            self.detach(stream, streams)
        } else if streams.is_over(stream) {
            // The reader goes on to the end of what has already arrived, which is evidence too.
            _ = connection.socket.shutdown(Shutdown::Both);
            Ok(())
        } else {
            Ok(())
        }
    }

    fn detach(&mut self, stream: usize, streams: &mut dyn Streams) -> Result<()> {
        if let Some(connection) = self.connections.remove(&stream) {
            _ = connection.socket.shutdown(Shutdown::Both);
        }
        streams.close(stream)
    }
}

fn forward(mut socket: &TcpStream, stream: usize, queue: &SyncSender<Arrival>) {
    let mut buffer = vec![0; 1 << 15];
    loop {
        let length = match socket.read(&mut buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            result => result.unwrap_or(0),
        };
        if queue.send((stream, buffer[..length].to_vec())).is_err() || length == 0 {
            return;
        }
    }
}

/// A file named for the connection, never for anything that the router sent, and never one that exists.
fn new_recording(folder: &Path, stream: usize, router: Option<SocketAddr>) -> Result<File> {
    let router = router.map_or(String::new(), |router| format!("-{}-{}", router.ip(), router.port()).replace(':', "_"));
    let mut number = stream;
    loop {
        match File::create_new(folder.join(format!("{number:04}{router}.bmp"))) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => number += 1,
            result => return result.context(format!("cannot record in {}", folder.display())),
        }
    }
}
