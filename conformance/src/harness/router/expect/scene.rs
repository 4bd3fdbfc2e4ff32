//! What an expectation looks at, and what it can say.

use std::time::Duration;

use bmp::Rib;

use crate::harness::router::clock::Time;
use crate::harness::router::peer::Peer;
use crate::harness::router::reported::{Monitored, Reported};
use crate::harness::subject::{Router, Vrf};

/// All that has happened in a scenario so far.
pub(crate) struct Scene<'a> {
    pub(crate) router: &'a Router,
    /// The VRF that our peer is in, if it is in one.
    pub(crate) vrf: Option<&'a Vrf>,
    /// The views that the scenario is about.
    pub(crate) views: &'a [Rib],
    /// The peer that the feed is to tell of.
    pub(crate) peer: &'a Peer<'a>,
    /// The peer that announces the routes. It is another one only in a scenario about the Adj-RIB-Out.
    pub(crate) source: &'a Peer<'a>,
    pub(crate) reported: &'a Reported,
    pub(crate) station_opened_at: Time,
    /// How long the router may take to act on an UPDATE.
    pub(crate) timeout: Duration,
}

impl Scene<'_> {
    /// The Route Monitoring messages of the scenario's views.
    pub(crate) fn monitored(&self) -> impl Iterator<Item = &Monitored> {
        self.reported.monitored.iter().filter(|monitored| self.views.contains(&monitored.view))
    }

    /// The Route Monitoring messages of every view that have a route of the scenario's.
    pub(crate) fn monitored_anywhere(&self) -> impl Iterator<Item = &Monitored> {
        let has_ours = |monitored: &&Monitored| monitored.routes.iter().any(|route| self.source.has_named(route.key));
        self.reported.monitored.iter().filter(has_ours)
    }
}

/// A way in which the feed differs from the truth.
pub(crate) struct Mismatch {
    pub(crate) reason: String,
    /// The position in its session of the message that shows it, unless the fault is that there is none.
    pub(crate) message: Option<usize>,
}

impl Mismatch {
    pub(crate) fn absence(reason: impl Into<String>) -> Self {
        Self { reason: reason.into(), message: None }
    }

    pub(crate) fn at(message: usize, reason: String) -> Self {
        Self { reason, message: Some(message) }
    }
}

/// How an expectation stands.
pub(crate) enum Standing {
    Met,
    /// It is met by what has come so far, and more may come. If nothing does, it is met.
    MetSoFar,
    /// It is not met, and may still be. If nothing more comes, it is broken.
    NotYet(Mismatch),
    /// The router has said something else.
    Broken(Mismatch),
    /// What is to be judged has not come, and need not. If it never does, the scenario is unsupported.
    Awaiting(String),
    /// The router does not report this.
    Unsupported(String),
}

impl Standing {
    /// Whether it is no use to wait for more.
    pub(crate) fn is_final(&self) -> bool {
        matches!(self, Self::Met | Self::Broken(_) | Self::Unsupported(_))
    }

    /// Why it is not met.
    pub(crate) fn reason(&self) -> Option<&str> {
        match self {
            Self::Met | Self::MetSoFar => None,
            Self::NotYet(mismatch) | Self::Broken(mismatch) => Some(&mismatch.reason),
            Self::Awaiting(reason) | Self::Unsupported(reason) => Some(reason),
        }
    }
}
