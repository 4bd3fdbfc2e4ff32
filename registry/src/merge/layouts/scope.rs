//! What a field's `type` can name.

use std::collections::HashMap;

use indexmap::IndexMap;

use super::built_in::{self, blank, of_width};
use crate::model::{Field, FieldType, Layout, Measure, Revision, Table};
use crate::parse::diagnostic::Code;
use crate::parse::file::TableKind;
use crate::parse::layer::Layer;
use crate::parse::layout::LayoutDefinition;

/// Why a field is refused.
pub(super) struct Refusal {
    pub(super) code: Code,
    /// The key at fault, if it is one.
    pub(super) key: Option<&'static str>,
    pub(super) message: String,
}

impl Refusal {
    pub(super) fn of_key(code: Code, key: &'static str, message: impl Into<String>) -> Self {
        Self { code, key: Some(key), message: message.into() }
    }
}

pub(super) struct Scope<'a> {
    pub(super) written: IndexMap<&'a str, (&'a Layer, &'a LayoutDefinition)>,
    /// Each table, as each revision has it.
    tables: HashMap<&'a str, Vec<&'a Table>>,
    /// The layouts that have been resolved.
    pub(super) done: IndexMap<String, Layout>,
}

impl<'a> Scope<'a> {
    pub(super) fn new(revisions: &'a [Revision]) -> Self {
        let mut tables: HashMap<&str, Vec<&Table>> = HashMap::new();
        for table in revisions.iter().flat_map(|revision| revision.tables.values()) {
            tables.entry(&table.name).or_default().push(table);
        }
        Self { written: IndexMap::new(), tables, done: IndexMap::new() }
    }

    pub(super) fn table_names(&self) -> impl Iterator<Item = &str> {
        self.tables.keys().copied()
    }

    pub(super) fn table(&self, name: &str) -> Option<&'a Table> {
        self.tables.get(name)?.first().copied()
    }

    /// The number of a code, or the bit of a flag, in any revision.
    pub(super) fn code(&self, table: &str, name: &str) -> Option<u32> {
        let mut entries = self.tables.get(table)?.iter().flat_map(|table| table.numbered());
        entries.find(|(_, entry)| entry.name == name).map(|(code, _)| code)
    }

    /// Whether `layer` means a built-in type by this name. An overlay's definitions hide one only from overlays.
    pub(super) fn is_built_in(&self, name: &str, layer: &Layer) -> bool {
        let is_seen = |from_overlay: bool| layer.is_overlay || !from_overlay;
        let is_hidden = self.written.get(name).is_some_and(|(owner, _)| is_seen(owner.is_overlay))
            || self.table(name).is_some_and(|table| is_seen(table.from_overlay));
        built_in::RESERVED.contains(&name) || (built_in::named(name).is_some() && !is_hidden)
    }

    /// One item of the type of this name.
    pub(super) fn resolve(&self, name: &str, layer: &Layer) -> Result<Field, Refusal> {
        let refuse = |code, message| Err(Refusal::of_key(code, "type", message));
        let field = if let Some(field) = built_in::named(name).filter(|_| self.is_built_in(name, layer)) {
            field
        } else if let Some(table) = self.table(name) {
            match (table.kind, table.width) {
                (TableKind::Tlvs, _) => blank(FieldType::Tlvs(name.into()), Measure::OPEN),
                (TableKind::Codes, width) => of_width(FieldType::Code(name.into()), width.unwrap_or(8).clamp(1, 32)),
                (_, Some(width)) => of_width(FieldType::Flags(name.into()), width.clamp(1, 32)),
                (_, None) => blank(FieldType::Flags(name.into()), Measure::OPEN),
            }
        } else if let Some(record) = self.done.get(name) {
            if self.written[name].1.fields.is_empty() {
                return refuse(Code::Layout, format!("`{name}` has no fields, so it cannot be one"));
            }
            blank(FieldType::Record(name.into()), record.measure())
        } else if self.written.contains_key(name) {
            return refuse(Code::Layout, format!("`{name}` holds itself, or layouts nest too deep"));
        } else {
            return refuse(Code::Dangling, format!("`{name}` is no table, no layout, and not {}", built_in::NAMES));
        };
        Ok(Field { written_type: name.into(), ..field })
    }
}
