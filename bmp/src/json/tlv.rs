//! TLVs, by their layouts.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::peer::PeerInRevision;
use super::scalars::{Address, NameOrNumber, ThenUnparsed};
use crate::layout::{FieldValue, Fields};
use crate::schema::Field;
use crate::tlv::{Flags, Index, Tlv, Tlvs};
use crate::wire::Hex;

/// Writes the keys that say which TLV this is. A `name` for its type is given only if its value is typed.
pub(super) fn type_entries<M: SerializeMap>(
    map: &mut M,
    tlv: &Tlv<'_>,
    name: Option<&'static str>,
) -> Result<(), M::Error> {
    entries!(map, "type" => NameOrNumber(name, tlv.code().into()), "pen" ?=> tlv.pen());
    match tlv.index() {
        Some(Index::Nlri(number)) => map.serialize_entry("index", &number),
        Some(Index::Group(id)) => map.serialize_entry("group", &id),
        Some(Index::All) | None => Ok(()),
    }
}

impl Serialize for Tlv<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        // A TLV that has yielded its type has no number in this table, so its name could not be encoded again.
        if let Some(spec) = self.spec()
            && !spec.has_yielded
            && let Some(Ok(fields)) = self.fields()
        {
            type_entries(&mut map, self, Some(spec.name))?;
            map.serialize_entry("value", &fields)?;
            if fields.clone().any(|(field, value)| hides_length(field, &value)) {
                map.serialize_entry("length", &self.bytes().len())?;
            }
        } else {
            type_entries(&mut map, self, None)?;
            map.serialize_entry("value", &Hex(self.bytes()))?;
        }
        map.end()
    }
}

/// Flags with no fixed size can be empty, or end in bytes that have none set. Their names do not show that.
fn hides_length(field: &Field, value: &FieldValue<'_>) -> bool {
    let FieldValue::Flags(flags) = value else { return false };
    field.size.is_none() && matches!(flags.bytes(), [] | [_, .., 0])
}

impl Serialize for Tlvs<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        ThenUnparsed(self.clone(), self.unparsed()).serialize(serializer)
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
            Self::Code(number, name) => NameOrNumber(*name, *number).serialize(serializer),
            Self::Flags(flags) => flags.serialize(serializer),
            Self::Record(fields) => fields.serialize(serializer),
            Self::List(items) => serializer.collect_seq(items.clone()),
            Self::Prefix(address, length) => serializer.collect_str(&format_args!("{address}/{length}")),
            Self::Distinguisher(distinguisher) => distinguisher.serialize(serializer),
            Self::Attributes(attributes) => attributes.serialize(serializer),
            Self::Peer(peer, revision) => PeerInRevision(*peer, revision).serialize(serializer),
            Self::Tlvs(tlvs) => tlvs.serialize(serializer),
        }
    }
}

/// The names of those that are set, or the numbers of those that have none.
impl Serialize for Flags<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter().map(|flag| NameOrNumber(flag.name, flag.number)))
    }
}
