//! Registry names as Rust identifiers, and registry text as documentation.

use std::collections::HashSet;

use bmp_registry::printable;
use heck::ToUpperCamelCase;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{format_ident, quote};

pub(super) fn variant(name: &str) -> Ident {
    format_ident!("{}", name.to_upper_camel_case())
}

pub(super) fn type_name(name: &str) -> Ident {
    // `use bmp::value::*` must not hide the prelude.
    let hides_prelude = ["string", "option", "result", "vec", "box", "default"].contains(&name);
    format_ident!("{}{}", name.to_upper_camel_case(), if hides_prelude { "Value" } else { "" })
}

/// A type or variant of this name, with a number after it if another has that.
pub(super) fn unique(name: &str, taken: &mut HashSet<Ident>) -> Ident {
    let mut candidates = [variant(name)].into_iter().chain((2..).map(|number| variant(&format!("{name}{number}"))));
    candidates.find(|candidate| taken.insert(candidate.clone())).expect("the numbers do not end")
}

pub(super) fn constant(name: &str) -> Ident {
    format_ident!("{}", name.replace(['-', '+'], "_").to_uppercase())
}

pub(super) fn field(name: &str) -> Ident {
    // `gen` is a keyword of the 2024 edition only, so syn accepts it.
    syn::parse_str(name).ok().filter(|_| name != "gen").unwrap_or_else(|| Ident::new_raw(name, Span::call_site()))
}

pub(super) fn number(value: impl Into<u64>) -> Literal {
    Literal::u64_unsuffixed(value.into())
}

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

pub(super) fn cited(title: &str, spec: &str) -> TokenStream {
    doc(&format!("{title} ({spec})."))
}
