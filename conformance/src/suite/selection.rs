//! Which cases the suite has under which revisions, in the order that they run.
//!
//! There are three kinds. *Written* cases are the vectors in YAML files. *Generated* ones try each entry of the registry
//! with values made from its layout. *Modelled* ones are whole sessions from a model of routers and peers.

use std::collections::HashSet;
use std::ops::ControlFlow;

use bmp::Revision;

use super::assembly::{Assembled, FileAssembler};
use super::batch::{Batcher, Consumer};
use super::builder::Defaults;
use super::case::Case;
use super::file::Vector;
use super::generated::{self, Topic};
use super::load::{File, Suite};
use super::model::Recipe;
use super::modelled;
use super::not_applicable::NotApplicable;
use super::notation::Budget;
use crate::error::Result;

/// A revision that is to be run, and how many of the cases it gets.
#[derive(Clone, Copy)]
struct Target {
    revision: &'static Revision,
    /// It gets the cases of its extension, and not those that its base runs too.
    has_only_own_cases: bool,
    has_modelled_cases: bool,
}

impl Target {
    /// Whether a written case is to be tried under it.
    fn takes(&self, vector: &Vector) -> bool {
        !self.has_only_own_cases || vector.extension.is_some() || vector.names_revision(self.revision.name)
    }
}

impl Suite<'_> {
    /// The ID of every case that is written or modelled.
    pub(crate) fn fixed_ids(&self) -> HashSet<String> {
        let written = self.files.iter().flat_map(|file| &file.vectors.cases).map(|vector| vector.id.clone());
        let modelled = modelled::recipes().into_iter().map(|recipe| recipe.id);
        written.chain(modelled).collect()
    }

    /// Whether some revision has a generated case of this ID.
    pub(crate) fn generates(&self, id: &str) -> bool {
        let registry = self.catalog.registry();
        id.starts_with("generated/")
            && registry.revisions.iter().any(|revision| generated::has_case(registry, revision, id))
    }

    /// Whether a revision is only another with one of the built-in extensions turned on.
    ///
    /// Such a revision runs that extension's cases alone, unless it is asked for by name.
    pub(crate) fn is_built_in_extension(&self, revision: &Revision) -> bool {
        let Some(extension) = last_extension(revision) else { return false };
        let is_built_in = self.baseline.revisions().iter().any(|built_in| last_extension(built_in) == Some(extension));
        is_built_in && !self.common.revisions.contains_key(revision.name)
    }

    /// The cases whose IDs are `wanted`, under each of `revisions` that they hold for.
    pub(crate) fn cases(&self, revisions: &[&'static Revision], wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Case>> {
        let mut cases = Vec::new();
        self.in_batches(revisions, wanted, &mut |batch| {
            cases.extend(batch);
            Ok(ControlFlow::Continue(()))
        })?;
        Ok(cases)
    }

    /// Hands on what [`Self::cases`] gives, a batch at a time. Returns the cases that did not apply.
    pub(crate) fn in_batches(
        &self,
        revisions: &[&'static Revision],
        wanted: &dyn Fn(&str) -> bool,
        consume: Consumer<'_>,
    ) -> Result<Vec<NotApplicable>> {
        let mut batcher = Batcher::new(consume);
        // All written cases are made first, so that a fault in a user's file shows before any case is run.
        let (written, not_applicable) = self.written(revisions, wanted)?;
        batcher.not_applicable = not_applicable;
        for case in written {
            batcher.push(case)?;
        }

        let mut recipes = modelled::recipes();
        recipes.retain(|recipe| wanted(&recipe.id));
        for target in self.targets(revisions) {
            self.push_generated(target, wanted, &mut batcher)?;
            if target.has_modelled_cases && !batcher.is_stopped {
                self.push_modelled(target.revision, &recipes, &mut batcher)?;
            }
        }
        batcher.flush()?;
        Ok(batcher.not_applicable)
    }

    /// The cases of the files, and those that did not apply.
    pub(crate) fn written(
        &self,
        revisions: &[&'static Revision],
        wanted: &dyn Fn(&str) -> bool,
    ) -> Result<(Vec<Case>, Vec<NotApplicable>)> {
        let targets = self.targets(revisions);
        let mut cases = Vec::new();
        let mut not_applicable = Vec::new();
        for file in &self.files {
            let mut assembler = self.assembler(file);
            for (position, vector) in file.vectors.cases.iter().enumerate() {
                if !wanted(&vector.id) {
                    continue;
                }
                for target in targets.iter().filter(|target| target.takes(vector)) {
                    match assembler.assemble(position, target.revision)? {
                        Assembled::Case(case) => cases.push(*case),
                        Assembled::NotApplicable(reason) => {
                            not_applicable.push(NotApplicable::new(vector.id.clone(), target.revision, reason));
                        }
                        Assembled::OutOfScope => {}
                    }
                }
            }
        }
        Ok((cases, not_applicable))
    }

    fn assembler<'s>(&'s self, file: &'s File) -> FileAssembler<'s> {
        FileAssembler {
            source: &file.source,
            file: &file.vectors,
            scope: self.scope(file.author),
            defaults: Defaults::new(&self.common, &file.vectors.defaults),
            budget: Budget::new(self.most_bytes),
        }
    }

    /// A revision that was asked for by name gets every case that it can have. A run of all revisions leaves out those
    /// that would only repeat another revision's, to stay short.
    fn targets(&self, revisions: &[&'static Revision]) -> Vec<Target> {
        let were_named = self.is_narrower_than_default(revisions);
        let mut targets = Vec::new();
        for &revision in revisions {
            targets.push(Target {
                revision,
                has_only_own_cases: !were_named && self.is_built_in_extension(revision),
                has_modelled_cases: were_named || modelled::runs_by_default(self.catalog, revision),
            });
        }
        targets
    }

    /// Whether these are fewer than a run has by default, as they are when `--revision` or a subject file has chosen.
    fn is_narrower_than_default(&self, revisions: &[&'static Revision]) -> bool {
        self.catalog.revisions().iter().any(|revision| {
            let is_chosen = revisions.iter().any(|chosen| chosen.name == revision.name);
            !is_chosen && !self.is_built_in_extension(revision)
        })
    }

    fn push_generated(&self, target: Target, wanted: &dyn Fn(&str) -> bool, batcher: &mut Batcher<'_>) -> Result<()> {
        let registry = self.catalog.registry();
        let model = self.catalog.model(target.revision);
        for topic in generated::topics(registry, model) {
            if batcher.is_stopped {
                break;
            }
            if target.has_only_own_cases && self.base_has_topic(target.revision, topic) {
                continue;
            }
            for vector in topic.vectors(registry, model) {
                if wanted(&vector.id) {
                    self.push_if_valid(self.generated_case(&vector, target.revision)?, batcher)?;
                }
            }
        }
        Ok(())
    }

    /// Whether the revision has a topic's entry even without its last extension.
    fn base_has_topic(&self, revision: &Revision, topic: Topic<'_>) -> bool {
        let Some((base_name, _)) = revision.name.rsplit_once('+') else { return false };
        let Some(base) = self.catalog.find(base_name) else { return false };
        self.catalog.entry(base, &topic.table.name, &topic.entry.name).is_some()
    }

    fn push_modelled(&self, revision: &'static Revision, recipes: &[Recipe], batcher: &mut Batcher<'_>) -> Result<()> {
        for recipe in recipes {
            let session = (recipe.make)();
            if let Some(modelled) = self.modelled_case(recipe, &session, revision)? {
                self.push_if_valid(modelled.case, batcher)?;
            }
        }
        Ok(())
    }

    /// Passes on a case that a program made, unless it lacks a TLV that only its revision requires.
    fn push_if_valid(&self, case: Case, batcher: &mut Batcher<'_>) -> Result<()> {
        match self.missing_tlv(&case)? {
            Some(reason) => batcher.not_applicable.push(NotApplicable::new(case.id, case.revision, reason)),
            None => batcher.push(case)?,
        }
        Ok(())
    }
}

/// The `rel` of `draft-21+rel`.
fn last_extension(revision: &Revision) -> Option<&str> {
    revision.name.rsplit_once('+').map(|(_, extension)| extension)
}
