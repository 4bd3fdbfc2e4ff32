//! The Rust type of each layout, union and field.

use std::collections::{HashMap, HashSet};

use bmp_registry::{Field, FieldType, Layout, Registry};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::attributes::attribute_keys;
use super::names::{self, number, type_name, unsigned};

/// What is known of every layout's type.
pub(super) struct Types<'a> {
    registry: &'a Registry,
    /// Whether it has a lifetime.
    borrows: HashMap<&'a str, bool>,
    /// Whether it is plain: no field depends on another or on what is around the layout, so any values of the
    /// fields make a valid whole.
    is_plain: HashMap<&'a str, bool>,
    /// The enum of each union, by its layout and field.
    unions: HashMap<(&'a str, &'a str), Ident>,
}

/// The fields that a layout's struct has. A message's own TLVs are added and read one by one.
pub(super) fn struct_fields(layout: &Layout) -> impl Iterator<Item = &Field> {
    layout.fields.iter().filter(|field| !(field.of_message && matches!(field.kind, FieldType::Tlvs(_))))
}

impl<'a> Types<'a> {
    pub(super) fn new(registry: &'a Registry) -> Self {
        let mut types = Self { registry, borrows: HashMap::new(), is_plain: HashMap::new(), unions: HashMap::new() };
        let tables = registry.revisions.iter().flat_map(|revision| revision.tables.keys());
        let mut taken: HashSet<Ident> = registry.layouts.keys().chain(tables).map(|name| type_name(name)).collect();
        for layout in registry.layouts.values() {
            types.analyze(layout);
            for field in layout.fields.iter().filter(|field| matches!(field.kind, FieldType::Union(_))) {
                let name = names::unique(&format!("{}_{}", layout.name, field.name), &mut taken);
                types.unions.insert((&layout.name, &field.name), name);
            }
        }
        types
    }

    /// Works out whether a layout borrows and whether it is plain, after the records in it.
    fn analyze(&mut self, layout: &'a Layout) {
        if self.borrows.contains_key(layout.name.as_str()) {
            return;
        }
        for field in layout.fields.iter().flat_map(Field::choices) {
            if let FieldType::Record(inner) = &field.kind {
                self.analyze(&self.registry.layouts[inner]);
            }
        }
        self.borrows.insert(&layout.name, struct_fields(layout).any(|field| self.field_borrows(field)));
        self.is_plain.insert(&layout.name, struct_fields(layout).all(|field| self.is_plain_field(field)));
    }

    pub(super) fn is_plain(&self, layout: &Layout) -> bool {
        self.is_plain[layout.name.as_str()]
    }

    fn field_borrows(&self, field: &Field) -> bool {
        if field.repeated {
            return true;
        }
        match &field.kind {
            FieldType::Bytes | FieldType::Flags(_) => field.size.is_none(),
            FieldType::Record(layout) => self.borrows[layout.as_str()],
            FieldType::Union(_) => field.choices().into_iter().any(|case| self.field_borrows(case)),
            FieldType::Utf8 | FieldType::Ascii | FieldType::Tlvs(_) | FieldType::Attributes => true,
            FieldType::Pdu | FieldType::Capability | FieldType::BareCapability => true,
            _ => false,
        }
    }

    fn is_plain_field(&self, field: &Field) -> bool {
        let is_list_of_varying_sizes = field.repeated && field.size.is_none();
        let has_usual_width = field.size.is_none_or(|size| size.is_power_of_two());
        let is_plain_item = match &field.kind {
            FieldType::Number | FieldType::Code(_) | FieldType::Flags(_) => has_usual_width,
            FieldType::Utf8 | FieldType::Ascii => field.size.is_none() && !field.ends_in_nul,
            FieldType::Address | FieldType::Bytes | FieldType::Pdu | FieldType::Capability => true,
            FieldType::Record(layout) => self.is_plain[layout.as_str()],
            _ => false,
        };
        is_plain_item && !is_list_of_varying_sizes && attribute_keys(field).is_empty()
    }

    pub(super) fn of_layout(&self, layout: &str) -> TokenStream {
        let name = type_name(layout);
        if self.borrows[layout] { quote!(#name<'a>) } else { quote!(#name) }
    }

    pub(super) fn of_union(&self, layout: &Layout, field: &Field) -> TokenStream {
        let name = &self.unions[&(layout.name.as_str(), field.name.as_str())];
        if self.field_borrows(field) { quote!(#name<'a>) } else { quote!(#name) }
    }

    pub(super) fn of_field(&self, layout: &Layout, field: &Field) -> TokenStream {
        let item = self.of_item(layout, field);
        // The type of TLVs is a list already.
        let whole = if !field.repeated || matches!(field.kind, FieldType::Tlvs(_)) {
            item
        } else if self.is_plain_field(field) {
            quote!(::bmp::List<'a, #item>)
        } else {
            quote!(::bmp::field::Records<'a, #item>)
        };
        if field.optional || field.when.is_some() { quote!(Option<#whole>) } else { whole }
    }

    fn of_item(&self, layout: &Layout, field: &Field) -> TokenStream {
        if field.is_computed {
            return quote!(::bmp::field::Computed);
        }
        match (&field.kind, field.size) {
            (FieldType::Number, _) => of_number(field),
            (FieldType::Address, Some(4)) => quote!(::core::net::Ipv4Addr),
            (FieldType::Address, _) => quote!(::core::net::Ipv6Addr),
            (FieldType::FlaggedAddress, _) => quote!(::core::net::IpAddr),
            (FieldType::PaddedAddress, _) => quote!(::bmp::field::PaddedAddress),
            (FieldType::AnyAddress, _) => quote!(::bmp::field::AnyAddress),
            (FieldType::Prefix, _) => quote!(::bmp::bgp::Prefix),
            (FieldType::PaddedPrefix, _) => quote!(::bmp::field::PaddedPrefix),
            (FieldType::Distinguisher, _) => quote!(::bmp::bgp::Distinguisher),
            (FieldType::Utf8 | FieldType::Ascii, _) if field.ends_in_nul => quote!(::bmp::field::NulText<'a>),
            (FieldType::Utf8 | FieldType::Ascii, None) => quote!(::bmp::Text<'a>),
            (FieldType::Utf8 | FieldType::Ascii, Some(size)) => {
                let size = number(size);
                quote!(::bmp::field::FixedText<'a, #size>)
            }
            (FieldType::Pdu, _) => quote!(::bmp::bgp::Pdu<'a>),
            (FieldType::Capability, _) => quote!(::bmp::bgp::Capability<'a>),
            (FieldType::BareCapability, _) => quote!(::bmp::field::BareCapability<'a>),
            (FieldType::Attributes, _) => quote!(::bmp::field::PathAttributes<'a>),
            (FieldType::PeerHeader(_), _) => quote!(::bmp::PeerHeader),
            (FieldType::Code(table) | FieldType::Flags(table), size) => {
                let ty = type_name(table);
                // Flags with no width borrow their bytes.
                let lifetime = size.is_none().then(|| quote!(<'a>));
                quote!(super::code::#ty #lifetime)
            }
            (FieldType::Tlvs(table), _) => {
                let ty = type_name(table);
                quote!(::bmp::field::NestedTlvs<'a, #ty<'a>>)
            }
            (FieldType::Record(inner), _) => self.of_layout(inner),
            (FieldType::Union(_), _) => self.of_union(layout, field),
            (_, Some(size)) => {
                let size = number(size);
                quote!([u8; #size])
            }
            (_, None) => quote!(&'a [u8]),
        }
    }
}

fn of_number(field: &Field) -> TokenStream {
    let width = field.width();
    let integer = unsigned(width);
    let bytes = number(width / 8);
    match field.bits {
        Some(1) => quote!(bool),
        None if !width.is_power_of_two() => quote!(::bmp::field::Uint<#bytes>),
        _ => quote!(#integer),
    }
}
