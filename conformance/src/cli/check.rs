//! `bmpspec check`.

use std::io::ErrorKind;

use super::args::{Check, Reporting, TextOrJson};
use super::destination::Destination;
use super::environment::{Environment, ReportFile};
use super::files::{self, ShowProgress};
use super::status::Status;
use super::{stopping, terminal};
use crate::check::{Checker, Finding, LiveReporter, Options, Verdict};
use crate::error::{Error, Result};
use crate::report::{self, findings};
use crate::stream::feed::{Choice, Feed, Outcome};

/// A pipe counts as live once a finding has waited this many ticks for it to end. Until then it may be only a file that
/// is piped in, whose findings are better printed together.
const TICKS_UNTIL_PIPE_IS_LIVE: u32 = 100;

/// What came of reading the sources.
struct Checked {
    verdict: Verdict,
    /// Why the reading stopped early, or why there was nothing to judge.
    failure: Option<Error>,
    /// The findings were printed as they came.
    has_printed_findings: bool,
}

pub(super) fn run(environment: &Environment, args: &Check) -> Result<Status> {
    let choice = Choice::named(&environment.catalog, &args.revision, Choice::Claimed)?;
    let reports = environment.reports(&args.reporting, &files::as_paths(&args.sources.inputs))?;
    let checked = check(environment, args, choice)?;
    // A file with no BMP in it has nothing to report, and leaves an earlier report as it is.
    let has_run = !checked.verdict.sessions.is_empty() || args.sources.is_station();
    let mut written = Ok(());
    if has_run {
        written = write_reports(reports, &checked.verdict);
        terminal::ignore_closed_pipe(print_verdict(args, &checked))?;
    }
    if let Some(failure) = checked.failure {
        return Err(failure);
    }
    written?;
    Ok(Status::passed_if(checked.verdict.passed))
}

fn check(environment: &Environment, args: &Check, choice: Choice) -> Result<Checked> {
    let Environment { catalog, limits, .. } = environment;
    let sources = &args.sources;
    let options =
        Options { allow: args.allow.clone(), deny_warnings: args.deny.is_some(), whole_session: args.whole_session };
    let mut has_printed_findings = false;
    let mut on_finding = |finding: &Finding| {
        has_printed_findings = true;
        print_live(&args.reporting, finding);
    };
    let ticks_until_live = if sources.is_station() { 0 } else { TICKS_UNTIL_PIPE_IS_LIVE };
    let mut checker =
        Checker::new(catalog, options, limits)?.reporting_live(LiveReporter::new(&mut on_finding, ticks_until_live));
    let feed = Feed::new(catalog, choice, limits, &mut checker).live(sources.is_live());
    let Outcome { unread, failure } = sources.read(feed, limits, ShowProgress::Always)?;
    // A damaged file gets no verdict, since the findings would be about bytes that the router never sent.
    let failure = match failure {
        Some(Error::Io(damage)) if damage.kind() == ErrorKind::InvalidData => return Err(damage.into()),
        other => other,
    };
    let mut verdict = checker.verdict_with(&unread);
    if let Some(failure) = &failure {
        verdict = verdict.failed_by(failure);
    }
    Ok(Checked { verdict, failure, has_printed_findings })
}

fn print_live(reporting: &Reporting, finding: &Finding) {
    let text = findings::finding(finding);
    if reporting.format == TextOrJson::Json {
        terminal::remark(&text);
        return;
    }
    if terminal::print(&text).is_err() && reporting.report.is_empty() {
        // Standard output has closed and there is no report, so nobody is left to learn of further findings.
        stopping::request();
    }
}

/// Tries every report, and returns the first error.
fn write_reports(reports: Vec<ReportFile>, verdict: &Verdict) -> Result<()> {
    let mut outcome = Ok(());
    for ReportFile { kind, destination } in reports {
        let written = kind.of_findings(verdict).and_then(|report| destination.write_and_commit(&report));
        if outcome.is_ok() {
            outcome = written;
        }
    }
    outcome
}

fn print_verdict(args: &Check, checked: &Checked) -> Result<()> {
    let verdict = &checked.verdict;
    if args.reporting.format == TextOrJson::Json {
        return Destination::stdout().write_and_commit(&report::json(verdict)?);
    }
    let found = if checked.has_printed_findings { String::new() } else { findings::all(verdict) };
    let detail = findings::Detail { counts: checked.has_printed_findings, exercised: args.exercised };
    terminal::print(&(found + &findings::summary(verdict, detail)))
}
