//! Child processes that never outlive us. Each leads a group of its own, so that its children go with it.

use std::io::{Read, Write};
use std::process::{Child, ChildStdin, Command, ExitStatus, Stdio};
use std::sync::mpsc::{RecvTimeoutError, channel};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use super::leftovers;
use crate::error::{Context, Result};

/// How much of the end of a program's standard error is kept.
pub(crate) const KEPT_STDERR: usize = 2000;

static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

/// For a signal handler: ends every child, removes the scratch files, and ends this process.
pub(crate) fn abort() -> ! {
    let running = RUNNING.lock().unwrap_or_else(PoisonError::into_inner);
    running.iter().copied().for_each(os::kill_group);
    leftovers::end_strays();
    let _no_more = leftovers::remove_scratch();
    std::process::exit(INTERRUPTED)
}

/// A word that the shell passes on as it is.
pub(crate) fn quote(word: &str) -> String {
    let is_plain =
        !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+,-./:=@_".contains(&byte));
    if is_plain { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

pub(crate) struct Process(Option<Child>);

impl Process {
    /// Runs `script` through the shell.
    pub(crate) fn spawn(script: &str, stdin: Stdio, stdout: Stdio, stderr: Stdio) -> Result<Self> {
        let mut command = os::shell(script);
        leftovers::mark(&mut command);
        let mut running = RUNNING.lock().unwrap_or_else(PoisonError::into_inner);
        let child = command.stdin(stdin).stdout(stdout).stderr(stderr).spawn().context("cannot start a shell")?;
        running.push(child.id());
        Ok(Self(Some(child)))
    }

    pub(crate) fn has_exited(&mut self) -> bool {
        self.0.as_mut().is_none_or(os::has_exited)
    }

    /// Ends it and its children, and returns how it ended.
    pub(crate) fn stop(&mut self) -> Option<ExitStatus> {
        let mut child = self.0.take()?;
        // Until it is waited for, its ID cannot have passed to anyone else's process.
        os::kill_group(child.id());
        _ = child.kill();
        RUNNING.lock().unwrap_or_else(PoisonError::into_inner).retain(|&id| id != child.id());
        let status = child.wait().ok();
        os::await_group(child.id());
        status
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.stop();
    }
}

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

/// Until `deadline`, holds each piece back until the one before has been read, so that each comes in a read of its own.
fn write_apart(mut stdin: ChildStdin, pieces: &[Vec<u8>], deadline: Instant) -> std::io::Result<()> {
    for piece in pieces {
        while os::has_unread(&stdin) && Instant::now() < deadline {
            thread::sleep(Duration::from_micros(50));
        }
        stdin.write_all(piece)?;
    }
    Ok(())
}

/// Reads all of a pipe, and keeps the end.
fn read_end(pipe: &mut dyn Read) -> Vec<u8> {
    let mut end = Vec::new();
    while pipe.take(1 << 16).read_to_end(&mut end).is_ok_and(|length| length > 0) {
        end.drain(..end.len().saturating_sub(KEPT_STDERR));
    }
    end
}

/// Runs `script` with the pieces of `input` on its standard input, for a bounded time and a bounded output.
pub(crate) fn run(script: &str, input: Vec<Vec<u8>>, timeout: Duration, most_output: usize) -> Result<Finished> {
    let mut process = Process::spawn(script, Stdio::piped(), Stdio::piped(), Stdio::piped())?;
    let pipes =
        process.0.as_mut().and_then(|child| Some((child.stdin.take()?, child.stdout.take()?, child.stderr.take()?)));
    let (stdin, stdout, mut stderr) = pipes.expect("all three are piped");
    // The threads are not joined: a child that escaped its group could keep a pipe open for ever.
    let ((send_stdout, got_stdout), (send_stderr, got_stderr)) = (channel(), channel());
    let read = |pipe: &mut dyn Read, most: u64| {
        let mut bytes = Vec::new();
        _ = pipe.take(most).read_to_end(&mut bytes);
        bytes
    };
    thread::spawn(move || write_apart(stdin, &input, Instant::now() + timeout / 8));
    thread::spawn(move || send_stdout.send(read(&mut { stdout }, most_output as u64 + 1)));
    thread::spawn(move || send_stderr.send(read_end(&mut stderr)));

    let (deadline, mut printed) = (Instant::now() + timeout, None::<Vec<u8>>);
    let is_flood = |printed: &Option<Vec<u8>>| printed.as_ref().is_some_and(|bytes| bytes.len() > most_output);
    while !process.has_exited() && !is_flood(&printed) && Instant::now() < deadline {
        match got_stdout.recv_timeout(Duration::from_millis(5)) {
            Ok(bytes) => printed = Some(bytes),
            Err(RecvTimeoutError::Disconnected) => thread::sleep(Duration::from_micros(200)),
            Err(RecvTimeoutError::Timeout) => {}
        }
    }
    let status = process.has_exited().then(|| process.stop()).flatten();
    drop(process);
    let grace = Duration::from_secs(1);
    let printed = printed.or_else(|| got_stdout.recv_timeout(grace).ok());
    let ending = if is_flood(&printed) { Ending::Flooded } else { status.map_or(Ending::TimedOut, Ending::Exited) };
    let stderr = String::from_utf8_lossy(&got_stderr.recv_timeout(grace).unwrap_or_default()).trim().to_owned();
    Ok(Finished { ending, stdout: printed.unwrap_or_default(), stderr })
}

#[cfg(unix)]
mod os {
    use std::os::unix::process::CommandExt;

    use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, test_kill_process_group, waitid};

    use super::{Child, ChildStdin, Command, Duration, Instant, thread};

    pub(super) fn shell(script: &str) -> Command {
        let mut command = Command::new("/bin/sh");
        command.arg("-c").arg(script).process_group(0);
        command
    }

    pub(super) fn has_unread(pipe: &ChildStdin) -> bool {
        rustix::io::ioctl_fionread(pipe).is_ok_and(|bytes| bytes > 0)
    }

    pub(super) fn kill_group(leader: u32) {
        Pid::from_raw(leader as i32).map(|leader| kill_process_group(leader, Signal::KILL));
    }

    /// Gives the leader's children a moment to let go of their ports. It sends no signal.
    pub(super) fn await_group(leader: u32) {
        let deadline = Instant::now() + Duration::from_millis(100);
        while Pid::from_raw(leader as i32).is_some_and(|it| test_kill_process_group(it).is_ok())
            && Instant::now() < deadline
        {
            thread::sleep(Duration::from_millis(1));
        }
    }

    pub(super) fn has_exited(child: &mut Child) -> bool {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        !matches!(waitid(WaitId::Pid(Pid::from_child(child)), options), Ok(None))
    }
}

#[cfg(not(unix))]
mod os {
    use super::{Child, ChildStdin, Command};

    pub(super) fn shell(script: &str) -> Command {
        let mut command = Command::new("sh");
        command.arg("-c").arg(script);
        command
    }

    pub(super) fn has_unread(_: &ChildStdin) -> bool {
        false
    }

    pub(super) fn kill_group(_: u32) {}

    pub(super) fn await_group(_: u32) {}

    pub(super) fn has_exited(child: &mut Child) -> bool {
        !matches!(child.try_wait(), Ok(None))
    }
}
