//! Runs the cases that suit a subject, and sums up.

use std::collections::{BTreeMap, HashSet};

use super::plan::{Ran, Run};
use super::results::{CaseResult, Results, Verdict};
use super::router::run as routers;
use super::station::run as stations;
use super::subject::Subject;
use crate::error::{Result, fail};
use crate::suite::{Draw, Level};

impl Run<'_> {
    /// The results, and each seeded session that failed and was shrunk, as an item of a file of vectors.
    pub(crate) fn run(&self) -> Result<(Results, Vec<String>)> {
        let router = self.subject.and_then(|subject| Some((subject, subject.file.router.as_ref()?)));
        if router.is_some() && self.random.is_some() {
            return Err(fail!("--random makes sessions for a station to read, and this subject is a router"));
        }
        let ids: HashSet<String> =
            if router.is_some() { routers::ids(self.catalog)?.into_iter().collect() } else { self.suite.fixed_ids() };
        let is_case = |id: &str| {
            ids.contains(id) || (router.is_none() && (Draw::of_id(id).is_some() || self.suite.generates(id)))
        };
        // A whole ID picks that case alone, though others may contain it.
        let is_whole = self.filter.is_some_and(is_case);
        let wanted =
            |id: &str| self.filter.is_none_or(|filter| if is_whole { id == filter } else { id.contains(filter) });
        let version = self.subject.map_or(Ok(Some(env!("CARGO_PKG_VERSION").into())), Subject::version)?;
        let Ran { mut cases, broken, shrunk, not_applicable } = match router {
            Some((subject, router)) => routers::run(self, subject, &router.in_version(version.as_deref()), &wanted)?,
            None => stations::run(self, &wanted)?,
        };
        if let (true, Some(case)) = (cases.is_empty(), not_applicable.first()) {
            return Err(fail!("{} does not apply under {}: {}", case.id, case.revision, case.reason));
        } else if cases.is_empty() {
            return Err(fail!(
                "no case matches; `bmpspec explain` lists the rules, and `bmpspec explain RULE` their cases"
            ));
        }
        let mut problems = Vec::from_iter(broken);
        if let Some(known) = self.known.filter(|_| problems.is_empty()) {
            problems = known.apply(&mut cases, &is_case, &|name| self.catalog.revision(name).is_ok());
        }
        if cases.iter().all(|case| case.verdict == Verdict::Unsupported) {
            problems.push("the subject supports none of these cases, so nothing was tested".into());
        }
        let mut results = Results {
            format: Results::FORMAT,
            subject: self.subject.map_or("bmpspec".into(), |subject| subject.file.name.clone()),
            version,
            levels: count_by_level(&cases),
            cases,
            not_applicable,
            // Our own codec has none of a station's freedom.
            deny_warnings: self.deny_warnings || self.subject.is_none(),
            problems,
            passed: false,
        };
        results.passed = results.problems.is_empty() && !results.cases.iter().any(|case| results.fails_on(case));
        Ok((results, shrunk))
    }
}

fn count_by_level(cases: &[CaseResult]) -> BTreeMap<Level, BTreeMap<Verdict, usize>> {
    let mut counts: BTreeMap<Level, BTreeMap<Verdict, usize>> = BTreeMap::new();
    for case in cases {
        *counts.entry(case.level).or_default().entry(case.verdict).or_default() += 1;
    }
    counts
}
