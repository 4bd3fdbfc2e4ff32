//! What every part of the Rust back end works from.

use bmp_registry::{Entry, Registry, Revision, Table, TableKind};
use indexmap::IndexMap;
use proc_macro2::TokenStream;
use quote::quote;

pub(super) struct Generator<'a> {
    pub(super) registry: &'a Registry,
    pub(super) revisions: &'a [&'a Revision],
    pub(super) target: Target,
}

/// The crate that the code goes into.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Target {
    Codec,
    /// A user's crate, which gets the built-in types from `bmp`.
    UserCrate,
}

/// A table with the entries of all revisions, each as the newest revision has it.
pub(super) struct CombinedTable<'a> {
    pub(super) table: &'a Table,
    /// An entry of a table of TLVs is here once for each layout that it has had.
    pub(super) entries: Vec<&'a Entry>,
}

impl<'a> Generator<'a> {
    pub(super) fn is_for_codec(&self) -> bool {
        self.target == Target::Codec
    }

    /// Every table of every revision, in the order that they first appear.
    pub(super) fn combined_tables(&self) -> Vec<CombinedTable<'a>> {
        let mut versions: IndexMap<&str, Vec<&Table>> = IndexMap::new();
        for table in self.registry.revisions.iter().flat_map(|revision| revision.tables.values()) {
            versions.entry(&table.name).or_default().push(table);
        }
        versions.values().map(|versions| combine(versions)).collect()
    }

    pub(super) fn tlv_tables(&self) -> impl Iterator<Item = CombinedTable<'a>> {
        self.combined_tables().into_iter().filter(|combined| combined.table.kind == TableKind::Tlvs)
    }

    /// The tables of TLVs that are variants of `TlvTable`.
    pub(super) fn standard_tables(&self) -> Vec<&'a Table> {
        self.tlv_tables().map(|combined| combined.table).filter(|table| table.is_standard()).collect()
    }

    /// The attribute that derives `Arbitrary`. A user's crate has no `arbitrary` feature of ours to test.
    pub(super) fn derive_arbitrary(&self) -> Option<TokenStream> {
        self.is_for_codec().then(|| quote!(#[cfg_attr(feature = "arbitrary", derive(::arbitrary::Arbitrary))]))
    }
}

/// `versions` are one table as each revision has it, oldest first.
fn combine<'a>(versions: &[&'a Table]) -> CombinedTable<'a> {
    let mut entries: IndexMap<_, &Entry> = IndexMap::new();
    for &table in versions {
        for entry in table.entries.values() {
            let layout = (table.kind == TableKind::Tlvs).then_some(&entry.layout);
            let newest = entries.entry((&entry.name, layout)).or_insert(entry);
            // An entry that has gone back to TBD keeps the last number that it had.
            if entry.code.is_some() {
                *newest = entry;
            }
        }
    }
    CombinedTable { table: versions[versions.len() - 1], entries: entries.into_values().collect() }
}
