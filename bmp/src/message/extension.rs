//! A message of a type that the registry describes, and the codec has no reader of its own for.

use super::monitoring::{KnownPeers, Parts, View};
use super::{Frame, Matches, RouteMonitoring};
use crate::bgp::{Pdu, PduType, ViewHistory};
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

/// What a session knows of its peers, which an extension's message reads and does not add to.
///
/// It holds nothing for a message that has no per-peer header.
struct ReadOnly<'p, P>(Option<&'p mut P>);

impl<P: KnownPeers> KnownPeers for ReadOnly<'_, P> {
    fn recall(&mut self, peer: &Peer<'_>) -> View {
        match &mut self.0 {
            Some(peers) => peers.recall(peer),
            None => View::default(),
        }
    }

    fn remember(&mut self, _: &Peer<'_>, _: ViewHistory) {}
}

impl<'a> Extension<'a> {
    pub(crate) fn decode(
        spec: &'static MessageSpec,
        frame: Frame<'a>,
        revision: &'static Revision,
        peers: &mut impl KnownPeers,
        matches: &'a mut Matches,
    ) -> Result<Self, Error> {
        let body = Body::read(spec, frame.body(), revision)?;
        let tlvs = body.tlvs.unwrap_or_else(|| Tlvs::new(Reader::default(), revision, TlvTable::Extension));
        let (peer, tlvs) = match body.peer {
            Some(peer) if peer.defers_flags() => peer.with_tlvs(tlvs),
            peer => (peer.unwrap_or(Peer::ABSENT), tlvs),
        };
        let pdu = tlvs.with_role(Role::Pdu).map(|tlv| tlv.reader()).or(body.pdu);
        let has_peer = body.peer.is_some();
        let mut known_peers = ReadOnly(has_peer.then_some(peers));
        let parts = Parts { peer, tlvs, has_tlvs: true, bare_pdu: body.pdu };
        let contents = RouteMonitoring::of_parts(parts, &mut known_peers, matches);
        Ok(Self {
            spec,
            body: frame.body().remaining(),
            contents,
            has_peer,
            has_update: pdu.is_some_and(may_be_update),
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

/// Whether this is an UPDATE, or is too broken to be a BGP message of any other type.
fn may_be_update(pdu: Reader<'_>) -> bool {
    match pdu.read_all::<Pdu<'_>>("") {
        Ok(pdu) => pdu.kind == PduType::UPDATE,
        Err(_) => true,
    }
}
