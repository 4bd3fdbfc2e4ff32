//! Excuses for path IDs that contradict the declaration as we read it.
//!
//! We follow reading 7 in `docs/readings.md`. It is one of several, and the router may follow another.

use bmp::__peers::{Declaration, Negotiation, declarations};
use bmp::bgp::{AddPath, Capability, Family, Section};
use bmp::schema::Role;
use bmp::{Rib, RouteMonitoring, Tlv, Tlvs};

use super::excuse::{ADDS_TO_PEER_UP, Excuse};
use super::peers::KnownPeer;

/// What a message's Stateless Parsing TLVs say of ADD-PATH for one family.
enum Stated {
    /// There are no such TLVs.
    NoTlvs,
    /// They leave it out.
    Nothing,
    /// A capability gives this mode.
    Mode(u8),
    /// A flag says outright whether there are path IDs.
    Flag,
}

impl Stated {
    fn of(tlvs: Tlvs<'_>, family: Family) -> Self {
        let mut stated = Self::NoTlvs;
        for tlv in tlvs.filter(|tlv| tlv.role() == Role::Parsing) {
            if let Some(first) = Self::by_tlv(&tlv, family) {
                return first;
            }
            stated = Self::Nothing;
        }
        stated
    }

    /// What the TLV's first declaration about the family says.
    fn by_tlv(tlv: &Tlv<'_>, family: Family) -> Option<Self> {
        let mut first = None;
        declarations(tlv, &mut |declaration| {
            if first.is_none() {
                first = Self::by_declaration(declaration, family);
            }
        });
        first
    }

    fn by_declaration(declaration: Declaration<'_>, family: Family) -> Option<Self> {
        let covers = |about: Option<Family>| about.is_none_or(|about| about == family);
        match declaration {
            Declaration::PathIds(about, _) if covers(about) => Some(Self::Flag),
            Declaration::AddPathMode(about, mode) if covers(about) => Some(Self::Mode(mode)),
            Declaration::Capability(Capability::AddPath(entries)) => {
                entries.iter().find(|entry| entry.family == family).map(|entry| Self::Mode(entry.mode))
            }
            _ => None,
        }
    }
}

/// Why a section that contradicts our reading of the declaration is no error of its own.
pub(super) fn excuse(
    monitoring: &RouteMonitoring<'_>,
    tlvs: Tlvs<'_>,
    section: &Section<'_>,
    known: &KnownPeer<'_>,
) -> Option<Excuse> {
    let family = section.family();
    let view = monitoring.peer.rib();
    let negotiation = known.negotiation.as_ref();
    let agrees_with_peer_up =
        negotiation.is_some_and(|negotiation| negotiation.path_ids.of(view).contains(family) == section.has_path_ids());
    let was_offered = negotiation.is_some_and(|negotiation| negotiation.offered_path_ids.contains(family));
    match Stated::of(tlvs, family) {
        Stated::NoTlvs => without_tlvs(negotiation?, known.has_all_families, view, family),
        Stated::Nothing if agrees_with_peer_up => Some(ADDS_TO_PEER_UP),
        Stated::Mode(AddPath::RECEIVE | AddPath::SEND)
            if view != Rib::LocRib && (agrees_with_peer_up || !was_offered) =>
        {
            Some(Excuse::note("the TLV may give the peer's capability, and not the router's"))
        }
        Stated::Mode(AddPath::BOTH) if agrees_with_peer_up && was_offered => {
            Some(Excuse::note("the TLV may copy one OPEN's capability, which the other did not take up"))
        }
        Stated::Mode(mode) if !(AddPath::RECEIVE..=AddPath::BOTH).contains(&mode) => {
            Some(Excuse::note("this follows from the TLV's mode, which has no meaning"))
        }
        _ => None,
    }
}

fn without_tlvs(negotiation: &Negotiation, has_all_families: bool, view: Rib, family: Family) -> Option<Excuse> {
    if negotiation.is_damaged {
        return Some(Excuse::note("this may follow from the malformed capability in the Peer Up"));
    }
    if negotiation.disputed_path_ids.contains(family) {
        return Some(Excuse::note("this peer has several Peer Ups, and they disagree"));
    }
    let directions_differ =
        negotiation.path_ids.inbound.contains(family) != negotiation.path_ids.outbound.contains(family);
    match view {
        Rib::LocRib if !negotiation.families.contains(family) && has_all_families => {
            Some(Excuse::note("this follows from the Peer Up's not listing the family at all"))
        }
        Rib::LocRib if !negotiation.families.contains(family) => {
            Some(Excuse::note("the Peer Up for this family may have come before the input starts"))
        }
        Rib::AdjRibOutPre if directions_differ => {
            Some(Excuse::note("the router may follow the direction that it receives in"))
        }
        Rib::AdjRibOutPost if directions_differ => Some(Excuse::warning(
            "the router may follow the direction that it receives in, though this view is what it sent",
        )),
        _ => None,
    }
}
