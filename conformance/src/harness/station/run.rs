//! Chooses the cases for a station, and runs them in batches.

use std::ops::ControlFlow;

use super::shrinking::shrink_failures;
use super::trial::Trial;
use crate::error::Result;
use crate::harness::plan::{Ran, Random, Run};
use crate::suite::{Case, Draw};

/// How many seeded sessions are in memory at once.
const DRAWS_AT_ONCE: usize = 200;

pub(crate) fn run(run: &Run<'_>, wanted: &dyn Fn(&str) -> bool) -> Result<Ran> {
    let mut trial = Trial::new(run);
    let mut ran = Ran::default();
    let Some(draws) = draws(run, wanted) else {
        ran.not_applicable = run.suite.in_batches(&run.revisions, wanted, &mut |cases| {
            run_batch(run, &mut trial, cases, 0, &mut ran)?;
            Ok(if ran.broken.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        return Ok(ran);
    };
    for batch in draws.chunks(DRAWS_AT_ONCE) {
        run_batch(run, &mut trial, drawn_cases(run, batch)?, draws.len() * run.revisions.len(), &mut ran)?;
        if ran.broken.is_some() {
            return Ok(ran);
        }
    }
    ran.shrunk = shrink_failures(run, &mut trial, &mut ran.cases)?;
    Ok(ran)
}

/// The seeded sessions to run in place of the suite: the one that the filter names, or those of `--random`.
fn draws(run: &Run<'_>, wanted: &dyn Fn(&str) -> bool) -> Option<Vec<Draw>> {
    if let Some(draw) = run.filter.and_then(Draw::of_id) {
        return Some(vec![draw]);
    }
    let Random { sessions, seed } = run.random?;
    Some((1..=sessions).map(|number| Draw { seed, number }).filter(|draw| wanted(&draw.id())).collect())
}

fn drawn_cases(run: &Run<'_>, draws: &[Draw]) -> Result<Vec<Case>> {
    let mut cases = Vec::new();
    for &draw in draws {
        let session = draw.session();
        for &revision in &run.revisions {
            cases.extend(run.suite.drawn(draw, &session, revision)?);
        }
    }
    Ok(cases)
}

/// `planned` is the number of runs in all batches, if that is known.
fn run_batch(run: &Run<'_>, trial: &mut Trial<'_>, mut cases: Vec<Case>, planned: usize, ran: &mut Ran) -> Result<()> {
    cases.retain(|case| run.subject.is_none() || case.is_for_stations());
    let is_read = |name| run.subject.is_some_and(|subject| subject.reads(name));
    let first_read = run
        .revisions
        .iter()
        .find(|revision| is_read(revision.name) && cases.iter().any(|case| case.revision.name == revision.name));
    if let Some(revision) = first_read.filter(|_| ran.cases.is_empty())
        && let Some(failed) = trial.failed_control(revision)?
    {
        let reason = failed.reason.as_deref().unwrap_or_default();
        ran.broken =
            Some(format!("the set-up is broken: the control case gave nothing, so no other was run: {reason}"));
        ran.cases.push(failed);
        return Ok(());
    }
    let mut done = ran.cases.len();
    let total = planned.max(done + cases.len());
    let results = trial.results(&cases, &mut || {
        done += 1;
        (run.progress)(done, total);
    })?;
    ran.cases.extend(results);
    Ok(())
}
