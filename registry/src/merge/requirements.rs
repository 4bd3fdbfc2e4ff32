//! The traced requirements of all files, by document.

use indexmap::IndexMap;

use crate::parse::diagnostic::{Code, Mistake, Problems};
use crate::parse::layer::Layer;
use crate::parse::rule::{Requirement, Rule};

/// A later file's list for a document takes the place of an earlier one's.
pub(crate) fn requirements(
    layers: &[Layer],
    rules: &IndexMap<String, Rule>,
    problems: &mut Problems,
) -> IndexMap<String, Vec<Requirement>> {
    let mut documents = IndexMap::new();
    for layer in layers.iter().filter(|layer| !layer.file.requirements.is_empty()) {
        let Some(document) = &layer.file.spec else {
            let message = "say whose these are, with `spec: RFC 7854` or the name of a draft";
            problems.add(Code::Incomplete, &layer.origin.at(&["requirements"]), message);
            continue;
        };
        for (position, requirement) in layer.file.requirements.iter().enumerate() {
            if let Err(Mistake { code, message }) = check_requirement(requirement, rules) {
                problems.add(code, &layer.origin.at(&["requirements", &position.to_string()]), message);
            }
        }
        documents.insert(document.clone(), layer.file.requirements.clone());
    }
    documents
}

fn check_requirement(requirement: &Requirement, rules: &IndexMap<String, Rule>) -> Result<(), Mistake> {
    if !is_fingerprint(&requirement.fingerprint) {
        return Err(Mistake::new(Code::Name, "this is no fingerprint; `registry trace --yaml` prints them"));
    }
    let has_rules = !requirement.rules.is_empty();
    let has_reason = requirement.none.as_ref().is_some_and(|reason| !reason.trim().is_empty());
    if has_rules == has_reason {
        let message = "give either the `rules` that account for it, or under `none` why no rule can";
        return Err(Mistake::new(Code::Incomplete, message));
    }
    if let Some(unknown) = requirement.rules.iter().find(|&id| !rules.contains_key(id)) {
        return Err(Mistake::new(Code::Dangling, format!("there is no rule {unknown}")));
    }
    Ok(())
}

fn is_fingerprint(text: &str) -> bool {
    let Some((exact, sketch)) = text.split_once('-') else { return false };
    is_hex(exact, 8) && is_hex(sketch, 32)
}

fn is_hex(digits: &str, length: usize) -> bool {
    digits.len() == length && digits.bytes().all(|digit| digit.is_ascii_hexdigit())
}
