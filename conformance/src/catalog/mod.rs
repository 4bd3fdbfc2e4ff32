//! The registry and the codec's tables, with a user's overlays in both.

mod leak;
mod lower;
mod lower_fields;

use std::sync::OnceLock;

use bmp::code::MessageType;
use bmp::{Revision, revisions};
use bmp_registry::{Entry, Registry, Source};

use crate::english::either;
use crate::error::{Result, fail};

pub(crate) struct Catalog {
    /// Decoding needs only the codec's tables, so the YAML is not read until something wants it.
    registry: OnceLock<Registry>,
    revisions: &'static [&'static Revision],
    has_overlays: bool,
}

impl Catalog {
    pub(crate) fn built_in() -> Self {
        Self { registry: OnceLock::new(), revisions: revisions::ALL, has_overlays: false }
    }

    pub(crate) fn with_overlays(overlays: Vec<Source>) -> Result<Self> {
        if overlays.is_empty() {
            return Ok(Self::built_in());
        }
        Self::of(Registry::load(Source::built_in(), overlays)?)
    }

    /// Makes the codec's tables at run time. They live as long as the program, as generated ones do.
    pub(crate) fn of(registry: Registry) -> Result<Self> {
        refuse_new_versions(&registry)?;
        let revisions = lower::revisions(&registry);
        refuse_renumbered_messages(&revisions)?;
        Ok(Self { registry: registry.into(), revisions: revisions.leak(), has_overlays: true })
    }

    pub(crate) fn registry(&self) -> &Registry {
        self.registry.get_or_init(|| Registry::built_in_again().expect("the codec was built from it"))
    }

    /// Every revision, oldest first.
    pub(crate) fn revisions(&self) -> &'static [&'static Revision] {
        self.revisions
    }

    pub(crate) fn has_overlays(&self) -> bool {
        self.has_overlays
    }

    pub(crate) fn find(&self, name: &str) -> Option<&'static Revision> {
        self.revisions.iter().find(|revision| revision.name == name).copied()
    }

    pub(crate) fn revision(&self, name: &str) -> Result<&'static Revision> {
        if let Some(revision) = self.find(name) {
            return Ok(revision);
        }
        if name.matches('+').count() > 1 {
            return Err(fail!(
                "for several extensions at once, give an --overlay with a `revision` that has `extends: {name}`"
            ));
        }
        let names = self.revisions.iter().map(|revision| revision.name);
        let (extended, plain): (Vec<_>, Vec<_>) = names.partition(|name| name.contains('+'));
        Err(fail!("there is no revision {name:?}; choose {}", either(plain.iter().chain(&extended))))
    }

    /// The revision that messages of this version are built in unless another is named.
    ///
    /// It is the codec's default if that has this version, and otherwise the oldest that does.
    pub(crate) fn default_for(&self, version: u8) -> Option<&'static Revision> {
        match self.find(revisions::DEFAULT.name) {
            Some(default) if default.version == version => Some(default),
            _ => self.revisions.iter().find(|revision| revision.version == version).copied(),
        }
    }

    /// All that the registry says of a revision.
    pub(crate) fn model(&self, revision: &Revision) -> &bmp_registry::Revision {
        self.registry().revision(revision.name).expect("each of the codec's revisions was made from one")
    }

    /// All that the registry says of a TLV.
    pub(crate) fn entry(&self, revision: &Revision, table: &str, name: &str) -> Option<&Entry> {
        self.model(revision).tables.get(table)?.entries.get(name)
    }
}

fn refuse_new_versions(registry: &Registry) -> Result<()> {
    for revision in &registry.revisions {
        if !revisions::VERSIONS.contains(&revision.version) {
            return Err(fail!("{} has a new version byte, which takes a rebuild and not an overlay", revision.name));
        }
    }
    Ok(())
}

/// The codec tells the standard messages apart by constants, so no overlay can change their numbers.
fn refuse_renumbered_messages(all: &[&'static Revision]) -> Result<()> {
    for code in (0..=u8::MAX).map(MessageType) {
        let Some(name) = code.name_in(revisions::DEFAULT) else { continue };
        if all.iter().any(|revision| code.name_in(revision) != Some(name)) {
            return Err(fail!("the message type {name} has a new number, which takes a rebuild and not an overlay"));
        }
    }
    Ok(())
}

/// What to say of a message type that `revision` lacks and another of `all` has.
///
/// An extension of the same revision is the best one to suggest, and then a revision of the same version.
pub(crate) fn hint_for_type(all: &[&'static Revision], revision: &Revision, code: u8) -> Option<String> {
    let with_type = all.iter().filter(|other| other.message(code).is_some());
    let closest = with_type.max_by_key(|other| {
        let has_same_base = base_name(other) == base_name(revision);
        let has_same_version = other.version == revision.version;
        (has_same_base, has_same_version)
    })?;
    let message = closest.message(code)?;
    let source = match closest.name.split_once('+') {
        Some((_, extension)) => format!("the extension +{extension}"),
        None => closest.name.to_owned(),
    };
    Some(format!("{source} has a `{}` message of type {code}, which `--revision {}` reads", message.name, closest.name))
}

/// A revision's name without its extension.
fn base_name(revision: &Revision) -> &str {
    revision.name.split_once('+').map_or(revision.name, |(base, _)| base)
}
