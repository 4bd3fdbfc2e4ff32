//! Child processes that never outlive us. Each leads a group of its own, so that its children go with it.

use std::process::{Child, ChildStderr, ChildStdin, ChildStdout, ExitStatus, Stdio};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::os;
use crate::error::{Context, Result};
use crate::harness::leftovers;

/// The IDs of the children that have not been stopped.
static RUNNING: Mutex<Vec<u32>> = Mutex::new(Vec::new());

/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

fn lock_running() -> MutexGuard<'static, Vec<u32>> {
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// For a signal handler: ends every child, removes the scratch files, and ends this process.
pub(crate) fn abort() -> ! {
    // Both locks are held until the exit, so that no other thread starts a child or makes a folder meanwhile.
    let running = lock_running();
    for &leader in running.iter() {
        os::kill_group(leader);
    }
    leftovers::end_strays();
    let _scratch_lock = leftovers::remove_scratch();
    std::process::exit(INTERRUPTED)
}

pub(crate) struct Process {
    /// It is `None` once the process has been stopped.
    child: Option<Child>,
}

pub(super) struct Pipes {
    pub(super) stdin: ChildStdin,
    pub(super) stdout: ChildStdout,
    pub(super) stderr: ChildStderr,
}

impl Process {
    /// Runs `script` through the shell.
    pub(crate) fn spawn(script: &str, stdin: Stdio, stdout: Stdio, stderr: Stdio) -> Result<Self> {
        let mut command = os::shell(script);
        leftovers::mark(&mut command);
        let mut running = lock_running();
        let child = command.stdin(stdin).stdout(stdout).stderr(stderr).spawn().context("cannot start a shell")?;
        running.push(child.id());
        Ok(Self { child: Some(child) })
    }

    /// Returns `None` unless all three were piped.
    pub(super) fn take_pipes(&mut self) -> Option<Pipes> {
        let child = self.child.as_mut()?;
        Some(Pipes { stdin: child.stdin.take()?, stdout: child.stdout.take()?, stderr: child.stderr.take()? })
    }

    pub(crate) fn has_exited(&mut self) -> bool {
        self.child.as_mut().is_none_or(os::has_exited)
    }

    /// Ends it and its children, and returns how it ended.
    pub(crate) fn stop(&mut self) -> Option<ExitStatus> {
        let mut child = self.child.take()?;
        // Until it is waited for, its ID cannot have passed to anyone else's process.
        os::kill_group(child.id());
        _ = child.kill();
        lock_running().retain(|&id| id != child.id());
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
