//! The bytes of a YAML file, from disk or from memory, and the limits on it.

use std::path::{Path, PathBuf};
use std::{fs, io, io::Read};

/// Bounds on a YAML file, far above any real one.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct YamlLimits {
    /// The size of the file.
    pub bytes: usize,
    /// How deep lists and maps may nest.
    pub depth: usize,
    /// The count of values once aliases are expanded. Text counts one for every 64 bytes.
    pub values: usize,
}

impl Default for YamlLimits {
    fn default() -> Self {
        Self { bytes: 1 << 20, depth: 32, values: 250_000 }
    }
}

/// A YAML file, and the name that diagnostics call it by.
#[derive(Clone, Debug)]
pub struct Source {
    pub(crate) name: String,
    pub(crate) bytes: Vec<u8>,
    pub(crate) limits: YamlLimits,
}

impl Source {
    /// A file that is already in memory.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), bytes: bytes.into(), limits: YamlLimits::default() }
    }

    /// Reads a file, and no more of it than `limits` can accept.
    pub fn read(path: &Path, limits: YamlLimits) -> io::Result<Self> {
        // One byte past the limit is enough to show that the file is too long.
        let most_bytes = (limits.bytes as u64).saturating_add(1);
        let bytes = read_at_most(path, most_bytes).map_err(|error| with_path(path, &error))?;
        Ok(Self { name: path.display().to_string(), bytes, limits })
    }

    /// Reads every YAML file below a folder, in the order of their paths.
    pub fn read_folder(folder: &Path, limits: YamlLimits) -> io::Result<Vec<Self>> {
        let mut paths = Vec::new();
        find_yaml(folder, &mut paths).map_err(|error| with_path(folder, &error))?;
        paths.sort();
        paths.iter().map(|path| Self::read(path, limits)).collect()
    }

    /// The registry's own files.
    pub fn built_in() -> Vec<Self> {
        const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));
        FILES.iter().map(|&(name, bytes)| Self::new(name, bytes)).collect()
    }

    /// The name that diagnostics use.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The file's contents.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }
}

fn read_at_most(path: &Path, most_bytes: u64) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    fs::File::open(path)?.take(most_bytes).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn with_path(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot read {}: {error}", path.display()))
}

fn find_yaml(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_name().to_string_lossy().starts_with('.') {
            continue;
        }
        if entry.file_type()?.is_dir() {
            find_yaml(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "yaml" || extension == "yml") {
            found.push(path);
        }
    }
    Ok(())
}
