//! Reads the lines of `decode --format json` back into bytes.

mod fields;
mod node;
mod pdu;
mod scalars;
mod target;
mod update;

use std::io::{BufRead, Read};

use bmp::bgp::PduType;
use bmp::code::{MessageType, PeerDownReason};
use bmp::schema::{Field, FieldKind, MessageSpec, TlvTable};
use bmp::{Encode, Encoder, Endpoints, Frame, Revision};
pub(crate) use fields::from_json as value_from_json;
use node::{Node, Object};
use scalars::code;
use serde_json::Value;
use target::Target;

use crate::catalog::Catalog;
use crate::error::{Context, Result, fail};
use crate::formats::json::FORMAT;
use crate::limits::{Limits, past};

/// Encodes every line, and gives each message to `emit` with its session.
pub(crate) fn read(
    input: &mut dyn BufRead,
    catalog: &Catalog,
    limits: &Limits,
    emit: &mut dyn FnMut(usize, &[u8]) -> Result<()>,
) -> Result<()> {
    let too_long = |what| fail!("{what} is {}", past("text-bytes", limits.text_bytes));
    let bound = limits.text_bytes as u64 + 1;
    // A file that is not UTF-8 lines, or whose objects are spread over lines as `jq .` prints them, is read whole.
    let head = input.fill_buf()?;
    if head.iter().take(4).any(|byte| matches!(byte, 0 | 0xfe | 0xff))
        || head.starts_with(b"{\n")
        || head.starts_with(b"{\r\n")
    {
        let mut bytes = Vec::new();
        if input.take(bound).read_to_end(&mut bytes)? > limits.text_bytes {
            return Err(too_long("the input".into()));
        }
        let text =
            bmp_registry::decode_text(&bytes).map_err(|line| fail!("line {line} is not text; `encode` reads JSON"))?;
        return encode_text(&text, None, catalog, limits, emit);
    }
    let mut line = Vec::new();
    for number in 1u64.. {
        line.clear();
        match input.take(bound).read_until(b'\n', &mut line)? {
            0 => break,
            length if length > limits.text_bytes => return Err(too_long(format!("line {number}"))),
            _ => {}
        }
        let text = std::str::from_utf8(&line).map_err(|_| fail!("line {number} is not UTF-8; `encode` reads JSON"))?;
        encode_text(text.trim_start_matches('\u{feff}'), Some(number), catalog, limits, emit)?;
    }
    Ok(())
}

fn encode_text(
    text: &str,
    line: Option<u64>,
    catalog: &Catalog,
    limits: &Limits,
    emit: &mut dyn FnMut(usize, &[u8]) -> Result<()>,
) -> Result<()> {
    if most_values(text) > limits.json_values {
        let place = line.map_or("an object".into(), |line| format!("line {line}"));
        return Err(fail!("the values of {place} are {}", past("json-values", limits.json_values)));
    }
    for (value, position) in serde_json::Deserializer::from_str(text).into_iter::<Value>().zip(1..) {
        let place = line.map_or_else(|| format!("object {position}"), |line| format!("line {line}"));
        let value = value.map_err(|error| match line {
            Some(_) if error.is_eof() => {
                fail!("{place} is not JSON: it ends inside a value. Give each object one line, as `jq -c` does")
            }
            Some(_) => fail!("{place} is not JSON: {}", error.to_string().replace("line 1 ", "")),
            None => fail!("the input is not JSON: {error}"),
        })?;
        let (session, bytes) = message(&value, catalog, limits).context(place)?;
        emit(session, &bytes)?;
    }
    Ok(())
}

/// The most values that one of the text's documents has inside it. Each takes far more memory than its text.
fn most_values(text: &str) -> usize {
    let mut bytes = text.bytes();
    let mut depth = 0usize;
    let mut values = 0;
    let mut most = 0;
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => {
                while bytes.find(|byte| matches!(byte, b'"' | b'\\')) == Some(b'\\') {
                    bytes.next();
                }
            }
            b'[' | b'{' => {
                values = if depth == 0 { 1 } else { values + 1 };
                depth += 1;
            }
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' => values += 1,
            _ => {}
        }
        most = most.max(values);
    }
    most
}

/// One line's session and bytes.
pub(crate) fn message(line: &Value, catalog: &Catalog, limits: &Limits) -> Result<(usize, Vec<u8>)> {
    if line.get("event").is_some() {
        return Err(fail!("this is an event; `encode` reads the lines of `decode --format json`"));
    }
    Node::root(line).object(|object| {
        if let Some(format) = object.optional("format").filter(|format| *format.value != FORMAT) {
            return Err(format.expected(format!("format {FORMAT}, which this release reads")));
        }
        _ = (object.optional("offset"), object.optional("error"));
        let revision = revision(object, catalog)?;
        let target = Target { revision, longest: limits.codec.message_bytes as usize, is_ipv6: None };
        let kind = MessageType(code(object.get("type")?, "message_type", revision)?);
        let body =
            if object.optional("unparsed").is_some() { object.hex("unparsed")? } else { body(object, kind, target)? };
        target.admit(Frame::HEADER_LEN + body.len())?;
        let mut encoder = Encoder::new(revision);
        encoder.raw(kind).raw(&body.as_slice()).finish()?;
        Ok((object.number::<u32>("session")?.unwrap_or(0) as usize, encoder.into_bytes()))
    })
}

fn revision(object: &Object<'_>, catalog: &Catalog) -> Result<&'static Revision> {
    let version = object.number("version")?;
    let revision = match (object.optional("revision"), version.unwrap_or(bmp::revisions::DEFAULT.version)) {
        (Some(name), _) => catalog.revision(name.text()?)?,
        (None, version) => catalog.default_for(version).ok_or_else(|| fail!("no revision has version {version}"))?,
    };
    match version {
        Some(version) if version != revision.version => {
            Err(fail!("{} has version {}, not {version}", revision.name, revision.version))
        }
        _ => Ok(revision),
    }
}

/// An extension's message has its per-peer header and its TLVs where all messages have them, and the rest under `fields`.
fn extension(object: &Object<'_>, spec: &MessageSpec, target: Target) -> Result<Vec<u8>> {
    let none = Value::Object(Default::default());
    let own = object.optional("fields").unwrap_or(Node::root(&none));
    let body = own.object(|own_fields| {
        fields::write(&own, spec.fields, target, |field: &'static Field| match field.kind {
            FieldKind::PeerHeader(_) if field.of_message => object.optional("peer"),
            FieldKind::Tlvs(_) if field.of_message => object.optional("tlvs"),
            _ => own_fields.optional(field.name),
        })
    })?;
    Ok([body, object.hex("trailing")?].concat())
}

/// All that follows the common header.
fn body(object: &Object<'_>, kind: MessageType, target: Target) -> Result<Vec<u8>> {
    let (revision, features) = (target.revision, target.revision.features);
    if kind > MessageType::ROUTE_MIRRORING {
        return revision.message(kind.0).map_or(Ok(Vec::new()), |spec| extension(object, spec, target));
    }
    let has_peer = !matches!(kind, MessageType::INITIATION | MessageType::TERMINATION);
    let (peer, is_ipv6) =
        if has_peer { scalars::peer_header(object.get("peer")?, None, revision)? } else { (Vec::new(), Some(false)) };
    let target = Target { is_ipv6, ..target };
    let tlvs = |table: TlvTable| {
        object.optional("tlvs").map_or(Ok(Vec::new()), |list| fields::tlvs(list, table.name(), target))
    };
    let pdu = |key, usual| object.optional(key).map_or(Ok(Vec::new()), |node| pdu::encode(node, usual));
    let parts = match kind {
        MessageType::INITIATION => vec![tlvs(TlvTable::Initiation)?],
        MessageType::TERMINATION => vec![tlvs(TlvTable::Termination)?],
        MessageType::ROUTE_MIRRORING => vec![peer, tlvs(TlvTable::RouteMirroring)?],
        MessageType::ROUTE_MONITORING if features.indexed_tlvs => vec![peer, tlvs(TlvTable::RouteMonitoring)?],
        MessageType::ROUTE_MONITORING => vec![peer, pdu("update", PduType::UPDATE)?, object.hex("trailing")?],
        MessageType::STATS_REPORT if features.stats_container => vec![peer, tlvs(TlvTable::StatsReport)?],
        MessageType::STATS_REPORT => vec![peer, fields::statistics(object, "statistics", target)?],
        MessageType::PEER_UP => {
            let endpoints = Endpoints {
                local_address: object.get("local_address")?.parse()?,
                local_port: object.get("local_port")?.number()?,
                remote_port: object.get("remote_port")?.number()?,
            };
            let open = |key| pdu::encode(object.get(key)?, PduType::OPEN);
            vec![peer, endpoints.to_bytes()?, open("sent_open")?, open("received_open")?, tlvs(TlvTable::PeerUpDown)?]
        }
        MessageType::PEER_DOWN => vec![
            peer,
            PeerDownReason(code(object.get("reason")?, "peer_down_reason", revision)?).to_bytes()?,
            pdu("notification", PduType::NOTIFICATION)?,
            object.number::<u16>("fsm_event")?.to_bytes()?,
            tlvs(TlvTable::PeerUpDown)?,
            object.hex("trailing")?,
        ],
        _ => Vec::new(),
    };
    Ok(parts.concat())
}
