//! A pipe that is as live as a socket: waiting on it can be interrupted, and lets other work go on.

use std::io::{self, Cursor, ErrorKind, Read};
use std::sync::mpsc::{Receiver, RecvTimeoutError, sync_channel};
use std::thread;
use std::time::{Duration, Instant};

use super::TICK;

/// How long bytes that are already on their way are given once it is time to stop.
pub(super) const DRAIN: Duration = Duration::from_millis(500);

/// Its reads fail with [`ErrorKind::Interrupted`] once for each [`TICK`] that they have waited.
pub(crate) struct Pipe<'a> {
    arrivals: Receiver<io::Result<Vec<u8>>>,
    unread: Cursor<Vec<u8>>,
    /// Only waiting counts, so a pipe that keeps up gives the same results as its file.
    waited: Duration,
    stop: &'a dyn Fn() -> bool,
    deadline: Option<Instant>,
}

impl<'a> Pipe<'a> {
    /// It ends when the input does, or soon after `stop` says so.
    pub(crate) fn new(mut input: impl Read + Send + 'static, stop: &'a dyn Fn() -> bool) -> io::Result<Self> {
        let (sender, arrivals) = sync_channel(16);
        thread::Builder::new().stack_size(1 << 16).spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            loop {
                let arrival = match input.read(&mut buffer) {
                    Ok(0) => return,
                    Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                    result => result.map(|length| buffer[..length].to_vec()),
                };
                let is_last = arrival.is_err();
                if sender.send(arrival).is_err() || is_last {
                    return;
                }
            }
        })?;
        Ok(Self { arrivals, unread: Cursor::default(), waited: Duration::ZERO, stop, deadline: None })
    }
}

impl Read for Pipe<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let length = self.unread.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                return Ok(length);
            } else if self.waited >= TICK {
                self.waited = Duration::ZERO;
                return Err(ErrorKind::Interrupted.into());
            }
            let now = Instant::now();
            self.deadline = self.deadline.or_else(|| (self.stop)().then(|| now + DRAIN));
            let is_overdue = self.deadline.is_some_and(|deadline| now >= deadline);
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
