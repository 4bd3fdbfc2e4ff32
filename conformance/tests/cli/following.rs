//! Written vectors under revisions and overlays that they were not written for.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::{folder, shell, wire};

/// The results of `test`, which must pass.
fn results(overlay: &str, arguments: &str) -> Value {
    let folder = folder(&[("new.yaml", overlay.as_bytes())]);
    shell(folder.path(), &format!("bmpspec --overlay new.yaml test --format json {arguments}"), b"").exits(0).json()
}

fn written_ids<'a>(results: &'a Value, revision: &str) -> BTreeSet<&'a str> {
    let cases = results["cases"].as_array().unwrap().iter();
    let written = cases.filter(|case| case["revision"] == revision && case["generated"] == false);
    written.map(|case| case["id"].as_str().unwrap()).collect()
}

fn reason_for<'a>(results: &'a Value, id: &str) -> &'a str {
    let case = results["not_applicable"].as_array().unwrap().iter().find(|case| case["id"] == id);
    case.unwrap_or_else(|| panic!("{id} applied"))["reason"].as_str().unwrap()
}

fn with_entries(head: &str, entries: &str) -> String {
    format!("{{format: 1, {head}, tables: {{route_monitoring_tlv: {{entries: {{{entries}}}}}}}}}")
}

#[test]
fn an_identical_revision_runs_the_same_cases() {
    let results = results("{format: 1, revision: same, extends: draft-19}", "--revision draft-19,same --filter stat");
    assert!(written_ids(&results, "same").len() > 50);
    assert_eq!(written_ids(&results, "same"), written_ids(&results, "draft-19"));
    assert_eq!(results["not_applicable"], Value::Null);
}

#[test]
fn moved_numbers_are_changed_in_the_bytes() {
    let overlay = with_entries("applies_to: [draft-20]", "bgp_message: {code: 40}, group: {code: 7}");
    let folder = folder(&[("new.yaml", overlay.as_bytes())]);
    let script = "bmpspec --overlay new.yaml vectors --out . --revision draft-20 && cat draft-20/index/first-nlri.bmp";
    let exported = shell(folder.path(), script, b"").exits(0).says("did not apply under draft-20").bytes;
    let header_before_marker = exported.windows(22).rfind(|window| window[6..] == [0xff; 16]).unwrap();
    assert_eq!(header_before_marker[..2], wire::hex("0028"));

    let results = results(&overlay, "--revision draft-20");
    assert!(written_ids(&results, "draft-20").len() > 600);
    assert_eq!(reason_for(&results, "monitoring/types-descend"), "it is about the order of numbers that moved");
}

#[test]
fn a_case_that_rests_on_what_changed_says_so() {
    let entries = "mine: {code: 100, layout: gauge}, vrf_table_name: {max_length: 300}";
    let results = results(&with_entries("revision: next, extends: draft-21", entries), "--revision next --filter x");
    assert_eq!(reason_for(&results, "index/first-nlri"), "vrf_table_name is defined otherwise in route_monitoring_tlv");
    assert!(results["not_applicable"].to_string().contains("it takes 100 in route_monitoring_tlv to be unassigned"));
}

#[test]
fn the_documented_overlay_passes() {
    results(include_str!("../../../bmp/examples/overlay/acme.yaml"), "--revision draft-20");
}

#[test]
fn no_case_lacks_a_tlv_that_is_now_required() {
    let entry = "epoch: {code: 30, layout: gauge, required: true, repeat: false}";
    let overlay = with_entries("revision: next, extends: draft-21", entry);
    let crossed = results(&overlay, "--revision next --filter o");
    assert_eq!(reason_for(&crossed, "crossed/adj-rib-in-pre/ipv4-unicast"), "route_monitoring_tlv now requires epoch");
    assert!(crossed["cases"].to_string().contains("generated/route-monitoring/epoch/shortest"));

    let script = "bmpspec --overlay new.yaml convert - --to next";
    shell(folder(&[("new.yaml", overlay.as_bytes())]).path(), script, &wire::session(1)).says("with no epoch TLV");
}

#[test]
fn a_feature_that_is_turned_off_takes_its_cases_with_it() {
    for (feature, filter) in [("stats_container", "stat"), ("indexed_tlvs", "it")] {
        let overlay = format!("{{format: 1, revision: next, extends: draft-21, features: {{{feature}: false}}}}");
        let results = results(&overlay, &format!("--revision next --filter {filter}"));
        assert!(results["not_applicable"].as_array().unwrap().len() > 10, "{feature}");
    }
}

#[test]
fn an_entry_with_a_new_layout_keeps_its_rules() {
    let layouts = "layouts: {short: {fields: [{name: number, type: u32}]}}";
    let overlay =
        with_entries(&format!("revision: next, extends: draft-21, {layouts}"), "sequence_number: {layout: short}");
    let message = |number: u32| {
        let tlvs = format!("0004 002f 0000 {}  0005 0004 0000 {number:08x}", wire::update(1));
        wire::message(4, 0, &wire::hex(&format!("{} {tlvs}", wire::PEER)))
    };
    let check = |numbers: [u32; 2]| {
        let folder = folder(&[("new.yaml", overlay.as_bytes())]);
        shell(folder.path(), "bmpspec --overlay new.yaml check - --revision next", &numbers.map(message).concat()).out
    };
    assert!(check([5, 3]).contains("[sequence.") && !check([5, 6]).contains("[sequence."));
}
