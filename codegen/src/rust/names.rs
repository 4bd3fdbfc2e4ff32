//! Registry names as Rust identifiers, and registry text as documentation.

use std::collections::HashSet;
use std::fmt::Debug;

use bmp_registry::printable;
use heck::ToUpperCamelCase;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

pub(super) fn variant(name: &str) -> Ident {
    format_ident!("{}", name.to_upper_camel_case())
}

/// The codec's variant that has the same name as this one of the registry's.
pub(super) fn same_variant(value: impl Debug) -> Ident {
    format_ident!("{}", format!("{value:?}"))
}

pub(super) fn type_name(name: &str) -> Ident {
    // `use bmp::value::*` must not hide the prelude.
    let hides_prelude = ["string", "option", "result", "vec", "box", "default"].contains(&name);
    format_ident!("{}{}", name.to_upper_camel_case(), if hides_prelude { "Value" } else { "" })
}

/// A type or variant of this name, with a number after it if another has that.
pub(super) fn unique(name: &str, taken: &mut HashSet<Ident>) -> Ident {
    let mut candidate = variant(name);
    let mut suffix = 1;
    while !taken.insert(candidate.clone()) {
        suffix += 1;
        candidate = variant(&format!("{name}{suffix}"));
    }
    candidate
}

pub(super) fn constant(name: &str) -> Ident {
    format_ident!("{}", name.replace(['-', '+'], "_").to_uppercase())
}

/// The name of a field or a function, as a raw identifier if it is a keyword.
pub(super) fn field(name: &str) -> Ident {
    match syn::parse_str(name) {
        // `gen` is a keyword of the 2024 edition only, so syn accepts it.
        Ok(identifier) if name != "gen" => identifier,
        _ => Ident::new_raw(name, Span::call_site()),
    }
}

pub(super) fn number(value: impl Into<u64>) -> Literal {
    Literal::u64_unsuffixed(value.into())
}

/// A number in hex.
pub(super) fn mask(value: u32) -> Literal {
    format!("{value:#04x}").parse().expect("a hex literal")
}

/// The smallest integer that has this many bits.
pub(super) fn unsigned(bits: impl Into<u32>) -> Ident {
    format_ident!("u{}", bits.into().next_power_of_two().max(8))
}

/// One line of documentation, in which nothing is a link, a tag or a code block.
pub(super) fn doc(text: &str) -> TokenStream {
    let line = format!(" {}", crate::markdown::escape(&printable(text.trim())));
    quote!(#[doc = #line])
}

/// A line of documentation with a citation.
pub(super) fn cited(title: &str, spec: &str) -> TokenStream {
    doc(&format!("{title} ({spec})."))
}
