//! A BMP message from its JSON.

use bmp::bgp::PduType;
use bmp::code::{MessageType, PeerDownReason};
use bmp::schema::{Field, FieldKind, MessageSpec, TlvTable};
use bmp::{Encode, Encoder, Endpoints, Frame, Revision};
use serde_json::Value;

use super::node::{Node, Object};
use super::target::Target;
use super::{fields, pdu, scalars};
use crate::catalog::Catalog;
use crate::error::{Result, fail};
use crate::formats::json::FORMAT;
use crate::limits::Limits;

/// One line's session and bytes.
pub(crate) fn encode(line: &Value, catalog: &Catalog, limits: &Limits) -> Result<(usize, Vec<u8>)> {
    if line.get("event").is_some() {
        return Err(fail!("this is an event; `encode` reads the lines of `decode --format json`"));
    }
    Node::root(line).object(|object| {
        check_format(object)?;
        object.ignore("offset");
        object.ignore("error");
        let revision = revision(object, catalog)?;
        let target = Target { revision, longest: limits.codec.message_bytes as usize, is_ipv6: None };
        let bytes = framed(object, target)?;
        let session = object.number::<u32>("session")?.unwrap_or(0);
        Ok((session as usize, bytes))
    })
}

fn check_format(object: &Object<'_>) -> Result<()> {
    match object.optional("format") {
        Some(format) if *format.value != FORMAT => {
            Err(format.expected(format!("format {FORMAT}, which this release reads")))
        }
        _ => Ok(()),
    }
}

/// The revision that the line names, or else the default for its version.
fn revision(object: &Object<'_>, catalog: &Catalog) -> Result<&'static Revision> {
    let stated_version = object.number::<u8>("version")?;
    let revision = match object.optional("revision") {
        Some(name) => catalog.revision(name.text()?)?,
        None => {
            let version = stated_version.unwrap_or(bmp::revisions::DEFAULT.version);
            catalog.default_for(version).ok_or_else(|| fail!("no revision has version {version}"))?
        }
    };
    if let Some(version) = stated_version
        && version != revision.version
    {
        return Err(fail!("{} has version {}, not {version}", revision.name, revision.version));
    }
    Ok(revision)
}

/// The whole message, with its common header.
fn framed(object: &Object<'_>, target: Target) -> Result<Vec<u8>> {
    let kind = MessageType(scalars::code(object.get("type")?, "message_type", target.revision)?);
    let body = match object.optional("unparsed") {
        Some(unparsed) => unparsed.hex()?,
        None => body(object, kind, target)?,
    };
    target.check_length(Frame::HEADER_LEN + body.len())?;
    let mut encoder = Encoder::new(target.revision);
    encoder.raw(kind).raw(&body.as_slice()).finish()?;
    Ok(encoder.into_bytes())
}

/// All that follows the common header.
fn body(object: &Object<'_>, kind: MessageType, target: Target) -> Result<Vec<u8>> {
    if kind > MessageType::ROUTE_MIRRORING {
        let Some(spec) = target.revision.message(kind.0) else { return Ok(Vec::new()) };
        return extension(object, spec, target);
    }
    let without_peer = Target { is_ipv6: Some(false), ..target };
    match kind {
        MessageType::INITIATION => tlvs(object, TlvTable::Initiation, without_peer),
        MessageType::TERMINATION => tlvs(object, TlvTable::Termination, without_peer),
        _ => {
            let header = scalars::peer_header(object.get("peer")?, None, target.revision)?;
            let rest = after_peer_header(object, kind, Target { is_ipv6: header.is_ipv6, ..target })?;
            Ok([header.bytes, rest].concat())
        }
    }
}

fn after_peer_header(object: &Object<'_>, kind: MessageType, target: Target) -> Result<Vec<u8>> {
    let features = target.revision.features;
    match kind {
        MessageType::ROUTE_MIRRORING => tlvs(object, TlvTable::RouteMirroring, target),
        MessageType::ROUTE_MONITORING if features.indexed_tlvs => tlvs(object, TlvTable::RouteMonitoring, target),
        MessageType::ROUTE_MONITORING => {
            let mut bytes = optional_pdu(object, "update", PduType::UPDATE)?;
            bytes.extend(object.hex("trailing")?);
            Ok(bytes)
        }
        MessageType::STATS_REPORT if features.stats_container => tlvs(object, TlvTable::StatsReport, target),
        MessageType::STATS_REPORT => fields::statistics(object, "statistics", target),
        MessageType::PEER_UP => peer_up(object, target),
        MessageType::PEER_DOWN => peer_down(object, target),
        _ => Ok(Vec::new()),
    }
}

fn peer_up(object: &Object<'_>, target: Target) -> Result<Vec<u8>> {
    let endpoints = Endpoints {
        local_address: object.get("local_address")?.parse()?,
        local_port: object.get("local_port")?.number()?,
        remote_port: object.get("remote_port")?.number()?,
    };
    let parts = [
        endpoints.to_bytes()?,
        pdu::encode(object.get("sent_open")?, PduType::OPEN)?,
        pdu::encode(object.get("received_open")?, PduType::OPEN)?,
        tlvs(object, TlvTable::PeerUpDown, target)?,
    ];
    Ok(parts.concat())
}

fn peer_down(object: &Object<'_>, target: Target) -> Result<Vec<u8>> {
    let reason = PeerDownReason(scalars::code(object.get("reason")?, "peer_down_reason", target.revision)?);
    let parts = [
        reason.to_bytes()?,
        optional_pdu(object, "notification", PduType::NOTIFICATION)?,
        object.number::<u16>("fsm_event")?.to_bytes()?,
        tlvs(object, TlvTable::PeerUpDown, target)?,
        object.hex("trailing")?,
    ];
    Ok(parts.concat())
}

/// An extension's message has its per-peer header and its TLVs where all messages have them, and the rest under `fields`.
fn extension(object: &Object<'_>, spec: &MessageSpec, target: Target) -> Result<Vec<u8>> {
    let no_fields = Value::Object(Default::default());
    let own = object.optional("fields").unwrap_or(Node::root(&no_fields));
    let body = own.object(|own_fields| {
        fields::write(&own, spec.fields, target, |field: &'static Field| match field.kind {
            FieldKind::PeerHeader(_) if field.of_message => object.optional("peer"),
            FieldKind::Tlvs(_) if field.of_message => object.optional("tlvs"),
            _ => own_fields.optional(field.name),
        })
    })?;
    Ok([body, object.hex("trailing")?].concat())
}

fn tlvs(object: &Object<'_>, table: TlvTable, target: Target) -> Result<Vec<u8>> {
    match object.optional("tlvs") {
        Some(list) => fields::tlvs(list, table.name(), target),
        None => Ok(Vec::new()),
    }
}

fn optional_pdu(object: &Object<'_>, key: &'static str, usual: PduType) -> Result<Vec<u8>> {
    match object.optional(key) {
        Some(node) => pdu::encode(node, usual),
        None => Ok(Vec::new()),
    }
}
