//! The results of `test`, in the order of the specifications' sections.

use std::collections::{BTreeMap, BTreeSet};

use bmp_registry::printable;
use indexmap::IndexMap;

use super::evidence;
use super::order::reading_order;
use super::style::{BOLD, DIM, GREEN, RED, YELLOW};
use crate::catalog::Catalog;
use crate::english::count;
use crate::harness::{CaseResult, Results, Verdict};
use crate::suite::{Level, NotApplicable};

/// The most failures that are shown with their evidence. The rest get a line each.
const SHOWN_IN_FULL: usize = 10;
const SHOWN_REASONS: usize = 8;

pub(crate) fn text(catalog: &Catalog, results: &Results) -> String {
    let mut text = contents(results) + &unsupported(results) + &failures(catalog, results);
    for case in &results.cases {
        if let Some(reason) = &case.after_others {
            text += &format!("note: {} fails after other cases, and not alone: {}\n", case.id, printable(reason));
        }
    }
    text.extend(NotApplicable::summary(&results.not_applicable).iter().map(|line| printable(line) + "\n"));
    text.extend(results.problems.iter().map(|problem| format!("\n{RED}problem{RED:#}: {}\n", printable(problem))));
    let distinct = results.cases.iter().map(|case| &case.id).collect::<BTreeSet<_>>().len();
    let subject = printable(
        &results.version.as_ref().map_or(results.subject.clone(), |version| format!("{} ({version})", results.subject)),
    );
    let (tone, word) = if results.passed { (GREEN, "passed") } else { (RED, "failed") };
    text + &format!(
        "\n{tone}{word}{tone:#}: {subject}, {} in {}. {}\n",
        count(distinct, "case"),
        count(results.cases.len(), "run"),
        tally(&Vec::from_iter(&results.cases))
    )
}

/// The most common reasons why cases were not judged.
fn unsupported(results: &Results) -> String {
    let mut reasons: IndexMap<&str, usize> = IndexMap::new();
    for case in results.cases.iter().filter(|case| case.verdict == Verdict::Unsupported) {
        *reasons.entry(case.reason.as_deref().unwrap_or_default()).or_default() += 1;
    }
    reasons.sort_by(|_, one, _, other| other.cmp(one));
    let mut text = String::from(if reasons.is_empty() { "" } else { "\n" });
    for (reason, runs) in reasons.iter().take(SHOWN_REASONS) {
        text += &format!("{DIM}unsupported in {}: {}{DIM:#}\n", count(runs, "run"), printable(reason));
    }
    if reasons.len() > SHOWN_REASONS {
        let more = count(reasons.len() - SHOWN_REASONS, "more reason");
        text += &format!("{DIM}and {more}, which a --report has{DIM:#}\n");
    }
    text
}

/// Those that fail the run come first. A case that fails alike under several revisions is shown once.
fn failures(catalog: &Catalog, results: &Results) -> String {
    let mut alike: IndexMap<(&str, Level, Verdict), Vec<&CaseResult>> = IndexMap::new();
    for case in results.cases.iter().filter(|case| case.verdict.is_failure()) {
        alike.entry((&case.id, case.level, case.verdict)).or_default().push(case);
    }
    alike.sort_by_cached_key(|_, cases| cases[0].is_warning());
    let mut text = String::new();
    for (position, cases) in alike.values().enumerate() {
        let case = cases[0];
        let revisions = Vec::from_iter(cases.iter().map(|case| case.revision.as_str())).join(", ");
        let tone = if results.fails_on(case) { RED } else { YELLOW };
        text += if position <= SHOWN_IN_FULL { "\n" } else { "" };
        text += &format!(
            "{tone}{}{tone:#} {BOLD}{}{BOLD:#} ({}; {revisions}): ",
            case.verdict.name(),
            case.id,
            case.level.name()
        );
        text += &if position < SHOWN_IN_FULL {
            evidence::text(catalog, case)
        } else {
            format!("{}\n", printable(case.reason.as_deref().unwrap_or_default()))
        };
    }
    text
}

/// Such as `must: 3 pass, 1 fail; survive: 2 pass`.
fn tally(cases: &[&CaseResult]) -> String {
    let of_level = |level: Level| {
        let part = |verdict: Verdict| {
            let number = cases.iter().filter(|case| case.level == level && case.verdict == verdict).count();
            let tone = match (verdict, level) {
                (Verdict::Pass, _) => anstyle::Style::new(),
                (Verdict::Unsupported, _) => DIM,
                (Verdict::Known, _) | (Verdict::Fail, Level::Should) => YELLOW,
                _ => RED,
            };
            (number > 0).then(|| format!("{tone}{number} {}{tone:#}", verdict.name()))
        };
        let parts = Vec::from_iter(Verdict::ALL.into_iter().filter_map(part));
        (!parts.is_empty()).then(|| format!("{}: {}", level.name(), parts.join(", ")))
    };
    Vec::from_iter(Level::ALL.into_iter().filter_map(of_level)).join("; ")
}

/// A line for each rule under each document.
fn contents(results: &Results) -> String {
    let mut sections: BTreeMap<_, Vec<&CaseResult>> = BTreeMap::new();
    for case in &results.cases {
        sections.entry((reading_order(&case.spec), case.rules.first())).or_default().push(case);
    }
    let (mut text, mut document) = (String::new(), "");
    for (((_, this, section), rule), cases) in &sections {
        if std::mem::replace(&mut document, this) != this {
            text += &format!("{BOLD}{}{BOLD:#}\n", printable(this));
        }
        let section = section.iter().map(u32::to_string).collect::<Vec<_>>().join(".");
        text += &format!("  {section:<8} {:<28} {}\n", printable(rule.map_or("", String::as_str)), tally(cases));
    }
    text
}
