//! TLVs, by their layouts.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::peer::InRevision;
use super::scalars::{Address, Named, UpTo};
use crate::layout::{FieldValue, Fields};
use crate::schema::Field;
use crate::tlv::{Flags, Index, Tlv, Tlvs};
use crate::wire::Hex;

/// Writes the keys that say which TLV this is. Its type is a name only if its value is typed.
pub(super) fn identify<M: SerializeMap>(map: &mut M, tlv: &Tlv<'_>, is_typed: bool) -> Result<(), M::Error> {
    let name = tlv.spec().filter(|_| is_typed).map(|spec| spec.name);
    entries!(map, "type" => Named(name, tlv.code().into()), "pen" ?=> tlv.pen());
    match tlv.index() {
        Some(Index::Nlri(number)) => map.serialize_entry("index", &number),
        Some(Index::Group(id)) => map.serialize_entry("group", &id),
        Some(Index::All) | None => Ok(()),
    }
}

impl Serialize for Tlv<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        // A name with no number in this table could not be encoded again.
        let has_number = self.spec().is_some_and(|spec| !spec.has_yielded);
        let fields = self.fields().and_then(Result::ok).filter(|_| has_number);
        identify(&mut map, self, fields.is_some())?;
        match fields {
            Some(fields) => {
                // Flags with no width can end in bytes that have none set, which their names do not show.
                let is_padded = |(field, value): (&Field, _)| matches!(value, FieldValue::Flags(flags) if field.size.is_none() && matches!(flags.bytes(), [] | [_, .., 0]));
                entries!(map, "value" => fields, "length" ?=> fields.clone().any(is_padded).then_some(self.bytes().len()));
            }
            None => map.serialize_entry("value", &Hex(self.bytes()))?,
        }
        map.end()
    }
}

impl Serialize for Tlvs<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        UpTo(self.clone(), self.unparsed()).serialize(serializer)
    }
}

impl Serialize for Fields<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.only() {
            Some(value) => value.serialize(serializer),
            None => serializer.collect_map(self.clone().map(|(field, value)| (field.name, value))),
        }
    }
}

impl Serialize for FieldValue<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self {
            Self::Number(number) => number.serialize(serializer),
            Self::Address(address) => Address(*address).serialize(serializer),
            Self::Text(text) => text.serialize(serializer),
            Self::Bytes(bytes) => Hex(bytes).serialize(serializer),
            Self::Pdu(pdu) => pdu.serialize(serializer),
            Self::Capability(capability) => capability.serialize(serializer),
            Self::Code(number, name) => Named(*name, *number).serialize(serializer),
            Self::Flags(flags) => flags.serialize(serializer),
            Self::Record(fields) => fields.serialize(serializer),
            Self::List(items) => serializer.collect_seq(items.clone()),
            Self::Prefix(address, length) => serializer.collect_str(&format_args!("{address}/{length}")),
            Self::Distinguisher(distinguisher) => distinguisher.serialize(serializer),
            Self::Attributes(attributes) => attributes.serialize(serializer),
            Self::Peer(peer, revision) => InRevision(*peer, revision).serialize(serializer),
            Self::Tlvs(tlvs) => tlvs.serialize(serializer),
        }
    }
}

/// The names of those that are set, or the numbers of those that have none.
impl Serialize for Flags<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(|flag| Named(flag.name, flag.number)))
    }
}
