//! Writes statistics.

use alloc::vec::Vec;

use crate::schema::{Revision, TlvTable};
use crate::tlv::{Index, TlvValue, write_value};
use crate::wire::{BuildError, Encode, Inherited, Scope};

/// Collects the statistics of a Stats Report, and counts them.
pub struct Statistics<'o> {
    out: &'o mut Vec<u8>,
    revision: &'static Revision,
    inherited: Inherited,
    count: u32,
    /// What Stats Count is to say in place of `count`.
    declared: Option<u32>,
    /// The first error, after which no more statistics are written.
    result: Result<(), BuildError>,
}

impl<'o> Statistics<'o> {
    pub(super) fn write(
        out: &'o mut Vec<u8>,
        revision: &'static Revision,
        inherited: Inherited,
        build: impl FnOnce(&mut Self),
    ) -> Result<(), BuildError> {
        let count_at = out.len();
        0u32.encode(out)?;
        let mut statistics = Self { out, revision, inherited, count: 0, declared: None, result: Ok(()) };
        build(&mut statistics);
        let count = statistics.declared.unwrap_or(statistics.count);
        statistics.out[count_at..][..4].copy_from_slice(&count.to_be_bytes());
        statistics.result
    }

    /// Adds a [`Statistic`](crate::value::Statistic), or a vendor's.
    pub fn push<'v>(&mut self, value: &impl TlvValue<'v>) -> &mut Self {
        if self.result.is_ok() {
            let scope = Scope::new(self.revision, self.inherited);
            self.result = write_value(self.out, self.revision, TlvTable::Statistic.into(), Index::All, value, scope);
        }
        self.count = self.count.saturating_add(1);
        self
    }

    /// Adds bytes, unchecked, and makes Stats Count say `count` whatever is true.
    pub fn raw(&mut self, bytes: &[u8], count: u32) -> &mut Self {
        self.out.extend_from_slice(bytes);
        self.declared = Some(count);
        self
    }
}
