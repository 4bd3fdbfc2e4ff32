//! The registry and the codec's tables, with a user's overlays in both.

mod lower;

use std::sync::OnceLock;

use bmp::code::MessageType;
use bmp::schema::TlvTable;
use bmp::{Revision, revisions};
use bmp_registry::{Entry, Registry, Source};

use crate::english::either;
use crate::error::{Result, fail};

pub(crate) struct Catalog {
    /// Decoding needs only the codec's tables, so the YAML is not read until something wants it.
    registry: OnceLock<Registry>,
    revisions: Vec<&'static Revision>,
}

impl Catalog {
    pub(crate) fn built_in() -> Self {
        Self { registry: OnceLock::new(), revisions: revisions::ALL.to_vec() }
    }

    pub(crate) fn with_overlays(overlays: Vec<Source>) -> Result<Self> {
        if overlays.is_empty() {
            return Ok(Self::built_in());
        }
        Self::of(Registry::load(Source::built_in(), overlays)?)
    }

    /// Makes the codec's tables at run time. They live as long as the program, as generated ones do.
    pub(crate) fn of(registry: Registry) -> Result<Self> {
        if let Some(new) = registry.revisions.iter().find(|it| !revisions::VERSIONS.contains(&it.version)) {
            return Err(fail!("{} has a new version byte, which takes a rebuild and not an overlay", new.name));
        }
        let revisions = Vec::from_iter(registry.revisions.iter().map(|revision| lower::revision(&registry, revision)));
        // The codec tells messages apart by constants.
        for code in (0..=u8::MAX).map(MessageType) {
            let Some(name) = code.name_in(revisions::DEFAULT) else { continue };
            if revisions.iter().any(|revision| code.name_in(revision) != Some(name)) {
                return Err(fail!(
                    "the message type {name} has a new number, which takes a rebuild and not an overlay"
                ));
            }
        }
        Ok(Self { registry: registry.into(), revisions })
    }

    pub(crate) fn registry(&self) -> &Registry {
        self.registry.get_or_init(|| Registry::built_in().expect("the codec was built from it"))
    }

    /// Every revision, oldest first.
    pub(crate) fn revisions(&self) -> &[&'static Revision] {
        &self.revisions
    }

    pub(crate) fn revision(&self, name: &str) -> Result<&'static Revision> {
        let names = || either(self.revisions.iter().map(|revision| revision.name));
        let found = self.revisions.iter().find(|revision| revision.name == name);
        found.copied().ok_or_else(|| fail!("there is no revision {name:?}; choose {}", names()))
    }

    /// The revision that messages of this version are built in unless another is named.
    pub(crate) fn default_for(&self, version: u8) -> Option<&'static Revision> {
        let is_default = |revision: &&&Revision| revision.name == revisions::DEFAULT.name;
        self.revisions.iter().filter(|revision| revision.version == version).max_by_key(is_default).copied()
    }

    /// All that the registry says of a revision.
    pub(crate) fn model(&self, revision: &Revision) -> &bmp_registry::Revision {
        self.registry().revision(revision.name).expect("each of the codec's revisions was made from one")
    }

    /// All that the registry says of a TLV.
    pub(crate) fn entry(&self, revision: &Revision, table: TlvTable, name: &str) -> Option<&Entry> {
        self.model(revision).tables.get(table.name())?.entries.get(name)
    }
}
