//! An UPDATE from its JSON.

use std::net::{IpAddr, Ipv6Addr};

use bmp::bgp::{Aggregator, AsWidth, AttributeType, AttributeValue, Destination, Family, Label, MpReach, MpUnreach};
use bmp::bgp::{NextHop, Nlri, Origin, SegmentKind, UpdateBuilder};
use bmp::{Encode, List};

use super::node::{At, Node, Object};
use crate::error::Result;

/// The whole BGP message.
pub(super) fn encode(object: &Object<'_>) -> Result<Vec<u8>> {
    let nlris = |key| object.each(key, |node| nlri(node, Family::IPV4_UNICAST)).map(|nlris| nlris.concat());
    let (withdrawn, announced) = (nlris("withdrawn")?, nlris("nlri")?);
    let (mut out, mut attributes) = (Vec::new(), Ok(Vec::new()));
    let written = UpdateBuilder::write(&mut out, AsWidth::Four, |update| {
        update.raw(&withdrawn, &[], &[]);
        attributes = object.each("attributes", |node| any_attribute(node, update));
        update.raw(&[], &[], &announced);
    });
    attributes?;
    written.at(object.node).map(|()| out)
}

/// Path attributes outside any UPDATE.
pub(super) fn attributes(list: Node<'_>) -> Result<Vec<u8>> {
    const HEADER_AND_LENGTHS: usize = 23;
    let mut out = Vec::new();
    let mut each = Ok(Vec::new());
    let written =
        UpdateBuilder::write(&mut out, AsWidth::Four, |update| each = list.each(|node| any_attribute(node, update)));
    each?;
    written.at(&list).map(|()| out.split_off(HEADER_AND_LENGTHS))
}

fn any_attribute(node: Node<'_>, update: &mut UpdateBuilder<'_>) -> Result<()> {
    match node.unparsed() {
        Some(bytes) => bytes.map(|bytes| _ = update.raw(&[], &bytes, &[])),
        None => node.object(|object| attribute(object, update)),
    }
}

fn attribute(object: &Object<'_>, update: &mut UpdateBuilder<'_>) -> Result<()> {
    use {AttributeType as Type, AttributeValue as Value};
    if let Some(flags) = object.number("flags")? {
        update.flags(flags);
    }
    let name = object.get("type")?;
    let kind = Type(name.code(|name| Type::named(name).map(|kind| kind.0))?);
    let value = || object.get("value");
    match kind {
        _ if name.value.is_number() => update.attribute(Value::Other(kind, &value()?.hex()?)),
        Type::ORIGIN => {
            update.attribute(Value::Origin(Origin(value()?.code(|name| Origin::named(name).map(|it| it.0))?)))
        }
        Type::AS_PATH => {
            update.as_width(width(object)?).as_path(segments(value()?)?.iter().map(|it| (it.0, &it.1[..])))
        }
        Type::AS4_PATH => update.as4_path(segments(value()?)?.iter().map(|it| (it.0, &it.1[..]))),
        Type::NEXT_HOP => update.attribute(Value::NextHop(value()?.parse()?)),
        Type::MED => update.attribute(Value::Med(value()?.number()?)),
        Type::LOCAL_PREF => update.attribute(Value::LocalPref(value()?.number()?)),
        Type::ATOMIC_AGGREGATE => update.attribute(Value::AtomicAggregate),
        Type::AGGREGATOR => update.attribute(Value::Aggregator(aggregator(value()?, width(object)?)?)),
        Type::AS4_AGGREGATOR => update.attribute(Value::As4Aggregator(aggregator(value()?, AsWidth::Four)?)),
        Type::ORIGINATOR_ID => update.attribute(Value::OriginatorId(value()?.parse()?)),
        Type::CLUSTER_LIST => update.attribute(Value::ClusterList(List::new(&value()?.each(|it| it.parse())?))),
        Type::COMMUNITIES => update.attribute(Value::Communities(List::new(&value()?.each(|it| it.parse())?))),
        Type::EXTENDED_COMMUNITIES => {
            update.attribute(Value::ExtendedCommunities(List::new(&value()?.each(|it| it.parse())?)))
        }
        Type::LARGE_COMMUNITIES => {
            update.attribute(Value::LargeCommunities(List::new(&value()?.each(|it| it.parse())?)))
        }
        Type::MP_REACH | Type::MP_UNREACH => return multiprotocol(kind, object, update),
        _ => return Err(name.expected("a number, with a hex value")),
    };
    Ok(())
}

fn width(object: &Object<'_>) -> Result<AsWidth> {
    match object.number::<u8>("width")? {
        Some(2) => Ok(AsWidth::Two),
        Some(4) | None => Ok(AsWidth::Four),
        Some(_) => Err(object.get("width")?.expected("2 or 4")),
    }
}

fn segments(path: Node<'_>) -> Result<Vec<(SegmentKind, Vec<u32>)>> {
    if path.value.get(0).is_some_and(|first| !first.is_object()) {
        let asns = path.each(|asn| asn.number())?;
        return Ok(asns.chunks(u8::MAX.into()).map(|asns| (SegmentKind::SEQUENCE, asns.to_vec())).collect());
    }
    path.each(|segment| {
        segment.object(|segment| {
            let kind = segment.get("type")?.code(|name| SegmentKind::named(name).map(|kind| kind.0))?;
            Ok((SegmentKind(kind), segment.get("value")?.each(|asn| asn.number())?))
        })
    })
}

fn aggregator(node: Node<'_>, width: AsWidth) -> Result<Aggregator> {
    node.object(|it| Ok(Aggregator { asn: it.get("as")?.number()?, address: it.get("address")?.parse()?, width }))
}

fn multiprotocol(kind: AttributeType, object: &Object<'_>, update: &mut UpdateBuilder<'_>) -> Result<()> {
    let family = object.get("family")?.parse()?;
    let nlri = &object.each("nlri", |node| nlri(node, family))?.concat();
    if kind == AttributeType::MP_UNREACH {
        update.attribute(AttributeValue::MpUnreach(MpUnreach { family, nlri }));
    } else {
        let (next_hop, reserved) = (next_hop(object.get("next_hop")?)?, object.number("reserved")?.unwrap_or(0));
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
        let (address, is_vpn) = (object.get("address")?, object.optional("vpn").is_some_and(|vpn| vpn.value == true));
        let typed = match (is_vpn, object.optional("link_local").map(|it| it.parse::<Ipv6Addr>()).transpose()?) {
            (false, None) => NextHop::Ip(address.parse::<IpAddr>()?),
            (true, None) => NextHop::Vpn(address.parse()?),
            (false, Some(local)) => NextHop::LinkLocal(address.parse()?, local),
            (true, Some(local)) => NextHop::VpnLinkLocal(address.parse()?, local),
        };
        typed.to_bytes().at(&node)
    })
}

fn nlri(node: Node<'_>, family: Family) -> Result<Vec<u8>> {
    let checked = |nlri: Nlri<'_>| match nlri.suits(family) {
        true => nlri.to_bytes().at(&node),
        false => Err(node.expected(format!("an NLRI of {family}"))),
    };
    if let Some(bytes) = node.unparsed() {
        return bytes;
    } else if node.value.is_string() {
        return checked(node.parse::<bmp::bgp::Prefix>()?.into());
    }
    node.object(|object| {
        let mut left = object.optional("labels").and_then(|it| Some(it.value.as_array()?.len())).unwrap_or(0);
        let labels = object.each("labels", |node| {
            left -= 1;
            label(node, left == 0)
        })?;
        let opaque = object.optional("hex").map(|it| it.hex()).transpose()?;
        let destination = match &opaque {
            Some(bytes) => Destination::Opaque(bytes),
            None => Destination::Prefix(object.get("prefix")?.parse()?),
        };
        let rd = object.optional("rd").map(|it| it.parse()).transpose()?;
        checked(Nlri { path_id: object.number("path_id")?, labels: List::new(&labels), rd, destination })
    })
}

fn label(node: Node<'_>, is_last: bool) -> Result<Label> {
    let new = |node: Node<'_>, is_last| {
        Label::new(node.number()?, is_last).ok_or_else(|| node.expected("a label of 20 bits"))
    };
    if !node.value.is_object() {
        return new(node, is_last);
    }
    node.object(|object| {
        let Label([a, b, c]) = new(object.get("label")?, false)?;
        Ok(Label([a, b, c | object.get("bits")?.up_to(0x0f)? as u8]))
    })
}
