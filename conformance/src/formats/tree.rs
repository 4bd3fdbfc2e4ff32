//! `--format text`: a tree for people, in which each TLV stands with its prefixes.

use bmp::bgp::{Open, Route};
use bmp::{Fault, Hex, Message, PeerDownData, RouteMonitoring, Tlv};
use bmp_registry::printable;
use serde_json::{Value, json};

use super::events;
use super::filter::Filter;
use crate::english;
use crate::error::Result;
use crate::formats::labels;
use crate::stream::feed::Item;

/// Draws a branch only once it is known whether another follows it.
struct Tree<'e> {
    emit: &'e mut dyn FnMut(&str) -> Result<()>,
    branch: Option<(String, Vec<String>)>,
}

impl Tree<'_> {
    fn add(&mut self, text: String, leaves: Vec<String>) -> Result<()> {
        self.draw("├─", "│ ")?;
        self.branch = Some((text, leaves));
        Ok(())
    }

    fn add_each(&mut self, lines: impl IntoIterator<Item = String>) -> Result<()> {
        lines.into_iter().try_for_each(|line| self.add(line, Vec::new()))
    }

    fn draw(&mut self, fork: &str, trunk: &str) -> Result<()> {
        let Some((text, leaves)) = self.branch.take() else { return Ok(()) };
        (self.emit)(&format!("{fork} {text}"))?;
        for (position, leaf) in leaves.iter().enumerate() {
            (self.emit)(&format!("{trunk} {} {leaf}", if position + 1 == leaves.len() { "└─" } else { "├─" }))?;
        }
        Ok(())
    }
}

pub(super) fn draw(item: &Item<'_, '_>, filter: &Filter, emit: &mut dyn FnMut(&str) -> Result<()>) -> Result<()> {
    let kind = item.frame.message_type();
    let name = kind.name_in(item.revision).map_or_else(|| format!("type {}", kind.0), String::from);
    emit(&format!("{name}  [{}, {}]", item.place, item.revision.name))?;
    let mut tree = Tree { emit, branch: None };
    match item.decoded {
        Ok(message) => branches(message, filter, &mut tree)?,
        Err(error) => tree.add_each([format!("! {error}")])?,
    }
    tree.draw("└─", "  ")
}

fn branches(message: &Message<'_>, filter: &Filter, tree: &mut Tree<'_>) -> Result<()> {
    if let Some(peer) = message.peer() {
        let header = peer.header();
        let time = if header.seconds == 0 {
            String::new()
        } else {
            format!(", {}", labels::time(header.seconds, header.microseconds))
        };
        let view = if events::names_view(&peer, message.revision()) {
            format!(", {}", peer.rib().name())
        } else {
            String::new()
        };
        tree.add_each([format!("peer {}{view}{time}", labels::peer(&peer))])?;
    }
    match message {
        Message::RouteMonitoring(monitoring) => routes(monitoring, filter, tree)?,
        Message::StatsReport(stats) => tree.add_each(tlvs(stats.statistics()))?,
        Message::PeerUp(up) => {
            let ends = up.endpoints;
            tree.add_each([format!(
                "local {} port {}, remote port {}",
                ends.local_address, ends.local_port, ends.remote_port
            )])?;
            tree.add_each([open("sent", &up.sent), open("received", &up.received)])?;
        }
        Message::PeerDown(down) => {
            let reason =
                down.reason.name_in(message.revision()).map_or_else(|| down.reason.0.to_string(), String::from);
            tree.add_each([match down.data {
                PeerDownData::Notification(it) => {
                    format!("reason {reason}, NOTIFICATION {}/{} {}", it.code, it.subcode, Hex(it.data))
                }
                PeerDownData::FsmEvent(event) => format!("reason {reason}, event {event}"),
                _ => format!("reason {reason}"),
            }])?;
        }
        Message::RouteMirroring(mirroring) => {
            tree.add_each(mirroring.pdu().map(|pdu| format!("{} {}", compact(&json!(pdu.kind)), Hex(pdu.body))))?;
        }
        Message::Extension(extension) => {
            for (name, value) in &events::own_fields(extension) {
                let mut lines = outline(name, value);
                tree.add(lines.remove(0), lines)?;
            }
            extension.routes().map_or(Ok(()), |monitoring| routes(monitoring, filter, tree))?;
        }
        Message::Unknown(frame, _) => tree.add_each([Hex(frame.body().remaining()).to_string()])?,
        _ => {}
    }
    let has_routes = match message {
        Message::Extension(extension) => extension.routes().is_some_and(|routes| routes.update().is_ok()),
        _ => matches!(message, Message::RouteMonitoring(_)),
    };
    if !has_routes {
        tree.add_each(tlvs(message.tlvs()))?;
    }
    let mut faults = Vec::new();
    message
        .for_each_fault(|fault| faults.extend((!matches!(fault, Fault::TlvUnknown(..))).then(|| format!("! {fault}"))));
    tree.add_each(faults)
}

fn open(direction: &str, open: &Open<'_>) -> String {
    let capability = |capability| {
        let typed = json!(capability);
        let name = typed["type"].as_str().map_or_else(|| format!("capability {}", typed["type"]), String::from);
        if name == "multiprotocol" {
            compact(&typed["value"])
        } else {
            format!("{name} {}", compact(&typed["value"])).trim_end().into()
        }
    };
    let capabilities: Vec<String> = open.capabilities().map(capability).collect();
    format!(
        "{direction} OPEN AS{}, ID {}, hold {} s: {}",
        open.asn(),
        open.bgp_id,
        open.hold_time,
        capabilities.join(", ")
    )
}

fn routes(monitoring: &RouteMonitoring<'_>, filter: &Filter, tree: &mut Tree<'_>) -> Result<()> {
    let Ok(update) = monitoring.update() else { return Ok(()) };
    let mut attributes: Vec<_> =
        events::attributes(update).iter().map(|(name, value)| format!("{name} {}", bare(value))).collect();
    for attribute in update.attributes() {
        match attribute.value() {
            Ok(bmp::bgp::AttributeValue::MpReach(reach)) => {
                attributes.extend(reach.next_hop.address().map(|it| format!("next_hop {it}")))
            }
            Ok(bmp::bgp::AttributeValue::Other(kind, bytes)) => {
                attributes.push(format!("attribute {} of {}", kind.0, english::count(bytes.len(), "byte")))
            }
            _ => {}
        }
    }
    tree.add_each((!attributes.is_empty()).then(|| attributes.join(", ")))?;
    tree.add_each(tlvs(monitoring.tlvs_for_all()).into_iter().map(|tlv| format!("all routes: {tlv}")))?;
    tree.add_each(update.end_of_rib().map(|family| format!("End-of-RIB {family}")))?;
    for it in update.routes().filter(|route| filter.has_route(route)) {
        tree.add(route(&it), tlvs(monitoring.indexed_tlvs_for(&it)))?;
    }
    Ok(())
}

fn route(route: &Route<'_>) -> String {
    let mut keys = events::Event::new();
    events::describe_route(&mut keys, route);
    let mut text = format!("{} ", if route.is_withdrawn() { '-' } else { '+' });
    text += &route.prefix().map_or_else(|| route.family().to_string(), |prefix| prefix.to_string());
    for key in ["nlri", "path_id", "rd", "labels"] {
        text.extend(keys.get(key).map(|value| format!(" {key} {}", bare(value))));
    }
    text
}

fn tlvs<'a>(all: impl Iterator<Item = Tlv<'a>>) -> Vec<String> {
    let line = |tlv: events::Event| {
        let pen = tlv.get("pen").map_or(String::new(), |pen| format!(" of PEN {pen}"));
        let name = tlv["type"].as_str().map_or_else(|| format!("type {}", tlv["type"]), String::from);
        format!("{name}{pen}: {}", bare(&tlv["value"]))
    };
    events::tlvs(all).into_iter().map(line).collect()
}

/// A field's lines: one for a plain value, and one more for each record or TLV in it, indented by its depth.
fn outline(name: &str, value: &Value) -> Vec<String> {
    let parts: Vec<(String, &Value)> = match value {
        Value::Array(items) if holds_records(value) => {
            items.iter().zip(1..).map(|(item, number)| titled(item, number)).collect()
        }
        Value::Object(fields) if holds_records(value) => {
            fields.iter().filter(|(_, field)| holds_records(field)).map(|(key, field)| (key.clone(), field)).collect()
        }
        _ => return vec![format!("{}: {}", printable(name), bare(value))],
    };
    let plain = value.as_object().into_iter().flatten().filter(|(_, field)| !holds_records(field));
    let plain = Value::Object(plain.map(|(key, field)| (key.clone(), field.clone())).collect());
    let mut lines = vec![format!("{}: {}", printable(name), bare(&plain)).trim_end().to_owned()];
    for (name, part) in parts {
        let inner = outline(&name, part).into_iter().enumerate();
        lines.extend(inner.map(|(position, line)| if position == 0 { line } else { format!("   {line}") }));
    }
    lines
}

fn holds_records(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().any(Value::is_object),
        Value::Object(fields) => fields.values().any(holds_records),
        _ => false,
    }
}

/// A TLV or an attribute goes by its type, and any other item by its number.
fn titled(item: &Value, number: usize) -> (String, &Value) {
    match item.as_object() {
        Some(keys) if keys.contains_key("type") && keys.contains_key("value") => {
            let others = keys.iter().filter(|(key, _)| !["type", "value"].contains(&key.as_str()));
            let others: String = others.map(|(key, value)| format!(" ({key} {})", bare(value))).collect();
            (bare(&item["type"]) + &others, &item["value"])
        }
        _ => (number.to_string(), item),
    }
}

/// A value on one line, with no quotes, and safe for a terminal.
pub(crate) fn compact(value: &Value) -> String {
    match value {
        Value::Array(_) => format!("[{}]", bare(value)),
        Value::Object(_) => format!("({})", bare(value)),
        _ => bare(value),
    }
}

fn bare(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) if text.is_empty() => "\"\"".into(),
        Value::String(text) => printable(text),
        Value::Array(items) => items.iter().map(compact).collect::<Vec<_>>().join(" "),
        Value::Object(fields) => {
            fields.iter().map(|(key, it)| format!("{} {}", printable(key), compact(it))).collect::<Vec<_>>().join(", ")
        }
        other => other.to_string(),
    }
}
