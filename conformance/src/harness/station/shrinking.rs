//! Puts a small session in the place of a seeded one that failed.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use super::trial::Trial;
use crate::error::Result;
use crate::harness::plan::Run;
use crate::harness::results::CaseResult;
use crate::suite::{Draw, Session, shrink};

/// Each takes some dozens of runs of the subject, and one defect fails many sessions.
const MOST_SHRUNK: usize = 10;
/// After this long on one session, the smallest so far stands.
const PATIENCE: Duration = Duration::from_secs(30);

/// Shrinks the first failures, and returns each as an item of a file of vectors.
pub(super) fn shrink_failures(run: &Run<'_>, trial: &mut Trial<'_>, results: &mut [CaseResult]) -> Result<Vec<String>> {
    let mut seen = BTreeSet::new();
    let failures = results.iter_mut().filter(|result| result.verdict.is_failure() && seen.insert(result.id.clone()));
    let mut vectors = Vec::new();
    for result in failures.take(MOST_SHRUNK) {
        let Some(draw) = Draw::of_id(&result.id) else { continue };
        let revision = run.catalog.revision(&result.revision)?;
        let deadline = Instant::now() + PATIENCE;
        let mut still_fails = |session: &Session| -> Result<bool> {
            let case = run.suite.drawn(draw, session, revision)?.filter(|_| Instant::now() < deadline);
            let smaller = trial.results(case.as_slice(), &mut || {})?.pop();
            let Some(smaller) = smaller.filter(|smaller| smaller.verdict == result.verdict) else { return Ok(false) };
            *result = CaseResult { title: format!("{}, shrunk", smaller.title), level: result.level, ..smaller };
            Ok(true)
        };
        let smallest = shrink(draw.session(), &mut still_fails)?;
        vectors.extend(run.suite.drawn_as_yaml(draw, &smallest, revision)?);
    }
    Ok(vectors)
}
