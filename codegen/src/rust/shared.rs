//! Constants that several revisions share.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::constant;

/// Each is named for the first that needs it.
#[derive(Default)]
pub(super) struct Shared {
    names: HashMap<String, Ident>,
    /// The constant of each layout so far.
    pub(super) layouts: HashMap<String, Ident>,
    pub(super) items: Vec<TokenStream>,
}

impl Shared {
    pub(super) fn intern(&mut self, name: &str, ty: TokenStream, value: TokenStream) -> Ident {
        let new = || {
            let name = constant(name);
            self.items.push(quote!(const #name: #ty = #value;));
            name
        };
        self.names.entry(format!("{ty} {value}")).or_insert_with(new).clone()
    }
}
