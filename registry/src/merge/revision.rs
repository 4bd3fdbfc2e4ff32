//! Lays files over each other to make one revision.

use indexmap::IndexMap;

use crate::model::{Entry, Features, Revision, Standing, Table, standard};
use crate::parse::diagnostic::{Code, Origin, Problems};
use crate::parse::file::{EntryPatch, IndexRule, Number, Resolution, Role, TableKind, TablePatch};
use crate::parse::layer::{Layer, absolute};
use crate::parse::names::listed;

/// Copies each key that the patch has.
macro_rules! patch {
    ($target:expr, $patch:expr, $($key:ident),*) => {$(
        if let Some(value) = &$patch.$key {
            $target.$key = value.clone().into();
        }
    )*};
}

/// The revision at the end of `chain`, made from `layers` in order.
pub(crate) fn merge(lineage: Vec<String>, chain: &[&Layer], layers: &[&Layer], problems: &mut Problems) -> Revision {
    // Its own file, and the optional extension that is turned on, if one is.
    let own_files = &chain[chain.iter().rposition(|layer| layer.file.revision.is_some()).unwrap_or(0)..];
    let own = own_files[0];
    let is_extended = own_files.len() > 1;
    let mut revision = Revision {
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
    };
    for layer in layers {
        apply(&mut revision, layer, problems);
    }
    finish(&mut revision);
    revision
}

fn apply(revision: &mut Revision, layer: &Layer, problems: &mut Problems) {
    let file = &layer.file;
    patch!(revision, file, version);
    patch!(revision.features, file.features, indexed_tlvs, peer_down_tlvs, stats_container, group_id_in_value);
    patch!(revision.features, file.features, group_bit, enterprise_bit, type_without_pen);
    remove(&mut revision.tables, &file.remove, &layer.origin, problems);
    for (name, patch) in &file.tables {
        let origin = layer.origin.at(&["tables", name]);
        if !revision.tables.contains_key(name) {
            let Some(kind) = patch.kind else {
                let known = listed(revision.tables.keys().map(String::as_str));
                let message = format!("{} has no table `{name}`, and a new one needs a `kind`", revision.name);
                problems.add(Code::Dangling, &origin, format!("{message}. It has {known}"));
                continue;
            };
            revision.tables.insert(name.clone(), new_table(name, kind, layer, &origin));
        }
        patch_table(&mut revision.tables[name], patch, layer, &origin, problems);
    }
    // A rule with conditions holds where its file does.
    for (id, rule) in file.rules.iter().filter(|(_, rule)| rule.subject.is_some()) {
        revision.sections.insert(id.clone(), Some(layer.cite(rule.spec.as_ref().unwrap_or(&layer.document))));
    }
    for (rule, section) in &file.sections {
        revision.sections.insert(rule.clone(), section.as_deref().map(|section| layer.cite(section)));
    }
}

fn remove<T>(items: &mut IndexMap<String, T>, names: &[String], origin: &Origin, problems: &mut Problems) {
    for name in names {
        if items.shift_remove(name).is_none() {
            problems.add(Code::Dangling, &origin.at(&["remove"]), format!("there is no `{name}` to remove"));
        }
    }
}

fn new_table(name: &str, kind: TableKind, layer: &Layer, origin: &Origin) -> Table {
    Table {
        name: name.into(),
        title: name.into(),
        iana: None,
        spec: layer.document.clone(),
        kind,
        width: None,
        length_width: None,
        length_counts_header: false,
        indexed: name == standard::INDEXED_TABLE,
        enterprise: true,
        per_revision: kind == TableKind::Tlvs,
        policy: None,
        ranges: Vec::new(),
        reserved: Vec::new(),
        entries: IndexMap::new(),
        from_overlay: layer.is_overlay,
        origin: origin.clone(),
    }
}

fn patch_table(table: &mut Table, patch: &TablePatch, layer: &Layer, origin: &Origin, problems: &mut Problems) {
    patch!(table, patch, title, iana, kind, width, per_revision, policy, ranges, reserved);
    patch!(table, patch, length_width, length_counts_header, indexed, enterprise);
    table.enterprise &= table.width == Some(16);
    if let Some(spec) = &patch.spec {
        table.spec = layer.cite(spec);
    }
    let has_form =
        patch.length_width.is_some() || patch.indexed.or(patch.length_counts_header).or(patch.enterprise).is_some();
    if has_form
        || patch.kind.is_some()
        || patch.width.is_some()
        || patch.ranges.is_some()
        || patch.per_revision.is_some()
    {
        table.origin = origin.clone();
    }
    remove(&mut table.entries, &patch.remove, origin, problems);
    for (name, patch) in &patch.entries {
        let origin = origin.at(&["entries", name]);
        if !table.entries.contains_key(name) && patch.code.is_none() {
            let message = format!("`{}` has no entry `{name}`, and a new one needs a `code`", table.name);
            problems.add(Code::Incomplete, &origin, message);
            continue;
        }
        // An entry with no citation takes its table's, unless another document adds it.
        let spec = if layer.origin.source == table.origin.source { String::new() } else { layer.document.clone() };
        let entry = table.entries.entry(name.clone()).or_insert_with(|| new_entry(name, spec, patch));
        patch_entry(entry, patch, layer, origin);
        // Of two entries with one number, the later to take it is the one at fault.
        if let (Some(_), Some(index)) = (patch.code, table.entries.get_index_of(name)) {
            table.entries.move_index(index, table.entries.len() - 1);
        }
    }
}

fn new_entry(name: &str, spec: String, patch: &EntryPatch) -> Entry {
    let layout = patch.layout.as_deref().or(patch.role.and_then(Role::layout)).unwrap_or(name);
    Entry {
        name: name.into(),
        code: None,
        standing: Standing::Tbd,
        pen: None,
        title: name.replace('_', " "),
        spec,
        provisional: false,
        deprecated: false,
        clash: None,
        layout: layout.into(),
        role: Role::Information,
        required: false,
        repeat: true,
        per: Vec::new(),
        index: IndexRule::Any,
        min_length: 0,
        max_length: u16::MAX,
        loc_rib: false,
        iana_digest: None,
        origin: Origin::default(),
        numbered_at: Origin::default(),
        first_layout: None,
    }
}

fn patch_entry(entry: &mut Entry, patch: &EntryPatch, layer: &Layer, origin: Origin) {
    if let Some(Number(code)) = patch.code {
        (entry.code, entry.provisional, entry.clash) = (code, false, None);
        entry.numbered_at = origin.at(&["code"]);
    }
    if patch.layout.as_ref().is_some_and(|layout| *layout != entry.layout) {
        entry.first_layout.get_or_insert_with(|| entry.layout.clone());
        entry.min_length = 0;
        entry.max_length = u16::MAX;
    }
    patch!(entry, patch, pen, title, provisional, deprecated, clash, layout, role, required, repeat, per, index);
    patch!(entry, patch, min_length, max_length, loc_rib, iana_digest);
    if let Some(spec) = &patch.spec {
        entry.spec = layer.cite(spec);
    }
    entry.origin = origin;
}

fn finish(revision: &mut Revision) {
    for section in revision.sections.values_mut().flatten() {
        *section = absolute(section, &revision.spec);
    }
    for table in revision.tables.values_mut() {
        table.spec = absolute(&table.spec, &revision.spec);
        for entry in table.entries.values_mut() {
            entry.spec = if entry.spec.is_empty() { table.spec.clone() } else { absolute(&entry.spec, &revision.spec) };
        }
        settle(table);
        revision.provisional |=
            table.is_standard() && table.entries.values().any(|entry| entry.role == Role::Pdu && entry.provisional);
    }
    choose_standard_layouts(revision);
}

/// The codec reads these messages by the features, so their layouts follow the features too.
fn choose_standard_layouts(revision: &mut Revision) {
    let features = revision.features;
    let Some(types) = revision.tables.get_mut(standard::MESSAGE_TYPES) else { return };
    for entry in types.entries.values_mut().filter(|entry| standard::MESSAGES.contains(&entry.name.as_str())) {
        let has_feature = match entry.name.as_str() {
            "route_monitoring" => features.indexed_tlvs,
            "stats_report" => features.stats_container,
            "peer_down" => features.peer_down_tlvs,
            _ => false,
        };
        entry.layout = standard::layout_of(&entry.name, has_feature);
    }
}

/// Sorts the entries, with the holder of each number first, and decides what becomes of the others.
fn settle(table: &mut Table) {
    let resolution = |entry: &Entry| entry.clash.as_ref().map(|clash| clash.resolution);
    table.entries.sort_by_cached_key(|_, entry| {
        let gives_way = matches!(resolution(entry), Some(Resolution::Yields | Resolution::ByLength));
        (entry.code.is_none(), entry.pen, entry.code, gives_way)
    });
    let mut previous = None;
    for entry in table.entries.values_mut() {
        let taken = previous.replace((entry.pen, entry.code)) == Some((entry.pen, entry.code));
        entry.standing = match resolution(entry) {
            _ if entry.code.is_none() => Standing::Tbd,
            _ if !taken => Standing::InForce,
            Some(Resolution::ByLength) => Standing::ByLength,
            _ => Standing::Displaced,
        };
    }
}
