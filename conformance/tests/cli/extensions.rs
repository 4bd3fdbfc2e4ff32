//! Message types that only YAML describes: the manual's invented one, and those that are built in.

use std::path::Path;

use serde_json::{Value, json};

use crate::wire::{self, PEER, hex};
use crate::{Ran, folder, run, shell};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The second example of `docs/registry.md`.
pub(crate) fn dampening() -> String {
    let page = std::fs::read_to_string(Path::new(ROOT).join("docs/registry.md")).unwrap();
    page.split("```yaml\n").nth(2).unwrap().split("```").next().unwrap().into()
}

/// Two flaps, of which the second is suppressed, and an UPDATE. `tlvs` follow that.
pub(crate) fn dampened(tlvs: &str) -> Vec<u8> {
    let flaps = "02  08 00 180a0001 0003e8  0d c0 2020010db8 800000 65646700";
    wire::message(4, 200, &hex(&format!("11 {PEER} {flaps}  0001 002f 0000 {} {tlvs}", wire::update(1))))
}

pub(crate) const REUSE: &str = "0003 0005 0001 01 0000003c";

fn with_dampening(command: &str, input: &[u8]) -> Ran {
    let script =
        command.replace("bmpspec", "bmpspec --overlay new.yaml").replace("$R", "--revision draft-21+dampening");
    shell(folder(&[("new.yaml", dampening().as_bytes())]).path(), &script, input)
}

#[test]
fn an_invented_message_is_read_and_written() {
    let message = dampened(REUSE);
    let line = with_dampening("bmpspec decode - $R --format json", &message).exits(0).lines().remove(0);
    let flaps = json!([
        {"flags": [], "prefix": "10.0.1.0/24", "penalty": 1000},
        {"flags": ["ipv6", "suppressed"], "prefix": "2001:db8::/32", "penalty": 0x80_0000, "policy": "edg"},
    ]);
    assert_eq!(line["fields"], json!({"scope": "peer", "version": 1, "flaps": flaps}));
    assert_eq!(line["peer"]["as"], 64500);
    assert_eq!(line["tlvs"][1], json!({"type": "reuse", "index": 1, "value": {"form": 1, "at": 60}}));
    assert_eq!(with_dampening("bmpspec encode -", line.to_string().as_bytes()).exits(0).bytes, message);
    with_dampening("bmpspec decode - $R", &message).exits(0).says("2001:db8::/32").says("10.0.1.0/24");

    // Lengths and counts follow an edit.
    let mut edited = line;
    edited["fields"]["flaps"] = json!([flaps[0]]);
    let bytes = with_dampening("bmpspec encode -", edited.to_string().as_bytes()).exits(0).bytes;
    assert_eq!((bytes[49], bytes.len()), (1, message.len() - 14));
}

#[test]
fn an_invented_message_is_judged() {
    let findings = |message: &[u8]| {
        let report = with_dampening("bmpspec check - $R --format json", message).json();
        let errors = report["findings"].as_array().unwrap().iter().filter(|finding| finding["level"] == "error");
        Vec::from_iter(errors.map(|finding| finding["rule"].as_str().unwrap().to_owned()))
    };
    assert_eq!(findings(&dampened(REUSE)), [""; 0]);
    assert_eq!(findings(&dampened("")), ["dampening.reuse"]);
    assert_eq!(findings(&dampened("0003 0003 0001 01 003c")), ["tlv.length"]);
    assert_eq!(findings(&dampened(&REUSE.replace("0001", "0002"))), ["index.range"]);
    assert_eq!(findings(&wire::message(4, 200, &hex("02 00"))), ["tlv.value"]);
    assert_eq!(findings(&wire::message(4, 200, &hex("01 01"))), ["message.layout"]);
}

#[test]
fn an_invented_message_has_cases_and_docs() {
    with_dampening("bmpspec registry check --deny warnings", b"").exits(0);
    let results = with_dampening("bmpspec test $R --filter /dampening/ --format json", b"").exits(0).json();
    let ids = Vec::from_iter(results["cases"].as_array().unwrap().iter().map(|case| case["id"].as_str().unwrap()));
    for id in [
        "message/dampening/flaps-prefix-ipv6",
        "message/dampening/version-not-allowed",
        "dampening/reuse/at-case-1",
        "dampening/reuse/index-group",
    ] {
        assert!(ids.contains(&format!("generated/{id}").as_str()), "no {id} in {ids:?}");
    }
    with_dampening("bmpspec generate markdown $R", b"").says("`penalty`").says("dampening.reuse");
}

#[test]
fn each_built_in_extension_works_as_an_overlay() {
    let files = [("extensions/rel", "rel"), ("extensions/snapshot", "snapshot"), ("extensions/trace", "trace")];
    for (file, name) in files {
        let text = std::fs::read_to_string(format!("{ROOT}/registry/data/{file}.yaml")).unwrap();
        let folder = folder(&[("new.yaml", text.as_bytes())]);
        let script =
            format!("bmpspec --overlay new.yaml test --revision draft-21+{name} --filter {name}/ --format json");
        let results = shell(folder.path(), &script, b"").exits(0).json();
        assert!(results["cases"].as_array().unwrap().iter().any(|case| case["generated"] == false), "{name}");
        assert_eq!(results["not_applicable"], Value::Null);
    }
}

#[test]
fn an_unknown_type_gets_a_hint() {
    for (version, code, hint) in [(4, 252, "+rel"), (4, 251, "+snapshot"), (3, 100, "v3+trace")] {
        let message = wire::message(version, code, &[2]);
        run("check -", &message).says(hint);
        run("decode -", &message).says(hint);
    }
}

#[test]
fn convert_names_what_it_cannot_carry() {
    let health = wire::message(4, 252, &hex("02 0005 0004 0000 00000001"));
    assert_eq!(run("convert - --revision draft-19+rel --to draft-21+rel", &health).exits(0).bytes, health);
    run("convert - --revision draft-19+rel --to draft-21", &health).says("warning").says("rel");

    let monitoring = |tlvs: String| wire::message(4, 0, &hex(&format!("{PEER} {tlvs}")));
    let update = wire::update(1);
    let whole = monitoring(format!("0001 0006 0000 45040002 0103  0004 002f 0000 {update}"));
    let bare = monitoring(format!("0001 0005 0000 450002 0103  0002 002f 0000 {update}"));
    assert_eq!(run("convert - --revision draft-19 --to draft-16", &whole).exits(0).bytes, bare);
    assert_eq!(run("convert - --revision draft-16 --to draft-19", &bare).exits(0).bytes, whole);
    let numbered = monitoring(format!("0001 0008 0000 0000000000000001  0007 002f 0000 {update}"));
    run("convert - --revision draft-20 --to draft-16", &numbered).says("warning").says("sequence_number");
}

#[test]
fn a_union_with_no_length_may_be_followed_by_a_field() {
    let overlay = "{format: 1, applies_to: [v3], tables: {message_type: {entries: {mine: {code: 200}}}},
      layouts: {mine: {fields: [{name: tag, type: u8}, {name: it, switch: tag, cases: {7: u16}}, {name: z, type: u8}]}}}";
    let script = "bmpspec --overlay new.yaml test --revision v3 --filter message/mine/ --format json";
    shell(folder(&[("new.yaml", overlay.as_bytes())]).path(), script, b"").exits(0).says("mine/few").says("it-case-7");
}

#[test]
fn an_overlays_older_revision_does_not_win_a_tie() {
    let folder = folder(&[("old.yaml", b"{format: 1, revision: mine, extends: draft-19}")]);
    let message = wire::message(4, 0, &hex(&format!("{PEER} 0004 002f 0000 {}", wire::update(1))));
    let line = shell(folder.path(), "bmpspec --overlay old.yaml decode - --format json", &message).lines().remove(0);
    assert_eq!(line["revision"], "draft-21");
}

#[test]
fn a_union_with_an_empty_case_can_have_a_least_length() {
    let overlay = "format: 1
applies_to: [draft-20]
layouts:
  choice:
    fields: [{name: form, type: u8}, {name: at, switch: form, cases: {0: nothing, 1: u32}}]
tables:
  route_monitoring_tlv:
    entries:
      choice: {code: 99, min_length: 5}";
    let folder = crate::folder(&[("o.yaml", overlay.as_bytes())]);
    crate::shell(folder.path(), "bmpspec test --overlay o.yaml --revision draft-20 --filter choice", b"").exits(0);
}

#[test]
fn a_finding_names_the_condition_under_which_something_is_forbidden() {
    let overlay = "format: 1
rules:
  own.ports:
    {level: error, side: exporter, spec: Ours §1, text: T., in: peer_up, when: local_port == 179, forbid: remote_port == 40000}";
    let folder = crate::folder(&[("o.yaml", overlay.as_bytes())]);
    crate::shell(folder.path(), "bmpspec check - --overlay o.yaml", &crate::wire::session(1))
        .exits(1)
        .says("`remote_port == 40000` holds, and so does `local_port == 179`");
}

#[test]
fn any_optional_extension_gives_way_to_an_overlay() {
    // draft-19+snts has its Timestamp TLV under this number.
    let overlay = "format: 1
applies_to: [draft-19]
tables: {route_monitoring_tlv: {entries: {ours: {code: 6, layout: string}}}}";
    let folder = crate::folder(&[("o.yaml", overlay.as_bytes())]);
    crate::shell(
        folder.path(),
        "bmpspec test --overlay o.yaml --revision draft-19 --filter generated/route-monitoring/ours",
        b"",
    )
    .exits(0)
    .says("+snts cannot be used with this overlay");
}
