//! JUnit XML, which CI systems show by themselves.

use bmp_registry::printable;
use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};

use crate::check;
use crate::error::{Context, Result};
use crate::harness::{Results, Verdict};

fn write(name: &str, cases: impl Iterator<Item = TestCase>) -> Result<Vec<u8>> {
    let (mut report, mut suite) = (Report::new("bmpspec"), TestSuite::new(printable(name)));
    suite.add_test_cases(cases);
    report.add_test_suite(suite).to_string().map(String::into_bytes).context("cannot make the XML")
}

fn status(mut status: TestCaseStatus, message: &str, description: &str) -> TestCaseStatus {
    status.set_message(printable(message)).set_description(description);
    status
}

/// One test for each rule. One that the feed did not exercise is skipped.
pub(super) fn of_findings(verdict: &check::Verdict) -> Result<Vec<u8>> {
    let case = |&rule: &&str| {
        let findings: Vec<_> = verdict.findings.iter().filter(|finding| finding.rule == rule).collect();
        let text =
            anstream::adapter::strip_str(&findings.iter().copied().map(super::findings::finding).collect::<String>())
                .to_string();
        let outcome = match findings.first() {
            Some(first) if verdict.is_failure(first) => {
                status(TestCaseStatus::non_success(NonSuccessKind::Failure), &first.seen, &text)
            }
            _ if verdict.allowed.contains_key(rule) => status(TestCaseStatus::skipped(), "broken, and allowed", ""),
            _ if verdict.not_exercised.contains(&rule) => status(TestCaseStatus::skipped(), "not exercised", ""),
            _ => TestCaseStatus::success(),
        };
        let mut case = TestCase::new(rule, outcome);
        case.set_classname("check");
        findings.first().filter(|first| !verdict.is_failure(first)).map(|_| case.set_system_out(text));
        case
    };
    write("check", verdict.exercised.iter().chain(&verdict.not_exercised).map(case))
}

pub(super) fn of_results(results: &Results) -> Result<Vec<u8>> {
    let cases = results.cases.iter().map(|result| {
        let reason = result.reason.as_deref().unwrap_or_default();
        let evidence = result
            .evidence
            .iter()
            .flat_map(|it| it.bytes.iter().chain([&it.rerun]))
            .map(|line| printable(line) + "\n")
            .collect::<String>();
        let outcome = match result.verdict {
            Verdict::Pass => TestCaseStatus::success(),
            Verdict::Fail => status(TestCaseStatus::non_success(NonSuccessKind::Failure), reason, &evidence),
            Verdict::Crash | Verdict::Timeout => {
                status(TestCaseStatus::non_success(NonSuccessKind::Error), reason, &evidence)
            }
            Verdict::Unsupported | Verdict::Known => {
                status(TestCaseStatus::skipped(), &format!("{}: {reason}", result.verdict.name()), "")
            }
        };
        let mut case = TestCase::new(result.id.as_str(), outcome);
        case.set_classname(result.revision.as_str());
        case
    });
    let problem = |problem: &String| {
        TestCase::new("run", status(TestCaseStatus::non_success(NonSuccessKind::Failure), problem, ""))
    };
    write(&results.subject, cases.chain(results.problems.iter().map(problem)))
}
