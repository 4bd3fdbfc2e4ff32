//! A station for any number of routers.
//!
//! Each connection has a thread that only reads, so one that stalls holds up no other. All bytes meet
//! in one bounded queue, and go the same way as those of a file.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Shutdown, SocketAddr, TcpListener, TcpStream, ToSocketAddrs};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Weak};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::pipe::DRAIN;
use super::{Origin, Start, Streams, TICK, Unread, recording};
use crate::error::{Context, Result, fail};
use crate::limits::{Limits, past};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const RETRY_AFTER: Duration = Duration::from_millis(250);
/// How many connections are accepted before those that are open get their turn.
const ACCEPTED_AT_ONCE: usize = 256;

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
    unattached: Vec<(TcpStream, SocketAddr)>,
    /// The routers that have not answered yet. Each is tried until `is_running` is dropped.
    calls: Vec<(SocketAddr, JoinHandle<Option<TcpStream>>)>,
    is_running: Arc<()>,
    record_in: Option<PathBuf>,
    connections: BTreeMap<usize, Connection>,
    most_connections: usize,
    sender: SyncSender<Arrival>,
    arrivals: Receiver<Arrival>,
}

impl Live {
    pub(crate) fn new(record_in: Option<&Path>, limits: &Limits) -> Result<Self> {
        if let Some(folder) = record_in {
            std::fs::create_dir_all(folder).context(format!("cannot create {}", folder.display()))?;
            tempfile::tempfile_in(folder).context(format!("cannot record in {}", folder.display()))?;
        }
        let (sender, arrivals) = sync_channel(64);
        Ok(Self {
            listener: None,
            unattached: Vec::new(),
            calls: Vec::new(),
            is_running: Arc::default(),
            record_in: record_in.map(Path::to_owned),
            connections: BTreeMap::new(),
            most_connections: limits.sessions,
            sender,
            arrivals,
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

    pub(crate) fn connect(&mut self, router: SocketAddr) -> Result<()> {
        let socket =
            TcpStream::connect_timeout(&router, CONNECT_TIMEOUT).context(format!("cannot connect to {router}"))?;
        self.unattached.push((socket, router));
        Ok(())
    }

    /// Tries a router again and again, until it answers or the run ends.
    pub(crate) fn keep_calling(&mut self, router: SocketAddr) -> Result<()> {
        let is_running = Arc::downgrade(&self.is_running);
        self.calls.push((router, thread::Builder::new().spawn(move || call(router, &is_running))?));
        Ok(())
    }

    /// Runs until `stop` says so or, with no listener, until every router has closed.
    pub(crate) fn run(mut self, streams: &mut dyn Streams, stop: &dyn Fn() -> bool) -> Result<()> {
        let mut deadline = None;
        let mut next_tick = Instant::now();
        loop {
            let now = Instant::now();
            if now >= next_tick {
                self.attach_new(streams)?;
                streams.tick()?;
                deadline = deadline.or_else(|| stop().then(|| now + DRAIN));
                next_tick = Instant::now() + TICK;
            }
            let arrival = self.arrivals.recv_timeout(TICK).ok();
            let is_done = arrival.is_none() && deadline.is_some() && self.attach_new(streams)? == 0;
            if let Some((stream, bytes)) = arrival {
                self.take(stream, &bytes, streams)?;
            }
            let nobody_left = self.listener.is_none() && self.connections.is_empty() && self.calls.is_empty();
            if nobody_left || is_done || deadline.is_some_and(|deadline| now >= deadline) {
                return self.finish(streams);
            }
        }
    }

    fn finish(mut self, streams: &mut dyn Streams) -> Result<()> {
        let open: Vec<usize> = self.connections.keys().copied().collect();
        open.into_iter().try_for_each(|stream| self.detach(stream, streams))?;
        for (router, _) in &self.calls {
            streams.unread(Unread::new(1, "router", format!("at {router}, which never answered")));
        }
        // The readers let go of their sockets, whose lack may be why the others had to wait.
        drop(self.arrivals);
        thread::sleep(TICK);
        let waiting =
            self.listener.iter().flat_map(|listener| listener.incoming().map_while(Result::ok)).take(1 << 16).count();
        streams.unread(Unread::new(
            waiting as u64,
            "connection",
            "that had not been accepted by the end; is `ulimit -n` too low?",
        ));
        Ok(())
    }

    /// Returns how many there were.
    fn attach_new(&mut self, streams: &mut dyn Streams) -> Result<usize> {
        let accepted = std::iter::from_fn(|| self.listener.as_ref()?.accept().ok());
        self.unattached.extend(Vec::from_iter(accepted.take(ACCEPTED_AT_ONCE)));
        for (router, call) in self.calls.extract_if(.., |(_, call)| call.is_finished()) {
            self.unattached.extend(call.join().ok().flatten().map(|socket| (socket, router)));
        }
        let new = std::mem::take(&mut self.unattached);
        let count = new.len();
        new.into_iter().try_for_each(|(socket, router)| self.attach(socket, router, streams)).map(|()| count)
    }

    fn attach(&mut self, socket: TcpStream, router: SocketAddr, streams: &mut dyn Streams) -> Result<()> {
        if self.connections.len() >= self.most_connections {
            let cause =
                format!("turned away, since those open at once are {}", past("sessions", self.most_connections));
            streams.unread(Unread::new(1, "connection", cause));
            return Ok(());
        }
        let stream = streams.open(Origin { router: Some(router), station_port: None, start: Start::Session });
        let recording =
            self.record_in.as_deref().map(|folder| recording::create(folder, stream, Some(router))).transpose();
        let recording = recording.inspect_err(|error| streams.unread(unrecorded(error))).ok().flatten();
        let socket = Arc::new(socket);
        self.connections.insert(stream, Connection { socket: socket.clone(), recording });
        let sender = self.sender.clone();
        // A router that lost its power sends no end.
        _ = socket2::SockRef::from(&*socket).set_keepalive(true);
        let reader = thread::Builder::new().stack_size(1 << 16);
        match socket.set_nonblocking(false).and_then(|()| reader.spawn(move || forward(&socket, stream, &sender))) {
            Ok(_) => Ok(()),
            Err(error) => {
                streams.unread(Unread::new(1, "connection", format!("turned away: {error}")));
                self.detach(stream, streams)
            }
        }
    }

    fn take(&mut self, stream: usize, bytes: &[u8], streams: &mut dyn Streams) -> Result<()> {
        let Some(connection) = self.connections.get_mut(&stream) else { return Ok(()) };
        if let Some(Err(error)) = connection.recording.as_mut().map(|recording| recording.write_all(bytes)) {
            streams.unread(unrecorded(&error));
            connection.recording = None;
        }
        streams.data(stream, bytes)?;
        if bytes.is_empty() {
            return self.detach(stream, streams);
        } else if streams.is_over(stream) {
            // The reader goes on to the end of what has already arrived, which is evidence too.
            _ = connection.socket.shutdown(Shutdown::Both);
        }
        Ok(())
    }

    fn detach(&mut self, stream: usize, streams: &mut dyn Streams) -> Result<()> {
        if let Some(connection) = self.connections.remove(&stream) {
            _ = connection.socket.shutdown(Shutdown::Both);
        }
        streams.close(stream)
    }
}

fn unrecorded(error: &io::Error) -> Unread {
    Unread::new(
        1,
        "recording",
        format!("that could not be written, of a session that was judged all the same: {error}"),
    )
}

fn call(router: SocketAddr, is_running: &Weak<()>) -> Option<TcpStream> {
    while is_running.strong_count() > 0 {
        match TcpStream::connect_timeout(&router, CONNECT_TIMEOUT) {
            // With nobody listening on loopback, a socket can get the very port that it calls.
            Ok(socket) if socket.local_addr().ok() != Some(router) => return Some(socket),
            _ => thread::sleep(RETRY_AFTER),
        }
    }
    None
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
