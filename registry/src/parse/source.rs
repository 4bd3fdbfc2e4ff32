//! Files as people save them.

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
        let mut bytes = Vec::new();
        fs::File::open(path)
            .and_then(|file| file.take((limits.bytes as u64).saturating_add(1)).read_to_end(&mut bytes))
            .map_err(|error| naming(path, &error))?;
        Ok(Self { name: path.display().to_string(), bytes, limits })
    }

    /// Reads every YAML file below a folder, in the order of their paths.
    pub fn read_folder(folder: &Path, limits: YamlLimits) -> io::Result<Vec<Self>> {
        let mut paths = Vec::new();
        find_yaml(folder, &mut paths).map_err(|error| naming(folder, &error))?;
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

fn naming(path: &Path, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot read {}: {error}", path.display()))
}

fn find_yaml(folder: &Path, found: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let path = entry.path();
        if entry.file_name().to_string_lossy().starts_with('.') {
            continue;
        } else if entry.file_type()?.is_dir() {
            find_yaml(&path, found)?;
        } else if path.extension().is_some_and(|extension| extension == "yaml" || extension == "yml") {
            found.push(path);
        }
    }
    Ok(())
}

/// Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and makes every line end in `\n`.
///
/// The error is the number of the first line that is not valid in the encoding.
pub fn decode_text(bytes: &[u8]) -> Result<String, usize> {
    // With no mark, the zeros around a first ASCII character give the encoding away (YAML 1.2 §5.2).
    let (width, big_endian) = match bytes {
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => (4, true),
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => (4, false),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => (2, true),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => (2, false),
        _ => (1, true),
    };
    let units = bytes.chunks_exact(width).map(|unit| match big_endian {
        true => unit.iter().fold(0, |value, &byte| value << 8 | u32::from(byte)),
        false => unit.iter().rfold(0, |value, &byte| value << 8 | u32::from(byte)),
    });
    let mut text = String::with_capacity(bytes.len());
    let mut keep = |character: Option<char>| character.map(|character| text.push(character)).is_some();
    let valid = match width {
        1 => bytes.utf8_chunks().all(|chunk| {
            text.push_str(chunk.valid());
            chunk.invalid().is_empty()
        }),
        2 => char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).all(&mut keep),
        _ => units.map(char::from_u32).all(&mut keep),
    };
    let text = text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n");
    if valid && bytes.len().is_multiple_of(width) { Ok(text) } else { Err(text.matches('\n').count() + 1) }
}

/// Escapes whatever could steer a terminal, end a line or reverse the text around it.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{fffe}' | '\u{ffff}' => {
                safe.extend(character.escape_unicode());
            }
            _ if character.is_control() => safe.extend(character.escape_default()),
            _ => safe.push(character),
        }
    }
    safe
}
