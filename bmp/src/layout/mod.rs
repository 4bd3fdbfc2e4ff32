//! Values and messages read by their layouts, for types that only an overlay knows and for tools that print any.

mod body;
mod declaration;
mod fields;
mod walk;

pub(crate) use body::Body;
pub use declaration::{Declaration, declarations};
pub use fields::{FieldValue, Fields, Items};
