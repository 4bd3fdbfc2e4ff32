//! Reads the lines of `decode --format json` back into bytes.

mod attributes;
mod fields;
mod lines;
mod messages;
mod nlri;
mod node;
mod pdu;
mod scalars;
mod target;
mod update;

pub(crate) use fields::from_json as value_from_json;
pub(crate) use lines::read;
pub(crate) use messages::encode as message;
