//! The suite fails wrong stations and passes right ones, by the standard that `--exec` uses.

use std::thread;

use super::compare::{Comparison, Standard};
use super::stations::{Quirk, RIGHT, WRONG, read};
use super::{Case, Level, Suite};
use crate::catalog::Catalog;
use crate::formats::events::Event;

/// The probes and the `must` cases of one revision.
struct Examination {
    probes: Vec<Case>,
    cases: Vec<Case>,
}

fn examinations() -> Vec<Examination> {
    let catalog = Catalog::built_in();
    let suite = Suite::load(&catalog, Vec::new()).unwrap();
    let mut examinations = Vec::new();
    for name in ["draft-20", "v3"] {
        let revision = catalog.revision(name).unwrap();
        let mut cases = suite.cases(&[revision], &|_| true).unwrap();
        cases.retain(|case| case.is_for_stations() && case.sessions() == 1 && case.demand.level == Level::Must);
        // Most defects show in a short case, so those come first.
        cases.sort_by_key(|case| case.wire.bytes.len());
        examinations.push(Examination { probes: suite.probes(revision).unwrap(), cases });
    }
    examinations
}

/// The events that a station with a quirk gives for a case.
fn answer(quirk: Quirk, case: &Case) -> Vec<Event> {
    read(&case.wire.bytes, case.revision.name, quirk)
}

impl Examination {
    fn failures(&self, quirk: Quirk) -> impl Iterator<Item = String> {
        let mut standard = Standard::default();
        for probe in &self.probes {
            standard.learn(&answer(quirk, probe));
        }
        self.cases.iter().filter_map(move |case| match standard.compare(case, &answer(quirk, case)) {
            Comparison::Different(difference) => {
                Some(format!("{quirk:?} fails {} under {}: {}", case.id, case.revision.name, difference.reason))
            }
            _ => None,
        })
    }

    fn is_passed_by(&self, quirk: Quirk) -> bool {
        self.failures(quirk).next().is_none()
    }
}

#[test]
fn every_wrong_station_fails_a_must() {
    let examinations = examinations();
    let mut undetected = WRONG.to_vec();
    undetected.retain(|&quirk| examinations.iter().all(|examination| examination.is_passed_by(quirk)));
    assert!(undetected.is_empty(), "these pass every must: {undetected:?}");
    assert!(WRONG.len() >= 80);
}

#[test]
fn no_right_station_fails_a_must() {
    let examinations = examinations();
    let failures_of = |quirk| Vec::from_iter(examinations.iter().flat_map(|examination| examination.failures(quirk)));
    // A right station goes through every case, which is too slow for one core.
    let failures = thread::scope(|scope| {
        let stations = Vec::from_iter(RIGHT.iter().map(|&quirk| scope.spawn(move || failures_of(quirk))));
        Vec::from_iter(stations.into_iter().flat_map(|station| station.join().unwrap()))
    });
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(RIGHT.len() >= 10);
}
