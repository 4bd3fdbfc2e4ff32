//! `Encode`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Ident, Member, Result};

use super::shared::{Siblings, header};
use crate::attributes::{Amount, Covers};
use crate::model::{Body, Extent, Field, Input, Variant};

pub(crate) fn encode(input: &Input<'_>) -> Result<TokenStream> {
    let (lifetime, this) = header(input);
    let (length, write) = match &input.body {
        Body::Struct(fields) => (struct_length(fields), write_struct(fields)),
        Body::Enum(variants) => (enum_length(variants), write_variant(variants)),
        Body::Union(variants) => {
            let check = check_tag(input, variants);
            let write = write_variant(variants);
            (enum_length(variants), quote!(#check #write))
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

fn check_tag(input: &Input<'_>, variants: &[Variant<'_>]) -> TokenStream {
    let tags = Vec::from_iter(variants.iter().filter_map(|variant| variant.said.case.as_ref()));
    let arms = variants.iter().map(|Variant { name, said, .. }| match &said.case {
        Some(case) => quote!(Self::#name { .. } => tag == #case,),
        None => quote!(Self::#name { .. } => ![#(#tags),*].contains(&tag),),
    });
    let path = input.name.to_string();
    quote!(__scope.check_tag(|tag: u64| match *self { #(#arms)* }, #path)?;)
}

fn struct_length(fields: &[Field<'_>]) -> TokenStream {
    let packed = fields.iter().filter_map(|field| field.said.bits).map(usize::from).sum::<usize>() / 8;
    let lengths = fields
        .iter()
        .filter(|field| field.said.bits.is_none())
        .map(|Field { member, ty, .. }| quote_spanned!(ty.span()=> ::bmp::Encode::encoded_len(&self.#member)));
    quote!(#packed #(+ #lengths)*)
}

fn hole(position: usize) -> Ident {
    format_ident!("__hole{position}")
}

fn write_struct(fields: &[Field<'_>]) -> TokenStream {
    let siblings = Siblings { fields, reference: |_, member: &Member| quote!(&self.#member) };
    let gaps = gaps(fields);
    let has_bits = fields.iter().any(|field| field.said.bits.is_some());
    let packer = has_bits.then(|| quote!(let mut __packer = ::bmp::__private::Packer::new(__out);));
    let writes = (0..fields.len()).map(|position| write_field(&siblings, position));
    let own_length = fields.iter().enumerate().find_map(|(position, field)| {
        let hole = hole(position);
        let is_whole = field.said.length_of? == Covers::Record;
        Some(quote!(__packer.close(__out, &mut #hole, #is_whole)?;))
    });
    quote!(#gaps #packer #(#writes)* #own_length ::core::result::Result::Ok(()))
}

/// A reader would take a later optional field for the one that is missing.
fn gaps(fields: &[Field<'_>]) -> TokenStream {
    let optional: Vec<_> = fields.iter().filter(|field| field.extent == Extent::Optional).collect();
    let checks = optional.windows(2).map(|pair| {
        let (earlier, later, path) = (&pair[0].member, &pair[1].member, &pair[1].path);
        quote! {
            if self.#earlier.is_none() && self.#later.is_some() {
                return ::core::result::Result::Err(::bmp::__private::gap(#path));
            }
        }
    });
    quote!(#(#checks)*)
}

fn write_field(siblings: &Siblings<'_, '_>, position: usize) -> TokenStream {
    let field @ Field { member, path, said, ty, .. } = &siblings.fields[position];
    let own_hole = hole(position);
    match said.bits {
        Some(bits) if field.is_computed => return quote!(let mut #own_hole = __packer.reserve(__out, #bits, #path);),
        Some(bits) => {
            return quote!(__packer.bits(__out, #bits, ::bmp::field::Number::to_number(&self.#member), #path)?;);
        }
        None => {}
    }
    let presence = said.when.as_ref().map(|when| {
        let holds = siblings.condition(position, when);
        quote!(::bmp::__private::check_presence(#holds, self.#member.is_some(), #path)?;)
    });
    let scope = siblings.scope(position);
    let out = quote!(__out);
    let write = quote_spanned!(ty.span()=> ::bmp::Encode::encode_in(&self.#member, #out, #scope)?;);
    let is_there = if said.when.is_some() { quote!(self.#member.is_some()) } else { quote!(true) };
    let fill = |amount: &Amount, found: TokenStream| {
        let Amount { times, plus, .. } = amount;
        match siblings.measure(amount).map(hole) {
            Some(hole) => quote!(let __found = #found; #hole.fill(__out, __found, #times, #plus)?;),
            None => quote!(if #is_there { ::bmp::__private::check_amount(#found, #plus as usize, #path)?; }),
        }
    };
    let start = said.size.as_ref().map(|_| quote!(let __start = __out.len();));
    let size = said.size.as_ref().map(|size| fill(size, quote!(__out.len() - __start)));
    let count = said.count.as_ref().map(|count| fill(count, quote!(::bmp::__private::Counted::count(&self.#member))));
    let hand_down = siblings.hand_down(position);
    quote!(#presence #start #write #size #count #hand_down)
}
