//! Vectors against our own codec, a decoder or a collector.

use bmp_registry::Side;

use super::outcome::{Done, Outcome};
use super::{collector, decoder};
use crate::error::Result;
use crate::formats::events::Event;
use crate::harness::plan::{Ran, Run};
use crate::harness::results::{CaseResult, Evidence, Verdict};
use crate::harness::subject::Subject;
use crate::harness::subject::file::Decoder;
use crate::suite::Case;
use crate::suite::compare::{self, Comparison, Standard};
use crate::suite::own::OwnCodec;

/// The most events of a subject that are kept as evidence.
const MOST_EVENTS: usize = 60;

pub(crate) fn run(run: &Run<'_>, wanted: &dyn Fn(&str) -> bool) -> Result<Ran> {
    let mut cases = run.suite.cases(&run.revisions, wanted)?;
    let Some(subject) = run.subject else {
        let mut codec = OwnCodec::new(run.catalog);
        let result = |(position, case)| {
            (run.progress)(position, cases.len());
            let (events, failure) = codec.run(case)?;
            Ok(conclude(run, case, failure.map(|reason| (Verdict::Fail, reason)), events))
        };
        return Ok((cases.iter().enumerate().map(result).collect::<Result<_>>()?, None));
    };
    cases.retain(Case::is_for_stations);
    let (readable, standard): (Vec<&Case>, _) =
        (cases.iter().filter(|case| subject.reads(case.revision.name)).collect(), subject.standard());
    if let Some(first) =
        run.revisions.iter().find(|&&revision| readable.iter().any(|case| case.revision.name == revision.name))
        && let Some(failed) = try_control(run, subject, &run.suite.control(first)?)?
    {
        let problem = format!(
            "the set-up is broken: the control case gave nothing, so no other was run: {}",
            failed.reason.as_deref().unwrap_or_default()
        );
        return Ok((vec![failed], Some(problem)));
    }
    let mut results = vec![None; readable.len()];
    let mut finished = 0;
    send(subject, &readable, false, &mut |position, outcome| {
        results[position] = Some(judge(run, &standard, readable[position], outcome));
        finished += 1;
        (run.progress)(finished, readable.len());
    })?;
    let mut results = results.into_iter().flatten();
    let unread = |case: &Case| {
        conclude(
            run,
            case,
            Some((Verdict::Unsupported, format!("it does not read {}", case.revision.name))),
            Vec::new(),
        )
    };
    Ok((
        cases
            .iter()
            .filter_map(|case| if subject.reads(case.revision.name) { results.next() } else { Some(unread(case)) })
            .collect(),
        None,
    ))
}

/// The control case's result, if the subject showed no sign of life in it.
fn try_control(run: &Run<'_>, subject: &Subject, control: &Case) -> Result<Option<CaseResult>> {
    let (standard, mut failed) = (subject.standard(), None);
    send(subject, &[control], true, &mut |_, outcome| {
        if !matches!(&outcome, Outcome::Answer { events, .. } if standard.shows_life(control, events)) {
            failed = Some(judge(run, &standard, control, outcome)).filter(|result| result.verdict.is_failure());
        }
    })?;
    failed.iter_mut().flat_map(|result| &mut result.evidence).for_each(|evidence| evidence.rerun = run.command.clone());
    Ok(failed)
}

fn judge(run: &Run<'_>, standard: &Standard, case: &Case, outcome: Outcome) -> CaseResult {
    let (failure, events) = match outcome {
        Outcome::Garbled(reason) => (Some((Verdict::Fail, reason)), Vec::new()),
        Outcome::Crash(reason) => (Some((Verdict::Crash, reason)), Vec::new()),
        Outcome::Timeout(reason) => (Some((Verdict::Timeout, reason)), Vec::new()),
        Outcome::Answer { events, closed } => {
            let may_close =
                case.closes || case.events.iter().any(|event| event.free.is_some() || event.name() == "termination");
            let failure = match (standard.compare(case, &events), closed) {
                (Comparison::Different(reason), _) => Some((Verdict::Fail, reason)),
                (_, Some(false)) if case.closes => Some((Verdict::Fail, "it did not close the connection".into())),
                (_, Some(true)) if !may_close => Some((Verdict::Fail, "it closed the connection".into())),
                (Comparison::Unsupported(reason), _) => Some((Verdict::Unsupported, reason)),
                (Comparison::Same, _) => None,
            };
            (failure, events)
        }
    };
    let mut result = conclude(run, case, failure, events);
    if let Some(Evidence { expected, actual, .. }) = &mut result.evidence {
        for events in [expected, actual] {
            events.retain(|event| standard.has_event(compare::name(event)));
        }
    }
    // A station is judged by a station's rules. For a case that has none, the rule is to survive it.
    result.rules.retain(|rule| run.catalog.registry().rules[rule].side == Side::Station);
    let rules = if result.rules.is_empty() { vec!["station.malformed".to_owned()] } else { result.rules.clone() };
    let CaseResult { rules, spec, .. } = run.result(&case.id, &case.title, &rules, case.revision);
    CaseResult { rules, spec, ..result }
}

fn conclude(run: &Run<'_>, case: &Case, failure: Option<(Verdict, String)>, mut actual: Vec<Event>) -> CaseResult {
    let passed =
        CaseResult { generated: case.generated, ..run.result(&case.id, &case.title, &case.rules, case.revision) };
    let Some((verdict, reason)) = failure else { return passed };
    actual.truncate(MOST_EVENTS);
    let evidence = verdict.is_failure().then(|| Evidence {
        bytes: case.wire.annotated(case.own_start),
        expected: case.events.iter().map(|event| event.in_full()).collect(),
        actual,
        rerun: format!("{} --revision {} --filter {}", run.command, case.revision.name, case.id),
    });
    CaseResult { verdict, reason: Some(reason), evidence, ..passed }
}

/// With `is_first`, a program that cannot be run is an error and no crash.
fn send(subject: &Subject, cases: &[&Case], is_first: bool, done: Done<'_>) -> Result<()> {
    match (&subject.file.station, subject.file.decoder) {
        (Some(station), _) => collector::run(subject, station, cases, done),
        (_, Some(Decoder::Pdml)) => decoder::run_together(subject, cases, is_first, done),
        _ => decoder::run_each(subject, cases, is_first, done),
    }
}
