//! Whether a revision has every table that its messages and TLVs hold, and whether their nesting comes to an end.

use std::collections::HashMap;

use crate::model::{Entry, Field, FieldType, Layout, Registry, Revision, Table};
use crate::parse::diagnostic::{Code, Mistake, Problems};
use crate::parse::file::{Role, TableKind};

/// Readers call themselves for each level, so the levels are bounded.
const DEEPEST: usize = 16;

/// The codec keeps a TLV's table in one byte.
const MOST_TABLES: usize = 200;

pub(super) fn check_revision(registry: &Registry, revision: &Revision, problems: &mut Problems) {
    let mut walk = Walk { registry, revision, depths: HashMap::new() };
    let tables = revision.tables.values().filter(|table| table.kind == TableKind::Tlvs);
    if let Some(table) = tables.clone().nth(MOST_TABLES) {
        problems.add(Code::Layout, &table.origin, format!("a revision has at most {MOST_TABLES} tables of TLVs"));
    }
    for entry in tables.flat_map(|table| table.entries.values()) {
        if let Err(mistake) = walk.depth_of_value(&entry.layout, 0) {
            blame(entry, &mistake, problems);
        }
    }
    for (_, entry, layout) in registry.messages(revision).filter(|(.., layout)| !layout.is_standard()) {
        if let Err(mistake) = walk.depth_of_message(layout) {
            blame(entry, &mistake, problems);
        }
    }
}

/// The message of each mistake here is worded to follow the name of an entry.
fn blame(entry: &Entry, mistake: &Mistake, problems: &mut Problems) {
    problems.add(mistake.code, &entry.origin, format!("`{}` {}", entry.name, mistake.message));
}

/// A walk down through layouts. A `level` counts the layouts above a place, and a depth those from there on down.
struct Walk<'a> {
    registry: &'a Registry,
    revision: &'a Revision,
    /// How many levels each layout has, itself included, or what is wrong with it.
    depths: HashMap<&'a str, Result<usize, Mistake>>,
}

impl<'a> Walk<'a> {
    fn depth_of_message(&mut self, layout: &'a Layout) -> Result<usize, Mistake> {
        refuse_flags_without_width(layout)?;
        self.depth_of_fields(layout, 0)
    }

    fn depth_of_value(&mut self, name: &'a str, level: usize) -> Result<usize, Mistake> {
        let Some(layout) = self.registry.layouts.get(name) else { return Ok(0) };
        if layout.fields.iter().any(|field| field.of_message) {
            let message = format!("has `{name}` as a value, though that is the layout of a message");
            return Err(Mistake::new(Code::Layout, message));
        }
        if level > DEEPEST {
            return Err(too_deep(name));
        }
        if !self.depths.contains_key(name) {
            // To meet the layout again while it is being walked means that it holds itself.
            self.depths.insert(name, Err(too_deep(name)));
            let depth = self.depth_of_fields(layout, level);
            self.depths.insert(name, depth);
        }
        let depth = self.depths[name].clone()?;
        if level + depth > DEEPEST {
            return Err(too_deep(name));
        }
        Ok(depth)
    }

    fn depth_of_fields(&mut self, layout: &'a Layout, level: usize) -> Result<usize, Mistake> {
        let mut deepest = 0;
        for field in layout.fields.iter().flat_map(Field::choices) {
            deepest = deepest.max(self.depth_of_field(field, level + 1)?);
        }
        Ok(deepest + 1)
    }

    fn depth_of_field(&mut self, field: &'a Field, level: usize) -> Result<usize, Mistake> {
        match &field.kind {
            FieldType::Code(table) | FieldType::Flags(table) | FieldType::PeerHeader(Some(table)) => {
                self.require_table(table)?;
                Ok(0)
            }
            FieldType::Record(name) => {
                if let Some(layout) = self.registry.layouts.get(name) {
                    refuse_flags_without_width(layout)?;
                }
                self.depth_of_value(name, level)
            }
            FieldType::Tlvs(name) => {
                let table = self.require_table(name)?;
                if !field.of_message {
                    check_can_nest(table)?;
                }
                self.depth_of_tlvs(table, level)
            }
            _ => Ok(0),
        }
    }

    fn depth_of_tlvs(&mut self, table: &'a Table, level: usize) -> Result<usize, Mistake> {
        let mut deepest = 0;
        for entry in table.entries.values() {
            deepest = deepest.max(self.depth_of_value(&entry.layout, level)?);
        }
        Ok(deepest)
    }

    fn require_table(&self, name: &str) -> Result<&'a Table, Mistake> {
        self.revision.tables.get(name).ok_or_else(|| {
            Mistake::new(Code::Dangling, format!("needs the table `{name}`, which {} lacks", self.revision.name))
        })
    }
}

fn too_deep(layout: &str) -> Mistake {
    Mistake::new(Code::Layout, format!("holds itself, or nests more than {DEEPEST} deep, by way of `{layout}`"))
}

/// The names of flags with no width do not show how many bytes they had. Only a TLV's JSON has a place for that count,
/// so a record or a message cannot end in such flags.
fn refuse_flags_without_width(layout: &Layout) -> Result<(), Mistake> {
    if let Some(Field { kind: FieldType::Flags(table), size: None, .. }) = layout.fields.last() {
        let message = format!("holds `{table}`, which has no `width`, and so can only end a TLV's own value");
        return Err(Mistake::new(Code::Layout, message));
    }
    Ok(())
}

/// Indexes and roles work only among a message's own TLVs.
fn check_can_nest(table: &Table) -> Result<(), Mistake> {
    if table.indexed || table.entries.values().any(|entry| entry.role != Role::Information) {
        let place = "the last field of a message, with no `size`, `count` or `length_of`";
        let message = format!("holds `{}`, whose indexes or roles work only as {place}", table.name);
        return Err(Mistake::new(Code::Layout, message));
    }
    Ok(())
}
