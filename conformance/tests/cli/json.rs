//! The JSON of `decode` is typed wherever it can be. Hex would come back byte for byte too, so no round trip shows this.

use bmpspec::Tools;
use serde_json::{Value, json};

use crate::wire::{self, PEER, hex};

fn decoded(tools: &Tools, version: u8, kind: u8, body: &str) -> Value {
    let bytes = wire::message(version, kind, &hex(&format!("{PEER} {body}")));
    let line = tools.decode(bytes.as_slice(), if version == 3 { "v3" } else { "draft-20" }).unwrap();
    assert_eq!(tools.encode(line.as_bytes()).unwrap(), [bytes]);
    serde_json::from_str(&line).unwrap()
}

fn attribute(bytes: &str) -> Value {
    let update = wire::pdu(2, &format!("0000 {:04x} {bytes}", hex(bytes).len()));
    decoded(&Tools::new(), 3, 0, &update)["update"]["attributes"][0].take()
}

#[test]
fn containers_hold_typed_values() {
    let tlv = |version, kind, body: &str| decoded(&Tools::new(), version, kind, body)["tlvs"][0].take();
    let attributes = json!([
        {"type": "origin", "value": "igp"},
        {"type": "as_path", "value": [64500]},
        {"type": "next_hop", "value": "192.0.2.1"},
    ]);
    assert_eq!(
        tlv(4, 0, &format!("0007 0031 0000 {} abcd", wire::update(1))),
        json!({
            "type": "bgp_message",
            "value": {"type": "update", "attributes": attributes, "nlri": ["10.0.1.0/24"]},
            "trailing": "abcd",
        })
    );
    assert_eq!(
        tlv(4, 1, "0001 0010 00000001 0007 0008 000000000000002a"),
        json!({"type": "stats", "value": [{"type": "adj_rib_in", "value": 42}]})
    );
    assert_eq!(
        tlv(3, 6, &format!("0000 0015 {}", wire::pdu(3, "06 02"))),
        json!({"type": "bgp_message", "value": {"type": "notification", "code": 6, "subcode": 2}})
    );
}

#[test]
fn add_path_modes_have_names() {
    let open = wire::pdu(1, "04 fbf4 00b4 c0000201 14 02 12 45 10 00010101 00010202 00020103 00020204");
    let up = decoded(&Tools::new(), 3, 3, &format!("{} {open} {open}", "00".repeat(20)));
    let modes =
        up["sent_open"]["parameters"][0]["value"][0]["value"].as_array().unwrap().iter().map(|entry| &entry["mode"]);
    assert_eq!(json!(Vec::from_iter(modes)), json!(["receive", "send", "both", 4]));
}

#[test]
fn only_what_is_unusual_is_spelled_out() {
    assert_eq!(attribute("400206 0101 0000fbf4")["value"], json!([{"type": "set", "value": [64500]}]));
    assert_eq!(attribute("800404 00000007"), json!({"type": "med", "value": 7}));
    assert_eq!(attribute("9004 0004 00000007")["flags"], 0x90);

    // The reserved byte is the fifth of a value with no next hop.
    let reach = |header: &str, reserved: &str, routes| {
        attribute(&format!("{header} 000101 00 {reserved} {}", "080a".repeat(routes)))
    };
    let [short, long] = [reach("800e ff", "00", 125), reach("900e 0103", "07", 127)];
    assert_eq!([&short["flags"], &long["flags"], &short["reserved"]], [&Value::Null; 3]);
    assert_eq!(long["reserved"], 7);
}

#[test]
fn an_overlays_fields_are_typed_and_judged() {
    let overlay = "
        format: 1
        applies_to: [draft-20]
        layouts:
          hop: {fields: [{name: near, type: ipv4}, {name: far, type: ipv6}, {name: cost, type: u8, max: 9}]}
          trace: {fields: [{name: hops, type: hop, repeated: true}]}
        tables:
          peer_type: {entries: {mine: {code: 200}}}
          route_monitoring_tlv:
            entries:
              trace: {code: 9}
              latency: {code: 9, layout: gauge, clash: {with: trace, resolution: by_length, reason: Both took it.}}";
    let tools = Tools::with_overlay(overlay.as_bytes()).unwrap();
    let tlvs = format!(
        "0007 002f 0000 {}  0009 0008 0001 0000000000000005  0009 0015 0001 c0000201 20010db8{}01 0a",
        wire::update(1),
        "00".repeat(11)
    );
    let trace = json!({"type": "trace", "value": [{"near": "192.0.2.1", "far": "2001:db8::1", "cost": 10}]});
    assert_eq!(decoded(&tools, 4, 0, &tlvs)["tlvs"][2]["value"], trace["value"]);

    let bytes = wire::message(4, 0, &hex(&format!("c8 {} {tlvs}", &PEER[2..])));
    let event: Value = serde_json::from_str(&tools.events(bytes.as_slice(), "draft-20").unwrap()).unwrap();
    assert_eq!(event["tlvs"], json!([{"type": "latency", "value": 5}, trace]));
    let verdict = tools.check(bytes.as_slice(), "draft-20").unwrap();
    let seen = Vec::from_iter(verdict["findings"].as_array().unwrap().iter().map(|finding| &finding["seen"]));
    assert_eq!(seen, ["trace has cost 10, which is outside 0 to 9", "the first message is route_monitoring"]);
}

#[test]
fn the_picture_of_the_matrix_keeps_names_as_text() {
    let results = include_str!("../stored/results-levels.json").replace("\"bmpspec\"", "\"<b>&\"");
    let folder = crate::folder(&[("r.json", results.as_bytes())]);
    let picture = crate::shell(folder.path(), "bmpspec matrix r.json -o m.svg && cat m.svg", b"").exits(0).out;
    let picture = roxmltree::Document::parse(&picture).unwrap();
    let texts = Vec::from_iter(picture.descendants().filter_map(|node| node.text()));
    assert!(texts.iter().any(|text| text.starts_with("<b>&")) && texts.contains(&"station.routers: 1/1"));
}

#[test]
fn json_from_several_cores_is_that_of_one() {
    // Many batches, in which the path IDs of one session depend on a Peer Up far back.
    let feed = include_bytes!("../../../docs/examples/frr.bmp").repeat(100);
    let printed = crate::run("decode - --format json", &feed).out;
    assert_eq!(printed.lines().count(), 6700);
    assert!(printed == bmpspec::Tools::new().decode(feed.as_slice(), "auto").unwrap());
}
