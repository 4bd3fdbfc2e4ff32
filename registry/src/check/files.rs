//! Whether each file says what it is, and what it applies to.

use crate::model::{Revision, standard};
use crate::parse::diagnostic::{Code, Problems};
use crate::parse::file::{FeaturesPatch, File};
use crate::parse::layer::Layer;
use crate::parse::names::{is_name, no_revision};

/// `--revision` gives `auto` a meaning of its own, and the generated Rust has statics named `ALL` and `DEFAULT`.
const RESERVED_NAMES: [&str; 3] = ["auto", "all", "default"];

/// Checks that a revision starts from something. Without that, all else that is said of it would mislead.
pub(crate) fn parentage(layer: &Layer, problems: &mut Problems) {
    let file = &layer.file;
    let Some(name) = &file.revision else { return };
    if file.extends.is_none() && !stands_alone(file) {
        let message =
            format!("{name} needs `extends`, with the revision that it starts from, as in `extends: draft-21`");
        refuse(layer, Code::Incomplete, "revision", &message, problems);
    }
}

/// Whether a file looks like a first revision, and not like changes to one that it forgot to name.
fn stands_alone(file: &File) -> bool {
    let defines_message_types = file.tables.get(standard::MESSAGE_TYPES).is_some_and(|table| table.kind.is_some());
    let changes_inherited_table = file.tables.values().any(|table| table.kind.is_none());
    file.version.is_some() && (defines_message_types || !changes_inherited_table)
}

/// Checks that a file says what it is, and what it applies to.
pub(crate) fn file(layer: &Layer, revisions: &[Revision], problems: &mut Problems) {
    if layer.file.format.is_none() {
        refuse(layer, Code::Incomplete, "format", "the file needs `format: 1`", problems);
    }
    check_names(layer, problems);
    check_kind_of_file(layer, problems);
    check_optional_and_auto(layer, problems);
    for target in &layer.file.applies_to {
        check_target(layer, "applies_to", target, revisions, problems);
    }
    if let Some(target) = &layer.file.since {
        check_target(layer, "since", target, revisions, problems);
    }
}

/// Blames one of the file's top-level keys.
fn refuse(layer: &Layer, code: Code, key: &str, message: &str, problems: &mut Problems) {
    problems.add(code, &layer.origin.at(&[key]), message);
}

fn check_names(layer: &Layer, problems: &mut Problems) {
    for (key, name) in [("revision", &layer.file.revision), ("extension", &layer.file.extension)] {
        let Some(name) = name else { continue };
        if !is_name(name, '-') || RESERVED_NAMES.contains(&name.as_str()) {
            let message = "write a name such as `draft-22`: lower-case letters, digits and single hyphens";
            refuse(layer, Code::Name, key, message, problems);
        }
    }
}

/// A file either defines a revision, or changes others in place.
fn check_kind_of_file(layer: &Layer, problems: &mut Problems) {
    let file = &layer.file;
    if file.revision.is_some() {
        if file.has_targets() || file.extension.is_some() {
            let message = "a revision has `extends`, not `applies_to`, `since` or `extension`";
            refuse(layer, Code::Incomplete, "revision", message, problems);
        }
    } else if file.extends.is_some() {
        let message = "`extends` needs `revision`; to change one in place, use `applies_to`";
        refuse(layer, Code::Incomplete, "extends", message, problems);
    } else if has_changes(file) && !file.has_targets() {
        let message = "say what this changes, with `applies_to: [draft-20]` or `since: draft-19`";
        refuse(layer, Code::Incomplete, "tables", message, problems);
    }
}

/// Whether a file has any key that changes a revision.
fn has_changes(file: &File) -> bool {
    !file.tables.is_empty()
        || !file.sections.is_empty()
        || !file.remove.is_empty()
        || file.version.is_some()
        || file.features != FeaturesPatch::default()
}

fn check_optional_and_auto(layer: &Layer, problems: &mut Problems) {
    let file = &layer.file;
    if file.optional && file.extension.is_none() {
        refuse(layer, Code::Incomplete, "optional", "only an `extension` can be optional", problems);
    }
    if file.auto.is_some() && file.revision.is_none() && !file.optional {
        refuse(layer, Code::NoEffect, "auto", "only a revision or an optional extension has `auto`", problems);
    }
}

fn check_target(layer: &Layer, key: &str, target: &str, revisions: &[Revision], problems: &mut Problems) {
    if revisions.iter().any(|revision| revision.name == target) {
        return;
    }
    let without_extensions = revisions.iter().map(|revision| revision.name.as_str()).filter(|name| !name.contains('+'));
    refuse(layer, Code::Dangling, key, &no_revision(target, without_extensions), problems);
}
