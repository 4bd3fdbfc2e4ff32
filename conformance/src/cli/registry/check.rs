//! `bmpspec registry check`.

use std::path::Path;

use bmp_registry::{Diagnostic, Registry, Source};

use crate::cli::status::Status;
use crate::cli::terminal;
use crate::english::count;
use crate::error::{Result, fail};
use crate::limits::Limits;

#[derive(Clone, Copy)]
pub(crate) struct CheckOptions {
    pub(crate) lists_clashes: bool,
    pub(crate) denies_warnings: bool,
}

/// `path` is a file or a folder. Without it the built-in registry is checked.
pub(crate) fn check_files(
    path: Option<&Path>,
    mut overlays: Vec<Source>,
    options: CheckOptions,
    limits: &Limits,
) -> Result<Status> {
    let mut base = read_sources(path, limits)?;
    // Files that define no revision from nothing can only be meant as overlays.
    if !is_whole_registry(&base) {
        overlays = [base, overlays].concat();
        base = Source::built_in();
    }
    let overlay_names = Vec::from_iter(overlays.iter().map(|source| source.name().to_owned()));
    let registry = match Registry::load(base, overlays) {
        Ok(registry) => registry,
        Err(errors) => {
            terminal::print(&format!("{errors}\n\n{}\n", count(errors.iter().count(), "error")))?;
            return Ok(Status::Failed);
        }
    };
    let warnings = Vec::from_iter(registry.warnings());
    terminal::print(&summary(&registry, &warnings, &overlay_names, options))?;
    Ok(Status::passed_if(warnings.is_empty() || !options.denies_warnings))
}

fn read_sources(path: Option<&Path>, limits: &Limits) -> Result<Vec<Source>> {
    let Some(path) = path else { return Ok(Source::built_in()) };
    if path.is_file() {
        return Ok(vec![Source::read(path, limits.yaml)?]);
    }
    let sources = Source::read_folder(path, limits.yaml)?;
    if sources.is_empty() {
        return Err(fail!("there are no .yaml files in {}", path.display()));
    }
    Ok(sources)
}

fn is_whole_registry(sources: &[Source]) -> bool {
    sources.iter().any(defines_revision_from_nothing) || sources.iter().any(|source| source.name().ends_with("v3.yaml"))
}

fn defines_revision_from_nothing(source: &Source) -> bool {
    let Ok(file) = source.parse::<serde_json::Value>() else { return false };
    file["extends"].is_null() && !file["tables"]["message_type"]["kind"].is_null()
}

/// What is said of a registry that has no errors. The clashes of a user's own overlays are always listed.
fn summary(registry: &Registry, warnings: &[Diagnostic], overlay_names: &[String], options: CheckOptions) -> String {
    let clashes = Vec::from_iter(registry.acknowledged());
    let listed =
        Vec::from_iter(clashes.iter().filter(|clash| options.lists_clashes || overlay_names.contains(&clash.file)));
    let mut text = String::new();
    for diagnostic in listed.iter().copied().chain(warnings) {
        text += &format!("{diagnostic}\n\n");
    }
    let revisions = count(registry.revisions.len(), "revision");
    let rules = count(registry.rules.len(), "rule");
    text += &format!("{revisions} and {rules}: no errors, ");
    if !warnings.is_empty() {
        text += &format!("{}, ", count(warnings.len(), "warning"));
    }
    text += &format!("{} acknowledged", clashes.len());
    if listed.len() < clashes.len() {
        text += " (--clashes lists them)";
    }
    text + "\n"
}
