//! The second step: files are laid over each other, until each revision is whole.

pub(crate) mod layouts;
pub(crate) mod revision;
