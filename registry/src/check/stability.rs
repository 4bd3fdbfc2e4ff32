//! One set of Rust types serves all revisions, so what those types fix must not vary.

use std::collections::HashMap;

use crate::model::{Entry, Registry, Revision, Table, standard};
use crate::parse::diagnostic::{Code, Problems};

/// An entry as the first revision that has it defines it.
#[derive(Clone, Copy)]
struct FirstSeen<'a> {
    revision: &'a Revision,
    entry: &'a Entry,
}

pub(super) fn check_across_revisions(registry: &Registry, problems: &mut Problems) {
    let mut first_tables: HashMap<String, &Table> = HashMap::new();
    let mut first_entries: HashMap<(&str, String), FirstSeen<'_>> = HashMap::new();
    // Unchanged revisions go first, so that the overlay's line is the one blamed.
    let mut revisions: Vec<_> = registry.revisions.iter().collect();
    revisions.sort_by_key(|revision| revision.overlaid);
    for revision in revisions {
        for table in revision.tables.values() {
            let first_table = *first_tables.entry(without_underscores(&table.name)).or_insert(table);
            compare_tables(table, first_table, problems);
            for entry in table.entries.values() {
                let key = (table.name.as_str(), without_underscores(&entry.name));
                let first = *first_entries.entry(key).or_insert(FirstSeen { revision, entry });
                compare_entries(table, entry, first, problems);
            }
        }
    }
}

/// Names that differ only in their underscores can make the same Rust name.
fn without_underscores(name: &str) -> String {
    name.replace('_', "")
}

fn compare_tables(table: &Table, first: &Table, problems: &mut Problems) {
    let makes_same_type = table.name == first.name
        && table.kind == first.kind
        && table.width == first.width
        && table.per_revision == first.per_revision;
    if !makes_same_type {
        let message = format!("`{}` has another `kind`, `width` or `per_revision` elsewhere", first.name);
        problems.add(Code::Unstable, &table.origin, message);
    }
}

fn compare_entries(table: &Table, entry: &Entry, first: FirstSeen<'_>, problems: &mut Problems) {
    let name = &entry.name;
    if first.entry.name != *name {
        let message = format!("`{name}` and `{}` make the same Rust name", first.entry.name);
        problems.add(Code::Duplicate, &entry.origin, message);
        return;
    }
    if let Some(was) = first.entry.code
        && entry.code.is_some_and(|now| now != was)
        && !may_be_renumbered(table, entry)
    {
        let earlier = &first.revision.name;
        let message = format!("`{name}` is {was} in {earlier}, and `{}` has the same numbers everywhere", table.name);
        problems.add(Code::Unstable, &entry.numbered_at, message);
    }
}

/// The codec finds a new message type by its name, so its number may vary like those of a `per_revision` table.
fn may_be_renumbered(table: &Table, entry: &Entry) -> bool {
    let is_new_message = table.name == standard::MESSAGE_TYPES && !standard::MESSAGES.contains(&entry.name.as_str());
    table.per_revision || is_new_message
}
