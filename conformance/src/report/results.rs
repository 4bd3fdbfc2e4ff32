//! The results of `test`, in the order of the specifications' sections.

use std::collections::{BTreeMap, BTreeSet};

use anstyle::Style;
use bmp_registry::printable;
use indexmap::IndexMap;

use super::evidence;
use super::order::Citation;
use super::style::{BOLD, DIM, RED, YELLOW, passed_or_failed};
use crate::catalog::Catalog;
use crate::english::count;
use crate::harness::{CaseResult, Results, Verdict};
use crate::suite::{Level, NotApplicable};

/// The most failures that are shown with their evidence. The rest get a line each.
const SHOWN_IN_FULL: usize = 10;
const SHOWN_REASONS: usize = 8;

pub(crate) fn text(catalog: &Catalog, results: &Results) -> String {
    let mut text = table_of_contents(results) + &unsupported(results) + &failures(catalog, results);
    for case in &results.cases {
        if let Some(reason) = &case.after_others {
            text += &format!("note: {} fails after other cases, and not alone: {}\n", case.id, printable(reason));
        }
    }
    for line in NotApplicable::summary(&results.not_applicable) {
        text += &format!("{}\n", printable(&line));
    }
    for problem in &results.problems {
        text += &format!("\n{RED}problem{RED:#}: {}\n", printable(problem));
    }
    text + &closing_line(results)
}

fn closing_line(results: &Results) -> String {
    let distinct_ids = BTreeSet::from_iter(results.cases.iter().map(|case| &case.id));
    let subject = match &results.version {
        Some(version) => format!("{} ({version})", results.subject),
        None => results.subject.clone(),
    };
    format!(
        "\n{}: {}, {} in {}. {}\n",
        passed_or_failed(results.passed),
        printable(&subject),
        count(distinct_ids.len(), "case"),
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
    if reasons.is_empty() {
        return String::new();
    }
    reasons.sort_by(|_, runs, _, other_runs| other_runs.cmp(runs));
    let mut text = String::from("\n");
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
        // An empty line goes before each failure that is shown in full, and before the first of the rest.
        if position <= SHOWN_IN_FULL {
            text += "\n";
        }
        text += &format!(
            "{tone}{}{tone:#} {BOLD}{}{BOLD:#} ({}; {revisions}): ",
            case.verdict.name(),
            case.id,
            case.level.name()
        );
        if position < SHOWN_IN_FULL {
            text += &evidence::text(catalog, case);
        } else {
            text += &format!("{}\n", printable(case.reason.as_deref().unwrap_or_default()));
        }
    }
    text
}

/// Such as `must: 3 pass, 1 fail; survive: 2 pass`.
fn tally(cases: &[&CaseResult]) -> String {
    Vec::from_iter(Level::ALL.into_iter().filter_map(|level| tally_of_level(cases, level))).join("; ")
}

/// Returns `None` if no case has this level.
fn tally_of_level(cases: &[&CaseResult], level: Level) -> Option<String> {
    let mut parts = Vec::new();
    for verdict in Verdict::ALL {
        let number = cases.iter().filter(|case| case.level == level && case.verdict == verdict).count();
        if number > 0 {
            let tone = tone(verdict, level);
            parts.push(format!("{tone}{number} {}{tone:#}", verdict.name()));
        }
    }
    if parts.is_empty() {
        return None;
    }
    Some(format!("{}: {}", level.name(), parts.join(", ")))
}

fn tone(verdict: Verdict, level: Level) -> Style {
    match verdict {
        Verdict::Pass => Style::new(),
        Verdict::Unsupported => DIM,
        Verdict::Known => YELLOW,
        Verdict::Fail if level == Level::Should => YELLOW,
        Verdict::Fail | Verdict::Crash | Verdict::Timeout => RED,
    }
}

/// A line for each rule under each document.
fn table_of_contents(results: &Results) -> String {
    let mut lines: BTreeMap<_, Vec<&CaseResult>> = BTreeMap::new();
    for case in &results.cases {
        lines.entry((Citation::parse(&case.spec), case.rules.first())).or_default().push(case);
    }
    let mut text = String::new();
    let mut current_document = "";
    for ((citation, rule), cases) in &lines {
        if citation.document != current_document {
            current_document = &citation.document;
            text += &format!("{BOLD}{}{BOLD:#}\n", printable(current_document));
        }
        let section = Vec::from_iter(citation.section.iter().map(u32::to_string)).join(".");
        let rule = printable(rule.map_or("", String::as_str));
        text += &format!("  {section:<8} {rule:<28} {}\n", tally(cases));
    }
    text
}
