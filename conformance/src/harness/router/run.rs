//! Scenarios against a router, and then every rule of `check` against all that it sent.
//!
//! Each rule is a case of its own, so a fault that is in every feed fails once and hides nothing.

use bmp::Revision;
use bmp_registry::{Level, Rule, Side};

use super::feeds::Feeds;
use super::play::RouterUnderTest;
use super::schedule::play_all;
use super::{Scenario, judge};
use crate::catalog::Catalog;
use crate::error::Result;
use crate::harness::plan::{CasesRun, Run};
use crate::harness::subject::{Router, Subject};

/// The IDs of the rules that a feed can break.
fn feed_rules(catalog: &Catalog) -> impl Iterator<Item = &String> {
    catalog.registry().rules.iter().filter(|(id, rule)| is_feed_rule(id, rule)).map(|(id, _)| id)
}

fn is_feed_rule(id: &str, rule: &Rule) -> bool {
    let shows_in_a_feed = rule.side == Side::Exporter && rule.unobservable.is_none() && !rule.needs_bgp;
    // The suite itself cuts the feeds short, so the router is not to blame for how they were captured.
    shows_in_a_feed && rule.level != Level::Note && !id.starts_with("capture.")
}

fn case_id(feed_rule: &str) -> String {
    format!("router/feed/{}", feed_rule.replace('.', "/"))
}

pub(crate) fn ids(catalog: &Catalog) -> Result<Vec<String>> {
    let of_scenarios = Scenario::all()?.into_iter().map(|scenario| scenario.id);
    let of_rules = feed_rules(catalog).map(|rule| case_id(rule));
    Ok(of_scenarios.chain(of_rules).collect())
}

pub(crate) fn run(
    run: &Run<'_>,
    subject: &Subject,
    router: &Router,
    wanted: &dyn Fn(&str) -> bool,
) -> Result<CasesRun> {
    let scenarios = scenarios_to_play(run.catalog, wanted)?;
    let tested = RouterUnderTest { subject, router, revision: named_revision(run, subject) };
    let all_played = play_all(&tested, &scenarios, &|done| (run.progress)(done, scenarios.len()))?;
    let feeds = Feeds::check(run, &tested, &scenarios, &all_played)?;
    let spoken = feeds.verdict.sessions.iter().find_map(|session| run.catalog.revision(session.revision?).ok());
    let revision = spoken.or(tested.revision).unwrap_or(run.revisions[0]);

    let mut cases = Vec::new();
    for (scenario, played) in scenarios.iter().zip(all_played) {
        // An error ends the run even if it came in a scenario that was played only for its feed.
        let case = judge::of_scenario(run, scenario, played, revision)?;
        if wanted(&scenario.id) {
            cases.push(case);
        }
    }
    for rule in feed_rules(run.catalog) {
        let id = case_id(rule);
        let holds = run.catalog.registry().citation(rule, run.catalog.model(revision)).is_some();
        // No run may pass in the name of a revision that the router does not speak.
        let speaks_another_revision = rule == "session.revision" && feeds.finding(rule).is_some();
        if holds && (wanted(&id) || speaks_another_revision) {
            cases.push(judge::of_feed_rule(run, &feeds, &id, rule, revision));
        }
    }
    Ok(CasesRun { cases, ..CasesRun::default() })
}

fn scenarios_to_play(catalog: &Catalog, wanted: &dyn Fn(&str) -> bool) -> Result<Vec<Scenario>> {
    let mut scenarios = Scenario::all()?;
    // A rule is judged on all the feeds, so its case needs every scenario.
    if !feed_rules(catalog).any(|rule| wanted(&case_id(rule))) {
        scenarios.retain(|scenario| wanted(&scenario.id));
    }
    Ok(scenarios)
}

/// The one revision that the command line names, or else the subject file.
fn named_revision(run: &Run<'_>, subject: &Subject) -> Option<&'static Revision> {
    match (&run.revisions[..], &subject.file.revisions[..]) {
        ([only], _) => Some(only),
        (_, [name]) => run.catalog.revision(name).ok(),
        _ => None,
    }
}
