//! Overlays, the registry's tools, and a new revision that is nothing but YAML.

use std::path::Path;

use serde_json::json;

use crate::wire::{self, hex};
use crate::{folder, run, shell};

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

/// The example of `docs/registry.md`.
fn invented_revision() -> String {
    let page = std::fs::read_to_string(Path::new(ROOT).join("docs/registry.md")).unwrap();
    page.split("```yaml\n").nth(1).unwrap().split("```").next().unwrap().into()
}

#[test]
fn an_overlay_needs_no_rebuild() {
    let folder = folder(&[("acme.yaml", include_bytes!("../stored/overlay.yaml"))]);
    let tlvs =
        format!("0007 002f 0000 {}  0008 0004 0001 00000002  8001 0009 0001 00007ed9 02 00000384", wire::update(1));
    let message = wire::message(4, 0, &hex(&format!("{} {tlvs}", wire::PEER)));
    let with_overlay = |script: &str| {
        shell(folder.path(), &script.replace("bmpspec", "bmpspec --overlay acme.yaml"), &message).exits(0)
    };
    assert_eq!(
        with_overlay("bmpspec decode - --format events").lines()[0]["tlvs"],
        json!([{"type": "path_status", "value": {"status": ["best"]}}, {"type": "latency", "pen": 32473, "value": {"probe": "twamp", "microseconds": 900}}])
    );
    assert_eq!(with_overlay("bmpspec decode - --format json | bmpspec encode -").bytes, message);
    assert!(
        !with_overlay("bmpspec check -").out.contains("note[tlv.unknown]")
            && run("check -", &message).out.contains("note[tlv.unknown]")
    );
    with_overlay("bmpspec test --filter latency").says("station.enterprise").says("passed");
    with_overlay("bmpspec generate c").says("#define BMP_ROUTE_MONITORING_TLV_LATENCY_PEN 32473u");
}

#[test]
fn a_new_revision_reaches_json_check_cases_and_docs() {
    let folder = folder(&[("new.yaml", invented_revision().as_bytes())]);
    let trace = "000c 000b 0001 07 c0000209 01 c000020a 00";
    let message =
        |tlvs: &str| wire::message(4, 0, &hex(&format!("{} 0009 002f 0000 {} {tlvs}", wire::PEER, wire::update(1))));
    let with_overlay =
        |command: &str, input: &[u8]| shell(folder.path(), &format!("bmpspec --overlay new.yaml {command}"), input);
    let line = with_overlay("decode - --format json", &message(trace)).exits(0).lines().remove(0);
    let hops = json!([{"address": "192.0.2.9", "cost": 1}, {"address": "192.0.2.10", "cost": 0}]);
    assert_eq!(
        (&line["revision"], &line["tlvs"][1]["value"]),
        (&json!("example-1"), &json!({"depth": 7, "hops": hops}))
    );
    with_overlay("check -", &message(&format!("{trace} {trace}")))
        .exits(1)
        .says("error[tlv.repeated]: trace comes twice");
    with_overlay("test --revision example-1", b"").exits(0);
    with_overlay("explain generated/route-monitoring/trace/longest", b"").exits(0);
    with_overlay("generate markdown --revision example-1", b"").says("| 12 | `trace` |").says("| 8 | `shadow` |");
    with_overlay("registry diff draft-21 example-1", b"")
        .says("These break the wire:\n  route_monitoring_tlv: bgp_message moves from 4 to 9");
}

#[test]
fn a_new_revision_reaches_the_typed_api() {
    let program = r#"use bmp::{code::ExtendedPeerFlags, revisions::EXAMPLE_1, value::*, *};
        fn main() {
            let hops = [Hop { address: [192, 0, 2, 9].into(), cost: 1 }];
            let (trace, mut encoder) = (Trace { depth: 7, hops: List::new(&hops) }, Encoder::new(&EXAMPLE_1));
            encoder.route_monitoring(&PeerHeader::loc_rib(1, [0; 4])).update(|_| {}).tlv(&trace).finish().unwrap();
            let mut session = Session::auto();
            let message = session.decode(Frame::split(&mut encoder.bytes()).unwrap().unwrap()).unwrap();
            assert_eq!(message.tlvs().last().unwrap().get(), Some(Ok(RouteMonitoringTlv::Trace(trace))));
            println!("{} {} {}", message.revision().name, ExtendedPeerFlags::SHADOW, Hex(&encoder.bytes()[48..]));
        }"#;
    // The copy stays under the target folder, so that a second run need not build the dependencies again.
    let copy = Path::new(env!("CARGO_TARGET_TMPDIR")).join("new-revision");
    std::fs::create_dir_all(&copy).unwrap();
    let script = format!(
        "rm -rf registry codegen bmp-derive bmp && for it in registry codegen bmp-derive bmp Cargo.lock; do cp -r '{ROOT}'/$it . || exit; done
         sed 's/, \"conformance\"//; /^default-members/d; /opt-level/d' '{ROOT}/Cargo.toml' >Cargo.toml && cat >bmp/examples/new.rs"
    );
    shell(&copy, &script, program.as_bytes()).exits(0);
    let build = |yaml: &str| {
        shell(
            &copy,
            "cat >registry/data/revisions/example-1.yaml && CARGO_INCREMENTAL=1 cargo run -q --offline --target-dir target -p bmp-codec --example new",
            yaml.as_bytes(),
        )
    };
    let printed =
        |code| format!("example-1 8 000900170000{}00170200000000{code}0006000007c000020901\n", "ff".repeat(16));
    assert_eq!(build(&invented_revision()).exits(0).out, printed("000c"));
    // An edit to the YAML alone is built, and changes the bytes. A mistake in it stops the build.
    assert_eq!(build(&invented_revision().replace("code: 12", "code: 13")).exits(0).out, printed("000d"));
    build(&invented_revision().replace("code: 12", "code: 9"))
        .exits(101)
        .says("error[R007]")
        .says("--> registry/data/revisions/example-1.yaml:");
}

#[test]
fn registry_check_shows_the_line() {
    assert_eq!(run("registry check", b"").exits(0).out.lines().count(), 1);
    run("registry check --clashes", b"")
        .exits(0)
        .says("acknowledged[R007]: in draft-20, `sequence_number` has number 1 of `stats_report_tlv`");
    let folder = folder(&[(
        "bad.yaml",
        b"format: 1\napplies_to: [draft-20]\ntables:\n  route_monitoring_tlv:\n    entries:\n      group: {code: 7}\n",
    )]);
    let shown = "6 |       group: {code: 7}\n  |               ^";
    shell(folder.path(), "bmpspec registry check --overlay bad.yaml", b"").exits(1).says(shown);
    shell(folder.path(), "bmpspec registry check .", b"").exits(1).says(shown);
    shell(folder.path(), "bmpspec decode - --overlay bad.yaml", b"").exits(2).says(shown);
    shell(Path::new(ROOT), "bmpspec registry check registry/data", b"").exits(0);
    run("registry show draft-20", b"").exits(0).says("7  bgp_message");
}

#[test]
fn the_generated_pages_are_current() {
    let pages = bmp::revisions::ALL
        .iter()
        .map(|revision| (format!("markdown --revision {}", revision.name), format!("reference/{}.md", revision.name)));
    let schemas = ["registry", "vectors", "subject"]
        .map(|kind| (format!("registry schema {kind}"), format!("schemas/{kind}.json")));
    let pages =
        pages.chain([("rules".into(), "rules.md".into())]).map(|(target, page)| (format!("generate {target}"), page));
    for (command, page) in pages.chain(schemas) {
        let is_current = std::fs::read_to_string(Path::new(ROOT).join("docs").join(&page))
            .is_ok_and(|text| text == run(&command, b"").out);
        assert!(is_current, "docs/{page} is out of date, and `.ci/run pages` writes it again");
    }
}
