//! Runs shell commands as child processes.

mod bounded;
mod child;
mod os;
mod quoting;

pub(crate) use bounded::{Ending, Finished, KEPT_STDERR, run};
pub(crate) use child::{Process, abort};
pub(crate) use quoting::quote;
