//! A TLV's `role` and its layout's `means`, where they do nothing or where one is missing.

use std::collections::HashSet;

use crate::model::{Entry, Field, FieldType, Layout, Registry, Table, standard};
use crate::parse::file::Role;
use crate::parse::layout::Meaning;

/// The warning that a TLV's role deserves, if any.
pub(super) fn role_warning(registry: &Registry, table: &Table, entry: &Entry, layout: &Layout) -> Option<String> {
    if let Some(reason) = why_role_has_no_effect(table, entry.role) {
        return Some(format!("`role` has no effect here: {reason}"));
    }
    missing_role_warning(table, entry).or_else(|| meanings_warning(registry, entry.role, layout))
}

fn why_role_has_no_effect(table: &Table, role: Role) -> Option<&'static str> {
    let is_for_routes = table.name == standard::INDEXED_TABLE || !table.is_standard();
    match role {
        Role::Pdu if !is_for_routes && table.name != "route_mirroring_tlv" => {
            Some("this message has no place for a BGP message")
        }
        Role::Statistics if table.name != "stats_report_tlv" => Some("only a Stats Report has statistics"),
        Role::Group if !table.indexed => Some("groups need an `indexed` table"),
        Role::ErroredPdu if table.is_standard() => Some("only new message types follow it"),
        Role::Parsing if !is_for_routes => Some("only Route Monitoring and new message types follow it"),
        Role::PeerFlags if table.name == "statistic" => Some("a statistic cannot replace flags"),
        _ => None,
    }
}

/// Warns of a TLV that has the layout of a role, but not the role.
fn missing_role_warning(table: &Table, entry: &Entry) -> Option<String> {
    if entry.role != Role::Information {
        return None;
    }
    let table_has_pdu = table.entries.values().any(|other| other.role == Role::Pdu);
    if entry.layout == "bgp_message" && !table.is_standard() && !table_has_pdu {
        return Some(format!("without `role: pdu`, the routes in `{}` are not read", entry.name));
    }
    if entry.layout == "group" && table.indexed {
        return Some(format!("without `role: group`, `{}` defines no group", entry.name));
    }
    None
}

/// `role: parsing` and a layout that says how to read an UPDATE each need the other.
fn meanings_warning(registry: &Registry, role: Role, layout: &Layout) -> Option<String> {
    let ParsingFields { meanings, has_capability } = parsing_fields(registry, layout);
    // An AFI and a SAFI only say which family the other meanings are about.
    let says_how_to_parse = meanings.iter().any(|meaning| !matches!(meaning, Meaning::Afi | Meaning::Safi));
    let name = &layout.name;
    if role != Role::Parsing {
        return says_how_to_parse.then(|| format!("the `means` in `{name}` has no effect without `role: parsing`"));
    }
    if !says_how_to_parse && !has_capability {
        return Some(format!(
            "`{name}` says nothing of how to read an UPDATE: it has no capability, and no field with `means`"
        ));
    }
    if meanings.contains(&Meaning::Afi) != meanings.contains(&Meaning::Safi) {
        return Some(format!("`{name}` needs both a field that means `afi` and one that means `safi`, or neither"));
    }
    None
}

/// What a layout, with all the records in it, has that could say how to read an UPDATE.
#[derive(Default)]
struct ParsingFields {
    meanings: HashSet<Meaning>,
    has_capability: bool,
}

fn parsing_fields(registry: &Registry, layout: &Layout) -> ParsingFields {
    let mut found = ParsingFields::default();
    let mut waiting = vec![layout];
    let mut seen = HashSet::new();
    while let Some(layout) = waiting.pop() {
        for field in layout.fields.iter().flat_map(Field::choices) {
            found.meanings.extend(field.means.iter().map(|(meaning, _)| *meaning));
            found.has_capability |= matches!(field.kind, FieldType::Capability | FieldType::BareCapability);
            if let FieldType::Record(name) = &field.kind
                && let Some(inner) = registry.layouts.get(name)
                && seen.insert(name)
            {
                waiting.push(inner);
            }
        }
    }
    found
}
