//! The matrix as a web page, in which each cell leads to its evidence.

use askama::Template;
// The template calls `safe` and `lines`.
use bmp_registry::printable as safe;

use super::table::{Matrix, matrices};
use crate::catalog::Catalog;
use crate::error::{Context, Result};
use crate::harness::Results;
use crate::report::evidence::lines;

#[derive(Template)]
#[template(path = "matrix.html")]
struct Page<'a> {
    matrices: Vec<Matrix<'a>>,
    problems: Vec<String>,
}

pub(crate) fn render(catalog: &Catalog, all: &[Results]) -> Result<Vec<u8>> {
    let mut problems = Vec::new();
    for results in all {
        for problem in &results.problems {
            problems.push(safe(&format!("{}: {problem}", results.subject)));
        }
    }
    let page = Page { matrices: matrices(catalog, all), problems };
    page.render().map(String::into_bytes).context("cannot make the HTML")
}
