//! Finds where each field of a layout starts and ends, and whether it can be read.

use core::net::IpAddr;

use crate::bgp::{BareCapability, Capability, PathAttributes, Pdu, Prefix};
use crate::field::{AnyAddress, NulText, PaddedPrefix};
use crate::peer::Peer;
use crate::schema::{Amount, Covers, Field, FieldKind, Revision, Space};
use crate::tlv::Tlvs;
use crate::wire::{Cause, Decode, Error, Inherited, Reader, Scope, Unpacker};

/// What reading a field needs to know: the revision, and the address family and AS width in force.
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

/// A position in a layout, and in the bytes that are read by it.
#[derive(Clone, Debug)]
pub(super) struct Walk<'a> {
    /// The fields that are still to be read.
    pub(super) layout: &'static [Field],
    unpacker: Unpacker<'a>,
    /// The numbers of the earlier fields that later ones depend on.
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
            let part = if field.bits.is_some() { Some(self.read_bits(field)?) } else { self.read_bytes(field)? };
            if let Some(part) = part {
                self.remember(field, &part)?;
                return Ok(Some(part));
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
        if let FieldKind::PeerHeader(own_flags) = field.kind
            && !field.repeated
        {
            self.setting.inherited = read_peer(part.bytes, own_flags, self.setting)?.inherited();
        }
        Ok(())
    }

    /// Reads a field that starts or ends inside a byte.
    fn read_bits(&mut self, field: &'static Field) -> Result<Part<'a>, Error> {
        let first_bit = self.unpacker.used_bits;
        let mut ahead = self.unpacker.reader;
        let bytes = ahead.split((first_bit + field.width()).div_ceil(8), field.name)?;
        self.unpacker.bits(field.width(), field.name)?;
        Ok(Part { field, bytes, first_bit, setting: self.setting })
    }

    /// Reads a field of whole bytes, if it is there.
    fn read_bytes(&mut self, field: &'static Field) -> Result<Option<Part<'a>>, Error> {
        let size = self.amount(field.length, field)?;
        let count = self.amount(field.count, field)?;
        if field.when.is_some_and(|when| !when.holds(&self.slots)) {
            self.check_absent(field, size, count)?;
            return Ok(None);
        }
        if field.optional && self.unpacker.reader.is_empty() {
            return Ok(None);
        }
        let mut setting = self.setting;
        let field = self.choose_case(field, &mut setting);

        let mut ahead = self.unpacker.reader;
        let mut rest = match size {
            Some(size) => ahead.split(size, field.name)?,
            None => ahead,
        };
        let is_there = field.kind != FieldKind::Nothing && !(field.optional && rest.is_empty());
        if is_there {
            skip(field, &mut rest, count, setting)?;
        }
        if size.is_some() {
            rest.finish(field.name)?;
        }
        let length = rest.offset() - self.unpacker.reader.offset();
        let bytes = self.unpacker.reader.split(length, field.name)?;
        Ok(is_there.then_some(Part { field, bytes, first_bit: 0, setting }))
    }

    /// Fails if earlier fields give bytes or items to a field whose condition does not hold.
    fn check_absent(&self, field: &Field, size: Option<usize>, count: Option<usize>) -> Result<(), Error> {
        // A constant count is not on the wire, so it cannot contradict the condition.
        let is_count_on_wire = field.count.is_some_and(|count| count.slot.is_some());
        let count = if is_count_on_wire { count } else { None };
        self.unpacker.absent([size, count], field.name)
    }

    /// Returns the field itself or, for a union, the case that its tag chooses. Gives `setting` the field's family.
    fn choose_case(&self, field: &'static Field, setting: &mut Setting) -> &'static Field {
        if let Some(condition) = field.ipv6_if {
            setting.inherited = setting.scope().with_family(condition.holds(&self.slots)).inherited();
        }
        match field.kind {
            FieldKind::Union(union) => self.choose_case(union.case(&self.slots), setting),
            _ => field,
        }
    }

    /// Works out a field's size or count, if the layout gives it one.
    fn amount(&self, amount: Option<Amount>, field: &Field) -> Result<Option<usize>, Error> {
        let Some(amount) = amount else { return Ok(None) };
        let number = amount.number(&self.slots);
        self.unpacker.amount(number, amount.times, amount.plus, field.name).map(Some)
    }
}

/// Reads a per-peer header. `own_flags` names the table of its flags, if they are not the usual ones.
pub(super) fn read_peer<'a>(
    mut bytes: Reader<'a>,
    own_flags: Option<&str>,
    setting: Setting,
) -> Result<Peer<'a>, Error> {
    let peer: Peer<'a> = bytes.read("")?;
    Ok(own_flags.map_or(peer, |table| peer.with_flags_of(table, Some(setting.revision))))
}

/// The table of TLVs of this name. If the revision has none, the error is at `reader`.
pub(super) fn space_named(table: &'static str, reader: &Reader<'_>, setting: Setting) -> Result<Space, Error> {
    Space::named(setting.revision, table).ok_or_else(|| Error::new(reader.offset(), table, Cause::Missing))
}

/// Passes over a whole field.
fn skip(field: &'static Field, reader: &mut Reader<'_>, count: Option<usize>, setting: Setting) -> Result<(), Error> {
    if let FieldKind::Tlvs(table) = field.kind {
        if field.of_message {
            // A message's own TLVs are read later, as far as they frame.
            reader.take_rest();
        } else {
            let space = space_named(table, reader, setting)?;
            Tlvs::take(reader, count, setting.revision, space, setting.inherited)?;
        }
        return Ok(());
    }
    if !field.repeated {
        return skip_item(field, reader, setting);
    }
    if let Some(size @ 1..) = plain_size(field) {
        let count = count.unwrap_or(reader.remaining().len() / size);
        reader.take(size.saturating_mul(count), field.name)?;
        return Ok(());
    }
    skip_items(field, reader, count, setting)
}

/// Passes over `count` items one by one, or with no count over all that are left.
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
        // An item of no bytes would repeat for ever.
        if reader.offset() == start {
            return Err(Error::new(start, field.name, Cause::Length { found: 0, least: 1, most: u16::MAX }));
        }
        skipped += 1;
    }
    Ok(())
}

/// The size of a field's items, if it is fixed and any bytes of that size are valid, so that they need no check.
fn plain_size(field: &Field) -> Option<usize> {
    match field.kind {
        FieldKind::Record(_) | FieldKind::PaddedPrefix => None,
        _ => field.size.map(usize::from),
    }
}

/// Passes over one item of a field.
pub(super) fn skip_item(field: &'static Field, reader: &mut Reader<'_>, setting: Setting) -> Result<(), Error> {
    let name = field.name;
    if let Some(size) = plain_size(field) {
        reader.take(size, name)?;
        return Ok(());
    }
    let scope = setting.scope();
    let offset = reader.offset();
    match field.kind {
        FieldKind::Record(layout) => {
            *reader = Walk::new(layout, *reader, setting).finish(name)?;
            Ok(())
        }
        FieldKind::Capability => check_capability(reader.read(name)?, offset + 1),
        FieldKind::BareCapability => check_capability(reader.read::<BareCapability<'_>>(name)?.0, offset),
        FieldKind::Pdu => skip_as::<Pdu<'_>>(reader, scope, name),
        FieldKind::NulText => skip_as::<NulText<'_>>(reader, scope, name),
        FieldKind::Address => skip_as::<AnyAddress>(reader, scope, name),
        FieldKind::FlaggedAddress => skip_as::<IpAddr>(reader, scope, name),
        FieldKind::Prefix => skip_as::<Prefix>(reader, scope, name),
        FieldKind::PaddedPrefix => skip_as::<PaddedPrefix>(reader, scope, name),
        FieldKind::Attributes => skip_as::<PathAttributes<'_>>(reader, scope, name),
        _ => {
            reader.take_rest();
            Ok(())
        }
    }
}

/// Passes over a value, which must be a valid `T`.
fn skip_as<'a, T: Decode<'a>>(reader: &mut Reader<'a>, scope: Scope, name: &'static str) -> Result<(), Error> {
    reader.read_in::<T>(scope, name)?;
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
