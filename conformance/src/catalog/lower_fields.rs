//! Turns the registry's layouts into the codec's lists of fields.

use std::collections::HashMap;

use bmp::schema::{Amount, Condition, Covers, Field, FieldKind, Meaning, Test, Union};
use bmp_registry::{self as registry, Extent, FieldType, Registry};

use super::leak;

/// Keeps the fields of each layout that has been lowered, since thousands of TLVs may share one.
pub(super) struct Layouts<'a> {
    registry: &'a Registry,
    lowered: HashMap<&'a str, &'static [Field]>,
}

impl<'a> Layouts<'a> {
    pub(super) fn new(registry: &'a Registry) -> Self {
        Self { registry, lowered: HashMap::new() }
    }

    pub(super) fn fields(&mut self, layout: &'a str) -> &'static [Field] {
        if let Some(known) = self.lowered.get(layout) {
            return known;
        }
        let fields = leak::list(self.registry.layouts[layout].fields.iter().map(|field| self.field(field)));
        self.lowered.insert(layout, fields);
        fields
    }

    fn field(&mut self, field: &'a registry::Field) -> Field {
        Field {
            name: leak::text(&field.name),
            kind: self.kind(field),
            size: field.size,
            bits: field.bits,
            optional: field.optional,
            repeated: field.repeated,
            length: field.length.as_ref().map(amount),
            count: field.count.as_ref().map(amount),
            when: field.when.as_ref().map(condition),
            ipv6_if: field.ipv6_if.as_ref().map(condition),
            length_of: field.length_of.map(covers),
            is_computed: field.is_computed,
            slot: field.slot,
            of_message: field.of_message,
            means: leak::list(field.means.iter().map(|(what, when)| (meaning(*what), condition(when)))),
            ..Field::BLANK
        }
    }

    fn kind(&mut self, field: &'a registry::Field) -> FieldKind {
        match &field.kind {
            FieldType::Number => FieldKind::Number,
            FieldType::Address | FieldType::AnyAddress => FieldKind::Address,
            FieldType::FlaggedAddress => FieldKind::FlaggedAddress,
            FieldType::PaddedAddress => FieldKind::PaddedAddress,
            FieldType::Prefix => FieldKind::Prefix,
            FieldType::PaddedPrefix => FieldKind::PaddedPrefix,
            FieldType::Distinguisher => FieldKind::Distinguisher,
            FieldType::Utf8 | FieldType::Ascii if field.ends_in_nul => FieldKind::NulText,
            FieldType::Utf8 | FieldType::Ascii => FieldKind::Text,
            FieldType::Pdu => FieldKind::Pdu,
            FieldType::Attributes => FieldKind::Attributes,
            FieldType::Capability => FieldKind::Capability,
            FieldType::BareCapability => FieldKind::BareCapability,
            FieldType::PeerHeader(flags) => FieldKind::PeerHeader(flags.as_deref().map(leak::text)),
            FieldType::Code(table) => FieldKind::Code(leak::text(table)),
            FieldType::Flags(table) => FieldKind::Flags(leak::text(table)),
            FieldType::Tlvs(table) => FieldKind::Tlvs(leak::text(table)),
            FieldType::Record(layout) => FieldKind::Record(self.fields(layout)),
            FieldType::Union(union) => FieldKind::Union(leak::value(self.union(leak::text(&field.name), union))),
            FieldType::Nothing => FieldKind::Nothing,
            _ => FieldKind::Bytes,
        }
    }

    fn union(&mut self, name: &'static str, union: &'a registry::Union) -> Union {
        let cases = leak::list(union.cases.iter().map(|(value, case)| (*value, self.case(name, case))));
        Union::new(union.tag.slot, cases, self.case(name, &union.otherwise))
    }

    /// The codec gives each case the name of its union, and keeps the case's own name beside it.
    fn case(&mut self, union_name: &'static str, case: &'a registry::Field) -> Field {
        Field { name: union_name, case: Some(leak::text(&case.name)), ..self.field(case) }
    }
}

fn covers(extent: Extent) -> Covers {
    if extent == Extent::Record { Covers::Record } else { Covers::Rest }
}

fn amount(amount: &registry::Amount) -> Amount {
    Amount::new(amount.field.as_ref().map(|field| field.slot), amount.times, amount.plus)
}

fn condition(condition: &registry::Condition) -> Condition {
    Condition(leak::list(condition.alternatives.iter().map(|tests| leak::list(tests.iter().map(test)))))
}

fn test(test: &registry::Test) -> Test {
    Test::new(test.field.slot, test.mask, test.from, test.to, test.outside)
}

fn meaning(meaning: registry::Meaning) -> Meaning {
    match meaning {
        registry::Meaning::Afi => Meaning::Afi,
        registry::Meaning::Safi => Meaning::Safi,
        registry::Meaning::PathIds => Meaning::PathIds,
        registry::Meaning::AddPathMode => Meaning::AddPathMode,
        registry::Meaning::LabelStacks => Meaning::LabelStacks,
        registry::Meaning::LabelCount => Meaning::LabelCount,
        _ => Meaning::FourOctetAs,
    }
}
