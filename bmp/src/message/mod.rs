//! The messages, as views of their bytes.

mod any;
mod extension;
mod fault;
mod frame;
mod group;
mod inspect;
mod lifecycle;
mod matching;
mod mirroring;
mod monitoring;
mod stateless;
mod stats;

pub use any::Message;
pub use extension::Extension;
pub use fault::Fault;
pub use frame::Frame;
pub use lifecycle::{Endpoints, PeerDown, PeerDownData, PeerUp};
pub(crate) use matching::Matches;
pub use mirroring::RouteMirroring;
pub use monitoring::RouteMonitoring;
pub(crate) use monitoring::{KnownPeers, View};
pub use stats::StatsReport;
