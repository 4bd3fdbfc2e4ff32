//! Boundary cases for one TLV.

mod indexes;
mod lengths;
mod maker;
mod unknown;

use bmp_registry::{Entry, Field, FieldType, IndexRule, Registry, Revision, Table};

use self::maker::TlvCaseMaker;
use super::choice::Choice;
use super::record::SizeGoal;
use super::{scalars, variants};
use crate::suite::file::Vector;

/// A case that cannot be made, for this layout or in this revision, is left out.
pub(super) fn vectors(
    registry: &Registry,
    revision: &Revision,
    table: &Table,
    entry: &Entry,
    code: u32,
) -> Vec<Vector> {
    let maker = TlvCaseMaker { registry, revision, table, entry, code };
    let mut vectors = from_shortest_value(&maker).unwrap_or_default();
    // A variant may have a length that the TLV allows, even where the layout's first form has none.
    for variant in variants::of(registry, revision, maker.layout()) {
        if let Some(value) = maker.small_value(&variant.choices, 1) {
            vectors.extend(maker.valid(&variant.name(), &variant.title(), &value));
        }
    }
    vectors
}

/// The cases of lengths, repeats, places and indexes, which all start from the shortest value.
fn from_shortest_value(maker: &TlvCaseMaker<'_>) -> Option<Vec<Vector>> {
    let TlvCaseMaker { revision, table, entry, .. } = maker;
    let shortest = lengths::shortest_value(maker)?;
    let mut vectors = lengths::vectors(maker, &shortest);
    vectors.extend(maker.repeated(&shortest));
    vectors.extend(unknown::misplaced(maker, &shortest));
    vectors.extend(largest_number(maker));
    if revision.features.enterprise_bit != 0 && table.enterprise {
        vectors.extend(unknown::with_other_pen(maker, &shortest));
    }
    if table.indexed && entry.index != IndexRule::Zero {
        vectors.extend(indexes::vectors(maker, &shortest));
    }
    Some(vectors)
}

/// A value that is one number, at its largest. A value with several has no such case, since one may bound another.
fn largest_number(maker: &TlvCaseMaker<'_>) -> Option<Vector> {
    let [field] = &maker.layout().fields[..] else { return None };
    if field.kind != FieldType::Number {
        return None;
    }
    let choices = [Choice::Number(field, largest_allowed(field))];
    let value = maker.value(&choices, SizeGoal::AtLeast(maker.entry.min_length.into()))?;
    maker.valid("largest", "with its largest value", &value)
}

fn largest_allowed(field: &Field) -> u64 {
    let largest_listed = field.values.iter().copied().max();
    largest_listed.or(field.max).unwrap_or(scalars::largest(field))
}
