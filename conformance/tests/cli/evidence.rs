//! What a finding points at, and how often it is counted. The vectors say only which rules are raised.

use std::sync::LazyLock;

use bmpspec::Tools;
use serde_json::{Value, json};

use crate::captures::{pcap, segment};
use crate::run;
use crate::wire::{self, PEER, hex, message};

static TOOLS: LazyLock<Tools> = LazyLock::new(Tools::new);

fn verdict(messages: &[Vec<u8>]) -> Value {
    let revision = if messages[0][0] == 3 { "v3" } else { "draft-20" };
    TOOLS.check(messages.concat().as_slice(), revision).unwrap()
}

#[track_caller]
fn finding(rule: &str, messages: &[Vec<u8>]) -> Value {
    let verdict = verdict(messages);
    let found = verdict["findings"].as_array().unwrap().iter().find(|finding| finding["rule"] == rule);
    found.unwrap_or_else(|| panic!("no {rule} in {}", verdict["findings"])).clone()
}

#[track_caller]
fn guilty(rule: &str, messages: &[Vec<u8>]) -> std::ops::Range<u64> {
    let range = &finding(rule, messages)["excerpt"]["guilty"];
    range["start"].as_u64().unwrap()..range["end"].as_u64().unwrap()
}

fn of_peer(version: u8, kind: u8, body: &str) -> Vec<u8> {
    message(version, kind, &hex(&format!("{PEER} {body}")))
}

fn of_loc_rib(kind: u8, body: &str) -> Vec<u8> {
    message(3, kind, &hex(&format!("03 00 {} 0000fbf5 c0000202 6553f100 00000000 {body}", "00".repeat(24))))
}

/// Draft-20's Route Monitoring, with these TLVs before its one route.
fn monitoring(tlvs: &str) -> Vec<u8> {
    of_peer(4, 0, &format!("{tlvs} 0007 002f 0000 {}", wire::update(1)))
}

#[test]
fn the_guilty_bytes_are_the_fields_own() {
    assert_eq!(guilty("code.unassigned", &[wire::session(0), of_peer(3, 2, "63")]), 48..49);
    assert_eq!(guilty("loc-rib.down-reason", &[wire::session(0), of_loc_rib(2, "04")]), 48..49);

    let opens = ["00b4", "005a"].map(|hold| wire::pdu(1, &format!("04 fbf5 {hold} c0000202 00"))).concat();
    let up = [of_loc_rib(3, &format!("{} {opens} 0000 0001 78", "00".repeat(20)))];
    assert_eq!([guilty("loc-rib.four-octet-as", &up), guilty("loc-rib.open-repeated", &up)], [68..97, 97..126]);

    assert_eq!(guilty("loc-rib.endpoints", &[of_loc_rib(3, &format!("{}01 {opens}", "00".repeat(19)))]), 48..68);
    let swapped = of_peer(3, 3, &format!("{} b300 9c40 {opens}", "00".repeat(16)));
    assert_eq!(guilty("peer-up.swapped-port", &[swapped]), 64..68);
    let unpadded = of_peer(3, 3, &format!("{} 00b3 9c40 {opens}", "01".repeat(16)));
    assert_eq!(guilty("peer.address-padding", &[unpadded]), 48..64);

    let own_path = of_peer(3, 0, &wire::update(1).replace("0000fbf4", "0000fbf5"));
    assert_eq!(guilty("update.own-as", &[wire::peer_up(), own_path]), 75..84);
}

#[test]
fn a_missing_end_of_rib_points_at_the_first_routes() {
    let up = [
        wire::initiation(b"r1"),
        wire::peer_up(),
        wire::route(1),
        wire::route(2),
        wire::message(3, 5, &hex("0001 0002 0000")),
    ];
    let ends = [("peer.end-of-rib", &up[..]), ("peer.end-of-rib-unseen", &up[..4])];
    for found in ends.map(|(rule, messages)| finding(rule, messages)) {
        let keys = ["message", "peer", "excerpt"].map(|key| &found[key]);
        assert_eq!(json!(keys), json!([2, "192.0.2.1 AS64500", null]));
    }
}

#[test]
fn a_bad_bgp_header_is_a_bad_value_and_a_short_one_a_bad_length() {
    let mirrored = |pdu: String| [wire::session(0), of_peer(3, 6, &format!("0000 {:04x} {pdu}", hex(&pdu).len()))];
    let bad_marker = finding("tlv.value", &mirrored(wire::pdu(4, "").replacen("ff", "00", 1)));
    assert_eq!(bad_marker["seen"], "BGP marker at byte 52 is 0, and must be 255");
    let left_over = finding("tlv.length", &mirrored(wire::pdu(4, "") + "00"));
    assert_eq!(left_over["seen"], "bgp_message at byte 71 has 1 byte left over");
}

#[test]
fn a_finding_names_its_tlv() {
    let indexed = finding("tlv.index", &[monitoring("0002 0001 0001 00")]);
    assert_eq!(indexed["seen"], "extended_flags has an index other than 0");
}

#[test]
fn one_stray_sequence_number_is_counted_once() {
    let numbered = |numbers: [u64; 4]| numbers.map(|number| monitoring(&format!("0001 0008 0000 {number:016x}")));
    assert_eq!(finding("sequence.position", &numbered([5, 6, 99, 8]))["count"], 1);
    assert_eq!(finding("sequence.position", &numbered([5, 50, 51, 8]))["count"], 2);
}

#[test]
fn an_initiation_after_the_termination_starts_afresh() {
    let (goodbye, hello) = (message(3, 5, &hex("0001 0002 0000")), wire::initiation(b"r1"));
    let messages = [hello.clone(), goodbye, wire::route(1), wire::route(2), hello, wire::peer_up()];
    assert_eq!(finding("session.after-termination", &messages)["count"], 3);
}

#[test]
fn a_rule_is_exercised_only_by_what_could_break_it() {
    let stats = || of_peer(4, 1, "0001 0010 00000001 0007 0008 000000000000002a");
    let exercises = |rule, message| verdict(&[message])["exercised"].as_array().unwrap().contains(&json!(rule));
    for (rule, does, does_not) in [
        ("peer-up.capability", wire::peer_up(), wire::route(1)),
        ("stats.count", stats(), monitoring("")),
        ("index.range", monitoring("0005 0001 0001 78"), monitoring("0005 0001 0000 78")),
        ("index.range", monitoring("0005 0001 0001 78"), monitoring("0004 0004 8001 0001 0001")),
        ("tlv.pen", monitoring("8001 0004 0000 00007ed9"), monitoring("")),
    ] {
        assert_eq!((exercises(rule, does), exercises(rule, does_not)), (true, false), "{rule}");
    }
}

#[test]
fn the_summary_counts_by_level_and_lists_each_session() {
    let late = [wire::route(1), of_peer(3, 2, "00")].concat();
    let capture = pcap(&[segment(1, 0, 0x18, &wire::session(0)), segment(2, 0, 0x18, &late)]);
    let verdict = run("check - --format json", &capture).json();
    let sessions = verdict["sessions"].as_array().unwrap().iter();
    let listed = sessions.map(|session| json!([session["session"], session["address"], session["remaining"]]));
    assert_eq!(json!(Vec::from_iter(listed)), json!([[0, "192.0.2.1:1", null], [1, "192.0.2.1:2", null]]));
    run("check -", &crate::checking::faulty()).says("1 error, 0 warnings and 0 notes in 4 messages of 1 session");
}

#[test]
fn findings_stop_at_their_limit() {
    // No sysDescr, no sysName and no Peer Up.
    let three = [message(3, 4, &[]), wire::route(1)].concat();
    run("check - --limit findings=3", &three).exits(1);
    for limit in [1, 2] {
        run(&format!("check - --limit findings={limit}"), &three).exits(2).says("--limit findings=N");
    }
}
