//! The derive of `Encode`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Result};

use super::shared::{ImplHeader, StructFields, Values};
use crate::attributes::{Amount, Covers};
use crate::model::{Body, Extent, Field, Input, Variant};

pub(crate) fn encode(input: &Input<'_>) -> Result<TokenStream> {
    let ImplHeader { lifetime, self_type } = ImplHeader::new(input);
    let length = match &input.body {
        Body::Struct(fields) => struct_length(fields),
        Body::Enum(variants) | Body::Union(variants) => enum_length(variants),
    };
    let write = match &input.body {
        Body::Struct(fields) => write_struct(fields),
        Body::Enum(variants) => write_variant(variants),
        Body::Union(variants) => {
            let check = check_tag(input, variants);
            let write = write_variant(variants);
            quote!(#check #write)
        }
    };
    Ok(quote! {
        #[automatically_derived]
        impl<#lifetime> ::bmp::Encode for #self_type {
            #[inline]
            fn encoded_len(&self) -> usize {
                #length
            }

            #[inline]
            fn encode(&self, out: &mut ::bmp::__private::Vec<u8>) -> ::core::result::Result<(), ::bmp::BuildError> {
                ::bmp::Encode::encode_in(self, out, ::bmp::__private::Scope::NONE)
            }

            #[inline]
            fn encode_in(
                &self,
                __out: &mut ::bmp::__private::Vec<u8>,
                __scope: ::bmp::__private::Scope,
            ) -> ::core::result::Result<(), ::bmp::BuildError> {
                #write
            }
        }
    })
}

fn enum_length(variants: &[Variant<'_>]) -> TokenStream {
    let arms = variants.iter().map(|Variant { name, ty, .. }| match ty {
        Some(_) => quote!(Self::#name(ref value) => ::bmp::Encode::encoded_len(value),),
        None => quote!(Self::#name => 0,),
    });
    quote!(match *self { #(#arms)* })
}

fn write_variant(variants: &[Variant<'_>]) -> TokenStream {
    let arms = variants.iter().map(|Variant { name, ty, .. }| match ty {
        Some(_) => quote!(Self::#name(ref value) => ::bmp::Encode::encode_in(value, __out, __scope),),
        None => quote!(Self::#name => ::core::result::Result::Ok(()),),
    });
    quote!(match *self { #(#arms)* })
}

/// Refuses a variant that is not the one that the tag chooses.
fn check_tag(input: &Input<'_>, variants: &[Variant<'_>]) -> TokenStream {
    let tags = Vec::from_iter(variants.iter().filter_map(|variant| variant.attributes.case.as_ref()));
    let arms = variants.iter().map(|Variant { name, attributes, .. }| match &attributes.case {
        Some(case) => quote!(Self::#name { .. } => tag == #case,),
        None => quote!(Self::#name { .. } => ![#(#tags),*].contains(&tag),),
    });
    let path = input.name.to_string();
    quote!(__scope.check_tag(|tag: u64| match *self { #(#arms)* }, #path)?;)
}

fn struct_length(fields: &[Field<'_>]) -> TokenStream {
    let packed_bits: usize = fields.iter().filter_map(|field| field.attributes.bits).map(usize::from).sum();
    let packed_bytes = packed_bits / 8;
    let lengths = fields
        .iter()
        .filter(|field| field.attributes.bits.is_none())
        .map(|Field { member, ty, .. }| quote_spanned!(ty.span()=> ::bmp::Encode::encoded_len(&self.#member)));
    quote!(#packed_bytes #(+ #lengths)*)
}

/// The variable for the place that is left for a `Computed` field, and is filled once its number is known.
fn hole(position: usize) -> Ident {
    format_ident!("__hole{position}")
}

fn write_struct(all: &[Field<'_>]) -> TokenStream {
    let fields = StructFields { all, values: Values::InSelf };
    let gap_checks = check_no_gaps(all);
    let has_bits = all.iter().any(|field| field.attributes.bits.is_some());
    let packer = has_bits.then(|| quote!(let mut __packer = ::bmp::__private::Packer::new(__out);));
    let writes = (0..all.len()).map(|position| write_field(&fields, position));
    let own_length = fill_own_length(all);
    quote!(#gap_checks #packer #(#writes)* #own_length ::core::result::Result::Ok(()))
}

/// Refuses an optional field after one that is missing, since a reader would take it for the missing one.
fn check_no_gaps(fields: &[Field<'_>]) -> TokenStream {
    let optional: Vec<_> = fields.iter().filter(|field| field.extent == Extent::Optional).collect();
    let mut checks = TokenStream::new();
    for pair in optional.windows(2) {
        let earlier = &pair[0].member;
        let later = &pair[1].member;
        let path = &pair[1].path;
        checks.extend(quote! {
            if self.#earlier.is_none() && self.#later.is_some() {
                return ::core::result::Result::Err(::bmp::__private::gap(#path));
            }
        });
    }
    checks
}

/// Fills in the field with `length_of`, if there is one.
fn fill_own_length(fields: &[Field<'_>]) -> Option<TokenStream> {
    let position = fields.iter().position(|field| field.attributes.length_of.is_some())?;
    let hole = hole(position);
    let is_whole = fields[position].attributes.length_of == Some(Covers::Record);
    Some(quote!(__packer.close(__out, &mut #hole, #is_whole)?;))
}

fn write_field(fields: &StructFields<'_, '_>, position: usize) -> TokenStream {
    let field = &fields.all[position];
    let Field { member, path, .. } = field;
    match field.attributes.bits {
        Some(bits) if field.is_computed => {
            let hole = hole(position);
            quote!(let mut #hole = __packer.reserve(__out, #bits, #path);)
        }
        Some(bits) => quote!(__packer.bits(__out, #bits, ::bmp::field::Number::to_number(&self.#member), #path)?;),
        None => write_whole_bytes(fields, position),
    }
}

fn write_whole_bytes(fields: &StructFields<'_, '_>, position: usize) -> TokenStream {
    let field = &fields.all[position];
    let Field { member, path, attributes, ty, .. } = field;
    let mut statements = TokenStream::new();
    if let Some(when) = &attributes.when {
        let holds = fields.condition(position, when);
        statements.extend(quote!(::bmp::__private::check_presence(#holds, self.#member.is_some(), #path)?;));
    }
    if attributes.size.is_some() {
        statements.extend(quote!(let __start = __out.len();));
    }
    // These two keep the span of their declarations, while the rest takes the type's so that errors point there.
    let out = quote!(__out);
    let scope = fields.scope(position);
    statements.extend(quote_spanned!(ty.span()=> ::bmp::Encode::encode_in(&self.#member, #out, #scope)?;));
    if let Some(size) = &attributes.size {
        statements.extend(fill_or_check(fields, field, size, quote!(__out.len() - __start)));
    }
    if let Some(count) = &attributes.count {
        statements.extend(fill_or_check(fields, field, count, quote!(::bmp::__private::Counted::count(&self.#member))));
    }
    let new_scope = fields.scope_after_peer_header(position);
    quote!(#statements #new_scope)
}

/// `found` is the size or count that `field` turned out to have. It goes in the field that `amount` names or, if the
/// amount is a constant, must equal that.
fn fill_or_check(fields: &StructFields<'_, '_>, field: &Field<'_>, amount: &Amount, found: TokenStream) -> TokenStream {
    let Amount { times, plus, .. } = amount;
    if let Some(hole) = fields.position_named_by(amount).map(hole) {
        return quote!(let __found = #found; #hole.fill(__out, __found, #times, #plus)?;);
    }
    let Field { member, path, attributes, .. } = field;
    let is_there = if attributes.when.is_some() { quote!(self.#member.is_some()) } else { quote!(true) };
    quote!(if #is_there { ::bmp::__private::check_amount(#found, #plus as usize, #path)?; })
}
