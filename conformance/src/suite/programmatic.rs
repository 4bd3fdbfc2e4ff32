//! Makes the cases that take their numbers from the registry: generated and modelled ones, the probes and the control.

use bmp::Revision;

use super::builder::CaseBuilder;
use super::case::{Case, ComparedFindings};
use super::catalog_revision::CatalogRevision;
use super::file::Vector;
use super::follow::Migration;
use super::load::{Author, Suite, probe_vectors};
use super::model::{Draw, Recipe, Session};
use super::modelled::ModelledCase;
use super::not_applicable::Reason;
use super::notation::{Budget, Parts};
use super::parts;
use crate::error::{Context, Result};

pub(crate) const CONTROL_ID: &str = "control";
/// A session so plain that any subject which is set up at all gets something from it.
const CONTROL_WIRE: &str = "$route_monitoring( $peer $carry( $announce( 18 c63364 ) ) )";

impl Suite<'_> {
    /// The case of a draw, with its own session or one that was shrunk from it.
    ///
    /// `None` if the revision cannot express the session.
    pub(crate) fn drawn(&self, draw: Draw, session: &Session, revision: &'static Revision) -> Result<Option<Case>> {
        let Some(modelled) = self.modelled_case(&draw.recipe(), session, revision)? else { return Ok(None) };
        if self.missing_tlv(&modelled.case)?.is_some() {
            return Ok(None);
        }
        Ok(Some(modelled.case))
    }

    /// The case of a draw as an item of `cases` in a file of vectors.
    pub(crate) fn drawn_as_yaml(
        &self,
        draw: Draw,
        session: &Session,
        revision: &'static Revision,
    ) -> Result<Option<String>> {
        let modelled = self.modelled_case(&draw.recipe(), session, revision)?;
        Ok(modelled.as_ref().map(ModelledCase::to_yaml))
    }

    /// Sessions that show which extra keys a subject prints. They get no verdict.
    pub(crate) fn probes(&self, revision: &'static Revision) -> Result<Vec<Case>> {
        let file = probe_vectors()?;
        let model = self.catalog.model(revision);
        let parts = [&file.parts, &parts::from_registry(model), &self.common.parts];
        let builder = self.builder(revision, &parts);
        let mut probes = Vec::new();
        for probe in &file.cases {
            if probe.since.as_ref().is_none_or(|since| model.descends_from(since)) {
                probes.push(builder.build(probe, &mut Budget::unlimited()).context(&probe.id)?);
            }
        }
        Ok(probes)
    }

    /// The case that is run first, to tell a broken set-up from a subject that fails.
    pub(crate) fn control(&self, revision: &'static Revision) -> Result<Case> {
        let announcement = serde_json::from_str(r#"{"event": "announce", "prefix": "198.51.100.0/24"}"#)?;
        let vector = Vector {
            id: CONTROL_ID.into(),
            title: "An Initiation, a Peer Up and one route".into(),
            rules: vec!["station.routes".into()],
            wire: CONTROL_WIRE.into(),
            events: vec![announcement],
            ..Vector::default()
        };
        self.generated_case(&vector, revision)
    }

    pub(super) fn generated_case(&self, vector: &Vector, revision: &'static Revision) -> Result<Case> {
        let parts = [&parts::from_registry(self.catalog.model(revision)), &self.common.parts];
        let case = self.builder(revision, &parts).build(vector, &mut Budget::unlimited()).context(&vector.id)?;
        Ok(Case { generated: true, compared_findings: ComparedFindings::Named, ..case })
    }

    /// `None` if the revision cannot express the session.
    pub(super) fn modelled_case(
        &self,
        recipe: &Recipe,
        session: &Session,
        revision: &'static Revision,
    ) -> Result<Option<ModelledCase>> {
        let parts = [&parts::from_registry(self.catalog.model(revision)), &self.common.parts];
        ModelledCase::new(&self.builder(revision, &parts), recipe, session)
    }

    /// Says which TLV a case lacks that its revision requires, and the nearest pinned revision does not.
    pub(super) fn missing_tlv(&self, case: &Case) -> Result<Option<Reason>> {
        let Some(from) = self.scope(Author::Project).pinned_ancestor(case.revision) else { return Ok(None) };
        let to = CatalogRevision { catalog: self.catalog, revision: case.revision };
        Migration { from, to }.missing_tlv(case)
    }

    fn builder<'s>(&'s self, revision: &'static Revision, parts: Parts<'s>) -> CaseBuilder<'s> {
        CaseBuilder { catalog: self.catalog, revision, parts, common: &self.common, defaults: &self.defaults }
    }
}
