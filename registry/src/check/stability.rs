//! One set of Rust types serves all revisions, so what those types fix must not vary.

use std::collections::HashMap;

use crate::model::{Entry, Registry, Table, standard};
use crate::parse::diagnostic::{Code, Problems};

pub(super) fn across_revisions(registry: &Registry, problems: &mut Problems) {
    let mut tables: HashMap<String, &Table> = HashMap::new();
    let mut entries: HashMap<(&str, String), (&str, &Entry)> = HashMap::new();
    // Unchanged revisions go first, so that the overlay's line is the one blamed.
    let mut revisions: Vec<_> = registry.revisions.iter().collect();
    revisions.sort_by_key(|revision| revision.overlaid);
    for revision in revisions {
        for table in revision.tables.values() {
            let first = *tables.entry(table.name.replace('_', "")).or_insert(table);
            let shape = |table: &Table| (table.name.clone(), table.kind, table.width, table.per_revision);
            if shape(first) != shape(table) {
                let message = format!("`{}` has another `kind`, `width` or `per_revision` elsewhere", first.name);
                problems.add(Code::Unstable, &table.origin, message);
            }
            for entry in table.entries.values() {
                let key = (table.name.as_str(), entry.name.replace('_', ""));
                let (earlier, first) = *entries.entry(key).or_insert((&revision.name, entry));
                compare(table, entry, first, earlier, problems);
            }
        }
    }
}

fn compare(table: &Table, entry: &Entry, first: &Entry, earlier: &str, problems: &mut Problems) {
    let name = &entry.name;
    if first.name != *name {
        problems.add(Code::Duplicate, &entry.origin, format!("`{name}` and `{}` make the same Rust name", first.name));
    } else if let (false, Some(was), Some(now)) = (table.per_revision, first.code, entry.code)
        && was != now
        && !is_new_message(table, entry)
    {
        let message = format!("`{name}` is {was} in {earlier}, and `{}` has the same numbers everywhere", table.name);
        problems.add(Code::Unstable, &entry.numbered_at, message);
    }
}

/// The codec finds these by their names.
fn is_new_message(table: &Table, entry: &Entry) -> bool {
    table.name == standard::MESSAGE_TYPES && !standard::MESSAGES.contains(&entry.name.as_str())
}
