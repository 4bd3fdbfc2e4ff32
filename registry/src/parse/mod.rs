//! The first step: each file is parsed by itself, and a mistake is reported with its line.

/// Gives each item the derives that every part of a file has.
macro_rules! file_types {
    ($($item:item)*) => {$(
        #[derive(Clone, Debug, PartialEq, Deserialize)]
        #[cfg_attr(feature = "schema", derive(schemars::JsonSchema))]
        #[serde(deny_unknown_fields, rename_all = "snake_case")]
        $item
    )*};
}

pub(crate) mod diagnostic;
pub(crate) mod expression;
pub(crate) mod file;
mod guard;
mod key;
pub(crate) mod layer;
pub(crate) mod layout;
pub(crate) mod names;
mod pasted;
pub(crate) mod rule;
mod seek;
pub(crate) mod source;
pub(crate) mod text;
mod yaml;
