//! A one-byte handle for any of a revision's tables of TLVs, standard or not.

use super::revision::{Revision, TlvSpace, TlvSpec};
use crate::tlv_table::TlvTable;

/// A position in [`TlvTable::ALL`] or, past those, in [`Revision::spaces`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Space(u8);

impl From<TlvTable> for Space {
    #[inline]
    fn from(table: TlvTable) -> Self {
        Self(if table == TlvTable::Extension { u8::MAX } else { table as u8 })
    }
}

impl Space {
    pub(crate) fn named(revision: &Revision, name: &str) -> Option<Self> {
        let standard = TlvTable::ALL.iter().map(|table| table.name());
        let of_extensions = revision.spaces.iter().map(|space| space.name);
        let position = standard.chain(of_extensions).position(|known| known == name)?;
        position.try_into().ok().map(Self)
    }

    #[inline]
    pub(crate) fn is_standard(self) -> bool {
        usize::from(self.0) < TlvTable::ALL.len()
    }

    #[inline]
    pub(crate) fn table(self) -> TlvTable {
        TlvTable::ALL.get(usize::from(self.0)).copied().unwrap_or(TlvTable::Extension)
    }

    #[inline]
    pub(crate) fn specs(self, revision: &Revision) -> &'static [TlvSpec] {
        if self.is_standard() {
            revision.tlvs.get(usize::from(self.0)).copied().unwrap_or_default()
        } else {
            self.of_extension(revision).specs
        }
    }

    /// The table itself: its name, its TLVs and how they are framed.
    #[inline]
    pub(crate) fn form(self, revision: &Revision) -> TlvSpace {
        if !self.is_standard() {
            return self.of_extension(revision);
        }
        let indexed = self == TlvTable::RouteMonitoring.into();
        TlvSpace { name: self.table().name(), specs: self.specs(revision), indexed, ..TlvSpace::BLANK }
    }

    #[cold]
    fn of_extension(self, revision: &Revision) -> TlvSpace {
        revision.spaces.get(usize::from(self.0) - TlvTable::ALL.len()).copied().unwrap_or(TlvSpace::BLANK)
    }
}

impl Revision {
    /// The table of TLVs of this name, whether or not it is a [`TlvTable`] of its own.
    pub fn space(&self, name: &str) -> Option<TlvSpace> {
        Space::named(self, name).map(|space| space.form(self))
    }
}
