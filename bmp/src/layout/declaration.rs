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
    // Every revision in use has this form, and may send it with each message.
    if let Some([Field { kind: FieldKind::Capability, repeated: false, optional: false, .. }]) =
        tlv.spec().map(|spec| spec.fields)
    {
        let sound = tlv.parse::<Capability<'a>>().ok().filter(|capability| !capability.is_malformed());
        return sound.map(|capability| report(Declaration::Capability(capability))).is_some();
    }
    tlv.fields().and_then(Result::ok).map(|fields| of_record(fields, None, report)).is_some()
}

/// `outer` is the family of the record around this one.
fn of_record<'a>(fields: Fields<'a>, outer: Option<Family>, report: &mut dyn FnMut(Declaration<'a>)) {
    let mut afi = None;
    let mut safi = None;
    for_each_meaning(fields.clone(), &mut |meaning, number| match meaning {
        Meaning::Afi => afi = Some(number as u16),
        Meaning::Safi => safi = Some(number as u8),
        _ => {}
    });
    let family = afi.or(outer.map(|outer| outer.afi)).zip(safi.or(outer.map(|outer| outer.safi)));
    let family = family.map(|(afi, safi)| Family { afi, safi });
    for_each_meaning(fields.clone(), &mut |meaning, number| match meaning {
        Meaning::PathIds => report(Declaration::PathIds(family, number != 0)),
        Meaning::AddPathMode => report(Declaration::AddPathMode(family, number.try_into().unwrap_or(u8::MAX))),
        Meaning::LabelStacks => report(Declaration::LabelStacks(family, number != 0)),
        Meaning::LabelCount => report(Declaration::LabelStacks(family, number > 1)),
        Meaning::FourOctetAs => report(Declaration::AsWidth(if number == 0 { AsWidth::Two } else { AsWidth::Four })),
        Meaning::Afi | Meaning::Safi => {}
    });
    fields.for_each(|(_, value)| of_value(value, family, report));
}

fn of_value<'a>(value: FieldValue<'a>, family: Option<Family>, report: &mut dyn FnMut(Declaration<'a>)) {
    match value {
        FieldValue::Capability(capability) => report(Declaration::Capability(capability)),
        FieldValue::Record(fields) => of_record(fields, family, report),
        FieldValue::List(items) => items.for_each(|item| of_value(item, family, report)),
        _ => {}
    }
}

fn for_each_meaning(Fields(mut walk): Fields<'_>, report: &mut dyn FnMut(Meaning, u64)) {
    while let Ok(Some(part)) = walk.next() {
        for (meaning, _) in part.field.means.iter().filter(|(_, condition)| condition.holds(&walk.slots)) {
            report(*meaning, part.number());
        }
    }
}
