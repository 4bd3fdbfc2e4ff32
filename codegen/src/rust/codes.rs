//! Code-point newtypes and flag types.

use bmp_registry::{Entry, Table, TableKind};
use proc_macro2::TokenStream;
use quote::quote;

use super::generator::{CombinedTable, Generator};
use super::names::{cited, constant, field, mask, number, type_name, unsigned};

impl Generator<'_> {
    pub(super) fn codes(&self) -> TokenStream {
        let mut types = Vec::new();
        for combined in self.combined_tables() {
            let table = combined.table;
            if table.kind == TableKind::Tlvs || !(self.is_for_codec() || table.from_overlay) {
                continue;
            }
            types.push(match table.width {
                Some(width) if table.is_flags() => self.flags(&combined, width),
                Some(width) => self.code_point(&combined, width),
                None => self.flags_without_width(&combined),
            });
        }
        let built_in = (!self.is_for_codec()).then(|| {
            quote!(
                #[allow(unused_imports)]
                pub use ::bmp::code::*;
            )
        });
        quote!(#built_in #(#types)*)
    }

    fn newtype(&self, table: &Table, width: u8) -> TokenStream {
        let docs = cited(&table.title, &table.spec);
        let arbitrary = self.derive_arbitrary();
        let name = type_name(&table.name);
        let inner = unsigned(width);
        // No integer has 24 bits, so the type has to say so. Any other odd width is part of a byte, and the field that
        // holds it gives its `bits`.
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

    fn code_point(&self, combined: &CombinedTable<'_>, width: u8) -> TokenStream {
        let newtype = self.newtype(combined.table, width);
        let table = &combined.table.name;
        let name = type_name(table);
        let items = named_values(combined, |entry, code| value_of_code(combined.table, width, entry, code));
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

    fn flags(&self, combined: &CombinedTable<'_>, width: u8) -> TokenStream {
        let newtype = self.newtype(combined.table, width);
        let name = type_name(&combined.table.name);
        let items = named_values(combined, |entry, code| value_of_flag(combined.table, width, entry, code));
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
    fn flags_without_width(&self, combined: &CombinedTable<'_>) -> TokenStream {
        let docs = cited(&combined.table.title, &combined.table.spec);
        let arbitrary = self.derive_arbitrary();
        let name = type_name(&combined.table.name);
        let bits = bit_constants(combined);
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

/// The expression for a code: its number or, where revisions disagree about that, a look-up.
fn value_of_code(table: &Table, width: u8, entry: &Entry, code: u32) -> TokenStream {
    if table.per_revision {
        let table_name = &table.name;
        let entry_name = &entry.name;
        let inner = unsigned(width);
        return quote!(revision.code(#table_name, #entry_name).map(|code| Self(code as #inner)));
    }
    let code = number(code);
    quote!(Self(#code))
}

/// The expression for a flag: its mask or, where revisions disagree about that, a look-up.
fn value_of_flag(table: &Table, width: u8, entry: &Entry, code: u32) -> TokenStream {
    let leftmost = 1u32 << (width - 1);
    if table.per_revision {
        let table_name = &table.name;
        let entry_name = &entry.name;
        let leftmost = mask(leftmost);
        return quote!(revision.code(#table_name, #entry_name).map(|bit| Self(#leftmost >> bit)));
    }
    let mask = mask(if table.kind == TableKind::Masks { code } else { leftmost >> code });
    quote!(Self(#mask))
}

/// A constant for each entry or, where revisions disagree about the numbers, a function that looks it up.
fn named_values(combined: &CombinedTable<'_>, value_of: impl Fn(&Entry, u32) -> TokenStream) -> Vec<TokenStream> {
    let mut items = Vec::new();
    for &entry in &combined.entries {
        // The number of a message type that is not yet assigned will change, and a constant must not.
        if combined.table.name == "message_type" && entry.provisional {
            continue;
        }
        let Some(code) = entry.code else { continue };
        let docs = cited(&entry.title, &entry.spec);
        let value = value_of(entry, code);
        if combined.table.per_revision {
            let function = field(&entry.name);
            items.push(quote!(#docs pub fn #function(revision: &::bmp::Revision) -> Option<Self> { #value }));
        } else {
            let constant = constant(&entry.name);
            items.push(quote!(#docs pub const #constant: Self = #value;));
        }
    }
    items
}

/// The number of each bit of flags with no width, unless revisions disagree about those.
fn bit_constants(combined: &CombinedTable<'_>) -> Vec<TokenStream> {
    if combined.table.per_revision {
        return Vec::new();
    }
    let mut constants = Vec::new();
    for entry in &combined.entries {
        let Some(bit) = entry.code.map(number) else { continue };
        let docs = cited(&entry.title, &entry.spec);
        let name = constant(&entry.name);
        constants.push(quote!(#docs pub const #name: usize = #bit;));
    }
    constants
}
