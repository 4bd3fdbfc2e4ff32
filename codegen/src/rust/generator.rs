//! What every part of the Rust back end works from.

use bmp_registry::{Entry, Registry, Revision, Table, TableKind};
use indexmap::IndexMap;
use proc_macro2::TokenStream;
use quote::quote;

pub(super) struct Generator<'a> {
    pub(super) registry: &'a Registry,
    pub(super) revisions: &'a [&'a Revision],
    /// The code goes into a user's crate, which gets the built-in types from `bmp`.
    pub(super) downstream: bool,
}

/// A table with the entries of all revisions, each as the newest revision has it.
pub(super) struct Union<'a> {
    pub(super) table: &'a Table,
    /// An entry of a table of TLVs is here once for each layout that it has had.
    pub(super) entries: Vec<&'a Entry>,
}

impl<'a> Generator<'a> {
    /// Every table of every revision, in the order that they first appear.
    pub(super) fn unions(&self) -> Vec<Union<'a>> {
        let mut unions: IndexMap<&str, (&Table, IndexMap<_, &Entry>)> = IndexMap::new();
        for table in self.registry.revisions.iter().flat_map(|revision| revision.tables.values()) {
            let (newest, entries) = unions.entry(&table.name).or_insert((table, IndexMap::new()));
            *newest = table;
            for entry in table.entries.values() {
                let layout = (table.kind == TableKind::Tlvs).then_some(&entry.layout);
                let known = entries.entry((&entry.name, layout)).or_insert(entry);
                if entry.code.is_some() {
                    *known = entry;
                }
            }
        }
        unions.into_values().map(|(table, entries)| Union { table, entries: entries.into_values().collect() }).collect()
    }

    pub(super) fn tlv_tables(&self) -> impl Iterator<Item = Union<'a>> {
        self.unions().into_iter().filter(|union| union.table.kind == TableKind::Tlvs)
    }

    /// The tables of TLVs that are variants of `TlvTable`.
    pub(super) fn standard_tables(&self) -> Vec<&'a Table> {
        self.tlv_tables().map(|union| union.table).filter(|table| table.is_standard()).collect()
    }

    /// A user's crate has no `arbitrary` feature of ours to test.
    pub(super) fn arbitrary(&self) -> Option<TokenStream> {
        (!self.downstream).then(|| quote!(#[cfg_attr(feature = "arbitrary", derive(::arbitrary::Arbitrary))]))
    }
}
