//! A message of a type that the registry describes, and the codec has no reader of its own for.

use super::monitoring::{Context, Parts};
use super::{Frame, Matches, RouteMonitoring};
use crate::bgp::{Encoding, Habits, Pdu, PduType};
use crate::layout::{Body, Fields};
use crate::peer::Peer;
use crate::schema::{MessageSpec, Revision, Role, TlvTable};
use crate::tlv::Tlvs;
use crate::wire::{Decode, Error, Inherited, Reader, Scope};

/// A message of a type that an extension or an overlay adds.
#[derive(Clone, Debug)]
pub struct Extension<'a> {
    spec: &'static MessageSpec,
    body: &'a [u8],
    /// Its TLVs, and its peer and UPDATE if it has them.
    pub(super) contents: RouteMonitoring<'a>,
    has_peer: bool,
    has_update: bool,
    /// How many bytes follow the last field.
    trailing: u32,
}

/// What a session knows of a peer, which such a message reads and does not add to.
struct ReadOnly<'c, C>(Option<&'c mut C>);

impl<C: Context> Context for ReadOnly<'_, C> {
    fn recall(&mut self, peer: &Peer<'_>) -> (Option<Encoding>, Habits) {
        self.0.as_mut().map(|context| context.recall(peer)).unwrap_or_default()
    }

    fn remember(&mut self, _: &Peer<'_>, _: Habits) {}
}

impl<'a> Extension<'a> {
    pub(crate) fn decode(
        spec: &'static MessageSpec,
        frame: Frame<'a>,
        revision: &'static Revision,
        context: &mut impl Context,
        matches: &'a mut Matches,
    ) -> Result<Self, Error> {
        let body = Body::read(spec, frame.body(), revision)?;
        let tlvs = body.tlvs.unwrap_or_else(|| Tlvs::new(Reader::default(), revision, TlvTable::Extension));
        let (peer, tlvs) = match body.peer {
            Some(peer) if peer.defers_flags() => peer.with(tlvs),
            peer => (peer.unwrap_or(Peer::NOBODY), tlvs),
        };
        let pdu = tlvs.with_role(Role::Pdu).map(|tlv| tlv.reader()).or(body.pdu);
        let is_other_pdu = |pdu: Reader<'_>| pdu.read_all::<Pdu<'_>>("").is_ok_and(|pdu| pdu.kind != PduType::UPDATE);
        let parts = Parts { peer, tlvs, has_tlvs: true, bare_pdu: body.pdu };
        let contents = RouteMonitoring::of_parts(parts, &mut ReadOnly(body.peer.and(Some(context))), matches);
        Ok(Self {
            spec,
            body: frame.body().remaining(),
            contents,
            has_peer: body.peer.is_some(),
            has_update: pdu.is_some_and(|pdu| !is_other_pdu(pdu)),
            trailing: body.trailing.remaining().len() as u32,
        })
    }

    /// Its type, as the revision has it.
    pub fn spec(&self) -> &'static MessageSpec {
        self.spec
    }

    /// The peer that it is about, if it has a per-peer header.
    pub fn peer(&self) -> Option<Peer<'a>> {
        self.has_peer.then_some(self.contents.peer)
    }

    /// Its fields by the revision's layout, with no Rust type. Its per-peer header and its TLVs are among them.
    pub fn fields(&self) -> Fields<'a> {
        Body::fields(self.spec, self.reader(), self.contents.tlvs.revision())
    }

    /// Reads its fields as a `T`, such as the struct of its layout in [`value`](crate::value). Its TLVs are left out.
    pub fn parse<T: Decode<'a>>(&self) -> Result<T, Error> {
        self.reader().read_in(Scope::new(self.contents.tlvs.revision(), Inherited::default()), self.spec.name)
    }

    /// The routes that it is about, each with its TLVs, if it holds an UPDATE.
    ///
    /// They read as those of Route Monitoring do, and change no table. With no per-peer header, their peer is all zeros.
    pub fn routes(&self) -> Option<&RouteMonitoring<'a>> {
        self.has_update.then_some(&self.contents)
    }

    /// Stray bytes after its last field.
    pub fn trailing(&self) -> &'a [u8] {
        self.after_fields().remaining()
    }

    pub(super) fn after_fields(&self) -> Reader<'a> {
        let end = self.body.len() - self.trailing as usize;
        Reader::at(&self.body[end..], Frame::HEADER_LEN + end)
    }

    fn reader(&self) -> Reader<'a> {
        Reader::at(self.body, Frame::HEADER_LEN)
    }
}
