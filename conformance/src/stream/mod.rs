//! Files, captures, text and sockets become decoded messages.

pub(crate) mod feed;
pub(crate) mod hex;
pub(crate) mod input;
