//! The traced requirements of all files, by document.

use indexmap::IndexMap;

use crate::parse::diagnostic::{Code, Problems};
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
            if let Some((code, message)) = mistake(requirement, rules) {
                problems.add(code, &layer.origin.at(&["requirements", &position.to_string()]), message);
            }
        }
        documents.insert(document.clone(), layer.file.requirements.clone());
    }
    documents
}

fn mistake(requirement: &Requirement, rules: &IndexMap<String, Rule>) -> Option<(Code, String)> {
    let is_hex = |digits: &str, length| digits.len() == length && digits.bytes().all(|digit| digit.is_ascii_hexdigit());
    let has_reason = requirement.none.as_ref().is_some_and(|reason| !reason.trim().is_empty());
    if !requirement.fingerprint.split_once('-').is_some_and(|(exact, sketch)| is_hex(exact, 8) && is_hex(sketch, 32)) {
        Some((Code::Name, "this is no fingerprint; `registry trace --yaml` prints them".into()))
    } else if requirement.rules.is_empty() != has_reason {
        Some((Code::Incomplete, "give either the `rules` that account for it, or under `none` why no rule can".into()))
    } else {
        let unknown = requirement.rules.iter().find(|&id| !rules.contains_key(id))?;
        Some((Code::Dangling, format!("there is no rule {unknown}")))
    }
}
