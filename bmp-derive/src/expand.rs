//! The code that each derive emits.

use proc_macro2::{Span, TokenStream};
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, Lifetime, Result};

use crate::attributes::Id;
use crate::model::{Body, Extent, Field, Input, Variant};

/// The lifetime of the bytes, and the type as an `impl` names it.
fn header(input: &Input<'_>) -> (Lifetime, TokenStream) {
    let name = input.name;
    match input.lifetime {
        Some(lifetime) => (lifetime.clone(), quote!(#name<#lifetime>)),
        None => (Lifetime::new("'wire", Span::call_site()), quote!(#name)),
    }
}

pub(crate) fn decode(input: &Input<'_>) -> Result<TokenStream> {
    let Body::Struct(fields) = &input.body else {
        return Err(Error::new_spanned(input.name, "bytes alone cannot choose a variant; derive `TlvValue` instead"));
    };
    let (lifetime, this) = header(input);
    let sizes = fields.iter().map(|Field { ty, .. }| quote_spanned!(ty.span()=> <#ty as ::bmp::Decode>::SIZE));
    let reads =
        fields.iter().map(|Field { member, path, ty, .. }| quote_spanned!(ty.span()=> #member: reader.read(#path)?));
    Ok(quote! {
        #[automatically_derived]
        impl<#lifetime> ::bmp::Decode<#lifetime> for #this {
            const SIZE: ::core::option::Option<usize> = ::bmp::__private::total_size(&[#(#sizes),*]);

            #[inline]
            fn decode(reader: &mut ::bmp::Reader<#lifetime>) -> ::core::result::Result<Self, ::bmp::Error> {
                ::core::result::Result::Ok(Self { #(#reads),* })
            }
        }
    })
}

pub(crate) fn encode(input: &Input<'_>) -> Result<TokenStream> {
    let (lifetime, this) = header(input);
    let (length, write) = match &input.body {
        Body::Struct(fields) => encode_fields(fields),
        Body::Enum(variants) => {
            let names: Vec<_> = variants.iter().map(|variant| variant.name).collect();
            (
                quote!(match *self { #(Self::#names(ref value) => ::bmp::Encode::encoded_len(value),)* }),
                quote!(match *self { #(Self::#names(ref value) => ::bmp::Encode::encode(value, out),)* }),
            )
        }
    };
    Ok(quote! {
        #[automatically_derived]
        impl<#lifetime> ::bmp::Encode for #this {
            #[inline]
            fn encoded_len(&self) -> usize {
                #length
            }

            #[inline]
            fn encode(&self, out: &mut ::bmp::__private::Vec<u8>) -> ::core::result::Result<(), ::bmp::BuildError> {
                #write
            }
        }
    })
}

fn encode_fields(fields: &[Field<'_>]) -> (TokenStream, TokenStream) {
    let lengths = fields
        .iter()
        .map(|Field { member, ty, .. }| quote_spanned!(ty.span()=> ::bmp::Encode::encoded_len(&self.#member)));
    let writes = fields
        .iter()
        .map(|Field { member, ty, .. }| quote_spanned!(ty.span()=> ::bmp::Encode::encode(&self.#member, out)?;));
    // A reader would take a later optional field for the one that is missing.
    let optional: Vec<_> = fields.iter().filter(|field| field.extent == Extent::Optional).collect();
    let gaps = optional.windows(2).map(|pair| {
        let (earlier, later, path) = (&pair[0].member, &pair[1].member, &pair[1].path);
        quote! {
            if self.#earlier.is_none() && self.#later.is_some() {
                return ::core::result::Result::Err(::bmp::__private::gap(#path));
            }
        }
    });
    (quote!(0 #(+ #lengths)*), quote!(#(#gaps)* #(#writes)* ::core::result::Result::Ok(())))
}

pub(crate) fn tlv_value(input: &Input<'_>) -> Result<TokenStream> {
    let (lifetime, this) = header(input);
    let (id, choose) = match (&input.body, &input.id) {
        (Body::Struct(_), Some(id)) => {
            let id = id_value(id);
            (id.clone(), quote!(if tlv.is(#id) { return ::core::option::Option::Some(tlv.parse()); }))
        }
        (Body::Enum(variants), None) => {
            let (ids, choices): (Vec<_>, Vec<_>) = variants.iter().map(variant_parts).unzip();
            (quote!(match *self { #(#ids,)* }), quote!(#(#choices)*))
        }
        (Body::Struct(_), None) => {
            return Err(Error::new_spanned(input.name, "say which TLV this is, as in `#[bmp(pen = 32473, code = 1)]`"));
        }
        (Body::Enum(_), Some(_)) => return Err(Error::new_spanned(input.name, "put `#[bmp]` on each variant")),
    };
    Ok(quote! {
        #[automatically_derived]
        impl<#lifetime> ::bmp::TlvValue<#lifetime> for #this {
            #[inline]
            fn id(&self) -> ::bmp::TlvId {
                #id
            }

            #[inline]
            fn from_tlv(
                tlv: &::bmp::Tlv<#lifetime>,
            ) -> ::core::option::Option<::core::result::Result<Self, ::bmp::Error>> {
                #choose
                ::core::option::Option::None
            }
        }
    })
}

/// A variant's arm of `id`, and its step of `from_tlv`.
fn variant_parts(Variant { name, ty, id }: &Variant<'_>) -> (TokenStream, TokenStream) {
    match id.as_ref().map(id_value) {
        Some(id) => (
            quote!(Self::#name(_) => #id),
            quote!(if tlv.is(#id) { return ::core::option::Option::Some(tlv.parse().map(Self::#name)); }),
        ),
        None => (
            quote!(Self::#name(ref value) => ::bmp::TlvValue::id(value)),
            quote! {
                if let ::core::option::Option::Some(value) = tlv.get::<#ty>() {
                    return ::core::option::Option::Some(value.map(Self::#name));
                }
            },
        ),
    }
}

fn id_value(id: &Id) -> TokenStream {
    match id {
        Id::Named(name) => quote!(::bmp::TlvId::Named(#name)),
        Id::Numbered { code, pen: None } => quote!(::bmp::TlvId::Numbered(#code)),
        Id::Numbered { code, pen: Some(pen) } => quote!(::bmp::TlvId::Enterprise { pen: #pen, code: #code }),
    }
}
