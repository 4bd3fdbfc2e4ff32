//! Whether each TLV can be read as it is described.

use crate::model::{Entry, Registry, Revision, Table};
use crate::parse::diagnostic::{Code, Problems};
use crate::parse::file::{Role, TableKind};
use crate::parse::names::listed;

pub(super) fn entry(registry: &Registry, table: &Table, entry: &Entry, problems: &mut Problems) {
    let mut refuse = |code, message: String| problems.add(code, &entry.origin, message);
    let name = &entry.name;
    let Some(layout) = registry.layouts.get(&entry.layout) else {
        let mut message = format!("there is no layout `{}`; describe it under `layouts`", entry.layout);
        // A misspelt name makes a new entry, whose layout has that name too.
        if entry.layout == *name {
            let others = listed(table.entries.keys().filter(|&other| other != name).map(String::as_str));
            message += &format!(", unless you meant another entry of `{}`: {others}", table.name);
        } else if ["utf8", "ascii"].contains(&entry.layout.as_str()) {
            message += ". For plain text there is the layout `string`";
        }
        return refuse(Code::Dangling, message);
    };
    if entry.min_length > entry.max_length {
        refuse(Code::Layout, format!("`{name}` allows no length that its layout can have"));
    }
    for field in entry.per.iter().filter(|&per| !layout.fields.iter().any(|field| field.name == *per)) {
        refuse(Code::Dangling, format!("the layout `{}` has no field `{field}`", layout.name));
    }
    if let Some(other) = entry.clash.as_ref().and_then(|clash| clash.with.as_ref())
        && !table.entries.contains_key(other)
    {
        refuse(Code::Dangling, format!("`{}` has no entry `{other}` to clash with", table.name));
    }
    // The codec reads these values itself.
    if entry.role == Role::Statistics && layout.fields.first().is_none_or(|count| count.size != Some(4)) {
        refuse(Code::Layout, format!("`{name}` must start with a count of four bytes, as version 3 does"));
    }
    let Some(needed) = entry.role.layout() else { return };
    if table.is_standard() && (entry.layout != needed || entry.name != needed) {
        refuse(Code::Layout, format!("only `{needed}`, with its own layout, can have the role of `{name}`"));
    } else if entry.layout != needed {
        refuse(Code::Layout, format!("the role of `{name}` needs the layout `{needed}`"));
    }
}

pub(super) fn features(revision: &Revision, problems: &mut Problems) {
    let features = revision.features;
    let has = |table: &str, role| {
        let table = revision.tables.get(table).filter(|table| table.kind == TableKind::Tlvs);
        table.is_some_and(|table| table.numbered().any(|(_, entry)| entry.role == role))
    };
    let lack = if features.indexed_tlvs && !has("route_monitoring_tlv", Role::Pdu) {
        "`indexed_tlvs` needs a numbered `bgp_message` in `route_monitoring_tlv`"
    } else if features.stats_container && !has("stats_report_tlv", Role::Statistics) {
        "`stats_container` needs a numbered `stats` in `stats_report_tlv`"
    } else if features.group_bit.count_ones() > 1 || features.enterprise_bit.count_ones() > 1 {
        "`group_bit` and `enterprise_bit` are each the mask of one bit, or 0"
    } else {
        return;
    };
    problems.add(Code::Incomplete, &revision.origin, format!("in {}, {lack}", revision.name));
}
