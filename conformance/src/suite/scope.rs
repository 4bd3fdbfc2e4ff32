//! Which revisions a written vector runs under, and whose numbers it is assembled with.

use std::borrow::Cow;

use bmp::Revision;
use bmp_registry as registry;
use indexmap::IndexMap;

use super::file::{Common, Vector};
use super::follow::Side;
use super::generated;
use crate::catalog::Catalog;

/// How a vector gets to a revision that it runs under.
pub(super) enum Way<'a> {
    /// It was written for it.
    Direct,
    /// It was written for this one, which the revision extends or overlays.
    From(Side<'a>),
}

/// The vectors of one file, and the registry that their author had.
pub(super) struct Scope<'a> {
    pub(super) common: &'a Common,
    pub(super) catalog: &'a Catalog,
    pub(super) written_for: &'a Catalog,
}

impl<'a> Scope<'a> {
    /// `None` if the vector is not about this revision at all.
    pub(super) fn way(&self, vector: &Vector, revision: &'static Revision) -> Option<Way<'a>> {
        let target = self.catalog.model(revision);
        if vector.extension.as_ref().is_some_and(|extension| !target.extensions.contains(extension)) {
            return None;
        }
        let (base, source) = target.lineage.iter().rev().find_map(|name| self.source(vector, name))?;
        let is_named = vector.revisions.iter().any(|name| name == base.revision.name);
        let inherits =
            vector.since.as_ref().map_or(vector.revisions.is_empty(), |since| base.model().descends_from(since));
        let is_unchanged = std::ptr::eq(self.catalog, self.written_for) || !target.overlaid;
        let is_direct = source.revision.name == revision.name && is_unchanged;
        (is_named || inherits).then_some(if is_direct { Way::Direct } else { Way::From(source) })
    }

    /// The nearest pinned revision, if this one is another or has changed.
    pub(super) fn origin(&self, revision: &'static Revision) -> Option<Side<'a>> {
        match self.way(&Vector::default(), revision)? {
            Way::From(side) => Some(side),
            Way::Direct => None,
        }
    }

    /// The revision of this name, and the same with the vector's extension, if the vector can be assembled for it.
    fn source(&self, vector: &Vector, name: &str) -> Option<(Side<'a>, Side<'a>)> {
        let side = |name: &str| Some(Side { catalog: self.written_for, revision: self.written_for.find(name)? });
        let is_named = vector.revisions.iter().chain(&vector.since).any(|named| named == name);
        let base = side(name).filter(|_| is_named || self.common.revisions.contains_key(name))?;
        match vector.extension.as_ref().filter(|extension| !base.model().extensions.contains(extension)) {
            Some(extension) => Some((base, side(&format!("{name}+{extension}"))?)),
            None => Some((base, base)),
        }
    }

    /// The numbers of a revision that a vector was written for: those of `common.yaml`, unless an overlay rules them out.
    pub(super) fn numbers(&self, revision: &Revision) -> Cow<'a, IndexMap<String, String>> {
        let model: &registry::Revision = self.written_for.model(revision);
        let is_base = |name: &&String| model.name == **name || model.name.starts_with(&format!("{name}+"));
        let pinned = model.lineage.iter().rev().filter(is_base).find_map(|name| self.common.revisions.get(name));
        pinned.filter(|_| !model.overlaid).map_or_else(|| Cow::Owned(generated::parts(model)), Cow::Borrowed)
    }
}
