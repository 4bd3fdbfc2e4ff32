//! A Rust expression about earlier fields, each of which it sees as a `u64`.

use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Ident, LitStr, Result};

pub(crate) struct Condition(pub(crate) TokenStream);

impl Parse for Condition {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        // A condition is written in quotes, since formatters split an operator of two characters in an attribute.
        let tokens: TokenStream = input.parse::<LitStr>()?.parse()?;
        if tokens.is_empty() {
            return Err(input.error("expected a condition, such as `kind == 1`"));
        }
        Ok(Self(tokens))
    }
}

impl Condition {
    pub(crate) fn mentions(&self, name: &Ident) -> bool {
        mentions(self.0.clone(), name)
    }
}

fn mentions(tokens: TokenStream, name: &Ident) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Ident(word) => word == *name,
        TokenTree::Group(group) => mentions(group.stream(), name),
        _ => false,
    })
}
