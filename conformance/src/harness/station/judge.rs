//! What was seen of a case becomes its verdict, with the evidence.

use super::outcome::{ConnectionState, Observed, Outcome};
use crate::formats::events::Event;
use crate::harness::plan::Run;
use crate::harness::results::{CaseResult, Evidence, Verdict};
use crate::suite::compare::{Comparison, Difference, Held, Standard, Tables};
use crate::suite::expected::name;
use crate::suite::{Case, Level};

/// The most events of either side that are kept as evidence.
const MOST_EVENTS: usize = 60;
/// How many of those come before the difference.
const EVENTS_BEFORE: usize = 5;
/// The keys that evidence has whether or not the subject reports them.
const ALWAYS_SHOWN: [&str; 4] = ["event", "optional", "free", "detail"];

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
    let CaseResult { rules, spec, .. } = run.passing_result(&case.id, &case.title, &case.rules, case.revision);
    let result = CaseResult { rules, spec, ..passed(case) };
    let Some(difference) = difference else { return result };
    let evidence = evidence(run, case, events, &difference, &|_| true);
    CaseResult { verdict: Verdict::Fail, reason: Some(difference.reason), evidence: Some(evidence), ..result }
}

pub(super) fn of_subject(run: &Run<'_>, standard: &Standard, case: &Case, observed: Observed) -> CaseResult {
    let Some(Failure { verdict, difference }) = failure(standard, case, &observed.outcome) else { return passed(case) };
    let evidence = verdict.is_failure().then(|| evidence_of_subject(run, standard, case, observed, &difference));
    CaseResult { verdict, reason: Some(difference.reason), evidence, ..passed(case) }
}

fn failure(standard: &Standard, case: &Case, outcome: &Outcome) -> Option<Failure> {
    match outcome {
        Outcome::Garbled(reason) => Some(Failure::new(Verdict::Fail, reason)),
        Outcome::Crash(reason) => Some(Failure::new(Verdict::Crash, reason)),
        Outcome::Timeout(reason) => Some(Failure::new(Verdict::Timeout, reason)),
        Outcome::Answer { events, connection } => fault_in_answer(standard.compare(case, events), case, *connection),
        Outcome::Table { held, connection } => {
            let comparison = match standard.compare_table(case, held) {
                // The table of a session that is over says nothing.
                Comparison::Different(_) if *connection == ConnectionState::Closed => Comparison::Same,
                comparison => comparison,
            };
            fault_in_answer(comparison, case, *connection)
        }
    }
}

fn fault_in_answer(comparison: Comparison, case: &Case, connection: ConnectionState) -> Option<Failure> {
    match comparison {
        Comparison::Different(difference) => Some(Failure { verdict: Verdict::Fail, difference }),
        Comparison::Unknown(reason) => Some(Failure::new(Verdict::Unsupported, reason)),
        // Whether it closes the connection can be judged even where it does not report the events.
        Comparison::Unreported(reason) => {
            fault_in_connection(case, connection).or(Some(Failure::new(Verdict::Unsupported, reason)))
        }
        Comparison::Same => fault_in_connection(case, connection),
    }
}

fn fault_in_connection(case: &Case, connection: ConnectionState) -> Option<Failure> {
    let may_close =
        case.closes || case.leaves_station_free() || case.events.iter().any(|event| event.name() == "termination");
    let must_close = case.closes && case.demand.level != Level::Survive;
    match connection {
        ConnectionState::Open if must_close => Some(Failure::new(Verdict::Fail, "it did not close the connection")),
        ConnectionState::Closed if !may_close => Some(Failure::new(Verdict::Fail, "it closed the connection")),
        _ => None,
    }
}

/// The evidence has only the events and keys that the subject is held to.
fn evidence_of_subject(
    run: &Run<'_>,
    standard: &Standard,
    case: &Case,
    observed: Observed,
    difference: &Difference,
) -> Evidence {
    let events = observed.outcome.events();
    let standard = standard.for_case(case, events);
    let mut evidence = evidence(run, case, events, difference, &|name| standard.has_event(name));
    if let Outcome::Table { held, .. } = &observed.outcome {
        show_tables(&mut evidence, &standard, case, held);
    }
    for event in evidence.expected.iter_mut().chain(&mut evidence.actual) {
        let name = name(event).to_owned();
        event.retain(|key, _| ALWAYS_SHOWN.contains(&key.as_str()) || standard.has_key(&name, key));
    }
    Evidence { stderr: observed.stderr, ..evidence }
}

fn evidence(
    run: &Run<'_>,
    case: &Case,
    actual: &[Event],
    difference: &Difference,
    is_shown: &dyn Fn(&str) -> bool,
) -> Evidence {
    let expected = window(&case.events, difference.expected_at, |event| is_shown(event.name()));
    let actual = window(actual, difference.actual_at, |event| is_shown(name(event)));
    Evidence {
        bytes: case.wire.annotated(case.own_start),
        expected: expected.events.into_iter().map(|event| event.in_full()).collect(),
        actual: actual.events.into_iter().cloned().collect(),
        omitted: expected.omitted,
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

/// The part of a list of events that is shown.
struct Window<'a, T> {
    /// How many events before these are left out.
    omitted: usize,
    events: Vec<&'a T>,
}

/// If there are many events, the window starts a little before `position`.
fn window<T>(events: &[T], position: usize, is_shown: impl Fn(&T) -> bool) -> Window<'_, T> {
    let shown = Vec::from_iter(events.iter().filter(|event| is_shown(event)));
    let before = events.iter().take(position).filter(|event| is_shown(event)).count();
    let omitted = if shown.len() > MOST_EVENTS { before.saturating_sub(EVENTS_BEFORE) } else { 0 };
    Window { omitted, events: shown.into_iter().skip(omitted).take(MOST_EVENTS).collect() }
}
