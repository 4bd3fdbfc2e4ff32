//! Subjects that read a session, print, and exit.

use super::outcome::{Observed, OnObserved, Outcome};
use super::pass::Pass;
use super::{parallel, pdml};
use crate::error::Result;
use crate::formats::Capture;
use crate::harness::process::{self, Ending, Finished};
use crate::harness::subject::file::Decoder;
use crate::harness::subject::{Deployment, Subject};
use crate::limits::past;
use crate::suite::{Case, Level};

/// Starting tshark takes far longer than a case does, so it gets this many at once.
const CASES_PER_CAPTURE: usize = 16;

/// Python, Java and Node exit with 1 on an exception that nothing caught, as a decoder may on malformed input.
const SIGNS_OF_EXCEPTION: [&str; 3] =
    ["Traceback (most recent call last):", "Exception in thread \"main\"", "\nNode.js v"];

/// What one run of a subject printed, or the outcome if that is no answer.
struct Execution {
    printed: Result<Vec<u8>, Outcome>,
    stderr: String,
}

/// Starts a decoder that prints JSON once for each case.
pub(super) fn run_each(subject: &Subject, cases: &[&Case], pass: Pass, on_observed: OnObserved<'_>) -> Result<()> {
    parallel::run(subject, cases, 1, on_observed, &|deployment, batch| {
        Ok(vec![decode(subject, deployment, batch[0], pass)?])
    })
}

fn decode(subject: &Subject, deployment: &Deployment<'_>, case: &Case, pass: Pass) -> Result<Observed> {
    let input = match subject.file.decoder {
        Some(Decoder::Pcap) => vec![capture(&[case])?],
        _ => case.writes().into_iter().map(|(bytes, _)| bytes.to_vec()).collect(),
    };
    let Execution { printed, stderr } = execute(subject, deployment, input, &[case], pass)?;
    let outcome = match printed {
        Ok(lines) => read_answer(subject, case, &lines),
        Err(failure) => failure,
    };
    Ok(Observed { outcome, stderr, is_shared: false })
}

fn read_answer(subject: &Subject, case: &Case, lines: &[u8]) -> Outcome {
    match subject.mapping.events_of_lines(lines) {
        Ok(events) => Outcome::decoded(events),
        Err(_) if case.demand.level == Level::Survive => Outcome::decoded(Vec::new()),
        Err(reason) => Outcome::Garbled(reason),
    }
}

/// Starts a decoder that prints PDML once for several cases, each of them a TCP stream of one capture.
pub(super) fn run_together(subject: &Subject, cases: &[&Case], pass: Pass, on_observed: OnObserved<'_>) -> Result<()> {
    parallel::run(subject, cases, CASES_PER_CAPTURE, on_observed, &|deployment, batch| {
        dissect(subject, deployment, batch, pass)
    })
}

fn dissect(subject: &Subject, deployment: &Deployment<'_>, cases: &[&Case], pass: Pass) -> Result<Vec<Observed>> {
    let Execution { printed, stderr } = execute(subject, deployment, vec![capture(cases)?], cases, pass)?;
    let mut all = Vec::new();
    match printed.and_then(|xml| pdml::events(&xml, cases.len()).map_err(Outcome::Garbled)) {
        Ok(sessions) => {
            for events in sessions {
                all.push(Observed { outcome: Outcome::decoded(events), stderr: stderr.clone(), is_shared: false });
            }
        }
        Err(outcome) if cases.len() == 1 => all.push(Observed { outcome, stderr, is_shared: false }),
        // One case must not take the blame for another, so each is tried alone.
        Err(_) => {
            for &case in cases {
                all.extend(dissect(subject, deployment, &[case], pass)?);
            }
        }
    }
    Ok(all)
}

fn capture(cases: &[&Case]) -> Result<Vec<u8>> {
    let mut capture = Capture::new(Vec::new())?;
    for (session, case) in cases.iter().enumerate() {
        for (bytes, is_lost) in case.writes() {
            capture.write(session, bytes, is_lost)?;
        }
    }
    Ok(capture.finish()?)
}

fn execute(
    subject: &Subject,
    deployment: &Deployment<'_>,
    input: Vec<Vec<u8>>,
    cases: &[&Case],
    pass: Pass,
) -> Result<Execution> {
    let script = deployment.script(subject.file.command.as_deref().unwrap_or_default());
    let most_output = cases.iter().map(|case| subject.most_output(case)).max().unwrap_or(0);
    let timeout = cases.iter().map(|case| subject.timeout_for(case)).max().unwrap_or_default();
    let Finished { ending, stdout, stderr } = process::run(&script, input, timeout, most_output)?;
    if pass == Pass::Control {
        subject.check_installed(&ending, &stderr)?;
    }
    let has_thrown = SIGNS_OF_EXCEPTION.iter().any(|sign| stderr.contains(sign));
    let printed = match ending {
        Ending::Exited(status) if status.success() || (status.code() == Some(1) && !has_thrown) => Ok(stdout),
        Ending::Exited(status) => Err(Outcome::Crash(format!("it ended with {status}"))),
        Ending::TimedOut => Err(Outcome::Timeout(format!("it did not exit within {timeout:?}"))),
        Ending::Flooded => Err(Outcome::Garbled(format!("its output is {}", past("output-bytes", most_output)))),
    };
    Ok(Execution { printed, stderr })
}
