//! `check` and `explain`, beyond the rules themselves, which the vectors cover.

use serde_json::json;

use crate::wire::{self, hex};
use crate::{folder, run, shell};

/// Three routes for a peer that had no Peer Up.
pub(crate) fn faulty() -> Vec<u8> {
    [wire::initiation(b"r1"), wire::route(1), wire::route(2), wire::route(3)].concat()
}

#[test]
fn one_cause_is_one_finding_with_its_evidence() {
    let verdict = run("check - --format json", &faulty()).exits(1).json();
    assert_eq!((&verdict["sessions"][0]["revision"], &verdict["sessions"][0]["messages"]), (&json!("v3"), &json!(4)));
    let [finding] = &verdict["findings"].as_array().unwrap()[..] else { panic!("{verdict}") };
    let keys =
        ["rule", "level", "spec", "count", "session", "message", "offset", "router", "peer"].map(|key| &finding[key]);
    assert_eq!(
        json!(keys),
        json!(["peer.up-first", "error", "RFC 7854 §3.3", 3, 0, 1, 17, "\"r1\"", "192.0.2.1 AS64500"])
    );
    let marked = "   16 | 00 00 00 00 00 00 00 00 00 00 00 00 c0 00 02 01\n      | ^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^^\n";
    run("check -", &faulty()).says("error[peer.up-first]").says(marked).says("the first of 3 messages");
}

#[test]
fn the_summary_says_what_was_exercised() {
    let verdict = run("check - --format json", &wire::session(1)).exits(0).json();
    let has = |list: &str, rule: &str| verdict[list].as_array().unwrap().contains(&json!(rule));
    assert!(
        has("exercised", "update.path-ids")
            && has("exercised", "peer.end-of-rib")
            && has("not_exercised", "stats.count")
    );
    assert!(!has("exercised", "group.size") && !has("not_exercised", "group.size"));
    assert_eq!(verdict["findings"], json!([]));
}

#[test]
fn a_ci_job_chooses_what_fails() {
    run("check - --allow peer.up-first", &faulty()).exits(0).says("peer.up-first allowed 3 times");
    run("check - --allow peer.*", &faulty()).exits(0);
    run("check - --allow peer.up-firts", &faulty()).exits(2).says("no such rule");
    let cut_short = &wire::session(0)[..30];
    run("check -", cut_short).exits(0);
    run("check - --deny warnings", cut_short).exits(1);
}

#[test]
fn a_wrong_claim_is_told_which_revision_fits() {
    let stream =
        wire::message(4, 0, &hex(&format!("{} 0003 0003 0000 726564  0004 002f 0000 {}", wire::PEER, wire::update(1))));
    let findings =
        run("check - --revision draft-20 --format json", &stream).exits(1).says("it fits draft-19").findings();
    assert_eq!(findings, [("session.revision".into(), 1), ("capture.mid-session".into(), 1)]);
    run("decode - --revision draft-20", &stream).exits(1).says("does not fit draft-20; it fits draft-19");
    run("decode - --revision v3", &stream).exits(1).says("does not fit v3");

    let undecided = wire::message(4, 0, &hex(&format!("{} 0004 002f 0000 {}", wire::PEER, wire::update(1))));
    run("decode -", &undecided).exits(0).says("could be draft-19 or draft-21, and was read as draft-21");
    assert_eq!(
        run("check - --format json", &undecided).json()["sessions"][0]["remaining"],
        json!(["draft-19", "draft-21"])
    );
}

#[test]
fn reports_take_their_form_from_their_names() {
    let folder = folder(&[]);
    let printed =
        shell(folder.path(), "bmpspec check - --format json --report r.json --report r.xml --report r.html", &faulty())
            .exits(1);
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert_eq!(read("r.json"), printed.out);
    let xml = read("r.xml");
    let xml = roxmltree::Document::parse(&xml).unwrap();
    let failed = xml
        .descendants()
        .filter(|node| node.has_tag_name("failure"))
        .map(|node| node.parent().unwrap().attribute("name"));
    assert_eq!(Vec::from_iter(failed), [Some("peer.up-first")]);
    assert!(read("r.html").contains("<mark>c0</mark>") && !read("r.html").contains("://"));
    run("check - --report r.pdf", &faulty()).exits(2).says(".json, .xml or .html");
}

#[test]
fn explain_shows_rules_and_cases() {
    run("explain update.path-ids", b"")
        .exits(0)
        .says("RFC 7911 §5")
        .says("\nGood: ")
        .says("\nBad: ")
        .says("error[update.path-ids]");
    run("explain examples/appendix-a-as-printed", b"").exits(0).says("`check` raises: session.revision, tlv.length");
    run("explain exporter.sys-values", b"").exits(0).says("It takes SNMP");
    run("explain path-ids", b"").exits(2).says("update.path-ids");
}

#[test]
fn the_exercised_rules_are_listed_on_request() {
    assert!(!run("check -", &wire::session(1)).exits(0).says("The feed exercised ").out.contains("update.path-ids"));
    run("check - --exercised", &wire::session(1)).exits(0).says("update.path-ids");
}

#[test]
fn one_odd_tlv_is_shown_as_the_evidence_for_another_revision() {
    let route =
        |tlvs: &str| wire::message(4, 0, &hex(&format!("{} 0004 002f 0000 {} {tlvs}", wire::PEER, wire::update(1))));
    let stream = [route(""), route(""), route("0005 0004 0001 00000002")].concat();
    let verdict = run("check - --revision draft-21 --format json", &stream).exits(1).json();
    let finding = &verdict["findings"][0];
    assert_eq!((&finding["rule"], &finding["message"]), (&json!("session.revision"), &json!(2)));
    assert_eq!(finding["excerpt"]["guilty"], json!({"start": 101, "end": 111}));
    assert!(finding["seen"].as_str().unwrap().contains("type 5 is sequence_number, and is path_status in draft-19"));
}

#[test]
fn no_path_id_of_a_default_route_is_an_error() {
    let open = |speaker| wire::pdu(1, &format!("04 {speaker} 08 0206 4504 00010103"));
    let opens = format!("{} {}", open("fbf5 00b4 c0000202"), open("fbf4 00b4 c0000201"));
    let up = wire::message(3, 3, &hex(&format!("{} {} c0000202 00b3 9c40 {opens}", wire::PEER, "00".repeat(12))));
    let down = wire::message(3, 2, &hex(&format!("{} 04", wire::PEER)));
    let mut stream = wire::initiation(b"r1");
    // Each ID is the first that its view sends, so nothing else decides.
    let ids = Vec::from_iter((0..1000u32).map(|step| step.wrapping_mul(0x9e37_79b9)));
    for id in &ids {
        let update = wire::pdu(2, &format!("0000 0014 40010100 4002060201 0000fbf4 400304c0000201 {id:08x} 00"));
        stream.extend([&up[..], &wire::message(3, 0, &hex(&format!("{} {update}", wire::PEER))), &down].concat());
    }
    run("check -", &stream).exits(0);
    let events = run("decode - --format events", &stream).lines();
    let routes = Vec::from_iter(events.iter().filter(|event| event["event"] == "announce"));
    assert_eq!(routes.len(), ids.len());
    for (route, id) in routes.iter().zip(ids) {
        let spells_a_prefix = (25..=32).contains(&(id >> 24));
        assert!(spells_a_prefix || route["path_id"] == id, "{route}");
    }
}

/// A raw-IP pcap in which each of two routers sends its session in two packets, a second apart.
fn capture_of_two_routers() -> Vec<u8> {
    let mut file = hex("a1b2c3d4 0002 0004 00000000 00000000 0000ffff 00000065");
    let session = faulty();
    let parts = [(1, 0..30), (2, 0..30), (1, 30..session.len()), (2, 30..session.len())];
    for (second, (router, range)) in (1_700_000_000u32..).zip(parts) {
        let length = 40 + range.len();
        file.extend(hex(&format!("{second:08x} 00000005 {length:08x} {length:08x}")));
        file.extend(hex(&format!("4500 {length:04x} 0000 0000 4006 0000 0a0000{router:02x} 0a000009")));
        file.extend(hex(&format!("9c40 06fe {:08x} 00000001 5018 ffff 0000 0000", 1000 + range.start)));
        file.extend(&session[range]);
    }
    file
}

#[test]
fn a_finding_has_the_packet_that_completes_its_message() {
    let verdict = run("check - --format json", &capture_of_two_routers()).exits(1).json();
    let places =
        verdict["findings"].as_array().unwrap().iter().map(|finding| json!([finding["packet"], finding["time"]]));
    assert_eq!(
        Vec::from_iter(places),
        [json!([3, "2023-11-14T22:13:22.000005Z"]), json!([4, "2023-11-14T22:13:23.000005Z"])]
    );
    assert!(run("check - --format json", &faulty()).json()["findings"][0].get("packet").is_none());
}

#[test]
fn several_routers_get_a_table_and_each_rule_is_told_once() {
    let folder = folder(&[]);
    let text = shell(folder.path(), "bmpspec check - --report r.html", &capture_of_two_routers()).exits(1).out;
    let rows = Vec::from_iter(text.lines().take(3).map(|line| Vec::from_iter(line.split_whitespace()).join(" ")));
    assert_eq!(rows, ["Router Errors Warnings Messages", "10.0.0.1 \"r1\" 1 0 4", "10.0.0.2 \"r1\" 1 0 4"]);
    let html = std::fs::read_to_string(folder.path().join("r.html")).unwrap();
    for output in [&text, &html] {
        assert_eq!(output.matches("routes come after its Peer Up").count(), 1);
        assert!(output.contains("packet 3 at") && output.contains("packet 4 at"));
    }
    assert!(html.find("<th>Errors</th>").unwrap() < html.find("<article").unwrap());
}

#[test]
fn findings_come_as_types_too() {
    use bmpspec::{Level, Tools};

    // RFC 7854 §3.3: routes come after their peer's Peer Up. The peer's address is bytes 16 to 32 of the message.
    let initiation = crate::wire::initiation(b"r1");
    let feed = [initiation.clone(), crate::wire::route(1), crate::wire::route(2)].concat();
    let verdict = Tools::new().findings(feed.as_slice(), "auto").unwrap();
    let finding = &verdict.findings[0];
    assert!(!verdict.passed);
    assert_eq!((finding.rule.as_str(), finding.level, finding.count), ("peer.up-first", Level::Error, 2));
    let first = finding.first.clone().unwrap();
    assert_eq!((first.message, first.offset, first.bytes), (1, initiation.len() as u64, Some(16..32)));
    assert!(Tools::new().findings(crate::wire::session(2).as_slice(), "v3").unwrap().passed);
}
