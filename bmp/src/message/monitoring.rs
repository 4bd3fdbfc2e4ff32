//! Route Monitoring (RFC 7854 §4.6, draft-20 §5.2).

use super::Matches;
use super::stateless::Stateless;
use crate::bgp::{Encoding, FamilySet, Habits, Route, Routes, Update};
use crate::peer::Peer;
use crate::schema::{Revision, Role, TlvTable};
use crate::tlv::{Index, Tlv, Tlvs};
use crate::wire::{Cause, Error, Reader};

/// What a session remembers of the peers, as far as reading an UPDATE needs it.
pub(crate) trait Context {
    /// What the peer's Peer Up declared for this view, if there was one, and the view's habits so far.
    fn recall(&mut self, peer: &Peer<'_>) -> (Option<Encoding>, Habits);

    fn remember(&mut self, peer: &Peer<'_>, habits: Habits);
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
        context: &mut impl Context,
        matches: &'a mut Matches,
    ) -> Self {
        let has_tlvs = revision.features.indexed_tlvs;
        let tlvs = Tlvs::new(if has_tlvs { body } else { Reader::default() }, revision, TlvTable::RouteMonitoring);
        let (peer, tlvs) = if has_tlvs { peer.with(tlvs) } else { (peer, tlvs) };
        Self::of_parts(Parts { peer, tlvs, has_tlvs, bare_pdu: (!has_tlvs).then_some(body) }, context, matches)
    }

    /// A message with no TLVs whose UPDATE is [ordinary](Update::decode_ordinary), or else `None`.
    #[inline]
    pub(crate) fn decode_ordinary(
        peer: Peer<'a>,
        body: Reader<'a>,
        revision: &'static Revision,
        declared: Encoding,
        habits: &Habits,
    ) -> Option<Self> {
        Some(Self {
            peer,
            update: Ok(Update::decode_ordinary(body, declared, habits)?),
            tlvs: Tlvs::new(Reader::default(), revision, TlvTable::RouteMonitoring),
            trailing: Reader::at(&[], body.span().end),
            matches: Matches::NONE,
            declared: true,
        })
    }

    #[inline]
    pub(super) fn of_parts(parts: Parts<'a>, context: &mut impl Context, matches: &'a mut Matches) -> Self {
        let Parts { peer, tlvs, has_tlvs, bare_pdu } = parts;
        let (in_tlv, stateless) = if has_tlvs { survey(tlvs.clone(), peer, matches) } else { (None, None) };
        let pdu = in_tlv.or(bare_pdu);

        let (from_peer_up, habits) = context.recall(&peer);
        let declared = stateless.or(from_peer_up);
        // With nothing declared, labels that look stacked probably are.
        let assumed = Encoding { as_width: peer.as_width(), path_ids: FamilySet::NONE, label_stacks: FamilySet::ALL };
        let (mut trailing, mut habits_now) = (pdu.unwrap_or_default(), habits);
        let update = match pdu {
            Some(_) => Update::decode_with(&mut trailing, declared.unwrap_or(assumed), &mut habits_now),
            None => Err(Error::new(tlvs.offset(), "bgp_message", Cause::Missing)),
        };
        if habits_now != habits {
            context.remember(&peer, habits_now);
        }

        let matches = if has_tlvs {
            resolve(matches, tlvs.clone(), update.as_ref().map_or(0, Update::indexed_count))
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
        self.matching(true, route.index())
    }

    /// The same without [those for all](Self::tlvs_for_all), so that a station can read those once for the message.
    #[inline]
    pub fn indexed_tlvs_for(&self, route: &Route<'_>) -> impl Iterator<Item = Tlv<'a>> + Clone + use<'a> {
        self.matching(false, route.index())
    }

    /// The TLVs that apply to all its routes, or to its End-of-RIB.
    #[inline]
    pub fn tlvs_for_all(&self) -> impl Iterator<Item = Tlv<'a>> + Clone + use<'a> {
        self.matching(true, None)
    }

    /// What follows the UPDATE, in the message or in its TLV. If there is no UPDATE, all of that.
    pub fn trailing(&self) -> &'a [u8] {
        self.trailing.remaining()
    }

    #[inline]
    fn matching(&self, with_all: bool, nlri: Option<u16>) -> impl Iterator<Item = Tlv<'a>> + Clone + use<'a> {
        let tlvs = self.tlvs.clone();
        self.matches.offsets(with_all, nlri).map_while(move |offset| tlvs.at(offset))
    }
}

/// Walks the TLVs once, for the UPDATE and any encoding that they declare.
#[inline(never)]
fn survey<'a>(tlvs: Tlvs<'a>, peer: Peer<'a>, matches: &mut Matches) -> (Option<Reader<'a>>, Option<Encoding>) {
    matches.clear();
    let (mut pdu, mut stateless) = (None, Stateless::default());
    for tlv in tlvs {
        match tlv.role() {
            Role::Pdu => pdu = pdu.or(Some(tlv.reader())),
            Role::Group => matches.note_group(tlv.span().start),
            Role::Parsing => stateless.add(tlv),
            _ => matches.note_tlv(tlv.span().start, tlv.index().unwrap_or(Index::All)),
        }
    }
    (pdu, stateless.encoding(&peer))
}

#[inline(never)]
fn resolve<'m>(matches: &'m mut Matches, tlvs: Tlvs<'_>, count: u16) -> &'m Matches {
    matches.resolve(&tlvs, count);
    matches
}
