//! Route Monitoring (RFC 7854 §4.6, draft-20 §5.2).

use super::matching::{ForAll, Matches};
use super::stateless::Stateless;
use crate::bgp::{Encoding, FamilySet, Route, Routes, Update, ViewHistory};
use crate::peer::Peer;
use crate::schema::{Revision, Role, TlvTable};
use crate::tlv::{Index, Tlv, Tlvs};
use crate::wire::{Cause, Error, Reader};

/// What a session remembers of the peers, as far as reading an UPDATE needs it.
pub(crate) trait KnownPeers {
    /// What is known of the view that this header is about.
    fn recall(&mut self, peer: &Peer<'_>) -> View;

    /// Keeps the view's history, to which an UPDATE has added.
    fn remember(&mut self, peer: &Peer<'_>, history: ViewHistory);
}

/// What is known of how one view of one peer, such as its Adj-RIB-In before policy, encodes its UPDATEs.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct View {
    /// What its Peer Up declared, if there was one.
    pub(crate) declared: Option<Encoding>,
    pub(crate) history: ViewHistory,
}

/// A Route Monitoring message.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RouteMonitoring<'a> {
    /// The peer whose routes these are, and which of its tables they are from.
    pub peer: Peer<'a>,
    pub(crate) tlvs: Tlvs<'a>,
    pub(crate) update: Result<Update<'a>, Error>,
    /// What follows the UPDATE, in the message or in its TLV. If there is no UPDATE, all of that.
    pub(crate) trailing: Reader<'a>,
    pub(crate) matches: &'a Matches,
    /// A Peer Up or a TLV said whether there are path IDs.
    pub(crate) declared: bool,
}

/// What the routes of a message are read from.
pub(super) struct Parts<'a> {
    pub(super) peer: Peer<'a>,
    pub(super) tlvs: Tlvs<'a>,
    /// The message is of a kind that can have TLVs.
    pub(super) has_tlvs: bool,
    /// Where the UPDATE is, unless a TLV holds it.
    pub(super) bare_pdu: Option<Reader<'a>>,
}

impl<'a> RouteMonitoring<'a> {
    #[inline]
    pub(crate) fn decode(
        peer: Peer<'a>,
        body: Reader<'a>,
        revision: &'static Revision,
        peers: &mut impl KnownPeers,
        matches: &'a mut Matches,
    ) -> Self {
        let has_tlvs = revision.features.indexed_tlvs;
        let tlv_bytes = if has_tlvs { body } else { Reader::default() };
        let tlvs = Tlvs::new(tlv_bytes, revision, TlvTable::RouteMonitoring);
        let (peer, tlvs) = if has_tlvs { peer.with_tlvs(tlvs) } else { (peer, tlvs) };
        let bare_pdu = if has_tlvs { None } else { Some(body) };
        Self::of_parts(Parts { peer, tlvs, has_tlvs, bare_pdu }, peers, matches)
    }

    /// A message with no TLVs whose UPDATE is [ordinary](Update::decode_ordinary), or else `None`.
    #[inline]
    pub(crate) fn decode_ordinary(
        peer: Peer<'a>,
        body: Reader<'a>,
        revision: &'static Revision,
        declared: Encoding,
        history: &ViewHistory,
    ) -> Option<Self> {
        Some(Self {
            peer,
            update: Ok(Update::decode_ordinary(body, declared, history)?),
            tlvs: Tlvs::new(Reader::default(), revision, TlvTable::RouteMonitoring),
            trailing: Reader::at(&[], body.span().end),
            matches: Matches::NONE,
            declared: true,
        })
    }

    /// Reads the UPDATE in the encoding that its TLVs or its Peer Up declare, and matches the TLVs to its NLRIs.
    #[inline]
    pub(super) fn of_parts(parts: Parts<'a>, peers: &mut impl KnownPeers, matches: &'a mut Matches) -> Self {
        let Parts { peer, tlvs, has_tlvs, bare_pdu } = parts;
        let from_tlvs = if has_tlvs { walk_tlvs(tlvs.clone(), peer, matches) } else { FromTlvs::default() };
        let pdu = from_tlvs.pdu.or(bare_pdu);

        let view = peers.recall(&peer);
        let declared = from_tlvs.declared.or(view.declared);
        // With nothing declared, labels that look stacked probably are.
        let assumed = Encoding { as_width: peer.as_width(), path_ids: FamilySet::NONE, label_stacks: FamilySet::ALL };
        let mut trailing = pdu.unwrap_or_default();
        let mut history = view.history;
        let update = match pdu {
            Some(_) => Update::decode_with(&mut trailing, declared.unwrap_or(assumed), &mut history),
            None => Err(Error::new(tlvs.offset(), "bgp_message", Cause::Missing)),
        };
        if history != view.history {
            peers.remember(&peer, history);
        }

        let matches = if has_tlvs {
            let nlri_count = update.as_ref().map_or(0, Update::indexed_count);
            resolve_matches(matches, tlvs.clone(), nlri_count)
        } else {
            Matches::NONE
        };
        let trailing = if update.is_ok() { trailing } else { pdu.unwrap_or_default() };
        Self { peer, tlvs, update, trailing, matches, declared: declared.is_some() }
    }

    /// Its UPDATE, or why not even the three lengths of one could be read.
    #[inline]
    pub fn update(&self) -> Result<&Update<'a>, Error> {
        self.update.as_ref().map_err(|error| *error)
    }

    /// Every withdrawal and announcement that can be read, in wire order.
    #[inline]
    pub fn routes(&self) -> Routes<'a, '_> {
        self.update.as_ref().map_or_else(|_| Routes::default(), Update::routes)
    }

    /// The TLVs that apply to one of its routes: those for all NLRIs, then the route's own, then its groups'.
    ///
    /// Unknown types are among them. BGP Message, Group and Stateless Parsing are not.
    #[inline]
    pub fn tlvs_for(&self, route: &Route<'_>) -> impl Iterator<Item = Tlv<'a>> + Clone + use<'a> {
        self.matching(ForAll::Included, route.index())
    }

    /// The same without [those for all](Self::tlvs_for_all), so that a station can read those once for the message.
    #[inline]
    pub fn indexed_tlvs_for(&self, route: &Route<'_>) -> impl Iterator<Item = Tlv<'a>> + Clone + use<'a> {
        self.matching(ForAll::Excluded, route.index())
    }

    /// The TLVs that apply to all its routes, or to its End-of-RIB.
    #[inline]
    pub fn tlvs_for_all(&self) -> impl Iterator<Item = Tlv<'a>> + Clone + use<'a> {
        self.matching(ForAll::Included, None)
    }

    /// What follows the UPDATE, in the message or in its TLV. If there is no UPDATE, all of that.
    pub fn trailing(&self) -> &'a [u8] {
        self.trailing.remaining()
    }

    #[inline]
    fn matching(&self, for_all: ForAll, nlri: Option<u16>) -> impl Iterator<Item = Tlv<'a>> + Clone + use<'a> {
        let tlvs = self.tlvs.clone();
        self.matches.offsets(for_all, nlri).map_while(move |offset| tlvs.at(offset))
    }
}

/// What the TLVs of a message give for reading its UPDATE.
#[derive(Default)]
struct FromTlvs<'a> {
    /// The value of the first BGP Message TLV.
    pdu: Option<Reader<'a>>,
    /// What the Stateless Parsing TLVs declare, if there are any.
    declared: Option<Encoding>,
}

/// Walks the TLVs once, for the UPDATE and any encoding that they declare. It notes all the others in `matches`.
#[inline(never)]
fn walk_tlvs<'a>(tlvs: Tlvs<'a>, peer: Peer<'a>, matches: &mut Matches) -> FromTlvs<'a> {
    matches.clear();
    let mut pdu = None;
    let mut stateless = Stateless::default();
    for tlv in tlvs {
        match tlv.role() {
            Role::Pdu => pdu = pdu.or(Some(tlv.reader())),
            Role::Group => matches.note_group(tlv.span().start),
            Role::Parsing => stateless.add(tlv),
            _ => matches.note_tlv(tlv.span().start, tlv.index().unwrap_or(Index::All)),
        }
    }
    FromTlvs { pdu, declared: stateless.encoding(&peer) }
}

/// Keeps [`Matches::resolve`] out of line, since a message with no TLVs does not need it.
#[inline(never)]
fn resolve_matches<'m>(matches: &'m mut Matches, tlvs: Tlvs<'_>, count: u16) -> &'m Matches {
    matches.resolve(&tlvs, count);
    matches
}
