//! Rules by implementations. In HTML each cell leads to its evidence.

use std::collections::{BTreeMap, BTreeSet};

use askama::Template;
use bmp_codegen::escape_markdown;
use bmp_registry::printable as safe;

use super::evidence::lines;
use super::order::reading_order;
use crate::catalog::Catalog;
use crate::error::{Context, Result};
use crate::harness::{CaseResult, Results, Verdict};
use crate::suite::Level;

pub(super) struct Matrix<'a> {
    title: String,
    /// Whether its subjects are stations or routers, in words.
    pub(super) kind: &'static str,
    pub(super) level: Level,
    /// Names and versions.
    pub(super) subjects: Vec<(String, String)>,
    pub(super) rows: Vec<Row<'a>>,
    /// Each subject's score over all the rows.
    pub(super) totals: Vec<String>,
}

pub(super) struct Row<'a> {
    pub(super) rule: String,
    spec: String,
    text: String,
    pub(super) cells: Vec<Cell<'a>>,
}

pub(super) struct Cell<'a> {
    anchor: String,
    subject: String,
    cases: Vec<&'a CaseResult>,
    /// Whether a failure was known is a matter for CI, not for a reader.
    pub(super) verdict: Verdict,
}

impl<'a> Cell<'a> {
    fn new(anchor: String, results: &'a Results, belongs: &dyn Fn(&CaseResult) -> bool) -> Self {
        // A broken set-up says nothing about the subject.
        let is_judged = !results.is_set_up_broken();
        let cases = results.cases.iter().filter(|case| is_judged && belongs(case)).collect();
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

    pub(super) fn score(&self) -> String {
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

pub(super) fn matrices<'a>(catalog: &Catalog, all: &'a [Results]) -> Vec<Matrix<'a>> {
    let is_router = |results: &&Results| results.cases.iter().any(|case| case.id.starts_with("router/"));
    let (routers, stations): (Vec<_>, Vec<_>) = all.iter().partition(is_router);
    let mut matrices = Vec::new();
    for (kind, subjects) in [("Stations and decoders", stations), ("Routers", routers)] {
        matrices.extend(Level::ALL.map(|level| matrix(catalog, kind, level, &subjects)));
    }
    matrices.retain(|matrix| !matrix.rows.is_empty());
    matrices
}

fn matrix<'a>(catalog: &Catalog, kind: &'static str, level: Level, subjects: &[&'a Results]) -> Matrix<'a> {
    let row = |(number, (rule, spec)): (usize, (&String, &String))| {
        let belongs = |case: &CaseResult| case.level == level && case.rules.first() == Some(rule);
        let anchor = |column| format!("{}-{}-{number}-{column}", &kind[..1], level.name());
        Row {
            rule: safe(rule),
            spec: safe(&spec.replace("draft-ietf-grow-bmp-", "")),
            text: catalog.registry().rules.get(rule).map_or(String::new(), |rule| safe(&rule.text)),
            cells: subjects
                .iter()
                .enumerate()
                .map(|(column, results)| Cell::new(anchor(column), results, &belongs))
                .collect(),
        }
    };
    let total = |results: &&Results| Cell::new(String::new(), results, &|case| case.level == level).score();
    Matrix {
        title: format!("{kind}: {}", level.name()),
        kind,
        level,
        subjects: subjects.iter().map(|results| (safe(&results.subject), version(results))).collect(),
        rows: judged_rules(catalog, level, subjects).into_iter().enumerate().map(row).collect(),
        totals: subjects.iter().map(total).collect(),
    }
}

/// Each rule that anybody was judged on, in reading order, with its section.
fn judged_rules<'a>(catalog: &'a Catalog, level: Level, subjects: &[&'a Results]) -> Vec<(&'a String, &'a String)> {
    let cases = subjects.iter().flat_map(|results| &results.cases);
    let judged = cases.filter(|case| case.level == level && case.verdict != Verdict::Unsupported);
    let mut specs: BTreeMap<&String, &String> = BTreeMap::new();
    for (rule, spec) in judged.filter_map(|case| Some((case.rules.first()?, &case.spec))) {
        // A case may cite a section of its own. A rule that has none is listed where the newest revision states it.
        let spec = catalog
            .registry()
            .rules
            .get(rule)
            .and_then(|rule| rule.spec.as_ref())
            .filter(|_| !spec.starts_with("draft"))
            .unwrap_or(spec);
        let known = specs.entry(rule).or_insert(spec);
        *known = std::cmp::max_by_key(*known, spec, |spec| reading_order(spec));
    }
    let mut rules = Vec::from_iter(specs);
    rules.sort_by_key(|(_, spec)| reading_order(spec));
    rules
}

/// The number in a line such as `bgpd version 8.4.4`.
fn version(results: &Results) -> String {
    let line = results.version.as_deref().unwrap_or_default();
    let number = line.split_whitespace().find(|word| word.starts_with(|first: char| first.is_ascii_digit()));
    safe(number.unwrap_or(line).trim_end_matches('.'))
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
        text + &format!("| All | | {} |\n", matrix.totals.join(" | "))
    };
    matrices(catalog, all).iter().map(table).collect::<Vec<_>>().join("\n")
}
