//! Constants that several revisions share.

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::constant;

/// The constants so far. Each value is defined once, and is named for the first revision or layout that needs it.
#[derive(Default)]
pub(super) struct Constants {
    /// The name of each, by its type and value as text.
    names: HashMap<String, Ident>,
    /// The name of each layout's list of fields, by the layout's name.
    pub(super) of_layouts: HashMap<String, Ident>,
    pub(super) definitions: Vec<TokenStream>,
}

impl Constants {
    /// The constant that has this type and value. If there is none yet, it is defined under `name`.
    pub(super) fn intern(&mut self, name: &str, ty: TokenStream, value: TokenStream) -> Ident {
        let key = format!("{ty} {value}");
        if let Some(known) = self.names.get(&key) {
            return known.clone();
        }
        let name = constant(name);
        self.definitions.push(quote!(const #name: #ty = #value;));
        self.names.insert(key, name.clone());
        name
    }
}
