//! The suite passes, covers every rule, and notices a change to any number of the registry.

use std::collections::BTreeSet;

use bmp_registry::{Registry, Side, Source};
use regex_lite::Regex;

use super::{Case, Suite, own};
use crate::catalog::Catalog;
use crate::router::Scenario;

fn all_cases(catalog: &Catalog) -> Vec<Case> {
    Suite::load(catalog, Vec::new()).unwrap().cases(catalog.revisions(), &|_| true).unwrap()
}

#[test]
fn every_case_passes() {
    let catalog = Catalog::built_in();
    let failure = |case: &Case| {
        Some(format!("{} under {}: {}", case.id, case.revision.name, own::run(&catalog, case).unwrap().1?))
    };
    assert_eq!(Vec::from_iter(all_cases(&catalog).iter().filter_map(failure)), [""; 0]);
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

/// Each way to change one number in a line: a code point, flag bit, length, bound, mask or field width.
fn mutations(line: &str) -> Vec<Vec<String>> {
    let pattern = r"\b(code|min_length|max_length|max|version|group_bit|enterprise_bit|type_without_pen): (0x[0-9a-f]+|\d+)\b|\b(type): u(\d+)\b";
    let site = |captures: regex_lite::Captures<'_>| {
        let (key, digits) = captures.get(1).zip(captures.get(2)).or(captures.get(3).zip(captures.get(4))).unwrap();
        let number = digits
            .as_str()
            .strip_prefix("0x")
            .map_or_else(|| digits.as_str().parse(), |hex| i64::from_str_radix(hex, 16))
            .unwrap();
        let others = match key.as_str() {
            "type" => vec![if number == 16 { 32 } else { 16 }],
            "group_bit" | "enterprise_bit" => vec![number / 2],
            // A free number, so that the vectors have to notice and not the check for clashes.
            "code" => vec![number + 50, 6, 0x1000, number + 1],
            // A timestamp's lengths are four apart, so a smaller step would change nothing.
            "min_length" => vec![number + 1, number - 4, number - 1],
            _ => vec![number + 1, number - 1],
        };
        others
            .into_iter()
            .filter(|&other| other != number)
            .map(|other| format!("{}{other}{}", &line[..digits.start()], &line[digits.end()..]))
            .collect()
    };
    Regex::new(pattern).unwrap().captures_iter(line).map(site).collect()
}

#[test]
#[ignore = "slow; .ci/run runs it"]
fn every_registry_mutant_is_caught() {
    let original = Catalog::built_in();
    let written = Suite::load(&original, Vec::new()).unwrap().written(original.revisions(), &|_| true).unwrap();
    let fails_a_vector = |catalog: &Catalog| {
        let changed = catalog.revisions().iter().filter(|&revision| !original.revisions().contains(revision));
        let mut revisions = BTreeSet::from_iter(changed.map(|revision| revision.name));
        // A bound on a field is for `check` alone, and is in none of the codec's tables.
        revisions
            .extend(original.revisions().iter().map(|it| it.name).filter(|_| revisions.is_empty()).collect::<Vec<_>>());
        let cases =
            revisions.into_iter().flat_map(|name| written.iter().filter(move |case| case.revision.name == name));
        cases
            .map(|case| Case { revision: catalog.revision(case.revision.name).unwrap(), ..case.clone() })
            .any(|case| own::run(catalog, &case).map_or(true, |it| it.1.is_some()))
    };
    let (mut by_vectors, mut by_checks, mut survivors) = (0, 0, Vec::new());
    for (position, source) in Source::built_in().iter().enumerate() {
        let lines: Vec<String> = String::from_utf8_lossy(source.bytes()).lines().map(String::from).collect();
        for (number, alternatives) in
            lines.iter().enumerate().flat_map(|(number, line)| mutations(line).into_iter().map(move |it| (number, it)))
        {
            let load = |line: &String| {
                let mut sources = Source::built_in();
                sources[position] = Source::new(
                    source.name(),
                    [&lines[..number], std::slice::from_ref(line), &lines[number + 1..]].concat().join("\n"),
                );
                Catalog::of(Registry::load(sources, Vec::new()).ok()?).ok()
            };
            match alternatives.iter().find_map(load) {
                Some(catalog) if fails_a_vector(&catalog) => by_vectors += 1,
                Some(_) => survivors.push(format!("{}: {}", source.name(), lines[number].trim())),
                None => by_checks += 1,
            }
        }
    }
    println!(
        "registry mutants: {by_vectors} fail a written vector, {by_checks} do not load, {} survive",
        survivors.len()
    );
    // In a Peer Up, draft-20's Timestamp yields its number (reading 4), so no bytes can show its length.
    let unreachable = "registry/data/revisions/draft-20.yaml: {code: 3, provisional: true, title: Timestamp, spec: §5.6.1, min_length: 9,";
    assert_eq!(survivors, [unreachable]);
    assert!(by_vectors > 150);
}
