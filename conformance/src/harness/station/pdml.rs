//! Events from Wireshark's PDML. It reports the fields that the dissector shows, and repairs nothing.

use std::net::IpAddr;

use bmp::Rib;
use bmp::bgp::{AttributeType, Distinguisher, SegmentKind};
use bmp::code::MessageType;
use bmp::revisions::V3;
use bmp::schema::TlvTable;
use roxmltree::{Document, Node};
use serde_json::{Value, json};

use crate::formats::events::Event;
use crate::stream::hex;

/// The events of each of `sessions` TCP streams.
pub(super) fn events(xml: &[u8], sessions: usize) -> Result<Vec<Vec<Event>>, String> {
    let xml = String::from_utf8_lossy(xml);
    let document = Document::parse(&xml).map_err(|error| format!("its output is not XML: {error}"))?;
    let mut events = vec![Vec::new(); sessions];
    for packet in document.root_element().children().filter(|node| node.has_tag_name("packet")) {
        let Some(stream) = number(packet, "tcp.stream") else { continue };
        if let Some(events) = events.get_mut(stream as usize) {
            add_packet(packet, events);
        }
    }
    Ok(events)
}

fn add_packet(packet: Node<'_, '_>, events: &mut Vec<Event>) {
    for protocol in packet.children() {
        if name(protocol) == "bmp" {
            add_message(protocol, events);
        }
        if protocol.descendants().any(|node| name(node) == "_ws.malformed") {
            events.push(into_event(json!({"event": "error", "detail": "Malformed Packet"})));
        }
    }
}

fn name<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("name").unwrap_or_default()
}

/// The fields of one name, at any depth within a node.
fn fields<'a, 'x>(node: Node<'a, 'x>, wanted: &'a str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.descendants().filter(move |node| name(*node) == wanted)
}

/// The value that Wireshark shows for the first field of this name.
fn shown<'a>(node: Node<'a, '_>, field: &'a str) -> Option<&'a str> {
    fields(node, field).next()?.attribute("show")
}

fn number(node: Node<'_, '_>, field: &str) -> Option<u64> {
    shown(node, field)?.parse().ok()
}

fn is_set(node: Node<'_, '_>, flag: &str) -> bool {
    matches!(shown(node, flag), Some("1" | "True"))
}

fn size_in_bits(node: Node<'_, '_>, field: &str) -> Option<u64> {
    let bytes: u64 = fields(node, field).next()?.attribute("size")?.parse().ok()?;
    Some(bytes * 8)
}

fn into_event(keys: Value) -> Event {
    match keys {
        Value::Object(event) => event,
        _ => Event::new(),
    }
}

/// An event with the keys of the message's per-peer header, and those of `keys` that are not null.
fn event(message: Node<'_, '_>, name: &str, keys: Value) -> Event {
    let mut event = Event::new();
    event.insert("event".to_owned(), name.into());
    event.extend(peer_keys(message));
    event.extend(into_event(keys).into_iter().filter(|(_, value)| !value.is_null()));
    event
}

fn add_message(message: Node<'_, '_>, events: &mut Vec<Event>) {
    let Some(code) = number(message, "bmp.type") else { return };
    match MessageType(code as u8) {
        MessageType::INITIATION => {
            let tlvs = Vec::from_iter(fields(message, "bmp.init.type").map(information_tlv));
            events.push(event(message, "initiation", json!({"tlvs": tlvs})));
        }
        MessageType::TERMINATION => events.push(event(message, "termination", Value::Null)),
        MessageType::PEER_UP => events.push(event(message, "peer_up", Value::Null)),
        MessageType::PEER_DOWN => events.push(event(message, "peer_down", Value::Null)),
        MessageType::ROUTE_MIRRORING => events.push(event(message, "mirror", Value::Null)),
        MessageType::STATS_REPORT => add_statistics(message, events),
        MessageType::ROUTE_MONITORING => {
            for update in fields(message, "bgp") {
                add_routes(message, update, events);
            }
        }
        _ => {}
    }
}

fn add_statistics(message: Node<'_, '_>, events: &mut Vec<Event>) {
    for statistic in fields(message, "bmp.stats.type") {
        if let Some(value) = statistic_value(statistic) {
            let keys = json!({"stat_type": number(statistic, "bmp.stats.type"), "value": value});
            events.push(event(message, "stat", keys));
        }
    }
}

/// A statistic for one family has its AFI and SAFI in fields beside its value.
fn statistic_value(statistic: Node<'_, '_>) -> Option<u64> {
    let mut data = statistic.children().filter(|field| name(*field).starts_with("bmp.stats.data."));
    let value = data.find(|field| !name(*field).ends_with("afi"))?;
    value.attribute("show")?.parse().ok()
}

fn peer_keys(message: Node<'_, '_>) -> Event {
    let Some(header) = fields(message, "bmp.peer.header").next() else { return Event::new() };
    into_event(json!({
        "peer_address": shown(header, "bmp.peer.ip.addr").or(shown(header, "bmp.peer.ipv6.addr")),
        "peer_as": number(header, "bmp.peer.asn"),
        "peer_distinguisher": distinguisher(header),
        "rib": rib(header).name(),
    }))
}

fn distinguisher(header: Node<'_, '_>) -> Option<Distinguisher> {
    let digits = shown(header, "bmp.peer.distinguisher")?.replace(':', "");
    u64::from_str_radix(&digits, 16).ok().map(Distinguisher)
}

fn rib(header: Node<'_, '_>) -> Rib {
    if shown(header, "bmp.peer.flags.loc_rib").is_some() {
        return Rib::LocRib;
    }
    let is_outbound = is_set(header, "bmp.peer.flags.adj_rib_out");
    let is_post_policy = is_set(header, "bmp.peer.flags.post_policy");
    match (is_outbound, is_post_policy) {
        (false, false) => Rib::AdjRibInPre,
        (false, true) => Rib::AdjRibInPost,
        (true, false) => Rib::AdjRibOutPre,
        (true, true) => Rib::AdjRibOutPost,
    }
}

/// Wireshark delimits the TLV, and the registry has the name that events use for its type.
fn information_tlv(tlv: Node<'_, '_>) -> Value {
    let code = number(tlv, "bmp.init.type");
    let digits = fields(tlv, "bmp.init.info").next().and_then(|field| field.attribute("value")).unwrap_or_default();
    match V3.specs(TlvTable::Initiation).iter().find(|spec| Some(spec.code.into()) == code) {
        Some(spec) => {
            let bytes = hex::parse(digits).unwrap_or_default();
            json!({"type": spec.name, "value": String::from_utf8_lossy(&bytes)})
        }
        None => json!({"type": code, "value": digits}),
    }
}

fn add_routes(message: Node<'_, '_>, update: Node<'_, '_>, events: &mut Vec<Event>) {
    let as_path = as_path(update);
    for section in update.descendants() {
        let (event_name, as_path) = match name(section) {
            "bgp.update.nlri" | "bgp.update.path_attribute.mp_reach_nlri" => ("announce", as_path.as_ref()),
            "bgp.update.withdrawn_routes" | "bgp.update.path_attribute.mp_unreach_nlri" => ("withdraw", None),
            _ => continue,
        };
        let mut path_id = None;
        for node in section.children().filter(Node::is_element) {
            // Most families have a subtree for each NLRI. EVPN has its path ID before that, and VPLS has only fields.
            path_id = number(node, "bgp.nlri_path_id").or(path_id);
            if is_nlri(node) && !is_complaint(node) {
                let keys = json!({"prefix": prefix(node), "path_id": path_id.take(), "as_path": as_path});
                events.push(event(message, event_name, keys));
            }
        }
    }
}

fn is_nlri(node: Node<'_, '_>) -> bool {
    node.has_children()
        || prefix(node).is_some()
        || ["bgp.vplsad.length", "bgp.wildcard_route_target"].contains(&name(node))
}

/// Whether a node is Wireshark's own remark on bytes that it could not read.
fn is_complaint(node: Node<'_, '_>) -> bool {
    name(node).starts_with("_ws.") || node.children().any(|child| name(child) == "_ws.expert")
}

/// Each family has its own fields, but nearly every IP prefix is in its NLRI's caption.
fn prefix(nlri: Node<'_, '_>) -> Option<String> {
    // An IPv6 VPN route has no subtree. Wireshark 4.0 shows its prefix with its labels, and 4.4 in a field of its own.
    let is_ip_nlri = name(nlri).is_empty() || name(nlri) == "bgp.label_stack" || name(nlri).ends_with("_ipv6_prefix");
    if !is_ip_nlri {
        return None;
    }
    let caption = nlri.attribute("showname").or(nlri.attribute("show"))?;
    match caption.split([' ', '=', ',']).find(|word| is_prefix(word)) {
        Some(prefix) => Some(prefix.to_owned()),
        None => ipv4_vpn_prefix(nlri),
    }
}

fn is_prefix(word: &str) -> bool {
    word.split_once('/').is_some_and(|(address, _)| address.parse::<IpAddr>().is_ok())
}

/// An IPv4 VPN route has an address, and a length that also counts its labels and distinguisher.
fn ipv4_vpn_prefix(nlri: Node<'_, '_>) -> Option<String> {
    let address = nlri.children().find(|field| name(*field).ends_with("_ipv4_prefix"))?.attribute("show")?;
    let whole_length = number(nlri, "bgp.prefix_length")?;
    let bits_before = size_in_bits(nlri, "bgp.label_stack")? + size_in_bits(nlri, "bgp.rd")?;
    Some(format!("{address}/{}", whole_length.checked_sub(bits_before)?))
}

fn as_path(update: Node<'_, '_>) -> Option<String> {
    let wanted_code = Some(u64::from(AttributeType::AS_PATH.0));
    let attribute = fields(update, "bgp.update.path_attribute")
        .find(|attribute| number(*attribute, "bgp.update.path_attribute.type_code") == wanted_code)?;
    let segments = fields(attribute, "bgp.update.path_attribute.as_path_segment").map(as_path_segment);
    Some(Vec::from_iter(segments).join(" "))
}

fn as_path_segment(segment: Node<'_, '_>) -> String {
    let asn_fields =
        segment.children().filter(|field| name(*field).ends_with(".as2") || name(*field).ends_with(".as4"));
    let asns = Vec::from_iter(asn_fields.filter_map(|field| field.attribute("show"))).join(" ");
    let code = number(segment, "bgp.update.path_attribute.as_path_segment.type");
    match code.map(|code| SegmentKind(code as u8)) {
        Some(SegmentKind::SET) => format!("{{{asns}}}"),
        Some(SegmentKind::CONFED_SEQUENCE) => format!("({asns})"),
        Some(SegmentKind::CONFED_SET) => format!("[{asns}]"),
        _ => asns,
    }
}
