//! The shape of a revision's tables.
//!
//! The generator fills these in. Each struct may gain fields, so one that is made by hand ends in `..BLANK`.

mod field;
mod may_grow;
mod revision;
mod space;

pub use field::{Amount, Condition, Covers, Field, FieldKind, Meaning, Test, Union};
#[doc(hidden)]
pub use may_grow::MayGrow;
pub use revision::{Auto, CodeTable, Features, MessageSpec, Revision, Role, TlvSpace, TlvSpec};
pub(crate) use space::Space;

pub use crate::tlv_table::TlvTable;
