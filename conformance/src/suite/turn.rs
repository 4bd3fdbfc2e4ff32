//! The sessions of a case take turns to send.

use std::ops::Range;

/// Some of a case's bytes, which go over one session. Most cases have one turn.
#[derive(Clone, Debug)]
pub(crate) struct Turn {
    /// Sessions are numbered from 0, in the order that they open.
    pub(crate) session: usize,
    /// The session of the same router that ends just before this one opens.
    pub(crate) replaces: Option<usize>,
    pub(crate) bytes: Range<usize>,
}
