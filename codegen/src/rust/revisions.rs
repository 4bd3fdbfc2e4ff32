//! The revision tables.

use bmp_registry::{Features, Revision, Table, TableKind};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::constants::Constants;
use super::generator::Generator;
use super::names::{cited, constant, doc, mask, number, same_variant, variant};

impl Generator<'_> {
    pub(super) fn revision_tables(&self) -> TokenStream {
        let mut constants = Constants::default();
        let statics: Vec<_> = self.revisions.iter().map(|revision| self.revision(revision, &mut constants)).collect();
        let names = self.revisions.iter().map(|revision| constant(&revision.name));
        let codec_only = self.is_for_codec().then(|| self.codec_only_items());
        let constants = constants.definitions;
        quote! {
            #[allow(unused_imports)]
            use ::bmp::schema::{
                Amount, Auto, CodeTable, Condition, Covers, Features, Field, FieldKind, Meaning, MessageSpec, Revision, Role,
                Test, TlvSpace, TlvSpec, Union,
            };
            /// Every revision here, oldest first.
            pub static ALL: &[&Revision] = &[#(&#names),*];
            #codec_only
            #(#statics)*
            #(#constants)*
        }
    }

    /// What the codec needs once, whatever the revision.
    fn codec_only_items(&self) -> TokenStream {
        let default = self.revisions.iter().rfind(|revision| revision.default).or(self.revisions.last());
        let default = default.map(|revision| constant(&revision.name));
        let versions = self.registry.revisions.iter().map(|revision| revision.version);
        let oldest = versions.clone().min().map(number);
        let newest = versions.max().map(number);
        quote! {
            /// The revision that messages are built in unless another is named.
            pub static DEFAULT: &Revision = &#default;
            /// The version bytes that a message can start with.
            pub const VERSIONS: ::core::ops::RangeInclusive<u8> = #oldest..=#newest;
            pub use super::tlv_table::TlvTable;
            impl Revision {
                /// The built-in revision of this name.
                pub fn named(name: &str) -> Option<&'static Self> {
                    ALL.iter().copied().find(|revision| revision.name == name)
                }
            }
        }
    }

    /// `TlvTable` has a module of its own, since the schema needs it and the revisions need the schema.
    pub(super) fn tlv_table_module(&self) -> TokenStream {
        let tables = self.standard_tables();
        let docs = tables.iter().map(|table| cited(&table.title, &table.spec));
        let variants: Vec<_> = tables.iter().map(|table| variant(table.name.trim_end_matches("_tlv"))).collect();
        let names = tables.iter().map(|table| &table.name);
        quote! {
            mod tlv_table {
                /// A space of TLV types.
                #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
                #[non_exhaustive]
                pub enum TlvTable {
                    #(#docs #variants,)*
                    /// Any table that an extension or an overlay adds.
                    Extension,
                }
                impl TlvTable {
                    /// Every table of the standard messages, in the order of a revision's `tlvs`.
                    pub const ALL: &[Self] = &[#(Self::#variants),*];
                    /// The table's name in the registry.
                    pub const fn name(self) -> &'static str {
                        match self { #(Self::#variants => #names,)* Self::Extension => "extension" }
                    }
                }
            }
        }
    }

    fn revision(&self, revision: &Revision, constants: &mut Constants) -> TokenStream {
        let Revision { name, provisional, from_overlay, .. } = revision;
        let docs = doc(&format!("{}.", revision.spec));
        let constant = constant(name);
        let version = number(revision.version);
        let auto = same_variant(revision.auto);
        let features = features(&revision.features);
        // These four define constants, so their order is that of the definitions.
        let tlvs = self.standard_tlv_specs(revision, constants);
        let spaces = self.tlv_spaces(revision, constants);
        let messages = self.messages(revision, constants);
        let tables = code_tables(revision, constants);
        quote! {
            #docs
            pub static #constant: Revision = Revision {
                name: #name,
                version: #version,
                provisional: #provisional,
                auto: Auto::#auto,
                from_overlay: #from_overlay,
                features: #features,
                tlvs: &[#(#tlvs),*],
                tables: &[#(#tables),*],
                messages: #messages,
                spaces: &[#(#spaces),*],
                ..Revision::BLANK
            };
        }
    }

    fn messages(&self, revision: &Revision, constants: &mut Constants) -> Ident {
        let mut specs = Vec::new();
        for (code, entry, layout) in self.registry.messages(revision) {
            let name = &entry.name;
            let code = number(code);
            let layout = &layout.name;
            let fields = self.fields(layout, constants);
            specs.push(quote! {
                MessageSpec { name: #name, code: #code, layout: #layout, fields: #fields, ..MessageSpec::BLANK }
            });
        }
        constants.intern(&format!("messages__{}", revision.name), quote!(&[MessageSpec]), quote!(&[#(#specs),*]))
    }
}

fn features(features: &Features) -> TokenStream {
    let Features { indexed_tlvs, peer_down_tlvs, stats_container, group_id_in_value, .. } = features;
    let group_bit = mask(features.group_bit.into());
    let enterprise_bit = mask(features.enterprise_bit.into());
    let type_without_pen = mask(features.type_without_pen.into());
    quote! {
        Features {
            indexed_tlvs: #indexed_tlvs,
            peer_down_tlvs: #peer_down_tlvs,
            stats_container: #stats_container,
            group_id_in_value: #group_id_in_value,
            group_bit: #group_bit,
            enterprise_bit: #enterprise_bit,
            type_without_pen: #type_without_pen,
            ..Features::BLANK
        }
    }
}

/// The constant of each table of codes or flags.
fn code_tables(revision: &Revision, constants: &mut Constants) -> Vec<Ident> {
    let mut tables = Vec::new();
    for table in revision.tables.values().filter(|table| table.kind != TableKind::Tlvs) {
        let name = format!("{}__{}", revision.name, table.name);
        tables.push(constants.intern(&name, quote!(CodeTable), code_table(table)));
    }
    tables
}

fn code_table(table: &Table) -> TokenStream {
    let name = &table.name;
    let codes = table.numbered().map(|(code, _)| number(code));
    let names = table.numbered().map(|(_, entry)| &entry.name);
    let masks = (table.kind == TableKind::Masks).then(|| quote!(masks: true,));
    quote!(CodeTable { name: #name, #masks entries: &[#((#codes, #names)),*], ..CodeTable::BLANK })
}
