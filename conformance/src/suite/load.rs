//! Reads the files of vectors, and makes cases of them under each revision.

use std::collections::HashSet;

use bmp::Revision;
use bmp_registry::Source;
use indexmap::IndexMap;

use super::case::{Case, Defaults, Findings, Setting};
use super::file::{Common, Vector, VectorFile};
use super::model::{Draw, Recipe, Session};
use super::wire::Budget;
use super::{generated, modelled, own, turn};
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

pub(crate) struct Suite<'a> {
    catalog: &'a Catalog,
    common: Common,
    /// The common defaults alone, for the cases that are in no file.
    defaults: Defaults,
    files: Vec<(Source, VectorFile)>,
    /// What each file may expand to.
    most_bytes: usize,
}

impl<'a> Suite<'a> {
    /// The built-in vectors, and those of a user's files.
    pub(crate) fn load(catalog: &'a Catalog, extra: Vec<Source>) -> Result<Self> {
        Self::of(catalog, built_in(|name| name != COMMON && name != PROBES).chain(extra))
    }

    /// The vectors of one file alone.
    pub(crate) fn only(catalog: &'a Catalog, source: Source) -> Result<Self> {
        Self::of(catalog, [source].into_iter())
    }

    pub(crate) fn within(self, limits: &Limits) -> Self {
        Self { most_bytes: limits.vector_bytes, ..self }
    }

    fn of(catalog: &'a Catalog, sources: impl Iterator<Item = Source>) -> Result<Self> {
        let common = built_in(|name| name == COMMON).next().expect("it is among the vectors").parse()?;
        let files = sources.map(|source| source.parse().map(|file| (source, file))).collect::<Result<_, _>>()?;
        let suite = Self {
            catalog,
            defaults: Defaults::new(&common, &IndexMap::new()),
            common,
            files,
            most_bytes: Limits::default().vector_bytes,
        };
        suite.validate().map(|()| suite)
    }

    fn validate(&self) -> Result<()> {
        let (registry, mut ids) = (self.catalog.registry(), HashSet::new());
        for (source, file) in &self.files {
            for (position, vector) in file.cases.iter().enumerate() {
                let is_word = |word: &str| {
                    !word.is_empty() && word.bytes().all(|it| matches!(it, b'a'..=b'z' | b'0'..=b'9' | b'-'))
                };
                let unknown_rule =
                    vector.rules.iter().chain(&vector.findings).find(|&id| !registry.rules.contains_key(id));
                let unknown_revision =
                    vector.revisions.iter().chain(&vector.since).find(|name| registry.revision(name).is_none());
                let complaint = match (unknown_rule, unknown_revision) {
                    // IDs become file names.
                    _ if !vector.id.split('/').all(is_word) => {
                        "an ID is lower-case words, with `-` and `/` between them".into()
                    }
                    _ if !ids.insert(&vector.id) => format!("{} is already a case", vector.id),
                    _ if vector.rules.is_empty() => "a case covers at least one rule".into(),
                    _ if vector.should.is_some() && vector.survive.is_some() => {
                        "a case has `should` or `survive`, not both".into()
                    }
                    _ if vector.never.iter().any(|event| !event.contains_key("event")) => {
                        "each item of `never` needs an `event`".into()
                    }
                    _ if !vector.then.is_empty() && !vector.alternatives.is_empty() => {
                        "a case has `then` or `alternatives`, not both".into()
                    }
                    _ if vector.levels.keys().any(|rule| !vector.findings.contains(rule)) => {
                        "each rule of `levels` is one of `findings`".into()
                    }
                    (Some(rule), _) => format!("there is no rule {rule}"),
                    (_, Some(revision)) => format!("there is no revision {revision}"),
                    _ => match turn::impossibility(&vector.then) {
                        Some(impossibility) => impossibility,
                        None => continue,
                    },
                };
                return Err(source.complain(&["cases", &position.to_string()], complaint).into());
            }
        }
        Ok(())
    }

    /// The ID of every case, under any revision.
    pub(crate) fn ids(&self) -> HashSet<String> {
        let registry = self.catalog.registry();
        let written = self.files.iter().flat_map(|(_, file)| &file.cases).map(|vector| vector.id.clone());
        let generated = registry.revisions.iter().flat_map(|revision| generated::vectors(registry, revision));
        let modelled = modelled::recipes().into_iter().map(|recipe| recipe.id);
        written.chain(generated.map(|vector| vector.id)).chain(modelled).collect()
    }

    /// The cases whose IDs are `wanted`, under each of `revisions` that they hold for.
    pub(crate) fn cases(&self, revisions: &[&'static Revision], wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Case>> {
        let mut cases = self.written(revisions, wanted)?;
        let mut recipes = modelled::recipes();
        recipes.retain(|recipe| wanted(&recipe.id));
        let were_named = revisions.len() < self.catalog.revisions().len();
        for &revision in revisions {
            let vectors = generated::vectors(self.catalog.registry(), self.catalog.model(revision));
            for vector in vectors.iter().filter(|vector| wanted(&vector.id)) {
                cases.push(self.made(vector, revision)?);
            }
            if were_named || modelled::runs_unasked(self.catalog, revision) {
                for recipe in &recipes {
                    cases.extend(self.modelled(recipe, &(recipe.make)(), revision)?.map(|(_, case)| case));
                }
            }
        }
        Ok(cases)
    }

    /// The same, with only those of the files.
    pub(crate) fn written(&self, revisions: &[&'static Revision], wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Case>> {
        let mut cases = Vec::new();
        for (source, file) in &self.files {
            let budget = &mut Budget::new(self.most_bytes);
            let defaults = &Defaults::new(&self.common, &file.defaults);
            for (position, vector) in file.cases.iter().enumerate().filter(|(_, vector)| wanted(&vector.id)) {
                for &revision in revisions.iter().filter(|revision| self.holds_for(vector, revision)) {
                    let numbers = match self.common.revisions.get(revision.name) {
                        Some(numbers) => numbers,
                        None => &generated::parts(self.catalog.model(revision)),
                    };
                    let parts = &[&file.parts, numbers, &self.common.parts];
                    let setting = Setting { catalog: self.catalog, revision, parts, common: &self.common, defaults };
                    let mut case = setting.case(vector, budget).map_err(|cause| {
                        source.complain(&["cases", &position.to_string()], format!("under {}, {cause}", revision.name))
                    })?;
                    // Format 1 lets a route leave its family out, and a subject must still not be sent one that it lacks.
                    if case.events.iter().any(|event| event.is_route() && event.get("family").is_none()) {
                        case.unnamed_families = own::families(self.catalog, &case)?;
                    }
                    cases.push(case);
                }
            }
        }
        Ok(cases)
    }

    /// A revision that `common.yaml` has no numbers for may have changed anything, so a vector must name it.
    fn holds_for(&self, vector: &Vector, revision: &Revision) -> bool {
        vector.revisions.iter().chain(&vector.since).any(|name| name == revision.name)
            || (self.inherits(vector, revision) && self.common.revisions.contains_key(revision.name))
    }

    fn inherits(&self, vector: &Vector, revision: &Revision) -> bool {
        let since = vector.since.as_ref();
        since.map_or(vector.revisions.is_empty(), |since| self.catalog.model(revision).descends_from(since))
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
        Ok(self.modelled(&draw.recipe(), session, revision)?.map(|(_, case)| case))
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
        let probes = file.cases.iter().filter(|probe| self.inherits(probe, revision));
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
