//! What `registry trace` found, for people and as YAML for the registry.

use bmp_registry::{Registry, Requirement, printable};

use super::style::{BOLD, DIM, RED, YELLOW, passed_or_failed};
use crate::english::{count, wrap};
use crate::trace::{Standing, Trace, Traced};

const INDENT: &str = "    ";

/// Every requirement of a document that the registry knows, or else only what differs from the nearest.
pub(crate) fn text(registry: &Registry, trace: &Trace<'_>) -> String {
    let mut text = String::new();
    for traced in &trace.sentences {
        if trace.is_known() || !matches!(traced.standing, Standing::Same(_)) {
            text += &sentence_text(registry, traced);
        }
    }
    for gone in &trace.gone {
        text += &format!("{YELLOW}gone{YELLOW:#} {BOLD}{}{BOLD:#}\n", printable(&gone.section));
        text += &account_lines(&account(registry, gone));
    }
    text + "\n" + &summary(trace)
}

fn sentence_text(registry: &Registry, traced: &Traced<'_>) -> String {
    let label = match traced.standing {
        Standing::Same(_) => String::new(),
        Standing::Reworded(_) => format!("{YELLOW}reworded{YELLOW:#} "),
        Standing::New => format!("{RED}new{RED:#} "),
    };
    let account = match traced.standing {
        Standing::Same(known) => account(registry, known),
        Standing::Reworded(known) => format!("was {}: {}", printable(&known.section), account(registry, known)),
        Standing::New => "nothing accounts for it".into(),
    };
    let sentence = &traced.sentence;
    let place = format!("{}, line {}", sentence.section, sentence.line);
    // A sentence before the first section has only its line.
    let place = place.trim_start_matches(", ");
    let quoted = wrap(&printable(&sentence.text), INDENT);
    format!("{label}{BOLD}{place}{BOLD:#}\n{DIM}{quoted}{DIM:#}\n{}", account_lines(&account))
}

fn account_lines(account: &str) -> String {
    wrap(&format!("= {account}"), INDENT) + "\n"
}

/// What accounts for a requirement: its rules, or the reason why it has none.
fn account(registry: &Registry, requirement: &Requirement) -> String {
    let account = match &requirement.none {
        Some(reason) if requirement.rules.is_empty() => format!("no rule: {reason}"),
        _ => Vec::from_iter(requirement.rules.iter().map(|id| describe_rule(registry, id))).join(", "),
    };
    printable(&account)
}

fn describe_rule(registry: &Registry, id: &str) -> String {
    match &registry.rules[id].unobservable {
        Some(reason) => format!("{id} (no test can see it: {reason})"),
        None => id.to_owned(),
    }
}

fn summary(trace: &Trace<'_>) -> String {
    let against = match trace.base {
        _ if trace.is_known() => String::new(),
        Some(base) => format!(", against {}", printable(base)),
        None => ", and is like no document that has been traced".into(),
    };
    let mut text = format!(
        "{}: {} has {}{against}: {}\n",
        passed_or_failed(trace.is_accounted_for()),
        trace.name.as_deref().unwrap_or("the text"),
        count(trace.sentences.len(), "requirement"),
        tally(trace)
    );
    if !trace.is_accounted_for() {
        text += "--yaml prints its list for the registry, with those to fill in.\n";
    }
    text
}

fn tally(trace: &Trace<'_>) -> String {
    let mut same = 0;
    let mut reworded = 0;
    let mut new = 0;
    for traced in &trace.sentences {
        match traced.standing {
            Standing::Same(_) => same += 1,
            Standing::Reworded(_) => reworded += 1,
            Standing::New => new += 1,
        }
    }
    format!("{same} accounted for, {new} new, {reworded} reworded, {} gone", trace.gone.len())
}

/// A file for `registry/data/requirements`. It loads once each new or reworded requirement has been given its rules.
pub(crate) fn yaml(trace: &Trace<'_>) -> String {
    let mut text = format!("format: 1\nspec: {}\nrequirements:\n", trace.name.as_deref().unwrap_or("its name"));
    for traced in &trace.sentences {
        text += &printable(&yaml_item(traced));
        text += "\n";
    }
    text
}

fn yaml_item(traced: &Traced<'_>) -> String {
    let Traced { sentence, fingerprint, standing } = traced;
    let account = match standing {
        Standing::Same(known) => yaml_account(known),
        Standing::Reworded(_) | Standing::New => "rules: []".into(),
    };
    let comment = match standing {
        Standing::Same(_) => String::new(),
        Standing::Reworded(known) => format!("  # line {}, reworded; had {}", sentence.line, yaml_account(known)),
        Standing::New => format!("  # line {}, new", sentence.line),
    };
    let section = if sentence.section.is_empty() { "front" } else { &sentence.section };
    format!("  - {{section: {section}, fingerprint: {fingerprint}, {account}}}{comment}")
}

fn yaml_account(requirement: &Requirement) -> String {
    match &requirement.none {
        // A JSON string is a quoted YAML string too.
        Some(reason) if requirement.rules.is_empty() => format!("none: {}", serde_json::Value::from(reason.as_str())),
        _ => format!("rules: [{}]", requirement.rules.join(", ")),
    }
}
