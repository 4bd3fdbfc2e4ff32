//! Runs a command to its end, with a bound on its time and on its output.

use std::io::{self, Read, Write};
use std::process::{ChildStdin, ExitStatus, Stdio};
use std::sync::mpsc::{Receiver, RecvTimeoutError, channel};
use std::thread;
use std::time::{Duration, Instant};

use super::child::{Pipes, Process};
use super::os;
use crate::error::Result;

/// How much of the end of a program's standard error is kept.
pub(crate) const KEPT_STDERR: usize = 2000;
/// How long a pipe may stay open after its process has been stopped.
const GRACE: Duration = Duration::from_secs(1);

pub(crate) enum Ending {
    Exited(ExitStatus),
    TimedOut,
    /// It printed more than the limit.
    Flooded,
}

pub(crate) struct Finished {
    pub(crate) ending: Ending,
    pub(crate) stdout: Vec<u8>,
    /// The end of its standard error.
    pub(crate) stderr: String,
}

/// Runs `script` with the pieces of `input` on its standard input.
pub(crate) fn run(script: &str, input: Vec<Vec<u8>>, timeout: Duration, most_output: usize) -> Result<Finished> {
    let mut process = Process::spawn(script, Stdio::piped(), Stdio::piped(), Stdio::piped())?;
    let Pipes { stdin, stdout, stderr } = process.take_pipes().expect("all three are piped");
    // The threads are not joined: a child that escaped its group could keep a pipe open for ever.
    thread::spawn(move || write_apart(stdin, &input, Instant::now() + timeout / 8));
    let stdout_reader = read_start_in_background(stdout, most_output as u64 + 1);
    let stderr_reader = read_end_in_background(stderr);

    let early_stdout = await_exit(&mut process, &stdout_reader, timeout, most_output);
    let status = if process.has_exited() { process.stop() } else { None };
    // Dropping it kills a process that is still running, which closes the pipes.
    drop(process);

    let stdout = early_stdout.or_else(|| stdout_reader.recv_timeout(GRACE).ok()).unwrap_or_default();
    let stderr = stderr_reader.recv_timeout(GRACE).unwrap_or_default();
    let ending = match status {
        _ if stdout.len() > most_output => Ending::Flooded,
        Some(status) => Ending::Exited(status),
        None => Ending::TimedOut,
    };
    Ok(Finished { ending, stdout, stderr: String::from_utf8_lossy(&stderr).trim().to_owned() })
}

/// Waits until the process exits, prints too much, or runs out of time. Returns its output, if that has ended by then.
fn await_exit(
    process: &mut Process,
    stdout_reader: &Receiver<Vec<u8>>,
    timeout: Duration,
    most_output: usize,
) -> Option<Vec<u8>> {
    let deadline = Instant::now() + timeout;
    let mut stdout = None;
    let mut is_flooded = false;
    while !process.has_exited() && !is_flooded && Instant::now() < deadline {
        match stdout_reader.recv_timeout(Duration::from_millis(5)) {
            Ok(bytes) => {
                is_flooded = bytes.len() > most_output;
                stdout = Some(bytes);
            }
            Err(RecvTimeoutError::Disconnected) => thread::sleep(Duration::from_micros(200)),
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
    stdout
}

/// Until `deadline`, holds each piece back until the one before has been read, so that each comes in a read of its own.
fn write_apart(mut stdin: ChildStdin, pieces: &[Vec<u8>], deadline: Instant) -> io::Result<()> {
    for piece in pieces {
        while os::has_unread(&stdin) && Instant::now() < deadline {
            thread::sleep(Duration::from_micros(50));
        }
        stdin.write_all(piece)?;
    }
    Ok(())
}

/// Reads up to `most` bytes of a pipe, and sends them as one message.
fn read_start_in_background(pipe: impl Read + Send + 'static, most: u64) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    thread::spawn(move || {
        let mut pipe = pipe.take(most);
        let mut start = Vec::new();
        _ = pipe.read_to_end(&mut start);
        sender.send(start)
    });
    receiver
}

/// Reads all of a pipe, and sends its last [`KEPT_STDERR`] bytes as one message.
fn read_end_in_background(mut pipe: impl Read + Send + 'static) -> Receiver<Vec<u8>> {
    let (sender, receiver) = channel();
    thread::spawn(move || {
        let mut end = Vec::new();
        while pipe.by_ref().take(1 << 16).read_to_end(&mut end).is_ok_and(|length| length > 0) {
            end.drain(..end.len().saturating_sub(KEPT_STDERR));
        }
        sender.send(end)
    });
    receiver
}
