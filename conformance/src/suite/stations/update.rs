//! Splits an UPDATE into its attributes and its sections of NLRIs (RFC 4271 §4.3, RFC 4760).

use super::cursor::Cursor;
use super::family::Family;
use super::nlri::{Place, Section};
use super::quirk::Quirk;
use super::report::{Fault, Report};

const EXTENDED_LENGTH: u8 = 0x10;
const MP_REACH_NLRI: u8 = 14;
const MP_UNREACH_NLRI: u8 = 15;

#[derive(Clone, Copy)]
pub(super) struct Attribute<'a> {
    pub(super) code: u8,
    pub(super) value: &'a [u8],
}

pub(super) struct Update<'a> {
    /// The first attribute of each type, since later ones are discarded (RFC 7606 §3).
    pub(super) attributes: Vec<Attribute<'a>>,
    /// The sections that hold any NLRIs, in wire order.
    pub(super) sections: Vec<Section<'a>>,
    /// The family, if the UPDATE is an End-of-RIB marker (RFC 4724 §2).
    pub(super) end_of_rib: Option<Family>,
}

impl<'a> Update<'a> {
    pub(super) fn read(mut body: Cursor<'a>, quirk: Quirk, report: &mut Report) -> Result<Self, Fault> {
        let withdrawn_routes = body.take_after_u16()?;
        let attribute_bytes = body.take_after_u16()?;
        let nlri_field = body.rest();

        let mut attributes = Vec::new();
        let is_whole = report.tolerate(read_attributes(attribute_bytes, quirk, &mut attributes)).is_some();
        let multiprotocol = multiprotocol_sections(&attributes, report);

        let has_only_attributes = is_whole && withdrawn_routes.is_empty() && nlri_field.is_empty();
        let end_of_rib = if !has_only_attributes {
            None
        } else if attribute_bytes.is_empty() {
            Some(Family::IPV4_UNICAST)
        } else {
            multiprotocol_end_of_rib(&attributes, &multiprotocol, quirk)
        };

        let mut sections = vec![ipv4_section(Place::WithdrawnRoutes, withdrawn_routes)];
        sections.extend(multiprotocol);
        sections.push(ipv4_section(Place::NlriField, nlri_field));
        sections.retain(|section| !section.nlris.is_empty());
        drop_or_reorder(&mut sections, quirk);
        Ok(Self { attributes, sections, end_of_rib })
    }
}

/// Fills `attributes`, so that those before a fault are kept.
fn read_attributes<'a>(bytes: &'a [u8], quirk: Quirk, attributes: &mut Vec<Attribute<'a>>) -> Result<(), Fault> {
    let mut cursor = Cursor::new(bytes);
    while !cursor.is_empty() {
        let flags = cursor.u8()?;
        let code = cursor.u8()?;
        let is_extended = flags & EXTENDED_LENGTH != 0 && quirk != Quirk::ExtendedLengthIgnored;
        let value = if is_extended { cursor.take_after_u16()? } else { cursor.take_after_u8()? };
        let is_known = matches!(code, 1..=10 | 14..=18 | 32);
        if quirk == Quirk::UnknownAttributeEndsList && !is_known {
            break;
        }
        if attributes.iter().all(|earlier| earlier.code != code) {
            attributes.push(Attribute { code, value });
        }
    }
    Ok(())
}

/// Returns the sections of the multiprotocol attributes, and notes the fault of any that is malformed.
fn multiprotocol_sections<'a>(attributes: &[Attribute<'a>], report: &mut Report) -> Vec<Section<'a>> {
    let mut sections = Vec::new();
    for attribute in attributes {
        let place = match attribute.code {
            MP_REACH_NLRI => Place::MpReach,
            MP_UNREACH_NLRI => Place::MpUnreach,
            _ => continue,
        };
        match multiprotocol_section(place, attribute.value) {
            Ok(section) => sections.push(section),
            Err(fault) => report.note(fault),
        }
    }
    sections
}

fn multiprotocol_section(place: Place, value: &[u8]) -> Result<Section<'_>, Fault> {
    let mut cursor = Cursor::new(value);
    let family = Family::read(&mut cursor)?;
    let mut next_hop: &[u8] = &[];
    if place == Place::MpReach {
        next_hop = cursor.take_after_u8()?;
        let _reserved = cursor.u8()?;
    }
    Ok(Section { place, family, next_hop, nlris: cursor.rest() })
}

/// Returns the family if the only attribute is an MP_UNREACH_NLRI with no routes.
fn multiprotocol_end_of_rib(attributes: &[Attribute], sections: &[Section], quirk: Quirk) -> Option<Family> {
    let [section] = sections else { return None };
    let is_only_mp_unreach = attributes.len() == 1 && section.place == Place::MpUnreach;
    let seems_empty = section.nlris.is_empty() || quirk == Quirk::MpWithdrawalAsEndOfRib;
    if is_only_mp_unreach && seems_empty { Some(section.family) } else { None }
}

fn ipv4_section(place: Place, nlris: &[u8]) -> Section<'_> {
    Section { place, family: Family::IPV4_UNICAST, next_hop: &[], nlris }
}

fn drop_or_reorder(sections: &mut Vec<Section>, quirk: Quirk) {
    match quirk {
        Quirk::NlriFieldCountedFirst => sections.sort_by_key(|section| section.place.is_multiprotocol()),
        Quirk::WithdrawalsLostBesideNlri if has_section(sections, Place::NlriField) => {
            sections.retain(|section| section.place != Place::WithdrawnRoutes);
        }
        Quirk::NlriLostBesideMpReach if has_section(sections, Place::MpReach) => {
            sections.retain(|section| section.place != Place::NlriField);
        }
        _ => {}
    }
}

fn has_section(sections: &[Section], place: Place) -> bool {
    sections.iter().any(|section| section.place == place)
}
