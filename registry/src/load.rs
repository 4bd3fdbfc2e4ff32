//! From files to a checked [`Registry`]: parse, then merge, then check.

use crate::model::Registry;
use crate::parse::diagnostic::{Code, Diagnostic, Diagnostics, Problem, Problems};
use crate::parse::layer::{self, Layer};
use crate::parse::source::Source;
use crate::{check, merge};

/// Each diagnostic reads its file again to find its line, and nobody mends more than this at once.
const MOST_ERRORS: usize = 50;

impl Registry {
    /// The registry that ships with this crate.
    pub fn built_in() -> Result<Self, Diagnostics> {
        Self::load(Source::built_in(), Vec::new())
    }

    /// The same, but sooner, for a program whose build has called [`built_in`](Self::built_in) and so checked the files.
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
        let replacements = replace_namesakes(&mut layers);
        let loaded = assemble(&layers).or_else(|errors| without_options(&layers, &errors).ok_or(errors));
        match loaded {
            Ok(mut registry) => {
                registry.warnings.splice(..0, replacements);
                Ok(Self { sources, ..registry })
            }
            Err(errors) => {
                Err(Diagnostics(errors.iter().take(MOST_ERRORS).map(|error| locate(&sources, error)).collect()))
            }
        }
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
        self.warnings.iter().take(MOST_ERRORS).map(|problem| {
            let mut diagnostic = locate(&self.sources, problem);
            diagnostic.is_warning = true;
            diagnostic
        })
    }
}

fn locate(sources: &[Source], problem: &Problem) -> Diagnostic {
    let source = &sources[problem.origin.source];
    let path: Vec<&str> = problem.origin.path.iter().map(String::as_str).collect();
    Diagnostic::new(problem.code, source, source.locate(&path), problem.message.clone())
}

/// The registry, with no sources yet.
fn assemble(layers: &[Layer]) -> Result<Registry, Vec<Problem>> {
    let mut problems = Problems::default();
    layers.iter().for_each(|layer| check::parentage(layer, &mut problems));
    problems.stop_at_any()?;

    let mut revisions = merge::revisions(layers, &mut problems);
    for layer in layers {
        check::file(layer, &revisions, &mut problems);
    }
    let layouts = merge::layouts(layers, &revisions, &mut problems);
    let rules = merge::rules(layers, &mut problems);
    let requirements = merge::requirements(layers, &rules, &mut problems);
    merge::narrow_lengths(&mut revisions, &layouts);
    let mut registry = Registry {
        revisions,
        layouts,
        rules,
        requirements,
        sources: Vec::new(),
        acknowledged: Vec::new(),
        warnings: Vec::new(),
    };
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

/// Drops each built-in optional extension that an overlay defines again. Returns a warning for each file that an
/// overlay replaces with something else.
fn replace_namesakes(layers: &mut Vec<Layer>) -> Vec<Problem> {
    let mut warnings = Vec::new();
    let mut replaced = Vec::new();
    for overlay in layers.iter().filter(|layer| layer.is_overlay) {
        for built_in in layers.iter().filter(|layer| !layer.is_overlay) {
            let (key, name) = match (&built_in.file.revision, &built_in.file.extension) {
                (Some(name), _) if overlay.file.revision == built_in.file.revision => ("revision", name),
                (_, Some(name)) if built_in.file.optional && overlay.file.extension == built_in.file.extension => {
                    replaced.push(built_in.origin.source);
                    ("extension", name)
                }
                _ => continue,
            };
            if overlay.file != built_in.file {
                let message = format!("the {key} {name} is built in, and this one takes its place");
                warnings.push(Problem { code: Code::Displaced, origin: overlay.origin.at(&[key]), message });
            }
        }
    }
    layers.retain(|layer| !replaced.contains(&layer.origin.source));
    warnings
}

/// An overlay may be older than a built-in optional extension, and use its names or numbers. The extension gives way.
fn without_options(layers: &[Layer], errors: &[Problem]) -> Option<Registry> {
    let overlay = layers.iter().find(|layer| layer.is_overlay)?;
    let could_give_way =
        |error: &Problem| matches!(error.code, Code::Duplicate | Code::Clash | Code::Unstable | Code::Range);
    let cause = errors.iter().find(|error| could_give_way(error))?;
    let is_option = |layer: &&Layer| layer.file.optional && layer.file.auto.is_some() && !layer.is_overlay;
    let options = Vec::from_iter(layers.iter().filter(is_option));
    let without = |gone: &[&Layer]| {
        let is_kept = |layer: &&Layer| gone.iter().all(|gone| gone.origin != layer.origin);
        let mut registry = assemble(&Vec::from_iter(layers.iter().filter(is_kept).cloned())).ok()?;
        let names = Vec::from_iter(gone.iter().filter_map(|layer| layer.file.extension.as_deref())).join(", +");
        let message = format!("the built-in +{names} cannot be used with this overlay: {}", cause.message);
        let origin = if cause.origin.source >= overlay.origin.source { &cause.origin } else { &overlay.origin };
        registry.warnings.insert(0, Problem { code: Code::Displaced, origin: origin.clone(), message });
        Some(registry)
    };
    options.chunks(1).find_map(without).or_else(|| without(&options))
}
