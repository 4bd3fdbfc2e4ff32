//! The lossless JSON of a message, in both directions.

pub(crate) mod read;
pub(super) mod serializer;
mod terminal;
mod workers;
mod write;

pub(crate) use terminal::escape_controls;
pub(crate) use workers::Workers;
pub(crate) use write::{FORMAT, write as write_line};
