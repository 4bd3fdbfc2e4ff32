//! Resolves the types and fields that layouts name, and refuses a layout that could not be read back.

mod all;
mod built_in;
mod constraints;
mod fields;
mod lengths;
mod references;
mod refusal;
mod scope;
mod sequence;

pub(crate) use all::layouts;
pub(crate) use lengths::narrow_lengths;
