//! The second step: files are laid over each other, until each revision is whole.

mod entry;
mod layouts;
mod lineage;
mod patch;
mod requirements;
mod revision;
mod rules;
mod table;

pub(crate) use layouts::{layouts, narrow_lengths};
pub(crate) use lineage::revisions;
pub(crate) use requirements::requirements;
pub(crate) use rules::rules;
