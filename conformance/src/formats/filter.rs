//! What `decode` is narrowed to.

use std::net::IpAddr;

use bmp::bgp::{Prefix, Route};
use bmp::{Message, RouteMonitoring};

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
    #[arg(long, value_name = "P", value_parser = parse_prefix)]
    prefix: Option<Prefix>,
}

fn parse_prefix(text: &str) -> Result<Prefix, &'static str> {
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

    pub(super) fn admits_session(&self, session: usize) -> bool {
        self.session.is_none_or(|wanted| wanted == session)
    }

    /// `name` and `address` are those of the session's router.
    pub(super) fn admits_place(&self, place: Place, name: Option<&str>, address: Option<IpAddr>) -> bool {
        let is_router =
            |wanted: &str| name == Some(wanted) || wanted.parse().is_ok_and(|wanted| address == Some(wanted));
        self.message.is_none_or(|wanted| wanted == place.message) && self.router.as_deref().is_none_or(is_router)
    }

    pub(super) fn admits_peer(&self, message: &Message<'_>) -> bool {
        self.peer.is_none_or(|wanted| message.peer().is_some_and(|peer| peer.address() == wanted))
    }

    pub(super) fn admits_route(&self, route: &Route<'_>) -> bool {
        self.prefix.is_none_or(|wanted| route.prefix() == Some(wanted))
    }

    /// Whether a message is of the peer, and has a route to the prefix.
    pub(super) fn admits_content(&self, item: &Item<'_, '_>) -> bool {
        if !self.needs_peer() {
            return true;
        }
        let Ok(message) = item.decoded else { return false };
        self.admits_peer(message) && (self.prefix.is_none() || self.admits_some_route(message))
    }

    fn admits_some_route(&self, message: &Message<'_>) -> bool {
        let has_route = |monitoring: &RouteMonitoring<'_>| monitoring.routes().any(|route| self.admits_route(&route));
        match message {
            Message::RouteMonitoring(monitoring) => has_route(monitoring),
            Message::Extension(extension) => extension.routes().is_some_and(has_route),
            _ => false,
        }
    }
}
