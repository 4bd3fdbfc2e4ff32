//! A first pass over a YAML file, which refuses repeated keys, `<<`, an unknown `format` and whatever is past a limit.

use std::cell::Cell;
use std::collections::HashSet;
use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};

use super::key::CheckedKey;
use super::source::YamlLimits;

/// The newest version of our file formats.
const FORMAT: u64 = 1;

pub(super) fn over_limit(name: &str, limit: usize) -> String {
    format!("the file is past the limit of {limit} for yaml-{name}; `--limit yaml-{name}=N` raises it")
}

/// A quoted string that has not ended yet.
#[derive(Clone, Copy)]
struct OpenQuote {
    mark: u8,
    /// Brackets in the string do not count once it ends, so the depth goes back to this.
    depth_before: usize,
}

/// The line on which brackets nest a hundred times deeper than `depth_limit`, if there is one.
///
/// The scanner takes quadratic time on deep brackets, so such a file is refused before the scanner runs.
pub(super) fn line_of_runaway_brackets(text: &str, depth_limit: usize) -> Option<usize> {
    let mut depth = 0usize;
    for (line, number) in text.lines().zip(1..) {
        let mut open_quote: Option<OpenQuote> = None;
        for byte in line.bytes() {
            match (open_quote, byte) {
                (_, b'[' | b'{') => depth += 1,
                (None, b']' | b'}') => depth = depth.saturating_sub(1),
                (None, b'"' | b'\'') => open_quote = Some(OpenQuote { mark: byte, depth_before: depth }),
                (Some(quote), _) if quote.mark == byte => {
                    open_quote = None;
                    depth = quote.depth_before;
                }
                _ => {}
            }
            if depth > depth_limit.saturating_mul(100) {
                return Some(number);
            }
        }
    }
    None
}

/// Walks a whole document without keeping it. A scalar comes back as text, for use as a key.
#[derive(Clone, Copy)]
pub(super) struct Guard<'a> {
    limits: &'a YamlLimits,
    /// How many values the whole document has had so far.
    value_count: &'a Cell<usize>,
    depth: usize,
    /// Whether this is the value of the top-level `format` key.
    is_format: bool,
}

impl<'a> Guard<'a> {
    pub(super) fn new(limits: &'a YamlLimits, value_count: &'a Cell<usize>) -> Self {
        Self { limits, value_count, depth: 0, is_format: false }
    }

    /// Counts one value against the limit, and one more for every 64 bytes of its text.
    fn count<E: de::Error>(self, text: String) -> Result<String, E> {
        self.value_count.set(self.value_count.get() + 1 + text.len() / 64);
        if self.value_count.get() > self.limits.values {
            return Err(E::custom(over_limit("values", self.limits.values)));
        }
        Ok(text)
    }

    /// The guard for what a list or a map holds.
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
        while let Some(key) = map.next_key_seed(CheckedKey(|key: &str| check_key(key, &seen)))? {
            let is_format = self.depth == 0 && key == "format";
            map.next_value_seed(Guard { is_format, ..inner })?;
            seen.insert(inner.count(key)?);
        }
        Ok(String::new())
    }
}

fn check_key(key: &str, seen: &HashSet<String>) -> Result<(), String> {
    if key == "<<" {
        return Err("merge keys (`<<`) are not supported; write the keys out".to_owned());
    }
    if seen.contains(key) {
        return Err(format!("the key `{key}` is repeated"));
    }
    Ok(())
}
