//! Puts a small session in the place of a seeded one that failed.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use super::runner::CaseRunner;
use crate::error::Result;
use crate::harness::plan::Run;
use crate::harness::results::CaseResult;
use crate::suite::{Draw, Session, shrink};

/// Shrinking one session takes some dozens of runs of the subject, and one defect fails many sessions.
const MOST_SHRUNK: usize = 10;
/// After this long on one session, the smallest so far stands.
const TIME_PER_SESSION: Duration = Duration::from_secs(30);

/// Shrinks the first failures, and returns each as an item of a file of vectors.
pub(super) fn shrink_failures(
    run: &Run<'_>,
    runner: &mut CaseRunner<'_>,
    results: &mut [CaseResult],
) -> Result<Vec<String>> {
    let mut tried_ids = BTreeSet::new();
    let mut vectors = Vec::new();
    for result in results.iter_mut().filter(|result| result.verdict.is_failure()) {
        // A session that fails under several revisions is shrunk under the first.
        if !tried_ids.insert(result.id.clone()) {
            continue;
        }
        if let Some(vector) = shrink_failure(run, runner, result)? {
            vectors.push(vector);
        }
        if tried_ids.len() == MOST_SHRUNK {
            break;
        }
    }
    Ok(vectors)
}

/// Replaces `result` with that of the smallest session that gets the same verdict, and returns that session as YAML.
fn shrink_failure(run: &Run<'_>, runner: &mut CaseRunner<'_>, result: &mut CaseResult) -> Result<Option<String>> {
    let Some(draw) = Draw::of_id(&result.id) else { return Ok(None) };
    let revision = run.catalog.revision(&result.revision)?;
    let deadline = Instant::now() + TIME_PER_SESSION;
    let mut still_fails = |session: &Session| -> Result<bool> {
        let Some(case) = run.suite.drawn(draw, session, revision)? else { return Ok(false) };
        if Instant::now() >= deadline {
            return Ok(false);
        }
        match runner.results(&[case], &mut || {})?.pop() {
            Some(smaller) if smaller.verdict == result.verdict => {
                *result = CaseResult { title: format!("{}, shrunk", smaller.title), level: result.level, ..smaller };
                Ok(true)
            }
            _ => Ok(false),
        }
    };
    let smallest = shrink(draw.session(), &mut still_fails)?;
    run.suite.drawn_as_yaml(draw, &smallest, revision)
}
