//! Opens and reads the files that the command line names.

use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::{Path, PathBuf};

use bmp_registry::Source;

use super::terminal;
use crate::error::{Context, Result, fail};
use crate::limits::{Limits, past};

/// A file shorter than this is read before a bar could be seen.
const LONG_FILE: u64 = 16 << 20;

/// When a long file gets a progress bar.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ShowProgress {
    Always,
    /// For a command that prints as it reads. Its results would scroll through the bar.
    UnlessPrintingToTerminal,
}

/// Whether a path is `-`, which stands for standard input or output.
pub(super) fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

pub(super) fn open(path: &Path, show_progress: ShowProgress) -> Result<Box<dyn Read>> {
    if is_standard_stream(path) {
        return Ok(Box::new(io::stdin().lock()));
    }
    let file = open_file(path)?;
    let metadata = file.metadata()?;
    if metadata.is_dir() {
        return Err(fail!("cannot read {}: it is a folder", path.display()));
    }
    let is_terminal_taken = show_progress == ShowProgress::UnlessPrintingToTerminal && io::stdout().is_terminal();
    if metadata.len() < LONG_FILE || is_terminal_taken {
        return Ok(Box::new(file));
    }
    let bar = terminal::progress_bar(metadata.len(), "{bytes}/{total_bytes}, {eta} left");
    Ok(Box::new(bar.wrap_read(file)))
}

pub(super) fn open_file(path: &Path) -> Result<File> {
    File::open(path).context(format!("cannot read {}", path.display()))
}

/// Reads the whole of a small file.
pub(super) fn read_text(path: &Path, limits: &Limits) -> Result<String> {
    let most = limits.text_bytes;
    let mut bytes = Vec::new();
    open(path, ShowProgress::Always)?.take(most as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > most {
        return Err(fail!("{} is {}", path.display(), past("text-bytes", most)));
    }
    bmp_registry::decode_text(&bytes).map_err(|line| fail!("{}:{line}: this is not UTF-8 or UTF-16", path.display()))
}

pub(super) fn read_yaml(paths: &[PathBuf], limits: &Limits) -> io::Result<Vec<Source>> {
    paths.iter().map(|path| Source::read(path, limits.yaml)).collect()
}

pub(super) fn as_paths(paths: &[PathBuf]) -> Vec<&Path> {
    paths.iter().map(PathBuf::as_path).collect()
}
