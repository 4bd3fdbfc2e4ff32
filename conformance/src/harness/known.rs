//! Lists of known failures. A list that is out of date fails the run, so that it stays true.

use std::collections::BTreeMap;
use std::path::Path;

use bmp_registry::{Source, decode_text};

use super::results::{CaseResult, Results, Verdict};
use crate::error::{Result, fail};
use crate::limits::{Limits, past};

const HEADER: &str = "format: 1";
/// How many characters of a failure's reason are written beside its entry.
const LONGEST_REASON: usize = 120;

struct Entry {
    line: usize,
    id: String,
    /// An entry that names no revision is for all of them.
    revision: Option<String>,
}

impl Entry {
    fn lists(&self, case: &CaseResult) -> bool {
        case.id == self.id && self.revision.as_ref().is_none_or(|name| *name == case.revision)
    }

    /// Why the verdicts of its cases show that the entry is out of date, if they do.
    fn contradiction(&self, cases: &[CaseResult]) -> Option<&'static str> {
        let has_verdict = |verdict| cases.iter().any(|case| self.lists(case) && case.verdict == verdict);
        if has_verdict(Verdict::Known) {
            None
        } else if has_verdict(Verdict::Pass) {
            Some("passes unexpectedly: take it off the list")
        } else if has_verdict(Verdict::Unsupported) {
            Some("is stale: the case is unsupported")
        } else {
            None
        }
    }
}

pub(crate) struct KnownFailures {
    name: String,
    entries: Vec<Entry>,
}

impl KnownFailures {
    /// Each line names one case by its ID, and perhaps a revision. `#` starts a comment.
    pub(crate) fn read(path: &Path, limits: &Limits) -> Result<Self> {
        let source = Source::read(path, limits.yaml)?;
        let name = source.name().to_owned();
        if source.bytes().len() > limits.yaml.bytes {
            return Err(fail!("{name} is {}", past("yaml-bytes", limits.yaml.bytes)));
        }
        let text = decode_text(source.bytes()).map_err(|line| fail!("{name}:{line}: this is not UTF-8 or UTF-16"))?;
        let entries = parse_entries(&name, &text)?;
        Ok(Self { name, entries })
    }

    /// Turns listed failures into known ones, and returns what is out of date. `is_case` knows every case, run or not.
    pub(super) fn apply(
        &self,
        cases: &mut [CaseResult],
        is_case: &dyn Fn(&str) -> bool,
        is_revision: &dyn Fn(&str) -> bool,
    ) -> Vec<String> {
        let mut problems = Vec::new();
        for entry in &self.entries {
            for case in cases.iter_mut() {
                if entry.lists(case) && case.verdict.is_failure() {
                    case.verdict = Verdict::Known;
                }
            }
            let problem = if !is_case(&entry.id) {
                Some("is stale: there is no such case")
            } else if entry.revision.as_ref().is_some_and(|name| !is_revision(name)) {
                Some("is stale: there is no such revision")
            } else {
                entry.contradiction(cases)
            };
            if let Some(problem) = problem {
                problems.push(format!("{}:{}: {} {problem}", self.name, entry.line, entry.id));
            }
        }
        problems
    }

    /// The list that would make these results pass.
    pub(crate) fn list_for(results: &Results) -> String {
        let mut runs_by_id: BTreeMap<&str, Vec<&CaseResult>> = BTreeMap::new();
        for case in results.cases.iter().filter(|case| case.verdict != Verdict::Unsupported) {
            runs_by_id.entry(&case.id).or_default().push(case);
        }
        let mut list = format!("{HEADER}\n");
        for (id, runs) in runs_by_id {
            if runs.iter().all(|case| has_failed(case)) {
                list += &format!("{id}  # {}\n", short_reason(runs[0]));
                continue;
            }
            for case in runs.into_iter().filter(|case| has_failed(case)) {
                list += &format!("{id} {}  # {}\n", case.revision, short_reason(case));
            }
        }
        list
    }
}

fn parse_entries(file_name: &str, text: &str) -> Result<Vec<Entry>> {
    let mut entries = Vec::new();
    for (content, line) in text.lines().zip(1..) {
        let before_comment = content.split('#').next().unwrap_or_default().trim();
        let words = Vec::from_iter(before_comment.split([' ', '\t', '@']).filter(|word| !word.is_empty()));
        match words[..] {
            [] | ["format:", "1"] => {}
            ["format:", other] => {
                return Err(fail!("{file_name}:{line}: this release reads format 1, not format {other}"));
            }
            [id] => entries.push(Entry { line, id: id.into(), revision: None }),
            [id, revision] => entries.push(Entry { line, id: id.into(), revision: Some(revision.into()) }),
            _ => {
                return Err(fail!(
                    "{file_name}:{line}: write a case's ID and perhaps a revision, with any reason after a #"
                ));
            }
        }
    }
    Ok(entries)
}

fn has_failed(case: &CaseResult) -> bool {
    case.verdict.is_failure() || case.verdict == Verdict::Known
}

fn short_reason(case: &CaseResult) -> String {
    let reason = bmp_registry::printable(case.reason.as_deref().unwrap_or_default());
    reason.chars().take(LONGEST_REASON).collect()
}
