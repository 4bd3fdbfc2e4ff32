//! The rules that have conditions of their own: what each is applied to, and in which revisions.

use indexmap::IndexMap;

use super::paths::{Entries, Paths};
use crate::model::{Layout, Registry, Revision, Subject};
use crate::parse::diagnostic::{Code, Problems};
use crate::parse::file::TableKind;
use crate::parse::layer::Layer;
use crate::parse::rule::{Rule, Side};

/// For each revision in order, the rules that `check` can apply in it.
pub(crate) fn declared_rules(
    registry: &Registry,
    layers: &[Layer],
    problems: &mut Problems,
) -> Vec<IndexMap<String, Subject>> {
    let mut declared = vec![IndexMap::new(); registry.revisions.len()];
    for layer in layers {
        for (id, rule) in &layer.file.rules {
            if let Some(message) = why_incomplete(rule) {
                problems.add(Code::Incomplete, &layer.origin.at(&["rules", id]), message);
                continue;
            }
            let Some(subject_name) = &rule.subject else { continue };
            if let Some(DanglingName { key, message }) = declare(registry, id, rule, subject_name, &mut declared) {
                problems.add(Code::Dangling, &layer.origin.at(&["rules", id, key]), message);
            }
        }
    }
    declared
}

fn why_incomplete(rule: &Rule) -> Option<&'static str> {
    if rule.subject.is_none() {
        let has_conditions = rule.expressions().next().is_some();
        return has_conditions.then_some("say with `in` which message type, TLV or layout this is about");
    }
    if rule.require.is_none() && rule.forbid.is_none() {
        return Some("a rule with `in` needs `require` or `forbid`");
    }
    if rule.side != Side::Exporter || rule.needs_bgp || rule.unobservable.is_some() {
        return Some(
            "a rule with `in` is about what a feed shows, so its `side` is `exporter`, and it can be observed",
        );
    }
    None
}

/// A name in a rule that leads nowhere.
struct DanglingName {
    /// The rule's key that has the name.
    key: &'static str,
    message: String,
}

/// Declares a rule in each revision where all that it names has a number, lest a TLV that has none be demanded.
///
/// The rule is a mistake only if no revision has all that it names, with or without numbers. The last revision's
/// reason is then returned.
fn declare(
    registry: &Registry,
    id: &str,
    rule: &Rule,
    subject_name: &str,
    declared: &mut [IndexMap<String, Subject>],
) -> Option<DanglingName> {
    let message =
        format!("`{subject_name}` is no message type with a layout, no TLV and no layout where this rule holds");
    let mut dangling = Some(DanglingName { key: "in", message });
    for (revision, declared_here) in registry.revisions.iter().zip(declared) {
        if registry.citation(id, revision).is_none() {
            continue;
        }
        let Some((subject, layouts)) = find_subject(registry, revision, subject_name) else { continue };
        if dangling.is_some() {
            dangling = dangling_in_every_layout(&Paths { registry, revision, entries: Entries::All }, &layouts, rule);
        }
        let numbered_paths = Paths { registry, revision, entries: Entries::Numbered };
        if dangling_in_every_layout(&numbered_paths, &layouts, rule).is_none() {
            declared_here.insert(id.to_owned(), subject);
        }
    }
    dangling
}

/// `None` if the rule can be tested in any one of the layouts, and otherwise why it cannot in the last.
fn dangling_in_every_layout<'a>(paths: &Paths<'a>, layouts: &[&'a Layout], rule: &Rule) -> Option<DanglingName> {
    let mut last = None;
    for layout in layouts {
        match check_conditions(paths, layout, rule) {
            Ok(()) => return None,
            Err(dangling) => last = Some(dangling),
        }
    }
    last
}

fn check_conditions<'a>(paths: &Paths<'a>, layout: &'a Layout, rule: &Rule) -> Result<(), DanglingName> {
    for (key, expression) in rule.expressions() {
        for term in expression.terms() {
            paths.check_term(layout, term).map_err(|message| DanglingName { key, message })?;
        }
    }
    Ok(())
}

/// What a rule's `in` names, with the layouts that this can have. There is at least one.
fn find_subject<'a>(registry: &'a Registry, revision: &'a Revision, name: &str) -> Option<(Subject, Vec<&'a Layout>)> {
    if let Some((.., layout)) = registry.messages(revision).find(|(_, entry, _)| entry.name == name) {
        return Some((Subject::Message(name.into()), vec![layout]));
    }
    let tables = revision.tables.values().filter(|table| table.kind == TableKind::Tlvs);
    let tlvs = tables.filter_map(|table| table.entries.get(name));
    let layouts = Vec::from_iter(tlvs.filter_map(|entry| registry.layouts.get(&entry.layout)));
    if !layouts.is_empty() {
        return Some((Subject::Tlv(name.into()), layouts));
    }
    let layout = registry.layouts.get(name)?;
    Some((Subject::Layout(name.into()), vec![layout]))
}
