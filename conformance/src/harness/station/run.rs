//! Chooses the cases for a station, and runs them in batches.

use std::ops::ControlFlow;

use bmp::Revision;

use super::runner::CaseRunner;
use super::shrinking::shrink_failures;
use crate::error::Result;
use crate::harness::plan::{CasesRun, Random, Run};
use crate::suite::{Case, Draw};

/// How many seeded sessions are in memory at once.
const DRAWS_AT_ONCE: usize = 200;

pub(crate) fn run(run: &Run<'_>, wanted: &dyn Fn(&str) -> bool) -> Result<CasesRun> {
    let mut runner = CaseRunner::new(run);
    match draws(run, wanted) {
        Some(draws) => run_seeded(run, &mut runner, &draws),
        None => run_suite(run, &mut runner, wanted),
    }
}

fn run_suite(run: &Run<'_>, runner: &mut CaseRunner<'_>, wanted: &dyn Fn(&str) -> bool) -> Result<CasesRun> {
    let mut so_far = CasesRun::default();
    so_far.not_applicable = run.suite.in_batches(&run.revisions, wanted, &mut |cases| {
        run_batch(run, runner, cases, None, &mut so_far)?;
        Ok(if so_far.broken_set_up.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    Ok(so_far)
}

fn run_seeded(run: &Run<'_>, runner: &mut CaseRunner<'_>, draws: &[Draw]) -> Result<CasesRun> {
    let mut so_far = CasesRun::default();
    let planned = draws.len() * run.revisions.len();
    for batch in draws.chunks(DRAWS_AT_ONCE) {
        run_batch(run, runner, drawn_cases(run, batch)?, Some(planned), &mut so_far)?;
        if so_far.broken_set_up.is_some() {
            return Ok(so_far);
        }
    }
    so_far.shrunk = shrink_failures(run, runner, &mut so_far.cases)?;
    Ok(so_far)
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
fn run_batch(
    run: &Run<'_>,
    runner: &mut CaseRunner<'_>,
    mut cases: Vec<Case>,
    planned: Option<usize>,
    so_far: &mut CasesRun,
) -> Result<()> {
    if run.subject.is_some() {
        cases.retain(Case::is_for_stations);
    }
    if so_far.cases.is_empty()
        && let Some(revision) = revision_for_control(run, &cases)
        && let Some(failed) = runner.failed_control(revision)?
    {
        let reason = failed.reason.as_deref().unwrap_or_default();
        so_far.broken_set_up =
            Some(format!("the set-up is broken: the control case gave nothing, so no other was run: {reason}"));
        so_far.cases.push(failed);
        return Ok(());
    }
    let mut done = so_far.cases.len();
    let total = planned.unwrap_or(0).max(done + cases.len());
    let results = runner.results(&cases, &mut || {
        done += 1;
        (run.progress)(done, total);
    })?;
    so_far.cases.extend(results);
    Ok(())
}

/// The first revision that the subject reads and that has one of these cases.
fn revision_for_control(run: &Run<'_>, cases: &[Case]) -> Option<&'static Revision> {
    let subject = run.subject?;
    let mut read = run.revisions.iter().copied().filter(|revision| subject.reads(revision.name));
    read.find(|revision| cases.iter().any(|case| case.revision.name == revision.name))
}
