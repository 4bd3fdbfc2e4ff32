//! A layout as data, for a revision's tables.

use bmp_registry::{Amount, Condition, Field, FieldType, Test};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{format_ident, quote};

use super::generator::Generator;
use super::names::{mask, number};
use super::shared::Shared;

impl Generator<'_> {
    pub(super) fn fields(&self, layout: &str, shared: &mut Shared) -> Ident {
        if let Some(known) = shared.layouts.get(layout) {
            return known.clone();
        }
        let fields =
            Vec::from_iter(self.registry.layouts[layout].fields.iter().map(|field| self.field(field, None, shared)));
        let constant = shared.intern(&format!("fields__{layout}"), quote!(&[Field]), quote!(&[#(#fields),*]));
        shared.layouts.insert(layout.into(), constant.clone());
        constant
    }

    /// `union` is the field that this one is a case of.
    fn field(&self, field: &Field, union: Option<&Field>, shared: &mut Shared) -> TokenStream {
        let own_name = &field.name;
        let name = &union.unwrap_or(field).name;
        let kind = self.kind(field, shared);
        let means = field.means.iter().map(|(meaning, when)| {
            let (meaning, when) = (format_ident!("{}", format!("{meaning:?}")), condition(when));
            quote!((Meaning::#meaning, #when))
        });
        let unusual = [
            union.map(|_| quote!(case: Some(#own_name))),
            field.size.map(number).map(|size| quote!(size: Some(#size))),
            field.bits.map(number).map(|bits| quote!(bits: Some(#bits))),
            field.optional.then(|| quote!(optional: true)),
            field.repeated.then(|| quote!(repeated: true)),
            field.length.as_ref().map(amount).map(|length| quote!(length: Some(#length))),
            field.count.as_ref().map(amount).map(|count| quote!(count: Some(#count))),
            field.when.as_ref().map(condition).map(|when| quote!(when: Some(#when))),
            field.ipv6_if.as_ref().map(condition).map(|family| quote!(ipv6_if: Some(#family))),
            field
                .length_of
                .map(|covers| format_ident!("{}", format!("{covers:?}")))
                .map(|covers| quote!(length_of: Some(Covers::#covers))),
            field.is_computed.then(|| quote!(is_computed: true)),
            field.slot.map(number).map(|slot| quote!(slot: Some(#slot))),
            field.of_message.then(|| quote!(of_message: true)),
            (!field.means.is_empty()).then(|| quote!(means: &[#(#means),*])),
        ];
        let unusual = unusual.into_iter().flatten();
        quote!(Field { name: #name, kind: FieldKind::#kind, #(#unusual,)* ..Field::BLANK })
    }

    fn kind(&self, field: &Field, shared: &mut Shared) -> TokenStream {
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
                let fields = self.fields(layout, shared);
                quote!(Record(#fields))
            }
            FieldType::Union(union) => {
                let tag = number(union.tag.slot);
                let values = union.cases.iter().map(|(value, _)| number(*value));
                let cases = Vec::from_iter(union.cases.iter().map(|(_, case)| self.field(case, Some(field), shared)));
                let otherwise = self.field(&union.otherwise, Some(field), shared);
                quote!(Union(&Union::new(#tag, &[#((#values, #cases)),*], #otherwise)))
            }
            // The others have the same names in the registry and in the codec.
            same => {
                let name = format_ident!("{}", format!("{same:?}"));
                quote!(#name)
            }
        }
    }
}

fn amount(amount: &Amount) -> TokenStream {
    let slot = amount.field.as_ref().map(|field| number(field.slot)).map_or(quote!(None), |slot| quote!(Some(#slot)));
    let times = number(amount.times);
    let plus = Literal::i32_unsuffixed(amount.plus);
    quote!(Amount::new(#slot, #times, #plus))
}

fn condition(condition: &Condition) -> TokenStream {
    let test = |test: &Test| {
        let (slot, mask, outside) = (number(test.field.slot), mask(test.mask), test.outside);
        let (from, to) = (number(test.from), number(test.to));
        quote!(Test::new(#slot, #mask, #from, #to, #outside))
    };
    let alternatives = condition.alternatives.iter().map(|tests| {
        let tests = tests.iter().map(test);
        quote!(&[#(#tests),*])
    });
    quote!(Condition(&[#(#alternatives),*]))
}
