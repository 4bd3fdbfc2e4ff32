//! What a file of vectors must keep to, beyond its schema.

use std::collections::HashSet;

use bmp_registry::{Registry, Source};

use super::file::{Vector, VectorFile};
use super::turn;
use crate::error::Result;

/// `ids` are those of the files before this one, and gains this one's.
pub(super) fn file<'f>(
    source: &Source,
    file: &'f VectorFile,
    registry: &Registry,
    ids: &mut HashSet<&'f str>,
) -> Result<()> {
    for (position, vector) in file.cases.iter().enumerate() {
        let repeated = (!ids.insert(&vector.id)).then(|| format!("{} is already a case", vector.id));
        if let Some(complaint) = repeated
            .or_else(|| flaw(vector))
            .or_else(|| unknown_name(vector, registry))
            .or_else(|| turn::impossibility(&vector.then))
        {
            return Err(source.complain(&["cases", &position.to_string()], complaint).into());
        }
    }
    Ok(())
}

fn flaw(vector: &Vector) -> Option<String> {
    let is_word =
        |word: &str| !word.is_empty() && word.bytes().all(|it| matches!(it, b'a'..=b'z' | b'0'..=b'9' | b'-'));
    let demands = [
        // IDs become file names.
        (vector.id.split('/').all(is_word), "an ID is lower-case words, with `-` and `/` between them"),
        (!vector.rules.is_empty(), "a case covers at least one rule"),
        (vector.should.is_none() || vector.survive.is_none(), "a case has `should` or `survive`, not both"),
        (vector.never.iter().all(|event| event.contains_key("event")), "each item of `never` needs an `event`"),
        (vector.then.is_empty() || vector.alternatives.is_empty(), "a case has `then` or `alternatives`, not both"),
        (vector.levels.keys().all(|rule| vector.findings.contains(rule)), "each rule of `levels` is one of `findings`"),
    ];
    demands.into_iter().find(|(is_met, _)| !is_met).map(|(_, demand)| demand.into())
}

fn unknown_name(vector: &Vector, registry: &Registry) -> Option<String> {
    let rule = vector.rules.iter().chain(&vector.findings).find(|&id| !registry.rules.contains_key(id));
    let revision = vector.revisions.iter().chain(&vector.since).find(|name| registry.revision(name).is_none());
    let extension =
        vector.extension.iter().find(|name| registry.revisions.iter().all(|it| !it.extensions.contains(name)));
    let unknown = [("rule", rule), ("revision", revision), ("optional extension", extension)];
    unknown.into_iter().find_map(|(kind, name)| Some(format!("there is no {kind} {}", name?)))
}
