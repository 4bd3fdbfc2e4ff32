//! The `value` module: a struct for each layout, and an enum for each union.

use std::collections::{BTreeSet, HashSet};

use bmp_registry::{Field, FieldType, Layout};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::attributes::attribute_keys;
use super::generator::{CombinedTable, Generator};
use super::names::{self, cited, doc, number, type_name};
use super::types::{Types, struct_fields};

impl Generator<'_> {
    pub(super) fn values(&self) -> TokenStream {
        let types = &Types::new(self.registry);
        let tables: Vec<_> = self.tlv_tables().collect();
        let named_as_tlvs = layouts_named_as_tlvs(&tables);
        let layouts = self.registry.layouts.values().filter(|layout| self.needs_struct(layout));
        let structs = layouts.map(|layout| self.value_struct(types, layout, &named_as_tlvs));
        let enums = tables.iter().map(|table| self.tlv_enum(types, table));
        let built_in = (!self.is_for_codec()).then(|| {
            quote!(
                #[allow(unused_imports)]
                pub use ::bmp::value::*;
            )
        });
        let visit = self.is_for_codec().then(|| self.visit_function(types, &tables));
        quote!(#built_in #(#structs)* #(#enums)* #visit)
    }

    /// The codec has types of its own for the standard messages, and a user's crate needs only those of overlays.
    fn needs_struct(&self, layout: &Layout) -> bool {
        !layout.is_standard() && (self.is_for_codec() || layout.from_overlay)
    }

    /// Lets a test reach the type of each table and of each extension's message by its name in the registry.
    fn visit_function(&self, types: &Types<'_>, tables: &[CombinedTable<'_>]) -> TokenStream {
        let table_names = tables.iter().map(|combined| &combined.table.name);
        let enums = tables.iter().map(|combined| type_name(&combined.table.name));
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

    fn value_struct(&self, types: &Types<'_>, layout: &Layout, named_as_tlvs: &HashSet<&str>) -> TokenStream {
        let name = &layout.name;
        let docs = cited(&layout.title, &layout.spec);
        let this = types.of_layout(name);
        let is_tlv = named_as_tlvs.contains(name.as_str());
        let derive_tlv_value = is_tlv.then(|| quote!(#[derive(::bmp::TlvValue)] #[bmp(name = #name, layout = #name)]));
        let fields = struct_fields(layout).map(|field| struct_field(types, layout, field));
        let unions = layout.fields.iter().filter_map(|field| union_enum(types, layout, field));
        let is_plain = types.is_plain(layout);
        let derive_arbitrary = if is_plain { self.derive_arbitrary() } else { None };
        let impl_arbitrary = (self.is_for_codec() && !is_plain).then(|| impl_arbitrary(&this));
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, ::bmp::Decode, ::bmp::Encode)]
            #derive_arbitrary
            #derive_tlv_value
            pub struct #this { #(#fields),* }
            #impl_arbitrary
            #(#unions)*
        }
    }
}

/// The layouts that have the name of a TLV whose value they are. Their structs can stand for that TLV.
fn layouts_named_as_tlvs<'a>(tables: &[CombinedTable<'a>]) -> HashSet<&'a str> {
    let entries = tables.iter().flat_map(|table| table.entries.iter().copied());
    entries.filter(|entry| entry.name == entry.layout).map(|entry| entry.name.as_str()).collect()
}

fn struct_field(types: &Types<'_>, layout: &Layout, field: &Field) -> TokenStream {
    let docs = field_docs(field);
    let keys = attribute_keys(field);
    let attribute = (!keys.is_empty()).then(|| quote!(#[bmp(#(#keys),*)]));
    let name = names::field(&field.name);
    let ty = types.of_field(layout, field);
    quote!(#docs #attribute pub #name: #ty)
}

fn field_docs(field: &Field) -> TokenStream {
    match &field.title {
        Some(title) => doc(&format!("{title}.")),
        None => doc(&format!("The {}.", field.name.replace('_', " "))),
    }
}

/// The enum of a field, if that is a union.
fn union_enum(types: &Types<'_>, layout: &Layout, field: &Field) -> Option<TokenStream> {
    let FieldType::Union(union) = &field.kind else { return None };
    let mut taken = HashSet::new();
    let mut cases = Vec::new();
    for (tag, case) in &union.cases {
        cases.push(union_variant(types, layout, case, Some(*tag), &mut taken));
    }
    let otherwise = union_variant(types, layout, &union.otherwise, None, &mut taken);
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

/// The variant with no `tag` stands for all other values of the tag.
fn union_variant(
    types: &Types<'_>,
    layout: &Layout,
    case: &Field,
    tag: Option<u32>,
    taken: &mut HashSet<Ident>,
) -> TokenStream {
    let docs = field_docs(case);
    let attribute = tag.map(number).map(|tag| quote!(#[bmp(case = #tag)]));
    let name = names::unique(&case.name, taken);
    if case.kind == FieldType::Nothing {
        return quote!(#docs #attribute #name);
    }
    let ty = types.of_field(layout, case);
    quote!(#docs #attribute #name(#ty))
}

/// `Arbitrary` for a struct whose fields have to agree with each other.
fn impl_arbitrary(this: &TokenStream) -> TokenStream {
    quote! {
        #[cfg(feature = "arbitrary")]
        impl<'a> ::arbitrary::Arbitrary<'a> for #this {
            fn arbitrary(source: &mut ::arbitrary::Unstructured<'a>) -> ::arbitrary::Result<Self> {
                ::bmp::__private::made_up(source)
            }
        }
    }
}
