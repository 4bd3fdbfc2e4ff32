//! Makes the cases of one file of vectors.

use bmp::Revision;
use bmp_registry::Source;

use super::case::{Case, Defaults, Setting};
use super::file::VectorFile;
use super::follow::{Move, Reason, Side};
use super::own;
use super::scope::{Scope, Way};
use super::wire::Budget;
use crate::error::Result;

pub(super) struct Assembly<'a> {
    pub(super) source: &'a Source,
    pub(super) file: &'a VectorFile,
    pub(super) scope: Scope<'a>,
    pub(super) defaults: Defaults,
    pub(super) budget: Budget,
}

impl Assembly<'_> {
    /// The vector at `position` under a revision. `None` if it is not about that revision at all.
    pub(super) fn case(
        &mut self,
        position: usize,
        revision: &'static Revision,
    ) -> Result<Option<Result<Case, Reason>>> {
        let vector = &self.file.cases[position];
        let catalog = self.scope.catalog;
        let mut case = match self.scope.way(vector, revision) {
            None => return Ok(None),
            Some(Way::Direct) => Ok(self.assemble(position, revision, revision)?),
            Some(Way::From(from)) => {
                let change = Move { from, to: Side { catalog, revision } };
                match change.obstacle(vector) {
                    Some(reason) => Err(reason),
                    None => change.apply(self.assemble(position, from.revision, revision)?)?,
                }
            }
        };
        // Format 1 lets a route leave its family out, and a subject must still not be sent one that it lacks.
        if let Ok(case) = &mut case
            && case.events.iter().any(|event| event.is_route() && event.get("family").is_none())
        {
            case.unnamed_families = own::families(catalog, case)?;
        }
        Ok(Some(case))
    }

    fn assemble(&mut self, position: usize, numbered_as: &Revision, revision: &'static Revision) -> Result<Case> {
        let Scope { common, catalog, .. } = self.scope;
        let parts = &[&self.file.parts, &*self.scope.numbers(numbered_as), &common.parts];
        let setting = Setting { catalog, revision, parts, common, defaults: &self.defaults };
        setting.case(&self.file.cases[position], &mut self.budget).map_err(|cause| {
            self.source.complain(&["cases", &position.to_string()], format!("under {}, {cause}", revision.name)).into()
        })
    }
}
