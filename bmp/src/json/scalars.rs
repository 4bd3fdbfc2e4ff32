//! Values that are one string or number, and adapters for the rest.

use core::net::IpAddr;

use serde::ser::{Serialize, SerializeMap, SerializeSeq, Serializer};

use crate::bgp::{AttributeType, Community, Distinguisher, ExtendedCommunity, Family, LargeCommunity, Origin};
use crate::bgp::{PduType, Prefix, SegmentKind};
use crate::wire::{Ascii, Decode, Hex, List, Spell, Text};

/// An address. serde's own form goes through `fmt`, which is slower.
pub(super) struct Address<A>(pub(super) A);

impl<A: Copy + Into<IpAddr>> Serialize for Address<A> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        spelled(&self.0.into(), serializer)
    }
}

#[inline]
fn spelled<S: Serializer>(value: &impl Spell, serializer: S) -> Result<S::Ok, S::Error> {
    let mut text = Ascii::new();
    value.spell(&mut text);
    serializer.serialize_str(text.as_str())
}

/// A code's name, or its number if it has none.
pub(super) struct NameOrNumber(pub(super) Option<&'static str>, pub(super) u32);

impl Serialize for NameOrNumber {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(name, number) = *self;
        match name {
            Some(name) => serializer.serialize_str(name),
            None => serializer.serialize_u32(number),
        }
    }
}

/// The items of an iterator.
pub(super) struct ListOf<I>(pub(super) I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for ListOf<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// The items of an iterator, and then any bytes that could not be read as one.
pub(super) struct ThenUnparsed<'a, I>(pub(super) I, pub(super) &'a [u8]);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for ThenUnparsed<'_, I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self(items, unparsed) = self;
        let mut list = serializer.serialize_seq(None)?;
        for item in items.clone() {
            list.serialize_element(&item)?;
        }
        if !unparsed.is_empty() {
            list.serialize_element(&Unparsed(unparsed))?;
        }
        list.end()
    }
}

struct Unparsed<'a>(&'a [u8]);

impl Serialize for Unparsed<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        object!(serializer, "unparsed" => Hex(self.0))
    }
}

/// Bytes in hex, if there are any.
pub(super) fn hex_if_any(bytes: &[u8]) -> Option<Hex<'_>> {
    (!bytes.is_empty()).then_some(Hex(bytes))
}

/// Serializes each of these types as its short text.
macro_rules! serialize_by_spelling {
    ($($type:ty),*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                spelled(self, serializer)
            }
        }
    )*};
}

serialize_by_spelling!(Prefix, Family, Distinguisher, Community, LargeCommunity, ExtendedCommunity);

/// Serializes each of these code points as its name, or as its number if it has none.
macro_rules! serialize_by_name {
    ($($type:ty),*) => {$(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                NameOrNumber(self.name(), self.0.into()).serialize(serializer)
            }
        }
    )*};
}

serialize_by_name!(AttributeType, Origin, PduType, SegmentKind);

impl Serialize for Hex<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// A string if it is UTF-8, and otherwise its bytes in hex.
impl Serialize for Text<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.to_str() {
            Some(text) => serializer.serialize_str(text),
            None => object!(serializer, "hex" => Hex(self.0)),
        }
    }
}

impl<'a, T: Decode<'a> + Clone + Serialize> Serialize for List<'a, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}
