//! Thin adapters from the sans-IO core to real streams.

#[cfg(feature = "std")]
mod blocking;
#[cfg(feature = "tokio")]
mod tokio;

#[cfg(feature = "std")]
pub use blocking::MessageReader;
#[cfg(feature = "tokio")]
pub use tokio::{FrameCodec, OwnedFrame};
