//! Resolves the types and fields that layouts name, and refuses a layout that could not be read back.

mod all;
mod built_in;
mod fields;
mod limits;
mod references;
mod scope;

pub(crate) use all::{layouts, narrow_lengths};
