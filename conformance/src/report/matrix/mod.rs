//! Rules by implementations: the tables, and the three forms that they are written in.

pub(crate) mod html;
pub(crate) mod markdown;
pub(crate) mod overview;
mod table;
