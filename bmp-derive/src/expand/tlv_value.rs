//! The derive of `TlvValue`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Lifetime, LitStr, Result};

use super::shared::ImplHeader;
use crate::attributes::Id;
use crate::model::{Body, Input, Variant};

/// The bodies of the trait's methods, or one variant's part of each.
struct Methods {
    id: TokenStream,
    layout: TokenStream,
    from_tlv: TokenStream,
}

pub(crate) fn tlv_value(input: &Input<'_>) -> Result<TokenStream> {
    let ImplHeader { lifetime, self_type } = ImplHeader::new(input);
    let Methods { id, layout, from_tlv } = methods(input)?;
    let nested = input.attributes.table.as_ref().map(|table| items_for_nesting(table, &input.body, &lifetime));
    Ok(quote! {
        #[automatically_derived]
        impl<#lifetime> ::bmp::TlvValue<#lifetime> for #self_type {
            #nested

            #[inline]
            fn id(&self) -> ::bmp::TlvId {
                #id
            }

            #[inline]
            fn layout(&self) -> ::core::option::Option<&'static str> {
                #layout
            }

            #[inline]
            fn from_tlv(
                tlv: &::bmp::Tlv<#lifetime>,
            ) -> ::core::option::Option<::core::result::Result<Self, ::bmp::Error>> {
                #from_tlv
                ::core::option::Option::None
            }
        }
    })
}

fn methods(input: &Input<'_>) -> Result<Methods> {
    let advice = match (&input.body, &input.attributes.id) {
        (Body::Struct(_), Some(id)) => return Ok(methods_for_id(id, quote!(tlv.parse()))),
        (Body::Enum(variants), None) => return Ok(methods_of_enum(variants)),
        (Body::Struct(_), None) => "say which TLV this is, as in `#[bmp(pen = 32473, code = 1)]`",
        (Body::Enum(_), Some(_)) => "put `#[bmp]` on each variant",
        (Body::Union(_), _) => "a union is a field of a value, and no TLV",
    };
    Err(Error::new_spanned(input.name, advice))
}

/// `parse` is the expression that reads `tlv` once it is known to have this ID.
fn methods_for_id(id: &Id, parse: TokenStream) -> Methods {
    let tlv_id = match id {
        Id::Named { name, .. } => quote!(::bmp::TlvId::Named(#name)),
        Id::Numbered { code, pen: None } => quote!(::bmp::TlvId::Numbered(#code)),
        Id::Numbered { code, pen: Some(pen) } => quote!(::bmp::TlvId::Enterprise { pen: #pen, code: #code }),
    };
    let mut is_match = quote!(tlv.is(#tlv_id));
    let mut layout = quote!(::core::option::Option::None);
    if let Id::Named { layout: Some(name), .. } = id {
        is_match.extend(quote!(&& tlv.spec().is_some_and(|spec| spec.has_layout(#name))));
        layout = quote!(::core::option::Option::Some(#name));
    }
    Methods { id: tlv_id, layout, from_tlv: quote!(if #is_match { return ::core::option::Option::Some(#parse); }) }
}

/// A variant with no ID of its own leaves each method to the value inside it.
fn methods_of_variant(variant: &Variant<'_>) -> Methods {
    let Variant { name, ty, attributes } = variant;
    match &attributes.id {
        Some(id) => methods_for_id(id, quote!(tlv.parse().map(Self::#name))),
        None => Methods {
            id: quote!(::bmp::TlvValue::id(_value)),
            layout: quote!(::bmp::TlvValue::layout(_value)),
            from_tlv: quote! {
                if let ::core::option::Option::Some(value) = tlv.get::<#ty>() {
                    return ::core::option::Option::Some(value.map(Self::#name));
                }
            },
        },
    }
}

fn methods_of_enum(variants: &[Variant<'_>]) -> Methods {
    let parts = Vec::from_iter(variants.iter().map(methods_of_variant));
    let names = Vec::from_iter(variants.iter().map(|variant| variant.name));
    let ids = parts.iter().map(|part| &part.id);
    let layouts = parts.iter().map(|part| &part.layout);
    Methods {
        id: quote!(match *self { #(Self::#names(ref _value) => #ids,)* }),
        layout: quote!(match *self { #(Self::#names(ref _value) => #layouts,)* }),
        from_tlv: parts.iter().map(|part| part.from_tlv.clone()).collect(),
    }
}

/// The items that a list of these TLVs needs when it is inside another value.
fn items_for_nesting(table: &LitStr, body: &Body<'_>, lifetime: &Lifetime) -> TokenStream {
    let variants = if let Body::Enum(variants) = body { &variants[..] } else { &[] };
    let with_ids = variants.iter().filter(|variant| variant.attributes.id.is_some());
    let names = Vec::from_iter(with_ids.map(|variant| variant.name));
    let choices = 0..names.len();
    // The generated code divides by this, so it cannot be zero.
    let count = names.len().max(1);
    quote! {
        const TABLE: &'static str = #table;

        fn from_seed(
            choice: u8,
            seed: &mut ::bmp::Reader<#lifetime>,
            scope: ::bmp::__private::Scope,
        ) -> ::core::option::Option<Self> {
            match usize::from(choice).wrapping_rem(#count) {
                #(#choices => seed.read_in(scope, "").ok().map(Self::#names),)*
                _ => ::core::option::Option::None,
            }
        }
    }
}
