//! Gives a feed what the command line names: files, a pipe, or the routers of a station.

use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

use super::args::Sources;
use super::files;
use crate::error::{Context, Result};
use crate::limits::Limits;
use crate::stream::feed::{Feed, Outcome};
use crate::stream::input::{Inputs, Live, Pipe, address, first_time, recording};

static IS_STOPPED: AtomicBool = AtomicBool::new(false);

/// Makes a live input end soon, as the first Ctrl-C does.
pub(super) fn stop() {
    IS_STOPPED.store(true, Ordering::Relaxed);
}

/// Starts to watch for Ctrl-C and the end of `duration`. The function says whether either has come.
pub(super) fn stopping(duration: Option<Duration>) -> impl Fn() -> bool {
    static HAS_HANDLER: AtomicBool = AtomicBool::new(false);
    if !HAS_HANDLER.swap(true, Ordering::Relaxed) {
        let mut was_asked = false;
        // A program that runs the command inside itself may have a handler of its own.
        _ = ctrlc::set_handler(move || match std::mem::replace(&mut was_asked, true) {
            true => crate::harness::process::abort(),
            false => stop(),
        });
    }
    let start = Instant::now();
    move || IS_STOPPED.load(Ordering::Relaxed) || duration.is_some_and(|duration| start.elapsed() >= duration)
}

fn is_pipe(path: &Path) -> bool {
    let path = if files::is_standard(path) { Path::new("/dev/stdin") } else { path };
    path.metadata().map_or(path.ends_with("stdin"), |metadata| !metadata.is_file() && !metadata.is_dir())
}

impl Sources {
    pub(super) fn is_station(&self) -> bool {
        self.inputs.is_empty()
    }

    pub(super) fn is_live(&self) -> bool {
        self.is_station() || self.inputs.iter().any(|path| is_pipe(path))
    }

    /// It fails only if a station cannot start. `prints_as_it_goes` keeps a bar off a terminal that results scroll through.
    pub(super) fn read(&self, mut feed: Feed<'_>, limits: &Limits, prints_as_it_goes: bool) -> Result<Outcome> {
        if !self.is_station() {
            return Ok(Files { paths: &self.inputs, duration: self.duration, prints_as_it_goes }.read(feed, limits));
        }
        let stop = stopping(self.duration);
        let served = self.station(limits)?.run(&mut feed, &stop);
        Ok(feed.finish(served.map(|()| "no router sent anything whole, so nothing was judged".into())))
    }

    fn station(&self, limits: &Limits) -> Result<Live> {
        let mut live = Live::new(self.record.as_deref(), limits)?;
        if let Some(text) = &self.listen {
            files::tell(&format!("listening on {}", live.listen(address(text)?)?));
        }
        let connect = if self.duration.is_some() { Live::keep_calling } else { Live::connect };
        self.connect.iter().try_for_each(|text| connect(&mut live, address(text)?))?;
        Ok(live)
    }
}

pub(super) struct Files<'a> {
    paths: &'a [PathBuf],
    duration: Option<Duration>,
    prints_as_it_goes: bool,
}

impl<'a> Files<'a> {
    pub(super) fn new(paths: &'a [PathBuf]) -> Self {
        Self { paths, duration: None, prints_as_it_goes: false }
    }

    pub(super) fn read(&self, feed: Feed<'_>, limits: &Limits) -> Outcome {
        feed.read_each(|inputs| {
            for path in self.in_order(limits)? {
                match self.read_one(path, inputs) {
                    Err(crate::Error::Other(cause)) if self.paths.len() > 1 => Err(cause).context(path.display())?,
                    result => result?,
                }
            }
            Ok(())
        })
    }

    /// Captures go by the times of their first packets, and before any other input. A file that is missing shows at once.
    fn in_order(&self, limits: &Limits) -> Result<Vec<&'a PathBuf>> {
        let mut timed = Vec::new();
        for path in self.paths {
            let can_be_read_twice = self.paths.len() > 1 && !files::is_standard(path) && !is_pipe(path);
            let file = can_be_read_twice.then(|| files::open(path, true)).transpose()?;
            timed.push((file.and_then(|file| first_time(file, limits)), path));
        }
        timed.sort_by_key(|(time, _)| (time.is_none(), *time));
        Ok(timed.into_iter().map(|(_, path)| path).collect())
    }

    fn read_one(&self, path: &Path, inputs: &mut Inputs<'_>) -> Result<()> {
        if !is_pipe(path) {
            return inputs.read(&mut files::open(path, self.prints_as_it_goes)?, recording::origin(path));
        }
        // Opening a named pipe waits for its writer, and Ctrl-C should end that at once.
        let named = (!files::is_standard(path))
            .then(|| File::open(path))
            .transpose()
            .context(format!("cannot read {}", path.display()))?;
        let stop = stopping(self.duration);
        let mut pipe = match named {
            Some(file) => Pipe::new(file, &stop)?,
            None => Pipe::new(io::stdin(), &stop)?,
        };
        inputs.read(&mut pipe, None)
    }
}
