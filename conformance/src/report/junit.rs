//! JUnit XML, which CI systems show by themselves.

use bmp_registry::printable;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::{evidence, findings};
use crate::check;
use crate::error::{Context, Result};
use crate::harness::{CaseResult, Results, Verdict};
use crate::suite::Level;

fn suite(name: &str, cases: Vec<TestCase>) -> TestSuite {
    let mut suite = TestSuite::new(printable(name));
    suite.add_test_cases(cases);
    suite
}

fn write(suites: impl IntoIterator<Item = TestSuite>) -> Result<Vec<u8>> {
    Report::new("bmpspec").add_test_suites(suites).to_string().map(String::into_bytes).context("cannot make the XML")
}

fn with_text(mut status: TestCaseStatus, message: &str, description: &str) -> TestCaseStatus {
    status.set_message(printable(message)).set_description(description);
    status
}

fn failure(message: &str, description: &str) -> TestCaseStatus {
    with_text(TestCaseStatus::non_success(NonSuccessKind::Failure), message, description)
}

fn error(message: &str, description: &str) -> TestCaseStatus {
    with_text(TestCaseStatus::non_success(NonSuccessKind::Error), message, description)
}

fn skipped(message: &str, description: &str) -> TestCaseStatus {
    with_text(TestCaseStatus::skipped(), message, description)
}

/// One test for each rule. One that the feed did not exercise is skipped.
pub(super) fn of_findings(verdict: &check::Verdict) -> Result<Vec<u8>> {
    let rules = verdict.exercised.iter().chain(&verdict.not_exercised);
    let mut cases = Vec::from_iter(rules.map(|rule| of_rule(verdict, rule)));
    if let Some(cause) = &verdict.failure {
        cases.push(TestCase::new("input", error(cause, "")));
    }
    write([suite("check", cases)])
}

fn of_rule(verdict: &check::Verdict, rule: &String) -> TestCase {
    let found = Vec::from_iter(verdict.findings.iter().filter(|finding| finding.rule == *rule));
    let coloured = String::from_iter(found.iter().copied().map(findings::finding));
    let text = anstream::adapter::strip_str(&coloured).to_string();
    let status = match found.first() {
        Some(first) if verdict.is_failure(first) => failure(&first.seen, &text),
        _ if verdict.allowed.contains_key(rule) => skipped("broken, and allowed", ""),
        _ if verdict.not_exercised.contains(rule) => skipped("not exercised", ""),
        _ => TestCaseStatus::success(),
    };
    let mut case = TestCase::new(rule, status);
    case.set_classname("check");
    // Findings that do not fail the check are shown as the test's output.
    if found.first().is_some_and(|first| !verdict.is_failure(first)) {
        case.set_system_out(text);
    }
    case
}

/// One suite for each level. That of `must` has the subject's name alone, and the run's own problems.
pub(super) fn of_results(results: &Results) -> Result<Vec<u8>> {
    let mut must = of_level(results, Level::Must);
    for problem in &results.problems {
        must.push(TestCase::new("run", failure(problem, "")));
    }
    let mut suites = vec![suite(&results.subject, must)];
    for level in [Level::Should, Level::Survive] {
        suites.push(suite(&format!("{}: {}", results.subject, level.name()), of_level(results, level)));
    }
    suites.retain(|suite| !suite.test_cases.is_empty());
    write(suites)
}

fn of_level(results: &Results, level: Level) -> Vec<TestCase> {
    results.cases.iter().filter(|case| case.level == level).map(|case| of_case(results, case)).collect()
}

fn of_case(results: &Results, result: &CaseResult) -> TestCase {
    let reason = result.reason.as_deref().unwrap_or_default();
    let evidence = String::from_iter(result.evidence.iter().flat_map(evidence::lines).map(|line| line + "\n"));
    let status = match result.verdict {
        Verdict::Pass => TestCaseStatus::success(),
        Verdict::Fail if !results.fails_on(result) => {
            skipped(&format!("failed, but only a should: {reason}"), &evidence)
        }
        Verdict::Fail => failure(reason, &evidence),
        Verdict::Crash | Verdict::Timeout => error(reason, &evidence),
        Verdict::Unsupported | Verdict::Known => skipped(&format!("{}: {reason}", result.verdict.name()), ""),
    };
    let mut case = TestCase::new(result.id.as_str(), status);
    case.set_classname(result.revision.as_str());
    case
}
