//! Numbered diagnostics that point at a line of YAML.

use std::fmt;

use super::source::Source;
use super::text::{decode_text, printable};

/// The kinds of mistake. `docs/registry.md` lists their numbers, which never change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Code {
    Unreadable = 1,
    Limit = 2,
    Name = 3,
    Duplicate = 4,
    Dangling = 5,
    Incomplete = 6,
    Clash = 7,
    Range = 8,
    Layout = 9,
    Unstable = 10,
    NoEffect = 11,
    Displaced = 12,
}

/// Where something was written: a file, and the keys that lead to it.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Origin {
    /// The file's position among all that are loaded.
    pub(crate) source: usize,
    pub(crate) path: Vec<String>,
}

impl Origin {
    /// The place that `keys` lead to from here.
    pub(crate) fn at(&self, keys: &[&str]) -> Self {
        let path = self.path.iter().cloned().chain(keys.iter().map(|&key| key.to_owned())).collect();
        Self { source: self.source, path }
    }
}

/// A place in the text of a file. Both numbers count from 1.
#[derive(Clone, Copy)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) column: usize,
}

impl Position {
    pub(crate) const fn start_of_line(line: usize) -> Self {
        Self { line, column: 1 }
    }
}

/// What is wrong, for a caller that knows where it was written.
#[derive(Clone)]
pub(crate) struct Mistake {
    pub(crate) code: Code,
    pub(crate) message: String,
}

impl Mistake {
    pub(crate) fn new(code: Code, message: impl Into<String>) -> Self {
        Self { code, message: message.into() }
    }
}

/// A diagnostic whose line is yet to be looked up.
#[derive(Clone, Debug)]
pub(crate) struct Problem {
    pub(crate) code: Code,
    pub(crate) origin: Origin,
    pub(crate) message: String,
}

/// Problems in the order found. Later revisions inherit a mistake, so each place is blamed once.
#[derive(Clone, Debug, Default)]
pub(crate) struct Problems(indexmap::IndexMap<(u8, Origin), Problem>);

impl Problems {
    pub(crate) fn add(&mut self, code: Code, origin: &Origin, message: impl Into<String>) {
        let problem = || Problem { code, origin: origin.clone(), message: message.into() };
        self.0.entry((code as u8, origin.clone())).or_insert_with(problem);
    }

    /// Fails with the problems so far, if there are any. It comes before a step that they would mislead.
    pub(crate) fn stop_at_any(&mut self) -> Result<(), Vec<Problem>> {
        if self.0.is_empty() { Ok(()) } else { Err(std::mem::take(self).into_vec()) }
    }

    pub(crate) fn into_vec(self) -> Vec<Problem> {
        self.0.into_values().collect()
    }
}

/// Something to say about one line of a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Its number, shown as `R007`.
    pub code: u8,
    /// Whether the file itself admits to this, so that it is no error.
    pub acknowledged: bool,
    /// Whether the registry loads in spite of it.
    pub is_warning: bool,
    /// The cause.
    pub message: String,
    /// The file's name.
    pub file: String,
    /// The line, from 1.
    pub line: usize,
    column: usize,
    excerpt: String,
}

impl Diagnostic {
    pub(crate) fn new(code: Code, source: &Source, position: Position, message: String) -> Self {
        const LONGEST_EXCERPT: usize = 200;
        let Position { line, column } = position;
        let text = decode_text(&source.bytes).unwrap_or_default();
        let whole_line = text.lines().nth(line.saturating_sub(1)).unwrap_or("");
        let excerpt = whole_line.chars().take(LONGEST_EXCERPT).collect();
        let file = source.name.clone();
        Self { code: code as u8, acknowledged: false, is_warning: false, message, file, line, column, excerpt }
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let level = if self.acknowledged {
            "acknowledged"
        } else if self.is_warning {
            "warning"
        } else {
            "error"
        };
        let gutter = " ".repeat(self.line.to_string().len());
        writeln!(f, "{level}[R{:03}]: {}", self.code, printable(&self.message))?;
        write!(f, "{gutter}--> {}:{}:{}", printable(&self.file), self.line, self.column)?;
        if !self.excerpt.is_empty() {
            let before: String = self.excerpt.chars().take(self.column.saturating_sub(1)).collect();
            let indent = " ".repeat(printable(&before).chars().count());
            write!(f, "\n{} | {}\n{gutter} | {indent}^", self.line, printable(&self.excerpt))?;
        }
        Ok(())
    }
}

impl std::error::Error for Diagnostic {}

/// The errors that kept a registry from loading.
#[derive(Clone)]
pub struct Diagnostics(pub(crate) Vec<Diagnostic>);

impl Diagnostics {
    /// The errors, in the order found.
    pub fn iter(&self) -> impl Iterator<Item = &Diagnostic> {
        self.0.iter()
    }
}

impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"))
    }
}

// This is the same as `Display`, so that `?` in a build script's `main` shows the line.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for Diagnostics {}
