//! A file that has been read, and is ready to be merged.

use super::diagnostic::{Diagnostics, Origin};
use super::file::File;
use super::source::Source;

/// A parsed file and where it came from.
#[derive(Clone)]
pub(crate) struct Layer {
    pub(crate) file: File,
    pub(crate) origin: Origin,
    /// Its document, or its own name if it cites none.
    pub(crate) document: String,
    pub(crate) is_overlay: bool,
}

impl Layer {
    /// A revision's `§5.2` stays relative, so that revisions that inherit it cite their own document.
    pub(crate) fn cite(&self, citation: &str) -> String {
        if self.file.revision.is_some() { citation.to_owned() } else { absolute(citation, &self.document) }
    }
}

pub(crate) fn absolute(citation: &str, document: &str) -> String {
    if citation.starts_with('§') { format!("{document} {citation}") } else { citation.to_owned() }
}

/// Reads every file. Those from `first_overlay` on are a user's.
pub(crate) fn read_all(sources: &[Source], first_overlay: usize) -> Result<Vec<Layer>, Diagnostics> {
    let (mut layers, mut errors) = (Vec::new(), Vec::new());
    for (index, source) in sources.iter().enumerate() {
        match source.parse::<File>() {
            Ok(file) => layers.push(Layer {
                document: file.spec.clone().or(file.revision.clone()).unwrap_or_else(|| "an overlay".into()),
                file,
                origin: Origin { source: index, path: Vec::new() },
                is_overlay: index >= first_overlay,
            }),
            Err(error) => errors.push(*error),
        }
    }
    if errors.is_empty() { Ok(layers) } else { Err(Diagnostics(errors)) }
}
