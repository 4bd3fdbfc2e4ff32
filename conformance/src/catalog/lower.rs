//! Does at run time what the generator does at build time, so that an overlay needs no rebuild.

use bmp::schema::{Auto, CodeTable, Features, MessageSpec, Revision, Role, TlvSpace, TlvSpec, TlvTable};
use bmp_registry::{self as registry, IndexRule, Registry, TableKind};

use super::leak;
use super::lower_fields::Layouts;

pub(super) fn revisions(registry: &Registry) -> Vec<&'static Revision> {
    let mut layouts = Layouts::new(registry);
    registry.revisions.iter().map(|model| leak::value(revision(registry, model, &mut layouts))).collect()
}

fn revision<'a>(registry: &'a Registry, revision: &'a registry::Revision, layouts: &mut Layouts<'a>) -> Revision {
    Revision {
        name: leak::text(&revision.name),
        version: revision.version,
        provisional: revision.provisional,
        auto: auto(revision),
        from_overlay: revision.from_overlay,
        features: features(revision),
        tlvs: standard_tlvs(revision, layouts),
        tables: code_tables(revision),
        messages: messages(registry, revision, layouts),
        spaces: spaces(revision, layouts),
        ..Revision::BLANK
    }
}

fn auto(revision: &registry::Revision) -> Auto {
    match revision.auto {
        registry::Auto::Never => Auto::Never,
        registry::Auto::IfBetter => Auto::IfBetter,
        _ => Auto::Always,
    }
}

fn features(revision: &registry::Revision) -> Features {
    let features = revision.features;
    Features {
        indexed_tlvs: features.indexed_tlvs,
        peer_down_tlvs: features.peer_down_tlvs,
        stats_container: features.stats_container,
        group_id_in_value: features.group_id_in_value,
        group_bit: features.group_bit,
        enterprise_bit: features.enterprise_bit,
        type_without_pen: features.type_without_pen,
        ..Features::BLANK
    }
}

/// The TLVs of each standard table, in the order of [`TlvTable::ALL`]. A table that the revision lacks is empty.
fn standard_tlvs<'a>(revision: &'a registry::Revision, layouts: &mut Layouts<'a>) -> &'static [&'static [TlvSpec]] {
    leak::list(TlvTable::ALL.iter().map(|standard| match revision.tables.get(standard.name()) {
        Some(table) => tlv_specs(table, layouts),
        None => &[],
    }))
}

fn code_tables(revision: &registry::Revision) -> &'static [CodeTable] {
    leak::list(revision.tables.values().filter(|table| table.kind != TableKind::Tlvs).map(code_table))
}

fn code_table(table: &registry::Table) -> CodeTable {
    CodeTable {
        name: leak::text(&table.name),
        masks: table.kind == TableKind::Masks,
        entries: leak::list(table.numbered().map(|(code, entry)| (code, leak::text(&entry.name)))),
        ..CodeTable::BLANK
    }
}

fn messages<'a>(
    registry: &'a Registry,
    revision: &'a registry::Revision,
    layouts: &mut Layouts<'a>,
) -> &'static [MessageSpec] {
    leak::list(registry.messages(revision).map(|(code, entry, layout)| MessageSpec {
        name: leak::text(&entry.name),
        code,
        layout: leak::text(&layout.name),
        fields: layouts.fields(&layout.name),
        ..MessageSpec::BLANK
    }))
}

/// The tables of TLVs that are not among the standard ones.
fn spaces<'a>(revision: &'a registry::Revision, layouts: &mut Layouts<'a>) -> &'static [TlvSpace] {
    let tables = revision.tables.values().filter(|table| table.kind == TableKind::Tlvs && !table.is_standard());
    leak::list(tables.map(|table| space(table, layouts)))
}

fn space<'a>(table: &'a registry::Table, layouts: &mut Layouts<'a>) -> TlvSpace {
    let (type_size, length_size) = table.header();
    TlvSpace {
        name: leak::text(&table.name),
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
    leak::list(table.numbered().map(|(code, entry)| tlv_spec(table, code, entry, layouts)))
}

fn tlv_spec<'a>(
    table: &'a registry::Table,
    code: u32,
    entry: &'a registry::Entry,
    layouts: &mut Layouts<'a>,
) -> TlvSpec {
    let rival = table.rival(entry).map(|rival| tlv_spec(table, code, rival, layouts));
    TlvSpec {
        name: leak::text(&entry.name),
        code: code as u16,
        pen: entry.pen,
        role: role(entry),
        min_length: entry.min_length,
        max_length: entry.max_length,
        whole_message: entry.index == IndexRule::Zero,
        shares_code: table.shares_number(entry),
        rival: rival.map(leak::value),
        has_yielded: entry.standing == registry::Standing::Displaced,
        layout: leak::text(&entry.layout),
        fields: layouts.fields(&entry.layout),
        ..TlvSpec::BLANK
    }
}

fn role(entry: &registry::Entry) -> Role {
    match entry.role {
        registry::Role::Pdu => Role::Pdu,
        registry::Role::Statistics => Role::Statistics,
        registry::Role::Group => Role::Group,
        registry::Role::Parsing => Role::Parsing,
        registry::Role::PeerFlags => Role::PeerFlags,
        registry::Role::ErroredPdu => Role::ErroredPdu,
        _ => Role::Information,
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
