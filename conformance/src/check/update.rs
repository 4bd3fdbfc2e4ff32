//! The UPDATE of a Route Monitoring message, beyond whether it parses.

use bmp::__peers::Negotiation;
use bmp::bgp::{AttributeType, Family, Section, Update};
use bmp::{Peer, Rib, RouteMonitoring};

use super::attributes;
use super::excuse::{ADDS_TO_PEER_UP, Excuse};
use super::judge::Judge;
use super::peers::KnownPeer;
use super::rule::Rule;
use super::spans::NOWHERE;

/// The longest BGP message without the Extended Message capability (RFC 4271 §4.1).
const LONGEST_MESSAGE: usize = 4096;

pub(super) fn check(judge: &mut Judge<'_, '_>, monitoring: &RouteMonitoring<'_>, known: &KnownPeer<'_>) {
    let Ok(update) = monitoring.update() else { return };
    let peer = &monitoring.peer;
    let negotiation = known.negotiation.as_ref();
    let sections = update.sections().filter(|section| !section.span().is_empty());
    judge.excusing(Excuse::for_update(peer), |judge| {
        let present = attributes::check(judge, update, peer.rib(), negotiation);
        for section in sections.clone().filter(|section| !section.is_withdrawal()) {
            attributes::check_mandatory(judge, update, &section, &present);
            check_labels(judge, update, &section, negotiation);
        }
    });
    if let Some(negotiation) = negotiation {
        if known.has_all_families {
            for section in sections.filter(|section| section.family().name().is_some()) {
                check_family(judge, peer, &section, negotiation);
            }
        }
        check_own_as(judge, peer, update, negotiation.local_as);
        check_length(judge, peer, update, negotiation);
    }
    check_index_sections(judge, monitoring, update);
}

/// Only the view after outbound policy shows the UPDATEs that the peer was sent.
#[inline]
fn check_length(judge: &mut Judge<'_, '_>, peer: &Peer<'_>, update: &Update<'_>, negotiation: &Negotiation) {
    if peer.rib() != Rib::AdjRibOutPost || negotiation.takes_long_messages || negotiation.is_damaged {
        return;
    }
    let length = update.span().len();
    judge.require(Rule::UpdateTooLong, length <= LONGEST_MESSAGE, update.span(), || {
        format!("this UPDATE has {length} bytes, and the peer's OPEN does not offer to take that")
    });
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
    let own_as = match peer.rib() {
        Rib::AdjRibInPre | Rib::AdjRibInPost if local_as != peer.asn() => local_as,
        Rib::LocRib => peer.asn(),
        _ => return,
    };
    let Some(path) = update.as_path() else { return };
    judge.exercised.insert(Rule::UpdateOwnAs);
    if path.hops().next() == Some(own_as) {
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
        judge.require(Rule::IndexSections, indexed.is_none(), indexed.map_or(NOWHERE, |tlv| tlv.span()), seen);
    }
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
    if !is_labelled || update.declared().label_stacks.contains(section.family()) {
        return;
    }
    let stacked = section.routes().find(|route| route.nlri().labels.iter().any(|label| !label.is_bottom()));
    let is_in_peer_up = negotiation.is_some_and(|negotiation| negotiation.label_stacks.contains(section.family()));
    judge.excusing(is_in_peer_up.then_some(ADDS_TO_PEER_UP), |judge| {
        judge.require(Rule::UpdateLabels, stacked.is_none(), section.span(), || {
            let prefix = stacked.and_then(|route| route.prefix()).map_or(String::new(), |prefix| prefix.to_string());
            format!("the first label of {prefix} does not have the S bit")
        });
    });
}
