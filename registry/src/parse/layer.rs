//! A file that has been read, and is ready to be merged.

use std::thread;

use super::diagnostic::{Diagnostics, Origin};
use super::file::File;
use super::source::Source;

/// A parsed file and where it came from.
#[derive(Clone)]
pub(crate) struct Layer {
    pub(crate) file: File,
    pub(crate) origin: Origin,
    /// The document that the file cites or, if it cites none, its own name.
    pub(crate) document: String,
    pub(crate) is_overlay: bool,
}

impl Layer {
    /// `source` is the file's position among all.
    fn new(file: File, source: usize, is_overlay: bool) -> Self {
        let document = file.spec.clone().or(file.revision.clone()).unwrap_or_else(|| "an overlay".into());
        Self { file, origin: Origin { source, path: Vec::new() }, document, is_overlay }
    }

    /// A revision's `§5.2` stays relative, so that revisions that inherit it cite their own document.
    pub(crate) fn cite(&self, citation: &str) -> String {
        if self.file.revision.is_some() { citation.to_owned() } else { absolute(citation, &self.document) }
    }
}

/// Puts the name of `document` before a citation that is only a section, such as `§5.2`.
pub(crate) fn absolute(citation: &str, document: &str) -> String {
    if citation.starts_with('§') { format!("{document} {citation}") } else { citation.to_owned() }
}

/// Reads every file. Those from `first_overlay` on are a user's.
pub(crate) fn read_all(sources: &[Source], first_overlay: usize) -> Result<Vec<Layer>, Diagnostics> {
    let mut layers = Vec::new();
    let mut errors = Vec::new();
    for (index, source) in sources.iter().enumerate() {
        match source.parse::<File>() {
            Ok(file) => layers.push(Layer::new(file, index, index >= first_overlay)),
            Err(error) => errors.push(*error),
        }
    }
    if errors.is_empty() { Ok(layers) } else { Err(Diagnostics(errors)) }
}

/// Reads files that [`read_all`] has accepted before, half of them on another thread.
pub(crate) fn read_all_again(sources: &[Source]) -> Option<Vec<Layer>> {
    thread::scope(|scope| {
        let other_thread = thread::Builder::new().spawn_scoped(scope, || read_every_other(sources, 1)).ok()?;
        let mut layers = read_every_other(sources, 0)?;
        let other_half = other_thread.join().ok()?;
        layers.extend(other_half?);
        layers.sort_by_key(|layer| layer.origin.source);
        Some(layers)
    })
}

fn read_every_other(sources: &[Source], first: usize) -> Option<Vec<Layer>> {
    let mut layers = Vec::new();
    for (index, source) in sources.iter().enumerate().skip(first).step_by(2) {
        layers.push(Layer::new(source.parse_again()?, index, false));
    }
    Some(layers)
}
