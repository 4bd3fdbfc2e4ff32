//! Lays files over each other to make one revision.

use indexmap::IndexMap;

use super::patch::{copy_given_keys, remove};
use super::table::{finish_table, new_table, patch_table};
use crate::model::{Features, Revision, Table, standard};
use crate::parse::diagnostic::{Code, Problems};
use crate::parse::file::Role;
use crate::parse::layer::{Layer, absolute};
use crate::parse::names::listed;

/// The revision at the end of `chain`, made from `layers` in order.
pub(super) fn merge(lineage: Vec<String>, chain: &[&Layer], layers: &[&Layer], problems: &mut Problems) -> Revision {
    let mut revision = new_revision(lineage, chain, layers);
    for layer in layers {
        apply_features(&mut revision, layer);
        apply_tables(&mut revision, layer, problems);
        apply_sections(&mut revision, layer);
    }
    finish(&mut revision);
    revision
}

fn new_revision(lineage: Vec<String>, chain: &[&Layer], layers: &[&Layer]) -> Revision {
    // The chain ends in the revision's own file, and then the optional extension that is turned on, if one is.
    let own_position = chain.iter().rposition(|layer| layer.file.revision.is_some()).unwrap_or(0);
    let own_files = &chain[own_position..];
    let own = own_files[0];
    let is_extended = own_files.len() > 1;
    Revision {
        name: lineage.last().cloned().unwrap_or_default(),
        spec: own.document.clone(),
        version: 0,
        lineage,
        default: own.file.default && !is_extended,
        provisional: is_extended,
        from_overlay: own_files.iter().any(|layer| layer.is_overlay),
        auto: own_files.iter().filter_map(|layer| layer.file.auto).max().unwrap_or_default(),
        extensions: chain.iter().filter_map(|layer| layer.file.extension.clone()).collect(),
        declared_rules: IndexMap::new(),
        overlaid: layers.iter().any(|layer| layer.is_overlay),
        features: Features::default(),
        tables: IndexMap::new(),
        sections: IndexMap::new(),
        origin: own.origin.at(&["revision"]),
    }
}

fn apply_features(revision: &mut Revision, layer: &Layer) {
    let file = &layer.file;
    copy_given_keys!(revision, file, version);
    copy_given_keys!(revision.features, file.features, indexed_tlvs, peer_down_tlvs, stats_container);
    copy_given_keys!(revision.features, file.features, group_id_in_value, group_bit, enterprise_bit, type_without_pen);
}

fn apply_tables(revision: &mut Revision, layer: &Layer, problems: &mut Problems) {
    remove(&mut revision.tables, &layer.file.remove, &layer.origin, problems);
    for (name, patch) in &layer.file.tables {
        let origin = layer.origin.at(&["tables", name]);
        if !revision.tables.contains_key(name) {
            let Some(kind) = patch.kind else {
                problems.add(Code::Dangling, &origin, no_table(revision, name));
                continue;
            };
            revision.tables.insert(name.clone(), new_table(name, kind, layer, &origin));
        }
        patch_table(&mut revision.tables[name], patch, layer, &origin, problems);
    }
}

fn no_table(revision: &Revision, name: &str) -> String {
    let known = listed(revision.tables.keys().map(String::as_str));
    format!("{} has no table `{name}`, and a new one needs a `kind`. It has {known}", revision.name)
}

fn apply_sections(revision: &mut Revision, layer: &Layer) {
    // A rule with conditions holds in each revision that its file is part of.
    for (id, rule) in layer.file.rules.iter().filter(|(_, rule)| rule.subject.is_some()) {
        let citation = rule.spec.as_ref().unwrap_or(&layer.document);
        revision.sections.insert(id.clone(), Some(layer.cite(citation)));
    }
    for (id, section) in &layer.file.sections {
        revision.sections.insert(id.clone(), section.as_deref().map(|section| layer.cite(section)));
    }
}

/// Works out what can be known only once every file has been applied.
fn finish(revision: &mut Revision) {
    for section in revision.sections.values_mut().flatten() {
        *section = absolute(section, &revision.spec);
    }
    for table in revision.tables.values_mut() {
        finish_table(table, &revision.spec);
    }
    if revision.tables.values().any(has_provisional_bgp_message) {
        revision.provisional = true;
    }
    choose_standard_layouts(revision);
}

fn has_provisional_bgp_message(table: &Table) -> bool {
    table.is_standard() && table.entries.values().any(|entry| entry.role == Role::Pdu && entry.provisional)
}

/// The codec reads these messages by the features, so their layouts follow the features too.
fn choose_standard_layouts(revision: &mut Revision) {
    let features = revision.features;
    let Some(types) = revision.tables.get_mut(standard::MESSAGE_TYPES) else { return };
    for entry in types.entries.values_mut().filter(|entry| standard::MESSAGES.contains(&entry.name.as_str())) {
        entry.layout = match entry.name.as_str() {
            name @ "route_monitoring" if features.indexed_tlvs => standard::layout_with_tlvs(name),
            name @ "stats_report" if features.stats_container => standard::layout_with_tlvs(name),
            name @ "peer_down" if features.peer_down_tlvs => standard::layout_with_tlvs(name),
            name => standard::plain_layout(name),
        };
    }
}
