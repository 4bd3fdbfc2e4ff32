//! The UPDATE of a Route Monitoring message, beyond whether it parses.

use std::cell::LazyCell;

use bmp::bgp::{AsWidth, Attribute, AttributeType, Family, Section, Update};
use bmp::{Rib, RouteMonitoring};

use super::judge::Judge;
use super::peers::Negotiated;
use super::rule::Rule;

pub(super) fn check(judge: &mut Judge<'_, '_>, monitoring: &RouteMonitoring<'_>, negotiated: Option<Negotiated>) {
    let Ok(update) = monitoring.update() else { return };
    let present = check_attributes(judge, update);
    for section in update.sections().filter(|section| !section.span().is_empty()) {
        let family = section.family();
        if let Some(listed) = negotiated.and_then(|it| it.families).filter(|_| family.name().is_some()) {
            let rule = if monitoring.peer.is_loc_rib() { Rule::LocRibFamily } else { Rule::PeerFamily };
            judge.require(rule, listed.contains(family), section.span(), || {
                format!("these routes are {family}, and the Peer Up has {listed:?}")
            });
        }
        if !section.is_withdrawal() {
            check_announcement(judge, update, &section, &present);
        }
    }
    let is_received = matches!(monitoring.peer.rib(), Rib::AdjRibInPre | Rib::AdjRibInPost);
    if let Some(own) = negotiated.map(|it| it.local_as).filter(|&own| is_received && own != monitoring.peer.asn())
        && let Some(path) = update.as_path()
    {
        let guilty =
            || update.attributes().find(|it| it.kind() == AttributeType::AS_PATH).map_or(update.span(), |it| it.span());
        let is_own = path.hops().next() == Some(own);
        judge.require(Rule::UpdateOwnAs, !is_own, if is_own { guilty() } else { 0..0 }, || {
            format!("the path {path} starts with the router's own AS")
        });
    }
    if judge.revision.features.indexed_tlvs
        && update.sections().filter(|section| !section.span().is_empty()).count() > 1
    {
        let indexed = monitoring.routes().find_map(|route| monitoring.indexed_tlvs_for(&route).next());
        let seen = || "an index is used in an UPDATE with several sections of NLRIs".into();
        judge.require(Rule::IndexSections, indexed.is_none(), indexed.map_or(0..0, |tlv| tlv.span()), seen);
    }
}

/// The types of attribute that an UPDATE has.
#[derive(Default)]
struct Present([u64; 4]);

impl Present {
    fn contains(&self, kind: AttributeType) -> bool {
        self.0[usize::from(kind.0 / 64)] & 1 << (kind.0 % 64) != 0
    }
}

fn check_attributes(judge: &mut Judge<'_, '_>, update: &Update<'_>) -> Present {
    let mut present = Present::default();
    // Finding the AS_PATH walks the attributes, and an UPDATE can have thousands that ask for it.
    let width = LazyCell::new(|| update.as_path().map_or(update.declared().as_width, |path| path.width()));
    for attribute in update.attributes() {
        let (kind, flags) = (attribute.kind(), attribute.flags() & (Attribute::OPTIONAL | Attribute::TRANSITIVE));
        let name = || kind.name().map_or_else(|| format!("attribute {}", kind.0), String::from);
        judge.require(Rule::UpdateAttributeRepeated, !present.contains(kind), attribute.span(), || {
            format!("{} comes twice", name())
        });
        present.0[usize::from(kind.0 / 64)] |= 1 << (kind.0 % 64);
        let are_usual = flags == kind.usual_flags() || kind.name().is_none();
        judge.require(Rule::UpdateAttributeFlags, are_usual, attribute.span(), || {
            format!("{} has the flags {flags:#04x}, not {:#04x}", name(), kind.usual_flags())
        });
        if let AttributeType::AS4_PATH | AttributeType::AS4_AGGREGATOR = kind {
            judge.require(Rule::UpdateAs4Attributes, *width == AsWidth::Two, attribute.span(), || {
                format!("there is an {}", name())
            });
        }
    }
    present
}

fn check_announcement(judge: &mut Judge<'_, '_>, update: &Update<'_>, section: &Section<'_>, present: &Present) {
    // The NLRI field is the only section that ends with the UPDATE and is in no attribute.
    let needs_next_hop = || update.plain_sections().1.is_some_and(|field| field.span() == section.span());
    let missing = [AttributeType::ORIGIN, AttributeType::AS_PATH, AttributeType::NEXT_HOP]
        .into_iter()
        .find(|&kind| !present.contains(kind) && (kind != AttributeType::NEXT_HOP || needs_next_hop()))
        .filter(|_| update.unparsed_attributes().is_empty());
    let seen = || format!("these routes have no {}", missing.and_then(AttributeType::name).unwrap_or_default());
    judge.require(Rule::UpdateAttributeMissing, missing.is_none(), section.span(), seen);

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
        judge.require(Rule::UpdateLabels, stacked.is_none(), section.span(), seen);
    }
}
