//! Subjects that read a session, print, and exit.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::channel;
use std::thread;

use super::outcome::{Done, Observed, Outcome};
use super::pdml;
use crate::error::Result;
use crate::formats::Capture;
use crate::harness::process::{self, Ending, Finished};
use crate::harness::subject::file::Decoder;
use crate::harness::subject::{Stage, Subject};
use crate::limits::past;
use crate::suite::{Case, Level};

/// Starting tshark takes far longer than a case does, so it gets this many at once.
const TOGETHER: usize = 16;

/// Python, Java and Node exit with 1 on an exception that nothing caught, as a decoder may on malformed input.
const UNCAUGHT: [&str; 3] = ["Traceback (most recent call last):", "Exception in thread \"main\"", "\nNode.js v"];

/// What one run of a subject printed, or the outcome if that is no answer.
struct Execution {
    printed: Result<Vec<u8>, Outcome>,
    stderr: String,
}

pub(super) fn run_each(subject: &Subject, cases: &[&Case], is_first: bool, done: Done<'_>) -> Result<()> {
    in_parallel(subject, cases, 1, done, |stage, cases| {
        let input = match subject.file.decoder {
            Some(Decoder::Pcap) => vec![capture(cases)?],
            _ => cases[0].writes().into_iter().map(|(bytes, _)| bytes.to_vec()).collect(),
        };
        let Execution { printed, stderr } = execute(subject, stage, input, cases, is_first)?;
        let outcome = printed.map_or_else(|failure| failure, |printed| answer(subject, cases[0], &printed));
        Ok(vec![Observed { outcome, stderr, is_shared: false }])
    })
}

fn answer(subject: &Subject, case: &Case, printed: &[u8]) -> Outcome {
    match subject.mapping.events_of_lines(printed) {
        Ok(events) => Outcome::Answer { events, closed: None },
        Err(_) if case.demand.level == Level::Survive => Outcome::Answer { events: Vec::new(), closed: None },
        Err(reason) => Outcome::Garbled(reason),
    }
}

pub(super) fn run_together(subject: &Subject, cases: &[&Case], is_first: bool, done: Done<'_>) -> Result<()> {
    in_parallel(subject, cases, TOGETHER, done, |stage, cases| dissect(subject, stage, cases, is_first))
}

fn dissect(subject: &Subject, stage: &Stage<'_>, cases: &[&Case], is_first: bool) -> Result<Vec<Observed>> {
    let Execution { printed, stderr } = execute(subject, stage, vec![capture(cases)?], cases, is_first)?;
    let answer = |events| Observed {
        outcome: Outcome::Answer { events, closed: None },
        stderr: stderr.clone(),
        is_shared: false,
    };
    match printed.and_then(|xml| pdml::events(&xml, cases.len()).map_err(Outcome::Garbled)) {
        Ok(sessions) => Ok(sessions.into_iter().map(answer).collect()),
        Err(outcome) if cases.len() == 1 => Ok(vec![Observed { outcome, stderr, is_shared: false }]),
        // One case must not take the blame for another.
        Err(_) => {
            let alone = cases.chunks(1).map(|case| dissect(subject, stage, case, is_first));
            Ok(alone.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect())
        }
    }
}

fn capture(cases: &[&Case]) -> Result<Vec<u8>> {
    let mut capture = Capture::new(Vec::new())?;
    for (session, case) in cases.iter().enumerate() {
        case.writes().into_iter().try_for_each(|(bytes, is_lost)| capture.write(session, bytes, is_lost))?;
    }
    Ok(capture.finish()?)
}

fn execute(
    subject: &Subject,
    stage: &Stage<'_>,
    input: Vec<Vec<u8>>,
    cases: &[&Case],
    is_first: bool,
) -> Result<Execution> {
    let script = stage.script(subject.file.command.as_deref().unwrap_or_default());
    let most = cases.iter().map(|case| subject.most_output(case)).max().unwrap_or(0);
    let patience = cases.iter().map(|case| subject.patience(case)).max().unwrap_or_default();
    let Finished { ending, stdout, stderr } = process::run(&script, input, patience, most)?;
    if is_first {
        subject.check_installed(&ending, &stderr)?;
    }
    let has_thrown = UNCAUGHT.iter().any(|sign| stderr.contains(sign));
    let printed = match ending {
        Ending::Exited(status) if status.success() || (status.code() == Some(1) && !has_thrown) => Ok(stdout),
        Ending::Exited(status) => Err(Outcome::Crash(format!("it ended with {status}"))),
        Ending::TimedOut => Err(Outcome::Timeout(format!("it did not exit within {patience:?}"))),
        Ending::Flooded => Err(Outcome::Garbled(format!("its output is {}", past("output-bytes", most)))),
    };
    Ok(Execution { printed, stderr })
}

/// Gives each core batches of up to `size` cases of one revision.
fn in_parallel(
    subject: &Subject,
    cases: &[&Case],
    size: usize,
    done: Done<'_>,
    run: impl Fn(&Stage<'_>, &[&Case]) -> Result<Vec<Observed>> + Sync,
) -> Result<()> {
    let mut positions: Vec<usize> = (0..cases.len()).collect();
    positions.sort_by_key(|&position| cases[position].revision.name);
    let same_revision = positions.chunk_by(|&a, &b| cases[a].revision.name == cases[b].revision.name);
    let batches: Vec<&[usize]> = same_revision.flat_map(|positions| positions.chunks(size)).collect();
    let (next, (send, results)) = (AtomicUsize::new(0), channel());
    thread::scope(|scope| {
        for _ in 0..thread::available_parallelism().map_or(1, usize::from).min(8) {
            let (send, next, batches, run) = (send.clone(), &next, &batches, &run);
            scope.spawn(move || {
                let mut stages = HashMap::new();
                while let Some(&batch) = batches.get(next.fetch_add(1, Ordering::Relaxed)) {
                    let batch_cases: Vec<&Case> = batch.iter().map(|&position| cases[position]).collect();
                    let revision = batch_cases[0].revision.name;
                    let stage = stages.remove(revision).map_or_else(|| Stage::new(subject, revision), Ok);
                    let outcomes = stage.and_then(|stage| run(stages.entry(revision).or_insert(stage), &batch_cases));
                    if send.send((batch, outcomes)).is_err() {
                        return;
                    }
                }
            });
        }
        drop(send);
        for (batch, outcomes) in results {
            batch.iter().zip(outcomes?).for_each(|(&position, outcome)| done(position, outcome));
        }
        Ok(())
    })
}
