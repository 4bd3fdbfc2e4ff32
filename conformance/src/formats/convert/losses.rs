//! What a conversion could not carry.

use std::collections::BTreeMap;

use bmp::Tlv;
use bmp::schema::TlvTable;

/// How often each kind of thing was lost.
#[derive(Debug, Default)]
pub(crate) struct Losses(pub(crate) BTreeMap<String, u64>);

impl Losses {
    pub(super) fn add(&mut self, what: impl Into<String>) {
        *self.0.entry(what.into()).or_default() += 1;
    }

    /// `why` ends a sentence that starts with the names of the TLV and its table.
    pub(super) fn add_tlv(&mut self, tlv: &Tlv<'_>, table: TlvTable, why: &str) {
        let name = match (tlv.spec(), tlv.pen()) {
            (Some(spec), _) => spec.name,
            (None, Some(_)) => "enterprise types",
            (None, None) => "unknown types",
        };
        self.add(format!("{name} in {}, {why}", table.name()));
    }

    /// Counts nothing if there are no bytes.
    pub(super) fn add_bytes(&mut self, bytes: &[u8], what: &str) {
        if !bytes.is_empty() {
            self.add(what);
        }
    }
}
