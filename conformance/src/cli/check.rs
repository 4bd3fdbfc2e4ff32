//! `bmpspec check`.

use std::io::ErrorKind;
use std::path::PathBuf;

use super::args::{Check, TextOrJson};
use super::files::{self, ignore_closed_pipe};
use super::setting::Setting;
use super::sources;
use crate::check::{Checker, Finding, Options, Teller, Verdict};
use crate::error::{Error, Result};
use crate::report::{self, findings};
use crate::stream::feed::{Choice, Feed, Outcome};

/// A pipe that keeps a finding waiting for this many ticks is live, and no file in disguise.
const PIPE_PATIENCE: u32 = 100;

pub(super) fn run(setting: &Setting, args: &Check) -> Result<bool> {
    let Setting { catalog, limits, .. } = setting;
    let sources = &args.sources;
    let choice = Choice::named(catalog, &args.revision, Choice::Claimed)?;
    let reports = setting.reports(&args.reporting, &Vec::from_iter(sources.inputs.iter().map(PathBuf::as_path)))?;
    let options =
        Options { allow: args.allow.clone(), deny_warnings: args.deny.is_some(), whole_session: args.whole_session };
    let mut has_told = false;
    let mut as_it_comes = |finding: &Finding| {
        has_told = true;
        if args.reporting.format == TextOrJson::Json {
            files::tell(&findings::finding(finding));
        } else if files::print(&findings::finding(finding)).is_err() && args.reporting.report.is_empty() {
            // Nobody is left to learn of the rest.
            sources::stop();
        }
    };
    let teller = Teller::new(&mut as_it_comes, if sources.is_station() { 0 } else { PIPE_PATIENCE });
    let mut checker = Checker::new(catalog, options, limits)?.telling(teller);
    let feed = Feed::new(catalog, choice, limits, &mut checker).live(sources.is_live());
    let Outcome { unread, failure } = sources.read(feed, limits, false)?;
    // The findings would be about bytes that the router never sent.
    let failure = match failure {
        Some(Error::Io(damage)) if damage.kind() == ErrorKind::InvalidData => return Err(damage.into()),
        other => other,
    };
    let mut verdict = checker.verdict_with(&unread);
    if let Some(failure) = &failure {
        verdict = verdict.failed_by(failure);
    }
    // A file with no BMP in it has nothing to report, and leaves an earlier report as it is.
    let has_run = !verdict.sessions.is_empty() || sources.is_station();
    let mut written = Ok(());
    if has_run {
        for (kind, destination) in reports {
            written = written.and(kind.of_findings(&verdict).and_then(|report| destination.fill(&report)));
        }
        ignore_closed_pipe(print(setting, args, &verdict, has_told))?;
    }
    failure.map_or(written, Err).map(|()| verdict.passed)
}

fn print(setting: &Setting, args: &Check, verdict: &Verdict, has_told: bool) -> Result<()> {
    if args.reporting.format == TextOrJson::Json {
        return setting.destination(None, &[])?.fill(&report::json(verdict)?);
    }
    let found = if has_told { String::new() } else { findings::all(verdict) };
    let detail = findings::Detail { counts: has_told, exercised: args.exercised };
    files::print(&(found + &findings::summary(verdict, detail)))
}
