//! A station for any number of routers.
//!
//! Each connection has a thread that only reads, so one that stalls holds up no other. All bytes meet
//! in one bounded queue, and go the same way as those of a file.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::sync::{Arc, Weak};
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use super::pipe::DRAIN;
use super::{Origin, Start, Streams, TICK, Unread, recording};
use crate::error::{Context, Result};
use crate::limits::{Limits, past};

const CONNECT_TIMEOUT: Duration = Duration::from_secs(10);
const RETRY_AFTER: Duration = Duration::from_millis(250);
/// How many connections are accepted before those that are open get their turn.
const ACCEPTED_AT_ONCE: usize = 256;

/// What a connection's thread has read.
struct Arrival {
    stream: usize,
    /// This is empty at the end of the stream.
    bytes: Vec<u8>,
}

/// A connection that has been made, and has no stream or thread yet.
struct NewConnection {
    socket: TcpStream,
    router: SocketAddr,
}

/// A thread that tries to connect to a router until it answers.
struct Call {
    router: SocketAddr,
    thread: JoinHandle<Option<TcpStream>>,
}

struct Connection {
    socket: Arc<TcpStream>,
    recording: Option<File>,
}

pub(crate) struct Live {
    listener: Option<TcpListener>,
    unattached: Vec<NewConnection>,
    /// The routers that have not answered yet. Each is tried until `is_running` is dropped.
    calls: Vec<Call>,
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

    /// Returns the address that it is bound to.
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
        self.unattached.push(NewConnection { socket, router });
        Ok(())
    }

    /// Tries a router again and again, until it answers or the run ends.
    pub(crate) fn connect_until_answered(&mut self, router: SocketAddr) -> Result<()> {
        let is_running = Arc::downgrade(&self.is_running);
        let thread = thread::Builder::new().spawn(move || call_until_answered(router, &is_running))?;
        self.calls.push(Call { router, thread });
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
                if deadline.is_none() && stop() {
                    deadline = Some(now + DRAIN);
                }
                next_tick = Instant::now() + TICK;
            }
            let mut is_drained = false;
            if let Ok(arrival) = self.arrivals.recv_timeout(TICK) {
                self.take(arrival.stream, &arrival.bytes, streams)?;
            } else if deadline.is_some() {
                is_drained = self.attach_new(streams)? == 0;
            }
            let is_overdue = deadline.is_some_and(|deadline| now >= deadline);
            if is_drained || is_overdue || self.has_nobody_left() {
                return self.finish(streams);
            }
        }
    }

    fn has_nobody_left(&self) -> bool {
        self.listener.is_none() && self.connections.is_empty() && self.calls.is_empty()
    }

    fn finish(mut self, streams: &mut dyn Streams) -> Result<()> {
        while let Some((&stream, _)) = self.connections.first_key_value() {
            self.detach(stream, streams)?;
        }
        for call in &self.calls {
            streams.unread(Unread::new(1, "router", format!("at {}, which never answered", call.router)));
        }
        // This makes the threads end and free their file descriptors. A lack of those may be why other connections
        // were not accepted, and counting them takes one.
        drop(self.arrivals);
        thread::sleep(TICK);
        let waiting = self.listener.as_ref().map_or(0, count_unaccepted);
        let cause = "that had not been accepted by the end; is `ulimit -n` too low?";
        streams.unread(Unread::new(waiting as u64, "connection", cause));
        Ok(())
    }

    /// Starts to read the connections that have been made since it was last called. Returns how many there were.
    fn attach_new(&mut self, streams: &mut dyn Streams) -> Result<usize> {
        self.accept_waiting();
        self.collect_answered_calls();
        let new = std::mem::take(&mut self.unattached);
        let count = new.len();
        for connection in new {
            self.attach(connection, streams)?;
        }
        Ok(count)
    }

    fn accept_waiting(&mut self) {
        let Some(listener) = &self.listener else { return };
        for _ in 0..ACCEPTED_AT_ONCE {
            let Ok((socket, router)) = listener.accept() else { return };
            self.unattached.push(NewConnection { socket, router });
        }
    }

    fn collect_answered_calls(&mut self) {
        for call in self.calls.extract_if(.., |call| call.thread.is_finished()) {
            if let Ok(Some(socket)) = call.thread.join() {
                self.unattached.push(NewConnection { socket, router: call.router });
            }
        }
    }

    /// Gives a connection its stream, its recording and its thread.
    fn attach(&mut self, connection: NewConnection, streams: &mut dyn Streams) -> Result<()> {
        if self.connections.len() >= self.most_connections {
            let cause =
                format!("turned away, since those open at once are {}", past("sessions", self.most_connections));
            streams.unread(Unread::new(1, "connection", cause));
            return Ok(());
        }
        let stream =
            streams.open(Origin { router: Some(connection.router), station_port: None, start: Start::Session });
        let recording = self.start_recording(stream, connection.router, streams);
        let socket = Arc::new(connection.socket);
        self.connections.insert(stream, Connection { socket: socket.clone(), recording });
        if let Err(error) = self.start_reading(stream, socket) {
            streams.unread(Unread::new(1, "connection", format!("turned away: {error}")));
            self.detach(stream, streams)?;
        }
        Ok(())
    }

    fn start_recording(&self, stream: usize, router: SocketAddr, streams: &mut dyn Streams) -> Option<File> {
        let folder = self.record_in.as_deref()?;
        match recording::create(folder, stream, Some(router)) {
            Ok(file) => Some(file),
            Err(error) => {
                streams.unread(failed_recording(&error));
                None
            }
        }
    }

    fn start_reading(&self, stream: usize, socket: Arc<TcpStream>) -> io::Result<()> {
        // A router that has lost its power never closes its connection.
        _ = socket2::SockRef::from(&*socket).set_keepalive(true);
        socket.set_nonblocking(false)?;
        let sender = self.sender.clone();
        thread::Builder::new().stack_size(1 << 16).spawn(move || forward(&socket, stream, &sender))?;
        Ok(())
    }

    fn take(&mut self, stream: usize, bytes: &[u8], streams: &mut dyn Streams) -> Result<()> {
        let Some(connection) = self.connections.get_mut(&stream) else { return Ok(()) };
        if let Some(recording) = &mut connection.recording
            && let Err(error) = recording.write_all(bytes)
        {
            streams.unread(failed_recording(&error));
            connection.recording = None;
        }
        streams.data(stream, bytes)?;
        if bytes.is_empty() {
            return self.detach(stream, streams);
        }
        if streams.is_over(stream) {
            // Its thread goes on to the end of what has already arrived, which is evidence too.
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

fn count_unaccepted(listener: &TcpListener) -> usize {
    listener.incoming().map_while(Result::ok).take(1 << 16).count()
}

fn failed_recording(error: &io::Error) -> Unread {
    let cause = format!("that could not be written, of a session that was judged all the same: {error}");
    Unread::new(1, "recording", cause)
}

fn call_until_answered(router: SocketAddr, is_running: &Weak<()>) -> Option<TcpStream> {
    while is_running.strong_count() > 0 {
        match TcpStream::connect_timeout(&router, CONNECT_TIMEOUT) {
            // With nobody listening on loopback, a socket can get the very port that it calls.
            Ok(socket) if socket.local_addr().ok() != Some(router) => return Some(socket),
            _ => thread::sleep(RETRY_AFTER),
        }
    }
    None
}

/// Queues what a socket gives. An error ends the stream, just as a close does.
fn forward(mut socket: &TcpStream, stream: usize, queue: &SyncSender<Arrival>) {
    let mut buffer = vec![0; 1 << 15];
    loop {
        let length = match socket.read(&mut buffer) {
            Ok(length) => length,
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(_) => 0,
        };
        let sent = queue.send(Arrival { stream, bytes: buffer[..length].to_vec() });
        if sent.is_err() || length == 0 {
            return;
        }
    }
}
