//! `TlvValue`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Error, Lifetime, LitStr, Result};

use super::shared::header;
use crate::attributes::Id;
use crate::model::{Body, Input, Variant};

/// The bodies of the trait's methods, or one variant's part of each.
struct Methods {
    id: TokenStream,
    layout: TokenStream,
    from_tlv: TokenStream,
}

pub(crate) fn tlv_value(input: &Input<'_>) -> Result<TokenStream> {
    let (lifetime, this) = header(input);
    let Methods { id, layout, from_tlv } = match (&input.body, &input.said.id) {
        (Body::Struct(_), Some(id)) => of_id(id, quote!(tlv.parse())),
        (Body::Enum(variants), None) => of_enum(variants),
        (Body::Struct(_), None) => {
            return Err(Error::new_spanned(input.name, "say which TLV this is, as in `#[bmp(pen = 32473, code = 1)]`"));
        }
        (Body::Enum(_), Some(_)) => return Err(Error::new_spanned(input.name, "put `#[bmp]` on each variant")),
        (Body::Union(_), _) => return Err(Error::new_spanned(input.name, "a union is a field of a value, and no TLV")),
    };
    let nested = input.said.table.as_ref().map(|table| nested(table, &input.body, &lifetime));
    Ok(quote! {
        #[automatically_derived]
        impl<#lifetime> ::bmp::TlvValue<#lifetime> for #this {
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

fn of_id(id: &Id, parse: TokenStream) -> Methods {
    let (id, layout) = match id {
        Id::Named { name, layout } => (quote!(::bmp::TlvId::Named(#name)), layout.as_ref()),
        Id::Numbered { code, pen: None } => (quote!(::bmp::TlvId::Numbered(#code)), None),
        Id::Numbered { code, pen: Some(pen) } => (quote!(::bmp::TlvId::Enterprise { pen: #pen, code: #code }), None),
    };
    let has_layout = layout.map(|layout| quote!(&& tlv.spec().is_some_and(|spec| spec.has_layout(#layout))));
    Methods {
        from_tlv: quote!(if tlv.is(#id) #has_layout { return ::core::option::Option::Some(#parse); }),
        layout: layout
            .map_or(quote!(::core::option::Option::None), |layout| quote!(::core::option::Option::Some(#layout))),
        id,
    }
}

fn of_enum(variants: &[Variant<'_>]) -> Methods {
    let of_variant = |Variant { name, ty, said }: &Variant<'_>| match &said.id {
        Some(id) => of_id(id, quote!(tlv.parse().map(Self::#name))),
        None => Methods {
            id: quote!(::bmp::TlvValue::id(_value)),
            layout: quote!(::bmp::TlvValue::layout(_value)),
            from_tlv: quote! {
                if let ::core::option::Option::Some(value) = tlv.get::<#ty>() {
                    return ::core::option::Option::Some(value.map(Self::#name));
                }
            },
        },
    };
    let parts = Vec::from_iter(variants.iter().map(of_variant));
    let names = Vec::from_iter(variants.iter().map(|variant| variant.name));
    let ids = parts.iter().map(|part| &part.id);
    let layouts = parts.iter().map(|part| &part.layout);
    Methods {
        id: quote!(match *self { #(Self::#names(ref _value) => #ids,)* }),
        layout: quote!(match *self { #(Self::#names(ref _value) => #layouts,)* }),
        from_tlv: parts.iter().map(|part| part.from_tlv.clone()).collect(),
    }
}

/// What a list of these inside another value needs.
fn nested(table: &LitStr, body: &Body<'_>, lifetime: &Lifetime) -> TokenStream {
    let variants = if let Body::Enum(variants) = body { &variants[..] } else { &[] };
    let names = Vec::from_iter(variants.iter().filter(|variant| variant.said.id.is_some()).map(|variant| variant.name));
    let choices = 0..names.len();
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
