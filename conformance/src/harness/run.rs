//! Runs the cases that suit a subject, and sums up.

use std::collections::{BTreeMap, HashSet};

use super::plan::{CasesRun, Run};
use super::results::{CaseResult, Results, Verdict};
use super::router::run as routers;
use super::station::run as stations;
use super::subject::Router;
use crate::error::{Error, Result, fail};
use crate::suite::{Draw, Level, NotApplicable};

pub(crate) struct RunOutput {
    pub(crate) results: Results,
    /// Each seeded session that failed and was shrunk, as an item of a file of vectors.
    pub(crate) shrunk: Vec<String>,
}

impl Run<'_> {
    pub(crate) fn run(&self) -> Result<RunOutput> {
        if self.router().is_some() && self.random.is_some() {
            return Err(fail!("--random makes sessions for a station to read, and this subject is a router"));
        }
        let fixed_ids = self.fixed_ids()?;
        let is_case = |id: &str| fixed_ids.contains(id) || self.is_made_on_demand(id);
        // A whole ID picks that case alone, though other IDs may contain it.
        let filter_is_whole_id = self.filter.is_some_and(is_case);
        let wanted = |id: &str| match self.filter {
            None => true,
            Some(filter) if filter_is_whole_id => id == filter,
            Some(filter) => id.contains(filter),
        };
        let version = self.subject_version()?;
        let CasesRun { mut cases, broken_set_up, shrunk, not_applicable } =
            self.run_cases(version.as_deref(), &wanted)?;
        if cases.is_empty() {
            return Err(why_no_case(&not_applicable));
        }
        let mut problems = match (broken_set_up, self.known) {
            (Some(reason), _) => vec![reason],
            (None, Some(known)) => known.apply(&mut cases, &is_case, &|name| self.catalog.revision(name).is_ok()),
            (None, None) => Vec::new(),
        };
        if cases.iter().all(|case| case.verdict == Verdict::Unsupported) {
            problems.push("the subject supports none of these cases, so nothing was tested".into());
        }
        Ok(RunOutput { results: self.sum_up(version, cases, not_applicable, problems), shrunk })
    }

    fn router(&self) -> Option<&Router> {
        self.subject?.file.router.as_ref()
    }

    /// The IDs that can be listed without making any case.
    fn fixed_ids(&self) -> Result<HashSet<String>> {
        if self.router().is_some() {
            return Ok(routers::ids(self.catalog)?.into_iter().collect());
        }
        Ok(self.suite.fixed_ids())
    }

    /// Whether this is the ID of a seeded or generated case. Routers have none.
    fn is_made_on_demand(&self, id: &str) -> bool {
        self.router().is_none() && (Draw::of_id(id).is_some() || self.suite.generates(id))
    }

    fn subject_version(&self) -> Result<Option<String>> {
        match self.subject {
            Some(subject) => subject.version(),
            None => Ok(Some(env!("CARGO_PKG_VERSION").into())),
        }
    }

    fn run_cases(&self, version: Option<&str>, wanted: &dyn Fn(&str) -> bool) -> Result<CasesRun> {
        match (self.subject, self.router()) {
            (Some(subject), Some(router)) => routers::run(self, subject, &router.in_version(version), wanted),
            _ => stations::run(self, wanted),
        }
    }

    fn sum_up(
        &self,
        version: Option<String>,
        cases: Vec<CaseResult>,
        not_applicable: Vec<NotApplicable>,
        problems: Vec<String>,
    ) -> Results {
        let mut results = Results {
            format: Results::FORMAT,
            subject: self.subject.map_or("bmpspec".into(), |subject| subject.file.name.clone()),
            version,
            levels: count_by_level(&cases),
            cases,
            not_applicable,
            // A station may depart from a `should`, but our own codec may not.
            deny_warnings: self.deny_warnings || self.subject.is_none(),
            problems,
            passed: false,
        };
        results.passed = results.problems.is_empty() && !results.cases.iter().any(|case| results.fails_on(case));
        results
    }
}

fn why_no_case(not_applicable: &[NotApplicable]) -> Error {
    match not_applicable.first() {
        Some(case) => fail!("{} does not apply under {}: {}", case.id, case.revision, case.reason),
        None => fail!("no case matches; `bmpspec explain` lists the rules, and `bmpspec explain RULE` their cases"),
    }
}

fn count_by_level(cases: &[CaseResult]) -> BTreeMap<Level, BTreeMap<Verdict, usize>> {
    let mut counts: BTreeMap<Level, BTreeMap<Verdict, usize>> = BTreeMap::new();
    for case in cases {
        *counts.entry(case.level).or_default().entry(case.verdict).or_default() += 1;
    }
    counts
}
