//! Runs cases against a subject, and gives each a verdict.

use std::collections::HashSet;
use std::path::PathBuf;

use bmp::Revision;

use super::known::KnownFailures;
use super::results::{CaseResult, Results, Verdict};
use super::router::run as routers;
use super::station::run as stations;
use crate::catalog::Catalog;
use crate::error::{Result, fail};
use crate::harness::subject::Subject;
use crate::suite::Suite;

pub(crate) struct Run<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) suite: &'a Suite<'a>,
    /// With none, the subject is our own codec.
    pub(crate) subject: Option<&'a Subject>,
    pub(crate) revisions: Vec<&'static Revision>,
    pub(crate) filter: Option<&'a str>,
    pub(crate) known: Option<&'a KnownFailures>,
    /// Where to keep a router's feeds.
    pub(crate) record_in: Option<PathBuf>,
    /// The command that chose this subject and suite.
    pub(crate) command: String,
    /// Is told how many cases are done, of how many.
    pub(crate) progress: &'a dyn Fn(usize, usize),
}

/// The cases that were run, and why the rest were not, if the set-up is broken.
pub(super) type Ran = (Vec<CaseResult>, Option<String>);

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

    /// A passing result, to be changed if the case did not.
    pub(super) fn result(&self, id: &str, title: &str, rules: &[String], revision: &Revision) -> CaseResult {
        let (registry, model) = (self.catalog.registry(), self.catalog.model(revision));
        let (held, rest): (Vec<_>, Vec<_>) =
            rules.iter().cloned().partition(|rule| registry.citation(rule, model).is_some());
        // A rule that does not hold in this revision is listed only where the case has no other.
        let rules = if held.is_empty() { rest } else { held };
        let spec = rules.first().and_then(|rule| registry.citation(rule, model)).unwrap_or(&model.spec).to_owned();
        let (id, title, revision) = (id.into(), title.into(), revision.name.into());
        CaseResult {
            id,
            revision,
            verdict: Verdict::Pass,
            title,
            rules,
            spec,
            generated: false,
            reason: None,
            evidence: None,
        }
    }
}
