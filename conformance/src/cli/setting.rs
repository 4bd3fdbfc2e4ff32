//! What every command works with.

use std::path::{Path, PathBuf};

use bmp::Revision;

use super::args::Reporting;
use super::files::Destination;
use crate::catalog::Catalog;
use crate::error::Result;
use crate::limits::Limits;
use crate::report::Kind;

/// What every command has.
pub(super) struct Setting {
    pub(super) catalog: Catalog,
    pub(super) limits: Limits,
    pub(super) overlays: Vec<PathBuf>,
    /// Each `--limit`, as it was given.
    pub(super) given_limits: Vec<String>,
}

impl Setting {
    /// The revisions of these names, oldest first, or all of them.
    pub(super) fn revisions(&self, names: &[String]) -> Result<Vec<&'static Revision>> {
        let is_all = names.is_empty() || names == ["auto"];
        names.iter().filter(|_| !is_all).try_for_each(|name| self.catalog.revision(name).map(|_| ()))?;
        Ok(self
            .catalog
            .revisions()
            .iter()
            .copied()
            .filter(|it| is_all || names.iter().any(|name| name == it.name))
            .collect())
    }

    pub(super) fn destination(&self, path: Option<&Path>, inputs: &[&Path]) -> Result<Destination> {
        Destination::new(
            path,
            &Vec::from_iter(self.overlays.iter().map(PathBuf::as_path).chain(inputs.iter().copied())),
        )
    }

    /// Opens the reports before the work, so that a bad path does not cost an hour's run.
    pub(super) fn reports(&self, reporting: &Reporting, inputs: &[&Path]) -> Result<Vec<(Kind, Destination)>> {
        reporting.report.iter().map(|path| Ok((Kind::of(path)?, self.destination(Some(path), inputs)?))).collect()
    }
}
