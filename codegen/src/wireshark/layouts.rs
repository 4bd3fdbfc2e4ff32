//! A layout as Lua.

use bmp_registry::{Amount, Condition, Extent, Field, FieldType, Layout, Test, Union};

use super::lua::{list, string};

/// One item of the dissector's `layouts`.
pub(super) fn layout(layout: &Layout) -> String {
    format!("  [{}] = {},\n", string(&layout.name), list(layout.fields.iter().map(field)))
}

fn field(field: &Field) -> String {
    let mut keys = vec![format!("name = {}, kind = {}", string(&field.name), string(kind_name(&field.kind)))];
    if let Some(name) = table_or_layout(&field.kind) {
        keys.push(format!("of = {}", string(name)));
    }
    keys.extend(keys_of_form(field));
    keys.extend(keys_of_relations(field));
    if let FieldType::Union(union) = &field.kind {
        keys.push(format!("tag = {}, cases = {}", string(&union.tag.name), cases(union)));
    }
    list(keys)
}

fn keys_of_form(field: &Field) -> Vec<String> {
    let mut keys = Vec::new();
    if let Some(size) = field.size {
        keys.push(format!("size = {size}"));
    }
    if let Some(bits) = field.bits {
        keys.push(format!("bits = {bits}"));
    }
    let flags = [
        ("optional", field.optional),
        ("repeated", field.repeated),
        ("is_referred_to", field.slot.is_some()),
        ("ends_in_nul", field.ends_in_nul),
    ];
    for (key, is_set) in flags {
        if is_set {
            keys.push(format!("{key} = true"));
        }
    }
    keys
}

/// The keys that tie a field to others.
fn keys_of_relations(field: &Field) -> Vec<String> {
    let mut keys = Vec::new();
    if let Some(length) = &field.length {
        keys.push(format!("length = {}", amount(length)));
    }
    if let Some(count) = &field.count {
        keys.push(format!("count = {}", amount(count)));
    }
    if let Some(when) = &field.when {
        keys.push(format!("when = {}", condition(when)));
    }
    if let Some(ipv6_if) = &field.ipv6_if {
        keys.push(format!("ipv6_if = {}", condition(ipv6_if)));
    }
    if let Some(extent) = field.length_of {
        let covers = if extent == Extent::Record { "record" } else { "rest" };
        keys.push(format!("length_of = {}", string(covers)));
    }
    keys
}

/// What the Lua program calls a type.
fn kind_name(kind: &FieldType) -> &'static str {
    match kind {
        FieldType::Number => "number",
        FieldType::Address | FieldType::AnyAddress => "address",
        FieldType::FlaggedAddress => "flagged_address",
        FieldType::PaddedAddress => "padded_address",
        FieldType::Prefix => "prefix",
        FieldType::PaddedPrefix => "padded_prefix",
        FieldType::Distinguisher => "distinguisher",
        FieldType::Utf8 | FieldType::Ascii => "text",
        FieldType::Pdu => "pdu",
        FieldType::Attributes => "attributes",
        FieldType::Capability => "capability",
        FieldType::BareCapability => "bare_capability",
        FieldType::PeerHeader(_) => "peer",
        FieldType::Code(_) => "code",
        FieldType::Flags(_) => "flags",
        FieldType::Tlvs(_) => "tlvs",
        FieldType::Record(_) => "record",
        FieldType::Union(_) => "union",
        FieldType::Nothing => "nothing",
        _ => "bytes",
    }
}

/// The name of the table or layout that a type refers to.
fn table_or_layout(kind: &FieldType) -> Option<&str> {
    match kind {
        FieldType::PeerHeader(flags) => flags.as_deref(),
        FieldType::Code(name) | FieldType::Flags(name) | FieldType::Tlvs(name) | FieldType::Record(name) => Some(name),
        _ => None,
    }
}

fn cases(union: &Union) -> String {
    let mut cases = Vec::from_iter(union.cases.iter().map(|(value, case)| format!("[{value}] = {}", field(case))));
    cases.push(format!("otherwise = {}", field(&union.otherwise)));
    list(cases)
}

fn amount(amount: &Amount) -> String {
    let mut keys = Vec::new();
    if let Some(field) = &amount.field {
        keys.push(format!("field = {}", string(&field.name)));
    }
    keys.push(format!("times = {}, plus = {}", amount.times, amount.plus));
    list(keys)
}

fn condition(condition: &Condition) -> String {
    list(condition.alternatives.iter().map(|tests| list(tests.iter().map(test))))
}

fn test(test: &Test) -> String {
    let Test { field, mask, from, to, outside, .. } = test;
    let mut keys = vec![format!("field = {}, from = {from}, to = {to}, outside = {outside}", string(&field.name))];
    if *mask != u32::MAX {
        keys.push(format!("flag = {mask}"));
    }
    list(keys)
}
