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
        // The four bytes of the length are filled in by `finish`.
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
            Ok(Body { tlvs: Some(tlvs), trailing, .. }) if trailing.is_empty() => {
                let (space, inherited) = tlvs.space_and_inherited();
                self.table = Some(space);
                self.inherited = inherited;
            }
            Ok(Body { tlvs: None, trailing, .. }) if trailing.is_empty() => {
                self.table = None;
                self.inherited = Inherited::default();
            }
            _ => self.fail(BuildError::Invalid { field: spec.name, reason: "has another layout" }),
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
        let revision = self.revision;
        let space = self.space();
        let scope = self.scope();
        self.attempt(|out| write_value(out, revision, space?, index, value, scope))
    }

    /// Defines a group of NLRIs, in the form that the revision wants. With no G-bit, `id` must be above their count.
    pub fn group(&mut self, id: u16, members: &[u16]) -> &mut Self {
        let has_group_bit = self.revision.features.group_bit != 0;
        let index = if has_group_bit { Index::Group(id) } else { Index::All };
        self.tlv_with(self.id_of_role(Role::Group, "group"), index, |out| {
            if !has_group_bit {
                id.encode(out)?;
            }
            List::new(members).encode(out)
        })
    }

    /// Adds the UPDATE of a Route Monitoring, Route Mirroring or extension's message, in a TLV where that has one.
    #[inline]
    pub fn update(&mut self, build: impl FnOnce(&mut UpdateBuilder<'_>)) -> &mut Self {
        let as_width = if self.scope().has_two_byte_as { AsWidth::Two } else { AsWidth::Four };
        let is_bare = self.message_type == MessageType::ROUTE_MONITORING && self.table.is_none();
        let write = |out: &mut Vec<u8>| UpdateBuilder::write(out, as_width, build);
        if is_bare {
            return self.attempt(write);
        }
        self.tlv_with(self.id_of_role(Role::Pdu, "bgp_message"), Index::All, write)
    }

    /// Adds the statistics of a Stats Report, in a TLV where the revision has one.
    pub fn statistics(&mut self, build: impl FnOnce(&mut Statistics<'_>)) -> &mut Self {
        let revision = self.revision;
        let inherited = self.inherited;
        let is_bare = self.message_type == MessageType::STATS_REPORT && self.table.is_none();
        let write = |out: &mut Vec<u8>| Statistics::write(out, revision, inherited, build);
        if is_bare {
            return self.attempt(write);
        }
        self.tlv_with(TlvId::Named("stats"), Index::All, write)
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

    /// The table of its TLVs, or the error for adding one to a message that can have none.
    #[inline]
    fn space(&self) -> Result<Space, BuildError> {
        self.table.ok_or(BuildError::Unsupported { what: "TLVs", revision: self.revision.name })
    }

    /// The TLV that has a role. Only an extension can give it another name than the usual one.
    #[inline]
    fn id_of_role(&self, role: Role, usual: &'static str) -> TlvId {
        if let Some(space) = self.table
            && !space.is_standard()
            && let Some(spec) = space.specs(self.revision).iter().find(|spec| spec.role == role)
        {
            return TlvId::Named(spec.name);
        }
        TlvId::Named(usual)
    }

    /// Adds a TLV whose value `write` appends.
    #[inline]
    fn tlv_with(
        &mut self,
        id: TlvId,
        index: Index,
        write: impl FnOnce(&mut Vec<u8>) -> Result<(), BuildError>,
    ) -> &mut Self {
        let revision = self.revision;
        let space = self.space();
        self.attempt(|out| write_tlv(out, revision, space?, id, index, write))
    }

    /// Lets `write` append to the message, and keeps any error.
    #[inline]
    fn attempt(&mut self, write: impl FnOnce(&mut Vec<u8>) -> Result<(), BuildError>) -> &mut Self {
        let result = match self.start {
            Some(_) => write(self.out),
            None => Err(BuildError::Invalid { field: "message", reason: "is already finished" }),
        };
        if let Err(error) = result {
            self.fail(error);
        }
        self
    }

    /// Keeps an error for [`finish`](Self::finish), unless there is an earlier one.
    #[inline]
    pub(super) fn fail(&mut self, error: BuildError) {
        self.error.get_or_insert(error);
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
