//! Resolves the types that layouts name, and refuses a layout that could not be read back.

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::model::{Field, FieldType, Layout, Revision, Table};
use crate::parse::diagnostic::{Code, Origin, Problems};
use crate::parse::file::{FieldDefinition, LayoutDefinition, TableKind};
use crate::parse::layer::{Layer, absolute};
use crate::parse::names::check_name;

/// Layouts are shared and nest, so with no bound a short file could describe billions of fields.
const MOST_FIELDS: usize = 64;

pub(crate) fn layouts(layers: &[Layer], revisions: &[Revision], problems: &mut Problems) -> IndexMap<String, Layout> {
    let all_tables = revisions.iter().flat_map(|revision| revision.tables.values());
    let tables: IndexMap<&str, &Table> = all_tables.map(|table| (table.name.as_str(), table)).collect();
    let written = layers.iter().flat_map(|layer| &layer.file.layouts).map(|(name, it)| (name.as_str(), it)).collect();
    let scope = Scope { layouts: &written, tables: &tables };

    // Names become Rust types, where underscores no longer tell them apart.
    let mut taken: HashSet<String> = tables.keys().map(|name| name.replace('_', "")).collect();
    let mut layouts = IndexMap::new();
    for layer in layers {
        for (name, layout) in &layer.file.layouts {
            let origin = layer.origin.at(&["layouts", name]);
            check_name(name, &origin, problems);
            if built_in_type(name).is_some() || !taken.insert(name.replace('_', "")) {
                let message = format!("`{name}` already names a layout, table or type; a new layout needs a new name");
                problems.add(Code::Duplicate, &origin, message);
            }
            let layout = Layout {
                name: name.clone(),
                title: layout.title.clone().unwrap_or_else(|| name.replace('_', " ")),
                spec: absolute(layout.spec.as_ref().unwrap_or(&layer.document), &layer.document),
                fields: scope.fields(layout, &origin, problems),
                from_overlay: layer.is_overlay,
            };
            if layout.lengths().0 > u32::from(u16::MAX) {
                problems.add(Code::Layout, &origin, format!("`{name}` is longer than a TLV's length can count"));
            }
            layouts.entry(name.clone()).or_insert(layout);
        }
    }
    layouts.sort_keys();
    layouts
}

pub(crate) fn narrow_lengths(revisions: &mut [Revision], layouts: &IndexMap<String, Layout>) {
    let tables = revisions.iter_mut().flat_map(|revision| revision.tables.values_mut());
    for table in tables.filter(|table| table.kind == TableKind::Tlvs) {
        for entry in table.entries.values_mut() {
            let (min, max) = layouts.get(&entry.layout).map_or((0, u32::MAX), Layout::lengths);
            entry.min_length = entry.min_length.max(min.try_into().unwrap_or(u16::MAX));
            entry.max_length = entry.max_length.min(max.try_into().unwrap_or(u16::MAX));
        }
    }
}

/// What a field's `type` can name, besides the built-in types.
struct Scope<'a> {
    layouts: &'a IndexMap<&'a str, &'a LayoutDefinition>,
    tables: &'a IndexMap<&'a str, &'a Table>,
}

impl Scope<'_> {
    fn fields(&self, layout: &LayoutDefinition, origin: &Origin, problems: &mut Problems) -> Vec<Field> {
        if layout.fields.len() > MOST_FIELDS {
            let message = format!("a layout has at most {MOST_FIELDS} fields; gather some in a layout of their own");
            problems.add(Code::Layout, &origin.at(&["fields"]), message);
            return Vec::new();
        }
        let mut fields: Vec<Field> = Vec::new();
        let mut names = HashSet::new();
        for (position, written) in layout.fields.iter().enumerate() {
            let origin = origin.at(&["fields", &position.to_string()]);
            check_name(&written.name, &origin, problems);
            if !names.insert(&written.name) {
                problems.add(Code::Duplicate, &origin, format!("there are two fields named `{}`", written.name));
            }
            let (kind, size) = match self.resolve(written, true) {
                Ok(resolved) => resolved,
                Err((code, message)) => {
                    problems.add(code, &origin.at(&["type"]), message);
                    continue;
                }
            };
            let FieldDefinition { name, title, optional, repeated, min, max, r#type: written_type, .. } =
                written.clone();
            let field = Field { name, title, kind, size, optional, repeated, min, max, written_type };
            if let Some(reason) = impossible(&field, written, fields.last()) {
                problems.add(Code::Layout, &origin, format!("`{}` {reason}", field.name));
            }
            fields.push(field);
        }
        fields
    }

    fn resolve(&self, field: &FieldDefinition, may_nest: bool) -> Result<(FieldType, Option<u16>), (Code, String)> {
        let name = field.r#type.as_str();
        if let Some((kind, size)) = built_in_type(name) {
            return Ok((kind, size.or(field.size)));
        }
        if let Some(table) = self.tables.get(name).filter(|table| table.kind != TableKind::Tlvs) {
            let kind = if table.is_flags() { FieldType::Flags } else { FieldType::Code };
            return Ok((kind(name.into()), table.width.map(|bits| u16::from(bits / 8))));
        }
        let Some(record) = self.layouts.get(name) else {
            let types = "u8, u16, u32, u64, ipv4, ipv6, utf8, ascii, bytes, bgp_pdu or bgp_capability";
            return Err((
                Code::Dangling,
                format!("`{name}` is no table of codes or flags, no layout, and not {types}"),
            ));
        };
        let fixed_size = |inner: &FieldDefinition| match may_nest && !inner.optional && !inner.repeated {
            true => self.resolve(inner, false).ok()?.1,
            false => None,
        };
        let size =
            record.fields.iter().take(MOST_FIELDS).try_fold(0u16, |sum, inner| sum.checked_add(fixed_size(inner)?));
        match size {
            Some(1..) => Ok((FieldType::Record(name.into()), size)),
            _ => Err((Code::Layout, format!("`{name}` can be a field only if its own are plain and of fixed size"))),
        }
    }
}

fn built_in_type(name: &str) -> Option<(FieldType, Option<u16>)> {
    Some(match name {
        "u8" => (FieldType::Number, Some(1)),
        "u16" => (FieldType::Number, Some(2)),
        "u32" => (FieldType::Number, Some(4)),
        "u64" => (FieldType::Number, Some(8)),
        "ipv4" => (FieldType::Address, Some(4)),
        "ipv6" => (FieldType::Address, Some(16)),
        "utf8" => (FieldType::Utf8, None),
        "ascii" => (FieldType::Ascii, None),
        "bytes" => (FieldType::Bytes, None),
        "bgp_pdu" => (FieldType::Pdu, None),
        "bgp_capability" => (FieldType::Capability, None),
        _ => return None,
    })
}

/// Why a reader could not tell where this field is, or what it may hold.
fn impossible(field: &Field, written: &FieldDefinition, previous: Option<&Field>) -> Option<&'static str> {
    let largest = field.size.map_or(0, |size| u64::MAX >> (64 - 8 * u32::from(size.clamp(1, 8))));
    let bounded = field.min.is_some() || field.max.is_some();
    Some(match previous {
        Some(previous) if previous.repeated || previous.size.is_none() => {
            "follows a field that takes the rest of the value"
        }
        Some(previous) if previous.optional && !field.optional => {
            "follows an optional field, so it must be optional too"
        }
        _ if written.size.is_some() && field.kind != FieldType::Bytes => "has a `size`, which only `bytes` can have",
        _ if field.size == Some(0) => "has a size of zero",
        _ if field.optional && field.repeated => "cannot be optional and repeated; repeated already allows none",
        _ if (field.optional || field.repeated) && field.size.is_none() => {
            "needs a fixed size to be optional or repeated"
        }
        _ if bounded && field.kind != FieldType::Number => "has `min` or `max`, which only numbers can have",
        _ if field.max > Some(largest) || field.min > field.max.or(Some(largest)) => {
            "has a range that its type cannot hold"
        }
        _ => return None,
    })
}
