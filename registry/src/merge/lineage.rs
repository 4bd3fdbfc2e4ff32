//! Which files make up each revision, and in what order.
//!
//! A *layer* is any file. A revision's *chain* is the files that it extends, and its *lineage* is their names. A *patch*
//! is a file outside every chain that changes revisions, such as an overlay or an extension that is always on.

use indexmap::IndexMap;

use super::revision::merge;
use crate::model::Revision;
use crate::parse::diagnostic::{Code, Problems};
use crate::parse::file::File;
use crate::parse::layer::Layer;
use crate::parse::names::no_revision;

/// The files of a revision's ancestors, oldest first, and then its own. Optional extensions can be among them.
type Chain<'a> = Vec<&'a Layer>;

/// Every revision, oldest first. Each is followed by itself with each optional extension that applies to it.
pub(crate) fn revisions(layers: &[Layer], problems: &mut Problems) -> Vec<Revision> {
    let mut revisions = Vec::new();
    for chain in RevisionFiles::new(layers, problems).chains(problems) {
        revisions.push(merge_chain(&chain, layers, problems));
        let lineage = lineage(&chain);
        for extension in layers.iter().filter(|layer| layer.file.optional && applies(&layer.file, &lineage)) {
            let is_already_on = chain.iter().any(|layer| layer.file.extension == extension.file.extension);
            if !is_already_on {
                let mut extended = chain.clone();
                extended.push(extension);
                revisions.push(merge_chain(&extended, layers, problems));
            }
        }
    }
    revisions
}

/// All files, with those that define a revision by its name.
struct RevisionFiles<'a> {
    layers: &'a [Layer],
    by_name: IndexMap<&'a str, &'a Layer>,
}

impl<'a> RevisionFiles<'a> {
    fn new(layers: &'a [Layer], problems: &mut Problems) -> Self {
        let mut by_name: IndexMap<&str, &Layer> = IndexMap::new();
        for layer in layers {
            let Some(name) = &layer.file.revision else { continue };
            let earlier = by_name.insert(name, layer);
            // An overlay may take a built-in revision's place.
            if earlier.is_some_and(|earlier| earlier.is_overlay == layer.is_overlay) {
                problems.add(Code::Duplicate, &layer.origin.at(&["revision"]), format!("{name} is already defined"));
            }
        }
        Self { layers, by_name }
    }

    /// The chain of each revision, oldest first.
    fn chains(&self, problems: &mut Problems) -> Vec<Chain<'a>> {
        let mut chains = Vec::from_iter(self.by_name.values().filter_map(|&own| self.chain_of(own, problems)));
        chains.sort_by_key(detection_priority);
        chains
    }

    fn chain_of(&self, own: &'a Layer, problems: &mut Problems) -> Option<Chain<'a>> {
        let mut chain = vec![own];
        while let Some(extends) = &chain[0].file.extends {
            let origin = chain[0].origin.at(&["extends"]);
            let parents = match self.parents(chain[0], extends) {
                Ok(parents) => parents,
                Err(message) => {
                    problems.add(Code::Dangling, &origin, message);
                    return None;
                }
            };
            if chain.len() > self.layers.len() {
                problems.add(Code::Dangling, &origin, "revisions extend in a circle");
                return None;
            }
            chain.splice(..0, parents);
        }
        Some(chain)
    }

    /// The files that an `extends` such as `draft-21+a+b` names.
    fn parents(&self, child: &Layer, extends: &str) -> Result<Chain<'a>, String> {
        let mut names = extends.split('+');
        let base = names.next().unwrap_or_default();
        let Some(revision) = self.parent_revision(child, base) else {
            return Err(no_revision(base, self.by_name.keys().copied()));
        };
        let mut parents = vec![revision];
        for name in names {
            let Some(extension) = self.optional_extension(name) else {
                return Err(format!("there is no optional extension {name}"));
            };
            parents.push(extension);
        }
        Ok(parents)
    }

    /// A built-in file never extends an overlay that took its parent's place, so it gets the first of that name.
    fn parent_revision(&self, child: &Layer, name: &str) -> Option<&'a Layer> {
        if child.is_overlay {
            self.by_name.get(name).copied()
        } else {
            self.layers.iter().find(|layer| layer.file.revision.as_deref() == Some(name))
        }
    }

    fn optional_extension(&self, name: &str) -> Option<&'a Layer> {
        self.layers.iter().find(|layer| layer.file.optional && layer.file.extension.as_deref() == Some(name))
    }
}

/// Of revisions that fit a feed equally well, detection takes the one with the highest priority. That is the one with the
/// most ancestors, and of those a built-in one before an overlay's.
fn detection_priority(chain: &Chain<'_>) -> (usize, bool) {
    let generations = chain.iter().filter(|layer| layer.file.revision.is_some()).count();
    let is_built_in = !chain.iter().any(|layer| layer.is_overlay);
    (generations, is_built_in)
}

/// The name of the revision that each file of a chain leads to, such as `v3`, `draft-21` and `draft-21+a`.
fn lineage(chain: &[&Layer]) -> Vec<String> {
    let mut names: Vec<String> = Vec::new();
    for layer in chain {
        let name = match &layer.file.revision {
            Some(revision) => revision.clone(),
            None => {
                let base = names.last().map_or("", String::as_str);
                let extension = layer.file.extension.as_deref().unwrap_or("");
                format!("{base}+{extension}")
            }
        };
        names.push(name);
    }
    names
}

/// Whether a file's `applies_to` or `since` takes in the revision at the end of `lineage`.
fn applies(file: &File, lineage: &[String]) -> bool {
    let Some(own) = lineage.last() else { return false };
    // What is said of a revision also holds with an optional extension turned on.
    let is_named = file.applies_to.iter().any(|target| own == target || own.starts_with(&format!("{target}+")));
    is_named || file.since.as_ref().is_some_and(|since| lineage.contains(since))
}

fn merge_chain(chain: &[&Layer], layers: &[Layer], problems: &mut Problems) -> Revision {
    let lineage = lineage(chain);
    let in_order = with_patches(chain, &lineage, layers);
    merge(lineage, chain, &in_order, problems)
}

/// A chain, with each patch that applies to it put in its place.
fn with_patches<'a>(chain: &[&'a Layer], lineage: &[String], layers: &'a [Layer]) -> Vec<&'a Layer> {
    let patches = Vec::from_iter(layers.iter().filter(|layer| !layer.file.optional && applies(&layer.file, lineage)));
    let mut in_order = Vec::new();
    for (&ancestor, name) in chain.iter().zip(lineage) {
        in_order.push(ancestor);
        in_order.extend(patches.iter().copied().filter(|patch| joins_at(patch) == Some(name)));
    }
    in_order.extend(patches.iter().copied().filter(|patch| joins_at(patch).is_none()));
    in_order
}

/// An extension with `since` joins right after that revision, so that later revisions can change it. Any other file
/// is applied after the whole chain.
fn joins_at(patch: &Layer) -> Option<&String> {
    if patch.file.extension.is_some() { patch.file.since.as_ref() } else { None }
}
