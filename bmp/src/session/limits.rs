//! Bounds on a stream.

/// Bounds on what a stream can make a station hold. The defaults are far above any real session.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// The longest message, in bytes.
    pub message_bytes: u32,
    /// The most peers that are up at once.
    pub peers: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self { message_bytes: 1 << 20, peers: 100_000 }
    }
}
