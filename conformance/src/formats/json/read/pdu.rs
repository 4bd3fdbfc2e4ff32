//! BGP messages and capabilities from their JSON.

use bmp::bgp::{AddPath, Capability, LabelCount, Notification, Open, Parameter, Parameters, Pdu, PduType};
use bmp::{Decode, Encode, List, Reader};

use super::node::{At, Node, Object};
use super::update;
use crate::error::Result;

/// A whole BGP message, which is of type `usual` unless it says otherwise.
pub(super) fn encode(node: Node<'_>, usual: PduType) -> Result<Vec<u8>> {
    node.object(|object| {
        let kind = match object.optional("type") {
            Some(kind) => PduType(kind.code(|name| PduType::named(name).map(|named| named.0))?),
            None => usual,
        };
        if let Some(unparsed) = object.optional("unparsed") {
            return Pdu { kind, body: &unparsed.hex()? }.to_bytes().at(&node);
        }
        match kind {
            PduType::UPDATE => update::encode(object),
            PduType::OPEN => open(object),
            PduType::NOTIFICATION => notification(object),
            _ => Pdu { kind, body: &[] }.to_bytes().at(&node),
        }
    })
}

fn notification(object: &Object<'_>) -> Result<Vec<u8>> {
    let code = object.get("code")?.number()?;
    let subcode = object.get("subcode")?.number()?;
    let data = object.hex("data")?;
    Notification { code, subcode, data: &data }.to_bytes().at(object.node)
}

/// An optional parameter of an OPEN. It owns the bytes that a [`Parameter`] borrows.
enum OwnedParameter {
    Capabilities(Vec<u8>),
    Other { code: u8, value: Vec<u8> },
}

fn parameter(object: &Object<'_>) -> Result<OwnedParameter> {
    let kind = object.get("type")?;
    if kind.value == "capabilities" {
        Ok(OwnedParameter::Capabilities(object.get("value")?.each(capability)?.concat()))
    } else {
        Ok(OwnedParameter::Other { code: kind.number()?, value: object.hex("value")? })
    }
}

fn open(object: &Object<'_>) -> Result<Vec<u8>> {
    let owned_parameters = object.each("parameters", |node| node.object(parameter))?;
    let mut parameters = Vec::new();
    for owned in &owned_parameters {
        parameters.push(match owned {
            OwnedParameter::Capabilities(bytes) => {
                let capabilities = List::decode(&mut Reader::new(bytes)).map_err(|cause| object.node.error(cause))?;
                Parameter::Capabilities(capabilities)
            }
            OwnedParameter::Other { code, value } => Parameter::Other { code: *code, value },
        });
    }
    let open = Open {
        version: object.get("version")?.number()?,
        my_as: object.get("as")?.number()?,
        hold_time: object.get("hold_time")?.number()?,
        bgp_id: object.get("bgp_id")?.parse()?,
        parameters: Parameters::new(&parameters),
        extended: object.number("extended")?,
    };
    open.to_bytes().at(object.node)
}

pub(super) fn capability(node: Node<'_>) -> Result<Vec<u8>> {
    node.object(|object| {
        let kind = object.get("type")?;
        let value = || object.get("value");
        let bytes = |capability: Capability<'_>| capability.to_bytes().at(&node);
        match kind.value.as_str() {
            None => bytes(Capability::Other { code: kind.number()?, value: &object.hex("value")? }),
            Some("multiprotocol") => bytes(Capability::Multiprotocol {
                family: value()?.parse()?,
                reserved: object.number("reserved")?.unwrap_or(0),
            }),
            Some("route_refresh") => bytes(Capability::RouteRefresh),
            Some("extended_message") => bytes(Capability::ExtendedMessage),
            Some("four_octet_as") => bytes(Capability::FourOctetAs(value()?.number()?)),
            Some("add_path") => {
                let entries = value()?.each(|entry| entry.object(add_path))?;
                bytes(Capability::AddPath(List::new(&entries)))
            }
            Some("multiple_labels") => {
                let entries = value()?.each(|entry| entry.object(label_count))?;
                bytes(Capability::MultipleLabels(List::new(&entries)))
            }
            Some(_) => Err(kind.expected("a number, or the name of a capability")),
        }
    })
}

fn add_path(object: &Object<'_>) -> Result<AddPath> {
    let mode = object.get("mode")?.code(|name| match name {
        "receive" => Some(AddPath::RECEIVE),
        "send" => Some(AddPath::SEND),
        "both" => Some(AddPath::BOTH),
        _ => None,
    })?;
    Ok(AddPath { family: object.get("family")?.parse()?, mode })
}

fn label_count(object: &Object<'_>) -> Result<LabelCount> {
    Ok(LabelCount { family: object.get("family")?.parse()?, count: object.get("count")?.number()? })
}
