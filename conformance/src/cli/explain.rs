//! `bmpspec explain`.

use std::collections::BTreeSet;
use std::ops::ControlFlow;

use bmp::Revision;
use bmp_registry::{Rule, Side, printable};

use super::environment::Environment;
use super::rules::{Examples, citations, scenario_ids};
use super::status::Status;
use super::terminal;
use crate::catalog::Catalog;
use crate::english::{either, wrap};
use crate::error::{Error, Result, fail};
use crate::harness::router::Scenario;
use crate::report::evidence::one_line;
use crate::report::findings;
use crate::suite::expected::Expected;
use crate::suite::{Case, Demand, Suite, own};

/// How many IDs are suggested for one that is unknown.
const MOST_SUGGESTIONS: usize = 5;

pub(super) fn run(environment: &Environment, id: Option<&str>, revision: Option<&str>) -> Result<Status> {
    let text = match id {
        Some(id) => {
            let revisions = environment.revisions(revision.map(String::from).as_slice())?;
            explain(&environment.catalog, id, &revisions)?
        }
        None => list_rules(&environment.catalog),
    };
    terminal::print(&text)?;
    Ok(Status::Passed)
}

fn list_rules(catalog: &Catalog) -> String {
    let mut text = String::new();
    for (id, rule) in &catalog.registry().rules {
        text += &printable(&format!("{id:<30} {:<8} {}", rule.level, rule.text));
        text += "\n";
    }
    text
}

/// `id` is that of a rule, a case or a scenario.
fn explain(catalog: &Catalog, id: &str, revisions: &[&'static Revision]) -> Result<String> {
    let rules = &catalog.registry().rules;
    let cases = cases_about(catalog, id, revisions)?;
    let scenarios = Scenario::all()?;
    if let Some(rule) = rules.get(id) {
        return explain_rule(catalog, id, rule, &cases, &scenarios);
    }
    if let Some(case) = cases.first() {
        return Ok(explain_case(case, &cases));
    }
    if let Some(scenario) = scenarios.iter().find(|scenario| scenario.id == id) {
        let covered = scenario.rules.join(", ");
        return Ok(format!("{id}: {}\n\nA scenario for a router. It covers {covered}.\n", scenario.title));
    }
    // The case that holds a router's feeds to a rule is explained by that rule.
    match id.strip_prefix("router/feed/").map(|rule| rule.replace('/', ".")) {
        Some(rule) if rules.contains_key(&rule) => explain(catalog, &rule, revisions),
        _ => Err(unknown_id(catalog, id)),
    }
}

/// The cases that have this ID or cover this rule. Written ones come first, and those of the usual revisions.
fn cases_about(catalog: &Catalog, id: &str, revisions: &[&'static Revision]) -> Result<Vec<Case>> {
    let is_rule = catalog.registry().rules.contains_key(id);
    let mut cases = Vec::new();
    Suite::load(catalog, Vec::new())?.in_batches(revisions, &|case_id| is_rule || case_id == id, &mut |batch| {
        cases.extend(batch.into_iter().filter(|case| is_about(case, id)));
        Ok(ControlFlow::Continue(()))
    })?;
    let usual_revisions = ["v3", bmp::revisions::DEFAULT.name];
    cases.sort_by_key(|case| (case.generated, !usual_revisions.contains(&case.revision.name)));
    Ok(cases)
}

fn is_about(case: &Case, id: &str) -> bool {
    case.id == id || case.names(id) || case.demand.rules.iter().any(|rule| rule == id)
}

fn unknown_id(catalog: &Catalog, id: &str) -> Error {
    let case_ids = match Suite::load(catalog, Vec::new()) {
        Ok(suite) => BTreeSet::from_iter(suite.fixed_ids()),
        Err(_) => BTreeSet::new(),
    };
    let known_ids = catalog.registry().rules.keys().chain(&case_ids);
    let similar = Vec::from_iter(known_ids.filter(|known| known.contains(id)).take(MOST_SUGGESTIONS));
    let advice = if similar.is_empty() {
        "`bmpspec explain` lists the rules".into()
    } else {
        format!("did you mean {}?", either(similar))
    };
    fail!("there is no rule or case {id:?} here; {advice}")
}

fn explain_rule(catalog: &Catalog, id: &str, rule: &Rule, cases: &[Case], scenarios: &[Scenario]) -> Result<String> {
    let mut text = rule_statement(catalog, id, rule);
    let Examples { keeping, breaking } = Examples::of(catalog, id, cases);
    if let Some(case) = simplest(&keeping, id, rule) {
        text += &format!("\nGood: {}", title_and_bytes(case));
    }
    if let Some(case) = simplest(&breaking, id, rule) {
        text += &format!("\nBad: {}\n", title_and_bytes(case));
        for finding in own::check(catalog, case)?.findings.iter().filter(|finding| finding.rule == id) {
            text += &findings::finding(finding);
        }
    }
    let mut ids = BTreeSet::from_iter(keeping.iter().chain(&breaking).map(|case| case.id.as_str()));
    ids.extend(scenario_ids(id, scenarios));
    if ids.is_empty() {
        return Ok(text);
    }
    Ok(format!("{}\n\nCases:\n{}\n", text.trim_end(), wrap(&Vec::from_iter(ids).join(", "), "  ")))
}

fn rule_statement(catalog: &Catalog, id: &str, rule: &Rule) -> String {
    let side = if rule.side == Side::Exporter { "an exporter" } else { "a station" };
    let requirement = wrap(&printable(&rule.text), "");
    let stated_in = wrap(&format!("Stated in {}.", citations(catalog, id).join(", ")), "");
    let mut text = format!("{id}: {}, for {side}\n\n{requirement}\n\n{stated_in}\n", rule.level);
    if let Some(reason) = &rule.unobservable {
        text += &format!("\nNo test can see it. {}\n", printable(reason));
    }
    text
}

/// The first of the cases that break the fewest rules. For a station's rule, one listed under it is preferred.
fn simplest<'a>(cases: &[&'a Case], id: &str, rule: &Rule) -> Option<&'a Case> {
    cases.iter().copied().min_by_key(|case| {
        let is_mainly_about_another = case.rules[0] != id && rule.side == Side::Station;
        (case.findings.len(), is_mainly_about_another)
    })
}

fn title_and_bytes(case: &Case) -> String {
    let lines: String = case.wire.annotated(case.own_start).iter().map(|line| printable(line) + "\n").collect();
    format!("{} ({}, {})\n{lines}", printable(&case.title), case.id, case.revision.name)
}

/// `in_each_revision` is the same case under every revision that has it.
fn explain_case(case: &Case, in_each_revision: &[Case]) -> String {
    let mut text = title_and_bytes(case);
    let revisions = Vec::from_iter(in_each_revision.iter().map(|case| case.revision.name));
    text += &format!("\nRevisions: {}\n", revisions.join(", "));
    text += &format!("Rules: {}\n", case.rules.join(", "));
    let Demand { level, because, spec, .. } = &case.demand;
    text += &format!("Level: {}. {}\n", level.name(), printable(because.as_ref().unwrap_or(spec)));
    if !case.findings.is_empty() {
        text += &format!("`check` raises: {}\n", case.findings.join(", "));
    }
    text += &format!("\nEvents:\n{}", event_lines(&case.events));
    for (because, events) in &case.alternatives {
        text += &format!("\nOr, as right ({}):\n{}", printable(because), event_lines(events));
    }
    for event in &case.never {
        text += &format!("\nNever: {}\n", one_line(event));
    }
    text
}

fn event_lines(events: &[Expected]) -> String {
    String::from_iter(events.iter().map(|event| format!("  {}\n", one_line(&event.in_full()))))
}
