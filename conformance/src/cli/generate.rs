//! `bmpspec generate`.

use std::path::Path;

use super::args::Target;
use super::environment::Environment;
use super::rules_page;
use super::status::Status;
use crate::error::Result;

pub(super) fn run(
    environment: &Environment,
    target: Target,
    revision: Option<&str>,
    output: Option<&Path>,
) -> Result<Status> {
    let catalog = &environment.catalog;
    let registry = catalog.registry();
    let name = revision.unwrap_or(bmp::revisions::DEFAULT.name);
    let revision = catalog.model(catalog.revision(name)?);
    let text = match target {
        Target::Rust => bmp_codegen::rust(registry, &[revision]),
        Target::Wireshark => bmp_codegen::wireshark(registry, revision),
        Target::C => bmp_codegen::c_header(revision),
        Target::Markdown => bmp_codegen::markdown(registry, revision),
        Target::Rules => rules_page::markdown(catalog)?,
    };
    environment.destination(output, &[])?.write_and_commit(text.as_bytes())?;
    Ok(Status::Passed)
}
