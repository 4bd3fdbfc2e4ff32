//! Opens inputs, and writes outputs so that a failed run harms no file.

use std::fs::{self, File};
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressFinish, ProgressStyle};
use same_file::Handle;
use tempfile::NamedTempFile;

use crate::error::{Context, Error, Result, fail};

/// A file shorter than this is read before a bar could be seen.
const LONG_FILE: u64 = 16 << 20;

pub(super) fn is_standard(path: &Path) -> bool {
    path == Path::new("-")
}

/// A bar on standard error, if that is a terminal.
pub(super) fn progress(length: u64, counts: &str) -> ProgressBar {
    let style = ProgressStyle::with_template(&format!("{{wide_bar}} {counts}")).expect("the template is valid");
    ProgressBar::with_draw_target(Some(length), ProgressDrawTarget::stderr())
        .with_style(style)
        .with_finish(ProgressFinish::AndClear)
}

/// `prints_as_it_goes` keeps the bar off a terminal that the results scroll through.
pub(super) fn open(path: &Path, prints_as_it_goes: bool) -> Result<Box<dyn Read>> {
    if is_standard(path) {
        return Ok(Box::new(io::stdin().lock()));
    }
    let file = File::open(path).context(format!("cannot read {}", path.display()))?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        Err(fail!("cannot read {}: it is a folder", path.display()))
    } else if metadata.len() < LONG_FILE || (prints_as_it_goes && io::stdout().is_terminal()) {
        Ok(Box::new(file))
    } else {
        Ok(Box::new(progress(metadata.len(), "{bytes}/{total_bytes}, {eta} left").wrap_read(file)))
    }
}

/// A whole small file.
pub(super) fn read(path: &Path, most: usize) -> Result<String> {
    let mut bytes = Vec::new();
    if open(path, false)?.take(most as u64 + 1).read_to_end(&mut bytes)? > most {
        return Err(fail!("{} is {}", path.display(), crate::limits::past("text-bytes", most)));
    }
    bmp_registry::decode_text(&bytes).map_err(|line| fail!("{}:{line}: this is not UTF-8 or UTF-16", path.display()))
}

/// Refuses two outputs in one file, of which the first would be lost.
pub(super) fn ensure_distinct<'p>(outputs: impl Iterator<Item = &'p PathBuf>) -> Result<()> {
    let mut seen = std::collections::BTreeSet::new();
    for path in outputs.filter(|path| !is_standard(path) && (path.is_file() || !path.exists())) {
        if !seen.insert(fs::canonicalize(path).or_else(|_| std::path::absolute(path))?) {
            return Err(fail!("cannot write {}: it is named for two outputs", path.display()));
        }
    }
    Ok(())
}

/// Where results go. A file is written beside its place, and takes that only on [`keep`](Self::keep).
pub(super) enum Destination {
    Stream(Box<dyn Write>),
    Replacement(NamedTempFile, PathBuf),
}

impl Destination {
    /// Standard output if there is no path. None of `inputs` is ever replaced.
    pub(super) fn new(path: Option<&Path>, inputs: &[&Path]) -> Result<Self> {
        let Some(path) = path.filter(|path| !is_standard(path)) else {
            return Ok(Self::Stream(Box::new(io::stdout().lock())));
        };
        let cannot = || format!("cannot write {}", path.display());
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            return Ok(Self::Stream(Box::new(File::options().write(true).open(path).context(cannot())?)));
        }
        let handle = |path: &Path| {
            if is_standard(path) {
                Handle::stdin().ok()
            } else {
                path.is_file().then(|| Handle::from_path(path).ok())?
            }
        };
        if handle(path).is_some_and(|output| inputs.iter().any(|input| handle(input).as_ref() == Some(&output))) {
            return Err(fail!("{}: it is an input of this command", cannot()));
        }
        let path = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        let make = |temporary: &Path| File::create_new(temporary);
        let file = tempfile::Builder::new()
            .prefix(".bmpspec-")
            .make_in(path.parent().unwrap_or(&path), make)
            .context(cannot())?;
        crate::harness::leftovers::remove_on_abort(file.path());
        existing.map(|metadata| file.as_file().set_permissions(metadata.permissions())).transpose()?;
        Ok(Self::Replacement(file, path))
    }

    pub(super) fn keep(mut self) -> Result<()> {
        self.flush()?;
        match self {
            Self::Stream(_) => Ok(()),
            Self::Replacement(file, path) => {
                file.persist(&path).map(|_| ()).context(format!("cannot write {}", path.display()))
            }
        }
    }

    pub(super) fn fill(mut self, bytes: &[u8]) -> Result<()> {
        self.write_all(bytes)?;
        self.keep()
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Stream(stream) => stream,
            Self::Replacement(file, _) => file.as_file_mut(),
        }
    }
}

impl Write for Destination {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer().flush()
    }
}

/// Prints text that may have colours, which are dropped unless a terminal wants them.
pub(super) fn print(text: &str) -> Result<()> {
    let mut out = anstream::stdout().lock();
    Ok(out.write_all(text.as_bytes()).and_then(|()| out.flush())?)
}

/// Says something that is no result.
pub(super) fn tell(text: &str) {
    _ = writeln!(anstream::stderr(), "{text}");
}

/// A result stands even if whoever was reading it has left.
pub(super) fn ignore_closed_pipe(result: Result<()>) -> Result<()> {
    match result {
        Err(Error::Io(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}
