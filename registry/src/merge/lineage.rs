//! Which files make up each revision, and in what order.

use indexmap::IndexMap;

use super::revision::merge;
use crate::model::Revision;
use crate::parse::diagnostic::{Code, Problems};
use crate::parse::file::File;
use crate::parse::layer::Layer;
use crate::parse::names::no_revision;

/// The files of a revision's ancestors, oldest first, and then its own. Optional extensions can be among them.
type Chain<'a> = Vec<&'a Layer>;

pub(crate) fn revisions(layers: &[Layer], problems: &mut Problems) -> Vec<Revision> {
    let mut by_name: IndexMap<&str, &Layer> = IndexMap::new();
    for layer in layers {
        // An overlay may take a built-in revision's place.
        if let Some(name) = &layer.file.revision
            && by_name.insert(name, layer).is_some_and(|earlier| earlier.is_overlay == layer.is_overlay)
        {
            problems.add(Code::Duplicate, &layer.origin.at(&["revision"]), format!("{name} is already defined"));
        }
    }
    let family = Family { layers, by_name };
    let mut chains: Vec<Chain<'_>> = family.by_name.values().filter_map(|own| family.ancestry(own, problems)).collect();
    // Detection gives a tie to the last, so an overlay's revision goes before a built-in one that is as new.
    chains.sort_by_key(|chain| {
        let generations = chain.iter().filter(|layer| layer.file.revision.is_some()).count();
        (generations, !chain.iter().any(|layer| layer.is_overlay))
    });

    let mut revisions = Vec::new();
    for chain in chains {
        revisions.push(assemble(&chain, layers, problems));
        let lineage = lineage(&chain);
        for option in layers.iter().filter(|layer| layer.file.optional && applies(&layer.file, &lineage)) {
            if !chain.iter().any(|layer| layer.file.extension == option.file.extension) {
                revisions.push(assemble(&[&chain[..], &[option]].concat(), layers, problems));
            }
        }
    }
    revisions
}

struct Family<'a> {
    layers: &'a [Layer],
    by_name: IndexMap<&'a str, &'a Layer>,
}

impl<'a> Family<'a> {
    fn ancestry(&self, own: &'a Layer, problems: &mut Problems) -> Option<Chain<'a>> {
        let mut chain = vec![own];
        while let Some(parent) = &chain[0].file.extends {
            let origin = chain[0].origin.at(&["extends"]);
            match self.parents(chain[0], parent) {
                Err(message) => problems.add(Code::Dangling, &origin, message),
                Ok(_) if chain.len() > self.layers.len() => {
                    problems.add(Code::Dangling, &origin, "revisions extend in a circle")
                }
                Ok(parents) => {
                    chain.splice(..0, parents);
                    continue;
                }
            }
            return None;
        }
        Some(chain)
    }

    /// The files that `draft-21+a+b` names. What is built in never extends an overlay that took its parent's place.
    fn parents(&self, child: &Layer, name: &str) -> Result<Chain<'a>, String> {
        let mut parts = name.split('+');
        let base = parts.next().unwrap_or_default();
        let first = || self.layers.iter().find(|layer| layer.file.revision.as_deref() == Some(base));
        let revision = if child.is_overlay { self.by_name.get(base).copied() } else { first() };
        let mut parents = vec![revision.ok_or_else(|| no_revision(base, self.by_name.keys().copied()))?];
        for part in parts {
            let is_named = |layer: &&Layer| layer.file.optional && layer.file.extension.as_deref() == Some(part);
            let extension = self.layers.iter().find(is_named);
            parents.push(extension.ok_or_else(|| format!("there is no optional extension {part}"))?);
        }
        Ok(parents)
    }
}

fn lineage(chain: &[&Layer]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for file in chain.iter().map(|layer| &layer.file) {
        let extended =
            || format!("{}+{}", names.last().map_or("", String::as_str), file.extension.as_deref().unwrap_or(""));
        names.push(file.revision.clone().unwrap_or_else(extended));
    }
    names
}

fn applies(file: &File, lineage: &[String]) -> bool {
    // What is said of a revision also holds with an optional extension turned on.
    let names =
        |target: &String| lineage.last().is_some_and(|own| own == target || own.starts_with(&format!("{target}+")));
    file.applies_to.iter().any(names) || file.since.as_ref().is_some_and(|since| lineage.contains(since))
}

fn assemble(chain: &[&Layer], all: &[Layer], problems: &mut Problems) -> Revision {
    let lineage = lineage(chain);
    // An extension joins at the revision that it starts from, so that later revisions can change it.
    let joins_early = |layer: &Layer| layer.file.extension.is_some() && layer.file.since.is_some();
    let patches = || all.iter().filter(|layer| !layer.file.optional && applies(&layer.file, &lineage));
    let mut layers = Vec::new();
    for (&ancestor, name) in chain.iter().zip(&lineage) {
        layers.push(ancestor);
        layers.extend(patches().filter(|layer| joins_early(layer) && layer.file.since.as_ref() == Some(name)));
    }
    layers.extend(patches().filter(|layer| !joins_early(layer)));
    merge(lineage.clone(), chain, &layers, problems)
}
