//! The rules of all files, as one list.

use indexmap::IndexMap;

use crate::parse::diagnostic::{Code, Problems};
use crate::parse::layer::{Layer, absolute};
use crate::parse::rule::Rule;

pub(crate) fn rules(layers: &[Layer], problems: &mut Problems) -> IndexMap<String, Rule> {
    let mut rules = IndexMap::new();
    for layer in layers {
        for (id, rule) in &layer.file.rules {
            let rule = Rule { spec: citation_for_all_revisions(rule, layer), ..rule.clone() };
            let earlier = rules.insert(id.clone(), rule.clone());
            // A copy of a built-in file may repeat its rules.
            if earlier.is_some_and(|earlier| !layer.is_overlay || earlier != rule) {
                problems.add(Code::Duplicate, &layer.origin.at(&["rules", id]), format!("{id} is already defined"));
            }
        }
    }
    for layer in layers {
        for id in layer.file.sections.keys().filter(|&id| !rules.contains_key(id)) {
            problems.add(Code::Dangling, &layer.origin.at(&["sections", id]), format!("there is no rule {id}"));
        }
    }
    rules
}

/// A rule that has a citation of its own holds in every revision.
///
/// A rule with conditions gets one only if its file changes no revision. Otherwise it holds in just the revisions
/// that its file changes, which list it under their sections.
fn citation_for_all_revisions(rule: &Rule, layer: &Layer) -> Option<String> {
    if rule.subject.is_none() {
        return rule.spec.clone();
    }
    if layer.file.revision.is_some() || layer.file.has_targets() {
        return None;
    }
    Some(absolute(rule.spec.as_ref().unwrap_or(&layer.document), &layer.document))
}
