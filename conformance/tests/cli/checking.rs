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
