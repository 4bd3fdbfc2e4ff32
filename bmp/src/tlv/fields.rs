//! A TLV's value read by its layout, for types that only an overlay knows and for tools that print any.

use core::net::IpAddr;

use crate::bgp::{Capability, Pdu};
use crate::schema::{CodeTable, Field, FieldKind, Revision, TlvSpec};
use crate::wire::{Error, Reader, Text};

/// The value of one field.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum FieldValue<'a> {
    /// A number.
    Number(u64),
    /// An address.
    Address(IpAddr),
    /// Text.
    Text(Text<'a>),
    /// Plain bytes.
    Bytes(&'a [u8]),
    /// A BGP message.
    Pdu(Pdu<'a>),
    /// A BGP capability.
    Capability(Capability<'a>),
    /// A code, and its name if the revision has one for it.
    Code(u32, Option<&'static str>),
    /// Flags.
    Flags(Flags<'a>),
    /// Fields of its own.
    Record(Fields<'a>),
    /// The items of a repeated field.
    List(Items<'a>),
}

/// The fields that a value has, each with its description. Optional ones that are absent are left out.
#[derive(Clone, Debug)]
pub struct Fields<'a> {
    layout: &'static [Field],
    reader: Reader<'a>,
    revision: &'static Revision,
}

impl<'a> Fields<'a> {
    /// Reads all of the value once, so that iterating cannot fail.
    pub(super) fn new(spec: &'static TlvSpec, reader: Reader<'a>, revision: &'static Revision) -> Result<Self, Error> {
        let mut rest = reader;
        for field in spec.fields {
            match (field.size.map(usize::from), field.kind) {
                _ if field.optional && rest.is_empty() => {}
                (Some(size), _) if field.repeated => {
                    let spare = rest.remaining().len().checked_rem(size).unwrap_or(0);
                    rest.take(rest.remaining().len() - spare, spec.name)?;
                }
                (Some(size), _) => _ = rest.take(size, spec.name)?,
                (None, FieldKind::Pdu) => _ = rest.read::<Pdu<'_>>(spec.name)?,
                (None, FieldKind::Capability) => {
                    let offset = rest.offset() + 1;
                    if let capability @ Capability::Other { value, .. } = rest.read(spec.name)?
                        && capability.is_malformed()
                    {
                        return Err(Error::value(
                            offset,
                            "capability length",
                            value.len() as u32,
                            "what its code calls for",
                        ));
                    }
                }
                (None, _) => _ = rest.take_rest(),
            }
        }
        rest.finish(spec.name).map(|()| Self { layout: spec.fields, reader, revision })
    }

    /// The value of a layout's only field, if that is always there. JSON shows it in place of an object.
    pub fn only(&self) -> Option<FieldValue<'a>> {
        matches!(self.layout, [only] if !only.optional).then(|| self.clone().next()).flatten().map(|(_, value)| value)
    }

    fn read(&mut self, field: &'static Field) -> Option<FieldValue<'a>> {
        let mut part = self.reader.split(field.size.map_or(self.reader.remaining().len(), usize::from), "").ok()?;
        let bytes = part.remaining();
        let number = || bytes.iter().fold(0, |number: u64, &byte| number << 8 | u64::from(byte));
        let table = |name| self.revision.table(name);
        Some(match field.kind {
            FieldKind::Number => FieldValue::Number(number()),
            FieldKind::Address if bytes.len() == 4 => FieldValue::Address(IpAddr::V4(part.read("").ok()?)),
            FieldKind::Address => FieldValue::Address(IpAddr::V6(part.read("").ok()?)),
            FieldKind::Text => FieldValue::Text(Text(bytes)),
            FieldKind::Bytes => FieldValue::Bytes(bytes),
            FieldKind::Pdu => FieldValue::Pdu(part.read("").ok()?),
            FieldKind::Capability => FieldValue::Capability(part.read("").ok()?),
            FieldKind::Code(name) => {
                FieldValue::Code(number() as u32, table(name).and_then(|it| it.name_of(number() as u32)))
            }
            FieldKind::Flags(name) => FieldValue::Flags(Flags::new(bytes, table(name))),
            FieldKind::Record(layout) => FieldValue::Record(Self { layout, reader: part, revision: self.revision }),
        })
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = (&'static Field, FieldValue<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        let field = self.layout.split_off_first()?;
        let value =
            if field.repeated { FieldValue::List(Items { field, rest: self.clone() }) } else { self.read(field)? };
        Some((field, value))
    }
}

/// The items of a repeated field.
#[derive(Clone, Debug)]
pub struct Items<'a> {
    field: &'static Field,
    rest: Fields<'a>,
}

impl<'a> Iterator for Items<'a> {
    type Item = FieldValue<'a>;

    fn next(&mut self) -> Option<FieldValue<'a>> {
        if self.rest.reader.is_empty() { None } else { self.rest.read(self.field) }
    }
}

/// Flags, with the names that a revision has for them.
#[derive(Clone, Copy, Debug)]
pub struct Flags<'a> {
    bytes: &'a [u8],
    table: &'static CodeTable,
}

/// A flag that is set.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flag {
    /// Its number as the specification would give it: its bit from the left, or its mask.
    pub number: u32,
    /// Its name, if it has one.
    pub name: Option<&'static str>,
}

impl<'a> Flags<'a> {
    pub(crate) fn new(bytes: &'a [u8], table: Option<&'static CodeTable>) -> Self {
        Self { bytes, table: table.unwrap_or(&CodeTable::BLANK) }
    }

    /// Their bytes.
    pub fn bytes(self) -> &'a [u8] {
        self.bytes
    }

    /// The flags that are set, in the order of their numbers.
    pub fn iter(self) -> impl Iterator<Item = Flag> + Clone + use<'a> {
        let width = if self.bytes.iter().all(|&byte| byte == 0) { 0 } else { self.bytes.len() as u32 * 8 };
        (0..width).filter_map(move |step| {
            let (bit, number) =
                if self.table.masks { (width - 1 - step, 1u32.unbounded_shl(step)) } else { (step, step) };
            (self.bytes[bit as usize / 8] & (0x80 >> (bit % 8)) != 0)
                .then(|| Flag { number, name: self.table.name_of(bit) })
        })
    }
}
