//! `Decode`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, Ident, Member, Result};

use super::shared::{Siblings, header};
use crate::attributes::{Amount, Covers};
use crate::model::{Body, Extent, Field, Input, Variant};

pub(crate) fn decode(input: &Input<'_>) -> Result<TokenStream> {
    let unknown_size = quote!(::core::option::Option::None);
    let (size, body) = match &input.body {
        Body::Struct(fields) if fields.iter().any(|field| field.has_relations) => {
            (unknown_size, related(input, fields))
        }
        Body::Struct(fields) => in_order(fields),
        Body::Union(variants) => (unknown_size, by_tag(variants)),
        Body::Enum(_) => {
            let advice = "bytes alone cannot choose a variant; derive `TlvValue` instead, or give each a `case`";
            return Err(Error::new_spanned(input.name, advice));
        }
    };
    let (lifetime, this) = header(input);
    Ok(quote! {
        #[automatically_derived]
        impl<#lifetime> ::bmp::Decode<#lifetime> for #this {
            const SIZE: ::core::option::Option<usize> = #size;

            #[inline]
            fn decode(reader: &mut ::bmp::Reader<#lifetime>) -> ::core::result::Result<Self, ::bmp::Error> {
                ::bmp::Decode::decode_in(reader, ::bmp::__private::Scope::NONE)
            }

            #[inline]
            fn decode_in(
                __reader: &mut ::bmp::Reader<#lifetime>,
                __scope: ::bmp::__private::Scope,
            ) -> ::core::result::Result<Self, ::bmp::Error> {
                #body
            }
        }
    })
}

/// The size of a struct whose fields know nothing of each other, and how it is read.
fn in_order(fields: &[Field<'_>]) -> (TokenStream, TokenStream) {
    let sizes = fields.iter().map(|Field { ty, .. }| quote_spanned!(ty.span()=> <#ty as ::bmp::Decode>::SIZE));
    let (reader, scope) = (quote!(__reader), quote!(__scope));
    let reads = fields
        .iter()
        .map(|Field { member, path, ty, .. }| quote_spanned!(ty.span()=> #member: #reader.read_in(#scope, #path)?));
    (quote!(::bmp::__private::total_size(&[#(#sizes),*])), quote!(::core::result::Result::Ok(Self { #(#reads),* })))
}

fn by_tag(variants: &[Variant<'_>]) -> TokenStream {
    let arms = variants.iter().map(|Variant { name, ty, said }| {
        let tag = said.case.as_ref().map_or(quote!(_), |case| quote!(#case));
        let value = ty.map(|_| quote!((__reader.read_in(__scope, "")?)));
        quote!(#tag => ::core::result::Result::Ok(Self::#name #value),)
    });
    let is_closed = variants.iter().all(|variant| variant.said.case.is_some());
    let refusal = is_closed.then(|| quote!(_ => ::core::result::Result::Err(__scope.no_case(__reader)),));
    quote!(match __scope.tag() { #(#arms)* #refusal })
}

fn local(position: usize) -> Ident {
    format_ident!("__field{position}")
}

fn related(input: &Input<'_>, fields: &[Field<'_>]) -> TokenStream {
    let reference = |position, _: &Member| {
        let local = local(position);
        quote!(&#local)
    };
    let siblings = Siblings { fields, reference };
    let reads = (0..fields.len()).map(|position| read(&siblings, position));
    let values = fields.iter().enumerate().map(|(position, Field { member, is_computed, .. })| {
        let local = local(position);
        if *is_computed { quote!(#member: ::bmp::field::Computed) } else { quote!(#member: #local) }
    });
    let name = input.name.to_string();
    quote! {
        let mut __unpacker = ::bmp::__private::Unpacker::new(*__reader, __scope);
        #(#reads)*
        *__reader = __unpacker.finish(#name)?;
        ::core::result::Result::Ok(Self { #(#values),* })
    }
}

/// Binds the value of a field or, for one that is computed, its number.
fn read(siblings: &Siblings<'_, '_>, position: usize) -> TokenStream {
    let field @ Field { ty, path, said, .. } = &siblings.fields[position];
    let local = local(position);
    let value = match said.bits {
        Some(bits) if field.is_computed => {
            let is_whole = said.length_of.map(|covers| covers == Covers::Record);
            let bound = is_whole.map(|is_whole| quote!(__unpacker.bound(#local, #is_whole, #path)?;));
            return quote!(let #local = __unpacker.computed(#bits, #path)?; #bound);
        }
        Some(bits) => quote!(::bmp::field::Number::from_number(__unpacker.bits(#bits, #path)?)),
        None => whole_bytes(siblings, position),
    };
    let tame = decides(siblings, position).then(|| quote!(let #local = __unpacker.decider(#local);));
    let hand_down = siblings.hand_down(position);
    quote!(let #local: #ty = #value; #tame #hand_down)
}

fn whole_bytes(siblings: &Siblings<'_, '_>, position: usize) -> TokenStream {
    let Field { path, said, .. } = &siblings.fields[position];
    let amount = |amount: &Option<Amount>| {
        let Some(amount @ Amount { times, plus, .. }) = amount else { return quote!(::core::option::Option::None) };
        let number = siblings.measure(amount).map(local).map_or(quote!(0), |local| quote!(#local));
        quote!(::core::option::Option::Some(__unpacker.amount(#number, #times, #plus, #path)?))
    };
    let size = amount(&said.size);
    let count = amount(&said.count);
    let scope = siblings.scope(position);
    let read = quote!(__unpacker.read(#size, #scope.with_count(#count), #path)?);
    let Some(when) = &said.when else { return read };
    let holds = siblings.condition(position, when);
    let counted = if said.count.as_ref().is_some_and(|count| count.field.is_some()) { count } else { amount(&None) };
    quote! {
        match #holds {
            true => ::core::option::Option::Some(#read),
            false => __unpacker.absent([#size, #counted], #path).map(|()| ::core::option::Option::None)?,
        }
    }
}

/// Whether a later field depends on the value of this one, which is always there.
fn decides(siblings: &Siblings<'_, '_>, position: usize) -> bool {
    let field = &siblings.fields[position];
    let Member::Named(name) = &field.member else { return false };
    let depends = |later: &Field<'_>| {
        later.said.switch.as_ref() == Some(name) || later.said.when.as_ref().is_some_and(|when| when.mentions(name))
    };
    field.extent == Extent::Own && field.said.when.is_none() && siblings.fields[position + 1..].iter().any(depends)
}
