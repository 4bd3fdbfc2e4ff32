//! Collectors that are judged by the table that `station.query` prints.

use crate::collector::{Quirk, test};
use crate::subjects::{DECODE, with_verdict};
use crate::{folder, shell};

#[test]
fn a_right_collector_passes_the_cases_about_state() {
    for quirk in [Quirk::None, Quirk::KeepsClosedSessions] {
        let ran = test(quirk, "", "--filter state/ --deny warnings").0.exits(0);
        // It has no MED.
        assert_eq!(with_verdict(&ran, "unsupported"), ["state/replaced-whole".into()].into(), "{quirk:?}");
        assert!(with_verdict(&ran, "pass").len() >= 35);
    }
}

#[test]
#[ignore = "takes half a minute"]
fn a_right_collector_passes_the_whole_suite() {
    let ran = test(Quirk::None, "", "").0.exits(0);
    assert!(ran.json()["levels"]["must"]["pass"].as_u64().unwrap() > 250);
}

#[test]
fn each_wrong_collector_fails() {
    for (quirk, case) in [
        (Quirk::KeepsFirstAnnouncement, "replaced"),
        (Quirk::IgnoresWithdrawals, "withdrawn"),
        (Quirk::WithdrawsEveryPath, "one-path"),
        (Quirk::WithdrawsFromEveryView, "one-view"),
        (Quirk::WithdrawsFromEveryFamily, "one-family"),
        (Quirk::IgnoresPeerDown, "peer-down"),
        (Quirk::PeerDownClearsOneView, "peer-down-all-views"),
        (Quirk::PeerDownClearsEveryPeer, "peer-down"),
        (Quirk::PeerUpRevivesRoutes, "peer-returns"),
        (Quirk::MergesDistinguishers, "vrf-peers"),
        (Quirk::MergesDistinguishers, "loc-ribs"),
        (Quirk::LosesDefaultRoutes, "default-routes"),
        (Quirk::HoldsAtMost4096, "half-withdrawn"),
        (Quirk::MergesRouters, "two-routers"),
        (Quirk::SharesCapabilities, "two-routers-add-path"),
        (Quirk::SharesCapabilities, "two-routers-no-add-path"),
        (Quirk::CloseClearsEveryRouter, "other-router-leaves"),
        (Quirk::ReconnectionRevivesRoutes, "reconnects-without-a-route"),
    ] {
        let ran = test(quirk, "", &format!("--filter state/{case} --deny warnings")).0;
        assert_eq!(with_verdict(&ran, "fail"), [format!("state/{case}")].into(), "{quirk:?}: {}", ran.json());
    }
}

#[test]
fn a_case_is_not_blamed_for_what_others_left() {
    let results = test(Quirk::WearsOut, "", "--filter state/").0.exits(0).json();
    assert!(results["cases"].as_array().unwrap().iter().any(|case| case["after_others"].is_string()));
}

#[test]
fn a_subject_can_ask_for_fresh_processes() {
    let (ran, shared) = test(Quirk::None, "", "--filter state/peer-down-");
    let (_, fresh) = test(Quirk::None, "  fresh: true", "--filter state/peer-down-");
    assert!(shared <= 3 && fresh > with_verdict(&ran, "pass").len() + 1, "{shared} and {fresh}");
}

#[test]
fn a_query_that_shows_no_marker_says_why() {
    let with_query = |query: &str| {
        let subject = format!(
            "{{format: 1, name: n, timeout: 0.5, command: '\"$BMPSPEC\" check --listen {{port}} --duration 10', station: {{query: '{query}'}}}}"
        );
        shell(folder(&[("s.yaml", subject.as_bytes())]).path(), "bmpspec test --subject s.yaml", b"").exits(2)
    };
    with_query("echo refused >&2; exit 7").says("within 500ms").says("exit status: 7. refused");
    with_query("echo 404 Not Found").says("no event");
    with_query("echo []").says("gave no `announce`: []");
    with_query("./no-such-client").says("cannot be run");
}

#[test]
fn a_misspelt_name_is_told() {
    for (line, complaint) in [
        ("events: {announce: [prefix, peer_asn]}", "in `events`, \"peer_asn\" is no key"),
        ("only: {family: [ipv4_unicast, ipv6-unicast]}", "\"ipv6-unicast\" is no family"),
        ("map: [{set: {event: announce, rib: adj_rib_pre}}]", "\"adj_rib_pre\" is not adj_rib_in_pre,"),
    ] {
        let subject = format!("format: 1\nname: n\ndecoder: raw\ncommand: '{DECODE}'\n{line}");
        let folder = folder(&[("s.yaml", subject.as_bytes())]);
        let test = "bmpspec test --subject s.yaml --revision v3 --filter state/withdrawn";
        shell(folder.path(), test, b"").says(complaint);
        shell(folder.path(), &format!("{test} --deny warnings"), b"").exits(2).says(complaint);
    }
}

#[test]
fn a_decoder_is_not_passed_on_several_sessions() {
    let ran = crate::subjects::test(DECODE, "--revision v3 --filter state/").exits(0);
    assert!(with_verdict(&ran, "unsupported").contains("state/two-routers"));
    assert!(with_verdict(&ran, "pass").contains("state/peer-returns"));
}

#[test]
fn impossible_turns_are_refused() {
    for (turns, complaint) in [
        ("{session: 2, wire: ''}", "session 2 is neither open nor the next"),
        ("{session: 1, replaces: 0, wire: ''}, {session: 0, wire: ''}", "session 0 is neither open"),
        ("{session: 0, replaces: 0, wire: ''}", "only a new session"),
    ] {
        let file =
            format!("format: 1\ncases:\n- {{id: a/b, title: t, rules: [station.routes], wire: '', then: [{turns}]}}");
        shell(folder(&[("v.yaml", file.as_bytes())]).path(), "bmpspec test --vectors v.yaml", b"")
            .exits(2)
            .says(complaint);
    }
}
