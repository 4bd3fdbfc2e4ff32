//! Whether each TLV can be read as it is described.

use crate::model::{Entry, Layout, Registry, Revision, Table};
use crate::parse::diagnostic::{Code, Problems};
use crate::parse::file::{Role, TableKind};
use crate::parse::names::listed;

pub(super) fn check_entry(registry: &Registry, table: &Table, entry: &Entry, problems: &mut Problems) {
    let Some(layout) = registry.layouts.get(&entry.layout) else {
        problems.add(Code::Dangling, &entry.origin, no_layout(table, entry));
        return;
    };
    if entry.min_length > entry.max_length {
        let message = format!("`{}` allows no length that its layout can have", entry.name);
        problems.add(Code::Layout, &entry.origin, message);
    }
    check_references(table, entry, layout, problems);
    check_role(table, entry, layout, problems);
}

fn no_layout(table: &Table, entry: &Entry) -> String {
    let mut message = format!("there is no layout `{}`; describe it under `layouts`", entry.layout);
    // A misspelt name makes a new entry, whose layout has that name too.
    if entry.layout == entry.name {
        let others = listed(table.entries.keys().filter(|&other| *other != entry.name).map(String::as_str));
        message += &format!(", unless you meant another entry of `{}`: {others}", table.name);
    } else if ["utf8", "ascii"].contains(&entry.layout.as_str()) {
        message += ". For plain text there is the layout `string`";
    }
    message
}

/// Checks the fields that `per` names, and the entry that `clash` names.
fn check_references(table: &Table, entry: &Entry, layout: &Layout, problems: &mut Problems) {
    for name in &entry.per {
        if !layout.fields.iter().any(|field| field.name == *name) {
            problems.add(Code::Dangling, &entry.origin, format!("the layout `{}` has no field `{name}`", layout.name));
        }
    }
    if let Some(clash) = &entry.clash
        && let Some(other) = &clash.with
        && !table.entries.contains_key(other)
    {
        problems.add(Code::Dangling, &entry.origin, format!("`{}` has no entry `{other}` to clash with", table.name));
    }
}

/// The codec itself reads the value of a TLV with a role, so the layout must be the one that it expects.
fn check_role(table: &Table, entry: &Entry, layout: &Layout, problems: &mut Problems) {
    let name = &entry.name;
    if entry.role == Role::Statistics && layout.fields.first().is_none_or(|count| count.size != Some(4)) {
        let message = format!("`{name}` must start with a count of four bytes, as version 3 does");
        problems.add(Code::Layout, &entry.origin, message);
    }
    let Some(needed) = entry.role.layout() else { return };
    if table.is_standard() && (entry.layout != needed || entry.name != needed) {
        let message = format!("only `{needed}`, with its own layout, can have the role of `{name}`");
        problems.add(Code::Layout, &entry.origin, message);
    } else if entry.layout != needed {
        problems.add(Code::Layout, &entry.origin, format!("the role of `{name}` needs the layout `{needed}`"));
    }
}

/// Checks that a revision has what its features need.
pub(super) fn check_features(revision: &Revision, problems: &mut Problems) {
    if let Some(need) = unmet_need(revision) {
        problems.add(Code::Incomplete, &revision.origin, format!("in {}, {need}", revision.name));
    }
}

fn unmet_need(revision: &Revision) -> Option<&'static str> {
    let features = revision.features;
    if features.indexed_tlvs && !has_numbered_tlv(revision, "route_monitoring_tlv", Role::Pdu) {
        return Some("`indexed_tlvs` needs a numbered `bgp_message` in `route_monitoring_tlv`");
    }
    if features.stats_container && !has_numbered_tlv(revision, "stats_report_tlv", Role::Statistics) {
        return Some("`stats_container` needs a numbered `stats` in `stats_report_tlv`");
    }
    if features.group_bit.count_ones() > 1 || features.enterprise_bit.count_ones() > 1 {
        return Some("`group_bit` and `enterprise_bit` are each the mask of one bit, or 0");
    }
    None
}

fn has_numbered_tlv(revision: &Revision, table: &str, role: Role) -> bool {
    let Some(table) = revision.tables.get(table) else { return false };
    table.kind == TableKind::Tlvs && table.numbered().any(|(_, entry)| entry.role == role)
}
