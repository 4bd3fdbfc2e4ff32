//! Cases with a TLV at the lengths that it allows, and just beyond them.

use bmp_registry::{Field, FieldType, Layout, Registry};
use serde_json::Value;

use super::maker::TlvCaseMaker;
use crate::suite::file::Vector;
use crate::suite::generated::record::SizeGoal;
use crate::suite::generated::sample::Sample;
use crate::suite::generated::template::{FEW, MANY};

/// The longest value that leaves room for a PEN, and for a container's header.
const LONGEST: u16 = 65_000;
/// The room that is left for those where the Length has only one byte.
const HEADROOM: u16 = 16;

pub(super) fn shortest_value<'a>(maker: &TlvCaseMaker<'a>) -> Option<Sample<'a>> {
    if is_flat(maker.registry, maker.layout()) {
        maker.value(&[], SizeGoal::AtLeast(maker.entry.min_length.into()))
    } else {
        maker.small_value(&[], 0)
    }
}

pub(super) fn vectors(maker: &TlvCaseMaker<'_>, shortest: &Sample<'_>) -> Vec<Vector> {
    let title = format!("of {} bytes, its shortest", shortest.bytes.len());
    let mut vectors = Vec::from_iter(maker.valid("shortest", &title, shortest));
    if is_flat(maker.registry, maker.layout()) {
        vectors.extend(of_flat_layout(maker, shortest.bytes.len()));
    } else {
        vectors.extend(of_structured_layout(maker));
    }
    vectors
}

/// Whether a value's length alone says which fields it has.
fn is_flat(registry: &Registry, layout: &Layout) -> bool {
    layout.fields.iter().all(|field| has_flat_type(registry, field) && stands_alone(field))
}

fn has_flat_type(registry: &Registry, field: &Field) -> bool {
    match &field.kind {
        FieldType::Record(inner) => is_flat(registry, &registry.layouts[inner]),
        FieldType::Utf8 | FieldType::Ascii | FieldType::Bytes | FieldType::Flags(_) => !field.ends_in_nul,
        FieldType::Number | FieldType::Address | FieldType::Code(_) | FieldType::Distinguisher => true,
        _ => false,
    }
}

/// Whether a field is whole bytes, has no length or count, and is one that no other field depends on.
fn stands_alone(field: &Field) -> bool {
    field.slot.is_none()
        && field.bits.is_none()
        && !field.is_computed
        && field.count.is_none()
        && field.length.is_none()
}

/// The longest value, and one byte beyond each end.
fn of_flat_layout(maker: &TlvCaseMaker<'_>, shortest_length: usize) -> Vec<Vector> {
    let mut vectors = Vec::new();
    let limit = length_limit(maker);
    let mut longest_length = shortest_length;
    if let Some(longest) = maker.value(&[], SizeGoal::AtMost(limit.into())) {
        longest_length = longest.bytes.len();
        if longest_length > shortest_length {
            vectors.extend(maker.valid("longest", &format!("of {longest_length} bytes"), &longest));
        }
    }
    vectors.extend(one_byte_short(maker, shortest_length));
    // One byte more is wrong only if the limit is the TLV's own.
    if limit == maker.entry.max_length {
        vectors.extend(maker.malformed("one-long", &Sample::filler(longest_length + 1)));
    }
    vectors
}

/// The longest value that the TLV allows and that its Length can say, with room to spare.
fn length_limit(maker: &TlvCaseMaker<'_>) -> u16 {
    let (_, length_size) = maker.table.header();
    let room = if length_size == 1 { u16::from(u8::MAX) - HEADROOM } else { LONGEST };
    maker.entry.max_length.min(room)
}

/// Short and long lists, and a sound value with a byte less or more.
fn of_structured_layout(maker: &TlvCaseMaker<'_>) -> Vec<Vector> {
    let mut vectors = Vec::new();
    for size in [FEW, MANY] {
        if let Some(value) = value_with_items(maker, size.items) {
            vectors.extend(maker.valid(size.name, size.title, &value));
        }
    }
    vectors.extend(one_byte_short(maker, maker.entry.min_length.into()));

    // A layout that takes the rest may well be sound with a byte less or more.
    if !maker.layout().takes_rest()
        && let Some(sound) = value_with_items(maker, FEW.items)
    {
        if let Some((_, cut)) = sound.bytes.split_last() {
            vectors.extend(maker.malformed("cut", &Sample::plain(cut.to_vec(), Value::Null)));
        }
        let mut with_stray_byte = sound.bytes;
        with_stray_byte.push(0);
        vectors.extend(maker.malformed("stray-byte", &Sample::plain(with_stray_byte, Value::Null)));
    }
    vectors
}

fn value_with_items<'a>(maker: &TlvCaseMaker<'a>, items: usize) -> Option<Sample<'a>> {
    maker.value(&[], SizeGoal::Each(items)).filter(|value| value.bytes.len() <= usize::from(LONGEST))
}

/// `None` if the value may be empty.
fn one_byte_short(maker: &TlvCaseMaker<'_>, shortest_length: usize) -> Option<Vector> {
    maker.malformed("one-short", &Sample::filler(shortest_length.checked_sub(1)?))
}
