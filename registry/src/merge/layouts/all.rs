//! The layouts of all files, each resolved after those that it holds.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::built_in;
use super::fields::Fields;
use super::limits;
use super::scope::{Refusal, Scope};
use crate::model::{Field, FieldType, Layout, Revision, standard};
use crate::parse::diagnostic::{Code, Origin, Problems};
use crate::parse::file::TableKind;
use crate::parse::layer::{Layer, absolute};
use crate::parse::layout::LayoutDefinition;
use crate::parse::names::check_name;

/// Layouts are shared and nest, so with no bound a short file could describe billions of fields.
const MOST_FIELDS: usize = 64;
/// Only to protect the stack here. How deep a revision's layouts may nest is checked later.
const DEEPEST: usize = 64;

pub(crate) fn layouts(layers: &[Layer], revisions: &[Revision], problems: &mut Problems) -> IndexMap<String, Layout> {
    let mut scope = Scope::new(revisions);
    gather(&mut scope, layers, problems);
    for name in Vec::from_iter(scope.written.keys().copied()) {
        resolve(&mut scope, name, &mut Vec::new(), problems);
    }
    let mut layouts = scope.done;
    let types = revisions.iter().filter_map(|revision| revision.tables.get(standard::MESSAGE_TYPES));
    for entry in types.flat_map(|table| table.entries.values()) {
        layouts.get_mut(&entry.layout).map(mark_parts_of_message);
    }
    layouts.sort_keys();
    layouts
}

fn gather<'a>(scope: &mut Scope<'a>, layers: &'a [Layer], problems: &mut Problems) {
    // Names become Rust types, where underscores no longer tell them apart.
    let mut taken: HashSet<String> = scope.table_names().map(|name| name.replace('_', "")).collect();
    for layer in layers {
        for (name, layout) in &layer.file.layouts {
            let origin = layer.origin.at(&["layouts", name]);
            check_name(name, &origin, problems);
            // A copy of a built-in file may repeat its layouts.
            if scope.written.get(name.as_str()).is_some_and(|(_, first)| layer.is_overlay && *first == layout) {
                continue;
            }
            if built_in::RESERVED.contains(&name.as_str()) || !taken.insert(name.replace('_', "")) {
                let message = format!("`{name}` already names a layout, table or type; a new layout needs a new name");
                problems.add(Code::Duplicate, &origin, message);
            }
            scope.written.entry(name).or_insert((layer, layout));
        }
    }
}

/// `holders` are the layouts that wait for this one.
fn resolve<'a>(scope: &mut Scope<'a>, name: &'a str, holders: &mut Vec<&'a str>, problems: &mut Problems) {
    let Some(&(layer, written)) = scope.written.get(name) else { return };
    if scope.done.contains_key(name) || holders.contains(&name) || holders.len() > DEEPEST {
        return;
    }
    holders.push(name);
    let cases = written.fields.iter().flat_map(|field| field.cases.values()).map(|case| &case.0);
    for inner in written.fields.iter().chain(cases).filter_map(|field| field.r#type.as_deref()) {
        if !scope.is_built_in(inner, layer) {
            resolve(scope, inner, holders, problems);
        }
    }
    holders.pop();

    let origin = layer.origin.at(&["layouts", name]);
    let layout = Layout {
        name: name.into(),
        title: written.title.clone().unwrap_or_else(|| name.replace('_', " ")),
        spec: absolute(written.spec.as_ref().unwrap_or(&layer.document), &layer.document),
        fields: fields(Fields { scope, layer, done: Vec::new() }, written, &origin, problems),
        from_overlay: layer.is_overlay,
    };
    if layout.lengths().0 > u32::from(u16::MAX) {
        problems.add(Code::Layout, &origin, format!("`{name}` is longer than a TLV's length can count"));
    }
    scope.done.insert(name.into(), layout);
}

/// Stops at the first mistake, since what follows may only seem wrong because of it.
fn fields(
    mut fields: Fields<'_, '_>,
    layout: &LayoutDefinition,
    origin: &Origin,
    problems: &mut Problems,
) -> Vec<Field> {
    if layout.fields.len() > MOST_FIELDS {
        let message = format!("a layout has at most {MOST_FIELDS} fields; gather some in a layout of their own");
        problems.add(Code::Layout, &origin.at(&["fields"]), message);
        return Vec::new();
    }
    // The bits since the last whole byte.
    let mut offset = 0;
    for (position, written) in layout.fields.iter().enumerate() {
        let origin = origin.at(&["fields", &position.to_string()]);
        let Some(name) = &written.name else {
            problems.add(Code::Incomplete, &origin, "a field needs a `name`");
            return fields.done;
        };
        check_name(name, &origin, problems);
        if fields.done.iter().any(|field| field.name == *name) {
            problems.add(Code::Duplicate, &origin, format!("there are two fields named `{name}`"));
        }
        let placed = fields.resolve(name, written).and_then(|field| {
            limits::of_place(&field, &fields.done, offset)?;
            Ok(Field { bits: field.bits.or((offset > 0).then(|| field.width())), ..field })
        });
        match placed {
            Ok(field) => {
                offset = (offset + field.bits.unwrap_or(0)) % 8;
                fields.done.push(field);
            }
            Err(Refusal { code, key, message }) => {
                problems.add(code, &origin.at(key.as_slice()), message);
                return fields.done;
            }
        }
    }
    if offset > 0 {
        let message = format!("these fields end inside a byte. Add one of type `u{}` for the spare bits", 8 - offset);
        problems.add(Code::Layout, &origin.at(&["fields"]), message);
    }
    fields.done
}

/// A message's first per-peer header is its own, and so are TLVs that run to its end.
fn mark_parts_of_message(layout: &mut Layout) {
    let is_peer = |field: &&mut Field| matches!(field.kind, FieldType::PeerHeader(_)) && !field.repeated;
    if let Some(peer) = layout.fields.iter_mut().find(is_peer) {
        peer.of_message = true;
    }
    let is_bounded = layout.fields.iter().any(|field| field.length_of.is_some());
    if let Some(tlvs @ Field { kind: FieldType::Tlvs(_), length: None, count: None, .. }) = layout.fields.last_mut() {
        tlvs.of_message = !is_bounded;
    }
}

pub(crate) fn narrow_lengths(revisions: &mut [Revision], layouts: &IndexMap<String, Layout>) {
    let tables = revisions.iter_mut().flat_map(|revision| revision.tables.values_mut());
    for table in tables.filter(|table| table.kind == TableKind::Tlvs) {
        let (type_size, length_size) = table.header();
        let header = if table.length_counts_header { type_size + length_size + 2 * u8::from(table.indexed) } else { 0 };
        let longest = if length_size == 1 { u8::MAX.into() } else { u16::MAX } - u16::from(header);
        for entry in table.entries.values_mut() {
            let (min, max) = layouts.get(&entry.layout).map_or((0, u32::MAX), Layout::lengths);
            entry.min_length = entry.min_length.max(min.try_into().unwrap_or(u16::MAX));
            entry.max_length = entry.max_length.min(max.try_into().unwrap_or(u16::MAX)).min(longest);
        }
    }
}
