//! The `#[bmp]` that ties a struct's field to earlier ones.

use bmp_registry::{Amount, Condition, Extent, Field, FieldType, Test};
use proc_macro2::TokenStream;
use quote::quote;

use super::names::{self, mask, number};

/// The keys of a field's `#[bmp]`.
pub(super) fn attribute_keys(field: &Field) -> Vec<TokenStream> {
    let mut keys = Vec::new();
    // The type `Computed` has no width of its own.
    if field.bits.is_some() || field.is_computed {
        let bits = number(field.width());
        keys.push(quote!(bits = #bits));
    }
    if let Some(size) = field.length.as_ref().map(amount) {
        keys.push(quote!(size = #size));
    }
    if let Some(count) = field.count.as_ref().map(amount) {
        keys.push(quote!(count = #count));
    }
    match field.length_of {
        Some(Extent::Record) => keys.push(quote!(length_of = record)),
        Some(_) => keys.push(quote!(length_of = rest)),
        None => {}
    }
    if let Some(when) = field.when.as_ref().map(condition_text) {
        keys.push(quote!(when = #when));
    }
    if let Some(ipv6_if) = field.ipv6_if.as_ref().map(condition_text) {
        keys.push(quote!(ipv6_if = #ipv6_if));
    }
    match &field.kind {
        FieldType::Union(union) => {
            let tag = names::field(&union.tag.name);
            keys.push(quote!(switch = #tag));
        }
        FieldType::PeerHeader(own_flags) if !field.repeated => {
            let table = own_flags.as_deref().unwrap_or("peer_flags");
            keys.push(quote!(peer_flags = #table));
        }
        _ => {}
    }
    keys
}

fn amount(amount: &Amount) -> TokenStream {
    let constant = number(amount.plus.unsigned_abs());
    let Some(field) = &amount.field else { return quote!(#constant) };
    let name = names::field(&field.name);
    let factor = number(amount.times);
    let product = if amount.times == 1 { quote!(#name) } else { quote!(#name * #factor) };
    match amount.plus {
        0 => product,
        1.. => quote!(#product + #constant),
        _ => quote!(#product - #constant),
    }
}

/// A condition as Rust source, which the derives take in a string.
fn condition_text(condition: &Condition) -> String {
    let alternatives = Vec::from_iter(condition.alternatives.iter().map(|tests| all_of(tests)));
    let expression = if alternatives.is_empty() { quote!(false) } else { quote!(#(#alternatives)||*) };
    expression.to_string()
}

fn all_of(tests: &[Test]) -> TokenStream {
    let tests = Vec::from_iter(tests.iter().map(test));
    if tests.is_empty() { quote!(true) } else { quote!(#(#tests)&&*) }
}

fn test(test: &Test) -> TokenStream {
    let name = names::field(&test.field.name);
    let from = number(test.from);
    if test.from != test.to {
        let to = number(test.to);
        let is_inside = quote!((#from..=#to).contains(&#name));
        return if test.outside { quote!(!#is_inside) } else { is_inside };
    }
    let bits = mask(test.mask);
    let value = if test.mask == u32::MAX { quote!(#name) } else { quote!(#name & #bits) };
    if test.outside { quote!(#value != #from) } else { quote!(#value == #from) }
}
