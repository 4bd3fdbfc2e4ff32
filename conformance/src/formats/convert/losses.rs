//! What a conversion could not carry.

use std::collections::BTreeMap;

/// How often each kind of thing was lost.
#[derive(Debug, Default)]
pub(crate) struct Losses(pub(crate) BTreeMap<String, u64>);

impl Losses {
    pub(super) fn add(&mut self, what: impl Into<String>) {
        *self.0.entry(what.into()).or_default() += 1;
    }

    pub(super) fn add_bytes(&mut self, bytes: &[u8], what: &str) {
        if !bytes.is_empty() {
            self.add(what);
        }
    }
}
