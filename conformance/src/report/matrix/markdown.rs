//! The matrix as Markdown tables.

use bmp_codegen::escape_markdown;

use super::table::{Matrix, Row, matrices};
use crate::catalog::Catalog;
use crate::harness::{Results, Verdict};

pub(crate) fn render(catalog: &Catalog, all: &[Results]) -> String {
    Vec::from_iter(matrices(catalog, all).iter().map(table)).join("\n")
}

fn table(matrix: &Matrix<'_>) -> String {
    let mut text = format!("## {}\n\n| Rule | Section |", matrix.title);
    for (name, version) in &matrix.subjects {
        text += &format!(" {} |", escape_markdown(&format!("{name} {version}")));
    }
    text += &format!("\n|---|---|{}\n", ":-:|".repeat(matrix.subjects.len()));
    for row in &matrix.rows {
        text += &line(row);
    }
    text + &format!("| All | | {} |\n", matrix.totals.join(" | "))
}

fn line(row: &Row<'_>) -> String {
    let mut line = format!("| {} | {} |", escape_markdown(&row.rule), escape_markdown(&row.spec));
    for cell in &row.cells {
        let emphasis = if cell.verdict == Verdict::Fail { "**" } else { "" };
        line += &format!(" {emphasis}{}{emphasis} |", cell.score());
    }
    line + "\n"
}
