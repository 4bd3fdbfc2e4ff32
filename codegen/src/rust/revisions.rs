//! The revision tables.

use bmp_registry::{Entry, IndexRule, Revision, Role, Table, TableKind};
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::generator::Generator;
use super::names::{cited, constant, doc, mask, number, variant};
use super::shared::Shared;

impl Generator<'_> {
    pub(super) fn revision_tables(&self) -> TokenStream {
        let mut shared = Shared::default();
        let statics: Vec<_> = self.revisions.iter().map(|revision| self.revision(revision, &mut shared)).collect();
        let names = self.revisions.iter().map(|revision| constant(&revision.name));
        let (shared, codec_only) = (shared.items, (!self.downstream).then(|| self.for_the_codec()));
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
            #(#shared)*
        }
    }

    /// What the codec needs once, whatever the revision.
    fn for_the_codec(&self) -> TokenStream {
        let default = self.revisions.iter().rfind(|revision| revision.default).or(self.revisions.last());
        let default = default.map(|revision| constant(&revision.name));
        let versions = || self.registry.revisions.iter().map(|revision| revision.version);
        let (oldest, newest) = (versions().min().map(number), versions().max().map(number));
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

    /// A module of its own, since the schema needs it and the revisions need the schema.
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

    fn revision(&self, revision: &Revision, shared: &mut Shared) -> TokenStream {
        let Revision { name, provisional, from_overlay, features, .. } = revision;
        let auto = format_ident!("{}", format!("{:?}", revision.auto));
        let (docs, constant, version) = (doc(&format!("{}.", revision.spec)), constant(name), number(revision.version));
        let standard = self.standard_tables();
        let tlvs = Vec::from_iter(standard.iter().map(|table| self.tlv_specs(revision, &table.name, shared)));
        let others = revision.tables.values().filter(|table| table.kind == TableKind::Tlvs && !table.is_standard());
        let spaces = Vec::from_iter(others.map(|table| self.space(revision, table, shared)));
        let messages = self.messages(revision, shared);
        let tables = revision.tables.values().filter(|table| table.kind != TableKind::Tlvs);
        let tables: Vec<_> = tables
            .map(|table| shared.intern(&format!("{name}__{}", table.name), quote!(CodeTable), code_table(table)))
            .collect();
        let bmp_registry::Features { indexed_tlvs, peer_down_tlvs, stats_container, group_id_in_value, .. } = features;
        let [group_bit, enterprise_bit, type_without_pen] =
            [features.group_bit, features.enterprise_bit, features.type_without_pen].map(|value| mask(value.into()));
        quote! {
            #docs
            pub static #constant: Revision = Revision {
                name: #name,
                version: #version,
                provisional: #provisional,
                auto: Auto::#auto,
                from_overlay: #from_overlay,
                features: Features {
                    indexed_tlvs: #indexed_tlvs,
                    peer_down_tlvs: #peer_down_tlvs,
                    stats_container: #stats_container,
                    group_id_in_value: #group_id_in_value,
                    group_bit: #group_bit,
                    enterprise_bit: #enterprise_bit,
                    type_without_pen: #type_without_pen,
                    ..Features::BLANK
                },
                tlvs: &[#(#tlvs),*],
                tables: &[#(#tables),*],
                messages: #messages,
                spaces: &[#(#spaces),*],
                ..Revision::BLANK
            };
        }
    }

    fn messages(&self, revision: &Revision, shared: &mut Shared) -> Ident {
        let specs = Vec::from_iter(self.registry.messages(revision).map(|(code, entry, layout)| {
            let name = &entry.name;
            let code = number(code);
            let fields = self.fields(&layout.name, shared);
            let layout = &layout.name;
            quote!(MessageSpec { name: #name, code: #code, layout: #layout, fields: #fields, ..MessageSpec::BLANK })
        }));
        shared.intern(&format!("messages__{}", revision.name), quote!(&[MessageSpec]), quote!(&[#(#specs),*]))
    }

    fn space(&self, revision: &Revision, table: &Table, shared: &mut Shared) -> TokenStream {
        let Table { name, length_counts_header, indexed, enterprise, .. } = table;
        let (type_size, length_size) = table.header();
        let specs = self.tlv_specs(revision, name, shared);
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

    fn tlv_specs(&self, revision: &Revision, name: &str, shared: &mut Shared) -> Ident {
        let mut specs = Vec::new();
        if let Some(table) = revision.tables.get(name) {
            specs.extend(table.numbered().map(|(code, entry)| self.tlv_spec(table, code, entry, shared)));
        }
        shared.intern(&format!("{}__{name}", revision.name), quote!(&[TlvSpec]), quote!(&[#(#specs),*]))
    }

    fn tlv_spec(&self, table: &Table, code: u32, entry: &Entry, shared: &mut Shared) -> TokenStream {
        let rival = table.rival(entry).map(|rival| self.tlv_spec(table, code, rival, shared));
        let name = &entry.name;
        let code = number(code);
        let min = number(entry.min_length);
        let max = number(entry.max_length);
        let role = format_ident!("{}", format!("{:?}", entry.role));

        let pen = entry.pen.map(number);
        let unusual = [
            pen.map(|pen| quote!(pen: Some(#pen))),
            (entry.role != Role::Information).then(|| quote!(role: Role::#role)),
            (entry.min_length > 0).then(|| quote!(min_length: #min)),
            (entry.max_length < u16::MAX).then(|| quote!(max_length: #max)),
            (entry.index == IndexRule::Zero).then(|| quote!(whole_message: true)),
            table.shares_number(entry).then(|| quote!(shares_code: true)),
            rival.map(|rival| quote!(rival: Some(&#rival))),
            (entry.standing == bmp_registry::Standing::Displaced).then(|| quote!(has_yielded: true)),
        ];
        let unusual = unusual.into_iter().flatten();
        let layout = &entry.layout;
        let fields = self.fields(layout, shared);
        quote!(TlvSpec { name: #name, code: #code, #(#unusual,)* layout: #layout, fields: #fields, ..TlvSpec::BLANK })
    }
}

fn code_table(table: &Table) -> TokenStream {
    let name = &table.name;
    let (codes, names): (Vec<_>, Vec<_>) = table.numbered().map(|(code, entry)| (number(code), &entry.name)).unzip();
    let masks = (table.kind == TableKind::Masks).then(|| quote!(masks: true,));
    quote!(CodeTable { name: #name, #masks entries: &[#((#codes, #names)),*], ..CodeTable::BLANK })
}
