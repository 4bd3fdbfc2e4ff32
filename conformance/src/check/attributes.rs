//! The path attributes of an UPDATE, beyond whether they parse.

use std::cell::LazyCell;

use bmp::__peers::Negotiation;
use bmp::Rib;
use bmp::bgp::{AsWidth, Attribute, AttributeType, AttributeValue, Section, Update};

use super::judge::Judge;
use super::next_hop;
use super::rule::{Rule, Rules};

/// The flag of an optional transitive attribute that passed a speaker which did not know it.
const PARTIAL: u8 = 0x20;
const UNUSED_FLAGS: u8 = 0x0f;

/// A set of attribute types, with one bit for each.
#[derive(Default, PartialEq)]
pub(super) struct TypeSet([u64; 4]);

impl TypeSet {
    fn contains(&self, kind: AttributeType) -> bool {
        self.0[usize::from(kind.0 / 64)] & 1 << (kind.0 % 64) != 0
    }

    fn insert(&mut self, kind: AttributeType) {
        self.0[usize::from(kind.0 / 64)] |= 1 << (kind.0 % 64);
    }
}

/// Returns the types that the UPDATE has.
pub(super) fn check(
    judge: &mut Judge<'_, '_>,
    update: &Update<'_>,
    view: Rib,
    negotiation: Option<&Negotiation>,
) -> TypeSet {
    let mut present = TypeSet::default();
    // Finding the AS_PATH walks the attributes, and an UPDATE can have thousands that ask for it.
    let path_width = LazyCell::new(|| update.as_path().map_or(update.declared().as_width, |path| path.width()));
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
            && let Some(negotiation) = negotiation
        {
            check_aggregator(judge, &attribute, *path_width, negotiation);
        }
        if let AttributeType::AS4_PATH | AttributeType::AS4_AGGREGATOR = kind {
            judge.require(Rule::UpdateAs4Attributes, *path_width == AsWidth::Two, attribute.span(), || {
                format!("there is an {}", name_of(kind))
            });
        }
    }
    if present != TypeSet::default() {
        judge.exercised.add(Rules::of(&[Rule::UpdateAttributeRepeated, Rule::UpdateAttributeFlags]));
    }
    present
}

/// The AS number may be as wide as those of the AS_PATH, or as those of the BGP session.
fn check_aggregator(
    judge: &mut Judge<'_, '_>,
    attribute: &Attribute<'_>,
    path_width: AsWidth,
    negotiation: &Negotiation,
) {
    let Ok(AttributeValue::Aggregator(aggregator)) = attribute.value() else { return };
    let session_width = if negotiation.is_narrow { AsWidth::Two } else { AsWidth::Four };
    let holds = aggregator.width == path_width || aggregator.width == session_width;
    judge.require(Rule::UpdateAggregatorWidth, holds, attribute.span(), || {
        format!("AGGREGATOR has a {}-byte AS number", aggregator.width as u8)
    });
}

/// For an attribute that is repeated or has unusual flags. `present` has the attributes before this one.
#[cold]
fn check_odd_attribute(judge: &mut Judge<'_, '_>, attribute: &Attribute<'_>, present: &TypeSet) {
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
    } else if attribute.flags() & UNUSED_FLAGS != 0 {
        Some("of which the last four are unused")
    } else {
        None
    }
}

pub(super) fn check_mandatory(
    judge: &mut Judge<'_, '_>,
    update: &Update<'_>,
    section: &Section<'_>,
    present: &TypeSet,
) {
    let missing = first_missing(update, section, present);
    // What seems to be missing may be among attributes that could not be read.
    let holds = missing.is_none() || !update.unparsed_attributes().is_empty();
    judge.require(Rule::UpdateAttributeMissing, holds, section.span(), || {
        format!("these routes have no {}", missing.and_then(AttributeType::name).unwrap_or_default())
    });
}

#[inline]
fn first_missing(update: &Update<'_>, section: &Section<'_>, present: &TypeSet) -> Option<AttributeType> {
    if !present.contains(AttributeType::ORIGIN) {
        Some(AttributeType::ORIGIN)
    } else if !present.contains(AttributeType::AS_PATH) {
        Some(AttributeType::AS_PATH)
    } else if !present.contains(AttributeType::NEXT_HOP) && is_nlri_field(update, section) {
        Some(AttributeType::NEXT_HOP)
    } else {
        None
    }
}

/// Whether the section is the UPDATE's own NLRI field. Any other is in an attribute that has its own next hop.
#[inline]
fn is_nlri_field(update: &Update<'_>, section: &Section<'_>) -> bool {
    let (_withdrawn, announced) = update.plain_sections();
    announced.is_some_and(|field| field.span() == section.span())
}
