//! The rules that have conditions of their own: what each is applied to, and in which revisions.

use indexmap::IndexMap;

use super::paths::Paths;
use crate::model::{Layout, Registry, Revision, Subject};
use crate::parse::diagnostic::{Code, Origin, Problems};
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
            let origin = || layer.origin.at(&["rules", id]);
            match (&rule.subject, incompleteness(rule)) {
                (_, Some(message)) => problems.add(Code::Incomplete, &origin(), message),
                (Some(name), None) => place(registry, (id, rule), name, &origin(), &mut declared, problems),
                (None, None) => {}
            }
        }
    }
    declared
}

fn incompleteness(rule: &Rule) -> Option<&'static str> {
    let demands = rule.require.is_some() || rule.forbid.is_some();
    Some(match &rule.subject {
        None if rule.expressions().next().is_some() => "say with `in` which message type, TLV or layout this is about",
        Some(_) if !demands => "a rule with `in` needs `require` or `forbid`",
        Some(_) if rule.side != Side::Exporter || rule.needs_bgp || rule.unobservable.is_some() => {
            "a rule with `in` is about what a feed shows, so its `side` is `exporter`, and it can be observed"
        }
        _ => return None,
    })
}

/// A rule is applied only where all that it names exists, lest a TLV that has no number be demanded.
fn place(
    registry: &Registry,
    (id, rule): (&str, &Rule),
    name: &str,
    origin: &Origin,
    declared: &mut [IndexMap<String, Subject>],
    problems: &mut Problems,
) {
    let mut mistake =
        Some(("in", format!("`{name}` is no message type with a layout, no TLV and no layout where this rule holds")));
    for (revision, declared) in registry.revisions.iter().zip(declared) {
        let Some((subject, layouts)) = registry.citation(id, revision).and_then(|_| subject(registry, revision, name))
        else {
            continue;
        };
        let mistakes = |allows_tbd| {
            let paths = Paths { registry, revision, allows_tbd };
            layouts.iter().map(|layout| first_mistake(&paths, layout, rule)).collect::<Option<Vec<_>>>()
        };
        mistake = mistake.and(mistakes(true).and_then(|mut mistakes| mistakes.pop()));
        if mistakes(false).is_none() {
            declared.insert(id.to_owned(), subject);
        }
    }
    if let Some((key, message)) = mistake {
        problems.add(Code::Dangling, &origin.at(&[key]), message);
    }
}

fn first_mistake<'a>(paths: &Paths<'a>, layout: &'a Layout, rule: &Rule) -> Option<(&'static str, String)> {
    rule.expressions()
        .find_map(|(key, expression)| Some((key, expression.terms().find_map(|term| paths.mistake(layout, term))?)))
}

/// What a name stands for, with the layouts that this can have.
fn subject<'a>(registry: &'a Registry, revision: &'a Revision, name: &str) -> Option<(Subject, Vec<&'a Layout>)> {
    if let Some((.., layout)) = registry.messages(revision).find(|(_, entry, _)| entry.name == name) {
        return Some((Subject::Message(name.into()), vec![layout]));
    }
    let tables = revision.tables.values().filter(|table| table.kind == TableKind::Tlvs);
    let layouts = Vec::from_iter(tables.filter_map(|table| registry.layouts.get(&table.entries.get(name)?.layout)));
    if layouts.is_empty() {
        return Some((Subject::Layout(name.into()), vec![registry.layouts.get(name)?]));
    }
    Some((Subject::Tlv(name.into()), layouts))
}
