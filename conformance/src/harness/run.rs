//! Runs the cases that suit a subject, and sums up.

use std::collections::HashSet;

use super::plan::Run;
use super::results::{Results, Verdict};
use super::router::run as routers;
use super::station::run as stations;
use super::subject::Subject;
use crate::error::{Result, fail};

impl Run<'_> {
    pub(crate) fn run(&self) -> Result<Results> {
        let router = self.subject.and_then(|subject| Some((subject, subject.file.router.as_ref()?)));
        let ids: HashSet<String> =
            if router.is_some() { routers::ids(self.catalog)?.into_iter().collect() } else { self.suite.ids() };
        // A whole ID picks that case alone, though others may contain it.
        let is_whole = self.filter.is_some_and(|filter| ids.contains(filter));
        let wanted =
            |id: &str| self.filter.is_none_or(|filter| if is_whole { id == filter } else { id.contains(filter) });
        let version = self.subject.map_or(Ok(Some(env!("CARGO_PKG_VERSION").into())), Subject::version)?;
        let (mut cases, broken) = match router {
            Some((subject, router)) => routers::run(self, subject, router, &wanted)?,
            None => stations::run(self, &wanted)?,
        };
        if cases.is_empty() {
            return Err(fail!(
                "no case matches; `bmpspec explain` lists the rules, and `bmpspec explain RULE` their cases"
            ));
        }
        let mut problems = Vec::from_iter(broken);
        if let Some(known) = self.known.filter(|_| problems.is_empty()) {
            problems = known.apply(&mut cases, &ids, &|name| self.catalog.revision(name).is_ok());
        }
        if cases.iter().all(|case| case.verdict == Verdict::Unsupported) {
            problems.push("the subject supports none of these cases, so nothing was tested".into());
        }
        let passed = problems.is_empty() && !cases.iter().any(|case| case.verdict.is_failure());
        let subject = self.subject.map_or("bmpspec".into(), |subject| subject.file.name.clone());
        Ok(Results { format: Results::FORMAT, subject, version, cases, problems, passed })
    }
}
