//! What changed between two revisions, and whether the wire notices.

use crate::model::{Entry, Registry, Revision, Table};
use crate::parse::file::TableKind;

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
            Some(old) => changes.compare(false, &format!("{} ", new.name), &old.allocation(), &new.allocation()),
            None => changes.add(false, format!("the table {} is new", new.name)),
        }
        let before = |name: &str| old.and_then(|old| numbered(old, name));
        for (_, gone) in old.iter().flat_map(|old| old.numbered()).filter(|(_, it)| numbered(new, &it.name).is_none()) {
            changes.add(true, format!("{}: {} loses its number, {}", new.name, gone.name, new.number(gone)));
        }
        for (_, entry) in new.numbered() {
            let subject = format!("{}: {}", new.name, entry.name);
            let Some(was) = before(&entry.name) else {
                let mut olds = old.iter().flat_map(|old| old.numbered());
                let holder = olds.find(|(_, other)| (other.code, other.pen) == (entry.code, entry.pen));
                let taken = holder.map(|(_, other)| format!(", which was {}", other.name));
                let layout = self.layouts.get(&entry.layout).filter(|_| new.kind == TableKind::Tlvs);
                let layout = layout.map_or(String::new(), |layout| format!(" ({layout})"));
                let text =
                    format!("{subject}{layout} is new, as {}{}", new.number(entry), taken.as_deref().unwrap_or(""));
                changes.add(taken.is_some() || entry.required, text);
                continue;
            };
            if (was.code, was.pen) != (entry.code, entry.pen) {
                changes.add(true, format!("{subject} moves from {} to {}", new.number(was), new.number(entry)));
            }
            if was.lengths() != entry.lengths() {
                changes.add(true, format!("{subject} has a length of {}, not {}", entry.lengths(), was.lengths()));
            }
            changes.compare(false, &format!("{subject} is "), &was.notes(), &entry.notes());
        }
    }
}

fn numbered<'a>(table: &'a Table, name: &str) -> Option<&'a Entry> {
    table.numbered().map(|(_, entry)| entry).find(|entry| entry.name == name)
}
