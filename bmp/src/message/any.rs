//! A message of any type.

use super::{Extension, Frame, PeerDown, PeerUp, RouteMirroring, RouteMonitoring, StatsReport};
use crate::code::MessageType;
use crate::peer::Peer;
use crate::schema::{Revision, TlvTable};
use crate::tlv::Tlvs;
use crate::wire::Reader;

/// A decoded message. It borrows from its frame and from its [`Session`](crate::Session).
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Message<'a> {
    /// Routes (RFC 7854 §4.6).
    RouteMonitoring(RouteMonitoring<'a>),
    /// Counters and gauges (RFC 7854 §4.8).
    StatsReport(StatsReport<'a>),
    /// A peer is gone (RFC 7854 §4.9).
    PeerDown(PeerDown<'a>),
    /// A peer is established (RFC 7854 §4.10).
    PeerUp(PeerUp<'a>),
    /// The router describes itself (RFC 7854 §4.3).
    Initiation(Tlvs<'a>),
    /// The router ends the session (RFC 7854 §4.5).
    Termination(Tlvs<'a>),
    /// A BGP message as it was received (RFC 7854 §4.7).
    RouteMirroring(RouteMirroring<'a>),
    /// A type that a station must ignore.
    Unknown(Frame<'a>, &'static Revision),
    /// A type that an extension or an overlay adds to the revision.
    Extension(Extension<'a>),
}

impl<'a> Message<'a> {
    /// Its type.
    pub fn message_type(&self) -> MessageType {
        match self {
            Self::RouteMonitoring(_) => MessageType::ROUTE_MONITORING,
            Self::StatsReport(_) => MessageType::STATS_REPORT,
            Self::PeerDown(_) => MessageType::PEER_DOWN,
            Self::PeerUp(_) => MessageType::PEER_UP,
            Self::Initiation(_) => MessageType::INITIATION,
            Self::Termination(_) => MessageType::TERMINATION,
            Self::RouteMirroring(_) => MessageType::ROUTE_MIRRORING,
            Self::Unknown(frame, _) => frame.message_type(),
            Self::Extension(extension) => MessageType(extension.spec().code),
        }
    }

    /// The peer that it is about.
    #[inline]
    pub fn peer(&self) -> Option<Peer<'a>> {
        match self {
            Self::RouteMonitoring(RouteMonitoring { peer, .. })
            | Self::StatsReport(StatsReport { peer, .. })
            | Self::PeerDown(PeerDown { peer, .. })
            | Self::PeerUp(PeerUp { peer, .. })
            | Self::RouteMirroring(RouteMirroring { peer, .. }) => Some(*peer),
            Self::Initiation(_) | Self::Termination(_) | Self::Unknown(..) => None,
            Self::Extension(extension) => extension.peer(),
        }
    }

    /// All its TLVs, in wire order. Statistics are not among them.
    #[inline]
    pub fn tlvs(&self) -> Tlvs<'a> {
        match self {
            Self::RouteMonitoring(RouteMonitoring { tlvs, .. })
            | Self::StatsReport(StatsReport { tlvs, .. })
            | Self::PeerDown(PeerDown { tlvs, .. })
            | Self::PeerUp(PeerUp { tlvs, .. })
            | Self::RouteMirroring(RouteMirroring { tlvs, .. })
            | Self::Initiation(tlvs)
            | Self::Termination(tlvs) => tlvs.clone(),
            Self::Extension(extension) => extension.contents.tlvs.clone(),
            Self::Unknown(_, revision) => Tlvs::new(Reader::default(), revision, TlvTable::Initiation),
        }
    }

    /// The revision that it was read in.
    #[inline]
    pub fn revision(&self) -> &'static Revision {
        self.tlvs().revision()
    }
}
