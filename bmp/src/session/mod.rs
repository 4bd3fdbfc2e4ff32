//! The state that reading a stream needs, with no I/O and no clock.

mod decoder;
mod detect;
mod framer;
mod limits;
mod peers;
mod state;

pub use detect::Detector;
pub use framer::Framer;
pub use limits::Limits;
pub use state::Session;
