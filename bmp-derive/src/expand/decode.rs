//! The derive of `Decode`.

use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Error, Member, Result};

use super::shared::{ImplHeader, StructFields, Values, local_variable};
use crate::attributes::{Amount, Covers};
use crate::model::{Body, Extent, Field, Input, Variant};

pub(crate) fn decode(input: &Input<'_>) -> Result<TokenStream> {
    let body = match &input.body {
        Body::Struct(fields) if are_independent(fields) => read_independent_fields(fields),
        Body::Struct(fields) => read_related_fields(input, fields),
        Body::Union(variants) => read_by_tag(variants),
        Body::Enum(_) => {
            let advice = "bytes alone cannot choose a variant; derive `TlvValue` instead, or give each a `case`";
            return Err(Error::new_spanned(input.name, advice));
        }
    };
    let size = size(&input.body);
    let ImplHeader { lifetime, self_type } = ImplHeader::new(input);
    Ok(quote! {
        #[automatically_derived]
        impl<#lifetime> ::bmp::Decode<#lifetime> for #self_type {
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

/// Whether no `#[bmp]` ties a field to another, so that each can be read by its type alone.
fn are_independent(fields: &[Field<'_>]) -> bool {
    !fields.iter().any(|field| field.has_attribute)
}

/// The value of `Decode::SIZE`.
fn size(body: &Body<'_>) -> TokenStream {
    match body {
        Body::Struct(fields) if are_independent(fields) => {
            let sizes = fields.iter().map(|Field { ty, .. }| quote_spanned!(ty.span()=> <#ty as ::bmp::Decode>::SIZE));
            quote!(::bmp::__private::total_size(&[#(#sizes),*]))
        }
        _ => quote!(::core::option::Option::None),
    }
}

fn read_independent_fields(fields: &[Field<'_>]) -> TokenStream {
    // These two keep the span of their declarations, while the rest takes the type's so that errors point there.
    let reader = quote!(__reader);
    let scope = quote!(__scope);
    let reads = fields
        .iter()
        .map(|Field { member, path, ty, .. }| quote_spanned!(ty.span()=> #member: #reader.read_in(#scope, #path)?));
    quote!(::core::result::Result::Ok(Self { #(#reads),* }))
}

fn read_by_tag(variants: &[Variant<'_>]) -> TokenStream {
    let arms = variants.iter().map(arm_of_variant);
    let has_catch_all = variants.iter().any(|variant| variant.attributes.case.is_none());
    let unknown_tag = (!has_catch_all).then(|| quote!(_ => ::core::result::Result::Err(__scope.no_case(__reader)),));
    quote!(match __scope.tag() { #(#arms)* #unknown_tag })
}

fn arm_of_variant(variant: &Variant<'_>) -> TokenStream {
    let name = variant.name;
    let pattern = match &variant.attributes.case {
        Some(case) => quote!(#case),
        None => quote!(_),
    };
    let value = variant.ty.is_some().then(|| quote!((__reader.read_in(__scope, "")?)));
    quote!(#pattern => ::core::result::Result::Ok(Self::#name #value),)
}

/// Reads each field into a variable that later ones can refer to, and then builds the struct.
fn read_related_fields(input: &Input<'_>, all: &[Field<'_>]) -> TokenStream {
    let fields = StructFields { all, values: Values::InLocals };
    let reads = (0..all.len()).map(|position| read_field(&fields, position));
    let values = all.iter().enumerate().map(|(position, field)| field_initializer(field, position));
    let name = input.name.to_string();
    quote! {
        let mut __unpacker = ::bmp::__private::Unpacker::new(*__reader, __scope);
        #(#reads)*
        *__reader = __unpacker.finish(#name)?;
        ::core::result::Result::Ok(Self { #(#values),* })
    }
}

fn field_initializer(field: &Field<'_>, position: usize) -> TokenStream {
    let member = &field.member;
    let local = local_variable(position);
    if field.is_computed { quote!(#member: ::bmp::field::Computed) } else { quote!(#member: #local) }
}

/// Binds the value of a field or, for one that is computed, its number.
fn read_field(fields: &StructFields<'_, '_>, position: usize) -> TokenStream {
    let field = &fields.all[position];
    let Field { ty, path, .. } = field;
    let value = match field.attributes.bits {
        Some(bits) if field.is_computed => return read_computed(field, position, bits),
        Some(bits) => quote!(::bmp::field::Number::from_number(__unpacker.bits(#bits, #path)?)),
        None => read_whole_bytes(fields, position),
    };
    let local = local_variable(position);
    let mut statements = quote!(let #local: #ty = #value;);
    // Where a value is made up from a seed, this steers a tag or a flag towards the numbers that have a meaning.
    if decides_later_field(fields.all, position) {
        statements.extend(quote!(let #local = __unpacker.decider(#local);));
    }
    let new_scope = fields.scope_after_peer_header(position);
    quote!(#statements #new_scope)
}

/// Binds a length or a count. The length of the record itself also ends the record there.
fn read_computed(field: &Field<'_>, position: usize, bits: u8) -> TokenStream {
    let path = &field.path;
    let local = local_variable(position);
    let mut statements = quote!(let #local = __unpacker.computed(#bits, #path)?;);
    if let Some(covers) = field.attributes.length_of {
        let is_whole = covers == Covers::Record;
        statements.extend(quote!(__unpacker.bound(#local, #is_whole, #path)?;));
    }
    statements
}

fn read_whole_bytes(fields: &StructFields<'_, '_>, position: usize) -> TokenStream {
    let Field { path, attributes, .. } = &fields.all[position];
    let size = optional_amount(fields, attributes.size.as_ref(), path);
    let count = optional_amount(fields, attributes.count.as_ref(), path);
    let scope = fields.scope(position);
    let read = quote!(__unpacker.read(#size, #scope.with_count(#count), #path)?);
    let Some(when) = &attributes.when else { return read };
    let holds = fields.condition(position, when);
    // If the field is absent, a count on the wire must be zero. A constant count is not on the wire.
    let count_on_wire = attributes.count.as_ref().filter(|count| count.field.is_some());
    let count_on_wire = optional_amount(fields, count_on_wire, path);
    quote! {
        match #holds {
            true => ::core::option::Option::Some(#read),
            false => __unpacker.absent([#size, #count_on_wire], #path).map(|()| ::core::option::Option::None)?,
        }
    }
}

/// The expression for a size or a count, as an `Option<usize>`.
fn optional_amount(fields: &StructFields<'_, '_>, amount: Option<&Amount>, path: &str) -> TokenStream {
    let Some(amount) = amount else { return quote!(::core::option::Option::None) };
    let Amount { times, plus, .. } = amount;
    let number = match fields.position_named_by(amount).map(local_variable) {
        Some(local) => quote!(#local),
        None => quote!(0),
    };
    quote!(::core::option::Option::Some(__unpacker.amount(#number, #times, #plus, #path)?))
}

/// Whether the field at `position` is always there, and is the tag of a later one or is in its `when`.
fn decides_later_field(fields: &[Field<'_>], position: usize) -> bool {
    let field = &fields[position];
    let Member::Named(name) = &field.member else { return false };
    if field.extent != Extent::Own || field.attributes.when.is_some() {
        return false;
    }
    fields[position + 1..].iter().any(|later| {
        let is_tag = later.attributes.switch.as_ref() == Some(name);
        is_tag || later.attributes.when.as_ref().is_some_and(|when| when.mentions(name))
    })
}
