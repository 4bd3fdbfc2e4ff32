//! A TLV's value from its JSON, by its layout.

use std::net::{Ipv4Addr, Ipv6Addr};

use bmp::Revision;
use bmp::bgp::PduType;
use bmp::schema::{Field, FieldKind};
use serde_json::Value;

use super::node::Node;
use super::pdu;
use crate::error::Result;

/// A value's bytes from the JSON of its fields, perhaps of another revision.
pub(crate) fn from_json(value: &Value, layout: &'static [Field], revision: &Revision) -> Result<Vec<u8>> {
    encode(Node::root(value), layout, revision)
}

pub(super) fn encode(node: Node<'_>, layout: &'static [Field], revision: &Revision) -> Result<Vec<u8>> {
    let all_of = |node: Node<'_>, field: &Field| match field.repeated {
        true => node.each(|item| one(item, field, revision)).map(|items| items.concat()),
        false => one(node, field, revision),
    };
    if let [only @ Field { optional: false, .. }] = layout {
        return all_of(node, only);
    }
    node.object(|object| {
        let (mut bytes, mut absent) = (Vec::new(), None);
        for field in layout {
            match (object.optional(field.name), absent) {
                (None, _) if field.optional => absent = Some(field.name),
                (Some(node), Some(absent)) => {
                    return Err(node.error(format!("this needs {absent:?}, which comes before it")));
                }
                _ => bytes.extend(all_of(object.get(field.name)?, field)?),
            }
        }
        Ok(bytes)
    })
}

fn one(node: Node<'_>, field: &Field, revision: &Revision) -> Result<Vec<u8>> {
    let size = field.size.map(usize::from);
    let number = |number: u64| number.to_be_bytes()[8 - size.unwrap_or(8)..].to_vec();
    let most = || u64::MAX >> (64 - 8 * size.unwrap_or(8));
    let bytes = match field.kind {
        FieldKind::Number => number(node.up_to(most())?),
        FieldKind::Code(table) if node.value.is_string() => {
            number(node.code(|name| revision.code(table, name))?.into())
        }
        FieldKind::Code(_) => number(node.up_to(most())?),
        FieldKind::Address if size == Some(4) => node.parse::<Ipv4Addr>()?.octets().into(),
        FieldKind::Address => node.parse::<Ipv6Addr>()?.octets().into(),
        FieldKind::Text if node.value.is_object() => node.object(|object| object.get("hex")?.hex())?,
        FieldKind::Text => node.text()?.into(),
        FieldKind::Pdu => pdu::encode(node, PduType::UPDATE)?,
        FieldKind::Capability => pdu::capability(node)?,
        FieldKind::Flags(table) => flags(node, table, size, revision)?,
        FieldKind::Record(layout) => encode(node, layout, revision)?,
        _ => node.hex()?,
    };
    match size {
        Some(size) if size != bytes.len() => Err(node.expected(crate::english::count(size, "byte"))),
        _ => Ok(bytes),
    }
}

/// Flags from their names and numbers. With no size, they take as few bytes as they can.
pub(super) fn flags(node: Node<'_>, table: &str, size: Option<usize>, revision: &Revision) -> Result<Vec<u8>> {
    let width = size.unwrap_or(u16::MAX.into()) as u32 * 8;
    let are_masks = revision.table(table).is_some_and(|table| table.masks);
    let bit = |flag: Node<'_>| {
        let number: u32 = flag.code(|name| revision.code(table, name))?;
        let bit = match are_masks && flag.value.is_number() {
            true => width.checked_sub(number.trailing_zeros() + 1).filter(|_| number.is_power_of_two()),
            false => Some(number).filter(|&bit| bit < width),
        };
        bit.map(|bit| bit as usize).ok_or_else(|| flag.expected("one flag that the field has room for"))
    };
    let bits = node.each(bit)?;
    let mut bytes = vec![0; size.unwrap_or(bits.iter().max().map_or(1, |last| last / 8 + 1))];
    bits.into_iter().for_each(|bit| bytes[bit / 8] |= 0x80 >> (bit % 8));
    Ok(bytes)
}
