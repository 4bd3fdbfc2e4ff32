//! Reads and validates the files of vectors.

use std::collections::HashSet;

use bmp_registry::Source;
use indexmap::IndexMap;

use super::builder::Defaults;
use super::file::{Common, VectorFile};
use super::scope::Scope;
use super::validate;
use crate::catalog::Catalog;
use crate::error::Result;
use crate::limits::Limits;

/// The name and the bytes of each file in `conformance/vectors/`.
const BUILT_IN_FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/vectors.rs"));

const COMMON: &str = "common.yaml";
const PROBES: &str = "probes.yaml";

/// Who wrote a file of vectors.
#[derive(Clone, Copy)]
pub(super) enum Author {
    /// The file is built in, and was written for the registry without overlays.
    Project,
    /// The file is taken to be written for the overlays in use.
    User,
}

pub(super) struct File {
    pub(super) source: Source,
    pub(super) vectors: VectorFile,
    pub(super) author: Author,
}

pub(crate) struct Suite<'a> {
    pub(super) catalog: &'a Catalog,
    /// The registry without overlays, which the built-in vectors were written for.
    pub(super) baseline: Catalog,
    pub(super) common: Common,
    /// The common defaults alone, for the cases that are in no file.
    pub(super) defaults: Defaults,
    pub(super) files: Vec<File>,
    /// How many bytes each file may expand to.
    pub(super) most_bytes: usize,
}

impl<'a> Suite<'a> {
    /// The built-in vectors, and those of a user's files.
    pub(crate) fn load(catalog: &'a Catalog, extra: Vec<Source>) -> Result<Self> {
        let mut files = Vec::new();
        for &(name, bytes) in BUILT_IN_FILES {
            if name != COMMON && name != PROBES {
                files.push(File::parse(built_in_source(name, bytes), Author::Project)?);
            }
        }
        for source in extra {
            files.push(File::parse(source, Author::User)?);
        }
        Self::of_files(catalog, files)
    }

    /// The vectors of one file alone.
    pub(crate) fn only(catalog: &'a Catalog, source: Source) -> Result<Self> {
        Self::of_files(catalog, vec![File::parse(source, Author::User)?])
    }

    pub(crate) fn within(self, limits: &Limits) -> Self {
        Self { most_bytes: limits.vector_bytes, ..self }
    }

    fn of_files(catalog: &'a Catalog, files: Vec<File>) -> Result<Self> {
        let common = built_in_named(COMMON).parse()?;
        let suite = Self {
            catalog,
            baseline: Catalog::built_in(),
            defaults: Defaults::new(&common, &IndexMap::new()),
            common,
            files,
            most_bytes: Limits::default().vector_bytes,
        };
        suite.validate()?;
        Ok(suite)
    }

    fn validate(&self) -> Result<()> {
        let mut ids = HashSet::new();
        for file in &self.files {
            let registry = self.scope(file.author).authors_catalog.registry();
            validate::file(&file.source, &file.vectors, registry, &mut ids)?;
        }
        Ok(())
    }

    pub(super) fn scope(&self, author: Author) -> Scope<'_> {
        let authors_catalog = match author {
            Author::Project if self.catalog.has_overlays() => &self.baseline,
            _ => self.catalog,
        };
        Scope { common: &self.common, catalog: self.catalog, authors_catalog }
    }
}

impl File {
    fn parse(source: Source, author: Author) -> Result<Self> {
        Ok(Self { vectors: source.parse()?, source, author })
    }
}

/// The vectors that probe a subject, and are no cases of the suite.
pub(super) fn probe_vectors() -> Result<VectorFile> {
    Ok(built_in_named(PROBES).parse()?)
}

fn built_in_named(wanted: &str) -> Source {
    let &(name, bytes) = BUILT_IN_FILES.iter().find(|(name, _)| *name == wanted).expect("it is among the vectors");
    built_in_source(name, bytes)
}

fn built_in_source(name: &str, bytes: &'static [u8]) -> Source {
    Source::new(format!("conformance/vectors/{name}"), bytes)
}
