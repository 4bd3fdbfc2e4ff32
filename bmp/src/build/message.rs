//! One message under construction.

use alloc::vec::Vec;

use super::statistics::Statistics;
use crate::bgp::{AsWidth, UpdateBuilder};
use crate::code::MessageType;
use crate::layout::Body;
use crate::message::Frame;
use crate::peer::PeerHeader;
use crate::schema::{MessageSpec, Revision, Role, Space, TlvTable};
use crate::tlv::{Index, TlvId, TlvValue, write_tlv, write_value};
use crate::wire::{BuildError, Encode, Inherited, List, Reader, Scope, fit};

/// Adds the parts of one message, in the order that they go on the wire.
///
/// The first error is kept for [`finish`](Self::finish). A message that fails, or is dropped unfinished, leaves no trace.
#[must_use = "the message is discarded unless `finish` is called"]
pub struct MessageBuilder<'e> {
    out: &'e mut Vec<u8>,
    /// Where the message starts, until it is finished.
    start: Option<usize>,
    revision: &'static Revision,
    message_type: MessageType,
    /// The table of its TLVs, if it can have any.
    table: Option<Space>,
    inherited: Inherited,
    error: Option<BuildError>,
}

impl<'e> MessageBuilder<'e> {
    #[inline]
    pub(super) fn new(
        out: &'e mut Vec<u8>,
        revision: &'static Revision,
        message_type: MessageType,
        table: Option<TlvTable>,
        peer: Option<&PeerHeader>,
    ) -> Self {
        let start = Some(out.len());
        let inherited = peer.map(PeerHeader::inherited).unwrap_or_default();
        let mut message =
            Self { out, start, revision, message_type, table: table.map(Space::from), inherited, error: None };
        message.raw(&[revision.version, 0, 0, 0, 0, message_type.0]);
        if let Some(peer) = peer {
            message.raw(peer);
        }
        message
    }

    /// Writes the fields of an extension's message, and reads them back to learn what TLVs may follow.
    pub(super) fn body(&mut self, spec: &'static MessageSpec, body: &impl Encode) {
        let scope = self.scope();
        self.attempt(|out| body.encode_in(out, scope));
        let written = Reader::new(&self.out[self.start.unwrap_or(0) + Frame::HEADER_LEN..]);
        match Body::read(spec, written, self.revision) {
            Ok(body) if body.trailing.is_empty() => {
                let place = body.tlvs.map(|tlvs| tlvs.place());
                self.table = place.map(|(space, _)| space);
                self.inherited = place.map(|(_, inherited)| inherited).unwrap_or_default();
            }
            _ => _ = self.error.get_or_insert(BuildError::Invalid { field: spec.name, reason: "has another layout" }),
        }
    }

    /// Adds a TLV. In Route Monitoring it applies to all NLRIs.
    #[inline]
    pub fn tlv<'v>(&mut self, value: &impl TlvValue<'v>) -> &mut Self {
        self.tlv_at(Index::All, value)
    }

    /// Adds a TLV for one NLRI or one group of a Route Monitoring message.
    #[inline]
    pub fn tlv_at<'v>(&mut self, index: Index, value: &impl TlvValue<'v>) -> &mut Self {
        let (place, scope) = (self.place(), self.scope());
        self.attempt(|out| write_value(out, place?, index, value, scope))
    }

    /// Defines a group of NLRIs, in the form that the revision wants. With no G-bit, `id` must be above their count.
    pub fn group(&mut self, id: u16, members: &[u16]) -> &mut Self {
        let (index, id_in_value) = match self.revision.features.group_bit {
            0 => (Index::All, Some(id)),
            _ => (Index::Group(id), None),
        };
        self.tlv_with(self.with_role(Role::Group, "group"), index, |out| {
            id_in_value.encode(out).and_then(|()| List::new(members).encode(out))
        })
    }

    /// Adds the UPDATE of a Route Monitoring, Route Mirroring or extension's message, in a TLV where that has one.
    #[inline]
    pub fn update(&mut self, build: impl FnOnce(&mut UpdateBuilder<'_>)) -> &mut Self {
        let as_width = if self.scope().has_two_byte_as { AsWidth::Two } else { AsWidth::Four };
        let is_bare = self.message_type == MessageType::ROUTE_MONITORING && self.table.is_none();
        self.contain(self.with_role(Role::Pdu, "bgp_message"), is_bare, |out| {
            UpdateBuilder::write(out, as_width, build)
        })
    }

    /// Adds the statistics of a Stats Report, in a TLV where the revision has one.
    pub fn statistics(&mut self, build: impl FnOnce(&mut Statistics<'_>)) -> &mut Self {
        let (revision, inherited) = (self.revision, self.inherited);
        let is_bare = self.message_type == MessageType::STATS_REPORT && self.table.is_none();
        self.contain(TlvId::Named("stats"), is_bare, |out| Statistics::write(out, revision, inherited, build))
    }

    /// Adds a value's bytes as they are, with no header and no check.
    #[inline]
    pub fn raw(&mut self, value: &impl Encode) -> &mut Self {
        self.attempt(|out| value.encode(out))
    }

    /// Completes the message, or returns the first thing that did not fit.
    #[inline]
    pub fn finish(&mut self) -> Result<(), BuildError> {
        if let Some(error) = self.error {
            return Err(error);
        }
        if let Some(start) = self.start {
            let length = fit::<u32>("message", self.out.len() - start)?;
            self.out[start + 1..][..4].copy_from_slice(&length.to_be_bytes());
            self.start = None;
        }
        Ok(())
    }

    #[inline]
    fn scope(&self) -> Scope {
        Scope::new(self.revision, self.inherited)
    }

    #[inline]
    fn place(&self) -> Result<(&'static Revision, Space), BuildError> {
        let space = self.table.ok_or(BuildError::Unsupported { what: "TLVs", revision: self.revision.name })?;
        Ok((self.revision, space))
    }

    /// The TLV that has a role. Only an extension can give it another name than the usual one.
    #[inline]
    fn with_role(&self, role: Role, usual: &'static str) -> TlvId {
        let specs = self.table.filter(|space| !space.is_standard()).map(|space| space.specs(self.revision));
        TlvId::Named(specs.unwrap_or_default().iter().find(|spec| spec.role == role).map_or(usual, |spec| spec.name))
    }

    #[inline]
    fn contain(
        &mut self,
        id: TlvId,
        is_bare: bool,
        write: impl FnOnce(&mut Vec<u8>) -> Result<(), BuildError>,
    ) -> &mut Self {
        if is_bare { self.attempt(write) } else { self.tlv_with(id, Index::All, write) }
    }

    #[inline]
    fn tlv_with(
        &mut self,
        id: TlvId,
        index: Index,
        write: impl FnOnce(&mut Vec<u8>) -> Result<(), BuildError>,
    ) -> &mut Self {
        let place = self.place();
        self.attempt(|out| write_tlv(out, place?, id, index, write))
    }

    #[inline]
    pub(super) fn attempt(&mut self, write: impl FnOnce(&mut Vec<u8>) -> Result<(), BuildError>) -> &mut Self {
        let finished = BuildError::Invalid { field: "message", reason: "is already finished" };
        if let Err(error) = if self.start.is_some() { write(self.out) } else { Err(finished) } {
            self.error.get_or_insert(error);
        }
        self
    }
}

impl Drop for MessageBuilder<'_> {
    #[inline]
    fn drop(&mut self) {
        if let Some(start) = self.start {
            self.out.truncate(start);
        }
    }
}
