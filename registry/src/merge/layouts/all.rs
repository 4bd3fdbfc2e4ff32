//! The layouts of all files, each resolved after those that it holds.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::built_in;
use super::scope::{Scope, WrittenLayout};
use super::sequence::resolve_fields;
use crate::model::{FieldType, Layout, Revision, standard};
use crate::parse::diagnostic::{Code, Problems};
use crate::parse::layer::{Layer, absolute};
use crate::parse::layout::LayoutDefinition;
use crate::parse::names::check_name;

/// This only protects the stack here. How deep a revision's layouts may nest is checked later.
const DEEPEST: usize = 64;

pub(crate) fn layouts(layers: &[Layer], revisions: &[Revision], problems: &mut Problems) -> IndexMap<String, Layout> {
    let mut scope = Scope::new(revisions);
    gather_definitions(&mut scope, layers, problems);
    for name in Vec::from_iter(scope.written.keys().copied()) {
        resolve_inside_out(&mut scope, name, &mut Vec::new(), problems);
    }
    let mut layouts = scope.resolved;
    let message_types = revisions.iter().filter_map(|revision| revision.tables.get(standard::MESSAGE_TYPES));
    for entry in message_types.flat_map(|table| table.entries.values()) {
        if let Some(layout) = layouts.get_mut(&entry.layout) {
            mark_parts_of_message(layout);
        }
    }
    layouts.sort_keys();
    layouts
}

fn gather_definitions<'a>(scope: &mut Scope<'a>, layers: &'a [Layer], problems: &mut Problems) {
    // Names become Rust types, where underscores no longer tell them apart.
    let mut taken: HashSet<String> = scope.table_names().map(|name| name.replace('_', "")).collect();
    for layer in layers {
        for (name, definition) in &layer.file.layouts {
            let origin = layer.origin.at(&["layouts", name]);
            check_name(name, &origin, problems);
            // A copy of a built-in file may repeat its layouts.
            let earlier = scope.written.get(name.as_str());
            if layer.is_overlay && earlier.is_some_and(|earlier| earlier.definition == definition) {
                continue;
            }
            if built_in::RESERVED.contains(&name.as_str()) || !taken.insert(name.replace('_', "")) {
                let message = format!("`{name}` already names a layout, table or type; a new layout needs a new name");
                problems.add(Code::Duplicate, &origin, message);
            }
            scope.written.entry(name).or_insert(WrittenLayout { layer, definition });
        }
    }
}

/// Resolves the layouts that this one holds, and then this one. `holders` are the layouts that wait for it.
fn resolve_inside_out<'a>(scope: &mut Scope<'a>, name: &'a str, holders: &mut Vec<&'a str>, problems: &mut Problems) {
    let Some(&written) = scope.written.get(name) else { return };
    if scope.resolved.contains_key(name) || holders.contains(&name) || holders.len() > DEEPEST {
        return;
    }
    holders.push(name);
    for inner in type_names(written.definition) {
        if !scope.is_built_in(inner, written.layer) {
            resolve_inside_out(scope, inner, holders, problems);
        }
    }
    holders.pop();

    let layout = resolve_layout(scope, name, written, problems);
    scope.resolved.insert(name.into(), layout);
}

/// The `type` of each field, and then that of each case of a union.
fn type_names(definition: &LayoutDefinition) -> impl Iterator<Item = &str> {
    let cases = definition.fields.iter().flat_map(|field| field.cases.values()).map(|case| &case.0);
    definition.fields.iter().chain(cases).filter_map(|field| field.r#type.as_deref())
}

fn resolve_layout<'a>(scope: &Scope<'a>, name: &str, written: WrittenLayout<'a>, problems: &mut Problems) -> Layout {
    let WrittenLayout { layer, definition } = written;
    let origin = layer.origin.at(&["layouts", name]);
    let layout = Layout {
        name: name.into(),
        title: definition.title.clone().unwrap_or_else(|| name.replace('_', " ")),
        spec: absolute(definition.spec.as_ref().unwrap_or(&layer.document), &layer.document),
        fields: resolve_fields(scope, written, &origin, problems),
        from_overlay: layer.is_overlay,
    };
    let (shortest, _) = layout.lengths();
    if shortest > u32::from(u16::MAX) {
        problems.add(Code::Layout, &origin, format!("`{name}` is longer than a TLV's length can count"));
    }
    layout
}

/// A message's first per-peer header is its own, and so are TLVs that run to its end.
fn mark_parts_of_message(layout: &mut Layout) {
    for field in &mut layout.fields {
        if matches!(field.kind, FieldType::PeerHeader(_)) && !field.repeated {
            field.of_message = true;
            break;
        }
    }
    let has_own_length = layout.has_own_length();
    if let Some(last) = layout.fields.last_mut()
        && matches!(last.kind, FieldType::Tlvs(_))
        && last.length.is_none()
        && last.count.is_none()
    {
        last.of_message = !has_own_length;
    }
}
