//! A revision's tables as Lua.

use bmp_registry::{Entry, Features, Registry, Revision, Role, Table, TableKind};

use super::lua::string;

/// One item of the dissector's `revisions`.
pub(super) fn revision(registry: &Registry, revision: &Revision) -> String {
    let Features { group_bit, enterprise_bit, type_without_pen, .. } = revision.features;
    let mut text = format!("  {{\n    name = {}, version = {},\n", string(&revision.name), revision.version);
    text += &format!(
        "    group_bit = {group_bit}, enterprise_bit = {enterprise_bit}, type_without_pen = {type_without_pen},\n"
    );
    text += "    tables = {\n";
    for table in revision.tables.values() {
        text += &format!("      [{}] = {{{}\n", string(&table.name), framing_keys(table));
        for (code, entry) in table.numbered() {
            text += &format!("        {{{}}},\n", entry_keys(registry, table, code, entry));
        }
        text += "      },\n";
    }
    text + "    },\n  },\n"
}

fn framing_keys(table: &Table) -> String {
    if table.kind != TableKind::Tlvs {
        return String::new();
    }
    let Table { indexed, length_counts_header, enterprise, .. } = table;
    let (type_size, length_size) = table.header();
    format!(
        "type_size = {type_size}, length_size = {length_size}, indexed = {indexed}, \
         counts_header = {length_counts_header}, enterprise = {enterprise},"
    )
}

fn entry_keys(registry: &Registry, table: &Table, code: u32, entry: &Entry) -> String {
    let mut keys = format!("code = {code}, name = {}, title = {}", string(&entry.name), string(&entry.title));
    if let Some(pen) = entry.pen {
        keys += &format!(", pen = {pen}");
    }
    if let Some(layout) = registry.layout_of(table, entry) {
        keys += &format!(", layout = {}", string(&layout.name));
    }
    if table.kind == TableKind::Tlvs {
        keys += &format!(", min = {}, max = {}", entry.min_length, entry.max_length);
    }
    match entry.role {
        Role::Pdu => keys += ", holds_pdu = true",
        Role::Statistics => keys += ", holds_statistics = true",
        _ => {}
    }
    keys
}
