//! Reads the files of vectors, and makes cases of them under each revision.

use std::collections::HashSet;
use std::ops::ControlFlow;

use bmp::Revision;
use bmp_registry::Source;
use indexmap::IndexMap;

use super::assembly::Assembly;
use super::batch::{Batcher, Consumer, NotApplicable};
use super::case::{Case, Defaults, Findings, Setting};
use super::file::{Common, Vector, VectorFile};
use super::follow::{Move, Reason, Side};
use super::model::{Draw, Recipe, Session};
use super::scope::Scope;
use super::wire::Budget;
use super::{generated, modelled, validate};
use crate::catalog::Catalog;
use crate::error::{Context, Result};
use crate::limits::Limits;

const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/vectors.rs"));

const COMMON: &str = "common.yaml";
const PROBES: &str = "probes.yaml";

/// A plain session, which a subject that is set up at all gets something from.
const CONTROL: &str = "$route_monitoring( $peer $carry( $announce( 18 c63364 ) ) )";
pub(crate) const CONTROL_ID: &str = "control";

fn built_in(wanted: fn(&str) -> bool) -> impl Iterator<Item = Source> {
    FILES
        .iter()
        .filter(move |file| wanted(file.0))
        .map(|&(name, bytes)| Source::new(format!("conformance/vectors/{name}"), bytes))
}

struct File {
    source: Source,
    vectors: VectorFile,
    is_built_in: bool,
}

pub(crate) struct Suite<'a> {
    catalog: &'a Catalog,
    /// The registry without overlays, which the built-in vectors were written for.
    baseline: Catalog,
    common: Common,
    /// The common defaults alone, for the cases that are in no file.
    defaults: Defaults,
    files: Vec<File>,
    /// What each file may expand to.
    most_bytes: usize,
}

impl<'a> Suite<'a> {
    /// The built-in vectors, and those of a user's files.
    pub(crate) fn load(catalog: &'a Catalog, extra: Vec<Source>) -> Result<Self> {
        Self::of(catalog, built_in(|name| name != COMMON && name != PROBES).collect(), extra)
    }

    /// The vectors of one file alone.
    pub(crate) fn only(catalog: &'a Catalog, source: Source) -> Result<Self> {
        Self::of(catalog, Vec::new(), vec![source])
    }

    pub(crate) fn within(self, limits: &Limits) -> Self {
        Self { most_bytes: limits.vector_bytes, ..self }
    }

    fn of(catalog: &'a Catalog, ours: Vec<Source>, users: Vec<Source>) -> Result<Self> {
        let common = built_in(|name| name == COMMON).next().expect("it is among the vectors").parse()?;
        let mut files = Vec::new();
        for (is_built_in, sources) in [(true, ours), (false, users)] {
            for source in sources {
                files.push(File { vectors: source.parse()?, source, is_built_in });
            }
        }
        let suite = Self {
            catalog,
            baseline: Catalog::built_in(),
            defaults: Defaults::new(&common, &IndexMap::new()),
            common,
            files,
            most_bytes: Limits::default().vector_bytes,
        };
        let mut ids = HashSet::new();
        for file in &suite.files {
            validate::file(
                &file.source,
                &file.vectors,
                suite.scope(file.is_built_in).written_for.registry(),
                &mut ids,
            )?;
        }
        Ok(suite)
    }

    fn scope(&self, is_built_in: bool) -> Scope<'_> {
        let written_for = if is_built_in && self.catalog.has_overlays() { &self.baseline } else { self.catalog };
        Scope { common: &self.common, catalog: self.catalog, written_for }
    }

    /// The ID of every case that is written or modelled.
    pub(crate) fn fixed_ids(&self) -> HashSet<String> {
        let written = self.files.iter().flat_map(|file| &file.vectors.cases).map(|vector| vector.id.clone());
        written.chain(modelled::recipes().into_iter().map(|recipe| recipe.id)).collect()
    }

    /// Whether some revision has a generated case of this ID.
    pub(crate) fn generates(&self, id: &str) -> bool {
        let registry = self.catalog.registry();
        let has_it = |revision| {
            let topics =
                generated::topics(registry, revision).into_iter().filter(|topic| id.starts_with(&topic.id_prefix()));
            topics.flat_map(|topic| topic.vectors(registry, revision)).any(|vector| vector.id == id)
        };
        id.starts_with("generated/") && registry.revisions.iter().any(has_it)
    }

    /// Whether a revision is only another with one of the built-in extensions, whose own cases it runs unless named.
    pub(crate) fn is_side_line(&self, revision: &Revision) -> bool {
        let Some((_, extension)) = revision.name.rsplit_once('+') else { return false };
        let is_built_in = self
            .baseline
            .revisions()
            .iter()
            .any(|it| it.name.rsplit_once('+').is_some_and(|(_, its)| its == extension));
        is_built_in && !self.common.revisions.contains_key(revision.name)
    }

    /// Whether these are not simply all the revisions, so that each gets every case that it can have.
    fn were_named(&self, revisions: &[&'static Revision]) -> bool {
        let is_chosen = |revision: &&Revision| revisions.iter().any(|it| it.name == revision.name);
        !self.catalog.revisions().iter().all(|revision| is_chosen(revision) || self.is_side_line(revision))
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

    /// The same, a batch at a time. Returns the cases that did not apply.
    pub(crate) fn in_batches(
        &self,
        revisions: &[&'static Revision],
        wanted: &dyn Fn(&str) -> bool,
        consume: Consumer<'_>,
    ) -> Result<Vec<NotApplicable>> {
        let mut batcher = Batcher::new(consume);
        // A fault in a user's file shows before any case is run.
        let (written, not_applicable) = self.written(revisions, wanted)?;
        batcher.not_applicable = not_applicable;
        written.into_iter().try_for_each(|case| batcher.push(case))?;
        let mut recipes = modelled::recipes();
        recipes.retain(|recipe| wanted(&recipe.id));
        let were_named = self.were_named(revisions);
        for &revision in revisions {
            self.generate(revision, were_named, wanted, &mut batcher)?;
            if !batcher.is_stopped && (were_named || modelled::runs_unasked(self.catalog, revision)) {
                for recipe in &recipes {
                    self.modelled(recipe, &(recipe.make)(), revision)?
                        .map(|(_, case)| self.offer(case, &mut batcher))
                        .transpose()?;
                }
            }
        }
        batcher.flush().map(|()| batcher.not_applicable)
    }

    fn generate(
        &self,
        revision: &'static Revision,
        was_named: bool,
        wanted: &dyn Fn(&str) -> bool,
        batcher: &mut Batcher<'_>,
    ) -> Result<()> {
        let registry = self.catalog.registry();
        let model = self.catalog.model(revision);
        let base = revision.name.rsplit_once('+').and_then(|(base, _)| self.catalog.find(base));
        let base = base.filter(|_| !was_named && self.is_side_line(revision));
        for topic in generated::topics(registry, model) {
            let is_of_base =
                base.is_some_and(|base| self.catalog.entry(base, &topic.table.name, &topic.entry.name).is_some());
            if is_of_base || batcher.is_stopped {
                continue;
            }
            for vector in topic.vectors(registry, model).iter().filter(|vector| wanted(&vector.id)) {
                self.offer(self.made(vector, revision)?, batcher)?;
            }
        }
        Ok(())
    }

    /// Passes on a case that a program made, unless it lacks a TLV that only its revision requires.
    fn offer(&self, case: Case, batcher: &mut Batcher<'_>) -> Result<()> {
        match self.lack(&case)? {
            Some(reason) => {
                batcher.not_applicable.push(NotApplicable { id: case.id, revision: case.revision.name.into(), reason })
            }
            None => batcher.push(case)?,
        }
        Ok(())
    }

    fn lack(&self, case: &Case) -> Result<Option<Reason>> {
        let to = Side { catalog: self.catalog, revision: case.revision };
        self.scope(true).origin(case.revision).map_or(Ok(None), |from| Move { from, to }.lack(case))
    }

    /// The cases of the files, and those that did not apply.
    pub(crate) fn written(
        &self,
        revisions: &[&'static Revision],
        wanted: &dyn Fn(&str) -> bool,
    ) -> Result<(Vec<Case>, Vec<NotApplicable>)> {
        let mut cases = Vec::new();
        let mut not_applicable = Vec::new();
        let were_named = self.were_named(revisions);
        let revisions =
            Vec::from_iter(revisions.iter().map(|&revision| (revision, !were_named && self.is_side_line(revision))));
        for file in &self.files {
            let mut assembly = Assembly {
                source: &file.source,
                file: &file.vectors,
                scope: self.scope(file.is_built_in),
                defaults: Defaults::new(&self.common, &file.vectors.defaults),
                budget: Budget::new(self.most_bytes),
            };
            for (position, vector) in file.vectors.cases.iter().enumerate().filter(|(_, vector)| wanted(&vector.id)) {
                for &(revision, has_only_its_own) in &revisions {
                    let is_its_own = vector.extension.is_some()
                        || vector.revisions.iter().chain(&vector.since).any(|name| name == revision.name);
                    if has_only_its_own && !is_its_own {
                        continue;
                    }
                    match assembly.case(position, revision)? {
                        Some(Ok(case)) => cases.push(case),
                        Some(Err(reason)) => not_applicable.push(NotApplicable {
                            id: vector.id.clone(),
                            revision: revision.name.into(),
                            reason,
                        }),
                        None => {}
                    }
                }
            }
        }
        Ok((cases, not_applicable))
    }

    /// Makes something with the registry's numbers, and not those of `common.yaml`.
    fn with_registry_numbers<T>(&self, revision: &'static Revision, make: impl FnOnce(&Setting<'_>) -> T) -> T {
        let parts = &[&generated::parts(self.catalog.model(revision)), &self.common.parts];
        make(&Setting { catalog: self.catalog, revision, parts, common: &self.common, defaults: &self.defaults })
    }

    fn made(&self, vector: &Vector, revision: &'static Revision) -> Result<Case> {
        let case = self.with_registry_numbers(revision, |setting| setting.case(vector, &mut Budget::new(usize::MAX)));
        Ok(Case { generated: true, compared_findings: Findings::Named, ..case.context(&vector.id)? })
    }

    fn modelled(
        &self,
        recipe: &Recipe,
        session: &Session,
        revision: &'static Revision,
    ) -> Result<Option<(Vector, Case)>> {
        self.with_registry_numbers(revision, |setting| modelled::case(setting, recipe, session))
    }

    /// The case of a draw, with its own session or one that was shrunk from it. `None` if the revision cannot say it.
    pub(crate) fn drawn(&self, draw: Draw, session: &Session, revision: &'static Revision) -> Result<Option<Case>> {
        let Some((_, case)) = self.modelled(&draw.recipe(), session, revision)? else { return Ok(None) };
        Ok(self.lack(&case)?.is_none().then_some(case))
    }

    /// The same case as an item of `cases` in a file of vectors.
    pub(crate) fn drawn_as_yaml(
        &self,
        draw: Draw,
        session: &Session,
        revision: &'static Revision,
    ) -> Result<Option<String>> {
        Ok(self.modelled(&draw.recipe(), session, revision)?.map(|(vector, case)| modelled::as_yaml(&vector, &case)))
    }

    /// Sessions that show which extra keys a subject prints. They get no verdict.
    pub(crate) fn probes(&self, revision: &'static Revision) -> Result<Vec<Case>> {
        let file: VectorFile = built_in(|name| name == PROBES).next().expect("it is among the vectors").parse()?;
        let parts = &[&file.parts, &generated::parts(self.catalog.model(revision)), &self.common.parts];
        let setting =
            Setting { catalog: self.catalog, revision, parts, common: &self.common, defaults: &self.defaults };
        let model = self.catalog.model(revision);
        let probes =
            file.cases.iter().filter(|probe| probe.since.as_ref().is_none_or(|since| model.descends_from(since)));
        probes.map(|probe| setting.case(probe, &mut Budget::new(usize::MAX)).context(&probe.id)).collect()
    }

    /// The case that is run first, to tell a broken set-up from a subject that fails.
    pub(crate) fn control(&self, revision: &'static Revision) -> Result<Case> {
        let announcement = serde_json::from_str(r#"{"event": "announce", "prefix": "198.51.100.0/24"}"#)?;
        let vector = Vector {
            id: CONTROL_ID.into(),
            title: "An Initiation, a Peer Up and one route".into(),
            rules: vec!["station.routes".into()],
            wire: CONTROL.into(),
            events: vec![announcement],
            ..Vector::default()
        };
        self.made(&vector, revision)
    }
}
