//! The whole matrix as one picture: a line for each implementation, with a mark for each rule.

use askama::Template;

use super::table::{Matrix, matrices};
use crate::catalog::Catalog;
use crate::error::{Context, Result};
use crate::harness::{Results, Verdict};

// Lengths, in pixels.
const MARGIN: usize = 12;
const NAME_WIDTH: usize = 140;
const SCORE_WIDTH: usize = 72;
const MARK_WIDTH: usize = 6;
const LINE_HEIGHT: usize = 20;
/// The legend needs this much.
const LEAST_WIDTH: usize = 860;

struct Label {
    x: usize,
    y: usize,
    /// The name of its style in the template.
    class: &'static str,
    text: String,
}

/// How one implementation did on one rule.
struct Mark {
    x: usize,
    y: usize,
    verdict: Verdict,
    tooltip: String,
}

#[derive(Default, Template)]
#[template(path = "overview.svg", escape = "html")]
struct Picture {
    width: usize,
    height: usize,
    labels: Vec<Label>,
    marks: Vec<Mark>,
}

pub(crate) fn render(catalog: &Catalog, all: &[Results]) -> Result<Vec<u8>> {
    let mut picture = Picture { width: LEAST_WIDTH, height: 2 * LINE_HEIGHT, ..Picture::default() };
    for levels in matrices(catalog, all).chunk_by(|one, next| one.kind == next.kind) {
        picture.add_band(levels);
    }
    picture.render().map(String::into_bytes).context("cannot draw the picture")
}

impl Picture {
    /// Draws all stations or all routers below what is there, with their levels side by side.
    fn add_band(&mut self, levels: &[Matrix<'_>]) {
        let Some(first) = levels.first() else { return };
        let top = self.height + LINE_HEIGHT;
        self.labels.push(Label { x: MARGIN, y: top, class: "heading", text: first.kind.into() });
        for ((name, version), line) in first.subjects.iter().zip(1..) {
            let text = format!("{name} {version}");
            self.labels.push(Label { x: MARGIN, y: top + line * LINE_HEIGHT, class: "name", text });
        }
        let mut left = MARGIN + NAME_WIDTH;
        for matrix in levels {
            left = self.add_level(matrix, left + SCORE_WIDTH, top);
        }
        self.width = self.width.max(left + 5 * MARGIN);
        self.height = top + (first.subjects.len() + 1) * LINE_HEIGHT;
    }

    /// Draws the marks of one level from `left` on, with the scores before them. Returns where they end.
    fn add_level(&mut self, matrix: &Matrix<'_>, left: usize, top: usize) -> usize {
        self.labels.push(Label { x: left, y: top, class: "heading", text: matrix.level.name().into() });
        for (total, line) in matrix.totals.iter().zip(1..) {
            let y = top + line * LINE_HEIGHT;
            self.labels.push(Label { x: left - MARK_WIDTH, y, class: "score", text: total.clone() });
        }
        for (column, row) in matrix.rows.iter().enumerate() {
            for (cell, line) in row.cells.iter().zip(1..) {
                self.marks.push(Mark {
                    x: left + column * MARK_WIDTH,
                    y: top + line * LINE_HEIGHT,
                    verdict: cell.verdict,
                    tooltip: format!("{}: {}", row.rule, cell.score()),
                });
            }
        }
        left + matrix.rows.len() * MARK_WIDTH
    }
}
