//! What merging makes and checking reads: plain data, with nothing left to inherit.

mod layout;
mod registry;

pub use layout::{Field, FieldType, Layout};
pub use registry::{Entry, Features, Registry, Revision, Standing, Table};
