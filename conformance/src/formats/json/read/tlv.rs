//! TLVs and statistics from their JSON.

use bmp::schema::{Role, TlvTable};
use bmp::{Encode, Index, Opaque, TlvId};

use super::fields;
use super::node::{At, Node, Object};
use super::target::Target;
use crate::error::Result;

pub(super) fn list(items: Node<'_>, table: TlvTable, target: Target) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    // A `length` or a high flag makes 64 KiB of a few characters, so the limit cannot wait for the end.
    items.each(|node| {
        bytes.extend(one(node, table, target)?);
        target.admit(bytes.len())
    })?;
    Ok(bytes)
}

/// Stats Count and the statistics.
pub(super) fn statistics(object: &Object<'_>, key: &'static str, target: Target) -> Result<Vec<u8>> {
    let items = object.get(key)?;
    let whole = items.each(|node| Ok(u32::from(node.unparsed().is_none())))?.iter().sum();
    let count: u32 = object.number("count")?.unwrap_or(whole);
    Ok([count.to_bytes()?, list(items, TlvTable::Statistic, target)?].concat())
}

fn one(node: Node<'_>, table: TlvTable, target: Target) -> Result<Vec<u8>> {
    node.unparsed().unwrap_or_else(|| {
        node.object(|object| {
            let (id, bytes) = value(object, table, target)?;
            let index = match (object.number("index")?, object.number("group")?) {
                (None | Some(0), None) => Index::All,
                (Some(number), None) => Index::Nlri(number),
                (None, Some(id)) => Index::Group(id),
                _ => return Err(node.error("a TLV has an \"index\" or a \"group\", not both")),
            };
            let mut out = Vec::new();
            Opaque { id, bytes: &bytes }.write_tlv(&mut out, target.revision, table, index).at(&node).map(|()| out)
        })
    })
}

fn value(object: &Object<'_>, table: TlvTable, target: Target) -> Result<(TlvId, Vec<u8>)> {
    let (kind, pen) = (object.get("type")?, object.number("pen")?);
    let Some(name) = kind.value.as_str() else {
        let code = kind.number()?;
        return Ok((pen.map_or(TlvId::Numbered(code), |pen| TlvId::Enterprise { pen, code }), object.hex("value")?));
    };
    let revision = target.revision;
    let unknown = || kind.error(format!("{} has no {name:?} in the table {}", revision.name, table.name()));
    let spec = revision.spec(table, name).filter(|spec| pen.is_none() || spec.pen == pen).ok_or_else(unknown)?;
    let mut bytes = match spec.role {
        Role::Statistics if object.get("value")?.value.is_array() => statistics(object, "value", target)?,
        _ => fields::encode(object.get("value")?, spec.fields, revision)?,
    };
    bytes.extend(object.hex("trailing")?);
    if let Some(length) = object.number::<u16>("length")? {
        let used = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        bytes.resize(usize::from(length).max(used), 0);
    }
    Ok((TlvId::Named(spec.name), bytes))
}
