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

/// What a change does to messages.
#[derive(Clone, Copy, PartialEq)]
enum Impact {
    BreaksWire,
    Harmless,
}

#[derive(Default)]
struct Changes(Vec<Change>);

impl Changes {
    fn add(&mut self, impact: Impact, text: String) {
        self.0.push(Change { breaks_wire: impact == Impact::BreaksWire, text });
    }

    /// Reports what only one of two lists has. Each change starts with `prefix`.
    fn compare(&mut self, impact: Impact, prefix: &str, old: &[String], new: &[String]) {
        for gone in old.iter().filter(|item| !new.contains(item)) {
            self.add(impact, format!("{prefix}no longer: {gone}"));
        }
        for added in new.iter().filter(|item| !old.contains(item)) {
            self.add(impact, format!("{prefix}now: {added}"));
        }
    }
}

impl Registry {
    /// What changes from `old` to `new`.
    pub fn diff(&self, old: &Revision, new: &Revision) -> Vec<Change> {
        let mut changes = Changes::default();
        if old.version != new.version {
            changes.add(Impact::BreaksWire, format!("the version goes from {} to {}", old.version, new.version));
        }
        changes.compare(Impact::BreaksWire, "", &old.features.list(), &new.features.list());
        for gone in old.tables.keys().filter(|&name| !new.tables.contains_key(name)) {
            changes.add(Impact::Harmless, format!("the table {gone} is gone"));
        }
        for table in new.tables.values() {
            self.diff_table(old.tables.get(&table.name), table, &mut changes);
        }
        changes.compare(Impact::Harmless, "", &self.describe_rules(old), &self.describe_rules(new));
        changes.0
    }

    fn describe_rules(&self, revision: &Revision) -> Vec<String> {
        let holding = self.rules.keys().filter(|id| self.citation(id, revision).is_some());
        holding.map(|id| format!("rule {id}")).collect()
    }

    fn diff_table(&self, old: Option<&Table>, new: &Table, changes: &mut Changes) {
        if let Some(old) = old {
            let prefix = format!("{} ", new.name);
            changes.compare(Impact::Harmless, &prefix, &old.allocation(), &new.allocation());
            changes.compare(Impact::BreaksWire, &prefix, &old.framing(), &new.framing());
            report_lost_entries(old, new, changes);
        } else {
            changes.add(Impact::Harmless, format!("the table {} is new", new.name));
        }
        for entry in new.entries.values() {
            match old.and_then(|old| old.entries.get(&entry.name)) {
                Some(was) if was.is_numbered() == entry.is_numbered() => self.diff_entry(new, was, entry, changes),
                // It has lost its number, which is reported above.
                Some(was) if was.is_numbered() => {}
                _ => self.report_new_entry(old, new, entry, changes),
            }
        }
    }

    fn report_new_entry(&self, old: Option<&Table>, new: &Table, entry: &Entry, changes: &mut Changes) {
        let layout = self.layout_of(new, entry).map_or(String::new(), |layout| format!(" ({layout})"));
        let subject = format!("{}: {}{layout} is new", new.name, entry.name);
        let number = new.number(entry);
        if !entry.is_numbered() {
            let why = if entry.code.is_some() { format!("yields {number}") } else { "is TBD".into() };
            changes.add(Impact::Harmless, format!("{subject}, with no number: it {why}"));
            return;
        }
        let mut old_entries = old.into_iter().flat_map(Table::numbered);
        if let Some((_, old_holder)) = old_entries.find(|(_, other)| other.has_same_number(entry)) {
            changes.add(Impact::BreaksWire, format!("{subject}, as {number}, which was {}", old_holder.name));
            return;
        }
        let old_messages_lack_it = entry.required && old.is_some();
        let impact = if old_messages_lack_it { Impact::BreaksWire } else { Impact::Harmless };
        changes.add(impact, format!("{subject}, as {number}"));
    }

    fn diff_entry(&self, table: &Table, was: &Entry, entry: &Entry, changes: &mut Changes) {
        let subject = format!("{}: {}", table.name, entry.name);
        // No message can have an entry that has no number.
        let impact = if entry.is_numbered() { Impact::BreaksWire } else { Impact::Harmless };
        if !was.has_same_number(entry) {
            changes.add(impact, format!("{subject} moves from {} to {}", table.number(was), table.number(entry)));
        }
        let old_fields = self.describe_fields(table, was);
        let new_fields = self.describe_fields(table, entry);
        if old_fields != new_fields {
            changes.add(impact, format!("{subject} has {new_fields}, not {old_fields}"));
        } else if was.lengths() != entry.lengths() {
            changes.add(impact, format!("{subject} has a length of {}, not {}", entry.lengths(), was.lengths()));
        }
        changes.compare(Impact::Harmless, &format!("{subject} is "), &was.notes(), &entry.notes());
    }

    fn describe_fields(&self, table: &Table, entry: &Entry) -> String {
        match self.layout_of(table, entry) {
            Some(layout) => format!("({layout})"),
            None => "no layout".into(),
        }
    }
}

/// Reports the entries of `old` that are gone from `new`, or have no number there.
fn report_lost_entries(old: &Table, new: &Table, changes: &mut Changes) {
    for was in old.entries.values() {
        let now = new.entries.get(&was.name);
        if was.is_numbered() && !now.is_some_and(Entry::is_numbered) {
            let text = format!("{}: {} loses its number, {}", new.name, was.name, new.number(was));
            changes.add(Impact::BreaksWire, text);
        } else if now.is_none() {
            changes.add(Impact::Harmless, format!("{}: {}, which had no number, is gone", new.name, was.name));
        }
    }
}
