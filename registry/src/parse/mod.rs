//! The first step: files become what they say, one by one, and a mistake gets its line.

/// Gives each item the derives that every part of a file has.
macro_rules! written {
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
pub(crate) mod layer;
pub(crate) mod layout;
pub(crate) mod names;
mod pasted;
pub(crate) mod rule;
pub(crate) mod source;
mod yaml;
