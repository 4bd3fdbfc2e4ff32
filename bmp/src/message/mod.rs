//! The seven messages, as views of their bytes.

mod any;
mod fault;
mod frame;
mod group;
mod inspect;
mod lifecycle;
mod matching;
mod mirroring;
mod monitoring;
mod peer;
mod stateless;
mod stats;

pub use any::Message;
pub use fault::Fault;
pub use frame::Frame;
pub use lifecycle::{Endpoints, PeerDown, PeerDownData, PeerUp};
pub(crate) use matching::Matches;
pub use mirroring::RouteMirroring;
pub(crate) use monitoring::Context;
pub use monitoring::RouteMonitoring;
pub use peer::{Peer, PeerHeader, PeerKey, Rib};
pub use stats::StatsReport;
