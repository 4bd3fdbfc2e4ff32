//! Reads a map's key in such a way that an error about it has the key's position.

use std::fmt;

use serde::de::{self, DeserializeSeed, Deserializer, Visitor};

/// A key that the function may refuse. Only an error that is raised while the key is visited points at the key.
pub(super) struct CheckedKey<F>(pub(super) F);

impl<'de, F: FnOnce(&str) -> Result<(), String>> DeserializeSeed<'de> for CheckedKey<F> {
    type Value = String;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<String, D::Error> {
        deserializer.deserialize_str(self)
    }
}

impl<F: FnOnce(&str) -> Result<(), String>> Visitor<'_> for CheckedKey<F> {
    type Value = String;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a key")
    }

    fn visit_str<E: de::Error>(self, key: &str) -> Result<String, E> {
        let Self(check) = self;
        check(key).map_err(E::custom)?;
        Ok(key.to_owned())
    }
}
