//! The second step: files are laid over each other, until each revision is whole.

mod layouts;
mod lineage;
mod requirements;
mod revision;
mod rules;

pub(crate) use layouts::{layouts, narrow_lengths};
pub(crate) use lineage::revisions;
pub(crate) use requirements::requirements;
pub(crate) use rules::rules;
