//! TLVs in their four encodings (draft-20 §4), and statistics, which have the same.

mod fields;
mod index;
mod list;
mod single;

pub use fields::{FieldValue, Fields, Flag, Flags, Items};
pub use index::Index;
pub use list::Tlvs;
pub(crate) use single::PEN_LEN;
pub use single::{Opaque, Tlv, TlvId, TlvValue};
