//! Path attributes from their JSON.

use std::fmt::Display;
use std::net::{IpAddr, Ipv6Addr};
use std::str::FromStr;

use bmp::bgp::{Aggregator, AsWidth, AttributeType, AttributeValue, MpReach, MpUnreach};
use bmp::bgp::{NextHop, Origin, SegmentKind, UpdateBuilder};
use bmp::{Encode, List};

use super::nlri;
use super::node::{At, Node, Object};
use crate::error::Result;

/// What comes before the attributes in an UPDATE that withdraws nothing: the BGP header and two lengths.
const HEADER_AND_LENGTHS: usize = 23;

/// Path attributes outside any UPDATE. The codec builds them only inside one, which is then cut away.
pub(super) fn encode_alone(list: Node<'_>) -> Result<Vec<u8>> {
    let mut out = Vec::new();
    let mut added = Ok(Vec::new());
    let written = UpdateBuilder::write(&mut out, AsWidth::Four, |update| added = list.each(|node| add(node, update)));
    added?;
    written.at(&list)?;
    Ok(out.split_off(HEADER_AND_LENGTHS))
}

/// Adds one item of a list of attributes.
pub(super) fn add(node: Node<'_>, update: &mut UpdateBuilder<'_>) -> Result<()> {
    if node.is_unparsed() {
        update.raw(&[], &node.unparsed_bytes()?, &[]);
        return Ok(());
    }
    node.object(|object| add_parsed(object, update))
}

fn add_parsed(object: &Object<'_>, update: &mut UpdateBuilder<'_>) -> Result<()> {
    use {AttributeType as Type, AttributeValue as Value};
    if let Some(flags) = object.number("flags")? {
        update.flags(flags);
    }
    let name = object.get("type")?;
    let kind = Type(name.code(|name| Type::named(name).map(|kind| kind.0))?);
    let value = || object.get("value");
    match kind {
        _ if name.value.is_number() => update.attribute(Value::Other(kind, &value()?.hex()?)),
        Type::ORIGIN => update.attribute(Value::Origin(origin(value()?)?)),
        Type::AS_PATH => update.as_width(width(object)?).as_path(segments(value()?)?.iter().map(Segment::parts)),
        Type::AS4_PATH => update.as4_path(segments(value()?)?.iter().map(Segment::parts)),
        Type::NEXT_HOP => update.attribute(Value::NextHop(value()?.parse()?)),
        Type::MED => update.attribute(Value::Med(value()?.number()?)),
        Type::LOCAL_PREF => update.attribute(Value::LocalPref(value()?.number()?)),
        Type::ATOMIC_AGGREGATE => update.attribute(Value::AtomicAggregate),
        Type::AGGREGATOR => update.attribute(Value::Aggregator(aggregator(value()?, width(object)?)?)),
        Type::AS4_AGGREGATOR => update.attribute(Value::As4Aggregator(aggregator(value()?, AsWidth::Four)?)),
        Type::ORIGINATOR_ID => update.attribute(Value::OriginatorId(value()?.parse()?)),
        Type::CLUSTER_LIST => update.attribute(Value::ClusterList(List::new(&parse_each(value()?)?))),
        Type::COMMUNITIES => update.attribute(Value::Communities(List::new(&parse_each(value()?)?))),
        Type::EXTENDED_COMMUNITIES => update.attribute(Value::ExtendedCommunities(List::new(&parse_each(value()?)?))),
        Type::LARGE_COMMUNITIES => update.attribute(Value::LargeCommunities(List::new(&parse_each(value()?)?))),
        Type::MP_REACH | Type::MP_UNREACH => return add_multiprotocol(kind, object, update),
        _ => return Err(name.expected("a number, with a hex value")),
    };
    Ok(())
}

fn origin(node: Node<'_>) -> Result<Origin> {
    node.code(|name| Origin::named(name).map(|origin| origin.0)).map(Origin)
}

fn parse_each<T: FromStr<Err: Display>>(list: Node<'_>) -> Result<Vec<T>> {
    list.each(|item| item.parse())
}

fn width(object: &Object<'_>) -> Result<AsWidth> {
    match object.number::<u8>("width")? {
        Some(2) => Ok(AsWidth::Two),
        Some(4) | None => Ok(AsWidth::Four),
        Some(_) => Err(object.get("width")?.expected("2 or 4")),
    }
}

struct Segment {
    kind: SegmentKind,
    asns: Vec<u32>,
}

impl Segment {
    fn parts(&self) -> (SegmentKind, &[u32]) {
        (self.kind, &self.asns)
    }
}

/// A path is a list of segments, or a plain list of AS numbers, which makes as many AS_SEQUENCEs as it needs.
fn segments(path: Node<'_>) -> Result<Vec<Segment>> {
    let is_plain = path.value.get(0).is_some_and(|first| !first.is_object());
    if !is_plain {
        return path.each(|node| node.object(segment));
    }
    let asns: Vec<u32> = path.each(|asn| asn.number())?;
    Ok(asns.chunks(u8::MAX.into()).map(|asns| Segment { kind: SegmentKind::SEQUENCE, asns: asns.to_vec() }).collect())
}

fn segment(object: &Object<'_>) -> Result<Segment> {
    let kind = object.get("type")?.code(|name| SegmentKind::named(name).map(|kind| kind.0))?;
    Ok(Segment { kind: SegmentKind(kind), asns: object.get("value")?.each(|asn| asn.number())? })
}

fn aggregator(node: Node<'_>, width: AsWidth) -> Result<Aggregator> {
    node.object(|object| {
        Ok(Aggregator { asn: object.get("as")?.number()?, address: object.get("address")?.parse()?, width })
    })
}

fn add_multiprotocol(kind: AttributeType, object: &Object<'_>, update: &mut UpdateBuilder<'_>) -> Result<()> {
    let family = object.get("family")?.parse()?;
    let nlri = &nlri::encode_list(object, "nlri", family)?;
    if kind == AttributeType::MP_UNREACH {
        update.attribute(AttributeValue::MpUnreach(MpUnreach { family, nlri }));
    } else {
        let next_hop = next_hop(object.get("next_hop")?)?;
        let reserved = object.number("reserved")?.unwrap_or(0);
        update.attribute(AttributeValue::MpReach(MpReach {
            family,
            next_hop: NextHop::Other(&next_hop),
            reserved,
            nlri,
        }));
    }
    Ok(())
}

fn next_hop(node: Node<'_>) -> Result<Vec<u8>> {
    if node.value.is_string() {
        return NextHop::Ip(node.parse()?).to_bytes().at(&node);
    }
    node.object(|object| {
        if let Some(bytes) = object.optional("hex") {
            return bytes.hex();
        }
        let address = object.get("address")?;
        let is_vpn = object.optional("vpn").is_some_and(|vpn| vpn.value == true);
        let link_local = object.parse::<Ipv6Addr>("link_local")?;
        let typed = match (is_vpn, link_local) {
            (false, None) => NextHop::Ip(address.parse::<IpAddr>()?),
            (true, None) => NextHop::Vpn(address.parse()?),
            (false, Some(local)) => NextHop::LinkLocal(address.parse()?, local),
            (true, Some(local)) => NextHop::VpnLinkLocal(address.parse()?, local),
        };
        typed.to_bytes().at(&node)
    })
}
