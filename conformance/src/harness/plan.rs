//! What is to be run, and on what.

use std::path::PathBuf;

use bmp::Revision;

use super::known::KnownFailures;
use super::results::{CaseResult, Verdict};
use crate::catalog::Catalog;
use crate::harness::subject::Subject;
use crate::suite::{Level, NotApplicable, Suite};

pub(crate) struct Run<'a> {
    pub(crate) catalog: &'a Catalog,
    pub(crate) suite: &'a Suite<'a>,
    /// `None` stands for our own codec.
    pub(crate) subject: Option<&'a Subject>,
    pub(crate) revisions: Vec<&'static Revision>,
    /// Seeded sessions to run in place of the suite.
    pub(crate) random: Option<Random>,
    pub(crate) deny_warnings: bool,
    pub(crate) filter: Option<&'a str>,
    pub(crate) known: Option<&'a KnownFailures>,
    /// Where to keep a router's feeds.
    pub(crate) record_in: Option<PathBuf>,
    /// The command that chose this subject and suite.
    pub(crate) command: String,
    /// This is called with the number of cases that are done, and the number of all.
    pub(crate) progress: &'a dyn Fn(usize, usize),
}

#[derive(Clone, Copy)]
pub(crate) struct Random {
    pub(crate) sessions: u32,
    pub(crate) seed: u64,
}

/// What came of running the cases for a station or a router, before it is summed up.
#[derive(Default)]
pub(super) struct CasesRun {
    pub(super) cases: Vec<CaseResult>,
    /// Why the rest were not run, if the set-up is broken.
    pub(super) broken_set_up: Option<String>,
    /// The seeded sessions that failed and were shrunk, each as an item of a file of vectors.
    pub(super) shrunk: Vec<String>,
    pub(super) not_applicable: Vec<NotApplicable>,
}

impl Run<'_> {
    /// A passing result, to be changed if the case did not.
    pub(super) fn passing_result(&self, id: &str, title: &str, rules: &[String], revision: &Revision) -> CaseResult {
        let registry = self.catalog.registry();
        let model = self.catalog.model(revision);
        let (in_force, not_in_force): (Vec<_>, Vec<_>) =
            rules.iter().cloned().partition(|rule| registry.citation(rule, model).is_some());
        // A rule that does not hold in this revision is listed only where the case has no other.
        let rules = if in_force.is_empty() { not_in_force } else { in_force };
        let spec = rules.first().and_then(|rule| registry.citation(rule, model)).unwrap_or(&model.spec).to_owned();
        let is_warning = rules.first().is_some_and(|rule| registry.rules[rule].level != bmp_registry::Level::Error);
        CaseResult {
            id: id.into(),
            revision: revision.name.into(),
            verdict: Verdict::Pass,
            level: if is_warning { Level::Should } else { Level::Must },
            level_reason: is_warning
                .then(|| "Its rule is a SHOULD, or is about what is legal but probably false".into()),
            title: title.into(),
            rules,
            spec,
            generated: false,
            reason: None,
            after_others: None,
            evidence: None,
        }
    }
}
