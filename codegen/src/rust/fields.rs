//! A layout as data, for a revision's tables.

use bmp_registry::{Amount, Condition, Field, FieldType, Test, Union};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::quote;

use super::constants::Constants;
use super::generator::Generator;
use super::names::{mask, number, same_variant};

impl Generator<'_> {
    /// The constant that lists a layout's fields.
    pub(super) fn fields(&self, layout: &str, constants: &mut Constants) -> Ident {
        if let Some(known) = constants.of_layouts.get(layout) {
            return known.clone();
        }
        let mut fields = Vec::new();
        for field in &self.registry.layouts[layout].fields {
            fields.push(self.field(field, constants));
        }
        let constant = constants.intern(&format!("fields__{layout}"), quote!(&[Field]), quote!(&[#(#fields),*]));
        constants.of_layouts.insert(layout.into(), constant.clone());
        constant
    }

    fn field(&self, field: &Field, constants: &mut Constants) -> TokenStream {
        let name = &field.name;
        let kind = self.kind(field, constants);
        let keys = keys_unlike_blank(field);
        quote!(Field { name: #name, kind: FieldKind::#kind, #(#keys,)* ..Field::BLANK })
    }

    /// A case has the name of its union, and its own name under `case`.
    fn case(&self, union_name: &str, case: &Field, constants: &mut Constants) -> TokenStream {
        let case_name = &case.name;
        let kind = self.kind(case, constants);
        let keys = keys_unlike_blank(case);
        quote!(Field { name: #union_name, kind: FieldKind::#kind, case: Some(#case_name), #(#keys,)* ..Field::BLANK })
    }

    fn union(&self, name: &str, union: &Union, constants: &mut Constants) -> TokenStream {
        let tag = number(union.tag.slot);
        let values = union.cases.iter().map(|(value, _)| number(*value));
        let cases = Vec::from_iter(union.cases.iter().map(|(_, case)| self.case(name, case, constants)));
        let otherwise = self.case(name, &union.otherwise, constants);
        quote!(Union(&Union::new(#tag, &[#((#values, #cases)),*], #otherwise)))
    }

    /// A variant of the codec's `FieldKind`.
    fn kind(&self, field: &Field, constants: &mut Constants) -> TokenStream {
        match &field.kind {
            FieldType::Utf8 | FieldType::Ascii if field.ends_in_nul => quote!(NulText),
            FieldType::Utf8 | FieldType::Ascii => quote!(Text),
            FieldType::AnyAddress => quote!(Address),
            FieldType::Code(table) => quote!(Code(#table)),
            FieldType::Flags(table) => quote!(Flags(#table)),
            FieldType::Tlvs(table) => quote!(Tlvs(#table)),
            FieldType::PeerHeader(Some(table)) => quote!(PeerHeader(Some(#table))),
            FieldType::PeerHeader(None) => quote!(PeerHeader(None)),
            FieldType::Record(layout) => {
                let fields = self.fields(layout, constants);
                quote!(Record(#fields))
            }
            FieldType::Union(union) => self.union(&field.name, union, constants),
            // The others have the same names in the registry and in the codec.
            other => {
                let name = same_variant(other);
                quote!(#name)
            }
        }
    }
}

/// The keys in which a field differs from `Field::BLANK`, after its name and kind.
fn keys_unlike_blank(field: &Field) -> Vec<TokenStream> {
    let mut keys = keys_of_form(field);
    keys.extend(keys_of_relations(field));
    keys.extend(keys_of_use(field));
    keys
}

fn keys_of_form(field: &Field) -> Vec<TokenStream> {
    let mut keys = Vec::new();
    if let Some(size) = field.size.map(number) {
        keys.push(quote!(size: Some(#size)));
    }
    if let Some(bits) = field.bits.map(number) {
        keys.push(quote!(bits: Some(#bits)));
    }
    if field.optional {
        keys.push(quote!(optional: true));
    }
    if field.repeated {
        keys.push(quote!(repeated: true));
    }
    keys
}

/// The keys that tie a field to others.
fn keys_of_relations(field: &Field) -> Vec<TokenStream> {
    let mut keys = Vec::new();
    if let Some(length) = field.length.as_ref().map(amount) {
        keys.push(quote!(length: Some(#length)));
    }
    if let Some(count) = field.count.as_ref().map(amount) {
        keys.push(quote!(count: Some(#count)));
    }
    if let Some(when) = field.when.as_ref().map(condition) {
        keys.push(quote!(when: Some(#when)));
    }
    if let Some(ipv6_if) = field.ipv6_if.as_ref().map(condition) {
        keys.push(quote!(ipv6_if: Some(#ipv6_if)));
    }
    if let Some(covers) = field.length_of.map(same_variant) {
        keys.push(quote!(length_of: Some(Covers::#covers)));
    }
    keys
}

/// The keys that say what a reader does with the field's value.
fn keys_of_use(field: &Field) -> Vec<TokenStream> {
    let mut keys = Vec::new();
    if field.is_computed {
        keys.push(quote!(is_computed: true));
    }
    if let Some(slot) = field.slot.map(number) {
        keys.push(quote!(slot: Some(#slot)));
    }
    if field.of_message {
        keys.push(quote!(of_message: true));
    }
    if !field.means.is_empty() {
        let meanings = field.means.iter().map(|(meaning, _)| same_variant(meaning));
        let conditions = field.means.iter().map(|(_, when)| condition(when));
        keys.push(quote!(means: &[#((Meaning::#meanings, #conditions)),*]));
    }
    keys
}

fn amount(amount: &Amount) -> TokenStream {
    let slot = match amount.field.as_ref().map(|field| number(field.slot)) {
        Some(slot) => quote!(Some(#slot)),
        None => quote!(None),
    };
    let times = number(amount.times);
    let plus = Literal::i32_unsuffixed(amount.plus);
    quote!(Amount::new(#slot, #times, #plus))
}

fn condition(condition: &Condition) -> TokenStream {
    let alternatives = condition.alternatives.iter().map(|tests| {
        let tests = tests.iter().map(test);
        quote!(&[#(#tests),*])
    });
    quote!(Condition(&[#(#alternatives),*]))
}

fn test(test: &Test) -> TokenStream {
    let slot = number(test.field.slot);
    let mask = mask(test.mask);
    let from = number(test.from);
    let to = number(test.to);
    let outside = test.outside;
    quote!(Test::new(#slot, #mask, #from, #to, #outside))
}
