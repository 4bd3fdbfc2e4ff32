//! Holds the registry to the text of a specification: each sentence with a BCP 14 keyword must be accounted for.

mod document;
mod fingerprint;
mod matching;
mod sentences;

pub(crate) use matching::{Standing, Trace, Traced};
