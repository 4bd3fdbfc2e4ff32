//! An enum for each table of TLVs.

use std::collections::HashSet;

use bmp_registry::{Entry, Field, FieldType};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::generator::{CombinedTable, Generator};
use super::names::{self, cited, type_name, variant};
use super::types::{Types, struct_fields};

impl Generator<'_> {
    pub(super) fn tlv_enum(&self, types: &Types<'_>, combined: &CombinedTable<'_>) -> TokenStream {
        let docs = cited(&combined.table.title, &combined.table.spec);
        let arbitrary = self.derive_arbitrary();
        let table = &combined.table.name;
        let name = type_name(table);
        // `table` derives code that makes up a nested list of these. The dozens of statistics have no need of it.
        let can_nest = !combined.table.is_standard() || self.is_nested(table);
        let table_attribute = can_nest.then(|| quote!(#[bmp(table = #table)]));
        let variant_names = variant_names(&combined.entries);
        let variants = variant_names.iter().zip(&combined.entries).map(|(name, entry)| tlv_variant(types, name, entry));
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, ::bmp::Encode, ::bmp::TlvValue)]
            #arbitrary
            #table_attribute
            #[non_exhaustive]
            pub enum #name<'a> {
                #(#variants,)*
                /// A type that none of the others is.
                Opaque(::bmp::Opaque<'a>),
            }
        }
    }

    /// Whether some value holds TLVs of this table.
    fn is_nested(&self, table: &str) -> bool {
        let mut fields = self.registry.layouts.values().flat_map(struct_fields).flat_map(Field::choices);
        fields.any(|field| matches!(&field.kind, FieldType::Tlvs(name) if name == table))
    }
}

fn tlv_variant(types: &Types<'_>, variant: &Ident, entry: &Entry) -> TokenStream {
    let Entry { name, layout, .. } = entry;
    let docs = cited(&entry.title, &entry.spec);
    let value = types.of_layout(layout);
    quote!(#docs #[bmp(name = #name, layout = #layout)] #variant(#value))
}

/// An entry has a variant for each layout that it has had. One of those is named for the entry: the one whose layout
/// has the entry's name, or else the first. The others are named for their layouts.
fn variant_names(entries: &[&Entry]) -> Vec<Ident> {
    let with_layout_of_own_name: HashSet<&str> =
        entries.iter().filter(|entry| entry.name == entry.layout).map(|entry| entry.name.as_str()).collect();
    let mut taken: HashSet<Ident> = entries.iter().map(|entry| variant(&entry.name)).collect();
    // Every enum has the variant `Opaque`.
    taken.insert(variant("opaque"));

    let mut entry_names_used = HashSet::new();
    let mut variants = Vec::new();
    for entry in entries {
        let may_have_entry_name = entry.name == entry.layout || !with_layout_of_own_name.contains(entry.name.as_str());
        if may_have_entry_name && entry.name != "opaque" && entry_names_used.insert(&entry.name) {
            variants.push(variant(&entry.name));
        } else {
            variants.push(names::unique(&entry.layout, &mut taken));
        }
    }
    variants
}
