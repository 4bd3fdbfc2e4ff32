//! Bytes to values and back, with no knowledge of BMP.

mod ascii;
mod error;
mod list;
mod number;
mod packer;
mod primitives;
mod reader;
mod scope;
mod text;
mod unpacker;
mod writing;

pub(crate) use ascii::{Ascii, Spell, display_by_spelling};
pub(crate) use error::saturate;
pub use error::{BuildError, Cause, Error, ParseError};
pub use list::{List, ListIter};
pub use number::Number;
pub use packer::{Hole, Packer, check_amount, check_presence};
pub use reader::{Decode, Reader};
pub(crate) use scope::Inherited;
pub use scope::Scope;
pub use text::{Hex, Text};
pub use unpacker::Unpacker;
pub use writing::Encode;
pub(crate) use writing::{fit, patch_length};
