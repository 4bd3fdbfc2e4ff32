//! The model router passes, and each of its quirks gets the verdict that the RFCs give it.

use std::thread;

use serde_json::Value;

use super::faults::Quirk;
use super::model;
use crate::{Ran, folder, shell};

/// Runs the cases that `filter` picks against a model router.
fn judge(quirk: Quirk, revision: &str, filter: &str, timeout: f64) -> Ran {
    let router = model::start(quirk, revision != "v3");
    let subject = format!(
        "format: 1
name: model
revisions: [{revision}]
router:
  bgp: {}
  station: {}
  peer_address: 127.0.0.2
  peer_as: 64500
  next_hop: 203.0.113.1
  ipv6_next_hop: 2001:db8::1
  offers: [pre_policy, post_policy, loc_rib, rib_out_pre, rib_out_post, ipv6, vpn, vrf, policy, add_path, stats, mirroring]
  second_peer: {{peer_address: 127.0.0.3, peer_as: 64501}}
  vrf: {{peer_address: 127.0.0.4, rd: '64497:100', table_name: red}}
  table_name: global
  stats_interval: 1
  clock_tolerance: 0.1",
        router.bgp, router.station
    );
    let script = format!("bmpspec test --subject s.yaml --format json --timeout {timeout} --filter router/{filter}");
    shell(folder(&[("s.yaml", subject.as_bytes())]).path(), &script, b"")
}

fn cases(ran: &Ran) -> Vec<Value> {
    assert!(ran.code < 2, "{}", ran.err);
    ran.json()["cases"].as_array().unwrap().clone()
}

/// Each row is a quirk, a scenario, and its verdict, level and reason. They mostly wait, so several run at once.
fn expect(revision: &str, rows: &[(Quirk, &str, &str)]) {
    for batch in rows.chunks(5) {
        thread::scope(|scope| {
            for &(quirk, id, due) in batch {
                scope.spawn(move || {
                    let case = cases(&judge(quirk, revision, id, 2.0)).remove(0);
                    let [verdict, level, reason] =
                        ["verdict", "level", "reason"].map(|key| case[key].as_str().unwrap_or(""));
                    let (outcome, words) = due.split_once(": ").unwrap_or((due, ""));
                    let is_as_due = format!("{verdict} {level}").starts_with(outcome) && reason.contains(words);
                    assert!(is_as_due, "{quirk:?} should get {due:?}, and got {case}");
                });
            }
        });
    }
}

#[test]
fn a_right_router_passes() {
    thread::scope(|scope| {
        for topic in ["policy/", "vpn/", "time/", "rib-out/", "tlvs/", "views/", "add-path/", "attributes/"] {
            scope.spawn(move || {
                for case in cases(&judge(Quirk::None, "draft-20", topic, 8.0)) {
                    assert_eq!(case["verdict"], "pass", "{case}");
                }
            });
        }
    });
}

#[test]
fn what_the_rfcs_allow_fails_no_must() {
    expect(
        "v3",
        &[
            (Quirk::ZeroTimestamps, "time/routes", "unsupported: timestamps are zero"),
            (Quirk::ClockSlightlyAhead, "time/routes", "pass"),
            (Quirk::MirrorsNothing, "mirror/verbatim", "unsupported: §4.7"),
            (Quirk::MirrorsSample, "mirror/verbatim", "pass"),
            (Quirk::VrfIsLocalInstance, "vpn/vrf-peer", "pass"),
            (Quirk::OwnPathIds, "add-path/two-paths", "pass"),
            (Quirk::OwnPathIds, "add-path/same-ids", "fail should: with path ID 93"),
            (Quirk::AddsLocalPref, "attributes/ipv4", "pass"),
            (Quirk::AddsLocalPref, "attributes/nothing-added", "fail should: local_pref"),
            (Quirk::CountsAfterPolicy, "policy/stats", "pass"),
            (Quirk::CountsAfterPolicy, "policy/stats-received", "fail should: statistic 7 says 2"),
            (Quirk::PeerUpDatedAtBoot, "time/peer-up", "fail should: before the peer connected"),
            (Quirk::PassesNothingOn, "rib-out/routes", "unsupported: has not passed"),
            (Quirk::EndsTheSession, "routes/ipv4", "unsupported: Maximum Number of Prefixes Reached"),
            (Quirk::None, "tlvs/sequence", "unsupported: v3 has no sequence_number TLV"),
        ],
    );
}

#[test]
fn false_content_fails_a_must() {
    expect(
        "v3",
        &[
            (Quirk::RejectedShowsAfter, "policy/rejected-after", "fail must: the policy rejects it"),
            (Quirk::RejectedMissingBefore, "policy/rejected-before", "fail must: 3 of 5 routes are missing"),
            (Quirk::ChangeShowsBefore, "policy/changed-before", "fail must: med 1, and is reported with 500"),
            (Quirk::ChangeMissingAfter, "policy/changed-after", "fail must: med 500, and is reported with 1"),
            (Quirk::RejectionsNotCounted, "policy/stats", "fail must: statistic 0 says 0"),
            (Quirk::VpnAsWithdrawals, "vpn/ipv4", "fail must: 4 of 4 routes are missing"),
            (Quirk::VpnLosesRd, "vpn/ipv6", "fail must: under RD 0:0 is there"),
            (Quirk::VpnLosesLabel, "vpn/labels-ipv4", "fail must: labels [1001]"),
            (Quirk::VrfPeerIsGlobal, "vpn/vrf-peer", "fail must: its Peer Up has peer type 0"),
            (Quirk::VrfRoutesAreGlobal, "vpn/vrf-peer", "fail must: a later message has peer type 0"),
            (Quirk::DatedAtSessionStart, "time/routes", "fail must: before the peer announced"),
            (Quirk::DatedInTheFuture, "time/loc-rib", "fail must: after its message arrived"),
            (Quirk::RibOutLacksOwnAs, "rib-out/attributes", "fail must: as_path 64497 64501 65540"),
            (Quirk::RibOutLacksWithdrawals, "rib-out/routes", "fail must: 203.0.113.128/26 is there"),
            (Quirk::RibOutLacksOFlag, "rib-out/routes", "fail must: 2 of 2 routes are missing"),
            (Quirk::LocRibLacksIpv6, "views/loc-rib-ipv6", "fail must: 2 of 2 routes are missing"),
            (Quirk::MirrorsAltered, "mirror/verbatim", "fail must: the peer sent none like it"),
        ],
    );
}

#[test]
fn false_tlvs_fail_a_must() {
    expect(
        "draft-20",
        &[
            (Quirk::WrongTableName, "tlvs/table-name", "fail must: has the name \"red\""),
            (Quirk::WrongTableName, "vpn/vrf-name", "fail must: has the name \"global\""),
            (Quirk::SequenceGoesOn, "tlvs/sequence", "fail must: was due"),
            (Quirk::IndexesFromZero, "time/tlvs", "fail must: Timestamp TLV of type adj_rib_in"),
            (Quirk::DatedAtSessionStart, "time/tlvs", "fail must: before the peer announced"),
        ],
    );
}

#[test]
fn a_refusal_is_told_in_words() {
    judge(Quirk::RefusesTheAs, "v3", "start/", 0.5).exits(2).says("NOTIFICATION 2/2 (OPEN Message Error: Bad Peer AS)");
}

#[test]
fn offers_follow_a_version_on_standard_error() {
    let run_with = |keys: &str| {
        let subject = format!(
            "{{format: 1, name: n, version: 'echo routed 9.1 >&2', command: 'exit 3',
              router: {{peer_address: 127.0.0.2, peer_as: 1, next_hop: 192.0.2.1, offers: [], {keys}}}}}"
        );
        shell(
            folder(&[("s.yaml", subject.as_bytes())]).path(),
            "bmpspec test --subject s.yaml --filter views/loc-rib",
            b"",
        )
    };
    run_with("offers_since: {'10.0': [loc_rib]}").exits(1).says("routed 9.1").says("nothing was tested");
    run_with("offers_since: {'9.1': [loc_rib]}").exits(2).says("exit status: 3");
    run_with("offers_since: {new: [loc_rib]}").exits(2).says("is no version number");
    run_with("offers_since: {'9': [vrf]}").exits(2).says("needs the key `vrf`");
    run_with("clock_tolerance: -1").exits(2).says("from 0 to 60");
}

#[test]
fn no_run_passes_under_a_revision_that_the_router_does_not_speak() {
    let cases = cases(&judge(Quirk::None, "draft-21", "routes/ipv4", 8.0).exits(1));
    assert_eq!([&cases[0]["verdict"], &cases[1]["id"]], ["pass", "router/feed/session/revision"]);
}
