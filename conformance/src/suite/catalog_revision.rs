//! A revision as one catalog has it. Under an overlay, the same name can mean two things.

use bmp::Revision;
use bmp_registry::{self as registry, Level, Registry};

use crate::catalog::Catalog;

#[derive(Clone, Copy)]
pub(super) struct CatalogRevision<'a> {
    pub(super) catalog: &'a Catalog,
    pub(super) revision: &'static Revision,
}

impl<'a> CatalogRevision<'a> {
    pub(super) fn find(catalog: &'a Catalog, name: &str) -> Option<Self> {
        Some(Self { catalog, revision: catalog.find(name)? })
    }

    pub(super) fn model(&self) -> &'a registry::Revision {
        self.catalog.model(self.revision)
    }

    pub(super) fn registry(&self) -> &'a Registry {
        self.catalog.registry()
    }

    /// How grave a breach of a rule is here. `None` if the rule does not hold.
    pub(super) fn level_of(&self, rule: &str) -> Option<Level> {
        self.registry().citation(rule, self.model())?;
        Some(self.registry().rules.get(rule)?.level)
    }
}
