//! Scenarios against a router, and then every rule of `check` against all that it sent.
//!
//! Each rule is a case of its own, so a fault that is in every feed fails once and hides nothing.

use std::fs;

use bmp::Revision;
use bmp_registry::{Level, Side};

use super::Scenario;
use super::expect::Mismatch;
use super::play::{Played, Stop, Tested};
use super::schedule::play_all;
use crate::catalog::Catalog;
use crate::check::{self, Checker};
use crate::error::{Context, Result};
use crate::harness::plan::{Ran, Run};
use crate::harness::results::{CaseResult, Evidence, Verdict};
use crate::harness::subject::{Router, Subject};
use crate::stream::feed::{Choice, Feed};
use crate::stream::hex;
use crate::stream::input::{Origin, Start, Streams};

/// The rules that a feed can break, each with the ID of its case.
fn feed_rules(catalog: &Catalog) -> impl Iterator<Item = (&String, String)> {
    let shows = |rule: &bmp_registry::Rule| {
        rule.side == Side::Exporter && rule.level != Level::Note && rule.unobservable.is_none() && !rule.needs_bgp
    };
    // The suite itself cuts the feeds short.
    let rules = catalog.registry().rules.iter().filter(move |(id, rule)| shows(rule) && !id.starts_with("capture."));
    rules.map(|(id, _)| (id, format!("router/feed/{}", id.replace('.', "/"))))
}

pub(crate) fn ids(catalog: &Catalog) -> Result<Vec<String>> {
    Ok(Scenario::all()?.into_iter().map(|scenario| scenario.id).chain(feed_rules(catalog).map(|(_, id)| id)).collect())
}

pub(crate) fn run(run: &Run<'_>, subject: &Subject, router: &Router, wanted: &dyn Fn(&str) -> bool) -> Result<Ran> {
    let mut scenarios = Scenario::all()?;
    // A rule is judged on all the feeds, so its case needs every scenario.
    if !feed_rules(run.catalog).any(|(_, id)| wanted(&id)) {
        scenarios.retain(|scenario| wanted(&scenario.id));
    }
    let tested = Tested { subject, router, revision: named_revision(run, subject) };
    let played = play_all(&tested, &scenarios, &|done| (run.progress)(done, scenarios.len()))?;
    let feeds = Feeds::check(run, &tested, scenarios.iter().zip(&played))?;
    let spoken = feeds.verdict.sessions.iter().find_map(|session| run.catalog.revision(session.revision?).ok());
    let revision = spoken.or(tested.revision).unwrap_or(run.revisions[0]);

    let mut cases = Vec::new();
    for (scenario, played) in scenarios.iter().zip(played) {
        let case = scenario_case(run, scenario, played, revision)?;
        cases.extend(wanted(&scenario.id).then_some(case));
    }
    for (rule, id) in feed_rules(run.catalog) {
        let holds = run.catalog.registry().citation(rule, run.catalog.model(revision)).is_some();
        // No run may pass in the name of a revision that the router does not speak.
        let belies_the_subject = rule == "session.revision" && feeds.finding(rule).is_some();
        if holds && (wanted(&id) || belies_the_subject) {
            let passed = run.result(&id, "Every feed keeps this rule", std::slice::from_ref(rule), revision);
            cases.push(feeds.case_of(run, rule, passed));
        }
    }
    Ok(Ran { cases, ..Ran::default() })
}

/// The one revision that the command line names, or else the subject file.
fn named_revision(run: &Run<'_>, subject: &Subject) -> Option<&'static Revision> {
    match (&run.revisions[..], &subject.file.revisions[..]) {
        ([only], _) => Some(only),
        (_, [name]) => run.catalog.revision(name).ok(),
        _ => None,
    }
}

fn scenario_case(run: &Run<'_>, scenario: &Scenario, played: Played, revision: &Revision) -> Result<CaseResult> {
    let passed = run.result(&scenario.id, &scenario.title, &scenario.rules, revision);
    let (verdict, reason) = match played.result {
        Ok(()) => return Ok(passed),
        Err(Stop::Error(error)) => return Err(error),
        Err(Stop::Failed(Mismatch { reason, message: Some(message) })) => (
            Verdict::Fail,
            format!("{reason} (message {message} of {})", feed_name(scenario, played.recordings.len() - 1)),
        ),
        Err(Stop::Failed(Mismatch { reason, message: None })) => (Verdict::Fail, reason),
        Err(Stop::Unreachable(reason)) => (Verdict::Timeout, reason),
        Err(Stop::Crashed(reason)) => (Verdict::Crash, reason),
        Err(Stop::Unsupported(reason)) => (Verdict::Unsupported, reason),
    };
    let bytes = played.guilty_message.as_deref().map(hex_rows).unwrap_or_default();
    Ok(not_passed(run, passed, verdict, reason, bytes))
}

fn hex_rows(message: &[u8]) -> Vec<String> {
    const ROW: usize = 16;
    const MOST_ROWS: usize = 16;
    let rows = message.chunks(ROW).take(MOST_ROWS).enumerate();
    rows.map(|(number, row)| format!("{:5} | {}", number * ROW, hex::spaced(row))).collect()
}

/// The file that `--record` keeps one of a scenario's BMP sessions in.
fn feed_name(scenario: &Scenario, session: usize) -> String {
    format!("{}-{session}.bmp", scenario.id.replace('/', "-"))
}

/// What `check` makes of all that the router sent.
struct Feeds {
    verdict: check::Verdict,
    /// The name of each session, in the verdict's order.
    names: Vec<String>,
}

impl Feeds {
    /// Also writes the feeds to their files, if that was asked for.
    fn check<'a>(
        run: &Run<'_>,
        tested: &Tested<'_>,
        all: impl Iterator<Item = (&'a Scenario, &'a Played)>,
    ) -> Result<Self> {
        let limits = &tested.subject.limits;
        let mut checker = Checker::new(run.catalog, check::Options::default(), limits)?;
        let mut feed =
            Feed::new(run.catalog, tested.revision.map_or(Choice::Auto, Choice::Claimed), limits, &mut checker);
        let mut names = Vec::new();
        for (scenario, played) in all {
            for (session, bytes) in played.recordings.iter().enumerate().filter(|(_, bytes)| !bytes.is_empty()) {
                let name = feed_name(scenario, session);
                if let Some(folder) = &run.record_in {
                    let path = folder.join(&name);
                    let written = fs::create_dir_all(folder).and_then(|()| fs::write(&path, bytes));
                    written.context(format!("cannot write {}", path.display()))?;
                }
                let stream = feed.open(Origin::of_file(Start::Session));
                feed.data(stream, bytes)?;
                feed.close(stream)?;
                names.push(name);
            }
        }
        drop(feed);
        Ok(Self { verdict: checker.verdict(), names })
    }

    fn finding(&self, rule: &str) -> Option<&check::Finding> {
        self.verdict.findings.iter().find(|finding| finding.rule == rule)
    }

    fn case_of(&self, run: &Run<'_>, rule: &String, passed: CaseResult) -> CaseResult {
        match self.finding(rule) {
            Some(finding) => {
                let feed = self.names.get(finding.session).map_or("", String::as_str);
                let reason = format!("{} (first in message {} of {feed})", finding.seen, finding.message);
                let bytes = finding.excerpt.iter().flat_map(|excerpt| excerpt.lines()).collect();
                not_passed(run, passed, Verdict::Fail, reason, bytes)
            }
            None if self.verdict.exercised.contains(rule) => passed,
            None => not_passed(run, passed, Verdict::Unsupported, "no feed put it to the test".into(), Vec::new()),
        }
    }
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
