//! Real captures and IANA's registry, which are other people's work and not in this repository.
//!
//! They are in the folder that `BMPSPEC_SHARED` names. `.ci/run` runs these tests.

use std::path::PathBuf;

use bmpspec::Tools;
use serde_json::Value;

use crate::{folder, run, shell};

fn shared(path: &str) -> Vec<u8> {
    std::fs::read(PathBuf::from(std::env::var_os("BMPSPEC_SHARED").expect("set BMPSPEC_SHARED")).join(path)).unwrap()
}

/// Each capture with its name, and its sessions, messages, announced, withdrawn, mismatches and trailing bytes.
fn captures() -> Vec<(String, Vec<u8>, Vec<usize>)> {
    let row = |line: &str| {
        let (name, rest) = line.split_once('\t').unwrap();
        (
            name.to_owned(),
            shared(&format!("captures/{name}")),
            rest.split('\t').take(6).map(|count| count.parse().unwrap()).collect(),
        )
    };
    let rows: Vec<_> = String::from_utf8(shared("captures/expected.tsv")).unwrap().lines().skip(1).map(row).collect();
    assert!(rows.len() >= 17);
    rows
}

fn count(findings: &[(String, u64)], rule: &str) -> usize {
    findings.iter().filter(|finding| finding.0 == rule).map(|finding| finding.1 as usize).sum()
}

#[test]
#[ignore = "needs BMPSPEC_SHARED"]
fn captures_give_the_expected_counts_and_come_back_byte_for_byte() {
    for (name, file, expected) in captures() {
        let (lines, events) =
            (run("decode - --format json", &file).exits(0), run("decode - --format events", &file).exits(0).lines());
        let (sessions, tools) = (Tools::new().sessions(file.as_slice()).unwrap(), Tools::new());
        let of = |kind: &str| events.iter().filter(|event| event["event"] == kind).count();
        let trailing = lines
            .err
            .split("the input ends ")
            .nth(1)
            .map_or(0, |rest| rest.split(' ').next().unwrap().parse().unwrap());
        let mismatches = count(&run("check - --format json", &file).findings(), "update.path-ids");
        assert_eq!(
            [sessions.len(), lines.out.lines().count(), of("announce"), of("withdraw"), mismatches, trailing][..],
            expected,
            "{name}"
        );
        assert!(
            tools.encode(&lines.bytes).unwrap() == sessions && run("encode -", &lines.bytes).bytes == sessions.concat(),
            "{name}"
        );
        assert!(!name.ends_with(".bmp") || sessions == [file], "{name}");
        assert!(name != "frr-8.4-add-path.bmp" || events.iter().all(|event| event["prefix"] != "0.0.0.0/0"));
        assert!(!name.starts_with("v4-") || lines.lines().iter().all(|line| line["revision"] == "draft-19"));
    }
}

#[test]
#[ignore = "needs BMPSPEC_SHARED"]
fn their_oddities_are_reported() {
    let findings = |name: &str| run("check - --format json", &shared(&format!("captures/{name}"))).findings();
    let vendors = findings("many-vendors.pcap");
    assert_eq!(["message.trailing-bytes", "capture.mid-session"].map(|rule| count(&vendors, rule)), [200, 7]);
    assert_eq!(count(&findings("frr-6wind-peer-down.pcap"), "update.as-width"), 2);
    assert_eq!(count(&findings("iosxr-cut-short.pcap"), "capture.cut-short"), 1);
}

#[test]
#[ignore = "needs BMPSPEC_SHARED"]
fn they_convert_to_every_revision_and_back() {
    let tools = Tools::new();
    let events = |session: &[u8], revision| {
        Vec::from_iter(
            tools.events(session, revision).unwrap().lines().map(|line| serde_json::from_str::<Value>(line).unwrap()),
        )
    };
    for (name, file, _) in captures().into_iter().filter(|(name, ..)| !name.starts_with("v4-")) {
        let originals =
            Vec::from_iter(tools.sessions(file.as_slice()).unwrap().iter().map(|session| events(session, "v3")));
        for revision in bmp::revisions::ALL[1..].iter().map(|revision| revision.name) {
            for (converted, original) in
                tools.convert(file.as_slice(), "auto", revision).unwrap().0.iter().zip(&originals)
            {
                let back = &tools.convert(converted.as_slice(), "auto", "v3").unwrap().0[0];
                assert!(
                    [events(converted, revision), events(converted, "auto"), events(back, "v3")]
                        .iter()
                        .all(|converted| converted == original),
                    "{name} in {revision}"
                );
            }
        }
    }
}

#[test]
#[ignore = "needs BMPSPEC_SHARED"]
fn iana_has_the_same_tables() {
    let xml = String::from_utf8(shared("specs/bmp/iana-bmp-parameters.xml")).unwrap();
    let compare = |xml: &str| shell(folder(&[]).path(), "bmpspec registry iana -", xml.as_bytes());
    compare(&xml).exits(0).says("no difference");
    let new =
        "<record><value>44</value><description>Routes on hold</description></record><record><value>45-65530</value>";
    let planted = xml.replace(
        "<value>44-65530</value>",
        &format!("<value>44</value><description>Unassigned</description></record>{new}"),
    );
    compare(&planted).exits(1).says("routes_on_hold: {code: 44");
    compare(&xml.replace("duplicate withdraws", "late withdraws")).exits(1).says("is it still duplicate_withdraws?");
    compare(&xml.replacen("<value>0-127</value>", "<value>0-99</value>", 1)).exits(1).says("ranges differ");
}

#[test]
#[ignore = "needs BMPSPEC_SHARED"]
fn every_requirement_is_traced_and_a_planted_one_is_not() {
    let rfcs = ["7854", "8671", "9069", "9736", "9972"].map(|number| format!("specs/bmp/rfc{number}.txt"));
    let drafts = ["20", "21"].map(|number| format!("specs/v4/draft-ietf-grow-bmp-tlv-{number}.txt"));
    for path in rfcs.iter().chain(&drafts) {
        let text = shared(path);
        run("registry trace -", &text).exits(0).says(" 0 new, 0 reworded, 0 gone");
        let planted = [&text[..], b"\n   A station MUST be painted blue.\n"].concat();
        run("registry trace -", &planted).exits(1).says(" 1 new, 0 reworded, 0 gone");
    }
}

#[test]
#[ignore = "needs BMPSPEC_SHARED"]
fn one_cause_in_a_capture_is_one_error() {
    let verdict = run("check - --format json", &shared("captures/many-vendors.pcap")).exits(1).json();
    let errors_of = |router: &str| {
        let is_wanted =
            |finding: &&Value| finding["level"] == "error" && finding["router"].as_str().unwrap().starts_with(router);
        Vec::from_iter(
            verdict["findings"]
                .as_array()
                .unwrap()
                .iter()
                .filter(is_wanted)
                .map(|finding| finding["rule"].as_str().unwrap()),
        )
    };
    assert!(
        errors_of("203.0.113.23 ").contains(&"loc-rib.family")
            && !errors_of("203.0.113.23 ").contains(&"update.path-ids")
    );
    assert!(
        errors_of("203.0.113.58 ").contains(&"peer.up-type") && !errors_of("203.0.113.58 ").contains(&"peer.up-first")
    );
    let frr = run("check - --allow peer.*", &shared("captures/frr-8.4-add-path.bmp")).exits(1);
    frr.says("error[update.path-ids]").says("the first of 24 messages");
}

#[test]
#[ignore = "needs BMPSPEC_SHARED and tshark"]
fn the_dissector_finds_every_message() {
    for (name, file, expected) in captures().into_iter().filter(|(name, ..)| name.contains(".pcap")) {
        let found = crate::wireshark::dissect(
            "bmpspec generate wireshark --revision draft-19 -o bmp.lua",
            &file,
            &["bmpspec.length"],
        );
        assert_eq!(found[0].len(), expected[1], "{name}");
    }
}

/// The JSON of a capture's messages of one type, once all its messages have come back byte for byte.
fn of_extension(file: &[u8], revision: &str, kind: &str) -> Vec<Value> {
    let tools = Tools::new();
    let lines = tools.decode(file, revision).unwrap();
    assert!(tools.encode(lines.as_bytes()).unwrap() == tools.sessions(file).unwrap());
    assert!(!lines.contains("\"error\":"));
    let messages =
        lines.lines().filter(|line| line.contains(kind)).map(|line| serde_json::from_str::<Value>(line).unwrap());
    messages.filter(|message| message["type"] == kind).collect()
}

#[test]
#[ignore = "needs BMPSPEC_SHARED and tshark"]
fn huaweis_traces_have_the_values_that_tshark_shows() {
    let file = shared("extensions/huawei-trace.pcap");
    let traces = of_extension(&file, "v3+trace", "trace");
    assert_eq!(traces.len(), 4);
    for (theirs, ours) in [
        ("timestamp.sec", "seconds"),
        ("timestamp.msec", "microseconds"),
        ("path_identifier", "path_id"),
        ("afi", "afi"),
        ("safi", "safi"),
        ("tlv.vrf.table_id", "tlvs/0/value/id"),
        ("tlv.vrf.table_name", "tlvs/0/value/name"),
        ("tlv.policy.peer.router_id", "tlvs/1/value/peer_bgp_id"),
        ("tlv.policy.peer.as", "tlvs/1/value/peer_as"),
        ("tlv.policy.name", "tlvs/1/value/policies/0/name"),
        ("tlv.policy.item_id", "tlvs/1/value/policies/0/item"),
    ] {
        let script = format!(
            "tshark -n -d tcp.port==1790,bmp -r - -T fields -e bmp.route_policy.{theirs} | tr ',' '\\n' | grep ."
        );
        let shown = shell(folder(&[]).path(), &script, &file).out;
        let events = traces.iter().flat_map(|trace| trace["fields"]["events"].as_array().unwrap());
        let values = events.map(|event| event.pointer(&format!("/{ours}")).unwrap().to_string().replace('"', ""));
        assert_eq!(Vec::from_iter(values), Vec::from_iter(shown.lines()), "{theirs}");
    }
}

#[test]
#[ignore = "needs BMPSPEC_SHARED"]
fn the_working_groups_snapshot_is_read() {
    let file = shared("extensions/grow-snapshot.pcapng");
    let snapshots = of_extension(&file, "draft-19+snapshot", "snapshot");
    let id = &snapshots[0]["tlvs"][0];
    assert_eq!((&id["type"], id["value"].as_str().unwrap().len()), (&"snapshot_id".into(), 32));
    let peer_ups = of_extension(&file, "draft-19+snapshot", "peer_up");
    assert!(!peer_ups.is_empty() && peer_ups.iter().all(|up| up["tlvs"].as_array().unwrap().contains(id)));
}
