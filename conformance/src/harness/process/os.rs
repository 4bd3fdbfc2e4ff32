//! What differs between operating systems. Only Unix has process groups.

#[cfg(not(unix))]
pub(super) use other::{await_group, has_exited, has_unread, kill_group, shell};
#[cfg(unix)]
pub(super) use unix::{await_group, has_exited, has_unread, kill_group, shell};

#[cfg(unix)]
mod unix {
    use std::os::unix::process::CommandExt;
    use std::process::{Child, ChildStdin, Command};
    use std::thread;
    use std::time::{Duration, Instant};

    use rustix::process::{Pid, Signal, WaitId, WaitIdOptions, kill_process_group, test_kill_process_group, waitid};

    pub(crate) fn shell(script: &str) -> Command {
        let mut command = Command::new("/bin/sh");
        command.arg("-c").arg(script).process_group(0);
        command
    }

    pub(crate) fn has_unread(pipe: &ChildStdin) -> bool {
        rustix::io::ioctl_fionread(pipe).is_ok_and(|bytes| bytes > 0)
    }

    pub(crate) fn kill_group(leader: u32) {
        if let Some(leader) = Pid::from_raw(leader as i32) {
            _ = kill_process_group(leader, Signal::KILL);
        }
    }

    /// Gives the leader's children a moment to let go of their ports. It sends no signal.
    pub(crate) fn await_group(leader: u32) {
        let Some(leader) = Pid::from_raw(leader as i32) else { return };
        let deadline = Instant::now() + Duration::from_millis(100);
        while test_kill_process_group(leader).is_ok() && Instant::now() < deadline {
            thread::sleep(Duration::from_millis(1));
        }
    }

    /// It does not reap the child, so that its ID is still ours when its group is killed.
    pub(crate) fn has_exited(child: &mut Child) -> bool {
        let options = WaitIdOptions::EXITED | WaitIdOptions::NOHANG | WaitIdOptions::NOWAIT;
        !matches!(waitid(WaitId::Pid(Pid::from_child(child)), options), Ok(None))
    }
}

#[cfg(not(unix))]
mod other {
    use std::process::{Child, ChildStdin, Command};

    pub(crate) fn shell(script: &str) -> Command {
        let mut command = Command::new("sh");
        command.arg("-c").arg(script);
        command
    }

    pub(crate) fn has_unread(_: &ChildStdin) -> bool {
        false
    }

    pub(crate) fn kill_group(_: u32) {}

    pub(crate) fn await_group(_: u32) {}

    pub(crate) fn has_exited(child: &mut Child) -> bool {
        !matches!(child.try_wait(), Ok(None))
    }
}
