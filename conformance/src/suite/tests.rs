//! The suite passes, and its cases are what their levels say.

use super::compare::{Comparison, Held, Standard};
use super::own::{self, OwnCodec};
use super::{Case, Draw, Level, Suite};
use crate::catalog::Catalog;
use crate::formats::{Filter, Form, Printer};
use crate::limits::Limits;
use crate::stream::feed::Choice;

fn all_cases(catalog: &Catalog) -> Vec<Case> {
    Suite::load(catalog, Vec::new()).unwrap().cases(catalog.revisions(), &|_| true).unwrap()
}

#[test]
fn every_case_passes() {
    let catalog = Catalog::built_in();
    let mut codec = OwnCodec::new(&catalog);
    // This stops at the first failure. `bmpspec test` lists them all.
    for case in all_cases(&catalog) {
        let (_, failure) = codec.run(&case).unwrap();
        assert_eq!(failure, None, "{} under {}", case.id, case.revision.name);
    }
}

#[test]
fn there_are_a_thousand_cases() {
    assert!(Suite::load(&Catalog::built_in(), Vec::new()).unwrap().fixed_ids().len() >= 1000);
}

#[test]
fn every_must_names_a_requirement_and_its_section() {
    let catalog = Catalog::built_in();
    for case in all_cases(&catalog).iter().filter(|case| case.demand.level == Level::Must && case.is_for_stations()) {
        let rule = &case.demand.rules[0];
        assert!(case.rules.contains(rule), "{} names no rule for stations", case.id);
        assert_eq!(catalog.registry().rules[rule].level, bmp_registry::Level::Error, "{}", case.id);
        assert!(case.demand.spec.contains(" §"), "{} cites {}", case.id, case.demand.spec);
    }
}

#[test]
fn every_route_names_its_family() {
    for case in all_cases(&Catalog::built_in()) {
        assert!(case.events.iter().all(|event| !event.is_route() || event.get("family").is_some()), "{}", case.id);
    }
}

#[test]
fn seeded_sessions_pass_under_every_revision() {
    let catalog = Catalog::built_in();
    let suite = Suite::load(&catalog, Vec::new()).unwrap();
    let mut codec = OwnCodec::new(&catalog);
    for draw in (1..=300).map(|number| Draw { seed: 2, number }) {
        for revision in catalog.revisions() {
            // Each extension gets one session in ten, since these sessions hold nothing of it.
            if suite.is_built_in_extension(revision) && draw.number % 10 != 0 {
                continue;
            }
            let case = suite.drawn(draw, &draw.session(), revision).unwrap().unwrap();
            let (_, failure) = codec.run(&case).unwrap();
            assert_eq!(failure, None, "{} under {}", case.id, revision.name);
        }
    }
}

/// The table that `decode --format table` makes of a case.
fn reference_table(catalog: &Catalog, case: &Case) -> Held {
    let filter = Filter::default();
    let mut out = Vec::new();
    let mut remarks = std::io::sink();
    let mut printer = Printer::new(Form::Table, &filter, &Limits::default(), &mut out, &mut remarks);
    own::replay(catalog, case, Choice::Trusted(case.revision), &mut printer).unwrap();
    printer.finish().unwrap();
    let routes = serde_json::Deserializer::from_slice(&out).into_iter().map(Result::unwrap).collect();
    Held { routes, left_over: Vec::new() }
}

/// The reference table follows from a case's bytes, and the expected one from its events.
#[test]
fn the_reference_table_is_the_expected_one() {
    let catalog = Catalog::built_in();
    let mut failures = Vec::new();
    for case in all_cases(&catalog).iter().filter(|case| ["v3", "draft-20"].contains(&case.revision.name)) {
        let held = reference_table(&catalog, case);
        if let Comparison::Different(difference) = Standard::default().compare_table(case, &held) {
            failures.push(format!("{} under {}: {}", case.id, case.revision.name, difference.reason));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}
