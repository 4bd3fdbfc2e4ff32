//! The state that reading a stream needs, with no I/O and no clock.

mod candidate;
mod decoder;
mod detect;
mod framer;
mod limits;
mod negotiation;
mod peers;
mod presence;
mod roster;
mod state;

pub use detect::Detector;
pub use framer::Framer;
pub use limits::Limits;
pub use negotiation::{Directions, Negotiation, has_swapped_opens};
pub use presence::{Arrival, Life, Presence, is_unnumbered};
pub use roster::{Identity, Member, Roster, identity};
pub use state::Session;
