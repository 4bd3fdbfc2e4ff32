//! Keys that do nothing where they stand. Format 1 has always allowed them, so they are only warnings.

use std::collections::HashSet;

use super::roles::role_warning;
use crate::model::{Entry, Field, FieldType, Layout, Registry, Table, standard};
use crate::parse::diagnostic::{Code, Origin, Problems};
use crate::parse::file::{EntryPatch, IndexRule, TableKind, TablePatch};
use crate::parse::layer::Layer;
use crate::parse::rule::{Rule, Side};

/// The tables that the codec reads itself, and that no field need name.
const HEADER_TABLES: [&str; 5] =
    [standard::MESSAGE_TYPES, "peer_type", "peer_down_reason", "peer_flags", "loc_rib_flags"];

/// The TLVs that built-in rules read a field of, with that field's name.
const READ_BY_RULES: [(&str, &str); 5] = [
    ("timestamp", "seconds"),
    ("sequence_number", "number"),
    ("vrf_table_name", "text"),
    ("sys_name", "text"),
    ("information", "code"),
];

pub(crate) fn keys_without_effect(registry: &Registry, layers: &[Layer], warnings: &mut Problems) {
    let mut checker = EffectChecker { registry, used_names: used_names(registry), warnings };
    for layer in layers {
        checker.check_file(layer);
    }
}

/// The layouts and tables that an entry or a field names.
fn used_names(registry: &Registry) -> HashSet<&str> {
    let mut used: HashSet<&str> = HashSet::new();
    let tables = registry.revisions.iter().flat_map(|revision| revision.tables.values());
    for table in tables.filter(|table| table.has_layouts()) {
        used.extend(table.entries.values().map(|entry| entry.layout.as_str()));
    }
    for field in registry.layouts.values().flat_map(|layout| &layout.fields).flat_map(Field::choices) {
        let name = match &field.kind {
            FieldType::PeerHeader(Some(flags)) => flags,
            _ => &field.written_type,
        };
        used.insert(name);
    }
    used
}

struct EffectChecker<'a, 'w> {
    registry: &'a Registry,
    used_names: HashSet<&'a str>,
    warnings: &'w mut Problems,
}

impl EffectChecker<'_, '_> {
    fn warn(&mut self, origin: &Origin, keys: &[&str], message: impl Into<String>) {
        self.warnings.add(Code::NoEffect, &origin.at(keys), message);
    }

    fn check_file(&mut self, layer: &Layer) {
        let file = &layer.file;
        if file.default && (file.revision.is_none() || layer.is_overlay) {
            self.warn(&layer.origin, &["default"], "only a revision that is built in can be the default");
        }
        for name in file.layouts.keys() {
            if !self.used_names.contains(name.as_str()) && !standard::is_layout(name) {
                self.warn(&layer.origin, &["layouts", name], format!("no entry or field has the layout `{name}`"));
            }
        }
        for (id, rule) in &file.rules {
            if layer.is_overlay && needs_code_of_its_own(rule) {
                let advice = "give it `in`, and `require` or `forbid`, or say under `unobservable` why no test can see it. A rule that needs Rust must be built in";
                self.warn(&layer.origin, &["rules", id], format!("`check` cannot apply {id}; {advice}"));
            }
        }
        for (name, patch) in &file.tables {
            self.check_table(layer, name, patch);
        }
    }

    fn check_table(&mut self, layer: &Layer, name: &str, patch: &TablePatch) {
        let Some(table) = table_as_changed_by(self.registry, layer, name) else { return };
        let origin = layer.origin.at(&["tables", name]);
        if patch.kind.is_some() {
            self.check_new_table(table, &origin);
        }
        for (name, entry_patch) in &patch.entries {
            if let Some(entry) = table.entries.get(name) {
                let origin = origin.at(&["entries", name]);
                self.check_entry_keys(table, entry, entry_patch, &origin);
                self.check_entry_layout(table, entry, &origin);
            }
        }
    }

    fn check_new_table(&mut self, table: &Table, origin: &Origin) {
        let name = table.name.as_str();
        if !self.used_names.contains(name) && !table.is_standard() && !HEADER_TABLES.contains(&name) {
            let mut message = format!("no field has the type `{name}`, so nothing is read by it");
            if table.kind == TableKind::Tlvs {
                message += ". Make it the `type` of the last field of a message's layout";
            }
            self.warn(origin, &[], message);
        }
        if table.is_flags() && !table.entries.contains_key("ipv6") && self.is_flags_of_peer_header(name) {
            let message = format!("`{name}` has no flag named `ipv6`, so every peer's address is read as IPv4");
            self.warn(origin, &[], message);
        }
    }

    fn is_flags_of_peer_header(&self, table: &str) -> bool {
        let mut fields = self.registry.layouts.values().flat_map(|layout| &layout.fields);
        fields.any(|field| matches!(&field.kind, FieldType::PeerHeader(Some(flags)) if flags == table))
    }

    fn check_entry_keys(&mut self, table: &Table, entry: &Entry, patch: &EntryPatch, origin: &Origin) {
        let keys = [
            ("layout", patch.layout.is_some()),
            ("role", patch.role.is_some()),
            ("required", patch.required.is_some()),
            ("repeat", patch.repeat.is_some()),
            ("per", patch.per.is_some()),
            ("index", patch.index.is_some()),
            ("min_length", patch.min_length.is_some()),
            ("max_length", patch.max_length.is_some()),
            ("loc_rib", patch.loc_rib.is_some()),
        ];
        for (key, is_given) in keys {
            if is_given && !has_effect(key, table, entry) {
                let reason = why_no_effect(key, table, entry);
                self.warn(origin, &[key], format!("`{key}` has no effect here: {reason}"));
            }
        }
    }

    fn check_entry_layout(&mut self, table: &Table, entry: &Entry, origin: &Origin) {
        match self.registry.layouts.get(&entry.layout) {
            Some(layout) if table.kind == TableKind::Tlvs => self.check_tlv(table, entry, layout, origin),
            None if is_new_message(table, entry) => {
                let message = format!("there is no layout `{}`, so a message of this type stays bytes", entry.layout);
                self.warn(origin, &[], message);
            }
            _ => {}
        }
    }

    fn check_tlv(&mut self, table: &Table, entry: &Entry, layout: &Layout, origin: &Origin) {
        if let Some(message) = role_warning(self.registry, table, entry, layout) {
            self.warn(origin, &["role"], message);
        }
        let has_changed_layout = entry.first_layout.is_some();
        if has_changed_layout
            && let Some((name, field)) = READ_BY_RULES.iter().find(|(name, _)| *name == entry.name)
            && !layout.fields.iter().any(|other| other.name == *field)
        {
            let message = format!("the rules about `{name}` read its field `{field}`, which `{}` lacks", layout.name);
            self.warn(origin, &["layout"], message);
        }
    }
}

/// Whether a feed could show the rule broken, though it has no conditions. Only a built-in rule has code to check it.
fn needs_code_of_its_own(rule: &Rule) -> bool {
    rule.side == Side::Exporter && rule.subject.is_none() && rule.unobservable.is_none() && !rule.needs_bgp
}

/// A table in the first revision where this file's changes to it show, or else in the first that has the table.
fn table_as_changed_by<'a>(registry: &'a Registry, layer: &Layer, name: &str) -> Option<&'a Table> {
    let mut versions = registry.revisions.iter().filter_map(|revision| revision.tables.get(name));
    let first = versions.clone().next();
    let changed = versions.find(|table| table.entries.values().any(|entry| entry.origin.source == layer.origin.source));
    changed.or(first)
}

/// Whether this key of an entry does anything in this table.
fn has_effect(key: &str, table: &Table, entry: &Entry) -> bool {
    let is_tlv = table.kind == TableKind::Tlvs;
    // What is said of such a code binds the TLVs that carry it.
    let is_code_in_tlv = table.kind == TableKind::Codes && !HEADER_TABLES.contains(&table.name.as_str());
    match key {
        "layout" => is_tlv || is_new_message(table, entry),
        "required" => is_tlv && table.name != "statistic",
        "repeat" => is_tlv || is_code_in_tlv,
        "per" => is_tlv && !entry.repeat,
        "index" if is_tlv => table.indexed || entry.index == IndexRule::Needed,
        "index" => is_code_in_tlv,
        "loc_rib" => table.name == "statistic",
        // These are `role`, `min_length` and `max_length`.
        _ => is_tlv,
    }
}

fn why_no_effect(key: &str, table: &Table, entry: &Entry) -> String {
    let is_tlv = table.kind == TableKind::Tlvs;
    match key {
        "layout" if is_standard_message(table, entry) => {
            "the codec reads the seven standard messages itself, by the `features`".into()
        }
        "per" if is_tlv => "it needs `repeat: false`".into(),
        "index" if is_tlv => format!("the TLVs of `{}` are not `indexed`", table.name),
        _ => format!("it does not apply to an entry of `{}`", table.name),
    }
}

fn is_standard_message(table: &Table, entry: &Entry) -> bool {
    table.name == standard::MESSAGE_TYPES && standard::MESSAGES.contains(&entry.name.as_str())
}

fn is_new_message(table: &Table, entry: &Entry) -> bool {
    table.name == standard::MESSAGE_TYPES && !is_standard_message(table, entry)
}
