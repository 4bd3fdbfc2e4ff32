//! Whether all that a revision's messages and TLVs hold is there, and ends.

use std::collections::HashMap;

use crate::model::{Entry, Field, FieldType, Layout, Registry, Revision, Table};
use crate::parse::diagnostic::{Code, Problems};
use crate::parse::file::{Role, TableKind};

/// Readers call themselves for each level.
const DEEPEST: usize = 16;

/// The codec keeps a TLV's table in one byte.
const MOST_TABLES: usize = 200;

type Mistake = (Code, String);

pub(super) fn revision(registry: &Registry, revision: &Revision, problems: &mut Problems) {
    let mut walk = Walk { registry, revision, depths: HashMap::new() };
    let tables = revision.tables.values().filter(|table| table.kind == TableKind::Tlvs);
    if let Some(table) = tables.clone().nth(MOST_TABLES) {
        problems.add(Code::Layout, &table.origin, format!("a revision has at most {MOST_TABLES} tables of TLVs"));
    }
    for entry in tables.flat_map(|table| table.entries.values()) {
        if let Err((code, reason)) = walk.value(&entry.layout, 0) {
            problems.add(code, &entry.origin, format!("`{}` {reason}", entry.name));
        }
    }
    for (_, entry, layout) in registry.messages(revision).filter(|(.., layout)| !layout.is_standard()) {
        if let Err((code, reason)) = walk.message(layout) {
            problems.add(code, &entry.origin, format!("`{}` {reason}", entry.name));
        }
    }
}

struct Walk<'a> {
    registry: &'a Registry,
    revision: &'a Revision,
    /// How many levels each layout has, itself included, or what is wrong with it.
    depths: HashMap<&'a str, Result<usize, Mistake>>,
}

impl<'a> Walk<'a> {
    fn message(&mut self, layout: &'a Layout) -> Result<usize, Mistake> {
        ends_in_own_length(layout)?;
        self.fields(layout, 0)
    }

    fn value(&mut self, name: &'a str, level: usize) -> Result<usize, Mistake> {
        let too_deep =
            || (Code::Layout, format!("holds itself, or nests more than {DEEPEST} deep, by way of `{name}`"));
        let Some(layout) = self.registry.layouts.get(name) else { return Ok(0) };
        if layout.fields.iter().any(|field| field.of_message) {
            return Err((Code::Layout, format!("has `{name}` as a value, though that is the layout of a message")));
        } else if level > DEEPEST {
            return Err(too_deep());
        } else if !self.depths.contains_key(name) {
            // While it is being walked, meeting it again is a circle.
            self.depths.insert(name, Err(too_deep()));
            let depth = self.fields(layout, level);
            self.depths.insert(name, depth);
        }
        self.depths[name].clone().and_then(|depth| if level + depth > DEEPEST { Err(too_deep()) } else { Ok(depth) })
    }

    fn fields(&mut self, layout: &'a Layout, level: usize) -> Result<usize, Mistake> {
        let mut deepest = 0;
        for field in layout.fields.iter().flat_map(Field::choices) {
            deepest = deepest.max(self.field(field, level + 1)?);
        }
        Ok(deepest + 1)
    }

    fn field(&mut self, field: &'a Field, level: usize) -> Result<usize, Mistake> {
        match &field.kind {
            FieldType::Code(table) | FieldType::Flags(table) | FieldType::PeerHeader(Some(table)) => {
                self.table(table).map(|_| 0)
            }
            FieldType::Record(name) => {
                self.registry.layouts.get(name).map_or(Ok(()), ends_in_own_length)?;
                self.value(name, level)
            }
            FieldType::Tlvs(name) => {
                let table = self.table(name)?;
                if !field.of_message {
                    can_nest(table)?;
                }
                let depth = |deepest: usize, entry: &'a Entry| Ok(deepest.max(self.value(&entry.layout, level)?));
                table.entries.values().try_fold(0, depth)
            }
            _ => Ok(0),
        }
    }

    fn table(&self, name: &str) -> Result<&'a Table, Mistake> {
        let lack = || (Code::Dangling, format!("needs the table `{name}`, which {} lacks", self.revision.name));
        self.revision.tables.get(name).ok_or_else(lack)
    }
}

/// The names of flags with no width do not show how many bytes they had. Only a TLV's JSON has a place for that.
fn ends_in_own_length(layout: &Layout) -> Result<(), Mistake> {
    match layout.fields.last() {
        Some(Field { kind: FieldType::Flags(table), size: None, .. }) => {
            Err((Code::Layout, format!("holds `{table}`, which has no `width`, and so can only end a TLV's own value")))
        }
        _ => Ok(()),
    }
}

fn can_nest(table: &Table) -> Result<(), Mistake> {
    if table.indexed || table.entries.values().any(|entry| entry.role != Role::Information) {
        let place = "the last field of a message, with no `size`, `count` or `length_of`";
        return Err((Code::Layout, format!("holds `{}`, whose indexes or roles work only as {place}", table.name)));
    }
    Ok(())
}
