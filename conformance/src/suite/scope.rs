//! Which revisions a written vector runs under, and whose numbers it is assembled with.
//!
//! `common.yaml` has a copy of the numbers of each built-in revision, which is said to *pin* it. A vector is assembled
//! for a pinned revision, or one that it names. Under any other, it is borrowed from the nearest such ancestor.

use std::borrow::Cow;

use bmp::Revision;
use bmp_registry as registry;
use indexmap::IndexMap;

use super::catalog_revision::CatalogRevision;
use super::file::{Common, Vector};
use super::parts;
use crate::catalog::Catalog;

/// Which revision a vector was written for, as seen from one that it is to run under.
pub(super) enum WrittenFor<'a> {
    ThisRevision,
    /// This one, which the revision extends or overlays.
    Ancestor(CatalogRevision<'a>),
    /// The vector is not about the revision at all.
    Others,
}

/// A revision that a vector can be assembled for.
struct Candidate<'a> {
    base: CatalogRevision<'a>,
    /// `base` with the vector's extension turned on, if the vector needs one.
    extended: CatalogRevision<'a>,
}

/// What decides the revisions of one file's vectors.
pub(super) struct Scope<'a> {
    pub(super) common: &'a Common,
    pub(super) catalog: &'a Catalog,
    /// The catalog that the file's author had, which may lack the overlays of `catalog`.
    pub(super) authors_catalog: &'a Catalog,
}

impl<'a> Scope<'a> {
    pub(super) fn written_for(&self, vector: &Vector, revision: &'static Revision) -> WrittenFor<'a> {
        let target = self.catalog.model(revision);
        if vector.extension.as_ref().is_some_and(|extension| !target.extensions.contains(extension)) {
            return WrittenFor::Others;
        }
        match self.nearest_candidate(vector, target) {
            Some(nearest) if !runs_under(vector, nearest.base) => WrittenFor::Others,
            Some(nearest) if self.is_as_the_author_had_it(nearest.extended, target) => WrittenFor::ThisRevision,
            Some(nearest) => WrittenFor::Ancestor(nearest.extended),
            None => WrittenFor::Others,
        }
    }

    /// `target` itself, or else the latest revision that it extends, of those that the vector can be assembled for.
    fn nearest_candidate(&self, vector: &Vector, target: &registry::Revision) -> Option<Candidate<'a>> {
        target.lineage.iter().rev().find_map(|name| self.candidate(vector, name))
    }

    /// Whether `target` is the very revision that the author wrote for, with no overlay that the author lacked.
    fn is_as_the_author_had_it(&self, written_for: CatalogRevision<'_>, target: &registry::Revision) -> bool {
        // A user's file is written with the user's overlays, and with no overlays there is only one catalog.
        let author_had_our_overlays = std::ptr::eq(self.catalog, self.authors_catalog);
        written_for.revision.name == target.name && (author_had_our_overlays || !target.overlaid)
    }

    /// The nearest revision that `common.yaml` pins, unless that is this very one and no overlay has changed it.
    pub(super) fn pinned_ancestor(&self, revision: &'static Revision) -> Option<CatalogRevision<'a>> {
        let for_every_pinned_revision = Vector::default();
        match self.written_for(&for_every_pinned_revision, revision) {
            WrittenFor::Ancestor(ancestor) => Some(ancestor),
            WrittenFor::ThisRevision | WrittenFor::Others => None,
        }
    }

    /// The revision of this name, if the vector names it or `common.yaml` pins it.
    fn candidate(&self, vector: &Vector, name: &str) -> Option<Candidate<'a>> {
        if !vector.names_revision(name) && !self.common.revisions.contains_key(name) {
            return None;
        }
        let base = CatalogRevision::find(self.authors_catalog, name)?;
        let extended = match &vector.extension {
            Some(extension) if !base.model().extensions.contains(extension) => {
                CatalogRevision::find(self.authors_catalog, &format!("{name}+{extension}"))?
            }
            _ => base,
        };
        Some(Candidate { base, extended })
    }

    /// The parts with the numbers of a revision that a vector was written for.
    pub(super) fn numbers(&self, revision: &Revision) -> Cow<'a, IndexMap<String, String>> {
        let model = self.authors_catalog.model(revision);
        match self.pinned_numbers(model) {
            Some(pinned) => Cow::Borrowed(pinned),
            None => Cow::Owned(parts::from_registry(model)),
        }
    }

    /// The numbers that `common.yaml` has for a revision or for its base, unless an overlay rules them out.
    fn pinned_numbers(&self, revision: &registry::Revision) -> Option<&'a IndexMap<String, String>> {
        if revision.overlaid {
            return None;
        }
        let nearest_first = revision.lineage.iter().rev();
        nearest_first.filter(|name| is_based_on(revision, name)).find_map(|name| self.common.revisions.get(name))
    }
}

/// Whether the vector's `revisions` and `since` take in a revision. With neither, they take in every one.
fn runs_under(vector: &Vector, base: CatalogRevision<'_>) -> bool {
    if vector.revisions.iter().any(|name| name == base.revision.name) {
        return true;
    }
    match &vector.since {
        Some(since) => base.model().descends_from(since),
        None => vector.revisions.is_empty(),
    }
}

/// Whether a revision is the one of this name, with or without extensions.
fn is_based_on(revision: &registry::Revision, name: &str) -> bool {
    revision.name == name || revision.name.starts_with(&format!("{name}+"))
}
