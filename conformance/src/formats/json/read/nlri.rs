//! NLRIs from their JSON.

use bmp::bgp::{Destination, Family, Label, Nlri, Prefix};
use bmp::{Encode, List};

use super::node::{At, Node, Object};
use crate::error::Result;

/// The NLRIs under a key, one after another.
pub(super) fn encode_list(object: &Object<'_>, key: &'static str, family: Family) -> Result<Vec<u8>> {
    Ok(object.each(key, |node| encode(node, family))?.concat())
}

fn encode(node: Node<'_>, family: Family) -> Result<Vec<u8>> {
    if node.is_unparsed() {
        return node.unparsed_bytes();
    }
    if node.value.is_string() {
        return write(node.parse::<Prefix>()?.into(), family, &node);
    }
    node.object(|object| {
        let labels = labels(object)?;
        let opaque;
        let destination = match object.optional("hex") {
            Some(hex) => {
                opaque = hex.hex()?;
                Destination::Opaque(&opaque)
            }
            None => Destination::Prefix(object.get("prefix")?.parse()?),
        };
        let rd = object.parse("rd")?;
        let path_id = object.number("path_id")?;
        write(Nlri { path_id, labels: List::new(&labels), rd, destination }, family, &node)
    })
}

fn write(nlri: Nlri<'_>, family: Family, node: &Node<'_>) -> Result<Vec<u8>> {
    if !nlri.suits(family) {
        return Err(node.expected(format!("an NLRI of {family}")));
    }
    nlri.to_bytes().at(node)
}

/// A label that is given as a number has the S bit if it is the last. One that is given as an object states its bits.
fn labels(object: &Object<'_>) -> Result<Vec<Label>> {
    let Some(list) = object.optional("labels") else { return Ok(Vec::new()) };
    let mut left = list.value.as_array().map_or(0, Vec::len);
    list.each(|node| {
        left -= 1;
        if node.value.is_object() { node.object(label_with_bits) } else { label(node, left == 0) }
    })
}

fn label(node: Node<'_>, is_bottom: bool) -> Result<Label> {
    Label::new(node.number()?, is_bottom).ok_or_else(|| node.expected("a label of 20 bits"))
}

fn label_with_bits(object: &Object<'_>) -> Result<Label> {
    let Label([high, middle, low]) = label(object.get("label")?, false)?;
    let bits = object.get("bits")?.up_to(0x0f)? as u8;
    Ok(Label([high, middle, low | bits]))
}
