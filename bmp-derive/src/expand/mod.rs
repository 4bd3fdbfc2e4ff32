//! The code that each derive emits.

mod decode;
mod encode;
mod shared;
mod tlv_value;

pub(crate) use decode::decode;
pub(crate) use encode::encode;
pub(crate) use tlv_value::tlv_value;
