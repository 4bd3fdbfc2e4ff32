//! Keys that do nothing where they stand. Format 1 has always allowed them, so they are only warnings.

use std::collections::HashSet;

use crate::model::{Entry, Field, FieldType, Layout, Registry, Table, standard};
use crate::parse::diagnostic::{Code, Origin, Problems};
use crate::parse::file::{EntryPatch, IndexRule, Role, TableKind};
use crate::parse::layer::Layer;
use crate::parse::layout::Meaning;
use crate::parse::rule::Side;

/// The tables that the codec reads itself, and that no field need name.
const OF_HEADERS: [&str; 5] = [standard::MESSAGE_TYPES, "peer_type", "peer_down_reason", "peer_flags", "loc_rib_flags"];

/// The TLVs that built-in rules read a field of, with that field's name.
const READ_BY_RULES: [(&str, &str); 5] = [
    ("timestamp", "seconds"),
    ("sequence_number", "number"),
    ("vrf_table_name", "text"),
    ("sys_name", "text"),
    ("information", "code"),
];

pub(crate) fn keys_without_effect(registry: &Registry, layers: &[Layer], warnings: &mut Problems) {
    let mut effects = Effects { registry, used: used_names(registry), warnings };
    for layer in layers {
        effects.file(layer);
        for (name, patch) in &layer.file.tables {
            // Its state in the revision that this file's changes are meant for.
            let versions = registry.revisions.iter().filter_map(|revision| revision.tables.get(name));
            let is_changed_here =
                |table: &&Table| table.entries.values().any(|entry| entry.origin.source == layer.origin.source);
            let Some(table) = versions.clone().find(is_changed_here).or(versions.clone().next()) else { continue };
            let origin = layer.origin.at(&["tables", name]);
            effects.table(table, patch.kind.is_some(), &origin);
            for (name, patch) in &patch.entries {
                if let Some(entry) = table.entries.get(name) {
                    effects.entry(table, entry, patch, &origin.at(&["entries", name]));
                }
            }
        }
    }
}

/// The layouts and tables that an entry or a field names.
fn used_names(registry: &Registry) -> HashSet<&str> {
    let tables = registry.revisions.iter().flat_map(|revision| revision.tables.values());
    let with_layouts = tables.filter(|table| table.kind == TableKind::Tlvs || table.name == standard::MESSAGE_TYPES);
    let entries = with_layouts.flat_map(|table| table.entries.values());
    let mut used: HashSet<&str> = entries.map(|entry| entry.layout.as_str()).collect();
    for field in registry.layouts.values().flat_map(|layout| &layout.fields).flat_map(Field::choices) {
        match &field.kind {
            FieldType::PeerHeader(Some(table)) => used.insert(table),
            _ => used.insert(&field.written_type),
        };
    }
    used
}

struct Effects<'a, 'w> {
    registry: &'a Registry,
    used: HashSet<&'a str>,
    warnings: &'w mut Problems,
}

impl Effects<'_, '_> {
    fn warn(&mut self, origin: &Origin, keys: &[&str], message: impl Into<String>) {
        self.warnings.add(Code::NoEffect, &origin.at(keys), message);
    }

    fn file(&mut self, layer: &Layer) {
        let file = &layer.file;
        if file.default && (file.revision.is_none() || layer.is_overlay) {
            self.warn(&layer.origin, &["default"], "only a revision that is built in can be the default");
        }
        for name in file.layouts.keys().filter(|name| !self.used.contains(name.as_str()) && !standard::is_layout(name))
        {
            self.warnings.add(
                Code::NoEffect,
                &layer.origin.at(&["layouts", name]),
                format!("no entry or field has the layout `{name}`"),
            );
        }
        for (id, rule) in file.rules.iter().filter(|_| layer.is_overlay) {
            if rule.side == Side::Exporter && rule.subject.is_none() && rule.unobservable.is_none() && !rule.needs_bgp {
                let advice =
                    "give it `in`, and `require` or `forbid`, or say under `unobservable` why no test can see it";
                self.warn(&layer.origin, &["rules", id], format!("`check` cannot apply {id}; {advice}"));
            }
        }
    }

    fn table(&mut self, table: &Table, is_new: bool, origin: &Origin) {
        let name = table.name.as_str();
        if is_new && !self.used.contains(name) && !table.is_standard() && !OF_HEADERS.contains(&name) {
            let advice = if table.kind == TableKind::Tlvs {
                ". Make it the `type` of the last field of a message's layout"
            } else {
                ""
            };
            self.warn(origin, &[], format!("no field has the type `{name}`, so nothing is read by it{advice}"));
        }
        let is_of_peer = |field: &Field| matches!(&field.kind, FieldType::PeerHeader(Some(flags)) if flags == name);
        let mut fields = self.registry.layouts.values().flat_map(|layout| &layout.fields);
        if is_new && table.is_flags() && !table.entries.contains_key("ipv6") && fields.any(is_of_peer) {
            self.warn(
                origin,
                &[],
                format!("`{name}` has no flag named `ipv6`, so every peer's address is read as IPv4"),
            );
        }
    }

    fn entry(&mut self, table: &Table, entry: &Entry, patch: &EntryPatch, origin: &Origin) {
        let is_tlv = table.kind == TableKind::Tlvs;
        let is_message = table.name == standard::MESSAGE_TYPES;
        let binds_tlvs = is_tlv || (table.kind == TableKind::Codes && !OF_HEADERS.contains(&table.name.as_str()));
        let is_standard_message = is_message && standard::MESSAGES.contains(&entry.name.as_str());
        let keys = [
            ("layout", patch.layout.is_some(), is_tlv || (is_message && !is_standard_message)),
            ("role", patch.role.is_some(), is_tlv),
            ("required", patch.required.is_some(), is_tlv && table.name != "statistic"),
            ("repeat", patch.repeat.is_some(), binds_tlvs),
            ("per", patch.per.is_some(), is_tlv && !entry.repeat),
            (
                "index",
                patch.index.is_some(),
                binds_tlvs && (!is_tlv || table.indexed || entry.index == IndexRule::Needed),
            ),
            ("min_length", patch.min_length.is_some(), is_tlv),
            ("max_length", patch.max_length.is_some(), is_tlv),
            ("loc_rib", patch.loc_rib.is_some(), table.name == "statistic"),
        ];
        for (key, ..) in keys.into_iter().filter(|&(_, is_given, has_effect)| is_given && !has_effect) {
            let reason = match key {
                "layout" if is_standard_message => {
                    "the codec reads the seven standard messages itself, by the `features`".into()
                }
                "per" if is_tlv => "it needs `repeat: false`".into(),
                "index" if is_tlv => format!("the TLVs of `{}` are not `indexed`", table.name),
                _ => format!("it does not apply to an entry of `{}`", table.name),
            };
            self.warn(origin, &[key], format!("`{key}` has no effect here: {reason}"));
        }
        match self.registry.layouts.get(&entry.layout) {
            Some(layout) if is_tlv => self.tlv(table, entry, layout, origin),
            None if is_message && !is_standard_message => {
                let message = format!("there is no layout `{}`, so a message of this type stays bytes", entry.layout);
                self.warn(origin, &[], message);
            }
            _ => {}
        }
    }

    fn tlv(&mut self, table: &Table, entry: &Entry, layout: &Layout, origin: &Origin) {
        if let Some(reason) = idle_role(table, entry).or_else(|| self.idle_meaning(entry, layout)) {
            self.warn(origin, &["role"], reason);
        }
        let read = READ_BY_RULES.iter().find(|(name, _)| *name == entry.name && entry.first_layout.is_some());
        if let Some((name, field)) = read
            && !layout.fields.iter().any(|other| other.name == *field)
        {
            let message = format!("the rules about `{name}` read its field `{field}`, which `{}` lacks", layout.name);
            self.warn(origin, &["layout"], message);
        }
    }

    fn idle_meaning(&self, entry: &Entry, layout: &Layout) -> Option<String> {
        let mut meanings = HashSet::new();
        let mut has_capability = false;
        let mut waiting = vec![layout];
        let mut seen = HashSet::new();
        while let Some(layout) = waiting.pop() {
            for field in layout.fields.iter().flat_map(Field::choices) {
                meanings.extend(field.means.iter().map(|(meaning, _)| *meaning));
                has_capability |= matches!(field.kind, FieldType::Capability | FieldType::BareCapability);
                if let FieldType::Record(name) = &field.kind {
                    waiting.extend(self.registry.layouts.get(name).filter(|_| seen.insert(name)));
                }
            }
        }
        let says_something = meanings.iter().any(|meaning| !matches!(meaning, Meaning::Afi | Meaning::Safi));
        let name = &layout.name;
        match entry.role {
            Role::Parsing if !says_something && !has_capability => Some(format!(
                "`{name}` says nothing of how to read an UPDATE: it has no capability, and no field with `means`"
            )),
            Role::Parsing if meanings.contains(&Meaning::Afi) != meanings.contains(&Meaning::Safi) => {
                Some(format!("`{name}` needs both a field that means `afi` and one that means `safi`, or neither"))
            }
            Role::Parsing => None,
            _ => says_something.then(|| format!("the `means` in `{name}` has no effect without `role: parsing`")),
        }
    }
}

fn idle_role(table: &Table, entry: &Entry) -> Option<String> {
    let has_update = table.entries.values().any(|other| other.role == Role::Pdu);
    let is_for_routes = table.name == standard::INDEXED_TABLE || !table.is_standard();
    let reason = match entry.role {
        Role::Pdu if !is_for_routes && table.name != "route_mirroring_tlv" => {
            "this message has no place for a BGP message"
        }
        Role::Statistics if table.name != "stats_report_tlv" => "only a Stats Report has statistics",
        Role::Group if !table.indexed => "groups need an `indexed` table",
        Role::ErroredPdu if table.is_standard() => "only new message types follow it",
        Role::Parsing if !is_for_routes => "only Route Monitoring and new message types follow it",
        Role::PeerFlags if table.name == "statistic" => "a statistic cannot replace flags",
        Role::Information if !table.is_standard() && !has_update && entry.layout == "bgp_message" => {
            return Some(format!("without `role: pdu`, the routes in `{}` are not read", entry.name));
        }
        Role::Information if table.indexed && entry.layout == "group" => {
            return Some(format!("without `role: group`, `{}` defines no group", entry.name));
        }
        _ => return None,
    };
    Some(format!("`role` has no effect here: {reason}"))
}
