//! `bmpspec check`.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

use super::args::{Check, TextOrJson};
use super::files::{self, ignore_closed_pipe};
use super::setting::Setting;
use crate::check::{Checker, Finding, Options};
use crate::error::{Context, Result};
use crate::report::{self, findings};
use crate::stream::feed::{Choice, Feed};
use crate::stream::input::{Live, address};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

pub(super) fn run(setting: &Setting, args: &Check) -> Result<bool> {
    let Setting { catalog, limits, .. } = setting;
    let choice = Choice::named(&setting.catalog, &args.revision, Choice::Claimed)?;
    let reports = setting.reports(&args.reporting, args.input.as_deref().as_slice())?;
    let options =
        Options { allow: args.allow.clone(), deny_warnings: args.deny.is_some(), whole_session: args.whole_session };
    let is_text = args.reporting.format == TextOrJson::Text;
    let mut as_it_comes = |finding: &Finding| {
        if is_text {
            return files::print(&findings::finding(finding));
        }
        files::tell(&findings::finding(finding));
        Ok(())
    };
    let mut checker = Checker::new(catalog, options, limits)?;
    match &args.input {
        Some(path) => {
            let damage = Feed::new(catalog, choice, limits, &mut checker).read(&mut files::open(path, false)?)?;
            damage.inspect(|damage| files::tell(&format!("warning: {damage}")));
        }
        None => {
            checker = checker.telling(&mut as_it_comes);
            serve(args, &mut Feed::new(catalog, choice, limits, &mut checker).live())?;
        }
    }
    let (verdict, is_live) = (checker.verdict(), args.input.is_none());
    if verdict.sessions.is_empty() {
        files::tell("warning: no router sent anything, so nothing was checked");
    }
    for (kind, destination) in reports {
        destination.fill(&kind.of_findings(&verdict)?)?;
    }
    ignore_closed_pipe(match is_text {
        true => {
            let found = if is_live { String::new() } else { findings::all(&verdict) };
            let detail = findings::Detail { counts: is_live, exercised: args.exercised };
            files::print(&(found + &findings::summary(&verdict, detail)))
        }
        false => setting.destination(None, &[])?.fill(&report::json(&verdict)?),
    })?;
    Ok(verdict.passed)
}

fn serve(args: &Check, feed: &mut Feed<'_>) -> Result<()> {
    ctrlc::set_handler(|| INTERRUPTED.store(true, Ordering::Relaxed)).context("cannot catch Ctrl-C")?;
    let mut live = Live::new(args.record.as_deref())?;
    if let Some(text) = &args.listen {
        files::tell(&format!("listening on {}", live.listen(address(text)?)?));
    }
    args.connect.iter().try_for_each(|text| live.connect(address(text)?))?;
    let start = Instant::now();
    live.run(feed, &|| {
        INTERRUPTED.load(Ordering::Relaxed) || args.duration.is_some_and(|duration| start.elapsed() >= duration)
    })
}
