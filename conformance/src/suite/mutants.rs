//! The written vectors notice a change to any number of the registry.

use bmp_registry::{Registry, Source, Standing};
use regex_lite::{Captures, Regex};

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

/// Matches a code point, flag bit, length, bound or mask in groups 1 and 2, or a field's width in groups 3 and 4.
const KEY_AND_NUMBER: &str = r"\b(code|min_length|max_length|max|version|group_bit|enterprise_bit|type_without_pen): (0x[0-9a-f]+|\d+)\b|\b(type): u(\d+)\b";

/// One number in a line of the registry, and the ways to change it.
struct Mutation {
    /// The line with other numbers in that place. The first with which the registry loads is the one that counts.
    changed_lines: Vec<String>,
}

fn mutations(line: &str) -> Vec<Mutation> {
    let pattern = Regex::new(KEY_AND_NUMBER).unwrap();
    pattern.captures_iter(line).map(|captures| mutation(line, &captures)).collect()
}

fn mutation(line: &str, captures: &Captures<'_>) -> Mutation {
    let key = captures.get(1).or(captures.get(3)).unwrap();
    let digits = captures.get(2).or(captures.get(4)).unwrap();
    let number = parse_number(digits.as_str());
    let before = &line[..digits.start()];
    let after = &line[digits.end()..];
    let others = replacements(key.as_str(), number).into_iter().filter(|&other| other != number);
    Mutation { changed_lines: others.map(|other| format!("{before}{other}{after}")).collect() }
}

fn parse_number(digits: &str) -> i64 {
    match digits.strip_prefix("0x") {
        Some(hex) => i64::from_str_radix(hex, 16).unwrap(),
        None => digits.parse().unwrap(),
    }
}

/// The numbers to try in place of the one that a key has.
fn replacements(key: &str, number: i64) -> Vec<i64> {
    match key {
        "type" => vec![if number == 16 { 32 } else { 16 }],
        "group_bit" | "enterprise_bit" => vec![number / 2],
        // It takes a free number, so that the vectors have to notice and not the check for clashes.
        "code" => vec![number + 50, 6, 0x1000, number + 1],
        // A timestamp's lengths are four apart, so a smaller step would change nothing.
        "min_length" => vec![number + 1, number - 4, number - 1],
        _ => vec![number + 1, number - 1],
    }
}

/// What becomes of a changed registry.
#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    /// A written case fails.
    Caught,
    /// Every written case still passes.
    Survived,
    /// The registry does not load.
    Refused,
}

/// Written cases, and the overlays that they are for.
struct Trial {
    overlays: Vec<Source>,
    original: Catalog,
    cases: Vec<Case>,
}

impl Trial {
    fn new(overlays: Vec<Source>, load_suite: impl Fn(&Catalog) -> Suite<'_>) -> Self {
        let original = Catalog::with_overlays(overlays.clone()).unwrap();
        let (cases, _) = load_suite(&original).written(original.revisions(), &|_| true).unwrap();
        assert!(!cases.is_empty() && cases.iter().all(|case| !fails(&original, case)));
        Self { overlays, original, cases }
    }

    fn try_files(&self, sources: Vec<Source>) -> Outcome {
        match Registry::load(sources, self.overlays.clone()) {
            Ok(registry) => self.try_registry(registry),
            Err(_) => Outcome::Refused,
        }
    }

    fn try_registry(&self, registry: Registry) -> Outcome {
        let Ok(mutant) = Catalog::of(registry) else { return Outcome::Refused };
        let changed = mutant.revisions().iter().filter(|revision| !self.original.revisions().contains(revision));
        let changed_names = Vec::from_iter(changed.map(|revision| revision.name));
        for case in &self.cases {
            // A bound on a field is for `check` alone, and is in none of the codec's tables. So where no revision
            // seems to have changed, any of them may have.
            let may_differ = changed_names.is_empty() || changed_names.contains(&case.revision.name);
            if may_differ && fails(&mutant, case) {
                return Outcome::Caught;
            }
        }
        Outcome::Survived
    }
}

fn fails(catalog: &Catalog, case: &Case) -> bool {
    let case = Case { revision: catalog.revision(case.revision.name).unwrap(), ..case.clone() };
    match OwnCodec::new(catalog).run(&case) {
        Ok((_, failure)) => failure.is_some(),
        Err(_) => true,
    }
}

/// One line of the built-in registry.
struct Site<'a> {
    /// The position of its file among the built-in ones.
    file: usize,
    /// All the lines of that file.
    lines: &'a [String],
    /// Its position among those.
    line: usize,
}

impl Site<'_> {
    /// The built-in files, with another line in place of this one.
    fn files_with(&self, changed_line: &str) -> Vec<Source> {
        let mut lines = self.lines.to_vec();
        lines[self.line] = changed_line.to_owned();
        let mut sources = Source::built_in();
        sources[self.file] = Source::new(sources[self.file].name(), lines.join("\n"));
        sources
    }

    /// What a pattern captures in this line, or else in the nearest one above it.
    fn nearest_capture(&self, pattern: &str) -> Option<String> {
        let pattern = Regex::new(pattern).unwrap();
        let captures = self.lines[..=self.line].iter().rev().find_map(|line| pattern.captures(line))?;
        Some(captures[1].to_owned())
    }

    /// The registry with this line's entry moved to a free number, which is done after the registry's checks have run.
    ///
    /// Those refuse most changes to a flag, or to a number that a `clash` speaks of, which says nothing about the
    /// vectors.
    fn move_entry_unchecked(&self, registry: &Registry) -> Option<Registry> {
        if !self.lines[self.line].contains("code:") {
            return None;
        }
        let table_name = self.nearest_capture(r"^  (\w+):")?;
        let entry_name = self.nearest_capture(r"^      (\w+):")?;
        let code: u32 = self.nearest_capture(r"code: (\d+)")?.parse().ok()?;
        let mut mutant = registry.clone();
        for table in mutant.revisions.iter_mut().filter_map(|revision| revision.tables.get_mut(&table_name)) {
            let free_code = if table.is_flags() { 6 } else { code + 50 };
            if let Some(entry) = table.entries.get_mut(&entry_name)
                && entry.code == Some(code)
            {
                // An entry is never written with a number that it has yielded, so no vector could notice.
                if entry.standing == Standing::Displaced {
                    return None;
                }
                entry.code = Some(free_code);
            }
        }
        Some(mutant)
    }
}

struct Trials {
    built_in: Trial,
    /// The case that needs [`RENUMBERING`].
    renumbered: Trial,
}

impl Trials {
    fn new() -> Self {
        let built_in = Trial::new(Vec::new(), |catalog| Suite::load(catalog, Vec::new()).unwrap());
        let renumbered = Trial::new(vec![Source::new("overlay", RENUMBERING)], |catalog| {
            Suite::only(catalog, Source::new("vectors", UNDER_RENUMBERING)).unwrap()
        });
        Self { built_in, renumbered }
    }

    fn try_mutation(&self, site: &Site<'_>, mutation: &Mutation) -> Outcome {
        for changed_line in &mutation.changed_lines {
            let outcome = self.try_files(site.files_with(changed_line));
            if outcome != Outcome::Refused {
                return outcome;
            }
        }
        match site.move_entry_unchecked(self.built_in.original.registry()) {
            Some(registry) => self.built_in.try_registry(registry),
            None => Outcome::Refused,
        }
    }

    fn try_files(&self, sources: Vec<Source>) -> Outcome {
        let outcome = self.built_in.try_files(sources.clone());
        if outcome == Outcome::Survived && self.renumbered.try_files(sources) == Outcome::Caught {
            return Outcome::Caught;
        }
        outcome
    }
}

#[test]
#[ignore = "slow; `.ci/run release` runs it"]
fn every_registry_mutant_is_caught() {
    let trials = Trials::new();
    let mut caught = 0;
    let mut refused = 0;
    let mut survivors = Vec::new();
    for (file, source) in Source::built_in().iter().enumerate() {
        let lines: Vec<String> = String::from_utf8_lossy(source.bytes()).lines().map(String::from).collect();
        for (line, text) in lines.iter().enumerate() {
            let site = Site { file, lines: &lines, line };
            for mutation in mutations(text) {
                match trials.try_mutation(&site, &mutation) {
                    Outcome::Caught => caught += 1,
                    Outcome::Survived => survivors.push(format!("{}:{}: {text}", source.name(), line + 1)),
                    Outcome::Refused => {
                        println!("refused: {}:{}: {}", source.name(), line + 1, text.trim());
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
