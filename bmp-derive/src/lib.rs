//! Derives that turn a struct's fields into BMP wire code.
//!
//! Use them through `bmp-codec`, which exports each beside its trait and has the examples.

mod attributes;
mod condition;
mod expand;
mod model;
mod validate;

use proc_macro::TokenStream;
use syn::{DeriveInput, parse_macro_input};

use crate::model::Input;

/// Reads a struct's fields in order, or the variant of an enum that a tag chooses.
///
/// A field's type gives its form. `#[bmp(...)]` ties it to earlier fields, as the codec's module `field` describes.
#[proc_macro_derive(Decode, attributes(bmp))]
pub fn derive_decode(input: TokenStream) -> TokenStream {
    derive(&parse_macro_input!(input), expand::decode)
}

/// Writes a struct's fields in order, or the value inside an enum's variant.
#[proc_macro_derive(Encode, attributes(bmp))]
pub fn derive_encode(input: TokenStream) -> TokenStream {
    derive(&parse_macro_input!(input), expand::encode)
}

/// Makes a struct the value of a TLV, or an enum a choice of such values.
///
/// `#[bmp(pen = 32473, code = 1)]` names a vendor's TLV, and `#[bmp(name = "timestamp")]` one that
/// the revision numbers. A variant with neither takes them from the value inside it.
#[proc_macro_derive(TlvValue, attributes(bmp))]
pub fn derive_tlv_value(input: TokenStream) -> TokenStream {
    derive(&parse_macro_input!(input), expand::tlv_value)
}

/// Makes the code of one derive.
type Expander = fn(&Input<'_>) -> syn::Result<proc_macro2::TokenStream>;

fn derive(input: &DeriveInput, expand: Expander) -> TokenStream {
    try_derive(input, expand).unwrap_or_else(syn::Error::into_compile_error).into()
}

fn try_derive(input: &DeriveInput, expand: Expander) -> syn::Result<proc_macro2::TokenStream> {
    let input = Input::from_syn(input)?;
    validate::layout(&input)?;
    expand(&input)
}
