//! What a field's `type` can name.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::built_in::{self, blank, of_width};
use super::refusal::Refusal;
use crate::model::{Field, FieldType, Layout, Measure, Revision, Table};
use crate::parse::diagnostic::Code;
use crate::parse::file::TableKind;
use crate::parse::layer::Layer;
use crate::parse::layout::LayoutDefinition;

/// A layout's definition, with the file that has it.
#[derive(Clone, Copy)]
pub(super) struct WrittenLayout<'a> {
    pub(super) layer: &'a Layer,
    pub(super) definition: &'a LayoutDefinition,
}

/// The tables and layouts of all files.
pub(super) struct Scope<'a> {
    pub(super) written: IndexMap<&'a str, WrittenLayout<'a>>,
    /// Each table, as each revision has it.
    tables: HashMap<&'a str, Vec<&'a Table>>,
    /// The layouts that have been resolved.
    pub(super) resolved: IndexMap<String, Layout>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(revisions: &'a [Revision]) -> Self {
        let mut tables: HashMap<&str, Vec<&Table>> = HashMap::new();
        for table in revisions.iter().flat_map(|revision| revision.tables.values()) {
            tables.entry(&table.name).or_default().push(table);
        }
        Self { written: IndexMap::new(), tables, resolved: IndexMap::new() }
    }

    pub(super) fn table_names(&self) -> impl Iterator<Item = &str> {
        self.tables.keys().copied()
    }

    /// The table of this name, from the first revision that has one.
    pub(super) fn table(&self, name: &str) -> Option<&'a Table> {
        self.tables.get(name)?.first().copied()
    }

    /// The number of a code, or the bit of a flag, in any revision.
    pub(super) fn code(&self, table: &str, name: &str) -> Option<u32> {
        let mut entries = self.tables.get(table)?.iter().flat_map(|table| table.numbered());
        entries.find(|(_, entry)| entry.name == name).map(|(code, _)| code)
    }

    /// Whether `layer` means a built-in type by this name.
    pub(super) fn is_built_in(&self, name: &str, layer: &Layer) -> bool {
        built_in::RESERVED.contains(&name) || (built_in::named(name).is_some() && !self.sees_definition(name, layer))
    }

    /// Whether `layer` can see a layout or a table of this name. Only overlays see what an overlay defines.
    fn sees_definition(&self, name: &str, layer: &Layer) -> bool {
        let sees_layout = self.written.get(name).is_some_and(|layout| layer.is_overlay || !layout.layer.is_overlay);
        let sees_table = self.table(name).is_some_and(|table| layer.is_overlay || !table.from_overlay);
        sees_layout || sees_table
    }

    /// One item of the type of this name.
    pub(super) fn resolve(&self, name: &str, layer: &Layer) -> Result<Field, Refusal> {
        let field = if self.is_built_in(name, layer)
            && let Some(field) = built_in::named(name)
        {
            field
        } else if let Some(table) = self.table(name) {
            item_of_table(table)
        } else {
            self.record(name)?
        };
        Ok(Field { written_type: name.into(), ..field })
    }

    /// One record of the layout of this name.
    fn record(&self, name: &str) -> Result<Field, Refusal> {
        let Some(written) = self.written.get(name) else {
            let message = format!("`{name}` is no table, no layout, and not {}", built_in::NAMES);
            return Err(Refusal::of_key(Code::Dangling, "type", message));
        };
        let Some(layout) = self.resolved.get(name) else {
            let message = format!("`{name}` holds itself, or layouts nest too deep");
            return Err(Refusal::of_key(Code::Layout, "type", message));
        };
        if written.definition.fields.is_empty() {
            let message = format!("`{name}` has no fields, so it cannot be one");
            return Err(Refusal::of_key(Code::Layout, "type", message));
        }
        Ok(blank(FieldType::Record(name.into()), layout.measure()))
    }
}

/// A width that is missing or out of range is reported when the table is checked, so here it is only made usable.
fn item_of_table(table: &Table) -> Field {
    let name = table.name.clone();
    match (table.kind, table.width) {
        (TableKind::Tlvs, _) => blank(FieldType::Tlvs(name), Measure::OPEN),
        (TableKind::Codes, width) => of_width(FieldType::Code(name), width.unwrap_or(8).clamp(1, 32)),
        (_, Some(width)) => of_width(FieldType::Flags(name), width.clamp(1, 32)),
        (_, None) => blank(FieldType::Flags(name), Measure::OPEN),
    }
}
