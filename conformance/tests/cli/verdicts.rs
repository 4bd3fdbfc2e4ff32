//! What passes and what fails through `--exec`, and at which level.

use crate::subjects::{DECODE, test, with_verdict};
use crate::{folder, shell};

/// The verdict and level of one case, for our decoder with a filter behind it.
fn judged(filter: &str, case: &str, revision: &str) -> String {
    let results = test(&format!("{DECODE} | {filter}"), &format!("--revision {revision} --filter {case}")).json();
    let case = &results["cases"][0];
    format!("{} {}", case["verdict"].as_str().unwrap(), case["level"].as_str().unwrap())
}

#[test]
fn a_route_withdrawn_before_it_is_announced_fails() {
    let swap_last_two = "sed -n '1,2p; 3h; 4{p;g;p}; 5,$p'";
    let case = "crossed/adj-rib-in-pre/ipv4-unicast";
    let withdrawals_first =
        r#"awk '/"withdraw"/{print;next} /"announce"/{held=held $0 "\n";next} {print} END{printf "%s",held}'"#;
    assert_eq!(judged("cat", case, "v3"), "pass must");
    assert_eq!(judged(withdrawals_first, case, "v3"), "fail must");
    assert_eq!(judged(swap_last_two, "update/prefix-lengths", "v3"), "pass must", "two routes may change places");
}

#[test]
fn an_optional_event_may_be_missing_but_not_wrong() {
    let case = "families/unknown-afi";
    assert_eq!(judged("sed 3d", case, "v3"), "pass should");
    assert_eq!(judged("sed 3s/64510/64511/", case, "v3"), "fail should");
}

#[test]
fn a_case_about_a_key_that_is_never_printed_is_unsupported() {
    let case = "attributes/communities";
    assert_eq!(judged(r#"sed -E 's/"communities":\[[^]]*\],//'"#, case, "v3"), "unsupported must");
    assert_eq!(judged(r#"sed -E 's/"communities":\["[^"]*",/"communities":[/'"#, case, "v3"), "fail must");
}

#[test]
fn a_station_that_ignores_the_version_fails() {
    let as_version_4 = format!(r"perl -0777 -pe 's/\x05(?=\0\0\0.\0)/\x04/s' | {DECODE}");
    assert_eq!(with_verdict(&test(&as_version_4, "--revision draft-20 --filter framing/version-5"), "fail").len(), 1);
}

#[test]
fn two_events_are_not_enough() {
    let ran = test(&format!("{DECODE} | head -2"), "--revision draft-20 --filter index/").exits(1);
    let results = ran.json();
    let passes = results["cases"].as_array().unwrap().iter().filter(|case| case["verdict"] == "pass");
    assert!(passes.into_iter().all(|case| case["level"] != "must"));
}

#[test]
fn a_failed_should_fails_the_run_only_when_denied() {
    let command = format!(r#"{DECODE} | sed 's/"red"/"blue"/'"#);
    let case = "--revision draft-20 --filter index/after-withdrawals";
    let results = test(&command, case).exits(0).json();
    assert_eq!([&results["cases"][0]["verdict"], &results["cases"][0]["level"]], ["fail", "should"]);
    assert_eq!(results["passed"], true);
    let denied = test(&command, &format!("{case} --deny warnings")).exits(1).json();
    assert!(denied["cases"][0]["evidence"]["rerun"].as_str().unwrap().contains("--deny warnings"));
}

#[test]
fn a_failure_has_the_end_of_standard_error_and_the_timeout() {
    let command = format!("{DECODE} | grep -v termination; seq 5000 >&2; echo the cause >&2");
    let results = test(&command, "--timeout 20 --revision v3 --filter session/whole-life").exits(1).json();
    let evidence = &results["cases"][0]["evidence"];
    let stderr = evidence["stderr"].as_str().unwrap();
    assert!(stderr.trim_end().ends_with("the cause") && stderr.len() < 5000, "{stderr}");
    assert!(evidence["rerun"].as_str().unwrap().contains("--timeout 20"));
}

#[test]
fn only_declared_revisions_are_counted() {
    let subject = format!("{{format: 1, name: n, decoder: raw, command: '{DECODE}', revisions: [v3]}}");
    let folder = folder(&[("s.yaml", subject.as_bytes())]);
    shell(folder.path(), "bmpspec test --subject s.yaml --filter session/whole-life", b"")
        .exits(0)
        .says("1 case in 1 run. must: 1 pass\n");
}

#[test]
fn a_route_that_is_not_named_is_unsupported() {
    assert_eq!(judged(r#"sed -E 's/,"nlri":"[^"]*"//'"#, "families/evpn", "v3"), "unsupported must");
    let without_rd = r#"sed -E '/"withdraw"/s/,"rd":"[^"]*"//'"#;
    assert_eq!(judged(without_rd, "crossed/adj-rib-in-pre/ipv4-vpn", "v3"), "unsupported must");
}

#[test]
fn no_output_costs_another_file() {
    let folder = folder(&[("kept", b"format: 1\n")]);
    let test = |arguments: &str| shell(folder.path(), &format!("bmpspec test --revision v3 {arguments}"), b"");
    test("--exec true --write-known-failures kept").exits(1).says("the set-up is broken");
    test("--exec 'sh kept' --random 1 --save kept").exits(2).says("it is an input");
    test("--random 1 --save r.json --report ./r.json").exits(2).says("named for two outputs");
    assert_eq!(std::fs::read(folder.path().join("kept")).unwrap(), b"format: 1\n");
}
