//! Makes the cases of one file of vectors.

use bmp::Revision;
use bmp_registry::Source;

use super::builder::{CaseBuilder, Defaults};
use super::case::Case;
use super::catalog_revision::CatalogRevision;
use super::file::VectorFile;
use super::follow::Migration;
use super::not_applicable::Reason;
use super::notation::Budget;
use super::own;
use super::scope::{Scope, WrittenFor};
use crate::error::Result;

/// What a vector comes to under one revision.
pub(super) enum Assembled {
    Case(Box<Case>),
    /// It was written for an ancestor of the revision, and rests on something that has changed since.
    NotApplicable(Reason),
    /// It is not about the revision at all.
    OutOfScope,
}

pub(super) struct FileAssembler<'a> {
    pub(super) source: &'a Source,
    pub(super) file: &'a VectorFile,
    pub(super) scope: Scope<'a>,
    pub(super) defaults: Defaults,
    pub(super) budget: Budget,
}

impl FileAssembler<'_> {
    /// Assembles the vector at `position` under a revision.
    pub(super) fn assemble(&mut self, position: usize, revision: &'static Revision) -> Result<Assembled> {
        match self.scope.written_for(&self.file.cases[position], revision) {
            WrittenFor::Others => Ok(Assembled::OutOfScope),
            WrittenFor::ThisRevision => {
                let case = self.build(position, revision, revision)?;
                self.finish(case)
            }
            WrittenFor::Ancestor(ancestor) => self.migrate(position, ancestor, revision),
        }
    }

    fn migrate(
        &mut self,
        position: usize,
        ancestor: CatalogRevision<'_>,
        revision: &'static Revision,
    ) -> Result<Assembled> {
        let migration = Migration { from: ancestor, to: CatalogRevision { catalog: self.scope.catalog, revision } };
        if let Some(reason) = migration.obstacle(&self.file.cases[position]) {
            return Ok(Assembled::NotApplicable(reason));
        }
        let mut case = self.build(position, ancestor.revision, revision)?;
        match migration.adapt(&mut case)? {
            Some(reason) => Ok(Assembled::NotApplicable(reason)),
            None => self.finish(case),
        }
    }

    /// Builds a case of `revision`, whose bytes have the numbers of `numbered_as`.
    fn build(&mut self, position: usize, numbered_as: &Revision, revision: &'static Revision) -> Result<Case> {
        let Scope { common, catalog, .. } = self.scope;
        let numbers = self.scope.numbers(numbered_as);
        let parts = &[&self.file.parts, &*numbers, &common.parts];
        let builder = CaseBuilder { catalog, revision, parts, common, defaults: &self.defaults };
        builder.build(&self.file.cases[position], &mut self.budget).map_err(|cause| {
            let complaint = format!("under {}, {cause}", revision.name);
            self.source.complain(&["cases", &position.to_string()], complaint).into()
        })
    }

    fn finish(&self, mut case: Case) -> Result<Assembled> {
        // Format 1 lets a route leave its family out, and a subject must still not be sent a family that it lacks.
        if case.events.iter().any(|event| event.is_route() && event.get("family").is_none()) {
            case.unnamed_families = own::families(self.scope.catalog, &case)?;
        }
        Ok(Assembled::Case(Box::new(case)))
    }
}
