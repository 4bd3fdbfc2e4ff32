//! The Rust type of each field, and the `#[bmp]` that ties it to earlier ones.

use std::collections::{HashMap, HashSet};

use bmp_registry::{Amount, Condition, Extent, Field, FieldType, Layout, Registry, Test};
use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::names::{self, mask, number, type_name, unsigned};

/// What is known of every layout's type.
pub(super) struct Types<'a> {
    registry: &'a Registry,
    /// Whether it has a lifetime.
    borrows: HashMap<&'a str, bool>,
    /// Whether its fields know nothing of each other or of what stands around them, so that any values of them agree.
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
            types.learn(layout);
            for field in layout.fields.iter().filter(|field| matches!(field.kind, FieldType::Union(_))) {
                let name = names::unique(&format!("{}_{}", layout.name, field.name), &mut taken);
                types.unions.insert((&layout.name, &field.name), name);
            }
        }
        types
    }

    fn learn(&mut self, layout: &'a Layout) {
        if self.borrows.contains_key(layout.name.as_str()) {
            return;
        }
        for field in layout.fields.iter().flat_map(Field::choices) {
            if let FieldType::Record(inner) = &field.kind {
                self.learn(&self.registry.layouts[inner]);
            }
        }
        self.borrows.insert(&layout.name, struct_fields(layout).any(|field| self.field_borrows(field)));
        self.is_plain.insert(&layout.name, struct_fields(layout).all(|field| self.is_plain_field(field)));
    }

    pub(super) fn is_plain(&self, layout: &Layout) -> bool {
        self.is_plain[layout.name.as_str()]
    }

    pub(super) fn field_borrows(&self, field: &Field) -> bool {
        field.repeated
            || match &field.kind {
                FieldType::Bytes | FieldType::Flags(_) => field.size.is_none(),
                FieldType::Record(layout) => self.borrows[layout.as_str()],
                FieldType::Union(_) => field.choices().into_iter().any(|case| self.field_borrows(case)),
                FieldType::Utf8 | FieldType::Ascii | FieldType::Tlvs(_) | FieldType::Attributes => true,
                FieldType::Pdu | FieldType::Capability | FieldType::BareCapability => true,
                _ => false,
            }
    }

    fn is_plain_field(&self, field: &Field) -> bool {
        let is_list_of_fixed = !field.repeated || field.size.is_some();
        let has_usual_width = field.size.is_none_or(|size| size.is_power_of_two());
        let is_plain_item = match &field.kind {
            FieldType::Number | FieldType::Code(_) | FieldType::Flags(_) => has_usual_width,
            FieldType::Utf8 | FieldType::Ascii => field.size.is_none() && !field.ends_in_nul,
            FieldType::Address | FieldType::Bytes | FieldType::Pdu | FieldType::Capability => true,
            FieldType::Record(layout) => self.is_plain[layout.as_str()],
            _ => false,
        };
        is_plain_item && is_list_of_fixed && relations(field).is_empty()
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
        let one = self.of_item(layout, field);
        let all = match &field.kind {
            FieldType::Tlvs(_) => one,
            _ if !field.repeated => one,
            _ if self.is_plain_field(field) => quote!(::bmp::List<'a, #one>),
            _ => quote!(::bmp::field::Records<'a, #one>),
        };
        if field.optional || field.when.is_some() { quote!(Option<#all>) } else { all }
    }

    fn of_item(&self, layout: &Layout, field: &Field) -> TokenStream {
        match (&field.kind, field.size) {
            _ if field.is_computed => quote!(::bmp::field::Computed),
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
                let (ty, lifetime) = (type_name(table), size.is_none().then(|| quote!(<'a>)));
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

/// The keys of a field's `#[bmp]`.
pub(super) fn relations(field: &Field) -> Vec<TokenStream> {
    let bits = field.bits.or(field.is_computed.then(|| field.width())).map(number);
    let tag = if let FieldType::Union(union) = &field.kind { Some(names::field(&union.tag.name)) } else { None };
    let peer_flags = match &field.kind {
        FieldType::PeerHeader(own) if !field.repeated => Some(own.as_deref().unwrap_or("peer_flags")),
        _ => None,
    };
    let keys = [
        bits.map(|bits| quote!(bits = #bits)),
        field.length.as_ref().map(amount).map(|size| quote!(size = #size)),
        field.count.as_ref().map(amount).map(|count| quote!(count = #count)),
        field
            .length_of
            .map(|covers| if covers == Extent::Record { quote!(length_of = record) } else { quote!(length_of = rest) }),
        field.when.as_ref().map(condition).map(quoted).map(|when| quote!(when = #when)),
        field.ipv6_if.as_ref().map(condition).map(quoted).map(|family| quote!(ipv6_if = #family)),
        tag.map(|tag| quote!(switch = #tag)),
        peer_flags.map(|table| quote!(peer_flags = #table)),
    ];
    keys.into_iter().flatten().collect()
}

fn quoted(expression: TokenStream) -> String {
    expression.to_string()
}

fn amount(amount: &Amount) -> TokenStream {
    let constant = number(amount.plus.unsigned_abs());
    let Some(name) = amount.field.as_ref().map(|field| names::field(&field.name)) else { return quote!(#constant) };
    let times = (amount.times != 1).then(|| number(amount.times)).map(|times| quote!(* #times));
    match amount.plus {
        0 => quote!(#name #times),
        1.. => quote!(#name #times + #constant),
        _ => quote!(#name #times - #constant),
    }
}

fn condition(condition: &Condition) -> TokenStream {
    let all = |tests: &Vec<Test>| {
        let tests = Vec::from_iter(tests.iter().map(test));
        if tests.is_empty() { quote!(true) } else { quote!(#(#tests)&&*) }
    };
    let alternatives = Vec::from_iter(condition.alternatives.iter().map(all));
    if alternatives.is_empty() { quote!(false) } else { quote!(#(#alternatives)||*) }
}

fn test(test: &Test) -> TokenStream {
    let name = names::field(&test.field.name);
    let bits = (test.mask != u32::MAX).then(|| mask(test.mask)).map(|mask| quote!(& #mask));
    let (from, to) = (number(test.from), number(test.to));
    match (test.from == test.to, test.outside) {
        (true, false) => quote!(#name #bits == #from),
        (true, true) => quote!(#name #bits != #from),
        (false, false) => quote!((#from..=#to).contains(&#name)),
        (false, true) => quote!(!(#from..=#to).contains(&#name)),
    }
}
