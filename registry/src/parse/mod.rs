//! The first step: files become what they say, one by one, and a mistake gets its line.

pub(crate) mod diagnostic;
pub(crate) mod file;
pub(crate) mod layer;
pub(crate) mod names;
pub(crate) mod source;
mod yaml;
