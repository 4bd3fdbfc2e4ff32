//! The Rust back end. It builds tokens, parses them again, and prints them.

mod codes;
mod names;
mod revisions;
mod values;

use bmp_registry::{Entry, Registry, Revision, Table, TableKind};
use proc_macro2::TokenStream;
use quote::quote;

/// The codec's own source: every type, and the tables of `revisions`.
pub fn rust(registry: &Registry, revisions: &[&Revision]) -> String {
    Generator { registry, revisions, downstream: false }.file()
}

/// Source for a crate that depends on the codec: the types and revision tables that overlays add or change.
pub fn overlay_rust(registry: &Registry) -> String {
    let revisions: Vec<_> = registry.revisions.iter().filter(|revision| revision.overlaid).collect();
    Generator { registry, revisions: &revisions, downstream: true }.file()
}

struct Generator<'a> {
    registry: &'a Registry,
    revisions: &'a [&'a Revision],
    /// The code goes into a user's crate, which gets the built-in types from `bmp`.
    downstream: bool,
}

/// A table with the entries of all revisions, each as the newest revision has it.
struct Union<'a> {
    table: &'a Table,
    entries: Vec<&'a Entry>,
}

impl<'a> Generator<'a> {
    fn file(&self) -> String {
        let (codes, values, revisions) = (self.codes(), self.values(), self.revision_tables());
        let file = quote! {
            /// Code points and flags. A number that no constant names is an ordinary value.
            pub mod code { #codes }
            /// The values of TLVs and statistics, and an enum of those that each message can have.
            pub mod value { #values }
            /// The revisions, as tables to choose from at run time.
            pub mod revisions { #revisions }
        };
        let file = syn::parse2(file).expect("a checked registry makes valid Rust");
        format!(
            "// Generated from the BMP registry by bmp-codegen. Edit the YAML, not this.\n{}",
            prettyplease::unparse(&file)
        )
    }

    /// Every table of every revision, in the order that they first appear.
    fn unions(&self) -> Vec<Union<'a>> {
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

    fn tlv_tables(&self) -> impl Iterator<Item = Union<'a>> {
        self.unions().into_iter().filter(|union| union.table.kind == TableKind::Tlvs && !union.table.from_overlay)
    }

    /// A user's crate has no `arbitrary` feature of ours to test.
    fn arbitrary(&self) -> Option<TokenStream> {
        (!self.downstream).then(|| quote!(#[cfg_attr(feature = "arbitrary", derive(::arbitrary::Arbitrary))]))
    }
}
