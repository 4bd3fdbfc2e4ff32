//! What reading and writing have in common.

use proc_macro2::{Span, TokenStream};
use quote::{format_ident, quote};
use syn::{Ident, Lifetime, Member};

use crate::attributes::Amount;
use crate::condition::Condition;
use crate::model::{Field, Input};

/// What the first line of an `impl` needs.
pub(super) struct ImplHeader {
    /// The lifetime of the bytes: the type's own, or a new one if it has none.
    pub(super) lifetime: Lifetime,
    pub(super) self_type: TokenStream,
}

impl ImplHeader {
    pub(super) fn new(input: &Input<'_>) -> Self {
        let name = input.name;
        match input.lifetime {
            Some(lifetime) => Self { lifetime: lifetime.clone(), self_type: quote!(#name<#lifetime>) },
            None => Self { lifetime: Lifetime::new("'wire", Span::call_site()), self_type: quote!(#name) },
        }
    }
}

/// The variable that a decoder keeps the field at `position` in.
pub(super) fn local_variable(position: usize) -> Ident {
    format_ident!("__field{position}")
}

/// Where the generated code finds the values of a struct's fields.
#[derive(Clone, Copy)]
pub(super) enum Values {
    /// Each is in its [`local_variable`], while the struct is decoded.
    InLocals,
    /// They are in `self`, while the struct is encoded.
    InSelf,
}

/// A struct's fields, for the code of one that refers to others.
pub(super) struct StructFields<'s, 'a> {
    pub(super) all: &'s [Field<'a>],
    pub(super) values: Values,
}

impl StructFields<'_, '_> {
    fn position(&self, name: &Ident) -> usize {
        self.all.iter().position(|field| field.is_named(name)).expect("it was validated")
    }

    /// The position of the field that an amount names, if it names one.
    pub(super) fn position_named_by(&self, amount: &Amount) -> Option<usize> {
        amount.field.as_ref().map(|name| self.position(name))
    }

    /// A reference to the value of the field at `position`.
    fn reference(&self, position: usize) -> TokenStream {
        match self.values {
            Values::InLocals => {
                let local = local_variable(position);
                quote!(&#local)
            }
            Values::InSelf => {
                let member = &self.all[position].member;
                quote!(&self.#member)
            }
        }
    }

    /// The value of the field at `position`, as a `u64`.
    fn number(&self, position: usize) -> TokenStream {
        let reference = self.reference(position);
        quote!(::bmp::field::Number::to_number(#reference))
    }

    /// A condition of the field at `position`, with the earlier fields that it mentions bound to their numbers.
    pub(super) fn condition(&self, position: usize, condition: &Condition) -> TokenStream {
        let mut bindings = Vec::new();
        for (earlier, field) in self.all[..position].iter().enumerate() {
            if let Member::Named(name) = &field.member
                && condition.mentions(name)
            {
                let number = self.number(earlier);
                bindings.push(quote!(let #name: u64 = #number;));
            }
        }
        let test = &condition.0;
        quote!({ #(#bindings)* #test })
    }

    /// The scope of the field at `position`, made from the record's.
    pub(super) fn scope(&self, position: usize) -> TokenStream {
        let attributes = &self.all[position].attributes;
        let mut scope = quote!(__scope);
        if let Some(ipv6_if) = &attributes.ipv6_if {
            let is_ipv6 = self.condition(position, ipv6_if);
            scope.extend(quote!(.with_family(#is_ipv6)));
        }
        if let Some(name) = &attributes.switch {
            let tag = self.number(self.position(name));
            scope.extend(quote!(.with_tag(#tag)));
        }
        if let Some(table) = &attributes.peer_flags {
            scope.extend(quote!(.with_peer_flags(#table)));
        }
        scope
    }

    /// If the field at `position` is a per-peer header, the statement that puts its flags in the scope of later fields.
    pub(super) fn scope_after_peer_header(&self, position: usize) -> Option<TokenStream> {
        let table = self.all[position].attributes.peer_flags.as_ref()?;
        let reference = self.reference(position);
        Some(quote!(let __scope = ::bmp::PeerHeader::hand_down((*#reference).into(), #table, __scope);))
    }
}
