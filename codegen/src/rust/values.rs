//! A struct for each layout, and an enum for each table of TLVs.

use bmp_registry::{Field, FieldType, Layout};
use proc_macro2::TokenStream;
use quote::quote;

use super::generator::{Generator, Union};
use super::names::{cited, doc, field, number, type_name, unsigned, variant};

impl Generator<'_> {
    pub(super) fn values(&self) -> TokenStream {
        let tables: Vec<_> = self.tlv_tables().collect();
        let layouts = self.registry.layouts.values().filter(|layout| layout.from_overlay || !self.downstream);
        let structs = layouts.map(|layout| self.value_struct(layout, &tables));
        let enums = tables.iter().map(|table| self.value_enum(table));
        let built_in = self.downstream.then(|| {
            quote!(
                #[allow(unused_imports)]
                pub use ::bmp::value::*;
            )
        });
        quote!(#built_in #(#structs)* #(#enums)*)
    }

    fn value_struct(&self, layout: &Layout, tables: &[Union<'_>]) -> TokenStream {
        let (docs, arbitrary, this) = (cited(&layout.title, &layout.spec), self.arbitrary(), value_type(layout));
        let name = &layout.name;
        let is_tlv = tables.iter().flat_map(|table| &table.entries).any(|it| it.name == *name && it.layout == *name);
        let tlv = is_tlv.then(|| quote!(#[derive(::bmp::TlvValue)] #[bmp(name = #name)]));
        let fields = layout.fields.iter().map(|it| {
            let docs =
                doc(&format!("{}.", it.title.clone().unwrap_or_else(|| format!("The {}", it.name.replace('_', " ")))));
            let (name, ty) = (field(&it.name), field_type(it));
            quote!(#docs pub #name: #ty)
        });
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, ::bmp::Decode, ::bmp::Encode)]
            #arbitrary
            #tlv
            pub struct #this { #(#fields),* }
        }
    }

    fn value_enum(&self, union: &Union<'_>) -> TokenStream {
        let (docs, arbitrary) = (cited(&union.table.title, &union.table.spec), self.arbitrary());
        let name = type_name(&union.table.name);
        let variants = union.entries.iter().map(|entry| {
            let (docs, name) = (cited(&entry.title, &entry.spec), &entry.name);
            let (variant, value) = (variant(name), value_type(&self.registry.layouts[&entry.layout]));
            quote!(#docs #[bmp(name = #name)] #variant(#value))
        });
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, PartialEq, Eq, ::bmp::Encode, ::bmp::TlvValue)]
            #arbitrary
            #[non_exhaustive]
            pub enum #name<'a> {
                #(#variants,)*
                /// A type that none of the others is.
                Opaque(::bmp::Opaque<'a>),
            }
        }
    }
}

fn value_type(layout: &Layout) -> TokenStream {
    let name = type_name(&layout.name);
    let borrows = layout.fields.iter().any(|field| field.repeated || field.size.is_none());
    if borrows { quote!(#name<'a>) } else { quote!(#name) }
}

fn field_type(field: &Field) -> TokenStream {
    let one = match (&field.kind, field.size) {
        (FieldType::Number, Some(size)) => {
            let ty = unsigned(size * 8);
            quote!(#ty)
        }
        (FieldType::Address, Some(4)) => quote!(::core::net::Ipv4Addr),
        (FieldType::Address, _) => quote!(::core::net::Ipv6Addr),
        (FieldType::Utf8 | FieldType::Ascii, _) => quote!(::bmp::Text<'a>),
        (FieldType::Pdu, _) => quote!(::bmp::bgp::Pdu<'a>),
        (FieldType::Capability, _) => quote!(::bmp::bgp::Capability<'a>),
        (FieldType::Code(table) | FieldType::Flags(table), size) => {
            let (ty, lifetime) = (type_name(table), size.is_none().then(|| quote!(<'a>)));
            quote!(super::code::#ty #lifetime)
        }
        (FieldType::Record(layout), _) => {
            let ty = type_name(layout);
            quote!(#ty)
        }
        (_, Some(size)) => {
            let size = number(size);
            quote!([u8; #size])
        }
        (_, None) => quote!(&'a [u8]),
    };
    match (field.repeated, field.optional) {
        (true, _) => quote!(::bmp::List<'a, #one>),
        (_, true) => quote!(Option<#one>),
        _ => one,
    }
}
