//! From files to a checked [`Registry`]: parse, then merge, then check.

use crate::model::Registry;
use crate::parse::diagnostic::{Code, Diagnostic, Diagnostics, Problem, Problems};
use crate::parse::layer::{self, Layer};
use crate::parse::source::Source;
use crate::{check, merge};

/// Each diagnostic reads its file again to find its line, and nobody mends more than this at once.
const MOST_DIAGNOSTICS: usize = 50;

impl Registry {
    /// The registry that ships with this crate.
    pub fn built_in() -> Result<Self, Diagnostics> {
        Self::load(Source::built_in(), Vec::new())
    }

    /// The same registry, loaded faster: on two threads, and without the first pass over the YAML, which looks for
    /// repeated keys and runaway aliases. It is for a program whose build has called [`built_in`](Self::built_in).
    #[doc(hidden)]
    pub fn built_in_again() -> Result<Self, Diagnostics> {
        let sources = Source::built_in();
        match layer::read_all_again(&sources).and_then(|layers| assemble(&layers).ok()) {
            Some(registry) => Ok(Self { sources, ..registry }),
            None => Self::built_in(),
        }
    }

    /// A registry made of `base` files, with a user's `overlays` laid over them in order.
    ///
    /// An overlay's revision or extension takes the place of one of `base` that has its name.
    pub fn load(base: Vec<Source>, overlays: Vec<Source>) -> Result<Self, Diagnostics> {
        let first_overlay = base.len();
        let sources: Vec<Source> = base.into_iter().chain(overlays).collect();
        let mut layers = layer::read_all(&sources, first_overlay)?;
        let replacement_warnings = replace_built_in_files(&mut layers);
        let mut registry = match assemble(&layers) {
            Ok(registry) => registry,
            Err(errors) => {
                assemble_with_fewer_extensions(&layers, &errors).ok_or_else(|| locate_all(&sources, &errors))?
            }
        };
        registry.warnings.splice(..0, replacement_warnings);
        Ok(Self { sources, ..registry })
    }

    /// The clashes that the files admit to.
    pub fn acknowledged(&self) -> impl Iterator<Item = Diagnostic> {
        self.acknowledged.iter().map(|problem| {
            let mut diagnostic = locate(&self.sources, problem);
            diagnostic.acknowledged = true;
            diagnostic
        })
    }

    /// Keys that have no effect, and built-in files that gave way to an overlay. There are at most 50.
    pub fn warnings(&self) -> impl Iterator<Item = Diagnostic> {
        self.warnings.iter().take(MOST_DIAGNOSTICS).map(|problem| {
            let mut diagnostic = locate(&self.sources, problem);
            diagnostic.is_warning = true;
            diagnostic
        })
    }
}

fn locate_all(sources: &[Source], errors: &[Problem]) -> Diagnostics {
    Diagnostics(errors.iter().take(MOST_DIAGNOSTICS).map(|error| locate(sources, error)).collect())
}

/// Looks up the line of a problem.
fn locate(sources: &[Source], problem: &Problem) -> Diagnostic {
    let source = &sources[problem.origin.source];
    let path: Vec<&str> = problem.origin.path.iter().map(String::as_str).collect();
    Diagnostic::new(problem.code, source, source.locate(&path), problem.message.clone())
}

/// Merges and checks the layers. The registry has no sources yet.
fn assemble(layers: &[Layer]) -> Result<Registry, Vec<Problem>> {
    let mut problems = Problems::default();
    for layer in layers {
        check::parentage(layer, &mut problems);
    }
    problems.stop_at_any()?;

    let mut registry = merge_layers(layers, &mut problems);
    registry.acknowledged = check::registry(&registry, &mut problems);
    problems.stop_at_any()?;

    let declared = check::declared_rules(&registry, layers, &mut problems);
    problems.stop_at_any()?;
    for (revision, rules) in registry.revisions.iter_mut().zip(declared) {
        revision.declared_rules = rules;
    }

    let mut warnings = Problems::default();
    check::keys_without_effect(&registry, layers, &mut warnings);
    Ok(Registry { warnings: warnings.into_vec(), ..registry })
}

fn merge_layers(layers: &[Layer], problems: &mut Problems) -> Registry {
    let mut revisions = merge::revisions(layers, problems);
    for layer in layers {
        check::file(layer, &revisions, problems);
    }
    let layouts = merge::layouts(layers, &revisions, problems);
    let rules = merge::rules(layers, problems);
    let requirements = merge::requirements(layers, &rules, problems);
    merge::narrow_lengths(&mut revisions, &layouts);
    Registry {
        revisions,
        layouts,
        rules,
        requirements,
        sources: Vec::new(),
        acknowledged: Vec::new(),
        warnings: Vec::new(),
    }
}

/// Drops each built-in optional extension that an overlay defines again. Returns a warning for each file that an
/// overlay replaces with something else.
///
/// A built-in revision's file stays, since later built-in revisions still extend it. `merge::lineage` gives its name to
/// the overlay's.
fn replace_built_in_files(layers: &mut Vec<Layer>) -> Vec<Problem> {
    let mut warnings = Vec::new();
    let mut dropped = Vec::new();
    for overlay in layers.iter().filter(|layer| layer.is_overlay) {
        for built_in in layers.iter().filter(|layer| !layer.is_overlay) {
            if let Some(name) = &built_in.file.revision
                && overlay.file.revision == built_in.file.revision
            {
                warn_of_replacement(overlay, built_in, "revision", name, &mut warnings);
            } else if let Some(name) = &built_in.file.extension
                && built_in.file.optional
                && overlay.file.extension == built_in.file.extension
            {
                dropped.push(built_in.origin.source);
                warn_of_replacement(overlay, built_in, "extension", name, &mut warnings);
            }
        }
    }
    layers.retain(|layer| !dropped.contains(&layer.origin.source));
    warnings
}

/// `key` is the one under which both files have `name`. A mere copy of the built-in file needs no warning.
fn warn_of_replacement(overlay: &Layer, built_in: &Layer, key: &str, name: &str, warnings: &mut Vec<Problem>) {
    if overlay.file != built_in.file {
        let message = format!("the {key} {name} is built in, and this one takes its place");
        warnings.push(Problem { code: Code::Displaced, origin: overlay.origin.at(&[key]), message });
    }
}

/// An overlay may be older than a built-in optional extension, and use its names or numbers. The extension then gives
/// way. This tries leaving out each such extension by itself, and then all of them.
fn assemble_with_fewer_extensions(layers: &[Layer], errors: &[Problem]) -> Option<Registry> {
    let first_overlay = layers.iter().find(|layer| layer.is_overlay)?;
    let conflict = errors.iter().find(|error| could_be_conflict(error))?;
    let extensions = Vec::from_iter(layers.iter().filter(|layer| can_give_way(layer)));
    let each_by_itself = extensions.chunks(1);
    for left_out in each_by_itself.chain([extensions.as_slice()]) {
        if let Some(mut registry) = assemble_without(layers, left_out) {
            registry.warnings.insert(0, left_out_warning(left_out, conflict, first_overlay));
            return Some(registry);
        }
    }
    None
}

/// Whether an error could come from two files that use the same name or number.
fn could_be_conflict(error: &Problem) -> bool {
    matches!(error.code, Code::Duplicate | Code::Clash | Code::Unstable | Code::Range)
}

/// Leaving out an optional extension changes no revision but those that have it in their names.
fn can_give_way(layer: &Layer) -> bool {
    layer.file.optional && !layer.is_overlay
}

fn assemble_without(layers: &[Layer], left_out: &[&Layer]) -> Option<Registry> {
    let kept = layers.iter().filter(|layer| left_out.iter().all(|other| other.origin != layer.origin));
    assemble(&Vec::from_iter(kept.cloned())).ok()
}

fn left_out_warning(left_out: &[&Layer], conflict: &Problem, first_overlay: &Layer) -> Problem {
    let names = Vec::from_iter(left_out.iter().filter_map(|layer| layer.file.extension.as_deref())).join(", +");
    let message = format!("the built-in +{names} cannot be used with this overlay: {}", conflict.message);
    // The warning points at a file that the user can change.
    let is_in_overlay = conflict.origin.source >= first_overlay.origin.source;
    let origin = if is_in_overlay { &conflict.origin } else { &first_overlay.origin };
    Problem { code: Code::Displaced, origin: origin.clone(), message }
}
