//! The rules of all files, as one list.

use indexmap::IndexMap;

use crate::parse::diagnostic::{Code, Problems};
use crate::parse::layer::{Layer, absolute};
use crate::parse::rule::Rule;

pub(crate) fn rules(layers: &[Layer], problems: &mut Problems) -> IndexMap<String, Rule> {
    let mut rules = IndexMap::new();
    for layer in layers {
        for (id, rule) in &layer.file.rules {
            let rule = placed(rule, layer);
            // A copy of a built-in file may repeat its rules.
            if rules.insert(id.clone(), rule.clone()).is_some_and(|first| !layer.is_overlay || first != rule) {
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

/// A rule with conditions holds in the revisions that its file changes, which list it, or in all if that changes none.
fn placed(rule: &Rule, layer: &Layer) -> Rule {
    let file = &layer.file;
    let has_targets = file.revision.is_some() || file.since.is_some() || !file.applies_to.is_empty();
    let spec = match rule.subject {
        None => rule.spec.clone(),
        Some(_) if has_targets => None,
        Some(_) => Some(absolute(rule.spec.as_ref().unwrap_or(&layer.document), &layer.document)),
    };
    Rule { spec, ..rule.clone() }
}
