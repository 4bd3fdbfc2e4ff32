//! `bmpspec matrix`.

use std::path::{Path, PathBuf};

use super::environment::Environment;
use super::status::Status;
use super::{files, terminal};
use crate::catalog::Catalog;
use crate::error::{Context, Result, fail};
use crate::harness::Results;
use crate::limits::Limits;
use crate::report::matrix::{html, markdown, overview};

pub(super) fn run(environment: &Environment, paths: &[PathBuf], output: Option<&Path>) -> Result<Status> {
    let mut all = Vec::new();
    for path in paths {
        all.push(read_results(path, &environment.limits)?);
    }
    for (path, results) in paths.iter().zip(&all) {
        if results.is_set_up_broken() {
            terminal::remark(&format!("warning: {} judged nothing, since its set-up was broken", path.display()));
        }
    }
    let bytes = render(&environment.catalog, &all, output)?;
    environment.destination(output, &files::as_paths(paths))?.write_and_commit(&bytes)?;
    Ok(Status::Passed)
}

fn read_results(path: &Path, limits: &Limits) -> Result<Results> {
    let text = files::read_text(path, limits)?;
    let name = path.display();
    let results: Results = serde_json::from_str(&text).context(format!("{name} is not the JSON of `bmpspec test`"))?;
    if results.format != Results::FORMAT {
        return Err(fail!("{name}: this release reads format {}, not format {}", Results::FORMAT, results.format));
    }
    Ok(results)
}

fn render(catalog: &Catalog, all: &[Results], output: Option<&Path>) -> Result<Vec<u8>> {
    let extension = match output {
        Some(path) => path.extension().unwrap_or_default().to_ascii_lowercase(),
        None => "md".into(),
    };
    match extension.to_str() {
        Some("html" | "htm") => html::render(catalog, all),
        Some("svg") => overview::render(catalog, all),
        Some("md") => Ok(markdown::render(catalog, all).into_bytes()),
        _ => Err(fail!("the extension of -o chooses the form, and is .html, .md or .svg")),
    }
}
