//! Makes, changes and finishes one table of a revision.

use indexmap::IndexMap;

use super::entry::{new_entry, patch_entry};
use super::patch::{copy_given_keys, remove};
use crate::model::{Entry, Standing, Table, standard};
use crate::parse::diagnostic::{Code, Origin, Problems};
use crate::parse::file::{EntryPatch, Resolution, TableKind, TablePatch};
use crate::parse::layer::{Layer, absolute};

pub(super) fn new_table(name: &str, kind: TableKind, layer: &Layer, origin: &Origin) -> Table {
    Table {
        name: name.into(),
        title: name.into(),
        iana: None,
        spec: layer.document.clone(),
        kind,
        width: None,
        length_width: None,
        length_counts_header: false,
        indexed: name == standard::INDEXED_TABLE,
        enterprise: true,
        per_revision: kind == TableKind::Tlvs,
        policy: None,
        ranges: Vec::new(),
        reserved: Vec::new(),
        entries: IndexMap::new(),
        from_overlay: layer.is_overlay,
        origin: origin.clone(),
    }
}

pub(super) fn patch_table(
    table: &mut Table,
    patch: &TablePatch,
    layer: &Layer,
    origin: &Origin,
    problems: &mut Problems,
) {
    copy_given_keys!(table, patch, title, iana, kind, width, per_revision, policy, ranges, reserved);
    copy_given_keys!(table, patch, length_width, length_counts_header, indexed, enterprise);
    // Only a 16-bit Type can have the E-bit.
    if table.width != Some(16) {
        table.enterprise = false;
    }
    if let Some(spec) = &patch.spec {
        table.spec = layer.cite(spec);
    }
    // A mistake in the table's form is blamed on the last file that changed the form.
    if changes_form(patch) {
        table.origin = origin.clone();
    }
    remove(&mut table.entries, &patch.remove, origin, problems);
    for (name, entry_patch) in &patch.entries {
        add_or_patch_entry(table, name, entry_patch, layer, origin.at(&["entries", name]), problems);
    }
}

fn changes_form(patch: &TablePatch) -> bool {
    patch.kind.is_some()
        || patch.width.is_some()
        || patch.length_width.is_some()
        || patch.length_counts_header.is_some()
        || patch.indexed.is_some()
        || patch.enterprise.is_some()
        || patch.ranges.is_some()
        || patch.per_revision.is_some()
}

fn add_or_patch_entry(
    table: &mut Table,
    name: &str,
    patch: &EntryPatch,
    layer: &Layer,
    origin: Origin,
    problems: &mut Problems,
) {
    if !table.entries.contains_key(name) && patch.code.is_none() {
        let message = format!("`{}` has no entry `{name}`, and a new one needs a `code`", table.name);
        problems.add(Code::Incomplete, &origin, message);
        return;
    }
    // An entry with no citation takes its table's when the table is finished, unless another document adds it.
    let spec = if layer.origin.source == table.origin.source { String::new() } else { layer.document.clone() };
    let entry = table.entries.entry(name.to_owned()).or_insert_with(|| new_entry(name, spec, patch));
    patch_entry(entry, patch, layer, origin);
    // Of two entries with one number, the later to take it is at fault, so a newly numbered entry goes last.
    if patch.code.is_some()
        && let Some(index) = table.entries.get_index_of(name)
    {
        table.entries.move_index(index, table.entries.len() - 1);
    }
}

/// Completes the citations with the revision's `document`, and decides which entry has each number.
pub(super) fn finish_table(table: &mut Table, document: &str) {
    table.spec = absolute(&table.spec, document);
    for entry in table.entries.values_mut() {
        entry.spec = if entry.spec.is_empty() { table.spec.clone() } else { absolute(&entry.spec, document) };
    }
    sort_entries(table);
    assign_standings(table);
}

/// Sorts the entries by number. Of those with the same number, the one that keeps it comes first.
fn sort_entries(table: &mut Table) {
    table.entries.sort_by_cached_key(|_, entry| {
        let gives_way = matches!(resolution(entry), Some(Resolution::Yields | Resolution::ByLength));
        (entry.code.is_none(), entry.pen, entry.code, gives_way)
    });
}

/// The entries must be sorted.
fn assign_standings(table: &mut Table) {
    let mut previous_number = None;
    for entry in table.entries.values_mut() {
        let number = Some((entry.pen, entry.code));
        entry.standing = if entry.code.is_none() {
            Standing::Tbd
        } else if number != previous_number {
            Standing::InForce
        } else if resolution(entry) == Some(Resolution::ByLength) {
            Standing::ByLength
        } else {
            Standing::Displaced
        };
        previous_number = number;
    }
}

fn resolution(entry: &Entry) -> Option<Resolution> {
    entry.clash.as_ref().map(|clash| clash.resolution)
}
