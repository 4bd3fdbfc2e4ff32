//! The only module that touches `serde_yaml`, which is unmaintained.
//!
//! Left alone it lets a repeated key win, ignores `<<`, expands aliases without bound and forgets
//! line numbers. A first pass refuses the first three, and a later one can find a line again.

use std::cell::Cell;
use std::collections::HashSet;
use std::fmt;

use serde::de::{self, DeserializeOwned, DeserializeSeed, Deserializer, IgnoredAny, MapAccess, SeqAccess, Visitor};

use crate::parse::diagnostic::{Code, Diagnostic};
use crate::parse::pasted;
use crate::parse::source::{Source, YamlLimits, decode_text};

/// The newest version of our file formats.
const FORMAT: u64 = 1;

impl Source {
    /// Reads the file as a `T`. A top-level `format` key, if there is one, must be a version that we know.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Box<Diagnostic>> {
        let refuse = |code, line, message| Box::new(Diagnostic::new(code, self, (line, 1), message));
        if self.bytes.len() > self.limits.bytes {
            return Err(refuse(Code::Limit, 1, over_limit("bytes", self.limits.bytes)));
        }
        let text = decode_text(&self.bytes).map_err(|line| {
            refuse(Code::Unreadable, line, "this line is not UTF-8 or UTF-16; save the file as UTF-8".into())
        })?;
        if let Some(line) = runaway_brackets(&text, self.limits.depth) {
            return Err(refuse(Code::Limit, line, over_limit("depth", self.limits.depth)));
        }
        let guard = Guard { limits: &self.limits, values: &Cell::new(0), depth: 0, is_format: false };
        guard
            .deserialize(serde_yaml::Deserializer::from_str(&text))
            .and_then(|_| serde_yaml::from_str(&text))
            .map_err(|error| Box::new(self.explain(&error, &text)))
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
    pub(crate) fn locate(&self, path: &[&str]) -> (usize, usize) {
        let text = decode_text(&self.bytes).unwrap_or_default();
        let error = Seek(path).deserialize(serde_yaml::Deserializer::from_str(&text)).err();
        error.and_then(|error| error.location()).map_or((1, 1), |at| (at.line(), at.column()))
    }

    fn explain(&self, error: &serde_yaml::Error, text: &str) -> Diagnostic {
        if let Some((position, advice)) = pasted::debris(text) {
            return Diagnostic::new(Code::Unreadable, self, position, advice);
        }
        let (line, column) = error.location().map_or((1, 1), |at| (at.line(), at.column()));
        let mut message = error.to_string().replacen(&format!(" at line {line} column {column}"), "", 1);
        if message.contains("cannot start any token") {
            message += " (YAML is indented with spaces, not tabs)";
        }
        let code = if message.contains("--limit") { Code::Limit } else { Code::Unreadable };
        Diagnostic::new(code, self, (line, column), message)
    }
}

fn over_limit(name: &str, limit: usize) -> String {
    format!("the file is past the limit of {limit} for yaml-{name}; `--limit yaml-{name}=N` raises it")
}

/// The scanner takes quadratic time on deep brackets, so far too many are refused before it runs.
fn runaway_brackets(text: &str, depth: usize) -> Option<usize> {
    let mut open = 0usize;
    let mut in_quotes = None;
    let too_deep = |line: &str| {
        in_quotes = None;
        for byte in line.bytes() {
            match (in_quotes, byte) {
                (_, b'[' | b'{') => open += 1,
                (None, b']' | b'}') => open = open.saturating_sub(1),
                (None, b'"' | b'\'') => in_quotes = Some((byte, open)),
                (Some((quote, before)), _) if quote == byte => (in_quotes, open) = (None, before),
                _ => {}
            }
            if open > depth.saturating_mul(100) {
                return true;
            }
        }
        false
    };
    text.lines().position(too_deep).map(|index| index + 1)
}

/// Walks a whole document without keeping it. A scalar comes back as text, for use as a key.
#[derive(Clone, Copy)]
struct Guard<'a> {
    limits: &'a YamlLimits,
    values: &'a Cell<usize>,
    depth: usize,
    is_format: bool,
}

impl Guard<'_> {
    fn count<E: de::Error>(self, text: String) -> Result<String, E> {
        self.values.set(self.values.get() + 1 + text.len() / 64);
        if self.values.get() > self.limits.values {
            return Err(E::custom(over_limit("values", self.limits.values)));
        }
        Ok(text)
    }

    fn inside<E: de::Error>(self) -> Result<Self, E> {
        self.count(String::new())?;
        if self.depth >= self.limits.depth {
            return Err(E::custom(over_limit("depth", self.limits.depth)));
        }
        Ok(Self { depth: self.depth + 1, is_format: false, ..self })
    }
}

impl<'de> DeserializeSeed<'de> for Guard<'_> {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! count_scalars {
    ($($method:ident $type:ty),*) => {$(
        fn $method<E: de::Error>(self, value: $type) -> Result<String, E> {
            self.count(value.to_string())
        }
    )*};
}

impl<'de> Visitor<'de> for Guard<'_> {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("plain YAML with no tags")
    }

    count_scalars!(visit_bool bool, visit_i64 i64, visit_i128 i128, visit_u128 u128, visit_f64 f64, visit_str &str);

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<String, E> {
        if self.is_format && value != FORMAT {
            return Err(E::custom(format!("this release reads format {FORMAT}, not format {value}")));
        }
        self.count(value.to_string())
    }

    fn visit_unit<E: de::Error>(self) -> Result<String, E> {
        self.count(String::new())
    }

    fn visit_none<E: de::Error>(self) -> Result<String, E> {
        Err(E::custom("the file is empty"))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<String, A::Error> {
        let inner = self.inside()?;
        while list.next_element_seed(inner)?.is_some() {}
        Ok(String::new())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<String, A::Error> {
        let inner = self.inside()?;
        let mut seen = HashSet::new();
        loop {
            let refuse = |key: &str| match key {
                "<<" => Some("merge keys (`<<`) are not supported; write the keys out".to_owned()),
                _ => seen.contains(key).then(|| format!("the key `{key}` is repeated")),
            };
            let Some(key) = map.next_key_seed(Key(refuse))? else { return Ok(String::new()) };
            map.next_value_seed(Guard { is_format: self.depth == 0 && key == "format", ..inner })?;
            seen.insert(inner.count(key)?);
        }
    }
}

/// A map's key. An error raised while it is visited carries the key's own position.
struct Key<F>(F);

impl<'de, F: FnOnce(&str) -> Option<String>> DeserializeSeed<'de> for Key<F> {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<F: FnOnce(&str) -> Option<String>> Visitor<'_> for Key<F> {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<String, E> {
        self.0(key).map_or_else(|| Ok(key.to_owned()), |refusal| Err(E::custom(refusal)))
    }
}

/// Follows a path and fails at its end, because only errors have positions.
struct Seek<'a>(&'a [&'a str]);

impl<'de> DeserializeSeed<'de> for Seek<'_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Seek<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list or a map")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<(), A::Error> {
        if let [position, rest @ ..] = self.0 {
            for _ in 0..position.parse().unwrap_or(0) {
                list.next_element::<IgnoredAny>()?;
            }
            list.next_element_seed(Seek(rest))?;
        }
        Err(de::Error::custom("here"))
    }

    fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<(), A::Error> {
        if let [wanted, rest @ ..] = self.0 {
            let stop_at_last = |key: &str| (key == *wanted && rest.is_empty()).then(|| "here".to_owned());
            while let Some(key) = map.next_key_seed(Key(stop_at_last))? {
                if key == *wanted {
                    return map.next_value_seed(Seek(rest));
                }
                map.next_value::<IgnoredAny>()?;
            }
        }
        Err(de::Error::custom("here"))
    }
}
