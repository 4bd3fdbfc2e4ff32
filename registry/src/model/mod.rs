//! What merging makes and checking reads: plain data, with nothing left to inherit.

mod layout;
mod registry;
pub(crate) mod standard;

pub(crate) use layout::Measure;
pub use layout::{Amount, Condition, Field, FieldType, Layout, Reference, Test, Union};
pub use registry::{Entry, Features, Registry, Revision, Standing, Subject, Table};
