//! From files to a checked [`Registry`]: parse, then merge, then check.

use crate::model::Registry;
use crate::parse::diagnostic::{Diagnostic, Diagnostics, Problem, Problems};
use crate::parse::layer;
use crate::parse::source::Source;
use crate::{check, merge};

/// Each diagnostic reads its file again to find its line, and nobody mends more than this at once.
const MOST_ERRORS: usize = 50;

impl Registry {
    /// The registry that ships with this crate.
    pub fn built_in() -> Result<Self, Diagnostics> {
        Self::load(Source::built_in(), Vec::new())
    }

    /// A registry made of `base` files, with a user's `overlays` laid over them in order.
    pub fn load(base: Vec<Source>, overlays: Vec<Source>) -> Result<Self, Diagnostics> {
        let first_overlay = base.len();
        let sources: Vec<Source> = base.into_iter().chain(overlays).collect();
        let layers = layer::read_all(&sources, first_overlay)?;
        let mut problems = Problems::default();
        let mut revisions = merge::revisions(&layers, &mut problems);
        for layer in &layers {
            check::file(layer, &revisions, &mut problems);
        }
        let layouts = merge::layouts(&layers, &revisions, &mut problems);
        let rules = merge::rules(&layers, &mut problems);
        let requirements = merge::requirements(&layers, &rules, &mut problems);
        merge::narrow_lengths(&mut revisions, &layouts);
        let mut registry = Self { revisions, layouts, rules, requirements, sources, acknowledged: Vec::new() };
        registry.acknowledged = check::registry(&registry, &mut problems);
        let errors: Vec<_> = problems.into_vec().iter().take(MOST_ERRORS).map(|it| registry.locate(it)).collect();
        if errors.is_empty() { Ok(registry) } else { Err(Diagnostics(errors)) }
    }

    /// The clashes that the files admit to.
    pub fn acknowledged(&self) -> impl Iterator<Item = Diagnostic> {
        self.acknowledged.iter().map(|problem| {
            let mut diagnostic = self.locate(problem);
            diagnostic.acknowledged = true;
            diagnostic
        })
    }

    fn locate(&self, problem: &Problem) -> Diagnostic {
        let source = &self.sources[problem.origin.source];
        let path: Vec<&str> = problem.origin.path.iter().map(String::as_str).collect();
        Diagnostic::new(problem.code, source, source.locate(&path), problem.message.clone())
    }
}
