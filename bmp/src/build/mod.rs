//! Builds messages straight into a buffer, with lengths and counts computed.

mod message;
mod statistics;

use alloc::vec::Vec;
use core::mem::discriminant;

pub use message::MessageBuilder;
pub use statistics::Statistics;

use crate::bgp::Open;
use crate::code::{MessageType, PeerDownReason};
use crate::message::{Endpoints, PeerDown, PeerDownData};
use crate::peer::PeerHeader;
use crate::revisions;
use crate::schema::{Revision, TlvTable};
use crate::wire::{BuildError, Encode};

/// Builds messages in one revision, one after another. The default is `draft-20`.
///
/// Each method starts a message. It stays only if its [`finish`](MessageBuilder::finish) succeeds.
#[derive(Clone, Debug)]
pub struct Encoder {
    revision: &'static Revision,
    out: Vec<u8>,
}

impl Default for Encoder {
    fn default() -> Self {
        Self::new(revisions::DEFAULT)
    }
}

impl Encoder {
    /// An encoder with nothing in it.
    pub fn new(revision: &'static Revision) -> Self {
        Self { revision, out: Vec::new() }
    }

    /// The revision that it writes.
    pub fn revision(&self) -> &'static Revision {
        self.revision
    }

    /// The messages so far.
    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.out
    }

    /// Takes the messages.
    pub fn into_bytes(self) -> Vec<u8> {
        self.out
    }

    /// Forgets the messages, and keeps their memory.
    #[inline]
    pub fn clear(&mut self) {
        self.out.clear();
    }

    /// Starts an Initiation.
    pub fn initiation(&mut self) -> MessageBuilder<'_> {
        self.start(MessageType::INITIATION, Some(TlvTable::Initiation), None)
    }

    /// Starts a Termination.
    pub fn termination(&mut self) -> MessageBuilder<'_> {
        self.start(MessageType::TERMINATION, Some(TlvTable::Termination), None)
    }

    /// Starts a Route Monitoring message, which needs an [`update`](MessageBuilder::update).
    #[inline]
    pub fn route_monitoring(&mut self, peer: &PeerHeader) -> MessageBuilder<'_> {
        let table = self.revision.features.indexed_tlvs.then_some(TlvTable::RouteMonitoring);
        self.start(MessageType::ROUTE_MONITORING, table, Some(peer))
    }

    /// Starts a Stats Report, which needs its [`statistics`](MessageBuilder::statistics).
    pub fn stats_report(&mut self, peer: &PeerHeader) -> MessageBuilder<'_> {
        let table = self.revision.features.stats_container.then_some(TlvTable::StatsReport);
        self.start(MessageType::STATS_REPORT, table, Some(peer))
    }

    /// Starts a Route Mirroring message.
    pub fn route_mirroring(&mut self, peer: &PeerHeader) -> MessageBuilder<'_> {
        self.start(MessageType::ROUTE_MIRRORING, Some(TlvTable::RouteMirroring), Some(peer))
    }

    /// Starts a Peer Up, with the OPEN that the router sent and the one that it received.
    pub fn peer_up(
        &mut self,
        peer: &PeerHeader,
        endpoints: Endpoints,
        sent: &Open<'_>,
        received: &Open<'_>,
    ) -> MessageBuilder<'_> {
        let mut message = self.start(MessageType::PEER_UP, Some(TlvTable::PeerUpDown), Some(peer));
        message.raw(&endpoints).raw(sent).raw(received);
        message
    }

    /// Starts a Peer Down. The data must be the kind that follows the reason.
    pub fn peer_down(
        &mut self,
        peer: &PeerHeader,
        reason: PeerDownReason,
        data: PeerDownData<'_>,
    ) -> MessageBuilder<'_> {
        let table = PeerDown::has_tlvs(reason, self.revision).then_some(TlvTable::PeerUpDown);
        let mut message = self.start(MessageType::PEER_DOWN, table, Some(peer));
        message.raw(&reason);
        if discriminant(&data) == discriminant(&PeerDownData::blank_for(reason)) {
            message.raw(&data);
        } else {
            message
                .fail(BuildError::Invalid { field: "Peer Down", reason: "has data that does not go with its reason" });
        }
        message
    }

    /// Starts a message of a type that an extension adds, by its name in the registry.
    ///
    /// `body` is the struct of its layout in [`value`](crate::value), which has every field but the message's TLVs.
    pub fn extension(&mut self, name: &'static str, body: &impl Encode) -> MessageBuilder<'_> {
        let revision = self.revision;
        let spec = revision.messages.iter().find(|spec| spec.name == name);
        let mut message = self.start(MessageType(spec.map_or(0, |spec| spec.code)), None, None);
        match spec {
            Some(spec) => message.body(spec, body),
            None => message.fail(BuildError::Unsupported { what: name, revision: revision.name }),
        }
        message
    }

    /// Starts a message of any type with only its common header, for [`raw`](MessageBuilder::raw) bytes.
    pub fn raw(&mut self, message_type: MessageType) -> MessageBuilder<'_> {
        self.start(message_type, None, None)
    }

    #[inline]
    fn start(
        &mut self,
        message_type: MessageType,
        table: Option<TlvTable>,
        peer: Option<&PeerHeader>,
    ) -> MessageBuilder<'_> {
        MessageBuilder::new(&mut self.out, self.revision, message_type, table, peer)
    }
}
