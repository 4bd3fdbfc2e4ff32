//! Every rule that can be seen has a case or a scenario.

use bmp_registry::Side;

use crate::catalog::Catalog;
use crate::harness::router::Scenario;
use crate::suite::{Case, Suite};

#[test]
fn every_observable_rule_has_its_cases() {
    let catalog = Catalog::built_in();
    let cases = Suite::load(&catalog, Vec::new()).unwrap().cases(catalog.revisions(), &|_| true).unwrap();
    let scenarios = Scenario::all().unwrap();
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
