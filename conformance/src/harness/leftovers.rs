//! What Ctrl-C must not leave behind: scratch files, and children that left their process group.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{SystemTime, UNIX_EPOCH};
use std::{fs, io};

use tempfile::TempDir;

static SCRATCH: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// An environment variable that only this run's descendants have. A run inside a run keeps the outer one's too.
static MARK: LazyLock<String> = LazyLock::new(|| {
    let started = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default();
    format!("BMPSPEC_RUN_{}_{}", std::process::id(), started.as_nanos())
});

/// Locks the list of scratch paths, and forgets those that are already gone.
fn lock_scratch() -> MutexGuard<'static, Vec<PathBuf>> {
    let mut paths = SCRATCH.lock().unwrap_or_else(PoisonError::into_inner);
    paths.retain(|path| path.exists());
    paths
}

pub(crate) fn scratch_folder() -> io::Result<TempDir> {
    let mut paths = lock_scratch();
    let folder = tempfile::Builder::new().prefix("bmpspec-").tempdir()?;
    paths.push(folder.path().into());
    Ok(folder)
}

pub(crate) fn remove_on_abort(file: &Path) {
    lock_scratch().push(file.into());
}

/// Removes all scratch files and folders. It returns a lock, and no thread can add another while that is held.
pub(super) fn remove_scratch() -> impl Sized {
    let paths = lock_scratch();
    for path in paths.iter() {
        if fs::remove_dir_all(path).is_err() {
            _ = fs::remove_file(path);
        }
    }
    paths
}

/// Lets [`end_strays`] find this command's process and its descendants.
pub(super) fn mark(command: &mut Command) {
    command.env(&*MARK, "1");
}

/// Ends each process that has the mark, wherever it has gone.
#[cfg(target_os = "linux")]
pub(super) fn end_strays() {
    use rustix::process::{Pid, Signal, kill_process};

    let mark = format!("{}=1", *MARK);
    let Ok(entries) = fs::read_dir("/proc") else { return };
    for entry in entries.flatten() {
        let Some(id) = entry.file_name().to_str().and_then(|name| Pid::from_raw(name.parse().ok()?)) else { continue };
        let environment = fs::read(entry.path().join("environ")).unwrap_or_default();
        if environment.split(|byte| *byte == 0).any(|variable| variable == mark.as_bytes()) {
            _ = kill_process(id, Signal::KILL);
        }
    }
}

#[cfg(not(target_os = "linux"))]
pub(super) fn end_strays() {}
