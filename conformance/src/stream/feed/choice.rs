//! What the user has said of a session's revision.

use bmp::Revision;
use bmp::schema::Auto;

use crate::catalog::Catalog;
use crate::error::Result;

/// Which revision to read in.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Choice {
    /// The one that fits.
    Auto,
    /// This one.
    Exactly(&'static Revision),
    /// This one, and no time is spent on asking whether another fits better.
    Trusted(&'static Revision),
    /// This one, unless another evidently fits, so that one wrong claim is one finding.
    Claimed(&'static Revision),
}

impl Choice {
    /// `name` is `auto` or a revision's name. `variant` says how firmly a revision is meant.
    pub(crate) fn named(catalog: &Catalog, name: &str, variant: fn(&'static Revision) -> Self) -> Result<Self> {
        if name == "auto" { Ok(Self::Auto) } else { catalog.revision(name).map(variant) }
    }

    /// The revisions that are worth weighing.
    pub(super) fn candidates(self, catalog: &Catalog) -> Vec<&'static Revision> {
        catalog.revisions().iter().copied().filter(|revision| self.is_candidate(revision)).collect()
    }

    fn is_candidate(self, revision: &Revision) -> bool {
        if self.revision().is_some_and(|named| named.name == revision.name) {
            return true;
        }
        let is_rival_of_trusted = matches!(self, Self::Trusted(named) if named.version == revision.version);
        revision.auto != Auto::Never && !is_rival_of_trusted
    }

    /// The revision that was named, if one was.
    pub(super) fn revision(self) -> Option<&'static Revision> {
        match self {
            Self::Auto => None,
            Self::Exactly(named) | Self::Trusted(named) | Self::Claimed(named) => Some(named),
        }
    }
}
