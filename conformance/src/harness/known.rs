//! Lists of known failures. A list that is out of date fails the run, so that it stays true.

use std::collections::BTreeMap;
use std::path::Path;

use bmp_registry::{Source, decode_text};

use super::results::{CaseResult, Results, Verdict};
use crate::error::{Result, fail};
use crate::limits::{Limits, past};

const HEADER: &str = "format: 1";

struct Entry {
    line: usize,
    id: String,
    /// With none, the entry is for every revision.
    revision: Option<String>,
}

pub(crate) struct KnownFailures {
    name: String,
    entries: Vec<Entry>,
}

impl KnownFailures {
    /// One case on each line: its ID, and perhaps a revision. `#` starts a comment.
    pub(crate) fn read(path: &Path, limits: &Limits) -> Result<Self> {
        let source = Source::read(path, limits.yaml)?;
        let name = source.name().to_owned();
        if source.bytes().len() > limits.yaml.bytes {
            return Err(fail!("{name} is {}", past("yaml-bytes", limits.yaml.bytes)));
        }
        let text = decode_text(source.bytes()).map_err(|line| fail!("{name}:{line}: this is not UTF-8 or UTF-16"))?;
        let mut entries = Vec::new();
        for (text, line) in text.lines().map(|line| line.split('#').next().unwrap_or_default().trim()).zip(1..) {
            match text.split([' ', '\t', '@']).filter(|word| !word.is_empty()).collect::<Vec<_>>()[..] {
                [] | ["format:", "1"] => {}
                ["format:", other] => {
                    return Err(fail!("{name}:{line}: this release reads format 1, not format {other}"));
                }
                [id] => entries.push(Entry { line, id: id.into(), revision: None }),
                [id, revision] => entries.push(Entry { line, id: id.into(), revision: Some(revision.into()) }),
                _ => {
                    return Err(fail!(
                        "{name}:{line}: write a case's ID and perhaps a revision, with any reason after a #"
                    ));
                }
            }
        }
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
        for Entry { line, id, revision } in &self.entries {
            let mut listed: Vec<_> = cases
                .iter_mut()
                .filter(|it| it.id == *id && revision.as_ref().is_none_or(|name| *name == it.revision))
                .collect();
            listed.iter_mut().filter(|case| case.verdict.is_failure()).for_each(|case| case.verdict = Verdict::Known);
            let any = |verdict| listed.iter().any(|case| case.verdict == verdict);
            let problem = match revision {
                _ if !is_case(id) => "is stale: there is no such case",
                Some(name) if !is_revision(name) => "is stale: there is no such revision",
                _ if any(Verdict::Known) => continue,
                _ if any(Verdict::Pass) => "passes unexpectedly: take it off the list",
                _ if any(Verdict::Unsupported) => "is stale: the case is unsupported",
                _ => continue,
            };
            problems.push(format!("{}:{line}: {id} {problem}", self.name));
        }
        problems
    }

    /// The list that would make these results pass.
    pub(crate) fn of(results: &Results) -> String {
        let has_failed = |case: &&CaseResult| case.verdict.is_failure() || case.verdict == Verdict::Known;
        let mut by_id: BTreeMap<&str, Vec<&CaseResult>> = BTreeMap::new();
        results
            .cases
            .iter()
            .filter(|case| case.verdict != Verdict::Unsupported)
            .for_each(|case| by_id.entry(&case.id).or_default().push(case));
        let mut list = format!("{HEADER}\n");
        for (id, runs) in by_id {
            let always = runs.iter().all(has_failed);
            for case in runs.iter().copied().filter(has_failed).take(if always { 1 } else { usize::MAX }) {
                let reason: String =
                    bmp_registry::printable(case.reason.as_deref().unwrap_or_default()).chars().take(120).collect();
                list += &format!(
                    "{id}{}  # {reason}\n",
                    if always { String::new() } else { format!(" {}", case.revision) }
                );
            }
        }
        list
    }
}
