//! The values of a layout's fields.

use core::net::IpAddr;
use core::ops::Range;

use super::walk::{self, Part, Setting, Walk};
use crate::bgp::{BareCapability, Capability, Distinguisher, PathAttributes, Pdu, Prefix};
use crate::field::{AnyAddress, NulText, PaddedAddress, PaddedPrefix};
use crate::peer::Peer;
use crate::schema::{Field, FieldKind, Revision, TlvSpec};
use crate::tlv::{Flags, Tlv, Tlvs};
use crate::wire::{Error, Text};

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
    /// A prefix, as its address and length. A padded one keeps the bits past its length.
    Prefix(IpAddr, u8),
    /// A route distinguisher.
    Distinguisher(Distinguisher),
    /// BGP path attributes.
    Attributes(PathAttributes<'a>),
    /// A per-peer header, and the revision that names its codes.
    Peer(Peer<'a>, &'static Revision),
    /// TLVs.
    Tlvs(Tlvs<'a>),
}

impl<'a> FieldValue<'a> {
    /// The number of a number or a code.
    pub fn as_number(&self) -> Option<u64> {
        match *self {
            Self::Number(number) => Some(number),
            Self::Code(number, _) => Some(number.into()),
            _ => None,
        }
    }

    /// The text, if it is text.
    pub fn as_text(&self) -> Option<Text<'a>> {
        if let Self::Text(text) = self { Some(*text) } else { None }
    }

    pub(super) fn of(part: Part<'a>) -> Option<Self> {
        // A run of TLVs is one value, with an iterator of its own.
        let is_list = part.field.repeated && !matches!(part.field.kind, FieldKind::Tlvs(_));
        if is_list { Some(Self::List(Items(part))) } else { Self::of_item(part).ok() }
    }

    fn of_item(part: Part<'a>) -> Result<Self, Error> {
        let Part { field, mut bytes, setting, first_bit } = part;
        let scope = setting.scope();
        let table = |name| setting.revision.table(name);
        Ok(match field.kind {
            FieldKind::Number => Self::Number(part.number()),
            FieldKind::Code(name) => {
                let number = part.number() as u32;
                Self::Code(number, table(name).and_then(|table| table.name_of(number)))
            }
            FieldKind::Flags(name) => {
                let flags = Flags::new(bytes.remaining(), table(name));
                Self::Flags(field.bits.map_or(flags, |width| flags.within(first_bit, width)))
            }
            FieldKind::Address | FieldKind::FlaggedAddress => Self::Address(bytes.read::<AnyAddress>("")?.0),
            FieldKind::PaddedAddress => Self::Address(bytes.read_in::<PaddedAddress>(scope, "")?.0),
            FieldKind::Prefix => {
                let prefix: Prefix = bytes.read_in(scope, "")?;
                Self::Prefix(prefix.address(), prefix.length())
            }
            FieldKind::PaddedPrefix => {
                let prefix: PaddedPrefix = bytes.read_in(scope, "")?;
                Self::Prefix(prefix.address, prefix.length)
            }
            FieldKind::Distinguisher => Self::Distinguisher(bytes.read("")?),
            FieldKind::Text => Self::Text(Text(bytes.remaining())),
            FieldKind::NulText => Self::Text(bytes.read::<NulText<'a>>("")?.0),
            FieldKind::Pdu => Self::Pdu(bytes.read("")?),
            FieldKind::Capability => Self::Capability(bytes.read("")?),
            FieldKind::BareCapability => Self::Capability(bytes.read::<BareCapability<'a>>("")?.0),
            FieldKind::Attributes => Self::Attributes(bytes.read_in(scope, "")?),
            FieldKind::PeerHeader(own_flags) => {
                Self::Peer(walk::read_peer(bytes, own_flags, setting)?, setting.revision)
            }
            FieldKind::Tlvs(name) => {
                let space = walk::space_named(name, &bytes, setting)?;
                Self::Tlvs(Tlvs::of_space(bytes, setting.revision, space, setting.inherited))
            }
            FieldKind::Record(layout) => Self::Record(Fields(Walk::new(layout, bytes, setting))),
            FieldKind::Bytes | FieldKind::Union(_) | FieldKind::Nothing => Self::Bytes(bytes.remaining()),
        })
    }
}

/// The fields that a value has, each with its description.
///
/// Those that are absent are left out, and so are lengths and counts. A union comes as the case that it is.
#[derive(Clone, Debug)]
pub struct Fields<'a>(pub(super) Walk<'a>);

impl<'a> Fields<'a> {
    /// The value of a layout's only field, if that is always there. JSON shows it in place of an object.
    pub fn only(&self) -> Option<FieldValue<'a>> {
        Field::sole(self.0.layout)?;
        let (_, value) = self.clone().next()?;
        Some(value)
    }

    /// The same fields and also the lengths and counts, each with where it is in its message.
    pub fn with_spans(mut self) -> impl Iterator<Item = (&'static Field, FieldValue<'a>, Range<usize>)> {
        core::iter::from_fn(move || {
            let Ok(Some(part)) = self.0.next() else { return None };
            Some((part.field, FieldValue::of(part)?, part.bytes.span()))
        })
    }
}

impl<'a> Iterator for Fields<'a> {
    type Item = (&'static Field, FieldValue<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        while let Ok(Some(part)) = self.0.next() {
            if !part.field.is_computed {
                return Some((part.field, FieldValue::of(part)?));
            }
        }
        None
    }
}

/// The items of a repeated field.
#[derive(Clone, Debug)]
pub struct Items<'a>(Part<'a>);

impl<'a> Items<'a> {
    /// The same items, each with where it is in its message.
    pub fn with_spans(mut self) -> impl Iterator<Item = (FieldValue<'a>, Range<usize>)> {
        core::iter::from_fn(move || {
            let start = self.0.bytes.offset();
            let item = self.next()?;
            Some((item, start..self.0.bytes.offset()))
        })
    }
}

impl<'a> Iterator for Items<'a> {
    type Item = FieldValue<'a>;

    fn next(&mut self) -> Option<FieldValue<'a>> {
        let Part { field, bytes: mut rest, setting, .. } = self.0;
        if rest.is_empty() {
            return None;
        }
        walk::skip_item(field, &mut rest, setting).ok()?;
        let length = rest.offset() - self.0.bytes.offset();
        let bytes = self.0.bytes.split(length, "").ok()?;
        FieldValue::of_item(Part { bytes, ..self.0 }).ok()
    }
}

impl<'a> Tlv<'a> {
    /// Its value by the revision's layout, with no Rust type. `None` if the revision does not know it.
    pub fn fields(&self) -> Option<Result<Fields<'a>, Error>> {
        self.spec().map(|spec| self.checked_fields(spec))
    }

    /// Reads all of the value once, so that iterating over its fields cannot fail.
    fn checked_fields(&self, spec: &'static TlvSpec) -> Result<Fields<'a>, Error> {
        self.check_length()?;
        let setting = Setting { revision: self.revision, inherited: self.scope().inherited() };
        let walk = Walk::new(spec.fields, self.reader(), setting);
        let trailing = walk.clone().finish(spec.name)?;
        trailing.finish(spec.name)?;
        Ok(Fields(walk))
    }

    /// A field by its name, if this is a sound TLV of that name. It works whatever layout the revision gives the TLV.
    pub fn field(&self, tlv: &str, field: &str) -> Option<FieldValue<'a>> {
        let spec = self.spec().filter(|spec| spec.name == tlv)?;
        let mut fields = self.checked_fields(spec).ok()?;
        fields.find(|(found, _)| found.name == field).map(|(_, value)| value)
    }
}
