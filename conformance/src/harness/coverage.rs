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
        if rule.needs_bgp {
            assert!(scenarios.iter().any(|scenario| scenario.rules.contains(id)), "no scenario covers {id}");
            continue;
        }
        let rule_holds = |case: &&Case| catalog.registry().citation(id, catalog.model(case.revision)).is_some();
        let cases = Vec::from_iter(cases.iter().filter(rule_holds));
        match rule.side {
            Side::Station => assert!(cases.iter().any(|case| keeps(case, id)), "no case covers {id}"),
            Side::Exporter => {
                assert!(cases.iter().any(|case| !case.generated && case.findings.contains(id)), "no vector trips {id}");
                assert!(cases.iter().any(|case| !case.generated && keeps(case, id)), "no vector keeps {id}");
            }
        }
    }
}

fn keeps(case: &Case, rule: &String) -> bool {
    case.rules.contains(rule) && !case.findings.contains(rule)
}
