//! Code-point newtypes and flag types.

use bmp_registry::{Entry, TableKind};
use proc_macro2::TokenStream;
use quote::quote;

use super::generator::{Generator, Union};
use super::names::{cited, constant, field, mask, number, type_name, unsigned};

impl Generator<'_> {
    pub(super) fn codes(&self) -> TokenStream {
        let wanted =
            |union: &Union<'_>| union.table.kind != TableKind::Tlvs && (union.table.from_overlay || !self.downstream);
        let types =
            self.unions().into_iter().filter(wanted).map(|union| match (union.table.is_flags(), union.table.width) {
                (false, Some(width)) => self.code_point(&union, width),
                (true, Some(width)) => self.flags(&union, width),
                (_, None) => self.growing_flags(&union),
            });
        let built_in = self.downstream.then(|| {
            quote!(
                #[allow(unused_imports)]
                pub use ::bmp::code::*;
            )
        });
        quote!(#built_in #(#types)*)
    }

    fn newtype(&self, union: &Union<'_>, width: u8) -> TokenStream {
        let (docs, arbitrary) = (cited(&union.table.title, &union.table.spec), self.arbitrary());
        let (name, inner) = (type_name(&union.table.name), unsigned(width));
        // A field that is part of a byte says so itself.
        let bits = (width == 24).then(|| quote!(#[bmp(bits = 24)]));
        quote! {
            #docs
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, ::bmp::Decode, ::bmp::Encode)]
            #arbitrary
            pub struct #name(#bits pub #inner);
            impl ::bmp::field::Number for #name {
                fn to_number(&self) -> u64 {
                    self.0.into()
                }
                fn from_number(number: u64) -> Self {
                    Self(number as #inner)
                }
            }
        }
    }

    fn code_point(&self, union: &Union<'_>, width: u8) -> TokenStream {
        let (newtype, name, table) = (self.newtype(union, width), type_name(&union.table.name), &union.table.name);
        let inner = unsigned(width);
        let items = named_values(union, |entry, code| {
            if union.table.per_revision {
                let entry = &entry.name;
                return quote!(revision.code(#table, #entry).map(|code| Self(code as #inner)));
            }
            let code = number(code);
            quote!(Self(#code))
        });
        quote! {
            #newtype
            impl #name {
                #(#items)*
                /// The registry's name for this number in a revision.
                pub fn name_in(self, revision: &::bmp::Revision) -> Option<&'static str> {
                    revision.table(#table)?.name_of(self.0.into())
                }
            }
        }
    }

    fn flags(&self, union: &Union<'_>, width: u8) -> TokenStream {
        let (newtype, name, table) = (self.newtype(union, width), type_name(&union.table.name), &union.table.name);
        let leftmost = 1 << (width - 1);
        let items = named_values(union, |entry, code| {
            if union.table.per_revision {
                let (entry, leftmost) = (&entry.name, mask(leftmost));
                return quote!(revision.code(#table, #entry).map(|bit| Self(#leftmost >> bit)));
            }
            let mask = mask(if union.table.kind == TableKind::Masks { code } else { leftmost >> code });
            quote!(Self(#mask))
        });
        quote! {
            #newtype
            impl #name {
                #(#items)*
                /// Whether all of `flags` are set.
                #[inline]
                pub const fn contains(self, flags: Self) -> bool {
                    self.0 & flags.0 == flags.0
                }
            }
            impl ::core::ops::BitOr for #name {
                type Output = Self;
                #[inline]
                fn bitor(self, other: Self) -> Self {
                    Self(self.0 | other.0)
                }
            }
        }
    }

    /// Flags with no width, which take the rest of a value.
    fn growing_flags(&self, union: &Union<'_>) -> TokenStream {
        let (docs, arbitrary) = (cited(&union.table.title, &union.table.spec), self.arbitrary());
        let name = type_name(&union.table.name);
        let bits = union.entries.iter().filter_map(|entry| {
            let (docs, name, bit) = (cited(&entry.title, &entry.spec), constant(&entry.name), number(entry.code?));
            (!union.table.per_revision).then(|| quote!(#docs pub const #name: usize = #bit;))
        });
        quote! {
            #docs
            ///
            /// Each constant is the number of a bit, counted from the left of the first byte.
            #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, ::bmp::Decode, ::bmp::Encode)]
            #arbitrary
            pub struct #name<'a>(pub &'a [u8]);
            impl #name<'_> {
                #(#bits)*
                /// Whether this bit is there and set.
                #[inline]
                pub fn contains(self, bit: usize) -> bool {
                    self.0.get(bit / 8).is_some_and(|byte| byte & (0x80 >> (bit % 8)) != 0)
                }
            }
        }
    }
}

/// A constant for each entry or, where revisions disagree about the numbers, a look-up.
fn named_values(union: &Union<'_>, value: impl Fn(&Entry, u32) -> TokenStream) -> Vec<TokenStream> {
    let item = |entry: &&Entry| {
        let (docs, value) = (cited(&entry.title, &entry.spec), value(entry, entry.code?));
        let (function, constant) = (field(&entry.name), constant(&entry.name));
        Some(match union.table.per_revision {
            true => quote!(#docs pub fn #function(revision: &::bmp::Revision) -> Option<Self> { #value }),
            false => quote!(#docs pub const #constant: Self = #value;),
        })
    };
    // The number of a message type that is not yet assigned will change, and a constant must not.
    let is_settled = |entry: &&&Entry| union.table.name != "message_type" || !entry.provisional;
    union.entries.iter().filter(is_settled).filter_map(item).collect()
}
