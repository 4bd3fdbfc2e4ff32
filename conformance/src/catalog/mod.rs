//! The registry and the codec's tables, with a user's overlays in both.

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
        if let Some(new) = registry.revisions.iter().find(|it| !revisions::VERSIONS.contains(&it.version)) {
            return Err(fail!("{} has a new version byte, which takes a rebuild and not an overlay", new.name));
        }
        let revisions = lower::revisions(&registry);
        // The codec tells messages apart by constants.
        for code in (0..=u8::MAX).map(MessageType) {
            let Some(name) = code.name_in(revisions::DEFAULT) else { continue };
            if revisions.iter().any(|revision| code.name_in(revision) != Some(name)) {
                return Err(fail!(
                    "the message type {name} has a new number, which takes a rebuild and not an overlay"
                ));
            }
        }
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
        let (extended, plain): (Vec<_>, Vec<_>) =
            self.revisions.iter().map(|it| it.name).partition(|name| name.contains('+'));
        let names = || either(plain.iter().chain(&extended));
        self.find(name).ok_or_else(|| match name.matches('+').count() {
            0 | 1 => fail!("there is no revision {name:?}; choose {}", names()),
            _ => {
                fail!("for several extensions at once, give an --overlay with a `revision` that has `extends: {name}`")
            }
        })
    }

    /// The revision that messages of this version are built in unless another is named.
    pub(crate) fn default_for(&self, version: u8) -> Option<&'static Revision> {
        let is_default = |revision: &&&Revision| revision.name == revisions::DEFAULT.name;
        let of_version = self.revisions.iter().filter(|revision| revision.version == version);
        of_version.rev().max_by_key(is_default).copied()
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

/// What to say of a message type that `revision` lacks and another of `all` has: one with an extension, if there is one.
pub(crate) fn hint_for_type(all: &[&'static Revision], revision: &Revision, code: u8) -> Option<String> {
    let knowing = all.iter().filter_map(|other| Some((other, other.message(code)?)));
    let closeness = |other: &Revision| {
        (other.name.split('+').next() == revision.name.split('+').next(), other.version == revision.version)
    };
    let (other, message) = knowing.max_by_key(|(other, _)| closeness(other))?;
    let source =
        other.name.split_once('+').map_or(other.name.into(), |(_, extension)| format!("the extension +{extension}"));
    Some(format!("{source} has a `{}` message of type {code}, which `--revision {}` reads", message.name, other.name))
}
