//! Events from Wireshark's PDML. It reports the fields that the dissector shows, and repairs nothing.

use bmp::bgp::Distinguisher;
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
        let stream = number(packet, "tcp.stream").and_then(|stream| events.get_mut(stream as usize));
        let Some(events) = stream else { continue };
        for protocol in packet.children() {
            if name(protocol) == "bmp" {
                message(protocol, events);
            }
            if protocol.descendants().any(|node| name(node) == "_ws.malformed") {
                events.extend(json!({"event": "error", "detail": "Malformed Packet"}).as_object().cloned());
            }
        }
    }
    Ok(events)
}

fn name<'a>(node: Node<'a, '_>) -> &'a str {
    node.attribute("name").unwrap_or_default()
}

fn all<'a, 'x>(node: Node<'a, 'x>, wanted: &'a str) -> impl Iterator<Item = Node<'a, 'x>> {
    node.descendants().filter(move |node| name(*node) == wanted)
}

fn shown<'a>(node: Node<'a, '_>, field: &'a str) -> Option<&'a str> {
    all(node, field).next()?.attribute("show")
}

fn number(node: Node<'_, '_>, field: &str) -> Option<u64> {
    shown(node, field)?.parse().ok()
}

fn is_set(node: Node<'_, '_>, flag: &str) -> bool {
    matches!(shown(node, flag), Some("1" | "True"))
}

fn message(bmp: Node<'_, '_>, events: &mut Vec<Event>) {
    let mut add = |name: &str, keys: Value| {
        let mut event: Event = [("event".to_owned(), name.into())].into_iter().chain(peer(bmp)).collect();
        event.extend(keys.as_object().cloned().unwrap_or_default().into_iter().filter(|(_, value)| !value.is_null()));
        events.push(event);
    };
    match number(bmp, "bmp.type").map(|code| MessageType(code as u8)) {
        Some(MessageType::INITIATION) => {
            add("initiation", json!({"tlvs": all(bmp, "bmp.init.type").map(information).collect::<Vec<_>>()}))
        }
        Some(MessageType::TERMINATION) => add("termination", Value::Null),
        Some(MessageType::PEER_UP) => add("peer_up", Value::Null),
        Some(MessageType::PEER_DOWN) => add("peer_down", Value::Null),
        Some(MessageType::ROUTE_MIRRORING) => add("mirror", Value::Null),
        Some(MessageType::STATS_REPORT) => {
            for statistic in all(bmp, "bmp.stats.type") {
                let is_value =
                    |node: &Node<'_, '_>| name(*node).starts_with("bmp.stats.data.") && !name(*node).ends_with("afi");
                if let Some(value) =
                    statistic.children().find(is_value).and_then(|it| it.attribute("show")?.parse::<u64>().ok())
                {
                    add("stat", json!({"stat_type": number(statistic, "bmp.stats.type"), "value": value}));
                }
            }
        }
        Some(MessageType::ROUTE_MONITORING) => all(bmp, "bgp").for_each(|update| routes(update, &mut add)),
        _ => {}
    }
}

fn peer(bmp: Node<'_, '_>) -> Event {
    let Some(header) = all(bmp, "bmp.peer.header").next() else { return Event::new() };
    let distinguisher =
        shown(header, "bmp.peer.distinguisher").and_then(|it| u64::from_str_radix(&it.replace(':', ""), 16).ok());
    let rib = match (is_set(header, "bmp.peer.flags.adj_rib_out"), is_set(header, "bmp.peer.flags.post_policy")) {
        _ if shown(header, "bmp.peer.flags.loc_rib").is_some() => bmp::Rib::LocRib,
        (false, false) => bmp::Rib::AdjRibInPre,
        (false, true) => bmp::Rib::AdjRibInPost,
        (true, false) => bmp::Rib::AdjRibOutPre,
        (true, true) => bmp::Rib::AdjRibOutPost,
    };
    let keys = json!({
        "peer_address": shown(header, "bmp.peer.ip.addr").or(shown(header, "bmp.peer.ipv6.addr")),
        "peer_as": number(header, "bmp.peer.asn"),
        "peer_distinguisher": distinguisher.map(Distinguisher),
        "rib": rib.name(),
    });
    keys.as_object().cloned().unwrap_or_default()
}

/// Wireshark delimits the TLV, and the registry has the name that events use for its type.
fn information(tlv: Node<'_, '_>) -> Value {
    let (code, digits) = (
        number(tlv, "bmp.init.type"),
        all(tlv, "bmp.init.info").next().and_then(|it| it.attribute("value")).unwrap_or_default(),
    );
    match V3.specs(TlvTable::Initiation).iter().find(|spec| Some(spec.code.into()) == code) {
        Some(spec) => {
            json!({"type": spec.name, "value": String::from_utf8_lossy(&hex::parse(digits).unwrap_or_default())})
        }
        None => json!({"type": code, "value": digits}),
    }
}

fn routes(update: Node<'_, '_>, add: &mut dyn FnMut(&str, Value)) {
    let as_path = all(update, "bgp.update.path_attribute")
        .find(|it| number(*it, "bgp.update.path_attribute.type_code") == Some(2))
        .map(as_path);
    for section in update.descendants() {
        let event = match name(section) {
            "bgp.update.nlri" | "bgp.update.path_attribute.mp_reach_nlri" => "announce",
            "bgp.update.withdrawn_routes" | "bgp.update.path_attribute.mp_unreach_nlri" => "withdraw",
            _ => continue,
        };
        let mut path_id = None;
        for nlri in section.children().filter(Node::is_element) {
            // Most families have a subtree for each NLRI. EVPN has its path ID before that, and VPLS has only fields.
            path_id = number(nlri, "bgp.nlri_path_id").or(path_id);
            let is_complaint =
                name(nlri).starts_with("_ws.") || nlri.children().any(|child| name(child) == "_ws.expert");
            let is_nlri = nlri.has_children()
                || prefix(nlri).is_some()
                || ["bgp.vplsad.length", "bgp.wildcard_route_target"].contains(&name(nlri));
            if is_nlri && !is_complaint {
                let as_path = as_path.as_ref().filter(|_| event == "announce");
                add(event, json!({"prefix": prefix(nlri), "path_id": path_id.take(), "as_path": as_path}));
            }
        }
    }
}

/// Each family has its own fields, but nearly every IP prefix is in its NLRI's label.
fn prefix(nlri: Node<'_, '_>) -> Option<String> {
    // An IPv6 VPN route has no subtree. Wireshark 4.0 shows its prefix with its labels, and 4.4 in a field of its own.
    let is_ip_nlri = name(nlri).is_empty() || name(nlri) == "bgp.label_stack" || name(nlri).ends_with("_ipv6_prefix");
    let label = nlri.attribute("showname").or(nlri.attribute("show")).filter(|_| is_ip_nlri)?;
    let is_prefix =
        |word: &&str| word.split_once('/').is_some_and(|(address, _)| address.parse::<std::net::IpAddr>().is_ok());
    label.split([' ', '=', ',']).find(is_prefix).map(String::from).or_else(|| {
        // An IPv4 VPN route has an address, and a length that also counts its labels and distinguisher.
        let address = nlri.children().find(|field| name(*field).ends_with("_ipv4_prefix"))?.attribute("show")?;
        let bits = |field| Some(all(nlri, field).next()?.attribute("size")?.parse::<u64>().ok()? * 8);
        let length = number(nlri, "bgp.prefix_length")?.checked_sub(bits("bgp.label_stack")? + bits("bgp.rd")?)?;
        Some(format!("{address}/{length}"))
    })
}

fn as_path(attribute: Node<'_, '_>) -> String {
    let segment = |segment: Node<'_, '_>| {
        let is_asn = |node: &Node<'_, '_>| name(*node).ends_with(".as2") || name(*node).ends_with(".as4");
        let asns =
            segment.children().filter(is_asn).filter_map(|it| it.attribute("show")).collect::<Vec<_>>().join(" ");
        match number(segment, "bgp.update.path_attribute.as_path_segment.type")
            .map(|code| bmp::bgp::SegmentKind(code as u8))
        {
            Some(bmp::bgp::SegmentKind::SET) => format!("{{{asns}}}"),
            Some(bmp::bgp::SegmentKind::CONFED_SEQUENCE) => format!("({asns})"),
            Some(bmp::bgp::SegmentKind::CONFED_SET) => format!("[{asns}]"),
            _ => asns,
        }
    };
    all(attribute, "bgp.update.path_attribute.as_path_segment").map(segment).collect::<Vec<_>>().join(" ")
}
