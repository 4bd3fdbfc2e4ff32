//! Subjects that read a session, print, and exit.

use std::collections::HashMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::channel;
use std::thread;

use super::outcome::{Done, Outcome};
use super::pdml;
use crate::error::Result;
use crate::formats::Capture;
use crate::harness::process::{self, Ending};
use crate::harness::subject::file::Decoder;
use crate::harness::subject::{Stage, Subject};
use crate::limits::past;
use crate::suite::Case;
use crate::suite::compare::shorten;

/// Starting tshark takes far longer than a case does, so it gets this many at once.
const TOGETHER: usize = 16;

pub(crate) fn run_each(subject: &Subject, cases: &[&Case], is_first: bool, done: Done<'_>) -> Result<()> {
    in_parallel(subject, cases, 1, done, |stage, cases| {
        let input =
            if subject.file.decoder == Some(Decoder::Pcap) { capture(cases)? } else { cases[0].wire.bytes.clone() };
        let answer = |printed: Vec<u8>| {
            let events =
                printed.split(|&byte| byte == b'\n').filter_map(|line| subject.mapping.event(line).transpose());
            events
                .collect::<Result<_, _>>()
                .map_or_else(Outcome::Garbled, |events| Outcome::Answer { events, closed: None })
        };
        Ok(vec![execute(subject, stage, input, 1, is_first)?.map_or_else(|failure| failure, answer)])
    })
}

pub(crate) fn run_together(subject: &Subject, cases: &[&Case], is_first: bool, done: Done<'_>) -> Result<()> {
    fn dissect(subject: &Subject, stage: &Stage<'_>, cases: &[&Case], is_first: bool) -> Result<Vec<Outcome>> {
        let printed = execute(subject, stage, capture(cases)?, cases.len(), is_first)?;
        match printed.and_then(|xml| pdml::events(&xml, cases.len()).map_err(Outcome::Garbled)) {
            Ok(sessions) => Ok(sessions.into_iter().map(|events| Outcome::Answer { events, closed: None }).collect()),
            Err(failure) if cases.len() == 1 => Ok(vec![failure]),
            // One case must not take the blame for another.
            Err(_) => cases
                .chunks(1)
                .map(|case| dissect(subject, stage, case, is_first))
                .collect::<Result<Vec<_>>>()
                .map(|it| it.into_iter().flatten().collect()),
        }
    }
    in_parallel(subject, cases, TOGETHER, done, |stage, cases| dissect(subject, stage, cases, is_first))
}

fn capture(cases: &[&Case]) -> Result<Vec<u8>> {
    let mut capture = Capture::new(Vec::new())?;
    for (session, case) in cases.iter().enumerate() {
        case.wire.writes().into_iter().try_for_each(|(bytes, is_lost)| capture.write(session, bytes, is_lost))?;
    }
    Ok(capture.finish()?)
}

/// What the subject printed, or the outcome if that is no answer.
fn execute(
    subject: &Subject,
    stage: &Stage<'_>,
    input: Vec<u8>,
    cases: usize,
    is_first: bool,
) -> Result<Result<Vec<u8>, Outcome>> {
    let (script, most) =
        (stage.script(subject.file.command.as_deref().unwrap_or_default()), subject.limits.output_bytes);
    let finished = process::run(&script, input, subject.timeout, most.saturating_mul(cases.min(4)))?;
    if is_first {
        subject.check_installed(&finished.ending, &finished.stderr)?;
    }
    Ok(match finished.ending {
        Ending::Exited(status) if matches!(status.code(), Some(0 | 1)) => Ok(finished.stdout),
        Ending::Exited(status) => Err(Outcome::Crash(format!("it ended with {status}. {}", shorten(&finished.stderr)))),
        Ending::TimedOut => Err(Outcome::Timeout(format!("it did not exit within {:?}", subject.timeout))),
        Ending::Flooded => Err(Outcome::Garbled(format!("its output is {}", past("output-bytes", most)))),
    })
}

/// Gives each core batches of up to `size` cases of one revision.
fn in_parallel(
    subject: &Subject,
    cases: &[&Case],
    size: usize,
    done: Done<'_>,
    run: impl Fn(&Stage<'_>, &[&Case]) -> Result<Vec<Outcome>> + Sync,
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
