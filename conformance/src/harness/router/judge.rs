//! What was seen of a scenario, or of a rule in the feeds, becomes the result of its case.

use bmp::Revision;

use super::Scenario;
use super::expect::Mismatch;
use super::feeds::Feeds;
use super::outcome::{Played, Stop};
use crate::error::Result;
use crate::harness::plan::Run;
use crate::harness::results::{CaseResult, Evidence, Verdict};
use crate::stream::hex;

pub(super) fn of_scenario(
    run: &Run<'_>,
    scenario: &Scenario,
    played: Played,
    revision: &Revision,
) -> Result<CaseResult> {
    let passed = run.passing_result(&scenario.id, &scenario.title, &scenario.rules, revision);
    let (verdict, reason) = match played.result {
        Ok(()) => return Ok(passed),
        Err(Stop::Error(error)) => return Err(error),
        Err(Stop::Failed(Mismatch { reason, message: Some(message) })) => {
            let last_feed = scenario.feed_name(played.recordings.len() - 1);
            (Verdict::Fail, format!("{reason} (message {message} of {last_feed})"))
        }
        Err(Stop::Failed(Mismatch { reason, message: None })) => (Verdict::Fail, reason),
        Err(Stop::Unreachable(reason)) => (Verdict::Timeout, reason),
        Err(Stop::Crashed(reason)) => (Verdict::Crash, reason),
        Err(Stop::Unsupported(reason)) => (Verdict::Unsupported, reason),
    };
    let bytes = played.faulty_message.as_deref().map(hex_rows).unwrap_or_default();
    Ok(not_passed(run, passed, verdict, reason, bytes))
}

pub(super) fn of_feed_rule(run: &Run<'_>, feeds: &Feeds, id: &str, rule: &String, revision: &Revision) -> CaseResult {
    let passed = run.passing_result(id, "Every feed keeps this rule", std::slice::from_ref(rule), revision);
    match feeds.finding(rule) {
        Some(finding) => {
            let reason =
                format!("{} (first in message {} of {})", finding.seen, finding.message, feeds.name_for(finding));
            let bytes = finding.excerpt.as_ref().map(|excerpt| excerpt.lines()).unwrap_or_default();
            not_passed(run, passed, Verdict::Fail, reason, bytes)
        }
        None if feeds.verdict.exercised.contains(rule) => passed,
        None => not_passed(run, passed, Verdict::Unsupported, "no feed put it to the test".into(), Vec::new()),
    }
}

fn hex_rows(message: &[u8]) -> Vec<String> {
    const ROW: usize = 16;
    const MOST_ROWS: usize = 16;
    let rows = message.chunks(ROW).take(MOST_ROWS).enumerate();
    rows.map(|(number, row)| format!("{:5} | {}", number * ROW, hex::spaced(row))).collect()
}

fn not_passed(run: &Run<'_>, passed: CaseResult, verdict: Verdict, reason: String, bytes: Vec<String>) -> CaseResult {
    let rerun = format!("{} --filter {} --record feeds", run.command, passed.id);
    CaseResult {
        verdict,
        reason: Some(reason),
        evidence: verdict.is_failure().then(|| Evidence { bytes, rerun, ..Evidence::default() }),
        ..passed
    }
}
