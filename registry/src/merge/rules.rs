//! The rules of all files, as one list.

use indexmap::IndexMap;

use crate::parse::diagnostic::{Code, Problems};
use crate::parse::file::Rule;
use crate::parse::layer::Layer;

pub(crate) fn rules(layers: &[Layer], problems: &mut Problems) -> IndexMap<String, Rule> {
    let mut rules = IndexMap::new();
    for layer in layers {
        for (id, rule) in &layer.file.rules {
            if rules.insert(id.clone(), rule.clone()).is_some() {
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
