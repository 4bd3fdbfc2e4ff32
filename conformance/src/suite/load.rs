//! Reads the files of vectors, and makes cases of them under each revision.

use std::collections::HashSet;

use bmp::Revision;
use bmp_registry::Source;

use super::file::{Common, Vector};
use super::wire::Budget;
use super::{Case, VectorFile, generated};
use crate::catalog::Catalog;
use crate::error::Result;
use crate::limits::Limits;

const FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/vectors.rs"));

const COMMON: &str = "common.yaml";

/// A plain session, which a subject that is set up at all gets something from.
const CONTROL: &str = "$route_monitoring( $peer $carry( $announce( 18 c63364 ) ) )";

fn built_in(wanted: fn(&str) -> bool) -> impl Iterator<Item = Source> {
    FILES
        .iter()
        .filter(move |file| wanted(file.0))
        .map(|&(name, bytes)| Source::new(format!("conformance/vectors/{name}"), bytes))
}

pub(crate) struct Suite<'a> {
    catalog: &'a Catalog,
    common: Common,
    files: Vec<(Source, VectorFile)>,
    /// What each file may expand to.
    most_bytes: usize,
}

impl<'a> Suite<'a> {
    /// The built-in vectors, and those of a user's files.
    pub(crate) fn load(catalog: &'a Catalog, extra: Vec<Source>) -> Result<Self> {
        Self::of(catalog, built_in(|name| name != COMMON).chain(extra))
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
        let suite = Self { catalog, common, files, most_bytes: Limits::default().vector_bytes };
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
                    (Some(rule), _) => format!("there is no rule {rule}"),
                    (_, Some(revision)) => format!("there is no revision {revision}"),
                    _ => continue,
                };
                return Err(source.complain(&["cases", &position.to_string()], complaint).into());
            }
        }
        Ok(())
    }

    /// The ID of every case, under any revision.
    pub(crate) fn ids(&self) -> HashSet<String> {
        let registry = self.catalog.registry();
        let generated = registry
            .revisions
            .iter()
            .flat_map(|revision| generated::vectors(registry, revision))
            .map(|vector| vector.id);
        self.files.iter().flat_map(|(_, file)| &file.cases).map(|vector| vector.id.clone()).chain(generated).collect()
    }

    /// The cases whose IDs are `wanted`, under each of `revisions` that they hold for.
    pub(crate) fn cases(&self, revisions: &[&'static Revision], wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Case>> {
        let mut cases = self.written(revisions, wanted)?;
        for &revision in revisions {
            let vectors = generated::vectors(self.catalog.registry(), self.catalog.model(revision));
            for vector in vectors.iter().filter(|vector| wanted(&vector.id)) {
                cases.push(self.made(vector, revision)?);
            }
        }
        Ok(cases)
    }

    /// The same, without the generated ones.
    pub(crate) fn written(&self, revisions: &[&'static Revision], wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Case>> {
        let mut cases = Vec::new();
        for (source, file) in &self.files {
            let budget = &mut Budget::new(self.most_bytes);
            for (position, vector) in file.cases.iter().enumerate().filter(|(_, vector)| wanted(&vector.id)) {
                for &revision in revisions.iter().filter(|revision| self.holds_for(vector, revision)) {
                    let from_registry = generated::parts(self.catalog.model(revision));
                    let numbers = self.common.revisions.get(revision.name).unwrap_or(&from_registry);
                    let case =
                        Case::new(vector, revision, &[&file.parts, numbers, &self.common.parts], &self.common, budget);
                    let path = ["cases", &position.to_string()];
                    cases.push(
                        case.map_err(|cause| source.complain(&path, format!("under {}, {cause}", revision.name)))?,
                    );
                }
            }
        }
        Ok(cases)
    }

    /// A revision that `common.yaml` has no numbers for may have changed anything, so a vector must name it.
    fn holds_for(&self, vector: &Vector, revision: &Revision) -> bool {
        let inherits = vector
            .since
            .as_ref()
            .map_or(vector.revisions.is_empty(), |since| self.catalog.model(revision).descends_from(since));
        vector.revisions.iter().chain(&vector.since).any(|name| name == revision.name)
            || (inherits && self.common.revisions.contains_key(revision.name))
    }

    fn made(&self, vector: &Vector, revision: &'static Revision) -> Result<Case> {
        let parts = generated::parts(self.catalog.model(revision));
        let case =
            Case::new(vector, revision, &[&parts, &self.common.parts], &self.common, &mut Budget::new(usize::MAX));
        case.map(|case| Case { generated: true, ..case }).map_err(|cause| crate::error::fail!("{}: {cause}", vector.id))
    }

    /// The case that is run first, to tell a broken set-up from a subject that fails.
    pub(crate) fn control(&self, revision: &'static Revision) -> Result<Case> {
        let announcement = serde_json::from_str(r#"{"event": "announce", "prefix": "198.51.100.0/24"}"#)?;
        let vector = Vector {
            id: "control".into(),
            title: "An Initiation, a Peer Up and one route".into(),
            rules: vec!["station.routes".into()],
            wire: CONTROL.into(),
            events: vec![announcement],
            ..Vector::default()
        };
        self.made(&vector, revision)
    }
}
