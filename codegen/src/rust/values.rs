//! A struct for each layout, and an enum for each union and each table of TLVs.

use std::collections::{BTreeSet, HashSet};

use bmp_registry::{Entry, Field, FieldType, Layout};
use proc_macro2::TokenStream;
use quote::quote;

use super::generator::{Generator, Union};
use super::names::{self, cited, doc, number, type_name, variant};
use super::types::{Types, relations, struct_fields};

impl Generator<'_> {
    pub(super) fn values(&self) -> TokenStream {
        let types = &Types::new(self.registry);
        let tables: Vec<_> = self.tlv_tables().collect();
        let entries = tables.iter().flat_map(|table| &table.entries);
        let of_tlvs: HashSet<&str> =
            entries.filter(|entry| entry.name == entry.layout).map(|entry| entry.name.as_str()).collect();
        let is_wanted = |layout: &&Layout| !layout.is_standard() && (layout.from_overlay || !self.downstream);
        let layouts = self.registry.layouts.values().filter(is_wanted);
        let structs = layouts.map(|layout| self.value_struct(types, layout, of_tlvs.contains(layout.name.as_str())));
        let enums = tables.iter().map(|table| self.value_enum(types, table));
        let built_in = self.downstream.then(|| {
            quote!(
                #[allow(unused_imports)]
                pub use ::bmp::value::*;
            )
        });
        let visit = (!self.downstream).then(|| self.visit(types, &tables));
        quote!(#built_in #(#structs)* #(#enums)* #visit)
    }

    /// Lets a test reach the type of each table and of each extension's message by its name in the registry.
    fn visit(&self, types: &Types<'_>, tables: &[Union<'_>]) -> TokenStream {
        let table_names = tables.iter().map(|union| &union.table.name);
        let enums = tables.iter().map(|union| type_name(&union.table.name));
        let messages = self.registry.revisions.iter().flat_map(|revision| self.registry.messages(revision));
        let bodies: BTreeSet<&str> =
            messages.filter(|(.., body)| !body.is_standard()).map(|(.., body)| body.name.as_str()).collect();
        let structs = bodies.iter().map(|body| types.of_layout(body));
        quote! {
            #[doc(hidden)]
            pub fn __visit<'a>(name: &str, visitor: &mut impl ::bmp::__private::Visitor<'a>) {
                match name {
                    #(#table_names => visitor.tlvs::<#enums<'a>>(),)*
                    #(#bodies => visitor.body::<#structs>(),)*
                    _ => {}
                }
            }
        }
    }

    fn value_struct(&self, types: &Types<'_>, layout: &Layout, is_tlv: bool) -> TokenStream {
        let name = &layout.name;
        let docs = cited(&layout.title, &layout.spec);
        let this = types.of_layout(name);
        let tlv = is_tlv.then(|| quote!(#[derive(::bmp::TlvValue)] #[bmp(name = #name, layout = #name)]));
        let fields = struct_fields(layout).map(|field| {
            let docs = field_docs(field);
            let relations = relations(field);
            let attribute = (!relations.is_empty()).then(|| quote!(#[bmp(#(#relations),*)]));
            let name = names::field(&field.name);
            let ty = types.of_field(layout, field);
            quote!(#docs #attribute pub #name: #ty)
        });
        let unions = layout.fields.iter().filter_map(|field| union_enum(types, layout, field));
        let derived = self.arbitrary().filter(|_| types.is_plain(layout));
        let made_up = (!types.is_plain(layout) && !self.downstream).then(|| made_up(&this));
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, ::bmp::Decode, ::bmp::Encode)]
            #derived
            #tlv
            pub struct #this { #(#fields),* }
            #made_up
            #(#unions)*
        }
    }

    fn value_enum(&self, types: &Types<'_>, union: &Union<'_>) -> TokenStream {
        let (docs, arbitrary) = (cited(&union.table.title, &union.table.spec), self.arbitrary());
        let table = &union.table.name;
        let name = type_name(table);
        // Dozens of statistics have no need of the code that makes up a list of them.
        let can_nest = (!union.table.is_standard() || self.nests(table)).then(|| quote!(#[bmp(table = #table)]));
        let variants = variant_names(&union.entries).into_iter().zip(&union.entries).map(|(variant, entry)| {
            let Entry { name, layout, .. } = entry;
            let docs = cited(&entry.title, &entry.spec);
            let value = types.of_layout(layout);
            quote!(#docs #[bmp(name = #name, layout = #layout)] #variant(#value))
        });
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, ::bmp::Encode, ::bmp::TlvValue)]
            #arbitrary
            #can_nest
            #[non_exhaustive]
            pub enum #name<'a> {
                #(#variants,)*
                /// A type that none of the others is.
                Opaque(::bmp::Opaque<'a>),
            }
        }
    }

    /// Whether some value holds TLVs of this table.
    fn nests(&self, table: &str) -> bool {
        let mut fields = self.registry.layouts.values().flat_map(struct_fields).flat_map(Field::choices);
        fields.any(|field| matches!(&field.kind, FieldType::Tlvs(name) if name == table))
    }
}

fn field_docs(field: &Field) -> TokenStream {
    doc(&format!("{}.", field.title.clone().unwrap_or_else(|| format!("The {}", field.name.replace('_', " ")))))
}

/// An entry's own name goes to the layout of that name, or else to its first. Its other layouts give theirs.
fn variant_names(entries: &[&Entry]) -> Vec<proc_macro2::Ident> {
    let eponymous: HashSet<&str> =
        entries.iter().filter(|entry| entry.name == entry.layout).map(|entry| entry.name.as_str()).collect();
    let mut taken: HashSet<_> = entries.iter().map(|entry| variant(&entry.name)).chain([variant("opaque")]).collect();
    let mut named = HashSet::new();
    let name = |entry: &&Entry| {
        let has_claim = entry.name == entry.layout || !eponymous.contains(entry.name.as_str());
        if has_claim && entry.name != "opaque" && named.insert(entry.name.clone()) {
            variant(&entry.name)
        } else {
            names::unique(&entry.layout, &mut taken)
        }
    };
    entries.iter().map(name).collect()
}

fn union_enum(types: &Types<'_>, layout: &Layout, field: &Field) -> Option<TokenStream> {
    let FieldType::Union(union) = &field.kind else { return None };
    let mut taken = HashSet::new();
    let mut variant = |case: &Field, tag: Option<u32>| {
        let docs = field_docs(case);
        let attribute = tag.map(number).map(|tag| quote!(#[bmp(case = #tag)]));
        let name = names::unique(&case.name, &mut taken);
        let ty = (case.kind != FieldType::Nothing).then(|| types.of_field(layout, case)).map(|ty| quote!((#ty)));
        quote!(#docs #attribute #name #ty)
    };
    let cases = Vec::from_iter(union.cases.iter().map(|(tag, case)| variant(case, Some(*tag))));
    let otherwise = variant(&union.otherwise, None);
    let docs =
        doc(&format!("The {} of {}, as its {} chooses.", field.name, layout.name, union.tag.name).replace('_', " "));
    let this = types.of_union(layout, field);
    Some(quote! {
        #docs
        #[derive(Clone, Copy, Debug, PartialEq, Eq, ::bmp::Decode, ::bmp::Encode)]
        #[non_exhaustive]
        pub enum #this { #(#cases,)* #otherwise }
    })
}

/// `Arbitrary` for a struct whose fields have to agree with each other.
fn made_up(this: &TokenStream) -> TokenStream {
    quote! {
        #[cfg(feature = "arbitrary")]
        impl<'a> ::arbitrary::Arbitrary<'a> for #this {
            fn arbitrary(source: &mut ::arbitrary::Unstructured<'a>) -> ::arbitrary::Result<Self> {
                ::bmp::__private::made_up(source)
            }
        }
    }
}
