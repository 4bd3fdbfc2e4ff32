//! Messages become a tree, JSON, events, a table, a capture or another revision, and JSON becomes messages.

mod capture;
pub(crate) mod convert;
pub(crate) mod events;
mod filter;
pub(crate) mod json;
pub(crate) mod labels;
mod plain;
mod printer;
mod remarks;
mod routers;
mod table;
mod tree;

pub(crate) use capture::Capture;
pub(crate) use filter::Filter;
pub(crate) use plain::compact;
pub(crate) use printer::{Form, Printer};
pub(crate) use remarks::Remarks;
pub(crate) use routers::RouterNames;
