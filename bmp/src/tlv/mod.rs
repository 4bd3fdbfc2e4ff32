//! TLVs in their four encodings (draft-20 §4), and statistics, which have the same.

mod flags;
mod index;
mod list;
mod single;
mod write;

pub use flags::{Flag, Flags};
pub use index::Index;
pub use list::Tlvs;
pub use single::{Opaque, Tlv, TlvId, TlvValue};
pub(crate) use write::{write_tlv, write_value};
