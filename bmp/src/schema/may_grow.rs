//! What keeps the structs here open to new fields.

/// Keeps a struct open to new fields while `..BLANK` still works in other crates.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MayGrow(pub(super) ());
