//! When a command that would run for ever is to stop.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use crate::harness::process;

static IS_REQUESTED: AtomicBool = AtomicBool::new(false);

/// Makes a live input end soon, as the first Ctrl-C does.
pub(super) fn request() {
    IS_REQUESTED.store(true, Ordering::Relaxed);
}

/// Starts to watch for Ctrl-C and the end of `duration`. The function that it returns says whether either has come.
pub(super) fn watch(duration: Option<Duration>) -> impl Fn() -> bool {
    catch_ctrl_c();
    let start = Instant::now();
    move || IS_REQUESTED.load(Ordering::Relaxed) || duration.is_some_and(|duration| start.elapsed() >= duration)
}

/// The first Ctrl-C asks the command to stop, and the second ends the process.
fn catch_ctrl_c() {
    static HAS_HANDLER: AtomicBool = AtomicBool::new(false);
    if HAS_HANDLER.swap(true, Ordering::Relaxed) {
        return;
    }
    let mut was_pressed = false;
    // An error is ignored, since a program that runs the command inside itself may have a handler of its own.
    _ = ctrlc::set_handler(move || {
        if was_pressed {
            process::abort();
        }
        was_pressed = true;
        request();
    });
}
