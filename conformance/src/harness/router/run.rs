//! Scenarios against a router, and then every rule of `check` against all that it sent.
//!
//! Each rule is a case of its own, so a fault that is in every feed fails once and hides nothing.

use std::fs;

use bmp::Revision;
use bmp_registry::{Level, Side};

use super::Scenario;
use super::play::{Played, Stop, play};
use crate::catalog::Catalog;
use crate::check::{self, Checker};
use crate::error::{Context, Result};
use crate::harness::plan::{Ran, Run};
use crate::harness::results::{CaseResult, Evidence, Verdict};
use crate::harness::subject::{Router, Subject};
use crate::stream::feed::{Choice, Feed};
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
    let needs_all = feed_rules(run.catalog).any(|(_, id)| wanted(&id));
    let scenarios: Vec<_> = Scenario::all()?.into_iter().filter(|scenario| needs_all || wanted(&scenario.id)).collect();
    let mut checker = Checker::new(run.catalog, check::Options::default(), &subject.limits)?;
    let choice = if let [only] = run.revisions[..] { Choice::Claimed(only) } else { Choice::Auto };
    let mut feed = Feed::new(run.catalog, choice, &subject.limits, &mut checker);
    let (mut outcomes, mut sessions, mut has_worked) = (Vec::new(), Vec::new(), false);
    for (position, scenario) in scenarios.iter().enumerate() {
        (run.progress)(position, scenarios.len());
        let Played { result, recordings } = match scenario.needs.iter().find(|need| !router.offers.contains(need)) {
            Some(need) => Played {
                result: Err(Stop::Unsupported(format!("it does not offer {}", serde_json::json!(need)))),
                recordings: Vec::new(),
            },
            None => play(subject, router, scenario)?,
        };
        for (number, recording) in recordings.iter().enumerate().filter(|(_, recording)| !recording.is_empty()) {
            let stream = feed.open(Origin::of_file(Start::Session));
            feed.data(stream, recording).and_then(|()| feed.close(stream))?;
            sessions.push(&scenario.id);
            if let Some(folder) = &run.record_in {
                let path = folder.join(format!("{}-{number}.bmp", scenario.id.replace('/', "-")));
                fs::create_dir_all(folder)
                    .and_then(|()| fs::write(&path, recording))
                    .context(format!("cannot write {}", path.display()))?;
            }
        }
        let failure = match result {
            Ok(()) => None,
            Err(Stop::Error(error)) => return Err(error),
            // The first scenario is the control: a router that cannot be reached would fail them all alike.
            Err(Stop::Unreachable(reason) | Stop::Crashed(reason)) if !has_worked => {
                return Err(crate::error::fail!("the set-up is broken: {reason}"));
            }
            Err(Stop::Failed(reason)) => Some((Verdict::Fail, reason)),
            Err(Stop::Unreachable(reason)) => Some((Verdict::Timeout, reason)),
            Err(Stop::Crashed(reason)) => Some((Verdict::Crash, reason)),
            Err(Stop::Unsupported(reason)) => Some((Verdict::Unsupported, reason)),
        };
        has_worked |= !recordings.is_empty();
        outcomes.push((scenario, failure));
    }
    drop(feed);
    let verdict = checker.verdict();
    let spoken = verdict.sessions.iter().find_map(|session| run.catalog.revision(session.revision?).ok());
    let revision = spoken.unwrap_or(run.revisions[0]);
    let played = outcomes.into_iter().filter(|(scenario, _)| wanted(&scenario.id));
    let played = played
        .map(|(it, failure)| conclude(run, run.result(&it.id, &it.title, &it.rules, revision), failure, Vec::new()));
    let holds = |rule: &str| run.catalog.registry().citation(rule, run.catalog.model(revision)).is_some();
    let checked = feed_rules(run.catalog).filter(|(rule, id)| wanted(id) && holds(rule));
    let cases =
        played.chain(checked.map(|(rule, id)| feed_case(run, (rule, &id), revision, &verdict, &sessions))).collect();
    Ok(Ran { cases, ..Ran::default() })
}

fn feed_case(
    run: &Run<'_>,
    (rule, id): (&String, &str),
    revision: &Revision,
    verdict: &check::Verdict,
    sessions: &[&String],
) -> CaseResult {
    let passed = run.result(id, "Every feed keeps this rule", std::slice::from_ref(rule), revision);
    match verdict.findings.iter().find(|finding| finding.rule == *rule) {
        Some(finding) => {
            let scenario = sessions.get(finding.session).map_or("", |id| id);
            let reason = format!("{} (first in message {} of {scenario})", finding.seen, finding.message);
            conclude(
                run,
                passed,
                Some((Verdict::Fail, reason)),
                finding.excerpt.iter().flat_map(|it| it.lines()).collect(),
            )
        }
        None if verdict.exercised.contains(rule) => passed,
        None => conclude(run, passed, Some((Verdict::Unsupported, "no feed put it to the test".into())), Vec::new()),
    }
}

fn conclude(run: &Run<'_>, passed: CaseResult, failure: Option<(Verdict, String)>, bytes: Vec<String>) -> CaseResult {
    let Some((verdict, reason)) = failure else { return passed };
    let rerun = format!("{} --filter {} --record feeds", run.command, passed.id);
    CaseResult {
        verdict,
        reason: Some(reason),
        evidence: verdict.is_failure().then(|| Evidence { bytes, rerun, ..Evidence::default() }),
        ..passed
    }
}
