//! A revision's tables as text, for `bmpspec registry show`.

use std::collections::HashSet;

use bmp_registry::{Entry, Layout, Registry, Revision, Table, TableKind, printable};

pub(super) fn text(registry: &Registry, revision: &Revision) -> String {
    let mut lines = vec![format!("{}: version {}, {}", revision.name, revision.version, revision.spec)];
    for feature in revision.features.list() {
        lines.push(format!("  {feature}"));
    }
    for table in revision.tables.values() {
        lines.push(String::new());
        lines.extend(table_lines(registry, table));
    }
    for layout in nested_layouts(registry, revision) {
        lines.push(String::new());
        lines.push(format!("{}: {} ({})", layout.name, layout.title, layout.spec));
        lines.push(format!("  {layout}"));
    }
    lines.iter().map(|line| printable(line.trim_end()) + "\n").collect()
}

fn table_lines(registry: &Registry, table: &Table) -> Vec<String> {
    let mut lines = vec![format!("{}: {} ({})", table.name, table.title, table.spec)];
    let properties = [table.framing(), table.allocation()].concat().join("; ");
    if !properties.is_empty() {
        lines.push(format!("  {properties}"));
    }
    let width = table.entries.keys().map(String::len).max().unwrap_or(0);
    for entry in table.entries.values() {
        let details = details(registry, table, entry);
        lines.push(format!("  {:>5}  {:width$}  {}{details}", table.number(entry), entry.name, entry.title));
    }
    lines
}

/// An entry's layout, lengths and notes in brackets, if it has any.
fn details(registry: &Registry, table: &Table, entry: &Entry) -> String {
    let mut details = Vec::new();
    if let Some(layout) = registry.layout_of(table, entry) {
        details.push(layout.to_string());
    }
    if table.kind == TableKind::Tlvs {
        details.push(format!("length {}", entry.lengths()));
    }
    details.extend(entry.notes());
    if details.is_empty() { String::new() } else { format!(" [{}]", details.join("; ")) }
}

/// The layouts that only other layouts name.
fn nested_layouts<'a>(registry: &'a Registry, revision: &'a Revision) -> Vec<&'a Layout> {
    let mut entries = Vec::new();
    for table in revision.tables.values() {
        entries.extend(table.entries.values().filter(|entry| registry.layout_of(table, entry).is_some()));
    }
    let named_by_entries: HashSet<&str> = entries.iter().map(|entry| entry.layout.as_str()).collect();
    let mut layouts = registry.layouts_within(entries.into_iter());
    layouts.retain(|layout| !named_by_entries.contains(layout.name.as_str()));
    layouts
}
