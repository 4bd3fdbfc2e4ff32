//! What every command works with: the catalog, the limits, and the options that made them.

use std::path::{Path, PathBuf};

use bmp::Revision;

use super::args::Reporting;
use super::destination::Destination;
use crate::catalog::Catalog;
use crate::error::Result;
use crate::limits::Limits;
use crate::report::Kind;

pub(super) struct Environment {
    pub(super) catalog: Catalog,
    pub(super) limits: Limits,
    pub(super) overlays: Vec<PathBuf>,
    /// Each `--limit`, as it was given.
    pub(super) given_limits: Vec<String>,
}

/// A file that `--report` names.
pub(super) struct ReportFile {
    pub(super) kind: Kind,
    pub(super) destination: Destination,
}

impl Environment {
    /// The revisions of these names, oldest first, or all of them.
    pub(super) fn revisions(&self, names: &[String]) -> Result<Vec<&'static Revision>> {
        let mut revisions = self.catalog.revisions().to_vec();
        if names.is_empty() || names == ["auto"] {
            return Ok(revisions);
        }
        // A name that the catalog does not know is an error.
        for name in names {
            self.catalog.revision(name)?;
        }
        revisions.retain(|revision| names.iter().any(|name| name == revision.name));
        Ok(revisions)
    }

    /// Opens an output, which may be neither one of `inputs` nor an overlay.
    pub(super) fn destination(&self, path: Option<&Path>, inputs: &[&Path]) -> Result<Destination> {
        let overlays = self.overlays.iter().map(PathBuf::as_path);
        let all_inputs = Vec::from_iter(overlays.chain(inputs.iter().copied()));
        Destination::new(path, &all_inputs)
    }

    /// Opens the reports before the work, so that a bad path does not cost an hour's run.
    pub(super) fn reports(&self, reporting: &Reporting, inputs: &[&Path]) -> Result<Vec<ReportFile>> {
        let mut reports = Vec::new();
        for path in &reporting.report {
            reports.push(ReportFile { kind: Kind::of(path)?, destination: self.destination(Some(path), inputs)? });
        }
        Ok(reports)
    }
}
