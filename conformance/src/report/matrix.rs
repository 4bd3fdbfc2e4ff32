//! Rules by implementations. In HTML each cell leads to its evidence.

use std::collections::{BTreeMap, BTreeSet};

use askama::Template;
use bmp_codegen::escape_markdown;
use bmp_registry::printable as safe;

use super::order::reading_order;
use super::results::one_line;
use crate::catalog::Catalog;
use crate::error::{Context, Result};
use crate::harness::{CaseResult, Results, Verdict};

struct Matrix<'a> {
    title: &'static str,
    /// Names and versions.
    subjects: Vec<(String, String)>,
    rows: Vec<Row<'a>>,
}

struct Row<'a> {
    rule: String,
    spec: String,
    text: String,
    cells: Vec<Cell<'a>>,
}

struct Cell<'a> {
    anchor: String,
    subject: String,
    cases: Vec<&'a CaseResult>,
    /// Whether a failure was known is a matter for CI, not for a reader.
    verdict: Verdict,
}

impl<'a> Cell<'a> {
    fn new(anchor: String, results: &'a Results, rule: &str) -> Self {
        let cases = results.cases.iter().filter(|case| case.rules.first().is_some_and(|first| first == rule)).collect();
        let cell = Self { anchor, subject: safe(&results.subject), cases, verdict: Verdict::Pass };
        match cell.counts() {
            (_, 0) => Self { verdict: Verdict::Unsupported, ..cell },
            (passed, judged) if passed < judged => Self { verdict: Verdict::Fail, ..cell },
            _ => cell,
        }
    }

    /// The cases that passed under every revision that they were judged in, and those that were judged.
    fn counts(&self) -> (usize, usize) {
        let ids = |keep: fn(Verdict) -> bool| {
            self.cases.iter().filter(|case| keep(case.verdict)).map(|case| &case.id).collect::<BTreeSet<_>>().len()
        };
        let judged = ids(|verdict| verdict != Verdict::Unsupported);
        (judged - ids(|verdict| !matches!(verdict, Verdict::Pass | Verdict::Unsupported)), judged)
    }

    fn score(&self) -> String {
        match self.counts() {
            (_, 0) => "–".into(),
            (passed, judged) => format!("{passed}/{judged}"),
        }
    }

    /// The cases that have no evidence to show, by verdict.
    fn others(&self) -> Vec<(&'static str, String)> {
        let list = |verdict: Verdict| {
            let is_judged =
                |id: &String| self.cases.iter().any(|case| case.id == *id && case.verdict != Verdict::Unsupported);
            let cases = self
                .cases
                .iter()
                .filter(|case| case.verdict == verdict && (verdict == Verdict::Pass || !is_judged(&case.id)));
            let mut named = BTreeMap::new();
            cases.for_each(|case| _ = named.entry(&case.id).or_insert(case.reason.as_ref()));
            let names =
                named.into_iter().map(|(id, reason)| reason.map_or(id.clone(), |reason| format!("{id} ({reason})")));
            Some((verdict.name(), safe(&names.collect::<Vec<_>>().join(", ")))).filter(|(_, list)| !list.is_empty())
        };
        [Verdict::Pass, Verdict::Unsupported].into_iter().filter_map(list).collect()
    }
}

fn matrices<'a>(catalog: &Catalog, all: &'a [Results]) -> Vec<Matrix<'a>> {
    let is_router = |results: &&Results| results.cases.iter().any(|case| case.id.starts_with("router/"));
    let (routers, stations): (Vec<_>, Vec<_>) = all.iter().partition(is_router);
    let matrix = |(title, subjects): (&'static str, Vec<&'a Results>)| {
        // A rule is listed where the newest revision that anybody was judged in states it.
        let judged =
            subjects.iter().flat_map(|results| &results.cases).filter(|case| case.verdict != Verdict::Unsupported);
        let mut specs: BTreeMap<&String, &String> = BTreeMap::new();
        for (rule, spec) in judged.filter_map(|case| Some((case.rules.first()?, &case.spec))) {
            specs
                .entry(rule)
                .and_modify(|known| *known = std::cmp::max_by_key(*known, spec, |it| reading_order(it)))
                .or_insert(spec);
        }
        let mut rules = Vec::from_iter(specs);
        rules.sort_by_key(|(_, spec)| reading_order(spec));
        let row = |(number, (rule, spec)): (usize, (&String, &String))| Row {
            rule: safe(rule),
            spec: safe(&spec.replace("draft-ietf-grow-bmp-", "")),
            text: catalog.registry().rules.get(rule).map_or(String::new(), |rule| safe(&rule.text)),
            cells: subjects
                .iter()
                .enumerate()
                .map(|(column, it)| Cell::new(format!("{}-{number}-{column}", &title[..1]), it, rule))
                .collect(),
        };
        let names = subjects.iter().map(|results| (safe(&results.subject), version(results))).collect();
        Matrix { title, subjects: names, rows: rules.into_iter().enumerate().map(row).collect() }
    };
    [("Stations and decoders", stations), ("Routers", routers)]
        .into_iter()
        .filter(|(_, subjects)| !subjects.is_empty())
        .map(matrix)
        .collect()
}

/// The number in a line such as `bgpd version 8.4.4`.
fn version(results: &Results) -> String {
    let line = results.version.as_deref().unwrap_or_default();
    safe(line.split_whitespace().find(|word| word.starts_with(|first: char| first.is_ascii_digit())).unwrap_or(line))
}

#[derive(Template)]
#[template(path = "matrix.html")]
struct Page<'a> {
    matrices: Vec<Matrix<'a>>,
    problems: Vec<String>,
}

pub(crate) fn html(catalog: &Catalog, all: &[Results]) -> Result<Vec<u8>> {
    let problems = all
        .iter()
        .flat_map(|results| results.problems.iter().map(|problem| safe(&format!("{}: {problem}", results.subject))))
        .collect();
    Page { matrices: matrices(catalog, all), problems }.render().map(String::into_bytes).context("cannot make the HTML")
}

pub(crate) fn markdown(catalog: &Catalog, all: &[Results]) -> String {
    let table = |matrix: &Matrix<'_>| {
        let heads: String = matrix
            .subjects
            .iter()
            .map(|(name, version)| format!(" {} |", escape_markdown(&format!("{name} {version}"))))
            .collect();
        let mut text = format!(
            "## {}\n\n| Rule | Section |{heads}\n|---|---|{}\n",
            matrix.title,
            ":-:|".repeat(matrix.subjects.len())
        );
        for row in &matrix.rows {
            let cell = |cell: &Cell<'_>| {
                if cell.verdict == Verdict::Fail {
                    format!(" **{}** |", cell.score())
                } else {
                    format!(" {} |", cell.score())
                }
            };
            text += &format!(
                "| {} | {} |{}\n",
                escape_markdown(&row.rule),
                escape_markdown(&row.spec),
                row.cells.iter().map(cell).collect::<String>()
            );
        }
        text
    };
    matrices(catalog, all).iter().map(table).collect::<Vec<_>>().join("\n")
}
