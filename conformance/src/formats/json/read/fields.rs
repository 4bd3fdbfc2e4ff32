//! Values and TLVs from their JSON, by their layouts.
//!
//! A TLV has a value, and a value can hold TLVs, so the functions for the two call each other.

use std::collections::HashMap;

use bmp::__private::{Hole, Packer, check_amount};
use bmp::schema::{Amount, Covers, Field, FieldKind, Role, TlvSpec, TlvTable};
use bmp::{Encode, Index, Opaque, Revision, TlvId};
use serde_json::Value;

use super::node::{At, Node, Object};
use super::scalars;
use super::target::Target;
use crate::error::Result;

/// A value's bytes from the JSON of its fields, perhaps of another revision.
pub(crate) fn from_json(value: &Value, layout: &'static [Field], revision: &'static Revision) -> Result<Vec<u8>> {
    record(Node::root(value), layout, Target { revision, longest: u16::MAX.into(), is_ipv6: None })
}

fn record(node: Node<'_>, layout: &'static [Field], target: Target) -> Result<Vec<u8>> {
    match Field::sole(layout) {
        Some(_) => write(&node, layout, target, |_| Some(node)),
        None => node.object(|object| write(&node, layout, target, |field| object.optional(field.name))),
    }
}

/// The bytes of a layout. `find` gives each field's JSON, and `owner` is blamed for what is missing.
pub(super) fn write<'n>(
    owner: &Node<'_>,
    layout: &'static [Field],
    target: Target,
    find: impl Fn(&'static Field) -> Option<Node<'n>>,
) -> Result<Vec<u8>> {
    let mut writer = Writer::new(target);
    let mut own_length = None;
    for field in layout {
        if field.is_computed {
            let hole = writer.packer.reserve(&mut writer.out, field.width(), field.name);
            match field.length_of {
                Some(covers) => own_length = Some((hole, covers)),
                None => {
                    writer.holes.insert(field.slot, hole);
                }
            }
        } else {
            writer.field(owner, field, find(field))?;
        }
    }
    if let Some((mut hole, covers)) = own_length {
        writer.packer.close(&mut writer.out, &mut hole, covers == Covers::Record).at(owner)?;
    }
    Ok(writer.out)
}

struct Writer {
    out: Vec<u8>,
    packer: Packer,
    /// The numbers of the fields that later ones depend on.
    slots: [u32; Field::SLOTS],
    /// The lengths and counts that are filled in once their fields are written, by their slots.
    holes: HashMap<Option<u8>, Hole>,
    /// The first optional field that was left out. No later field may be given.
    gap: Option<&'static str>,
    target: Target,
}

impl Writer {
    fn new(target: Target) -> Self {
        Self {
            out: Vec::new(),
            packer: Packer::new(&[]),
            slots: [0; Field::SLOTS],
            holes: HashMap::new(),
            gap: None,
            target,
        }
    }

    fn field(&mut self, owner: &Node<'_>, field: &'static Field, node: Option<Node<'_>>) -> Result<()> {
        let mut target = self.target;
        let case = self.resolve(field, &mut target);
        let is_due = field.when.is_none_or(|when| when.holds(&self.slots)) && case.kind != FieldKind::Nothing;
        let start = self.out.len();
        let mut count = 0;
        if let Some(node) = node {
            if !is_due {
                return Err(node.error("the fields before this leave no place for it"));
            }
            if let Some(gap) = self.gap {
                return Err(node.error(format!("this needs {gap:?}, which comes before it")));
            }
            count = self.value(node, field, case, target)?;
        } else if is_due && !may_be_missing(field, case) {
            return Err(owner.error(format!("the key {:?} is missing", field.name)));
        } else if field.optional && self.gap.is_none() {
            self.gap = Some(field.name);
        }

        let blamed = node.as_ref().map_or(*owner, |node| *node);
        if let Some(length) = field.length {
            self.measure(length, self.out.len() - start, field).at(&blamed)?;
        }
        // A constant count does not hold for a field that is not there.
        if let Some(amount) = field.count
            && (is_due || amount.slot.is_some())
        {
            self.measure(amount, count, field).at(&blamed)?;
        }
        Ok(())
    }

    /// Gives `target` the field's family. Returns the field itself or, for a union, the case that its tag chooses.
    fn resolve(&self, field: &'static Field, target: &mut Target) -> &'static Field {
        if let Some(condition) = field.ipv6_if {
            target.is_ipv6 = Some(condition.holds(&self.slots));
        }
        match field.kind {
            FieldKind::Union(union) => self.resolve(union.case(&self.slots), target),
            _ => field,
        }
    }

    /// Returns the count of items.
    fn value(&mut self, node: Node<'_>, field: &Field, case: &'static Field, target: Target) -> Result<usize> {
        if let Some(slot) = field.slot {
            self.slots[usize::from(slot)] = scalars::number(node, field, target.revision)? as u32;
        }
        match case.kind {
            _ if field.bits.is_some() => {
                let number = scalars::number(node, field, target.revision)?;
                self.packer.bits(&mut self.out, field.width(), number, field.name).at(&node)?;
            }
            FieldKind::Tlvs(table) => self.out.extend(tlvs(node, table, target)?),
            _ if case.repeated => {
                node.each(|item| self.item(item, case, target))?;
            }
            FieldKind::PeerHeader(own_flags) => {
                let header = scalars::peer_header(node, own_flags, target.revision)?;
                self.out.extend(header.bytes);
                self.target.is_ipv6 = header.is_ipv6;
            }
            _ => self.item(node, case, target)?,
        }
        Ok(node.value.as_array().map_or(1, Vec::len))
    }

    fn item(&mut self, node: Node<'_>, field: &Field, target: Target) -> Result<()> {
        self.out.extend(match field.kind {
            FieldKind::Record(layout) => record(node, layout, target)?,
            _ => scalars::item(node, field, target)?,
        });
        target.check_length(self.out.len())
    }

    /// Fills in the field that measures another, or compares with a constant.
    fn measure(&mut self, amount: Amount, found: usize, field: &Field) -> Result<(), bmp::BuildError> {
        match self.holes.get_mut(&amount.slot) {
            Some(hole) => hole.fill(&mut self.out, found, amount.times, amount.plus),
            None => check_amount(found, amount.plus as usize, field.name),
        }
    }
}

fn may_be_missing(field: &Field, case: &Field) -> bool {
    let is_tlvs_of_message = field.of_message && matches!(field.kind, FieldKind::Tlvs(_));
    field.optional || case.optional || is_tlvs_of_message
}

pub(super) fn tlvs(items: Node<'_>, table: &str, target: Target) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    // A `length` or a high flag makes 64 KiB of a few characters, so the limit cannot wait for the end.
    items.each(|node| {
        bytes.extend(tlv(node, table, target)?);
        target.check_length(bytes.len())
    })?;
    Ok(bytes)
}

/// Stats Count and the statistics.
pub(super) fn statistics(object: &Object<'_>, key: &'static str, target: Target) -> Result<Vec<u8>> {
    let items = object.get(key)?;
    let are_parsed = items.each(|node| Ok(!node.is_unparsed()))?;
    let parsed = are_parsed.into_iter().filter(|&is_parsed| is_parsed).count();
    let count: u32 = object.number("count")?.unwrap_or(parsed as u32);
    Ok([count.to_bytes()?, tlvs(items, TlvTable::Statistic.name(), target)?].concat())
}

fn tlv(node: Node<'_>, table: &str, target: Target) -> Result<Vec<u8>> {
    if node.is_unparsed() {
        return node.unparsed_bytes();
    }
    node.object(|object| {
        let (id, bytes) = tlv_value(object, table, target)?;
        let index = tlv_index(object)?;
        let mut out = Vec::new();
        Opaque { id, bytes: &bytes }.write_tlv_of(&mut out, target.revision, table, index).at(&node)?;
        Ok(out)
    })
}

fn tlv_index(object: &Object<'_>) -> Result<Index> {
    match (object.number("index")?, object.number("group")?) {
        (None | Some(0), None) => Ok(Index::All),
        (Some(number), None) => Ok(Index::Nlri(number)),
        (None, Some(id)) => Ok(Index::Group(id)),
        _ => Err(object.node.error("a TLV has an \"index\" or a \"group\", not both")),
    }
}

/// A type that is given as a number has its value in hex. One that is given by name has it by its layout.
fn tlv_value(object: &Object<'_>, table: &str, target: Target) -> Result<(TlvId, Vec<u8>)> {
    let kind = object.get("type")?;
    let pen = object.number("pen")?;
    let Some(name) = kind.value.as_str() else {
        let code = kind.number()?;
        let id = pen.map_or(TlvId::Numbered(code), |pen| TlvId::Enterprise { pen, code });
        return Ok((id, object.hex("value")?));
    };
    let specs = target.revision.space(table).map_or(&[][..], |space| space.specs);
    let Some(spec) = specs.iter().find(|spec| spec.name == name && (pen.is_none() || spec.pen == pen)) else {
        return Err(kind.error(format!("{} has no {name:?} in the table {table}", target.revision.name)));
    };
    Ok((TlvId::Named(spec.name), named_tlv_value(object, spec, target)?))
}

fn named_tlv_value(object: &Object<'_>, spec: &TlvSpec, target: Target) -> Result<Vec<u8>> {
    let value = object.get("value")?;
    let mut bytes = if spec.role == Role::Statistics && value.value.is_array() {
        statistics(object, "value", target)?
    } else {
        record(value, spec.fields, target)?
    };
    bytes.extend(object.hex("trailing")?);
    // A stated length adds or drops zeros at the end, and never drops anything else.
    if let Some(length) = object.number::<u16>("length")? {
        let used = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        bytes.resize(usize::from(length).max(used), 0);
    }
    Ok(bytes)
}
