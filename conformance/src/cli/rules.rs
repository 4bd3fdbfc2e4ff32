//! Where a rule is stated, and what shows it kept and broken.

use bmp_registry::printable;
use indexmap::IndexSet;

use crate::catalog::Catalog;
use crate::harness::router::Scenario;
use crate::suite::Case;

/// Each place that states a rule, with the RFC or the default revision first.
pub(super) fn citations(catalog: &Catalog, rule: &str) -> Vec<String> {
    let registry = catalog.registry();
    let mut revisions = Vec::from_iter(&registry.revisions);
    revisions.sort_by_key(|revision| (revision.lineage.len() > 1, !revision.default));
    let distinct: IndexSet<&str> =
        revisions.into_iter().filter_map(|revision| registry.citation(rule, revision)).collect();
    let mut citations = Vec::from_iter(distinct.into_iter().map(printable));
    // Those that name a section go before those that name only a document.
    citations.sort_by_key(|citation| !citation.contains('§'));
    citations
}

/// The cases that cover a rule, in the revisions where it holds.
pub(super) struct Examples<'a> {
    pub(super) keeping: Vec<&'a Case>,
    pub(super) breaking: Vec<&'a Case>,
}

impl<'a> Examples<'a> {
    pub(super) fn of(catalog: &Catalog, rule: &str, cases: &'a [Case]) -> Self {
        let mut examples = Self { keeping: Vec::new(), breaking: Vec::new() };
        for case in cases.iter().filter(|case| case.names(rule)) {
            if catalog.registry().citation(rule, catalog.model(case.revision)).is_none() {
                continue;
            }
            if case.findings.iter().any(|broken| broken == rule) {
                examples.breaking.push(case);
            } else {
                examples.keeping.push(case);
            }
        }
        examples
    }
}

/// The IDs of the scenarios that cover a rule.
pub(super) fn scenario_ids<'a>(rule: &str, scenarios: &'a [Scenario]) -> Vec<&'a str> {
    let covering = scenarios.iter().filter(|scenario| scenario.rules.iter().any(|covered| covered == rule));
    covering.map(|scenario| scenario.id.as_str()).collect()
}
