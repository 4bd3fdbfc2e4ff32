//! What every part of the Rust back end works from.

use bmp_registry::{Entry, Registry, Revision, Table, TableKind};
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
    pub(super) entries: Vec<&'a Entry>,
}

impl<'a> Generator<'a> {
    /// Every table of every revision, in the order that they first appear.
    pub(super) fn unions(&self) -> Vec<Union<'a>> {
        let mut unions: Vec<Union<'a>> = Vec::new();
        for table in self.registry.revisions.iter().flat_map(|revision| revision.tables.values()) {
            let known = unions.iter().position(|union| union.table.name == table.name);
            let position = known.unwrap_or_else(|| {
                unions.push(Union { table, entries: Vec::new() });
                unions.len() - 1
            });
            let union = &mut unions[position];
            union.table = table;
            for entry in table.entries.values() {
                match union.entries.iter_mut().find(|known| known.name == entry.name) {
                    Some(known) if entry.code.is_some() => *known = entry,
                    Some(_) => {}
                    None => union.entries.push(entry),
                }
            }
        }
        unions
    }

    pub(super) fn tlv_tables(&self) -> impl Iterator<Item = Union<'a>> {
        self.unions().into_iter().filter(|union| union.table.kind == TableKind::Tlvs && !union.table.from_overlay)
    }

    /// A user's crate has no `arbitrary` feature of ours to test.
    pub(super) fn arbitrary(&self) -> Option<TokenStream> {
        (!self.downstream).then(|| quote!(#[cfg_attr(feature = "arbitrary", derive(::arbitrary::Arbitrary))]))
    }
}
