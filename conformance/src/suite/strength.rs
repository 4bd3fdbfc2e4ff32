//! The suite fails wrong stations and passes right ones, by the standard that `--exec` uses.

use super::compare::{Comparison, Standard};
use super::stations::{Quirk, RIGHT, WRONG, read};
use super::{Case, Level, Suite};
use crate::catalog::Catalog;

/// The probes and the `must` cases of one revision.
struct Examination {
    probes: Vec<Case>,
    cases: Vec<Case>,
}

fn examinations() -> Vec<Examination> {
    let catalog = Catalog::built_in();
    let suite = Suite::load(&catalog, Vec::new()).unwrap();
    let examination = |name| {
        let revision = catalog.revision(name).unwrap();
        let mut cases = suite.cases(&[revision], &|_| true).unwrap();
        cases.retain(|case| case.is_for_stations() && case.sessions() == 1 && case.demand.level == Level::Must);
        // Most defects show in a short case.
        cases.sort_by_key(|case| case.wire.bytes.len());
        Examination { probes: suite.probes(revision).unwrap(), cases }
    };
    ["draft-20", "v3"].map(examination).into()
}

impl Examination {
    fn failures(&self, quirk: Quirk) -> impl Iterator<Item = String> {
        let answer = move |case: &Case| read(&case.wire.bytes, case.revision.name, quirk);
        let mut standard = Standard::default();
        self.probes.iter().for_each(|probe| standard.learn(&answer(probe)));
        self.cases.iter().filter_map(move |case| match standard.compare(case, &answer(case)) {
            Comparison::Different(difference) => {
                Some(format!("{quirk:?} fails {} under {}: {}", case.id, case.revision.name, difference.reason))
            }
            _ => None,
        })
    }
}

#[test]
fn every_wrong_station_fails_a_must() {
    let examinations = examinations();
    let passes = |quirk: &&Quirk| examinations.iter().all(|examination| examination.failures(**quirk).next().is_none());
    assert_eq!(Vec::from_iter(WRONG.iter().filter(passes)), [&Quirk::Plain; 0]);
    assert!(WRONG.len() >= 80);
}

#[test]
fn no_right_station_fails_a_must() {
    let mut failures = Vec::new();
    for examination in examinations() {
        failures.extend(RIGHT.iter().flat_map(|&quirk| examination.failures(quirk)));
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(RIGHT.len() >= 10);
}
