//! What `decode` is narrowed to.

use std::net::IpAddr;

use bmp::Message;
use bmp::bgp::{Prefix, Route};

use crate::stream::feed::{Item, Place};

/// Output must meet every condition that is given.
#[derive(Clone, Default, clap::Args)]
pub(crate) struct Filter {
    /// Print only this session
    #[arg(long, value_name = "N")]
    pub(crate) session: Option<usize>,
    /// Print only this message of each session, counted from 0
    #[arg(long, value_name = "N")]
    message: Option<u64>,
    /// Print only the router with this sysName or address
    #[arg(long, value_name = "NAME")]
    router: Option<String>,
    /// Print only the peer with this address. A Loc-RIB's is 0.0.0.0
    #[arg(long, value_name = "ADDR")]
    peer: Option<IpAddr>,
    /// Print only the routes to exactly this prefix
    #[arg(long, value_name = "P", value_parser = prefix)]
    prefix: Option<Prefix>,
}

fn prefix(text: &str) -> Result<Prefix, &'static str> {
    text.parse().map_err(|_| "write an address and a length with no host part, such as 192.0.2.0/24")
}

impl Filter {
    /// Whether it has a condition besides the session.
    pub(crate) fn is_narrow(&self) -> bool {
        self.message.is_some() || self.router.is_some() || self.needs_peer()
    }

    pub(super) fn needs_peer(&self) -> bool {
        self.peer.is_some() || self.prefix.is_some()
    }

    pub(super) fn has_session(&self, session: usize) -> bool {
        self.session.is_none_or(|only| only == session)
    }

    /// `name` and `address` are those of the session's router.
    pub(super) fn has_place(&self, place: Place, name: Option<&str>, address: Option<IpAddr>) -> bool {
        let is_router = |only: &str| name == Some(only) || only.parse().is_ok_and(|only| address == Some(only));
        self.message.is_none_or(|only| only == place.message) && self.router.as_deref().is_none_or(is_router)
    }

    pub(super) fn has_peer(&self, message: &Message<'_>) -> bool {
        self.peer.is_none_or(|only| message.peer().is_some_and(|peer| peer.address() == only))
    }

    pub(super) fn has_route(&self, route: &Route<'_>) -> bool {
        self.prefix.is_none_or(|only| route.prefix() == Some(only))
    }

    /// Whether a message is of the peer, and has a route to the prefix.
    pub(super) fn has_content(&self, item: &Item<'_, '_>) -> bool {
        match item.decoded {
            _ if !self.needs_peer() => true,
            Ok(message @ Message::RouteMonitoring(monitoring)) if self.prefix.is_some() => {
                self.has_peer(message) && monitoring.routes().any(|route| self.has_route(&route))
            }
            Ok(message @ Message::Extension(extension)) if self.prefix.is_some() => {
                let mut routes = extension.routes().into_iter().flat_map(|monitoring| monitoring.routes());
                self.has_peer(message) && routes.any(|route| self.has_route(&route))
            }
            Ok(message) => self.prefix.is_none() && self.has_peer(message),
            Err(_) => false,
        }
    }
}
