//! What `registry trace` found, for people and as YAML for the registry.

use bmp_registry::{Registry, Requirement, printable};

use super::style::{BOLD, DIM, GREEN, RED, YELLOW};
use crate::english::{count, wrap};
use crate::trace::{Standing, Trace, Traced};

const INDENT: &str = "    ";

/// Every requirement of a document that the registry knows, or else only what differs from the nearest.
pub(crate) fn text(registry: &Registry, trace: &Trace<'_>) -> String {
    let mut text = String::new();
    for Traced { sentence, standing, .. } in &trace.sentences {
        let (label, account) = match standing {
            Standing::Same(_) if !trace.is_known() => continue,
            Standing::Same(known) => (String::new(), account(registry, known)),
            Standing::Reworded(known) => (
                format!("{YELLOW}reworded{YELLOW:#} "),
                format!("was {}: {}", printable(&known.section), account(registry, known)),
            ),
            Standing::New => (format!("{RED}new{RED:#} "), "nothing accounts for it".into()),
        };
        let place = format!("{}, line {}", sentence.section, sentence.line);
        text += &format!("{label}{BOLD}{}{BOLD:#}\n", place.trim_start_matches(", "));
        text += &format!(
            "{DIM}{}{DIM:#}\n{}\n",
            wrap(&printable(&sentence.text), INDENT),
            wrap(&format!("= {account}"), INDENT)
        );
    }
    for known in &trace.gone {
        text += &format!("{YELLOW}gone{YELLOW:#} {BOLD}{}{BOLD:#}\n", printable(&known.section));
        text += &format!("{}\n", wrap(&format!("= {}", account(registry, known)), INDENT));
    }
    text + "\n" + &summary(trace)
}

fn account(registry: &Registry, requirement: &Requirement) -> String {
    let rule = |id: &String| match &registry.rules[id].unobservable {
        Some(reason) => format!("{id} (no test can see it: {reason})"),
        None => id.clone(),
    };
    printable(&match &requirement.none {
        Some(reason) if requirement.rules.is_empty() => format!("no rule: {reason}"),
        _ => Vec::from_iter(requirement.rules.iter().map(rule)).join(", "),
    })
}

fn summary(trace: &Trace<'_>) -> String {
    let number = |is: fn(&Standing<'_>) -> bool| trace.sentences.iter().filter(|traced| is(&traced.standing)).count();
    let same = number(|standing| matches!(standing, Standing::Same(_)));
    let reworded = number(|standing| matches!(standing, Standing::Reworded(_)));
    let new = number(|standing| matches!(standing, Standing::New));
    let (tone, word) = if trace.is_accounted_for() { (GREEN, "passed") } else { (RED, "failed") };
    let against = match trace.base {
        _ if trace.is_known() => String::new(),
        Some(base) => format!(", against {}", printable(base)),
        None => ", and is like no document that has been traced".into(),
    };
    let advice =
        if trace.is_accounted_for() { "" } else { "--yaml prints its list for the registry, with those to fill in.\n" };
    format!(
        "{tone}{word}{tone:#}: {} has {}{against}: {same} accounted for, {new} new, {reworded} reworded, {} gone\n{advice}",
        trace.name.as_deref().unwrap_or("the text"),
        count(trace.sentences.len(), "requirement"),
        trace.gone.len()
    )
}

/// A file for `registry/data/requirements`. It loads once each new or reworded requirement has been given its rules.
pub(crate) fn yaml(trace: &Trace<'_>) -> String {
    let account = |known: &Requirement| match &known.none {
        Some(reason) if known.rules.is_empty() => format!("none: {}", serde_json::Value::from(reason.as_str())),
        _ => format!("rules: [{}]", known.rules.join(", ")),
    };
    let mut text = format!("format: 1\nspec: {}\nrequirements:\n", trace.name.as_deref().unwrap_or("its name"));
    for Traced { sentence, fingerprint, standing } in &trace.sentences {
        let (account, remark) = match standing {
            Standing::Same(known) => (account(known), String::new()),
            Standing::Reworded(known) => {
                ("rules: []".into(), format!("  # line {}, reworded; had {}", sentence.line, account(known)))
            }
            Standing::New => ("rules: []".into(), format!("  # line {}, new", sentence.line)),
        };
        let section = if sentence.section.is_empty() { "front" } else { &sentence.section };
        text += &printable(&format!("  - {{section: {section}, fingerprint: {fingerprint}, {account}}}{remark}"));
        text += "\n";
    }
    text
}
