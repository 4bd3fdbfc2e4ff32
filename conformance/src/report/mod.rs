//! Findings and results for people and for CI: text, JSON, JUnit XML, HTML and Markdown.

pub(crate) mod evidence;
pub(crate) mod findings;
mod grouping;
mod junit;
pub(crate) mod matrix;
mod order;
mod pairing;
pub(crate) mod results;
mod style;
pub(crate) mod trace;

use std::path::Path;

use serde::Serialize;

use crate::catalog::Catalog;
use crate::check;
use crate::error::{Result, fail};
use crate::formats::json::escape_controls;
use crate::harness::Results;

/// The form of a `--report` file.
#[derive(Clone, Copy)]
pub(crate) enum Kind {
    Json,
    Junit,
    Html,
}

impl Kind {
    pub(crate) fn of(path: &Path) -> Result<Self> {
        let extension = path.extension().and_then(|extension| extension.to_str()).map(str::to_ascii_lowercase);
        match extension.as_deref() {
            Some("json") => Ok(Self::Json),
            Some("xml") => Ok(Self::Junit),
            Some("html" | "htm") => Ok(Self::Html),
            _ => Err(fail!("--report {}: the extension chooses the form, and is .json, .xml or .html", path.display())),
        }
    }

    pub(crate) fn of_findings(self, verdict: &check::Verdict) -> Result<Vec<u8>> {
        match self {
            Self::Json => json(verdict),
            Self::Junit => junit::of_findings(verdict),
            Self::Html => findings::html(verdict),
        }
    }

    pub(crate) fn of_results(self, catalog: &Catalog, results: &Results) -> Result<Vec<u8>> {
        match self {
            Self::Json => json(results),
            Self::Junit => junit::of_results(results),
            Self::Html => matrix::html::render(catalog, std::slice::from_ref(results)),
        }
    }
}

pub(crate) fn json(value: &impl Serialize) -> Result<Vec<u8>> {
    let pretty = serde_json::to_vec_pretty(value)?;
    Ok([&escape_controls(&pretty)[..], b"\n"].concat())
}
