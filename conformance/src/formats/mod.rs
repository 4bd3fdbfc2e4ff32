//! Messages become a tree, JSON, events, a capture or another revision, and JSON becomes messages.

mod capture;
pub(crate) mod convert;
pub(crate) mod events;
pub(crate) mod json;
pub(crate) mod labels;
mod printer;
mod routers;
mod tree;

pub(crate) use capture::Capture;
pub(crate) use printer::{Form, Printer, Remarks};
pub(crate) use routers::RouterNames;
pub(crate) use tree::compact;
