//! Values from their JSON, by their layouts, and the TLVs that hold them and that they hold.

use std::collections::HashMap;

use bmp::__private::{Hole, Packer, check_amount};
use bmp::schema::{Amount, Covers, Field, FieldKind, Role, TlvTable};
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
                None => _ = writer.holes.insert(field.slot, hole),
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
    slots: [u32; Field::SLOTS],
    /// The lengths and counts, by their slots.
    holes: HashMap<Option<u8>, Hole>,
    /// An optional field that was left out.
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
        let case = self.settle(field, &mut target);
        let is_due = field.when.is_none_or(|when| when.holds(&self.slots)) && case.kind != FieldKind::Nothing;
        let may_be_missing =
            field.optional || case.optional || (field.of_message && matches!(field.kind, FieldKind::Tlvs(_)));
        let start = self.out.len();
        let count = match (node, self.gap) {
            (Some(node), _) if !is_due => return Err(node.error("the fields before this leave no place for it")),
            (Some(node), Some(gap)) => return Err(node.error(format!("this needs {gap:?}, which comes before it"))),
            (Some(node), None) => self.value(node, field, case, target)?,
            (None, _) if is_due && !may_be_missing => {
                return Err(owner.error(format!("the key {:?} is missing", field.name)));
            }
            (None, _) => {
                self.gap = self.gap.or(field.optional.then_some(field.name));
                0
            }
        };
        let blamed = node.as_ref().map_or(*owner, |node| *node);
        self.measure(field.length, self.out.len() - start, field).at(&blamed)?;
        self.measure(field.count.filter(|count| is_due || count.slot.is_some()), count, field).at(&blamed)
    }

    /// Gives `target` the field's family. Returns the field itself or, for a union, the case that its tag chooses.
    fn settle(&self, field: &'static Field, target: &mut Target) -> &'static Field {
        target.is_ipv6 = field.ipv6_if.map(|condition| condition.holds(&self.slots)).or(target.is_ipv6);
        if let FieldKind::Union(union) = field.kind { self.settle(union.case(&self.slots), target) } else { field }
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
            _ if case.repeated => _ = node.each(|item| self.item(item, case, target))?,
            FieldKind::PeerHeader(own_flags) => {
                let (bytes, is_ipv6) = scalars::peer_header(node, own_flags, target.revision)?;
                self.out.extend(bytes);
                self.target.is_ipv6 = is_ipv6;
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
        target.admit(self.out.len())
    }

    /// Fills in the field that measures another, or compares with a constant.
    fn measure(&mut self, amount: Option<Amount>, found: usize, field: &Field) -> Result<(), bmp::BuildError> {
        let Some(amount) = amount else { return Ok(()) };
        match self.holes.get_mut(&amount.slot) {
            Some(hole) => hole.fill(&mut self.out, found, amount.times, amount.plus),
            None => check_amount(found, amount.plus as usize, field.name),
        }
    }
}

pub(super) fn tlvs(items: Node<'_>, table: &str, target: Target) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    // A `length` or a high flag makes 64 KiB of a few characters, so the limit cannot wait for the end.
    items.each(|node| {
        bytes.extend(tlv(node, table, target)?);
        target.admit(bytes.len())
    })?;
    Ok(bytes)
}

/// Stats Count and the statistics.
pub(super) fn statistics(object: &Object<'_>, key: &'static str, target: Target) -> Result<Vec<u8>> {
    let items = object.get(key)?;
    let whole = items.each(|node| Ok(u32::from(node.unparsed().is_none())))?.iter().sum();
    let count: u32 = object.number("count")?.unwrap_or(whole);
    Ok([count.to_bytes()?, tlvs(items, TlvTable::Statistic.name(), target)?].concat())
}

fn tlv(node: Node<'_>, table: &str, target: Target) -> Result<Vec<u8>> {
    node.unparsed().unwrap_or_else(|| {
        node.object(|object| {
            let (id, bytes) = tlv_value(object, table, target)?;
            let index = match (object.number("index")?, object.number("group")?) {
                (None | Some(0), None) => Index::All,
                (Some(number), None) => Index::Nlri(number),
                (None, Some(id)) => Index::Group(id),
                _ => return Err(node.error("a TLV has an \"index\" or a \"group\", not both")),
            };
            let mut out = Vec::new();
            Opaque { id, bytes: &bytes }.write_tlv_of(&mut out, target.revision, table, index).at(&node).map(|()| out)
        })
    })
}

fn tlv_value(object: &Object<'_>, table: &str, target: Target) -> Result<(TlvId, Vec<u8>)> {
    let (kind, pen) = (object.get("type")?, object.number("pen")?);
    let Some(name) = kind.value.as_str() else {
        let code = kind.number()?;
        return Ok((pen.map_or(TlvId::Numbered(code), |pen| TlvId::Enterprise { pen, code }), object.hex("value")?));
    };
    let revision = target.revision;
    let unknown = || kind.error(format!("{} has no {name:?} in the table {table}", revision.name));
    let specs = revision.space(table).map_or(&[][..], |space| space.specs);
    let spec = specs.iter().find(|spec| spec.name == name && (pen.is_none() || spec.pen == pen)).ok_or_else(unknown)?;
    let mut bytes = match spec.role {
        Role::Statistics if object.get("value")?.value.is_array() => statistics(object, "value", target)?,
        _ => record(object.get("value")?, spec.fields, target)?,
    };
    bytes.extend(object.hex("trailing")?);
    if let Some(length) = object.number::<u16>("length")? {
        let used = bytes.iter().rposition(|&byte| byte != 0).map_or(0, |last| last + 1);
        bytes.resize(usize::from(length).max(used), 0);
    }
    Ok((TlvId::Named(spec.name), bytes))
}
