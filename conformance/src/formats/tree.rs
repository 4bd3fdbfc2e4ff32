//! `--format text`: a tree for people, in which each TLV stands with its prefixes.

use bmp::bgp::{AttributeValue, Capability, Open, Route, Update};
use bmp::{Extension, Fault, Hex, Message, Peer, PeerDown, PeerDownData, PeerUp, Revision, RouteMonitoring, Tlv};
use serde_json::json;

use super::events::Event;
use super::filter::Filter;
use super::plain::{bare, compact, outline};
use super::{events, labels};
use crate::english;
use crate::error::Result;
use crate::stream::feed::Item;

struct Branch {
    text: String,
    leaves: Vec<String>,
}

/// Draws a branch only once it is known whether another follows it.
struct Tree<'e> {
    emit: &'e mut dyn FnMut(&str) -> Result<()>,
    pending: Option<Branch>,
}

impl Tree<'_> {
    fn add_with_leaves(&mut self, text: String, leaves: Vec<String>) -> Result<()> {
        self.draw_pending("├─", "│ ")?;
        self.pending = Some(Branch { text, leaves });
        Ok(())
    }

    fn add(&mut self, text: String) -> Result<()> {
        self.add_with_leaves(text, Vec::new())
    }

    fn add_each(&mut self, lines: Vec<String>) -> Result<()> {
        lines.into_iter().try_for_each(|line| self.add(line))
    }

    fn finish(mut self) -> Result<()> {
        self.draw_pending("└─", "  ")
    }

    /// `fork` stands before the branch, and `trunk` before each of its leaves.
    fn draw_pending(&mut self, fork: &str, trunk: &str) -> Result<()> {
        let Some(Branch { text, leaves }) = self.pending.take() else { return Ok(()) };
        (self.emit)(&format!("{fork} {text}"))?;
        for (position, leaf) in leaves.iter().enumerate() {
            let twig = if position + 1 == leaves.len() { "└─" } else { "├─" };
            (self.emit)(&format!("{trunk} {twig} {leaf}"))?;
        }
        Ok(())
    }
}

pub(super) fn draw(item: &Item<'_, '_>, filter: &Filter, emit: &mut dyn FnMut(&str) -> Result<()>) -> Result<()> {
    let kind = item.frame.message_type();
    let name = kind.name_in(item.revision).map_or_else(|| format!("type {}", kind.0), String::from);
    emit(&format!("{name}  [{}, {}]", item.place, item.revision.name))?;
    let mut tree = Tree { emit, pending: None };
    match item.decoded {
        Ok(message) => add_message(message, filter, &mut tree)?,
        Err(error) => tree.add(format!("! {error}"))?,
    }
    tree.finish()
}

fn add_message(message: &Message<'_>, filter: &Filter, tree: &mut Tree<'_>) -> Result<()> {
    if let Some(peer) = message.peer() {
        tree.add(peer_line(&peer, message.revision()))?;
    }
    match message {
        Message::RouteMonitoring(monitoring) => add_routes(monitoring, filter, tree)?,
        Message::StatsReport(stats) => tree.add_each(tlv_lines(stats.statistics()))?,
        Message::PeerUp(up) => add_peer_up(up, tree)?,
        Message::PeerDown(down) => tree.add(reason_line(down, message.revision()))?,
        Message::RouteMirroring(mirroring) => {
            if let Some(pdu) = mirroring.pdu() {
                tree.add(format!("{} {}", compact(&json!(pdu.kind)), Hex(pdu.body)))?;
            }
        }
        Message::Extension(extension) => add_extension(extension, filter, tree)?,
        Message::Unknown(frame, _) => tree.add(Hex(frame.body().remaining()).to_string())?,
        _ => {}
    }
    if !shows_tlvs_with_routes(message) {
        tree.add_each(tlv_lines(message.tlvs()))?;
    }
    tree.add_each(fault_lines(message))
}

fn shows_tlvs_with_routes(message: &Message<'_>) -> bool {
    match message {
        Message::RouteMonitoring(_) => true,
        Message::Extension(extension) => extension.routes().is_some_and(|routes| routes.update().is_ok()),
        _ => false,
    }
}

fn peer_line(peer: &Peer<'_>, revision: &Revision) -> String {
    let mut line = format!("peer {}", labels::peer(peer));
    if events::names_view(peer, revision) {
        line += &format!(", {}", peer.rib().name());
    }
    let header = peer.header();
    if header.seconds != 0 {
        line += &format!(", {}", labels::time(header.seconds, header.microseconds));
    }
    line
}

fn add_peer_up(up: &PeerUp<'_>, tree: &mut Tree<'_>) -> Result<()> {
    let bmp::Endpoints { local_address, local_port, remote_port } = up.endpoints;
    tree.add(format!("local {local_address} port {local_port}, remote port {remote_port}"))?;
    tree.add(open_line("sent", &up.sent))?;
    tree.add(open_line("received", &up.received))
}

fn open_line(direction: &str, open: &Open<'_>) -> String {
    let capabilities = Vec::from_iter(open.capabilities().map(describe_capability)).join(", ");
    format!("{direction} OPEN AS{}, ID {}, hold {} s: {capabilities}", open.asn(), open.bgp_id, open.hold_time)
}

fn describe_capability(capability: Capability<'_>) -> String {
    let typed = json!(capability);
    let name = typed["type"].as_str().map_or_else(|| format!("capability {}", typed["type"]), String::from);
    let value = compact(&typed["value"]);
    if name == "multiprotocol" { value } else { format!("{name} {value}").trim_end().into() }
}

fn reason_line(down: &PeerDown<'_>, revision: &Revision) -> String {
    let reason = down.reason.name_in(revision).map_or_else(|| down.reason.0.to_string(), String::from);
    match down.data {
        PeerDownData::Notification(notification) => {
            let data = Hex(notification.data);
            format!("reason {reason}, NOTIFICATION {}/{} {data}", notification.code, notification.subcode)
        }
        PeerDownData::FsmEvent(event) => format!("reason {reason}, event {event}"),
        _ => format!("reason {reason}"),
    }
}

fn add_extension(extension: &Extension<'_>, filter: &Filter, tree: &mut Tree<'_>) -> Result<()> {
    for (name, value) in &events::own_fields(extension) {
        let mut lines = outline(name, value);
        let first = lines.remove(0);
        tree.add_with_leaves(first, lines)?;
    }
    if let Some(monitoring) = extension.routes() {
        add_routes(monitoring, filter, tree)?;
    }
    Ok(())
}

fn add_routes(monitoring: &RouteMonitoring<'_>, filter: &Filter, tree: &mut Tree<'_>) -> Result<()> {
    let Ok(update) = monitoring.update() else { return Ok(()) };
    let attributes = describe_attributes(update);
    if !attributes.is_empty() {
        tree.add(attributes.join(", "))?;
    }
    for tlv in tlv_lines(monitoring.tlvs_for_all()) {
        tree.add(format!("all routes: {tlv}"))?;
    }
    if let Some(family) = update.end_of_rib() {
        tree.add(format!("End-of-RIB {family}"))?;
    }
    for route in update.routes().filter(|route| filter.admits_route(route)) {
        tree.add_with_leaves(route_line(&route), tlv_lines(monitoring.indexed_tlvs_for(&route)))?;
    }
    Ok(())
}

/// The attributes that events show, and then the next hop of MP_REACH_NLRI and the attributes that stay bytes.
fn describe_attributes(update: &Update<'_>) -> Vec<String> {
    let mut described = Vec::new();
    for (name, value) in &events::attributes(update) {
        described.push(format!("{name} {}", bare(value)));
    }
    for attribute in update.attributes() {
        match attribute.value() {
            Ok(AttributeValue::MpReach(reach)) => {
                if let Some(address) = reach.next_hop.address() {
                    described.push(format!("next_hop {address}"));
                }
            }
            Ok(AttributeValue::Other(kind, bytes)) => {
                described.push(format!("attribute {} of {}", kind.0, english::count(bytes.len(), "byte")));
            }
            _ => {}
        }
    }
    described
}

fn route_line(route: &Route<'_>) -> String {
    let mut keys = Event::new();
    events::describe_route(&mut keys, route);
    let sign = if route.is_withdrawn() { '-' } else { '+' };
    let mut line = match route.prefix() {
        Some(prefix) => format!("{sign} {prefix}"),
        None => format!("{sign} {}", route.family()),
    };
    for key in ["nlri", "path_id", "rd", "labels"] {
        if let Some(value) = keys.get(key) {
            line += &format!(" {key} {}", bare(value));
        }
    }
    line
}

fn tlv_lines<'a>(all: impl Iterator<Item = Tlv<'a>>) -> Vec<String> {
    events::tlvs(all).iter().map(tlv_line).collect()
}

fn tlv_line(tlv: &Event) -> String {
    let pen = tlv.get("pen").map_or(String::new(), |pen| format!(" of PEN {pen}"));
    let name = tlv["type"].as_str().map_or_else(|| format!("type {}", tlv["type"]), String::from);
    format!("{name}{pen}: {}", bare(&tlv["value"]))
}

fn fault_lines(message: &Message<'_>) -> Vec<String> {
    let mut lines = Vec::new();
    message.for_each_fault(|fault| {
        // A TLV of an unknown type has a line of its own already.
        if !matches!(fault, Fault::TlvUnknown(..)) {
            lines.push(format!("! {fault}"));
        }
    });
    lines
}
