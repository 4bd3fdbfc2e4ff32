//! A pipe that is as live as a socket: waiting on it can be interrupted, and lets other work go on.

use std::io::{self, Cursor, ErrorKind, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use super::TICK;

/// How long bytes that are already on their way are given once it is time to stop.
pub(super) const DRAIN: Duration = Duration::from_millis(500);

/// Its reads fail with [`ErrorKind::Interrupted`] once for each [`TICK`] that they have waited.
pub(crate) struct Pipe<'a> {
    arrivals: Receiver<io::Result<Vec<u8>>>,
    unread: Cursor<Vec<u8>>,
    /// The time spent waiting since the last tick. Only waiting counts, so a pipe that keeps up gives the same results
    /// as its file.
    waited: Duration,
    stop: &'a dyn Fn() -> bool,
    /// When to stop reading, once `stop` has said so.
    deadline: Option<Instant>,
}

impl<'a> Pipe<'a> {
    /// It ends when the input does, or soon after `stop` says so.
    pub(crate) fn new(input: impl Read + Send + 'static, stop: &'a dyn Fn() -> bool) -> io::Result<Self> {
        let (sender, arrivals) = sync_channel(16);
        thread::Builder::new().stack_size(1 << 16).spawn(move || forward(input, &sender))?;
        Ok(Self { arrivals, unread: Cursor::default(), waited: Duration::ZERO, stop, deadline: None })
    }

    /// Whether `stop` has said so, and the time for draining has passed since.
    fn is_overdue(&mut self, now: Instant) -> bool {
        if self.deadline.is_none() && (self.stop)() {
            self.deadline = Some(now + DRAIN);
        }
        self.deadline.is_some_and(|deadline| now >= deadline)
    }
}

/// Sends what the input gives, until it ends or fails, or nobody receives any more.
fn forward(mut input: impl Read, sender: &SyncSender<io::Result<Vec<u8>>>) {
    let mut buffer = vec![0; 1 << 16];
    loop {
        match input.read(&mut buffer) {
            Ok(0) => return,
            Ok(length) => {
                if sender.send(Ok(buffer[..length].to_vec())).is_err() {
                    return;
                }
            }
            Err(error) if error.kind() == ErrorKind::Interrupted => {}
            Err(error) => {
                _ = sender.send(Err(error));
                return;
            }
        }
    }
}

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.unread.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            }
            if self.waited >= TICK {
                self.waited = Duration::ZERO;
                return Err(ErrorKind::Interrupted.into());
            }
            let now = Instant::now();
            let is_overdue = self.is_overdue(now);
            let arrival = self.arrivals.recv_timeout(TICK);
            self.waited += now.elapsed();
            match arrival {
                Ok(_) if is_overdue => return Err(io::Error::other("the run was stopped while more was coming")),
                Ok(bytes) => self.unread = Cursor::new(bytes?),
                Err(RecvTimeoutError::Timeout) if !is_overdue => {}
                Err(_) => return Ok(0),
            }
        }
    }
}
