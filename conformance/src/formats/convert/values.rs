//! Carries the value of a TLV from a revision to another.

use bmp::schema::{Field, FieldKind, TlvSpec};
use bmp::{FieldValue, Fields, Revision, Tlv};
use serde_json::{Map, Value, json};

use crate::formats::json::read::value_from_json;

/// The value in the target's layout and numbers, with optional fields that the target demands set to zero.
pub(super) fn translate(tlv: &Tlv<'_>, spec: &TlvSpec, target: &'static Revision) -> Option<Vec<u8>> {
    let has_same_layout = tlv.spec()?.layout == spec.layout;
    let Some(Ok(fields)) = tlv.fields() else { return has_same_layout.then(|| tlv.bytes().to_vec()) };
    let mut value = match numbering_of_fields(fields.clone(), target) {
        Numbering::Taken => return None,
        Numbering::Same if has_same_layout => tlv.bytes().to_vec(),
        _ => value_from_json(&reshaped(&fields, spec.fields), spec.fields, target).ok()?,
    };
    if spec.fields.last().is_some_and(|last| last.optional) {
        value.resize(value.len().max(spec.min_length.into()), 0);
    }
    Some(value)
}

/// What the target makes of the codes, flags and TLVs in a value, from best to worst.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Numbering {
    Same,
    /// The numbers differ, so the value has to go by their names.
    Different,
    /// A number that has no name means something there.
    Taken,
}

fn numbering_of_fields(fields: Fields<'_>, target: &Revision) -> Numbering {
    fields.map(|(field, value)| numbering(field, value, target)).max().unwrap_or(Numbering::Same)
}

fn numbering(field: &Field, value: FieldValue<'_>, target: &Revision) -> Numbering {
    match (value, field.kind) {
        (FieldValue::Code(number, name), FieldKind::Code(table)) => numbering_of_code(table, number, name, target),
        (FieldValue::Record(fields), _) => numbering_of_fields(fields, target),
        (FieldValue::List(items), _) => {
            items.map(|item| numbering(field, item, target)).max().unwrap_or(Numbering::Same)
        }
        (FieldValue::Tlvs(_), _) => Numbering::Different,
        _ => Numbering::Same,
    }
}

fn numbering_of_code(table: &str, number: u32, name: Option<&str>, target: &Revision) -> Numbering {
    let name_in_target = target.table(table).and_then(|table| table.name_of(number));
    if name_in_target == name {
        Numbering::Same
    } else if name.is_some() {
        Numbering::Different
    } else {
        Numbering::Taken
    }
}

/// A value's JSON, as an object or as its only field, whichever the other layout wants.
fn reshaped(fields: &Fields<'_>, layout: &[Field]) -> Value {
    let mut all: Map<String, Value> =
        fields.clone().map(|(field, value)| (field.name.to_owned(), json!(value))).collect();
    if all.len() == 1
        && let Some(sole) = Field::sole(layout)
        && let Some(value) = all.shift_remove(sole.name)
    {
        return value;
    }
    all.into()
}
