//! UPDATE, its attributes and its NLRIs.

use serde::ser::{Serialize, SerializeMap, Serializer};

use super::scalars::{Address, ListOf, ThenUnparsed};
use crate::bgp::{Aggregator, AsPath, AsWidth, Attribute, AttributeValue, Destination, Label, NextHop, Nlri};
use crate::bgp::{PathAttributes, PduType, Section, Segment, SegmentKind, Update};
use crate::wire::Hex;

impl Serialize for Update<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (withdrawn, announced) = self.plain_sections();
        let attributes = self.attributes().map(|attribute| AttributeInUpdate(attribute, self));
        object!(serializer,
            "type" => PduType::UPDATE,
            "withdrawn" ?=> withdrawn,
            "attributes" => ThenUnparsed(attributes, self.unparsed_attributes()),
            "nlri" ?=> announced,
        )
    }
}

impl Serialize for PathAttributes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let update = &self.as_update();
        let attributes = update.attributes().map(|attribute| AttributeInUpdate(attribute, update));
        ThenUnparsed(attributes, update.unparsed_attributes()).serialize(serializer)
    }
}

impl Serialize for Section<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        ThenUnparsed(self.routes().map(|route| route.nlri()), self.unparsed()).serialize(serializer)
    }
}

impl Serialize for Nlri<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.destination {
            Destination::Prefix(prefix) if self.path_id.is_none() && self.labels.is_empty() => {
                prefix.serialize(serializer)
            }
            Destination::Prefix(prefix) => {
                let last = self.labels.len().saturating_sub(1);
                let labels = self
                    .labels
                    .iter()
                    .enumerate()
                    .map(|(position, label)| LabelInStack { label, is_last: position == last });
                object!(serializer,
                    "path_id" ?=> self.path_id,
                    "labels" ?=> (!self.labels.is_empty()).then_some(ListOf(labels)),
                    "rd" ?=> self.rd,
                    "prefix" => prefix,
                )
            }
            Destination::Opaque(bytes) => object!(serializer, "path_id" ?=> self.path_id, "hex" => Hex(bytes)),
        }
    }
}

/// A label is a plain number if its other four bits are the usual ones for its place in the stack.
struct LabelInStack {
    label: Label,
    is_last: bool,
}

impl Serialize for LabelInStack {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { label, is_last } = *self;
        if Label::new(label.value(), is_last) == Some(label) {
            return label.value().serialize(serializer);
        }
        object!(serializer, "label" => label.value(), "bits" => label.0[2] & 0x0f)
    }
}

/// An attribute, with the UPDATE that knows how its NLRIs were read.
struct AttributeInUpdate<'u, 'a>(Attribute<'a>, &'u Update<'a>);

impl Serialize for AttributeInUpdate<'_, '_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(attribute, _) = self;
        let kind = attribute.kind();
        let mut map = serializer.serialize_map(None)?;
        match attribute.value() {
            Ok(AttributeValue::Other(..)) | Err(_) => {
                entries!(map, "type" => kind.0, "flags" => attribute.flags(), "value" => Hex(attribute.bytes()));
            }
            Ok(value) => {
                entries!(map, "type" => kind, "flags" ?=> unusual_flags(attribute));
                self.value_entries(&mut map, value)?;
            }
        }
        map.end()
    }
}

impl AttributeInUpdate<'_, '_> {
    #[inline]
    fn value_entries<M: SerializeMap>(&self, map: &mut M, value: AttributeValue<'_>) -> Result<(), M::Error> {
        let Self(attribute, update) = self;
        match value {
            AttributeValue::Origin(origin) => map.serialize_entry("value", &origin)?,
            AttributeValue::AsPath(path) | AttributeValue::As4Path(path) => {
                entries!(map, "width" ?=> unusual_width(path.width()), "value" => path);
            }
            AttributeValue::NextHop(address) | AttributeValue::OriginatorId(address) => {
                map.serialize_entry("value", &Address(address))?
            }
            AttributeValue::Med(number) | AttributeValue::LocalPref(number) => map.serialize_entry("value", &number)?,
            AttributeValue::Aggregator(aggregator) | AttributeValue::As4Aggregator(aggregator) => {
                entries!(map, "width" ?=> unusual_width(aggregator.width), "value" => aggregator);
            }
            AttributeValue::Communities(list) => map.serialize_entry("value", &list)?,
            AttributeValue::ClusterList(list) => map.serialize_entry("value", &ListOf(list.iter().map(Address)))?,
            AttributeValue::ExtendedCommunities(list) => map.serialize_entry("value", &list)?,
            AttributeValue::LargeCommunities(list) => map.serialize_entry("value", &list)?,
            AttributeValue::MpReach(reach) => {
                let reserved = (reach.reserved != 0).then_some(reach.reserved);
                entries!(map, "family" => reach.family, "next_hop" => reach.next_hop, "reserved" ?=> reserved);
                entries!(map, "nlri" => update.section_in(attribute));
            }
            AttributeValue::MpUnreach(unreach) => {
                entries!(map, "family" => unreach.family, "nlri" => update.section_in(attribute));
            }
            AttributeValue::AtomicAggregate | AttributeValue::Other(..) => {}
        }
        Ok(())
    }
}

/// An attribute's flags, unless they follow from its type and its length.
#[inline]
fn unusual_flags(attribute: &Attribute<'_>) -> Option<u8> {
    let mut usual = attribute.kind().usual_flags();
    if attribute.bytes().len() > u8::MAX.into() {
        usual |= Attribute::EXTENDED_LENGTH;
    }
    (attribute.flags() != usual).then_some(attribute.flags())
}

/// The width of AS numbers, unless it is the usual four bytes.
fn unusual_width(width: AsWidth) -> Option<u8> {
    (width == AsWidth::Two).then_some(width as u8)
}

/// A list of numbers if it is one sequence, and otherwise a list of segments.
impl Serialize for AsPath<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut segments = self.segments();
        match (segments.next(), segments.next()) {
            (Some(only), None) if only.kind() == SegmentKind::SEQUENCE => serializer.collect_seq(only),
            _ => serializer.collect_seq(self.segments().map(TypedSegment)),
        }
    }
}

/// A segment of an AS path, with its type.
struct TypedSegment<'a>(Segment<'a>);

impl Serialize for TypedSegment<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, "type" => self.0.kind(), "value" => ListOf(self.0.clone()))
    }
}

impl Serialize for Aggregator {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, "as" => self.asn, "address" => Address(self.address))
    }
}

impl Serialize for NextHop<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Ip(address) => Address(address).serialize(serializer),
            Self::Vpn(address) => object!(serializer, "vpn" => true, "address" => Address(address)),
            Self::LinkLocal(global, local) => {
                object!(serializer, "address" => Address(global), "link_local" => Address(local))
            }
            Self::VpnLinkLocal(global, local) => {
                object!(serializer, "vpn" => true, "address" => Address(global), "link_local" => Address(local))
            }
            Self::Other(bytes) => object!(serializer, "hex" => Hex(bytes)),
        }
    }
}
