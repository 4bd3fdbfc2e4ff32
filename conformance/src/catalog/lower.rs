//! Does at run time what the generator does at build time, so that an overlay needs no rebuild.

use bmp::schema::{Auto, CodeTable, Features, MessageSpec, Revision, Role, TlvSpace, TlvSpec, TlvTable};
use bmp_registry::{self as registry, IndexRule, Registry, TableKind};

use super::lower_fields::{Layouts, list, text};

pub(super) fn revisions(registry: &Registry) -> Vec<&'static Revision> {
    let mut layouts = Layouts::new(registry);
    registry.revisions.iter().map(|model| &*Box::leak(Box::new(revision(registry, model, &mut layouts)))).collect()
}

fn revision<'a>(registry: &'a Registry, revision: &'a registry::Revision, layouts: &mut Layouts<'a>) -> Revision {
    let features = revision.features;
    let standard = TlvTable::ALL.iter().map(|table| revision.tables.get(table.name()));
    let others = revision.tables.values().filter(|table| table.kind == TableKind::Tlvs && !table.is_standard());
    Revision {
        name: text(&revision.name),
        version: revision.version,
        provisional: revision.provisional,
        auto: match revision.auto {
            registry::Auto::Never => Auto::Never,
            registry::Auto::IfBetter => Auto::IfBetter,
            _ => Auto::Always,
        },
        from_overlay: revision.from_overlay,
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
        tlvs: list(standard.map(|table| table.map_or(&[][..], |table| tlv_specs(table, layouts)))),
        tables: list(revision.tables.values().filter(|table| table.kind != TableKind::Tlvs).map(|table| CodeTable {
            name: text(&table.name),
            masks: table.kind == TableKind::Masks,
            entries: list(table.numbered().map(|(code, entry)| (code, text(&entry.name)))),
            ..CodeTable::BLANK
        })),
        messages: list(registry.messages(revision).map(|(code, entry, layout)| MessageSpec {
            name: text(&entry.name),
            code,
            layout: text(&layout.name),
            fields: layouts.fields(&layout.name),
            ..MessageSpec::BLANK
        })),
        spaces: list(others.map(|table| space(table, layouts))),
        ..Revision::BLANK
    }
}

fn space<'a>(table: &'a registry::Table, layouts: &mut Layouts<'a>) -> TlvSpace {
    let (type_size, length_size) = table.header();
    TlvSpace {
        name: text(&table.name),
        specs: tlv_specs(table, layouts),
        type_size,
        length_size,
        length_counts_header: table.length_counts_header,
        indexed: table.indexed,
        enterprise: table.enterprise,
        ..TlvSpace::BLANK
    }
}

fn tlv_specs<'a>(table: &'a registry::Table, layouts: &mut Layouts<'a>) -> &'static [TlvSpec] {
    list(table.numbered().map(|(code, entry)| tlv_spec(table, code, entry, layouts)))
}

fn tlv_spec<'a>(
    table: &'a registry::Table,
    code: u32,
    entry: &'a registry::Entry,
    layouts: &mut Layouts<'a>,
) -> TlvSpec {
    let rival = table.rival(entry).map(|rival| tlv_spec(table, code, rival, layouts));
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
            registry::Role::ErroredPdu => Role::ErroredPdu,
            _ => Role::Information,
        },
        min_length: entry.min_length,
        max_length: entry.max_length,
        whole_message: entry.index == IndexRule::Zero,
        shares_code: table.shares_number(entry),
        rival: rival.map(|rival| &*Box::leak(Box::new(rival))),
        has_yielded: entry.standing == registry::Standing::Displaced,
        layout: text(&entry.layout),
        fields: layouts.fields(&entry.layout),
        ..TlvSpec::BLANK
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_the_generator() {
        assert_eq!(revisions(&Registry::built_in().unwrap()), bmp::revisions::ALL);
    }
}
