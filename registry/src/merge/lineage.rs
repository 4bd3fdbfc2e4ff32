//! Which files make up each revision, and in what order.

use indexmap::IndexMap;

use super::revision::merge;
use crate::model::Revision;
use crate::parse::diagnostic::{Code, Problems};
use crate::parse::file::File;
use crate::parse::layer::Layer;
use crate::parse::names::no_revision;

pub(crate) fn revisions(layers: &[Layer], problems: &mut Problems) -> Vec<Revision> {
    let mut by_name: IndexMap<&str, &Layer> = IndexMap::new();
    for layer in layers {
        if let Some(name) = &layer.file.revision
            && by_name.insert(name, layer).is_some()
        {
            problems.add(Code::Duplicate, &layer.origin.at(&["revision"]), format!("{name} is already defined"));
        }
    }
    let mut chains: Vec<Vec<&Layer>> = by_name.values().filter_map(|own| ancestry(own, &by_name, problems)).collect();
    chains.sort_by_key(|chain| (chain.iter().any(|layer| layer.is_overlay), chain.len()));

    let mut revisions = Vec::new();
    for chain in chains {
        let lineage: Vec<String> = chain.iter().filter_map(|layer| layer.file.revision.clone()).collect();
        revisions.push(assemble(&chain, lineage.clone(), None, layers, problems));
        for option in layers.iter().filter(|layer| layer.file.optional && applies(&layer.file, &lineage)) {
            let name = format!("{}+{}", lineage[lineage.len() - 1], option.file.extension.as_deref().unwrap_or(""));
            let mut revision = assemble(&chain, [&lineage[..], &[name]].concat(), Some(option), layers, problems);
            (revision.default, revision.provisional) = (false, true);
            revisions.push(revision);
        }
    }
    revisions
}

/// The files of a revision's ancestors, oldest first, and then its own.
fn ancestry<'a>(own: &'a Layer, all: &IndexMap<&str, &'a Layer>, problems: &mut Problems) -> Option<Vec<&'a Layer>> {
    let mut chain = vec![own];
    while let Some(parent) = &chain[0].file.extends {
        let origin = chain[0].origin.at(&["extends"]);
        match all.get(parent.as_str()) {
            None => problems.add(Code::Dangling, &origin, no_revision(parent, all.keys().copied())),
            Some(_) if chain.len() > all.len() => problems.add(Code::Dangling, &origin, "revisions extend in a circle"),
            Some(parent) => {
                chain.insert(0, parent);
                continue;
            }
        }
        return None;
    }
    Some(chain)
}

fn applies(file: &File, lineage: &[String]) -> bool {
    // What is said of a revision also holds with an optional extension turned on.
    let names =
        |target: &String| lineage.last().is_some_and(|own| own == target || own.starts_with(&format!("{target}+")));
    file.applies_to.iter().any(names) || file.since.as_ref().is_some_and(|since| lineage.contains(since))
}

fn assemble(
    chain: &[&Layer],
    lineage: Vec<String>,
    option: Option<&Layer>,
    all: &[Layer],
    problems: &mut Problems,
) -> Revision {
    // An extension joins at the revision that it starts from, so that later revisions can change it.
    let joins_early = |layer: &Layer| layer.file.extension.is_some() && layer.file.since.is_some();
    let patches = || all.iter().filter(|layer| !layer.file.optional && applies(&layer.file, &lineage));
    let mut layers = Vec::new();
    for &ancestor in chain {
        layers.push(ancestor);
        layers.extend(patches().filter(|layer| joins_early(layer) && layer.file.since == ancestor.file.revision));
    }
    layers.extend(option);
    layers.extend(patches().filter(|layer| !joins_early(layer)));
    merge(lineage.clone(), chain[chain.len() - 1], &layers, problems)
}
