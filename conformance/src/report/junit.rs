//! JUnit XML, which CI systems show by themselves.

use bmp_registry::printable;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use super::evidence;
use crate::check;
use crate::error::{Context, Result};
use crate::harness::{CaseResult, Results, Verdict};
use crate::suite::Level;

fn suite(name: &str, cases: impl Iterator<Item = TestCase>) -> TestSuite {
    let mut suite = TestSuite::new(printable(name));
    suite.add_test_cases(cases);
    suite
}

fn write(suites: impl IntoIterator<Item = TestSuite>) -> Result<Vec<u8>> {
    Report::new("bmpspec").add_test_suites(suites).to_string().map(String::into_bytes).context("cannot make the XML")
}

fn status(mut status: TestCaseStatus, message: &str, description: &str) -> TestCaseStatus {
    status.set_message(printable(message)).set_description(description);
    status
}

/// One test for each rule. One that the feed did not exercise is skipped.
pub(super) fn of_findings(verdict: &check::Verdict) -> Result<Vec<u8>> {
    let case = |rule: &String| {
        let findings: Vec<_> = verdict.findings.iter().filter(|finding| finding.rule == *rule).collect();
        let text =
            anstream::adapter::strip_str(&findings.iter().copied().map(super::findings::finding).collect::<String>())
                .to_string();
        let outcome = match findings.first() {
            Some(first) if verdict.is_failure(first) => {
                status(TestCaseStatus::non_success(NonSuccessKind::Failure), &first.seen, &text)
            }
            _ if verdict.allowed.contains_key(rule) => status(TestCaseStatus::skipped(), "broken, and allowed", ""),
            _ if verdict.not_exercised.contains(rule) => status(TestCaseStatus::skipped(), "not exercised", ""),
            _ => TestCaseStatus::success(),
        };
        let mut case = TestCase::new(rule, outcome);
        case.set_classname("check");
        findings.first().filter(|first| !verdict.is_failure(first)).map(|_| case.set_system_out(text));
        case
    };
    let failure =
        |cause: &String| TestCase::new("input", status(TestCaseStatus::non_success(NonSuccessKind::Error), cause, ""));
    let rules = verdict.exercised.iter().chain(&verdict.not_exercised).map(case);
    write([suite("check", rules.chain(verdict.failure.iter().map(failure)))])
}

/// One suite for each level. That of `must` has the subject's name alone, and the run's own problems.
pub(super) fn of_results(results: &Results) -> Result<Vec<u8>> {
    let cases = |level| results.cases.iter().filter(move |case| case.level == level).map(|case| of_case(results, case));
    let problem = |problem: &String| {
        TestCase::new("run", status(TestCaseStatus::non_success(NonSuccessKind::Failure), problem, ""))
    };
    let must = suite(&results.subject, cases(Level::Must).chain(results.problems.iter().map(problem)));
    let others = [Level::Should, Level::Survive]
        .map(|level| suite(&format!("{}: {}", results.subject, level.name()), cases(level)));
    write([must].into_iter().chain(others).filter(|suite| !suite.test_cases.is_empty()))
}

fn of_case(results: &Results, result: &CaseResult) -> TestCase {
    let reason = result.reason.as_deref().unwrap_or_default();
    let evidence = String::from_iter(result.evidence.iter().flat_map(evidence::lines).map(|line| line + "\n"));
    let skipped = |why: &str, description| status(TestCaseStatus::skipped(), &format!("{why}: {reason}"), description);
    let outcome = match result.verdict {
        Verdict::Pass => TestCaseStatus::success(),
        Verdict::Fail if !results.fails_on(result) => skipped("failed, but only a should", &evidence),
        Verdict::Fail => status(TestCaseStatus::non_success(NonSuccessKind::Failure), reason, &evidence),
        Verdict::Crash | Verdict::Timeout => {
            status(TestCaseStatus::non_success(NonSuccessKind::Error), reason, &evidence)
        }
        Verdict::Unsupported | Verdict::Known => skipped(result.verdict.name(), ""),
    };
    let mut case = TestCase::new(result.id.as_str(), outcome);
    case.set_classname(result.revision.as_str());
    case
}
