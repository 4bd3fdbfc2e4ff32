//! Finds where each field of a layout starts and ends, and whether it can be read.

use crate::bgp::{BareCapability, Capability, PathAttributes, Pdu, Prefix};
use crate::field::{AnyAddress, NulText, PaddedPrefix};
use crate::peer::Peer;
use crate::schema::{Amount, Covers, Field, FieldKind, Revision, Space};
use crate::tlv::Tlvs;
use crate::wire::{Cause, Error, Inherited, Reader, Scope, Unpacker};

/// The revision, and what is handed down from around a value.
#[derive(Clone, Copy, Debug)]
pub(super) struct Setting {
    pub(super) revision: &'static Revision,
    pub(super) inherited: Inherited,
}

impl Setting {
    pub(super) fn scope(self) -> Scope {
        Scope::new(self.revision, self.inherited)
    }
}

/// One field that is there, and sound.
#[derive(Clone, Copy, Debug)]
pub(super) struct Part<'a> {
    /// For a union, its case.
    pub(super) field: &'static Field,
    /// Its bytes, and no others.
    pub(super) bytes: Reader<'a>,
    /// How many bits of the first byte belong to the field before.
    pub(super) first_bit: u8,
    pub(super) setting: Setting,
}

impl Part<'_> {
    /// The number of one number, code or set of flags.
    pub(super) fn number(&self) -> u64 {
        let mut unpacker = Unpacker::new(self.bytes, Scope::NONE);
        unpacker.used_bits = self.first_bit;
        unpacker.bits(self.field.width(), "").unwrap_or(0)
    }
}

#[derive(Clone, Debug)]
pub(super) struct Walk<'a> {
    pub(super) layout: &'static [Field],
    unpacker: Unpacker<'a>,
    pub(super) slots: [u32; Field::SLOTS],
    setting: Setting,
}

impl<'a> Walk<'a> {
    pub(super) fn new(layout: &'static [Field], reader: Reader<'a>, setting: Setting) -> Self {
        Self { layout, unpacker: Unpacker::new(reader, Scope::NONE), slots: [0; Field::SLOTS], setting }
    }

    /// Reads all that is left of the layout, and returns what follows it.
    pub(super) fn finish(mut self, name: &'static str) -> Result<Reader<'a>, Error> {
        while self.next()?.is_some() {}
        self.unpacker.finish(name)
    }

    /// The next field that is there.
    pub(super) fn next(&mut self) -> Result<Option<Part<'a>>, Error> {
        while let Some(field) = self.layout.split_off_first() {
            let part = if field.bits.is_some() { Some(self.packed(field)?) } else { self.whole_bytes(field)? };
            if let Some(part) = part {
                return self.remember(field, &part).map(|()| Some(part));
            }
        }
        Ok(None)
    }

    /// Keeps what later fields need of this one.
    fn remember(&mut self, field: &Field, part: &Part<'a>) -> Result<(), Error> {
        if let Some(slot) = field.slot.and_then(|slot| self.slots.get_mut(usize::from(slot))) {
            *slot = part.number() as u32;
        }
        if let Some(covers) = field.length_of {
            self.unpacker.bound(part.number(), covers == Covers::Record, field.name)?;
        }
        if let (FieldKind::PeerHeader(own_flags), false) = (field.kind, field.repeated) {
            self.setting.inherited = peer(part.bytes, own_flags, self.setting)?.inherited();
        }
        Ok(())
    }

    fn packed(&mut self, field: &'static Field) -> Result<Part<'a>, Error> {
        let first_bit = self.unpacker.used_bits;
        let bytes = { self.unpacker.reader }.split((first_bit + field.width()).div_ceil(8), field.name)?;
        self.unpacker.bits(field.width(), field.name)?;
        Ok(Part { field, bytes, first_bit, setting: self.setting })
    }

    fn whole_bytes(&mut self, field: &'static Field) -> Result<Option<Part<'a>>, Error> {
        let size = self.amount(field.length, field)?;
        let count = self.amount(field.count, field)?;
        if field.when.is_some_and(|when| !when.holds(&self.slots)) {
            let counted = count.filter(|_| field.count.is_some_and(|count| count.slot.is_some()));
            return self.unpacker.absent([size, counted], field.name).map(|()| None);
        } else if field.optional && self.unpacker.reader.is_empty() {
            return Ok(None);
        }
        let mut setting = self.setting;
        let field = self.settle(field, &mut setting);
        let mut start = self.unpacker.reader;
        let mut rest = match size {
            Some(size) => { start }.split(size, field.name)?,
            None => start,
        };
        let is_there = field.kind != FieldKind::Nothing && !(field.optional && rest.is_empty());
        if is_there {
            skip(field, &mut rest, count, setting)?;
        }
        if size.is_some() {
            rest.finish(field.name)?;
        }
        let bytes = start.split(rest.offset() - start.offset(), field.name)?;
        self.unpacker.reader = start;
        Ok(is_there.then_some(Part { field, bytes, first_bit: 0, setting }))
    }

    /// Gives `setting` the field's family. Returns the field itself or, for a union, the case that its tag chooses.
    fn settle(&self, field: &'static Field, setting: &mut Setting) -> &'static Field {
        if let Some(condition) = field.ipv6_if {
            setting.inherited = setting.scope().with_family(condition.holds(&self.slots)).inherited();
        }
        if let FieldKind::Union(union) = field.kind { self.settle(union.case(&self.slots), setting) } else { field }
    }

    fn amount(&self, amount: Option<Amount>, field: &Field) -> Result<Option<usize>, Error> {
        amount
            .map(|amount| self.unpacker.amount(amount.number(&self.slots), amount.times, amount.plus, field.name))
            .transpose()
    }
}

pub(super) fn peer<'a>(mut bytes: Reader<'a>, own_flags: Option<&str>, setting: Setting) -> Result<Peer<'a>, Error> {
    let peer: Peer<'a> = bytes.read("")?;
    Ok(own_flags.map_or(peer, |table| peer.with_flags_of(table, Some(setting.revision))))
}

pub(super) fn space(table: &'static str, reader: &Reader<'_>, setting: Setting) -> Result<Space, Error> {
    Space::named(setting.revision, table).ok_or_else(|| Error::new(reader.offset(), table, Cause::Missing))
}

/// Passes over a whole field.
fn skip(field: &'static Field, reader: &mut Reader<'_>, count: Option<usize>, setting: Setting) -> Result<(), Error> {
    match (field.kind, plain_size(field)) {
        // A message's own TLVs are read as far as they frame.
        (FieldKind::Tlvs(_), _) if field.of_message => _ = reader.take_rest(),
        (FieldKind::Tlvs(table), _) => {
            Tlvs::take(reader, count, setting.revision, space(table, reader, setting)?, setting.inherited)?;
        }
        _ if !field.repeated => skip_item(field, reader, setting)?,
        (_, Some(size @ 1..)) => {
            let count = count.unwrap_or(reader.remaining().len() / size);
            reader.take(size.saturating_mul(count), field.name)?;
        }
        _ => skip_items(field, reader, count, setting)?,
    }
    Ok(())
}

fn skip_items(
    field: &'static Field,
    reader: &mut Reader<'_>,
    count: Option<usize>,
    setting: Setting,
) -> Result<(), Error> {
    let mut skipped = 0;
    while count.map_or(!reader.is_empty(), |count| skipped < count) {
        let start = reader.offset();
        skip_item(field, reader, setting)?;
        if reader.offset() == start {
            return Err(Error::new(start, field.name, Cause::Length { found: 0, least: 1, most: u16::MAX }));
        }
        skipped += 1;
    }
    Ok(())
}

/// The size of an item that any bytes of that size are a sound one of.
fn plain_size(field: &Field) -> Option<usize> {
    field.size.filter(|_| !matches!(field.kind, FieldKind::Record(_) | FieldKind::PaddedPrefix)).map(usize::from)
}

/// Passes over one item of a field.
pub(super) fn skip_item(field: &'static Field, reader: &mut Reader<'_>, setting: Setting) -> Result<(), Error> {
    let name = field.name;
    let scope = setting.scope();
    let offset = reader.offset();
    match (field.kind, plain_size(field)) {
        (_, Some(size)) => _ = reader.take(size, name)?,
        (FieldKind::Record(layout), _) => *reader = Walk::new(layout, *reader, setting).finish(name)?,
        (FieldKind::Pdu, _) => _ = reader.read::<Pdu<'_>>(name)?,
        (FieldKind::Capability, _) => check_capability(reader.read(name)?, offset + 1)?,
        (FieldKind::BareCapability, _) => check_capability(reader.read::<BareCapability<'_>>(name)?.0, offset)?,
        (FieldKind::NulText, _) => _ = reader.read::<NulText<'_>>(name)?,
        (FieldKind::Address, _) => _ = reader.read::<AnyAddress>(name)?,
        (FieldKind::FlaggedAddress, _) => _ = reader.read_in::<core::net::IpAddr>(scope, name)?,
        (FieldKind::Prefix, _) => _ = reader.read_in::<Prefix>(scope, name)?,
        (FieldKind::PaddedPrefix, _) => _ = reader.read_in::<PaddedPrefix>(scope, name)?,
        (FieldKind::Attributes, _) => _ = reader.read_in::<PathAttributes<'_>>(scope, name)?,
        _ => _ = reader.take_rest(),
    }
    Ok(())
}

fn check_capability(capability: Capability<'_>, offset: usize) -> Result<(), Error> {
    match capability {
        Capability::Other { value, .. } if capability.is_malformed() => {
            Err(Error::value(offset, "capability length", value.len() as u32, "what its code calls for"))
        }
        _ => Ok(()),
    }
}
