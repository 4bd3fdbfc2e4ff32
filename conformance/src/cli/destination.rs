//! Writes outputs so that a failed run harms no file.

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use same_file::Handle;
use tempfile::NamedTempFile;

use super::files::is_standard_stream;
use crate::error::{Context, Result, fail};
use crate::harness::leftovers;

/// Where results go.
pub(super) enum Destination {
    /// Standard output, a pipe or a device.
    Stream(Box<dyn Write>),
    /// A file that is written beside `path`, and takes its place only on [`commit`](Self::commit).
    Replacement { temporary: NamedTempFile, path: PathBuf },
}

impl Destination {
    pub(super) fn stdout() -> Self {
        Self::Stream(Box::new(io::stdout().lock()))
    }

    /// It is standard output if there is no path. None of `inputs` is ever replaced.
    pub(super) fn new(path: Option<&Path>, inputs: &[&Path]) -> Result<Self> {
        let Some(path) = path.filter(|path| !is_standard_stream(path)) else { return Ok(Self::stdout()) };
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|metadata| !metadata.is_file()) {
            let stream = File::options().write(true).open(path).context(cannot_write(path))?;
            return Ok(Self::Stream(Box::new(stream)));
        }
        if is_among(path, inputs) {
            return Err(fail!("{}: it is an input of this command", cannot_write(path)));
        }
        let resolved = resolve(path)?;
        let temporary = temporary_beside(&resolved).context(cannot_write(path))?;
        leftovers::remove_on_abort(temporary.path());
        if let Some(metadata) = existing {
            temporary.as_file().set_permissions(metadata.permissions())?;
        }
        Ok(Self::Replacement { temporary, path: resolved })
    }

    pub(super) fn commit(mut self) -> Result<()> {
        self.flush()?;
        if let Self::Replacement { temporary, path } = self {
            temporary.persist(&path).context(cannot_write(&path))?;
        }
        Ok(())
    }

    pub(super) fn write_and_commit(mut self, bytes: &[u8]) -> Result<()> {
        self.write_all(bytes)?;
        self.commit()
    }

    fn writer(&mut self) -> &mut dyn Write {
        match self {
            Self::Stream(stream) => stream,
            Self::Replacement { temporary, .. } => temporary.as_file_mut(),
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

/// Refuses two outputs in one file, of which the first would be lost.
pub(super) fn ensure_distinct<'p>(outputs: impl Iterator<Item = &'p PathBuf>) -> Result<()> {
    let mut seen = BTreeSet::new();
    for path in outputs {
        let is_stream = is_standard_stream(path) || (path.exists() && !path.is_file());
        if !is_stream && !seen.insert(resolve(path)?) {
            return Err(fail!("{}: it is named for two outputs", cannot_write(path)));
        }
    }
    Ok(())
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// The absolute path, through any links if the file exists.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|_| std::path::absolute(path))
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    let folder = path.parent().unwrap_or(path);
    tempfile::Builder::new().prefix(".bmpspec-").make_in(folder, |temporary| File::create_new(temporary))
}

/// Whether a file is one of `inputs`, under whatever name.
fn is_among(output: &Path, inputs: &[&Path]) -> bool {
    let Some(output) = handle(output) else { return false };
    inputs.iter().any(|input| handle(input).is_some_and(|input| input == output))
}

fn handle(path: &Path) -> Option<Handle> {
    if is_standard_stream(path) {
        Handle::stdin().ok()
    } else if path.is_file() {
        Handle::from_path(path).ok()
    } else {
        None
    }
}
