//! The only module that touches `serde_yaml`, which is unmaintained.
//!
//! Left alone, it lets a repeated key win, ignores `<<`, expands aliases without bound and forgets line numbers.
//! A first pass, in `guard`, refuses the first three. A later one, in `seek`, can find a line again.

use std::cell::Cell;

use serde::de::{DeserializeOwned, DeserializeSeed};

use super::diagnostic::{Code, Diagnostic, Position};
use super::guard::{Guard, line_of_runaway_brackets, over_limit};
use super::pasted::find_stray_text;
use super::seek::Seek;
use super::source::Source;
use super::text::decode_text;

impl Source {
    /// Reads the file as a `T`. A top-level `format` key, if there is one, must be a version that we know.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Box<Diagnostic>> {
        let text = self.text_within_limits()?;
        self.guard_and_parse(&text).map_err(|error| Box::new(self.explain(&error, &text)))
    }

    /// Decodes the file, and refuses one that the YAML parser should not even be given.
    fn text_within_limits(&self) -> Result<String, Box<Diagnostic>> {
        if self.bytes.len() > self.limits.bytes {
            return Err(self.error_on_line(Code::Limit, 1, over_limit("bytes", self.limits.bytes)));
        }
        let text = decode_text(&self.bytes).map_err(|line| {
            let message = "this line is not UTF-8 or UTF-16; save the file as UTF-8".into();
            self.error_on_line(Code::Unreadable, line, message)
        })?;
        if let Some(line) = line_of_runaway_brackets(&text, self.limits.depth) {
            return Err(self.error_on_line(Code::Limit, line, over_limit("depth", self.limits.depth)));
        }
        Ok(text)
    }

    fn guard_and_parse<T: DeserializeOwned>(&self, text: &str) -> Result<T, serde_yaml::Error> {
        let value_count = Cell::new(0);
        Guard::new(&self.limits, &value_count).deserialize(serde_yaml::Deserializer::from_str(text))?;
        serde_yaml::from_str(text)
    }

    fn error_on_line(&self, code: Code, line: usize, message: String) -> Box<Diagnostic> {
        Box::new(Diagnostic::new(code, self, Position::start_of_line(line), message))
    }

    /// Reads a file that [`parse`](Self::parse) is known to accept, in half the time.
    pub(crate) fn parse_again<T: DeserializeOwned>(&self) -> Option<T> {
        serde_yaml::from_str(&decode_text(&self.bytes).ok()?).ok()
    }

    /// An error about the value that `path` leads to, by keys and list positions.
    pub fn complain(&self, path: &[&str], message: impl Into<String>) -> Diagnostic {
        Diagnostic::new(Code::Unreadable, self, self.locate(path), message.into())
    }

    /// The line and column of `path`, or of as much of it as exists.
    pub(crate) fn locate(&self, path: &[&str]) -> Position {
        let text = decode_text(&self.bytes).unwrap_or_default();
        match Seek(path).deserialize(serde_yaml::Deserializer::from_str(&text)) {
            Err(error) => position_of(&error),
            Ok(()) => Position::start_of_line(1),
        }
    }

    fn explain(&self, error: &serde_yaml::Error, text: &str) -> Diagnostic {
        if let Some(stray) = find_stray_text(text) {
            return Diagnostic::new(Code::Unreadable, self, stray.position, stray.advice);
        }
        let position = position_of(error);
        // The diagnostic shows the position itself.
        let position_in_words = format!(" at line {} column {}", position.line, position.column);
        let mut message = error.to_string().replacen(&position_in_words, "", 1);
        if message.contains("cannot start any token") {
            message += " (YAML is indented with spaces, not tabs)";
        }
        let code = if message.contains("--limit") { Code::Limit } else { Code::Unreadable };
        Diagnostic::new(code, self, position, message)
    }
}

fn position_of(error: &serde_yaml::Error) -> Position {
    match error.location() {
        Some(location) => Position { line: location.line(), column: location.column() },
        None => Position::start_of_line(1),
    }
}
