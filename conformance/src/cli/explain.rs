//! `bmpspec explain`, and the page of all rules.

use std::collections::BTreeSet;

use bmp_codegen::escape_markdown;
use bmp_registry::{Rule, Side, printable};

use super::files;
use super::setting::Setting;
use crate::catalog::Catalog;
use crate::english::{either, wrap};
use crate::error::{Result, fail};
use crate::harness::router::Scenario;
use crate::report::evidence::one_line;
use crate::report::findings;
use crate::suite::expected::Expected;
use crate::suite::{Case, Demand, Suite, own};

pub(super) fn run(setting: &Setting, id: Option<&str>, revision: Option<&str>) -> Result<()> {
    let (catalog, rules) = (&setting.catalog, &setting.catalog.registry().rules);
    let Some(id) = id else {
        return files::print(
            &rules
                .iter()
                .map(|(id, rule)| printable(&format!("{id:<30} {:<8} {}", rule.level, rule.text)) + "\n")
                .collect::<String>(),
        );
    };
    let revisions = setting.revisions(&Vec::from_iter(revision.map(String::from)))?;
    let mut cases = Vec::new();
    Suite::load(catalog, Vec::new())?.in_batches(
        &revisions,
        &|case| rules.contains_key(id) || case == id,
        &mut |batch| {
            let is_about_it =
                |case: &Case| case.id == id || case.names(id) || case.demand.rules.iter().any(|rule| rule == id);
            cases.extend(batch.into_iter().filter(is_about_it));
            Ok(std::ops::ControlFlow::Continue(()))
        },
    )?;
    cases.sort_by_key(|case| (case.generated, !["v3", bmp::revisions::DEFAULT.name].contains(&case.revision.name)));
    let scenarios = Scenario::all()?;
    let text = match (rules.get(id), cases.first(), scenarios.iter().find(|scenario| scenario.id == id)) {
        (Some(rule), ..) => explain_rule(catalog, id, rule, &cases, &scenarios)?,
        (_, Some(case), _) => explain_case(case, &cases),
        (.., Some(scenario)) => {
            format!("{id}: {}\n\nA scenario for a router. It covers {}.\n", scenario.title, scenario.rules.join(", "))
        }
        _ => match id.strip_prefix("router/feed/").map(|rule| rule.replace('/', ".")) {
            Some(rule) if rules.contains_key(&rule) => return run(setting, Some(&rule), revision),
            _ => return Err(unknown(catalog, id)),
        },
    };
    files::print(&text)
}

fn unknown(catalog: &Catalog, id: &str) -> crate::error::Error {
    let ids = Suite::load(catalog, Vec::new()).map(|suite| BTreeSet::from_iter(suite.fixed_ids())).unwrap_or_default();
    let like: Vec<_> = catalog.registry().rules.keys().chain(&ids).filter(|known| known.contains(id)).take(5).collect();
    let advice = if like.is_empty() {
        "`bmpspec explain` lists the rules".into()
    } else {
        format!("did you mean {}?", either(like))
    };
    fail!("there is no rule or case {id:?} here; {advice}")
}

/// Each place that states a rule, with the RFC or the default revision first.
fn citations(catalog: &Catalog, id: &str) -> Vec<String> {
    let registry = catalog.registry();
    let mut revisions: Vec<_> = registry.revisions.iter().collect();
    revisions.sort_by_key(|revision| (revision.lineage.len() > 1, !revision.default));
    let cited: indexmap::IndexSet<&str> =
        revisions.into_iter().filter_map(|revision| registry.citation(id, revision)).collect();
    let mut cited = Vec::from_iter(cited.into_iter().map(printable));
    cited.sort_by_key(|citation| !citation.contains('§'));
    cited
}

/// The cases that break a rule, and those that cover it and do not.
fn examples<'a>(id: &str, cases: &'a [Case], catalog: &Catalog) -> (Vec<&'a Case>, Vec<&'a Case>) {
    let holds = |case: &&Case| catalog.registry().citation(id, catalog.model(case.revision)).is_some();
    let covers = |case: &&Case| case.names(id);
    cases.iter().filter(covers).filter(holds).partition(|case| case.findings.iter().any(|rule| rule == id))
}

fn explain_rule(catalog: &Catalog, id: &str, rule: &Rule, cases: &[Case], scenarios: &[Scenario]) -> Result<String> {
    let side = if rule.side == Side::Exporter { "an exporter" } else { "a station" };
    let mut text = format!(
        "{id}: {}, for {side}\n\n{}\n\n{}\n",
        rule.level,
        wrap(&printable(&rule.text), ""),
        wrap(&format!("Stated in {}.", citations(catalog, id).join(", ")), "")
    );
    text.extend(rule.unobservable.as_ref().map(|reason| format!("\nNo test can see it. {}\n", printable(reason))));
    let (bad, good) = examples(id, cases, catalog);
    let simplest = |cases: &[&Case]| {
        cases
            .iter()
            .enumerate()
            .min_by_key(|(position, case)| {
                (case.findings.len(), case.rules[0] != id && rule.side == Side::Station, *position)
            })
            .map(|it| it.0)
    };
    if let Some(case) = simplest(&good).map(|position| good[position]) {
        text += &format!("\nGood: {}", bytes(case));
    }
    if let Some(case) = simplest(&bad).map(|position| bad[position]) {
        text += &format!("\nBad: {}\n", bytes(case));
        text.extend(
            own::check(catalog, case)?.findings.iter().filter(|finding| finding.rule == id).map(findings::finding),
        );
    }
    let scenarios = scenarios
        .iter()
        .filter(|scenario| scenario.rules.iter().any(|rule| rule == id))
        .map(|scenario| scenario.id.as_str());
    let ids =
        Vec::from_iter(BTreeSet::from_iter(good.iter().chain(&bad).map(|case| case.id.as_str()).chain(scenarios)));
    Ok(if ids.is_empty() { text } else { format!("{}\n\nCases:\n{}\n", text.trim_end(), wrap(&ids.join(", "), "  ")) })
}

fn bytes(case: &Case) -> String {
    let lines: String = case.wire.annotated(case.own_start).iter().map(|line| printable(line) + "\n").collect();
    format!("{} ({}, {})\n{lines}", printable(&case.title), case.id, case.revision.name)
}

fn explain_case(case: &Case, all: &[Case]) -> String {
    let mut text = bytes(case);
    text += &format!("\nRevisions: {}\n", Vec::from_iter(all.iter().map(|case| case.revision.name)).join(", "));
    text += &format!("Rules: {}\n", case.rules.join(", "));
    let Demand { level, because, spec, .. } = &case.demand;
    text += &format!("Level: {}. {}\n", level.name(), printable(because.as_ref().unwrap_or(spec)));
    text.extend(case.findings.first().map(|_| format!("`check` raises: {}\n", case.findings.join(", "))));
    let list = |events: &[Expected]| {
        String::from_iter(events.iter().map(|event| format!("  {}\n", one_line(&event.in_full()))))
    };
    text += &format!("\nEvents:\n{}", list(&case.events));
    for (because, events) in &case.alternatives {
        text += &format!("\nOr, as right ({}):\n{}", printable(because), list(events));
    }
    text.extend(case.never.iter().map(|event| format!("\nNever: {}\n", one_line(event))));
    text
}

pub(super) fn rules_page(catalog: &Catalog) -> Result<String> {
    let (cases, scenarios) =
        (Suite::load(catalog, Vec::new())?.cases(catalog.revisions(), &|_| true)?, Scenario::all()?);
    let list = |ids: BTreeSet<&str>| {
        let first = Vec::from_iter(ids.iter().take(2).map(|id| format!("`{id}`"))).join(", ");
        if ids.len() > 2 { format!("{first} and {} more", ids.len() - 2) } else { first }
    };
    let mut tables = [
        "## Rules for exporters\n\n`bmpspec check` applies these.\n\n| Rule | Level | Section | Requirement | Broken in | Kept in |\n|---|---|---|---|---|---|\n",
        "## Rules for stations\n\n| Rule | Level | Section | Requirement | Cases |\n|---|---|---|---|---|\n",
        "## Rules that need a BGP peer\n\n| Rule | Level | Section | Requirement | Scenarios |\n|---|---|---|---|---|\n",
        "## Rules that cannot be observed\n\n| Rule | Level | Section | Requirement | Why not |\n|---|---|---|---|---|\n",
    ]
    .map(String::from);
    for (id, rule) in &catalog.registry().rules {
        let (bad, good) = examples(id, &cases, catalog);
        let ids =
            |cases: &[&Case]| list(cases.iter().filter(|case| !case.generated).map(|case| case.id.as_str()).collect());
        let (table, last) = match &rule.unobservable {
            Some(reason) => (3, escape_markdown(&printable(reason))),
            None if rule.needs_bgp => {
                (2, list(scenarios.iter().filter(|it| it.rules.contains(id)).map(|it| it.id.as_str()).collect()))
            }
            None if rule.side == Side::Station => (1, list(good.iter().map(|case| case.id.as_str()).collect())),
            None => (0, format!("{} | {}", ids(&bad), ids(&good))),
        };
        let section =
            citations(catalog, id).into_iter().next().unwrap_or_default().replace("draft-ietf-grow-bmp-tlv-", "draft-");
        let [id, section, text] = [id, &section, &rule.text].map(|text| escape_markdown(&printable(text)));
        tables[table] += &format!("| {id} | {} | {section} | {text} | {last} |\n", rule.level);
    }
    let preface = "# Rules\n\nGenerated by `bmpspec generate rules`. `bmpspec explain RULE` gives each revision's section, and examples.\n\
                   A broken MUST or layout is an error. A broken SHOULD, or something legal that is probably false, is a warning.\n";
    Ok(format!("{preface}\n{}", tables.join("\n")))
}
