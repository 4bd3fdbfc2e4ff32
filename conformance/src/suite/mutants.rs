//! The written vectors notice a change to any number of the registry.

use bmp_registry::{Registry, Source, Standing};
use regex_lite::Regex;

use super::own::OwnCodec;
use super::{Case, Suite};
use crate::catalog::Catalog;

/// In a Peer Up, draft-20's Timestamp yields its number (reading 4), so its length shows only once it has another.
const RENUMBERING: &str =
    "{format: 1, applies_to: [draft-20], tables: {peer_up_down_tlv: {entries: {timestamp: {code: 9}}}}}";
const UNDER_RENUMBERING: &str = "
format: 1
cases:
  - id: renumbered/short-timestamp
    title: A timestamp has its microseconds, in a Peer Up as anywhere (draft-20 §5.6.1)
    rules: [station.timestamp]
    revisions: [draft-20]
    opening: initiation
    wire: $peer_up( $peer $endpoints $sent_open( $unicast ) $received_open( $unicast ) 0009 len2( 00 6553f100 ) )
    events: [{event: peer_up}, {event: error}]
    findings: [tlv.length]
";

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

/// Written cases, and the overlays that they are for.
struct Trial {
    overlays: Vec<Source>,
    original: Catalog,
    cases: Vec<Case>,
}

impl Trial {
    fn new(overlays: Vec<Source>, suite: impl Fn(&Catalog) -> Suite<'_>) -> Self {
        let original = Catalog::with_overlays(overlays.clone()).unwrap();
        let (cases, _) = suite(&original).written(original.revisions(), &|_| true).unwrap();
        assert!(!cases.is_empty() && cases.iter().all(|case| !fails(&original, case)));
        Self { overlays, original, cases }
    }

    /// Whether a case fails with these files, if they load.
    fn catches_files(&self, sources: Vec<Source>) -> Option<bool> {
        self.catches(Registry::load(sources, self.overlays.clone()).ok()?)
    }

    fn catches(&self, registry: Registry) -> Option<bool> {
        let mutant = Catalog::of(registry).ok()?;
        let changed = Vec::from_iter(mutant.revisions().iter().filter(|it| !self.original.revisions().contains(it)));
        // A bound on a field is for `check` alone, and is in none of the codec's tables.
        let may_differ = |case: &&Case| changed.is_empty() || changed.iter().any(|it| it.name == case.revision.name);
        Some(self.cases.iter().filter(may_differ).any(|case| fails(&mutant, case)))
    }
}

fn fails(catalog: &Catalog, case: &Case) -> bool {
    let case = Case { revision: catalog.revision(case.revision.name).unwrap(), ..case.clone() };
    OwnCodec::new(catalog).run(&case).map_or(true, |(_, failure)| failure.is_some())
}

/// The registry with the entry that ends these lines moved to a free number, behind the back of its checks.
///
/// Those refuse most changes to a flag, or to a number that a `clash` speaks of, which says nothing about the vectors.
fn forced(registry: &Registry, lines: &[String]) -> Option<Registry> {
    let last = |pattern| {
        let pattern = Regex::new(pattern).unwrap();
        lines.iter().rev().find_map(|line| Some(pattern.captures(line)?[1].to_owned()))
    };
    let (table, name) = (last(r"^  (\w+):")?, last(r"^      (\w+):")?);
    let code = last(r"code: (\d+)").filter(|_| lines[lines.len() - 1].contains("code:"))?.parse().ok()?;
    let mut mutant = registry.clone();
    for table in mutant.revisions.iter_mut().filter_map(|revision| revision.tables.get_mut(&table)) {
        let free = if table.is_flags() { 6 } else { code + 50 };
        if let Some(entry) = table.entries.get_mut(&name).filter(|entry| entry.code == Some(code)) {
            // A number that an entry has yielded is on no wire.
            if entry.standing == Standing::Displaced {
                return None;
            }
            entry.code = Some(free);
        }
    }
    Some(mutant)
}

#[test]
#[ignore = "slow; `.ci/run release` runs it"]
fn every_registry_mutant_is_caught() {
    let built_in = Trial::new(Vec::new(), |catalog| Suite::load(catalog, Vec::new()).unwrap());
    let renumbered = Trial::new(vec![Source::new("overlay", RENUMBERING)], |catalog| {
        Suite::only(catalog, Source::new("vectors", UNDER_RENUMBERING)).unwrap()
    });
    let (mut caught, mut refused, mut survivors) = (0, 0, Vec::new());
    for (position, source) in Source::built_in().iter().enumerate() {
        let lines: Vec<String> = String::from_utf8_lossy(source.bytes()).lines().map(String::from).collect();
        for (number, line) in lines.iter().enumerate() {
            let try_with = |changed: &String| {
                let mut sources = Source::built_in();
                let text = [&lines[..number], std::slice::from_ref(changed), &lines[number + 1..]].concat();
                sources[position] = Source::new(source.name(), text.join("\n"));
                Some(built_in.catches_files(sources.clone())? || renumbered.catches_files(sources) == Some(true))
            };
            let by_force = || built_in.catches(forced(built_in.original.registry(), &lines[..=number])?);
            for alternatives in mutations(line) {
                match alternatives.iter().find_map(try_with).or_else(by_force) {
                    Some(true) => caught += 1,
                    Some(false) => survivors.push(format!("{}:{}: {line}", source.name(), number + 1)),
                    None => {
                        println!("refused: {}:{}: {}", source.name(), number + 1, line.trim());
                        refused += 1;
                    }
                }
            }
        }
    }
    println!("registry mutants: {caught} fail a written vector, {refused} do not load, {} survive", survivors.len());
    assert_eq!(survivors, [""; 0]);
    assert!(caught > 200);
}
