//! The suite passes, and covers every rule.

use bmp_registry::Side;

use super::{Case, Suite, own};
use crate::catalog::Catalog;
use crate::harness::router::Scenario;

fn all_cases(catalog: &Catalog) -> Vec<Case> {
    Suite::load(catalog, Vec::new()).unwrap().cases(catalog.revisions(), &|_| true).unwrap()
}

#[test]
fn every_case_passes() {
    let catalog = Catalog::built_in();
    let failure = |case: &Case| {
        Some(format!("{} under {}: {}", case.id, case.revision.name, own::run(&catalog, case).unwrap().1?))
    };
    // `bmpspec test` lists them all.
    assert_eq!(all_cases(&catalog).iter().find_map(failure), None);
}

#[test]
fn every_observable_rule_has_its_cases() {
    let catalog = Catalog::built_in();
    let (cases, scenarios) = (all_cases(&catalog), Scenario::all().unwrap());
    for (id, rule) in catalog.registry().rules.iter().filter(|(_, rule)| rule.unobservable.is_none()) {
        let holding =
            || cases.iter().filter(|case| catalog.registry().citation(id, catalog.model(case.revision)).is_some());
        let is_kept = |case: &Case| case.rules.contains(id) && !case.findings.contains(id);
        match rule.side {
            _ if rule.needs_bgp => assert!(scenarios.iter().any(|it| it.rules.contains(id)), "no scenario covers {id}"),
            Side::Station => assert!(holding().any(is_kept), "no case covers {id}"),
            Side::Exporter => {
                assert!(holding().any(|case| !case.generated && case.findings.contains(id)), "no vector trips {id}");
                assert!(holding().any(|case| !case.generated && is_kept(case)), "no vector keeps {id}");
            }
        }
    }
}
