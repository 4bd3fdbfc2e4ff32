//! What changed between two revisions, and whether the wire notices.

use crate::model::{Entry, Registry, Revision, Table};

/// One difference between two revisions.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// Some message that is right in one revision is misread in the other.
    pub breaks_wire: bool,
    /// The change in words.
    pub text: String,
}

#[derive(Default)]
struct Changes(Vec<Change>);

impl Changes {
    fn add(&mut self, breaks_wire: bool, text: String) {
        self.0.push(Change { breaks_wire, text });
    }

    /// Reports what only one of two lists has.
    fn compare(&mut self, breaks_wire: bool, subject: &str, old: &[String], new: &[String]) {
        for gone in old.iter().filter(|item| !new.contains(item)) {
            self.add(breaks_wire, format!("{subject}no longer: {gone}"));
        }
        for added in new.iter().filter(|item| !old.contains(item)) {
            self.add(breaks_wire, format!("{subject}now: {added}"));
        }
    }
}

impl Registry {
    /// What changes from `old` to `new`.
    pub fn diff(&self, old: &Revision, new: &Revision) -> Vec<Change> {
        let mut changes = Changes::default();
        if old.version != new.version {
            changes.add(true, format!("the version goes from {} to {}", old.version, new.version));
        }
        changes.compare(true, "", &old.features.list(), &new.features.list());
        for gone in old.tables.keys().filter(|&name| !new.tables.contains_key(name)) {
            changes.add(false, format!("the table {gone} is gone"));
        }
        for table in new.tables.values() {
            self.diff_table(old.tables.get(&table.name), table, &mut changes);
        }
        let rules = |revision| -> Vec<String> {
            self.rules
                .keys()
                .filter(|id| self.citation(id, revision).is_some())
                .map(|id| format!("rule {id}"))
                .collect()
        };
        changes.compare(false, "", &rules(old), &rules(new));
        changes.0
    }

    fn diff_table(&self, old: Option<&Table>, new: &Table, changes: &mut Changes) {
        match old {
            Some(old) => {
                changes.compare(false, &format!("{} ", new.name), &old.allocation(), &new.allocation());
                changes.compare(true, &format!("{} ", new.name), &old.framing(), &new.framing());
            }
            None => changes.add(false, format!("the table {} is new", new.name)),
        }
        for gone in old.iter().flat_map(|old| old.entries.values()) {
            if gone.is_numbered() && numbered(new, &gone.name).is_none() {
                changes.add(true, format!("{}: {} loses its number, {}", new.name, gone.name, new.number(gone)));
            } else if !new.entries.contains_key(&gone.name) {
                changes.add(false, format!("{}: {}, which had no number, is gone", new.name, gone.name));
            }
        }
        for entry in new.entries.values() {
            match old.and_then(|old| old.entries.get(&entry.name)) {
                Some(was) if was.is_numbered() == entry.is_numbered() => self.diff_entry(new, was, entry, changes),
                Some(was) if was.is_numbered() => {}
                _ => self.new_entry(old, new, entry, changes),
            }
        }
    }

    fn new_entry(&self, old: Option<&Table>, new: &Table, entry: &Entry, changes: &mut Changes) {
        let layout = self.layout_of(new, entry).map_or(String::new(), |layout| format!(" ({layout})"));
        let subject = format!("{}: {}{layout} is new", new.name, entry.name);
        if !entry.is_numbered() {
            let why = if entry.code.is_some() { format!("yields {}", new.number(entry)) } else { "is TBD".into() };
            return changes.add(false, format!("{subject}, with no number: it {why}"));
        }
        let mut olds = old.iter().flat_map(|old| old.numbered());
        let holder = olds.find(|(_, other)| (other.code, other.pen) == (entry.code, entry.pen));
        let taken = holder.map_or(String::new(), |(_, other)| format!(", which was {}", other.name));
        changes.add(
            holder.is_some() || (entry.required && old.is_some()),
            format!("{subject}, as {}{taken}", new.number(entry)),
        );
    }

    fn diff_entry(&self, table: &Table, was: &Entry, entry: &Entry, changes: &mut Changes) {
        let subject = format!("{}: {}", table.name, entry.name);
        let is_on_wire = entry.is_numbered();
        if (was.code, was.pen) != (entry.code, entry.pen) {
            changes.add(is_on_wire, format!("{subject} moves from {} to {}", table.number(was), table.number(entry)));
        }
        let fields = |entry| self.layout_of(table, entry).map_or("no layout".into(), |layout| format!("({layout})"));
        if fields(was) != fields(entry) {
            changes.add(is_on_wire, format!("{subject} has {}, not {}", fields(entry), fields(was)));
        } else if was.lengths() != entry.lengths() {
            changes.add(is_on_wire, format!("{subject} has a length of {}, not {}", entry.lengths(), was.lengths()));
        }
        changes.compare(false, &format!("{subject} is "), &was.notes(), &entry.notes());
    }
}

fn numbered<'a>(table: &'a Table, name: &str) -> Option<&'a Entry> {
    table.entries.get(name).filter(|entry| entry.is_numbered())
}
