//! The UPDATE of a Route Monitoring message, beyond whether it parses.

use std::cell::LazyCell;

use bmp::__peers::Negotiation;
use bmp::bgp::{AsWidth, Attribute, AttributeType, AttributeValue, Family, Section, Update};
use bmp::{Peer, Rib, RouteMonitoring};

use super::excuse::{ADDS_TO_PEER_UP, Excuse};
use super::judge::Judge;
use super::next_hop;
use super::peers::Known;
use super::rule::{Rule, Rules};

/// The flag of an optional transitive attribute that passed a speaker which did not know it.
const PARTIAL: u8 = 0x20;
const UNUSED_FLAGS: u8 = 0x0f;
/// Without the Extended Message capability (RFC 4271 §4.1).
const LONGEST_MESSAGE: usize = 4096;

pub(super) fn check(judge: &mut Judge<'_, '_>, monitoring: &RouteMonitoring<'_>, known: &Known<'_>) {
    let Ok(update) = monitoring.update() else { return };
    let peer = &monitoring.peer;
    let negotiation = known.negotiation.as_ref();
    let sections = update.sections().filter(|section| !section.span().is_empty());
    judge.excusing(Excuse::for_update(peer), |judge| {
        let present = check_attributes(judge, update, peer.rib(), negotiation);
        for section in sections.clone().filter(|section| !section.is_withdrawal()) {
            check_mandatory(judge, update, &section, &present);
            check_labels(judge, update, &section, negotiation);
        }
    });
    if let Some(negotiation) = negotiation {
        for section in sections.filter(|section| known.has_all_families && section.family().name().is_some()) {
            check_family(judge, peer, &section, negotiation);
        }
        check_own_as(judge, peer, update, negotiation.local_as);
        if peer.rib() == Rib::AdjRibOutPost && !negotiation.takes_long_messages && !negotiation.is_damaged {
            let length = update.span().len();
            judge.require(Rule::UpdateTooLong, length <= LONGEST_MESSAGE, update.span(), || {
                format!("this UPDATE has {length} bytes, and the peer's OPEN does not offer to take that")
            });
        }
    }
    check_index_sections(judge, monitoring, update);
}

#[inline]
fn check_family(judge: &mut Judge<'_, '_>, peer: &Peer<'_>, section: &Section<'_>, negotiation: &Negotiation) {
    let rule = if peer.is_loc_rib() { Rule::LocRibFamily } else { Rule::PeerFamily };
    judge.require(rule, negotiation.families.contains(section.family()), section.span(), || {
        format!("these routes are {}, and the Peer Ups that stand have {:?}", section.family(), negotiation.families)
    });
}

#[inline]
fn check_own_as(judge: &mut Judge<'_, '_>, peer: &Peer<'_>, update: &Update<'_>, local_as: u32) {
    let own = match peer.rib() {
        Rib::AdjRibInPre | Rib::AdjRibInPost if local_as != peer.asn() => local_as,
        Rib::LocRib => peer.asn(),
        _ => return,
    };
    let Some(path) = update.as_path() else { return };
    judge.exercised.insert(Rule::UpdateOwnAs);
    if path.hops().next() == Some(own) {
        let attribute = update.attributes().find(|attribute| attribute.kind() == AttributeType::AS_PATH);
        judge.raise(Rule::UpdateOwnAs, attribute.map_or(update.span(), |attribute| attribute.span()), || {
            format!("the path {path} starts with the router's own AS")
        });
    }
}

#[inline]
fn check_index_sections(judge: &mut Judge<'_, '_>, monitoring: &RouteMonitoring<'_>, update: &Update<'_>) {
    if judge.revision.features.indexed_tlvs
        && update.sections().filter(|section| !section.span().is_empty()).count() > 1
    {
        let indexed = monitoring.routes().find_map(|route| monitoring.indexed_tlvs_for(&route).next());
        let seen = || "an index is used in an UPDATE with several sections of NLRIs".into();
        judge.require(Rule::IndexSections, indexed.is_none(), indexed.map_or(0..0, |tlv| tlv.span()), seen);
    }
}

/// The types of attribute that an UPDATE has.
#[derive(Default, PartialEq)]
struct Present([u64; 4]);

impl Present {
    fn contains(&self, kind: AttributeType) -> bool {
        self.0[usize::from(kind.0 / 64)] & 1 << (kind.0 % 64) != 0
    }

    fn insert(&mut self, kind: AttributeType) {
        self.0[usize::from(kind.0 / 64)] |= 1 << (kind.0 % 64);
    }
}

fn check_attributes(
    judge: &mut Judge<'_, '_>,
    update: &Update<'_>,
    view: Rib,
    negotiation: Option<&Negotiation>,
) -> Present {
    let mut present = Present::default();
    // Finding the AS_PATH walks the attributes, and an UPDATE can have thousands that ask for it.
    let width = LazyCell::new(|| update.as_path().map_or(update.declared().as_width, |path| path.width()));
    for attribute in update.attributes() {
        let kind = attribute.kind();
        let has_usual_flags = attribute.flags() & !Attribute::EXTENDED_LENGTH == kind.usual_flags();
        if present.contains(kind) || !has_usual_flags {
            check_odd_attribute(judge, &attribute, &present);
        }
        present.insert(kind);
        if kind == AttributeType::MP_REACH
            && let Ok(AttributeValue::MpReach(reach)) = attribute.value()
        {
            next_hop::check(judge, &reach, attribute.span(), view, negotiation);
        }
        if kind == AttributeType::AGGREGATOR
            && let (Ok(AttributeValue::Aggregator(aggregator)), Some(negotiation)) = (attribute.value(), negotiation)
        {
            let of_session = if negotiation.is_narrow { AsWidth::Two } else { AsWidth::Four };
            let holds = [*width, of_session].contains(&aggregator.width);
            judge.require(Rule::UpdateAggregatorWidth, holds, attribute.span(), || {
                format!("AGGREGATOR has a {}-byte AS number", aggregator.width as u8)
            });
        }
        if let AttributeType::AS4_PATH | AttributeType::AS4_AGGREGATOR = kind {
            judge.require(Rule::UpdateAs4Attributes, *width == AsWidth::Two, attribute.span(), || {
                format!("there is an {}", name_of(kind))
            });
        }
    }
    if present != Present::default() {
        judge.exercised.add(Rules::of(&[Rule::UpdateAttributeRepeated, Rule::UpdateAttributeFlags]));
    }
    present
}

/// `present` has the attributes before this one.
#[cold]
fn check_odd_attribute(judge: &mut Judge<'_, '_>, attribute: &Attribute<'_>, present: &Present) {
    let kind = attribute.kind();
    if present.contains(kind) {
        judge.raise(Rule::UpdateAttributeRepeated, attribute.span(), || format!("{} comes twice", name_of(kind)));
    }
    if let Some(fault) = bad_flags(attribute) {
        judge.raise(Rule::UpdateAttributeFlags, attribute.span(), || {
            format!("{} has the flags {:#04x}, {fault}", name_of(kind), attribute.flags())
        });
    }
}

fn name_of(kind: AttributeType) -> String {
    kind.name().map_or_else(|| format!("attribute {}", kind.0), String::from)
}

/// What is wrong with an attribute's flags (RFC 4271 §4.3).
fn bad_flags(attribute: &Attribute<'_>) -> Option<&'static str> {
    const OPTIONAL_TRANSITIVE: u8 = Attribute::OPTIONAL | Attribute::TRANSITIVE;
    let kind = attribute.kind();
    let category = attribute.flags() & OPTIONAL_TRANSITIVE;
    if category != kind.usual_flags() && kind.name().is_some() {
        Some(match kind.usual_flags() {
            Attribute::TRANSITIVE => "and its type is well-known: 0x40",
            Attribute::OPTIONAL => "and its type is optional and not transitive: 0x80",
            _ => "and its type is optional and transitive: 0xc0",
        })
    } else if category & Attribute::OPTIONAL == 0 && kind.name().is_none() {
        Some("and no well-known attribute has that type")
    } else if attribute.flags() & PARTIAL != 0 && category != OPTIONAL_TRANSITIVE {
        Some("and only an optional transitive attribute can be partial")
    } else {
        (attribute.flags() & UNUSED_FLAGS != 0).then_some("of which the last four are unused")
    }
}

fn check_mandatory(judge: &mut Judge<'_, '_>, update: &Update<'_>, section: &Section<'_>, present: &Present) {
    // The NLRI field is the only section that ends with the UPDATE and is in no attribute.
    let needs_next_hop = || update.plain_sections().1.is_some_and(|field| field.span() == section.span());
    let missing = [AttributeType::ORIGIN, AttributeType::AS_PATH, AttributeType::NEXT_HOP]
        .into_iter()
        .find(|&kind| !present.contains(kind) && (kind != AttributeType::NEXT_HOP || needs_next_hop()))
        .filter(|_| update.unparsed_attributes().is_empty());
    let seen = || format!("these routes have no {}", missing.and_then(AttributeType::name).unwrap_or_default());
    judge.require(Rule::UpdateAttributeMissing, missing.is_none(), section.span(), seen);
}

#[inline]
fn check_labels(
    judge: &mut Judge<'_, '_>,
    update: &Update<'_>,
    section: &Section<'_>,
    negotiation: Option<&Negotiation>,
) {
    let is_labelled =
        matches!(section.family(), Family::IPV4_LABELLED | Family::IPV6_LABELLED | Family::IPV4_VPN | Family::IPV6_VPN);
    if is_labelled && !update.declared().label_stacks.contains(section.family()) {
        let stacked = section.routes().find(|route| route.nlri().labels.iter().any(|label| !label.is_bottom()));
        let seen = || {
            format!(
                "the first label of {} does not have the S bit",
                stacked.and_then(|it| it.prefix()).map_or(String::new(), |it| it.to_string())
            )
        };
        let is_in_peer_up = negotiation.is_some_and(|negotiation| negotiation.label_stacks.contains(section.family()));
        judge.excusing(ADDS_TO_PEER_UP.filter(|_| is_in_peer_up), |judge| {
            judge.require(Rule::UpdateLabels, stacked.is_none(), section.span(), seen);
        });
    }
}
