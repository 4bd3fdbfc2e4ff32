//! `test` against subjects that are sound, and against ones that are faulty on purpose.

use std::collections::BTreeSet;
use std::process::Command;

use crate::{BMPSPEC, Ran, execute, folder, run, shell};

pub(crate) const DECODE: &str = r#""$BMPSPEC" decode - --revision {revision} --format events"#;

pub(crate) fn test(command: &str, more: &str) -> Ran {
    execute(
        Command::new(BMPSPEC).args(["test", "--format", "json", "--exec", command]).args(more.split_whitespace()),
        b"",
    )
}

pub(crate) fn with_verdict(ran: &Ran, verdict: &str) -> BTreeSet<String> {
    let results = ran.json();
    results["cases"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|case| case["verdict"] == verdict)
        .map(|case| case["id"].as_str().unwrap().into())
        .collect()
}

/// A subject that changes the JSON of each message with `sed`, and then decodes that rightly.
fn misreading(script: &str) -> String {
    format!(
        r#""$BMPSPEC" decode - --revision {{revision}} --format json | sed -E '{script}' | "$BMPSPEC" encode - | {DECODE}"#
    )
}

#[test]
fn our_own_decoder_passes_as_a_subject() {
    let ran = test(DECODE, "--revision draft-20 --filter group/").exits(0);
    assert!(with_verdict(&ran, "pass").len() > 10 && with_verdict(&ran, "unsupported").is_empty());
}

#[test]
fn a_subject_that_gives_nothing_fails_the_control_case_alone() {
    for (command, verdict) in [
        ("cat >/dev/null", "fail"),
        ("echo hello", "fail"),
        ("exit 3", "crash"),
        ("kill -SEGV $$", "crash"),
        ("sleep 30", "timeout"),
    ] {
        let ran = test(command, "--timeout 0.5").exits(1).says("the set-up is broken");
        assert_eq!(
            (ran.json()["cases"].as_array().unwrap().len(), with_verdict(&ran, verdict)),
            (1, ["control".into()].into()),
            "{command}"
        );
    }
    test("./no-such-program", "").exits(2).says("cannot be run");
    test(DECODE, "--filter no-such-case").exits(2).says("no case matches");
}

#[test]
fn a_crash_a_hang_and_a_wrong_answer_are_told_apart() {
    let on_trigger =
        |action| format!(r#"out=$({DECODE}); case "$out" in *'"termination"'*) {action};; *) echo "$out";; esac"#);
    for (action, verdict) in [
        ("exit 3", "crash"),
        ("sleep 30", "timeout"),
        (r#"echo "$out" | grep -v stat"#, "fail"),
        (r#"echo "$out"; echo "$out""#, "fail"),
    ] {
        let ran = test(&on_trigger(action), "--timeout 3 --revision v3 --filter session/whole-life").exits(1);
        assert_eq!(with_verdict(&ran, verdict), ["session/whole-life".into()].into(), "{action}");
    }
}

#[test]
fn each_fault_fails_the_cases_that_it_should() {
    let failed =
        |command: &str, filter| with_verdict(&test(command, &format!("--revision draft-20 --filter {filter}")), "fail");
    let (indexed, unindexed) =
        ("generated/route-monitoring/vrf-table-name/index-", "generated/route-monitoring/vrf-table-name/shortest");
    let from_zero = misreading(r#"s/"index":3/"index":4/g; s/"index":2/"index":3/g; s/"index":1/"index":2/g"#);
    assert_eq!(failed(&from_zero, indexed), ["first", "last"].map(|name| format!("{indexed}{name}")).into());
    assert!(failed(&from_zero, unindexed).is_empty());

    let ignores_pen = misreading(r#"s/"pen":[0-9]+,//g"#);
    assert_eq!(
        failed(&ignores_pen, "route-monitoring/vrf-table-name/"),
        ["generated/route-monitoring/vrf-table-name/e-bit".into()].into()
    );

    let wrong_numbers = DECODE.replace("{revision}", "draft-19");
    assert_eq!(failed(&wrong_numbers, unindexed).len(), 1);
    assert!(failed(&wrong_numbers, "generated/initiation/string/shortest").is_empty());
}

#[test]
fn a_failure_shows_its_evidence_and_how_to_run_it_again() {
    let folder = folder(&[]);
    let subject = r#"'"$BMPSPEC" decode - --format events | sed s/198.51/198.52/'"#;
    let ran = shell(
        folder.path(),
        &format!(
            "bmpspec test --exec {subject} --revision v3 --filter session/whole-life --report r.json --report r.xml --report r.html"
        ),
        b"",
    );
    let ran = ran
        .exits(1)
        .says("station.routes, RFC 7854 §4.6")
        .says("18 c6 33 64")
        .says(r#"prefix should be "198.51.100.0/24", and is "198.52.100.0/24""#);
    let rerun = ran.out.lines().find_map(|line| line.strip_prefix("  rerun: ")).unwrap();
    shell(folder.path(), rerun, b"").exits(1).says("1 case in 1 run. must: 1 fail");

    shell(
        folder.path(),
        "bmpspec test --revision v3 --filter session/whole-life --report ours.json && bmpspec matrix ours.json r.json",
        b"",
    )
    .says("| 1/1 | **0/1** |");
    let html = shell(folder.path(), "bmpspec matrix ours.json r.json -o m.html && cat m.html", b"").exits(0).out;
    let links = Vec::from_iter(html.split("href=\"#").skip(1).map(|rest| rest.split('"').next().unwrap()));
    assert!(!links.is_empty() && links.iter().all(|link| html.contains(&format!("id=\"{link}\""))));
    assert!(roxmltree::Document::parse(&std::fs::read_to_string(folder.path().join("r.xml")).unwrap()).is_ok());
}

#[test]
fn a_missing_or_extra_event_leaves_the_rest_in_step() {
    let listing = |edit: &str| {
        let exec = format!(r#"'"$BMPSPEC" decode - --format events | sed {edit}'"#);
        let script = format!("bmpspec test --exec {exec} --revision v3 --filter session/whole-life");
        let out = shell(folder(&[]).path(), &script, b"").exits(1).out;
        let side = |label| Vec::from_iter(out.lines().filter_map(|line| line.strip_prefix(label)?.split(' ').next()));
        let differing = side("  expected ").into_iter().zip(side("    actual ")).filter(|(one, other)| one != other);
        Vec::from_iter(differing.map(|(expected, actual)| format!("{expected} {actual}")))
    };
    assert_eq!(listing("1d"), ["initiation nothing"]);
    assert_eq!(listing("1p"), ["nothing initiation"]);
}

#[test]
fn a_list_of_known_failures_must_stay_true() {
    let with_list = |list: &str| {
        let folder = folder(&[("known", list.as_bytes())]);
        test(
            &format!("{DECODE} | grep -v termination"),
            &format!("--revision v3 --filter session/whole-life --known-failures {}/known", folder.path().display()),
        )
    };
    assert_eq!(
        with_verdict(&with_list("\u{feff}# why\r\nsession/whole-life\r\nsession/no-initiation\r\n").exits(0), "known")
            .len(),
        1
    );
    with_list(include_str!("../stored/known-failures.txt")).exits(0);
    with_list("session/whole-life draft-20").exits(1);
    with_list("session/whole-life\nsession/gone").exits(1).says("known:2: session/gone is stale");
    with_list("session/whole-life v3 because").exits(2).says("known:1:");
    let folder = folder(&[("known", b"session/whole-life")]);
    shell(folder.path(), "bmpspec test --filter session/whole-life --known-failures known", b"")
        .exits(1)
        .says("passes unexpectedly");
}

#[test]
fn what_is_not_declared_is_unsupported_and_never_passes() {
    let subject = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/stored/subject.yaml");
    let verdict = |filter: &str, revision: &str| {
        let ran = execute(
            Command::new(BMPSPEC).args([
                "test",
                "--format",
                "json",
                "--subject",
                subject,
                "--filter",
                filter,
                "--revision",
                revision,
            ]),
            b"",
        );
        (ran.json()["cases"][0]["verdict"].as_str().unwrap().to_owned(), ran.code)
    };
    assert_eq!(verdict("update/prefix-lengths", "v3"), ("pass".into(), 0));
    for (filter, revision) in [
        ("update/prefix-lengths", "draft-19"),
        ("session/whole-life", "v3"),
        ("families/multicast", "v3"),
        ("index/first-nlri", "draft-20"),
    ] {
        assert_eq!(verdict(filter, revision), ("unsupported".into(), 1), "{filter}");
    }
    let folder =
        folder(&[("s.yaml", b"format: 1\nname: n\ninstall: ask us\nstation: {}\ncommand: ./no-such-collector")]);
    shell(folder.path(), "bmpspec test --subject s.yaml", b"").exits(2).says("To install it: ask us");
    run("test --subject nobody", b"").exits(2).says("bird, frr, gobgp, pmacct, rotonda or tshark");
}

#[test]
fn children_do_not_outlive_the_run() {
    let folder = folder(&[]);
    let script =
        r#"bmpspec test --timeout 0.5 --exec 'sleep 60 & echo $! >pid; wait'; ps -o stat= -p "$(cat pid)" | grep -v Z"#;
    shell(folder.path(), script, b"").exits(1).says("timeout");
    let interrupted = r#"rm pid; "$BMPSPEC" test --exec 'sleep 60 & echo $! >pid; wait' & until test -s pid; do sleep 0.05; done; kill $!; wait
        for _ in 1 2 3 4 5 6 7 8 9; do ps -o stat= -p "$(cat pid)" | grep -qv Z || exit 0; sleep 0.2; done; exit 1"#;
    shell(folder.path(), interrupted, b"").exits(0);
}

#[test]
fn exported_vectors_stand_without_the_runner() {
    let folder = folder(&[]);
    shell(folder.path(), "bmpspec vectors --out out --revision draft-20", b"").exits(0);
    let read = |name: &str| std::fs::read(folder.path().join("out").join(name)).unwrap();
    let [bytes, capture, json] =
        ["bmp", "pcap", "json"].map(|kind| read(&format!("draft-20/examples/appendix-a-corrected.{kind}")));
    assert_eq!(crate::sessions(&capture), [bytes]);
    let [case, schema] =
        [json, read("schema.json")].map(|bytes| serde_json::from_slice::<serde_json::Value>(&bytes).unwrap());
    assert_eq!(case["events"].as_array().unwrap().iter().filter(|event| event["event"] == "announce").count(), 10);
    assert!(case.as_object().unwrap().keys().eq(schema["properties"].as_object().unwrap().keys()));
}

#[test]
fn a_route_of_an_undeclared_family_is_unsupported() {
    let subject = r#"{format: 1, name: n, decoder: raw, command: '"$BMPSPEC" decode - --format events', only: {family: [ipv4_unicast]}}"#;
    for case in ["link-local-next-hop", "label-stack"] {
        let script = format!("bmpspec test --subject s.yaml --revision v3 --filter families/{case} --format json");
        let ran = shell(folder(&[("s.yaml", subject.as_bytes())]).path(), &script, b"");
        assert_eq!(ran.json()["cases"][0]["verdict"], "unsupported", "{case}");
    }
}
