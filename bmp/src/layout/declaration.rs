//! What a Stateless Parsing TLV says, in whatever form its layout has.

use super::fields::{FieldValue, Fields};
use crate::bgp::{AsWidth, Capability, Family};
use crate::schema::{Field, FieldKind, Meaning};
use crate::tlv::Tlv;

/// One thing that a TLV says of its message's UPDATE. With no family, it holds for all.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declaration<'a> {
    /// The UPDATE was written under this capability.
    Capability(Capability<'a>),
    /// Whether NLRIs have path IDs.
    PathIds(Option<Family>, bool),
    /// The router's ADD-PATH mode.
    AddPathMode(Option<Family>, u8),
    /// Whether NLRIs may have several labels.
    LabelStacks(Option<Family>, bool),
    /// The width of AS numbers.
    AsWidth(AsWidth),
}

/// Reports all that a TLV with the role of parsing says. Returns `false`, and reports nothing, if it is malformed.
#[inline]
pub fn declarations<'a>(tlv: &Tlv<'a>, report: &mut dyn FnMut(Declaration<'a>)) -> bool {
    // Every revision in use has this form, and a router may send it with each message, so it has a fast path.
    if tlv.spec().is_some_and(|spec| is_one_capability(spec.fields)) {
        let Ok(capability) = tlv.parse::<Capability<'a>>() else { return false };
        if capability.is_malformed() {
            return false;
        }
        report(Declaration::Capability(capability));
        return true;
    }
    let Some(Ok(fields)) = tlv.fields() else { return false };
    report_record(fields, None, report);
    true
}

#[inline]
fn is_one_capability(layout: &[Field]) -> bool {
    matches!(layout, [Field { kind: FieldKind::Capability, repeated: false, optional: false, .. }])
}

/// `outer` is the family of the record around this one.
fn report_record<'a>(fields: Fields<'a>, outer: Option<Family>, report: &mut dyn FnMut(Declaration<'a>)) {
    let family = family_of(fields.clone(), outer);
    for_each_meaning(fields.clone(), &mut |meaning, number| match meaning {
        Meaning::PathIds => report(Declaration::PathIds(family, number != 0)),
        Meaning::AddPathMode => report(Declaration::AddPathMode(family, number.try_into().unwrap_or(u8::MAX))),
        Meaning::LabelStacks => report(Declaration::LabelStacks(family, number != 0)),
        Meaning::LabelCount => report(Declaration::LabelStacks(family, number > 1)),
        Meaning::FourOctetAs => report(Declaration::AsWidth(if number == 0 { AsWidth::Two } else { AsWidth::Four })),
        Meaning::Afi | Meaning::Safi => {}
    });
    for (_, value) in fields {
        report_value(value, family, report);
    }
}

/// The family that a record is about. An AFI or a SAFI that it lacks is that of the `outer` record.
fn family_of(fields: Fields<'_>, outer: Option<Family>) -> Option<Family> {
    let mut afi = outer.map(|outer| outer.afi);
    let mut safi = outer.map(|outer| outer.safi);
    for_each_meaning(fields, &mut |meaning, number| match meaning {
        Meaning::Afi => afi = Some(number as u16),
        Meaning::Safi => safi = Some(number as u8),
        _ => {}
    });
    Some(Family { afi: afi?, safi: safi? })
}

fn report_value<'a>(value: FieldValue<'a>, family: Option<Family>, report: &mut dyn FnMut(Declaration<'a>)) {
    match value {
        FieldValue::Capability(capability) => report(Declaration::Capability(capability)),
        FieldValue::Record(fields) => report_record(fields, family, report),
        FieldValue::List(items) => items.for_each(|item| report_value(item, family, report)),
        _ => {}
    }
}

/// Reports the number of each field with each of its meanings whose condition holds.
fn for_each_meaning(fields: Fields<'_>, report: &mut dyn FnMut(Meaning, u64)) {
    let Fields(mut walk) = fields;
    while let Ok(Some(part)) = walk.next() {
        for (meaning, condition) in part.field.means {
            if condition.holds(&walk.slots) {
                report(*meaning, part.number());
            }
        }
    }
}
