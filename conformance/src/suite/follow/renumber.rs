//! Changes the numbers in a case's bytes from those of one revision to those of another.

use std::collections::HashMap;

use bmp_registry::{Entry, Table, TableKind};

use super::uses::{Number, Occurrence, Uses};
use crate::suite::catalog_revision::CatalogRevision;
use crate::suite::not_applicable::Reason;

pub(super) struct Renumbering<'a> {
    pub(super) from: CatalogRevision<'a>,
    pub(super) to: CatalogRevision<'a>,
}

impl Renumbering<'_> {
    /// Returns how many numbers were changed.
    pub(super) fn apply(&self, uses: &Uses, bytes: &mut [u8]) -> Result<usize, Reason> {
        let mut new_codes: HashMap<Number, u32> = HashMap::new();
        let mut changed = 0;
        for occurrence in &uses.occurrences {
            let number = occurrence.number;
            let new_code = match new_codes.get(&number) {
                Some(&known) => known,
                None => {
                    let new_code = self.new_code(number)?;
                    new_codes.insert(number, new_code);
                    new_code
                }
            };
            if new_code != number.code {
                overwrite(bytes, occurrence, new_code)?;
                changed += 1;
            }
        }
        Ok(changed)
    }

    /// The number that means in the new revision what this one meant in the old.
    fn new_code(&self, number: Number) -> Result<u32, Reason> {
        let table = number.table;
        let Some(old) = self.from.model().tables.get(table) else { return Ok(number.code) };
        let new = self.to.model().tables.get(table).ok_or_else(|| format!("there is no table {table}"))?;
        if !has_same_form(old, new) {
            return Err(format!("{table} has another form"));
        }
        match number.name.and_then(|name| old.entries.get(name)) {
            Some(entry) => self.new_code_of_entry(number, entry, old, new),
            None => {
                check_still_unassigned(number, old, new)?;
                Ok(number.code)
            }
        }
    }

    /// `entry` is what the old table has for the number.
    fn new_code_of_entry(&self, number: Number, entry: &Entry, old: &Table, new: &Table) -> Result<u32, Reason> {
        let table = number.table;
        let name = &entry.name;
        let Some(successor) = new.entries.get(name).filter(|successor| successor.code.is_some()) else {
            return Err(format!("{table} has no {name}"));
        };
        let means_the_same = has_same_terms(entry, successor) && self.has_same_fields(entry, successor);
        if !means_the_same || old.shares_number(entry) != new.shares_number(successor) {
            return Err(format!("{name} is defined otherwise in {table}"));
        }
        if let Some((code, _)) = reported_numbers(new).find(|(_, numbered)| numbered.name == *name) {
            return Ok(code);
        }
        // The entry has yielded its number, and is read only where a value does not fit the number's holder.
        if successor.code == entry.code && holder_of_number(old, entry) == holder_of_number(new, successor) {
            return Ok(number.code);
        }
        Err(format!("{name} shares its number otherwise in {table}"))
    }

    /// Whether two entries have the same fields, in their own layouts and in all the records within those.
    fn has_same_fields(&self, old: &Entry, new: &Entry) -> bool {
        let old_layouts = self.from.registry().layouts_within([old].into_iter());
        let new_layouts = self.to.registry().layouts_within([new].into_iter());
        let old_fields = old_layouts.iter().map(|layout| &layout.fields);
        let new_fields = new_layouts.iter().map(|layout| &layout.fields);
        old_fields.eq(new_fields)
    }
}

fn overwrite(bytes: &mut [u8], occurrence: &Occurrence, new_code: u32) -> Result<(), Reason> {
    let number = occurrence.number;
    let field = match &occurrence.span {
        // Events name a statistic by its number, so new bytes would not fit them.
        Some(span) if number.table != "statistic" => bytes.get_mut(span.clone()),
        _ => None,
    };
    let Some(field) = field else {
        return Err(format!("{} has moved in {}", number.name.unwrap_or_default(), number.table));
    };
    // Only the bits that differ are flipped, so that those beside the number, such as the E-bit, stay.
    let flips = (new_code ^ number.code).to_le_bytes();
    for (byte, flip) in field.iter_mut().rev().zip(flips) {
        *byte ^= flip;
    }
    Ok(())
}

fn check_still_unassigned(number: Number, old: &Table, new: &Table) -> Result<(), Reason> {
    let Number { table, code, pen, .. } = number;
    let assigned = reported_numbers(new).find(|(assigned, entry)| *assigned == code && entry.pen == pen);
    if let Some((_, holder)) = assigned {
        return Err(format!("it takes {code} in {table} to be unassigned, and that is {}", holder.name));
    }
    if old.reserved.contains(&code) != new.reserved.contains(&code) {
        return Err(format!("{table} reserves other numbers"));
    }
    Ok(())
}

/// Whether the numbers of two tables, and the headers of their TLVs, look the same on the wire.
fn has_same_form(old: &Table, new: &Table) -> bool {
    old.width == new.width
        && old.length_width == new.length_width
        && old.length_counts_header == new.length_counts_header
        && old.indexed == new.indexed
        && old.enterprise == new.enterprise
}

/// Whether two entries agree in all that a case can rest on, apart from their numbers and layouts.
fn has_same_terms(old: &Entry, new: &Entry) -> bool {
    old.standing == new.standing
        && old.pen == new.pen
        && old.role == new.role
        && old.required == new.required
        && old.repeat == new.repeat
        && old.per == new.per
        && old.index == new.index
        && old.min_length == new.min_length
        && old.max_length == new.max_length
        && old.loc_rib == new.loc_rib
}

/// The name of the entry that `yielding` has yielded its number to.
fn holder_of_number<'t>(table: &'t Table, yielding: &Entry) -> Option<&'t String> {
    let (_, holder) = table.numbered().find(|(code, _)| Some(*code) == yielding.code)?;
    Some(&holder.name)
}

/// Each entry with the number that the codec reports for it, which in a table of masks is the mask.
fn reported_numbers(table: &Table) -> impl Iterator<Item = (u32, &Entry)> {
    table.numbered().map(move |(position, entry)| match entry.code {
        Some(mask) if table.kind == TableKind::Masks => (mask, entry),
        _ => (position, entry),
    })
}
