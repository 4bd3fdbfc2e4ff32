//! A revision's TLVs as data.

use bmp_registry::{Entry, IndexRule, Revision, Role, Standing, Table, TableKind};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::constants::Constants;
use super::generator::Generator;
use super::names::{number, same_variant};

impl Generator<'_> {
    /// A list of TLVs for each variant of `TlvTable`. It is empty where the revision lacks the table.
    pub(super) fn standard_tlv_specs(&self, revision: &Revision, constants: &mut Constants) -> Vec<Ident> {
        self.standard_tables().iter().map(|table| self.tlv_specs(revision, &table.name, constants)).collect()
    }

    /// The tables of TLVs that extensions and overlays add, each with its framing.
    pub(super) fn tlv_spaces(&self, revision: &Revision, constants: &mut Constants) -> Vec<TokenStream> {
        let tables = revision.tables.values().filter(|table| table.kind == TableKind::Tlvs && !table.is_standard());
        tables.map(|table| self.tlv_space(revision, table, constants)).collect()
    }

    fn tlv_space(&self, revision: &Revision, table: &Table, constants: &mut Constants) -> TokenStream {
        let Table { name, length_counts_header, indexed, enterprise, .. } = table;
        let (type_size, length_size) = table.header();
        let specs = self.tlv_specs(revision, name, constants);
        quote! {
            TlvSpace {
                name: #name,
                specs: #specs,
                type_size: #type_size,
                length_size: #length_size,
                length_counts_header: #length_counts_header,
                indexed: #indexed,
                enterprise: #enterprise,
                ..TlvSpace::BLANK
            }
        }
    }

    fn tlv_specs(&self, revision: &Revision, table_name: &str, constants: &mut Constants) -> Ident {
        let mut specs = Vec::new();
        if let Some(table) = revision.tables.get(table_name) {
            specs.extend(table.numbered().map(|(code, entry)| self.tlv_spec(table, code, entry, constants)));
        }
        constants.intern(&format!("{}__{table_name}", revision.name), quote!(&[TlvSpec]), quote!(&[#(#specs),*]))
    }

    fn tlv_spec(&self, table: &Table, code: u32, entry: &Entry, constants: &mut Constants) -> TokenStream {
        let mut keys = keys_unlike_blank(entry);
        if table.shares_number(entry) {
            keys.push(quote!(shares_code: true));
        }
        if let Some(rival) = table.rival(entry) {
            let rival = self.tlv_spec(table, code, rival, constants);
            keys.push(quote!(rival: Some(&#rival)));
        }
        if entry.standing == Standing::Displaced {
            keys.push(quote!(has_yielded: true));
        }
        let Entry { name, layout, .. } = entry;
        let code = number(code);
        let fields = self.fields(layout, constants);
        quote!(TlvSpec { name: #name, code: #code, #(#keys,)* layout: #layout, fields: #fields, ..TlvSpec::BLANK })
    }
}

/// The keys in which an entry, taken by itself, differs from `TlvSpec::BLANK`.
fn keys_unlike_blank(entry: &Entry) -> Vec<TokenStream> {
    let mut keys = Vec::new();
    if let Some(pen) = entry.pen.map(number) {
        keys.push(quote!(pen: Some(#pen)));
    }
    if entry.role != Role::Information {
        let role = same_variant(entry.role);
        keys.push(quote!(role: Role::#role));
    }
    if entry.min_length > 0 {
        let min = number(entry.min_length);
        keys.push(quote!(min_length: #min));
    }
    if entry.max_length < u16::MAX {
        let max = number(entry.max_length);
        keys.push(quote!(max_length: #max));
    }
    if entry.index == IndexRule::Zero {
        keys.push(quote!(whole_message: true));
    }
    keys
}
