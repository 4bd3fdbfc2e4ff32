//! Gives a feed what the command line names: files, a pipe, or the routers of a station.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use super::args::Sources;
use super::files::{self, ShowProgress};
use super::{stopping, terminal};
use crate::error::{Error, Result, fail};
use crate::limits::Limits;
use crate::stream::feed::{Feed, Outcome};
use crate::stream::input::{Inputs, Live, Pipe, address, first_time, recording};

fn is_pipe(path: &Path) -> bool {
    let path = if files::is_standard_stream(path) { Path::new("/dev/stdin") } else { path };
    match path.metadata() {
        Ok(metadata) => !metadata.is_file() && !metadata.is_dir(),
        // Where there is no /dev/stdin, standard input counts as a pipe.
        Err(_) => path.ends_with("stdin"),
    }
}

impl Sources {
    pub(super) fn is_station(&self) -> bool {
        self.inputs.is_empty()
    }

    pub(super) fn is_live(&self) -> bool {
        self.is_station() || self.inputs.iter().any(|path| is_pipe(path))
    }

    /// It fails only if a station cannot start. Any other failure is in the outcome.
    pub(super) fn read(&self, mut feed: Feed<'_>, limits: &Limits, show_progress: ShowProgress) -> Result<Outcome> {
        if !self.is_station() {
            let files = Files { paths: &self.inputs, duration: self.duration, show_progress };
            return Ok(files.read(feed, limits));
        }
        let should_stop = stopping::watch(self.duration);
        let served = self.station(limits)?.run(&mut feed, &should_stop);
        Ok(feed.finish(served.map(|()| "no router sent anything whole, so nothing was judged".into())))
    }

    fn station(&self, limits: &Limits) -> Result<Live> {
        let mut live = Live::new(self.record.as_deref(), limits)?;
        if let Some(text) = &self.listen {
            let bound = live.listen(address(text)?)?;
            terminal::remark(&format!("listening on {bound}"));
        }
        for text in &self.connect {
            let router = address(text)?;
            if self.duration.is_some() {
                live.connect_until_answered(router)?;
            } else {
                live.connect(router)?;
            }
        }
        Ok(live)
    }
}

pub(super) struct Files<'a> {
    paths: &'a [PathBuf],
    /// How long a pipe is read for.
    duration: Option<Duration>,
    show_progress: ShowProgress,
}

impl<'a> Files<'a> {
    pub(super) fn new(paths: &'a [PathBuf]) -> Self {
        Self { paths, duration: None, show_progress: ShowProgress::Always }
    }

    pub(super) fn read(&self, feed: Feed<'_>, limits: &Limits) -> Outcome {
        feed.read_each(|inputs| {
            for path in self.in_order(limits)? {
                self.read_one(path, inputs).map_err(|error| self.name_the_file(path, error))?;
            }
            Ok(())
        })
    }

    /// Where there are several files, an error says which one it is about.
    fn name_the_file(&self, path: &Path, error: Error) -> Error {
        match error {
            Error::Other(cause) if self.paths.len() > 1 => fail!("{}: {cause}", path.display()),
            other => other,
        }
    }

    /// Captures go by the times of their first packets, and before any other input. A missing file shows at once.
    fn in_order(&self, limits: &Limits) -> Result<Vec<&'a PathBuf>> {
        let mut timed = Vec::new();
        for path in self.paths {
            timed.push((self.start_time(path, limits)?, path));
        }
        timed.sort_by_key(|(time, _)| (time.is_none(), *time));
        Ok(timed.into_iter().map(|(_, path)| path).collect())
    }

    /// The time of a capture's first packet. A lone input needs none, and a pipe cannot be read twice.
    fn start_time(&self, path: &Path, limits: &Limits) -> Result<Option<Duration>> {
        if self.paths.len() == 1 || files::is_standard_stream(path) || is_pipe(path) {
            return Ok(None);
        }
        Ok(first_time(files::open(path, ShowProgress::UnlessPrintingToTerminal)?, limits))
    }

    fn read_one(&self, path: &Path, inputs: &mut Inputs<'_>) -> Result<()> {
        if is_pipe(path) {
            return self.read_pipe(path, inputs);
        }
        inputs.read(&mut files::open(path, self.show_progress)?, recording::origin(path))
    }

    fn read_pipe(&self, path: &Path, inputs: &mut Inputs<'_>) -> Result<()> {
        // Opening a named pipe waits for its writer. Ctrl-C should end that at once, so it is caught only afterwards.
        let named_pipe = if files::is_standard_stream(path) { None } else { Some(files::open_file(path)?) };
        let should_stop = stopping::watch(self.duration);
        let mut pipe = match named_pipe {
            Some(file) => Pipe::new(file, &should_stop)?,
            None => Pipe::new(io::stdin(), &should_stop)?,
        };
        inputs.read(&mut pipe, None)
    }
}
