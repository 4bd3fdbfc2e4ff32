//! The third step: the analysis that lets generators trust a registry.

mod effects;
mod nesting;
mod numbers;
mod paths;
mod rules;
mod stability;
mod tlvs;

pub(crate) use effects::keys_without_effect;
pub(crate) use rules::declared_rules;

use crate::model::{Registry, Revision, standard};
use crate::parse::diagnostic::{Code, Problem, Problems};
use crate::parse::file::{FeaturesPatch, TableKind};
use crate::parse::layer::Layer;
use crate::parse::names::{check_name, is_name, no_revision};

/// Checks every revision, and returns the clashes that are acknowledged.
pub(crate) fn registry(registry: &Registry, problems: &mut Problems) -> Vec<Problem> {
    let mut acknowledged = Vec::new();
    for revision in &registry.revisions {
        if revision.version == 0 {
            problems.add(Code::Incomplete, &revision.origin, "a revision needs a `version` above 0");
        }
        for table in revision.tables.values() {
            check_name(&table.name, &table.origin, problems);
            numbers::table(revision, table, problems, &mut acknowledged);
            for entry in table.entries.values() {
                check_name(&entry.name, &entry.origin, problems);
                if table.kind == TableKind::Tlvs {
                    tlvs::entry(registry, table, entry, problems);
                }
            }
        }
        nesting::revision(registry, revision, problems);
        // After the tables, since a clash can be what took a needed TLV's number.
        tlvs::features(revision, problems);
    }
    stability::across_revisions(registry, problems);
    // A revision with an extension repeats the clashes of the one without.
    let mut places = std::collections::HashSet::new();
    acknowledged.retain(|clash| places.insert(clash.origin.clone()));
    acknowledged
}

/// Checks that a revision starts from something. Without that, all else that is said of it would mislead.
pub(crate) fn parentage(layer: &Layer, problems: &mut Problems) {
    let file = &layer.file;
    let has_message_types = file.tables.get(standard::MESSAGE_TYPES).is_some_and(|table| table.kind.is_some());
    let changes_others = file.tables.values().any(|table| table.kind.is_none());
    let is_root = file.version.is_some() && (has_message_types || !changes_others);
    if let (Some(name), None, false) = (&file.revision, &file.extends, is_root) {
        let message =
            format!("{name} needs `extends`, with the revision that it starts from, as in `extends: draft-21`");
        problems.add(Code::Incomplete, &layer.origin.at(&["revision"]), message);
    }
}

/// Checks that a file says what it is, and what it applies to.
pub(crate) fn file(layer: &Layer, revisions: &[Revision], problems: &mut Problems) {
    let file = &layer.file;
    let mut refuse = |code, key: &str, message: &str| problems.add(code, &layer.origin.at(&[key]), message);
    if file.format.is_none() {
        refuse(Code::Incomplete, "format", "the file needs `format: 1`");
    }
    for (key, name) in [("revision", &file.revision), ("extension", &file.extension)] {
        if name.as_ref().is_some_and(|name| !is_name(name, '-') || name == "auto" || name == "all" || name == "default")
        {
            refuse(Code::Name, key, "write a name such as `draft-22`: lower-case letters, digits and single hyphens");
        }
    }
    let has_targets = file.since.is_some() || !file.applies_to.is_empty();
    let has_changes = !file.tables.is_empty()
        || !file.sections.is_empty()
        || !file.remove.is_empty()
        || file.version.is_some()
        || file.features != FeaturesPatch::default();
    if file.revision.is_some() && (has_targets || file.extension.is_some()) {
        refuse(Code::Incomplete, "revision", "a revision has `extends`, not `applies_to`, `since` or `extension`");
    } else if file.revision.is_none() && file.extends.is_some() {
        refuse(Code::Incomplete, "extends", "`extends` needs `revision`; to change one in place, use `applies_to`");
    } else if file.revision.is_none() && has_changes && !has_targets {
        refuse(Code::Incomplete, "tables", "say what this changes, with `applies_to: [draft-20]` or `since: draft-19`");
    }
    if file.optional && file.extension.is_none() {
        refuse(Code::Incomplete, "optional", "only an `extension` can be optional");
    }
    if file.auto.is_some() && file.revision.is_none() && !file.optional {
        refuse(Code::NoEffect, "auto", "only a revision or an optional extension has `auto`");
    }
    let targets =
        file.applies_to.iter().map(|name| ("applies_to", name)).chain(file.since.iter().map(|it| ("since", it)));
    for (key, target) in targets {
        if !revisions.iter().any(|revision| revision.name == *target) {
            refuse(
                Code::Dangling,
                key,
                &no_revision(
                    target,
                    revisions.iter().map(|revision| revision.name.as_str()).filter(|name| !name.contains('+')),
                ),
            );
        }
    }
}
