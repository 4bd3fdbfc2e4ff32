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
pub(crate) use monitoring::Context;
pub use monitoring::RouteMonitoring;
pub use stats::StatsReport;
