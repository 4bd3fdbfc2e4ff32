//! What was seen of a case becomes its verdict, with the evidence.

use super::outcome::{Observed, Outcome};
use crate::formats::events::Event;
use crate::harness::plan::Run;
use crate::harness::results::{CaseResult, Evidence, Verdict};
use crate::suite::compare::{Comparison, Difference, Held, Standard, Tables};
use crate::suite::expected::name;
use crate::suite::{Case, Level};

/// The most events of either side that are kept as evidence, and how many of them come before the difference.
const MOST_EVENTS: usize = 60;
const EVENTS_BEFORE: usize = 5;

/// Why a case did not pass.
struct Failure {
    verdict: Verdict,
    difference: Difference,
}

impl Failure {
    fn new(verdict: Verdict, reason: impl Into<String>) -> Self {
        Self { verdict, difference: Difference { reason: reason.into(), expected_at: 0, actual_at: 0 } }
    }
}

/// A passing result, listed under the rules for stations.
pub(super) fn passed(case: &Case) -> CaseResult {
    CaseResult {
        id: case.id.clone(),
        revision: case.revision.name.into(),
        verdict: Verdict::Pass,
        level: case.demand.level,
        level_reason: case.demand.because.clone(),
        title: case.title.clone(),
        rules: case.demand.rules.clone(),
        spec: case.demand.spec.clone(),
        generated: case.generated,
        reason: None,
        after_others: None,
        evidence: None,
    }
}

/// The result of our own codec, which is listed under all the rules of the case.
pub(super) fn of_own_codec(run: &Run<'_>, case: &Case, events: &[Event], difference: Option<Difference>) -> CaseResult {
    let CaseResult { rules, spec, .. } = run.result(&case.id, &case.title, &case.rules, case.revision);
    let result = CaseResult { rules, spec, ..passed(case) };
    let Some(difference) = difference else { return result };
    let evidence = evidence(run, case, events, &difference, &|_| true);
    CaseResult { verdict: Verdict::Fail, reason: Some(difference.reason), evidence: Some(evidence), ..result }
}

pub(super) fn of_subject(run: &Run<'_>, standard: &Standard, case: &Case, observed: Observed) -> CaseResult {
    let events = observed.outcome.events();
    let failure = match &observed.outcome {
        Outcome::Garbled(reason) => Some(Failure::new(Verdict::Fail, reason)),
        Outcome::Crash(reason) => Some(Failure::new(Verdict::Crash, reason)),
        Outcome::Timeout(reason) => Some(Failure::new(Verdict::Timeout, reason)),
        Outcome::Answer { closed, .. } => fault_in_answer(standard.compare(case, events), case, *closed),
        Outcome::Table { held, closed } => match standard.compare_table(case, held) {
            // The table of a session that is over says nothing.
            Comparison::Different(_) if *closed == Some(true) => fault_in_answer(Comparison::Same, case, *closed),
            comparison => fault_in_answer(comparison, case, *closed),
        },
    };
    let Some(Failure { verdict, difference }) = failure else { return passed(case) };
    let evidence = verdict.is_failure().then(|| {
        let standard = standard.for_case(case, events);
        let mut evidence = evidence(run, case, events, &difference, &|name| standard.has_event(name));
        if let Outcome::Table { held, .. } = &observed.outcome {
            show_tables(&mut evidence, &standard, case, held);
        }
        for event in evidence.expected.iter_mut().chain(&mut evidence.actual) {
            let name = name(event).to_owned();
            event.retain(|key, _| {
                ["event", "optional", "free", "detail"].contains(&key.as_str()) || standard.has_key(&name, key)
            });
        }
        Evidence { stderr: observed.stderr.clone(), ..evidence }
    });
    CaseResult { verdict, reason: Some(difference.reason), evidence, ..passed(case) }
}

fn fault_in_answer(comparison: Comparison, case: &Case, closed: Option<bool>) -> Option<Failure> {
    let may_close =
        case.closes || case.leaves_station_free() || case.events.iter().any(|event| event.name() == "termination");
    let must_close = case.closes && case.demand.level != Level::Survive;
    match (comparison, closed) {
        (Comparison::Different(difference), _) => Some(Failure { verdict: Verdict::Fail, difference }),
        (Comparison::Unknown(reason), _) => Some(Failure::new(Verdict::Unsupported, reason)),
        (_, Some(false)) if must_close => Some(Failure::new(Verdict::Fail, "it did not close the connection")),
        (_, Some(true)) if !may_close => Some(Failure::new(Verdict::Fail, "it closed the connection")),
        (Comparison::Unreported(reason), _) => Some(Failure::new(Verdict::Unsupported, reason)),
        (Comparison::Same, _) => None,
    }
}

fn evidence(
    run: &Run<'_>,
    case: &Case,
    actual: &[Event],
    difference: &Difference,
    is_shown: &dyn Fn(&str) -> bool,
) -> Evidence {
    let (omitted, expected) = around(&case.events, difference.expected_at, |event| is_shown(event.name()));
    let (_, actual) = around(actual, difference.actual_at, |event| is_shown(name(event)));
    Evidence {
        bytes: case.wire.annotated(case.own_start),
        expected: expected.into_iter().map(|event| event.in_full()).collect(),
        actual: actual.into_iter().cloned().collect(),
        omitted,
        stderr: String::new(),
        rerun: format!("{} --revision {} --filter {}", run.command, case.revision.name, case.id),
    }
}

/// Puts tables in the place of events: a few of the routes that both have, and then those that differ.
fn show_tables(evidence: &mut Evidence, standard: &Standard, case: &Case, held: &Held) {
    let Tables { in_both, missing, extra } = standard.tables(case, held);
    evidence.omitted = in_both.len().saturating_sub(EVENTS_BEFORE);
    let (expected, actual): (Vec<_>, Vec<_>) = in_both.into_iter().skip(evidence.omitted).unzip();
    evidence.expected = expected.into_iter().chain(missing).take(MOST_EVENTS).map(|route| route.in_full()).collect();
    evidence.actual = actual.into_iter().chain(extra).take(MOST_EVENTS).cloned().collect();
}

/// The events to show, from a little before `position` if there are many, and how many before them are left out.
fn around<T>(events: &[T], position: usize, is_shown: impl Fn(&T) -> bool) -> (usize, Vec<&T>) {
    let shown = Vec::from_iter(events.iter().filter(|event| is_shown(event)));
    let before = events.iter().take(position).filter(|event| is_shown(event)).count();
    let omitted = if shown.len() > MOST_EVENTS { before.saturating_sub(EVENTS_BEFORE) } else { 0 };
    (omitted, shown.into_iter().skip(omitted).take(MOST_EVENTS).collect())
}
