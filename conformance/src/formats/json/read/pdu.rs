//! BGP messages and capabilities from their JSON.

use bmp::bgp::{AddPath, Capability, LabelCount, Notification, Open, Parameter, Parameters, Pdu, PduType};
use bmp::{Decode, Encode, List, Reader};

use super::node::{At, Node, Object};
use super::update;
use crate::error::Result;

/// A whole BGP message, which is of type `usual` unless it says otherwise.
pub(super) fn encode(node: Node<'_>, usual: PduType) -> Result<Vec<u8>> {
    node.object(|object| {
        let named = object.optional("type").map(|it| it.code(|name| PduType::named(name).map(|kind| kind.0)));
        let kind = named.transpose()?.map_or(usual, PduType);
        match kind {
            _ if object.optional("unparsed").is_some() => {
                Pdu { kind, body: &object.hex("unparsed")? }.to_bytes().at(&node)
            }
            PduType::UPDATE => update::encode(object),
            PduType::OPEN => open(object),
            PduType::NOTIFICATION => {
                let (code, subcode) = (object.get("code")?.number()?, object.get("subcode")?.number()?);
                Notification { code, subcode, data: &object.hex("data")? }.to_bytes().at(&node)
            }
            _ => Pdu { kind, body: &[] }.to_bytes().at(&node),
        }
    })
}

fn open(object: &Object<'_>) -> Result<Vec<u8>> {
    // Each parameter's bytes, with its type unless it is a list of capabilities.
    let values = object.each("parameters", |parameter| {
        parameter.object(|parameter| match parameter.get("type")? {
            kind if kind.value == "capabilities" => Ok((None, parameter.get("value")?.each(capability)?.concat())),
            kind => Ok((Some(kind.number()?), parameter.hex("value")?)),
        })
    })?;
    let mut parameters = Vec::new();
    for (code, value) in &values {
        parameters.push(match *code {
            Some(code) => Parameter::Other { code, value },
            None => Parameter::Capabilities(List::decode(&mut Reader::new(value)).map_err(|it| object.node.error(it))?),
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
        let (kind, value) = (object.get("type")?, || object.get("value"));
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
            Some("add_path") => bytes(Capability::AddPath(List::new(&value()?.each(|it| it.object(add_path))?))),
            Some("multiple_labels") => {
                bytes(Capability::MultipleLabels(List::new(&value()?.each(|it| it.object(label_count))?)))
            }
            Some(_) => Err(kind.expected("a number, or the name of a capability")),
        }
    })
}

fn add_path(object: &Object<'_>) -> Result<AddPath> {
    let modes = [("receive", AddPath::RECEIVE), ("send", AddPath::SEND), ("both", AddPath::BOTH)];
    let mode = object.get("mode")?.code(|name| modes.iter().find(|mode| mode.0 == name).map(|mode| mode.1))?;
    Ok(AddPath { family: object.get("family")?.parse()?, mode })
}

fn label_count(object: &Object<'_>) -> Result<LabelCount> {
    Ok(LabelCount { family: object.get("family")?.parse()?, count: object.get("count")?.number()? })
}
