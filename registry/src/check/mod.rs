//! The third step: the analysis that lets generators trust a registry.

mod numbers;
mod stability;
mod tlvs;

use crate::model::{Registry, Revision};
use crate::parse::diagnostic::{Code, Problem, Problems};
use crate::parse::file::{FeaturesPatch, TableKind};
use crate::parse::layer::Layer;
use crate::parse::names::{check_name, is_name, no_revision};

/// Checks every revision, and returns the clashes that are acknowledged.
pub(crate) fn registry(registry: &Registry, problems: &mut Problems) -> Vec<Problem> {
    let mut acknowledged = Vec::new();
    for revision in &registry.revisions {
        if revision.version == 0 {
            problems.add(Code::Incomplete, &revision.origin, "a revision needs `extends`, or a `version` above 0");
        }
        for table in revision.tables.values() {
            check_name(&table.name, &table.origin, problems);
            numbers::table(revision, table, problems, &mut acknowledged);
            for entry in table.entries.values() {
                check_name(&entry.name, &entry.origin, problems);
                if table.kind == TableKind::Tlvs {
                    tlvs::entry(registry, revision, table, entry, problems);
                }
            }
        }
        // After the tables, since a clash can be what took a needed TLV's number.
        tlvs::features(revision, problems);
    }
    stability::across_revisions(registry, problems);
    acknowledged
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
    let targets =
        file.applies_to.iter().map(|name| ("applies_to", name)).chain(file.since.iter().map(|it| ("since", it)));
    for (key, target) in targets {
        if !revisions.iter().any(|revision| revision.name == *target) {
            refuse(Code::Dangling, key, &no_revision(target, revisions.iter().map(|revision| revision.name.as_str())));
        }
    }
}
