//! Sorts results into tables, with a row for each rule and a column for each implementation.

use std::collections::{BTreeMap, BTreeSet};

use bmp_registry::printable;

use crate::catalog::Catalog;
use crate::harness::{CaseResult, Results, Verdict};
use crate::report::order::Citation;
use crate::suite::Level;

/// The table for one kind of subject and one level.
pub(super) struct Matrix<'a> {
    pub(super) title: String,
    /// Whether its subjects are stations or routers, in words.
    pub(super) kind: &'static str,
    pub(super) level: Level,
    /// The name and the version of each subject.
    pub(super) subjects: Vec<(String, String)>,
    pub(super) rows: Vec<Row<'a>>,
    /// Each subject's score over all the rows.
    pub(super) totals: Vec<String>,
}

pub(super) struct Row<'a> {
    pub(super) rule: String,
    pub(super) spec: String,
    pub(super) text: String,
    pub(super) cells: Vec<Cell<'a>>,
}

pub(super) struct Cell<'a> {
    /// The ID of the HTML section that has its evidence.
    pub(super) anchor: String,
    pub(super) subject: String,
    pub(super) cases: Vec<&'a CaseResult>,
    /// It is never `Known`, since whether a failure was known is a matter for CI, and not for a reader.
    pub(super) verdict: Verdict,
}

/// Counts of cases. One that ran under several revisions counts once.
struct Score {
    /// Those that passed under every revision that they were judged in.
    passed: usize,
    judged: usize,
}

impl Score {
    fn of(cases: &[&CaseResult]) -> Self {
        let mut judged = BTreeSet::new();
        let mut failed = BTreeSet::new();
        for case in cases.iter().filter(|case| case.verdict != Verdict::Unsupported) {
            judged.insert(&case.id);
            if case.verdict != Verdict::Pass {
                failed.insert(&case.id);
            }
        }
        Self { passed: judged.len() - failed.len(), judged: judged.len() }
    }

    fn verdict(&self) -> Verdict {
        if self.judged == 0 {
            Verdict::Unsupported
        } else if self.passed < self.judged {
            Verdict::Fail
        } else {
            Verdict::Pass
        }
    }

    fn text(&self) -> String {
        if self.judged == 0 { "–".into() } else { format!("{}/{}", self.passed, self.judged) }
    }
}

impl<'a> Cell<'a> {
    fn new(anchor: String, results: &'a Results, level: Level, rule: &String) -> Self {
        let mut cases = cases_of_level(results, level);
        cases.retain(|case| case.rules.first() == Some(rule));
        let verdict = Score::of(&cases).verdict();
        Self { anchor, subject: printable(&results.subject), cases, verdict }
    }

    pub(super) fn score(&self) -> String {
        Score::of(&self.cases).text()
    }

    /// The cases that have no evidence to show: the name of each verdict, with a list of its cases.
    pub(super) fn others(&self) -> Vec<(&'static str, String)> {
        let cases = self.cases.iter().copied();
        let passed = cases.clone().filter(|case| case.verdict == Verdict::Pass && !self.has_failed(&case.id));
        let never_judged = cases.filter(|case| !self.was_judged(&case.id));
        let mut lists =
            vec![(Verdict::Pass.name(), list_cases(passed)), (Verdict::Unsupported.name(), list_cases(never_judged))];
        lists.retain(|(_, list)| !list.is_empty());
        lists
    }

    /// Whether a case failed under any revision.
    fn has_failed(&self, id: &str) -> bool {
        self.cases.iter().any(|case| case.id == id && !matches!(case.verdict, Verdict::Pass | Verdict::Unsupported))
    }

    /// Whether a case was judged under any revision.
    fn was_judged(&self, id: &str) -> bool {
        self.cases.iter().any(|case| case.id == id && case.verdict != Verdict::Unsupported)
    }
}

/// Names each case once, with the reason that its first run gave.
fn list_cases<'a>(cases: impl Iterator<Item = &'a CaseResult>) -> String {
    let mut reasons = BTreeMap::new();
    for case in cases {
        reasons.entry(&case.id).or_insert(&case.reason);
    }
    let names = reasons.into_iter().map(|(id, reason)| match reason {
        Some(reason) => format!("{id} ({reason})"),
        None => id.clone(),
    });
    printable(&Vec::from_iter(names).join(", "))
}

fn cases_of_level(results: &Results, level: Level) -> Vec<&CaseResult> {
    // A broken set-up says nothing about the subject.
    if results.is_set_up_broken() {
        return Vec::new();
    }
    results.cases.iter().filter(|case| case.level == level).collect()
}

pub(super) fn matrices<'a>(catalog: &Catalog, all: &'a [Results]) -> Vec<Matrix<'a>> {
    let (routers, stations): (Vec<_>, Vec<_>) = all.iter().partition(|results| is_of_router(results));
    let mut matrices = Vec::new();
    for (kind, subjects) in [("Stations and decoders", stations), ("Routers", routers)] {
        for level in Level::ALL {
            matrices.push(matrix(catalog, kind, level, &subjects));
        }
    }
    matrices.retain(|matrix| !matrix.rows.is_empty());
    matrices
}

fn is_of_router(results: &Results) -> bool {
    results.cases.iter().any(|case| case.id.starts_with("router/"))
}

fn matrix<'a>(catalog: &Catalog, kind: &'static str, level: Level, subjects: &[&'a Results]) -> Matrix<'a> {
    let mut rows = Vec::new();
    for (number, JudgedRule { id, spec }) in judged_rules(catalog, level, subjects).into_iter().enumerate() {
        let mut cells = Vec::new();
        for (column, results) in subjects.iter().enumerate() {
            let anchor = format!("{}-{}-{number}-{column}", &kind[..1], level.name());
            cells.push(Cell::new(anchor, results, level, id));
        }
        rows.push(Row {
            rule: printable(id),
            spec: printable(&spec.replace("draft-ietf-grow-bmp-", "")),
            text: catalog.registry().rules.get(id).map_or(String::new(), |rule| printable(&rule.text)),
            cells,
        });
    }
    Matrix {
        title: format!("{kind}: {}", level.name()),
        kind,
        level,
        subjects: subjects.iter().map(|results| (printable(&results.subject), version(results))).collect(),
        rows,
        totals: subjects.iter().map(|results| Score::of(&cases_of_level(results, level)).text()).collect(),
    }
}

struct JudgedRule<'a> {
    id: &'a String,
    /// The section that it is listed under.
    spec: &'a str,
}

/// Each rule that any subject was judged on, in reading order.
fn judged_rules<'a>(catalog: &'a Catalog, level: Level, subjects: &[&'a Results]) -> Vec<JudgedRule<'a>> {
    let cases = subjects.iter().flat_map(|results| &results.cases);
    let mut specs: BTreeMap<&String, &str> = BTreeMap::new();
    for case in cases.filter(|case| case.level == level && case.verdict != Verdict::Unsupported) {
        let Some(rule) = case.rules.first() else { continue };
        let spec = spec_of_rule(catalog, rule, case);
        // A rule that has no section of its own is listed where the newest revision states it.
        let newest = specs.entry(rule).or_insert(spec);
        if Citation::parse(spec) >= Citation::parse(newest) {
            *newest = spec;
        }
    }
    let mut rules = Vec::from_iter(specs.into_iter().map(|(id, spec)| JudgedRule { id, spec }));
    rules.sort_by_key(|rule| Citation::parse(rule.spec));
    rules
}

/// A case may cite a section of its own. Unless that is in a draft, the rule's section is preferred.
fn spec_of_rule<'a>(catalog: &'a Catalog, rule: &str, case: &'a CaseResult) -> &'a str {
    if case.spec.starts_with("draft") {
        return &case.spec;
    }
    catalog.registry().rules.get(rule).and_then(|rule| rule.spec.as_deref()).unwrap_or(&case.spec)
}

/// The number in a line such as `bgpd version 8.4.4`.
fn version(results: &Results) -> String {
    let line = results.version.as_deref().unwrap_or_default();
    let number = line.split_whitespace().find(|word| word.starts_with(|first: char| first.is_ascii_digit()));
    printable(number.unwrap_or(line).trim_end_matches('.'))
}
