//! What a stream is cut into.

use bmp::Frame;

use super::Break;
use crate::error::Result;

/// Each offset counts the bytes of the stream before the piece.
pub(super) enum Piece<'a> {
    Message {
        offset: u64,
        frame: Frame<'a>,
    },
    Break {
        offset: u64,
        what: Break,
    },
    /// What the router sent that is no message, for a sink that wants it.
    Stray(&'a [u8]),
}

/// Takes each piece as it is cut.
pub(super) type Emit<'e> = &'e mut dyn FnMut(Piece<'_>) -> Result<()>;
