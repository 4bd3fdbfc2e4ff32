//! Does at run time what the generator does at build time, so that an overlay needs no rebuild.

use std::collections::HashMap;

use bmp::schema::{CodeTable, Features, Field, FieldKind, Revision, Role, TlvSpec, TlvTable};
use bmp_registry::{self as registry, FieldType, IndexRule, Registry, TableKind};

/// The fields of each layout so far. Thousands of TLVs may share one.
type Layouts<'a> = HashMap<&'a str, &'static [Field]>;

fn text(text: &str) -> &'static str {
    text.to_owned().leak()
}

fn list<T>(items: impl Iterator<Item = T>) -> &'static [T] {
    items.collect::<Vec<_>>().leak()
}

pub(super) fn revision(registry: &Registry, revision: &registry::Revision) -> &'static Revision {
    let (features, mut layouts) = (revision.features, Layouts::new());
    let specs = |table: &TlvTable| {
        revision.tables.get(table.name()).map_or(&[][..], |table| tlv_specs(registry, table, &mut layouts))
    };
    Box::leak(Box::new(Revision {
        name: text(&revision.name),
        version: revision.version,
        provisional: revision.provisional,
        features: Features {
            indexed_tlvs: features.indexed_tlvs,
            peer_down_tlvs: features.peer_down_tlvs,
            stats_container: features.stats_container,
            group_id_in_value: features.group_id_in_value,
            group_bit: features.group_bit,
            enterprise_bit: features.enterprise_bit,
            type_without_pen: features.type_without_pen,
            ..Features::BLANK
        },
        tlvs: list(TlvTable::ALL.iter().map(specs)),
        tables: list(revision.tables.values().filter(|table| table.kind != TableKind::Tlvs).map(|table| CodeTable {
            name: text(&table.name),
            masks: table.kind == TableKind::Masks,
            entries: list(table.numbered().map(|(code, entry)| (code, text(&entry.name)))),
            ..CodeTable::BLANK
        })),
        ..Revision::BLANK
    }))
}

fn tlv_specs<'a>(registry: &'a Registry, table: &'a registry::Table, layouts: &mut Layouts<'a>) -> &'static [TlvSpec] {
    list(table.numbered().map(|(code, entry)| tlv_spec(registry, table, code, entry, layouts)))
}

fn tlv_spec<'a>(
    registry: &'a Registry,
    table: &'a registry::Table,
    code: u32,
    entry: &'a registry::Entry,
    layouts: &mut Layouts<'a>,
) -> TlvSpec {
    let rival = table.rival(entry).map(|rival| tlv_spec(registry, table, code, rival, layouts));
    TlvSpec {
        name: text(&entry.name),
        code: code as u16,
        pen: entry.pen,
        role: match entry.role {
            registry::Role::Pdu => Role::Pdu,
            registry::Role::Statistics => Role::Statistics,
            registry::Role::Group => Role::Group,
            registry::Role::Parsing => Role::Parsing,
            registry::Role::PeerFlags => Role::PeerFlags,
            _ => Role::Information,
        },
        min_length: entry.min_length,
        max_length: entry.max_length,
        whole_message: entry.index == IndexRule::Zero,
        shares_code: table.shares_number(entry),
        rival: rival.map(|rival| &*Box::leak(Box::new(rival))),
        has_yielded: entry.standing == registry::Standing::Displaced,
        fields: fields(registry, &entry.layout, layouts),
        ..TlvSpec::BLANK
    }
}

fn fields<'a>(registry: &'a Registry, layout: &'a str, layouts: &mut Layouts<'a>) -> &'static [Field] {
    if let Some(known) = layouts.get(layout) {
        return known;
    }
    let lowered = list(registry.layouts[layout].fields.iter().map(|field| Field {
        name: text(&field.name),
        kind: match &field.kind {
            FieldType::Number => FieldKind::Number,
            FieldType::Address => FieldKind::Address,
            FieldType::Utf8 | FieldType::Ascii => FieldKind::Text,
            FieldType::Pdu => FieldKind::Pdu,
            FieldType::Capability => FieldKind::Capability,
            FieldType::Code(table) => FieldKind::Code(text(table)),
            FieldType::Flags(table) => FieldKind::Flags(text(table)),
            FieldType::Record(layout) => FieldKind::Record(fields(registry, layout, layouts)),
            _ => FieldKind::Bytes,
        },
        size: field.size,
        optional: field.optional,
        repeated: field.repeated,
        ..Field::BLANK
    }));
    layouts.insert(layout, lowered);
    lowered
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_generator() {
        let registry = Registry::built_in().unwrap();
        let lowered: Vec<_> = registry.revisions.iter().map(|it| revision(&registry, it)).collect();
        assert_eq!(lowered, bmp::revisions::ALL);
    }
}
