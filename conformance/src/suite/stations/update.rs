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
        let multiprotocol: Vec<Section> =
            attributes.iter().filter_map(|attribute| report.tolerate(multiprotocol_section(attribute))?).collect();

        let has_only_attributes = is_whole && withdrawn_routes.is_empty() && nlri_field.is_empty();
        let end_of_rib = match multiprotocol.as_slice() {
            [] if has_only_attributes && attribute_bytes.is_empty() => Some(Family::IPV4_UNICAST),
            [only] if has_only_attributes && attributes.len() == 1 && only.place == Place::MpUnreach => {
                (only.nlris.is_empty() || quirk == Quirk::MpWithdrawalAsEndOfRib).then_some(only.family)
            }
            _ => None,
        };

        let mut sections = vec![ipv4_section(Place::WithdrawnRoutes, withdrawn_routes)];
        sections.extend(multiprotocol);
        sections.push(ipv4_section(Place::NlriField, nlri_field));
        sections.retain(|section| !section.nlris.is_empty());
        rearrange(&mut sections, quirk);
        Ok(Self { attributes, sections, end_of_rib })
    }
}

/// Fills `attributes`, so that those before a fault are kept.
fn read_attributes<'a>(bytes: &'a [u8], quirk: Quirk, attributes: &mut Vec<Attribute<'a>>) -> Result<(), Fault> {
    let mut cursor = Cursor::new(bytes);
    while !cursor.is_empty() {
        let [flags, code] = cursor.array()?;
        let is_extended = flags & EXTENDED_LENGTH != 0 && quirk != Quirk::ExtendedLengthIgnored;
        let value = if is_extended { cursor.take_after_u16()? } else { cursor.take_after_u8()? };
        if quirk == Quirk::UnknownAttributeEndsList && !matches!(code, 1..=10 | 14..=18 | 32) {
            break;
        }
        if attributes.iter().all(|earlier| earlier.code != code) {
            attributes.push(Attribute { code, value });
        }
    }
    Ok(())
}

fn multiprotocol_section<'a>(attribute: &Attribute<'a>) -> Result<Option<Section<'a>>, Fault> {
    let place = match attribute.code {
        MP_REACH_NLRI => Place::MpReach,
        MP_UNREACH_NLRI => Place::MpUnreach,
        _ => return Ok(None),
    };
    let mut cursor = Cursor::new(attribute.value);
    let family = Family::read(&mut cursor)?;
    let mut next_hop: &[u8] = &[];
    if place == Place::MpReach {
        next_hop = cursor.take_after_u8()?;
        let _reserved = cursor.u8()?;
    }
    Ok(Some(Section { place, family, next_hop, nlris: cursor.rest() }))
}

fn ipv4_section(place: Place, nlris: &[u8]) -> Section<'_> {
    Section { place, family: Family::IPV4_UNICAST, next_hop: &[], nlris }
}

fn rearrange(sections: &mut Vec<Section>, quirk: Quirk) {
    let has = |place| sections.iter().any(|section| section.place == place);
    match quirk {
        Quirk::NlriFieldCountedFirst => sections.sort_by_key(|section| section.place.is_multiprotocol()),
        Quirk::WithdrawalsLostBesideNlri if has(Place::NlriField) => {
            sections.retain(|section| section.place != Place::WithdrawnRoutes);
        }
        Quirk::NlriLostBesideMpReach if has(Place::MpReach) => {
            sections.retain(|section| section.place != Place::NlriField);
        }
        _ => {}
    }
}
