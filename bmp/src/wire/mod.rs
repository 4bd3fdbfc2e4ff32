//! Bytes to values and back, with no knowledge of BMP.

mod ascii;
mod error;
mod list;
mod primitives;
mod reader;
mod text;
mod writing;

pub(crate) use ascii::{Ascii, Spell, display_by_spelling};
pub use error::{BuildError, Cause, Error, ParseError};
pub use list::{List, ListIter};
pub use reader::{Decode, Reader};
pub use text::{Hex, Text};
pub use writing::Encode;
pub(crate) use writing::{fit, patch_length};
