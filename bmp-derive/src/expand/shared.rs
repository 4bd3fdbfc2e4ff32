//! What reading and writing have in common.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::{Ident, Lifetime, Member};

use crate::attributes::Amount;
use crate::condition::Condition;
use crate::model::{Field, Input};

/// The lifetime of the bytes, and the type as an `impl` names it.
pub(super) fn header(input: &Input<'_>) -> (Lifetime, TokenStream) {
    let name = input.name;
    match input.lifetime {
        Some(lifetime) => (lifetime.clone(), quote!(#name<#lifetime>)),
        None => (Lifetime::new("'wire", Span::call_site()), quote!(#name)),
    }
}

/// A struct's fields, and the code that refers to the value at a position.
pub(super) struct Siblings<'s, 'a> {
    pub(super) fields: &'s [Field<'a>],
    pub(super) reference: fn(usize, &Member) -> TokenStream,
}

impl Siblings<'_, '_> {
    pub(super) fn position(&self, name: &Ident) -> usize {
        self.fields.iter().position(|field| field.is_named(name)).expect("it was validated")
    }

    /// The position of the field that an amount names, if it names one.
    pub(super) fn measure(&self, amount: &Amount) -> Option<usize> {
        amount.field.as_ref().map(|name| self.position(name))
    }

    fn number(&self, position: usize) -> TokenStream {
        let reference = (self.reference)(position, &self.fields[position].member);
        quote!(::bmp::field::Number::to_number(#reference))
    }

    /// A condition of the field at `position`, with the earlier fields that it mentions bound to their numbers.
    pub(super) fn condition(&self, position: usize, condition: &Condition) -> TokenStream {
        let bindings = self.fields[..position].iter().enumerate().filter_map(|(earlier, field)| match &field.member {
            Member::Named(name) if condition.mentions(name) => {
                let number = self.number(earlier);
                Some(quote!(let #name: u64 = #number;))
            }
            _ => None,
        });
        let test = &condition.0;
        quote!({ #(#bindings)* #test })
    }

    /// The scope of the field at `position`, made from the record's.
    pub(super) fn scope(&self, position: usize) -> TokenStream {
        let said = &self.fields[position].said;
        let family = said.ipv6_if.as_ref().map(|condition| self.condition(position, condition));
        let tag = said.switch.as_ref().map(|name| self.number(self.position(name)));
        let steps = [
            family.map(|is_ipv6| quote!(.with_family(#is_ipv6))),
            tag.map(|tag| quote!(.with_tag(#tag))),
            said.peer_flags.as_ref().map(|table| quote!(.with_peer_flags(#table))),
        ];
        quote!(__scope #(#steps)*)
    }

    /// What a per-peer header tells the fields after it.
    pub(super) fn hand_down(&self, position: usize) -> Option<TokenStream> {
        let field = &self.fields[position];
        let reference = (self.reference)(position, &field.member);
        let table = field.said.peer_flags.as_ref()?;
        Some(quote!(let __scope = ::bmp::PeerHeader::hand_down((*#reference).into(), #table, __scope);))
    }
}
