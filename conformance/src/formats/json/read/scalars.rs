//! The fields that hold no others, from their JSON.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use bmp::bgp::{Distinguisher, PduType, Prefix};
use bmp::code::{PeerFlags, PeerType};
use bmp::field::{NulText, PaddedAddress, PaddedPrefix};
use bmp::schema::{Field, FieldKind};
use bmp::{Encode, PeerHeader, Revision, Text};

use super::node::{At, Node, Object};
use super::target::Target;
use super::{attributes, pdu};
use crate::error::Result;

/// The position of the X flag in a per-peer header, counted from the left.
const X_FLAG: usize = 7;

/// The value of a field that is a number, a code, or flags with a width.
pub(super) fn number(node: Node<'_>, field: &Field, revision: &Revision) -> Result<u64> {
    let width = field.width();
    match field.kind {
        FieldKind::Code(table) if node.value.is_string() => node.code(|name| revision.code(table, name)).map(u64::from),
        FieldKind::Flags(table) => {
            let bits = flag_bits(node, table, width.into(), revision)?;
            Ok(bits.into_iter().fold(0, |number, bit| number | 1 << (usize::from(width) - 1 - bit)))
        }
        _ => node.up_to(u64::MAX >> (64 - width)),
    }
}

/// The bytes of a field that fills whole bytes or, if the field is a list, of one of its items.
pub(super) fn item(node: Node<'_>, field: &Field, target: Target) -> Result<Vec<u8>> {
    let size = field.size.map(usize::from);
    let bytes = match (field.kind, size) {
        (FieldKind::Flags(table), None) => growing_flags(node, table, target.revision)?,
        (FieldKind::Number | FieldKind::Code(_) | FieldKind::Flags(_), _) => {
            number(node, field, target.revision)?.to_be_bytes()[8 - size.unwrap_or(8)..].to_vec()
        }
        (FieldKind::Address, Some(4)) => node.parse::<Ipv4Addr>()?.octets().into(),
        (FieldKind::Address, Some(_)) => node.parse::<Ipv6Addr>()?.octets().into(),
        (FieldKind::Address, None) => node.parse::<IpAddr>()?.to_bytes()?,
        (FieldKind::FlaggedAddress | FieldKind::PaddedAddress | FieldKind::Prefix | FieldKind::PaddedPrefix, _) => {
            of_flagged_family(node, field.kind, target.is_ipv6)?
        }
        (FieldKind::Distinguisher, _) => node.parse::<Distinguisher>()?.to_bytes()?,
        (FieldKind::Text, _) => text(node)?,
        (FieldKind::NulText, _) => NulText(Text(&text(node)?)).to_bytes().at(&node)?,
        (FieldKind::Pdu, _) => pdu::encode(node, PduType::UPDATE)?,
        (FieldKind::Attributes, _) => attributes::encode_alone(node)?,
        (FieldKind::Capability, _) => pdu::capability(node)?,
        (FieldKind::BareCapability, _) => bare_capability(node)?,
        (FieldKind::PeerHeader(own_flags), _) => peer_header(node, own_flags, target.revision)?.bytes,
        _ => node.hex()?,
    };
    match size {
        Some(size) if size != bytes.len() => Err(node.expected(crate::english::count(size, "byte"))),
        _ => Ok(bytes),
    }
}

/// A capability without its length byte.
fn bare_capability(node: Node<'_>) -> Result<Vec<u8>> {
    let mut bytes = pdu::capability(node)?;
    bytes.remove(1);
    Ok(bytes)
}

/// Text that is not UTF-8 is given as `{"hex": HEX}`.
fn text(node: Node<'_>) -> Result<Vec<u8>> {
    if node.value.is_object() { node.object(|object| object.get("hex")?.hex()) } else { node.text().map(Into::into) }
}

/// An address or a prefix, which must be of the family that a flag gives.
fn of_flagged_family(node: Node<'_>, kind: FieldKind, is_ipv6: Option<bool>) -> Result<Vec<u8>> {
    let (address, bytes) = match kind {
        FieldKind::FlaggedAddress => {
            let address: IpAddr = node.parse()?;
            (address, address.to_bytes())
        }
        FieldKind::PaddedAddress => {
            let address: IpAddr = node.parse()?;
            (address, PaddedAddress(address).to_bytes())
        }
        FieldKind::Prefix => {
            let prefix: Prefix = node.parse()?;
            (prefix.address(), prefix.to_bytes())
        }
        _ => {
            let prefix = padded_prefix(node.text()?).ok_or_else(|| node.expected("a prefix such as 192.0.2.0/24"))?;
            (prefix.address, prefix.to_bytes())
        }
    };
    // Padding that is not zero shows IPv6, whatever the flag says.
    let is_padded = matches!(kind, FieldKind::PaddedAddress | FieldKind::PaddedPrefix);
    match (is_ipv6, address) {
        (Some(true), IpAddr::V4(_)) => Err(node.expected("IPv6, as its flag says")),
        (Some(false), IpAddr::V6(address)) if !is_padded || address.to_bits() >> 32 == 0 => {
            Err(node.expected("IPv4, as its flag says"))
        }
        _ => bytes.at(&node),
    }
}

fn padded_prefix(text: &str) -> Option<PaddedPrefix> {
    let (address, length) = text.split_once('/')?;
    Some(PaddedPrefix { length: length.parse().ok()?, address: address.parse().ok()? })
}

/// The bits, counted from the left, of flags that are given by their names and numbers.
fn flag_bits(node: Node<'_>, table: &str, width: u32, revision: &Revision) -> Result<Vec<usize>> {
    let numbers_are_masks = revision.table(table).is_some_and(|table| table.masks);
    node.each(|flag| {
        let number: u32 = flag.code(|name| revision.code(table, name))?;
        let bit = if numbers_are_masks && flag.value.is_number() { bit_of_mask(number, width) } else { Some(number) };
        match bit {
            Some(bit) if bit < width => Ok(bit as usize),
            _ => Err(flag.expected("one flag that the field has room for")),
        }
    })
}

/// The position, counted from the left, of a mask's only bit.
fn bit_of_mask(mask: u32, width: u32) -> Option<u32> {
    if mask.is_power_of_two() { width.checked_sub(mask.trailing_zeros() + 1) } else { None }
}

/// Flags with no width take as few bytes as they can.
fn growing_flags(node: Node<'_>, table: &str, revision: &Revision) -> Result<Vec<u8>> {
    let bits = flag_bits(node, table, u32::from(u16::MAX) * 8, revision)?;
    let mut bytes = vec![0; bits.iter().max().map_or(1, |last| last / 8 + 1)];
    for bit in bits {
        bytes[bit / 8] |= 0x80 >> (bit % 8);
    }
    Ok(bytes)
}

pub(super) fn code(node: Node<'_>, table: &str, revision: &Revision) -> Result<u8> {
    node.code(|name| revision.code(table, name)?.try_into().ok())
}

pub(super) struct EncodedPeerHeader {
    pub(super) bytes: Vec<u8>,
    /// The V flag. `None` if the X flag lets a TLV overrule it.
    pub(super) is_ipv6: Option<bool>,
}

/// `own_flags` names the table of flags, where an extension gives the header flags of its own.
pub(super) fn peer_header(node: Node<'_>, own_flags: Option<&str>, revision: &Revision) -> Result<EncodedPeerHeader> {
    node.object(|object| {
        let peer_type = PeerType(code(object.get("type")?, "peer_type", revision)?);
        let is_loc_rib = peer_type == PeerType::LOC_RIB;
        let table = own_flags.unwrap_or(if is_loc_rib { "loc_rib_flags" } else { "peer_flags" });
        let bits = flag_bits(object.get("flags")?, table, u8::BITS, revision)?;
        let is_set = |name| revision.code(table, name).is_some_and(|bit| bits.contains(&(bit as usize)));
        let flags = PeerFlags(bits.iter().fold(0, |byte, bit| byte | 0x80 >> bit));
        let defers_flags = is_set("extended") || bits.contains(&X_FLAG);
        let is_ipv6 = if defers_flags { None } else { Some(is_set("ipv6") && !is_loc_rib) };
        Ok(EncodedPeerHeader { bytes: header(object, peer_type, flags)?.to_bytes()?, is_ipv6 })
    })
}

fn header(object: &Object<'_>, peer_type: PeerType, flags: PeerFlags) -> Result<PeerHeader> {
    Ok(PeerHeader {
        peer_type,
        flags,
        distinguisher: object.get("distinguisher")?.parse()?,
        address: object.get("address")?.parse()?,
        asn: object.get("as")?.number()?,
        bgp_id: object.get("bgp_id")?.parse()?,
        seconds: object.get("seconds")?.number()?,
        microseconds: object.get("microseconds")?.number()?,
    })
}
