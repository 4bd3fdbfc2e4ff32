//! `--format table`: the routes that stand when the input ends.
//!
//! Memory holds only which message announced each route. The messages wait on disk, and are decoded again at the end.

mod key;
mod routes;
mod spool;

pub(super) use routes::{Router, Table};
