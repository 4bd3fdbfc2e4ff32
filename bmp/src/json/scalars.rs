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
pub(super) struct Named(pub(super) Option<&'static str>, pub(super) u32);

impl Serialize for Named {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            Some(name) => serializer.serialize_str(name),
            None => serializer.serialize_u32(self.1),
        }
    }
}

/// The items of an iterator.
pub(super) struct Each<I>(pub(super) I);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for Each<I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.0.clone())
    }
}

/// The items of an iterator, and then any bytes that could not be read as one.
pub(super) struct UpTo<'a, I>(pub(super) I, pub(super) &'a [u8]);

impl<I: Iterator<Item: Serialize> + Clone> Serialize for UpTo<'_, I> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut list = serializer.serialize_seq(None)?;
        for item in self.0.clone() {
            list.serialize_element(&item)?;
        }
        if !self.1.is_empty() {
            list.serialize_element(&Unparsed(self.1))?;
        }
        list.end()
    }
}

struct Unparsed<'a>(&'a [u8]);

/// Bytes in hex, if there are any.
pub(super) fn any_hex(bytes: &[u8]) -> Option<Hex<'_>> {
    (!bytes.is_empty()).then_some(Hex(bytes))
}

macro_rules! serialize_as {
    ($($($type:ty),* => |$value:ident, $serializer:ident| $body:expr;)*) => {$($(
        impl Serialize for $type {
            fn serialize<S: Serializer>(&self, $serializer: S) -> Result<S::Ok, S::Error> {
                let $value = self;
                $body
            }
        }
    )*)*};
}

serialize_as! {
    Prefix, Family, Distinguisher, Community, LargeCommunity, ExtendedCommunity => |value, serializer| spelled(value, serializer);
    AttributeType, Origin, PduType, SegmentKind => |code, serializer| Named(code.name(), code.0.into()).serialize(serializer);
    Hex<'_> => |hex, serializer| serializer.collect_str(hex);
    Unparsed<'_> => |rest, serializer| object!(serializer, "unparsed" => Hex(rest.0));
    Text<'_> => |text, serializer| match text.to_str() {
        Some(text) => serializer.serialize_str(text),
        None => object!(serializer, "hex" => Hex(text.0)),
    };
}

impl<'a, T: Decode<'a> + Clone + Serialize> Serialize for List<'a, T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.iter())
    }
}
