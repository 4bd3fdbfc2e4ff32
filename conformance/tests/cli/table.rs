//! `decode --format table`, and the flags that narrow any format.

use crate::wire::{self, PEER, hex, message, pdu};
use crate::{Ran, run};

fn prefixes(ran: Ran) -> Vec<String> {
    ran.exits(0).lines().iter().map(|event| event["prefix"].as_str().unwrap_or("none").into()).collect()
}

fn monitoring(update: &str) -> Vec<u8> {
    message(3, 0, &hex(&format!("{PEER} {}", pdu(2, update))))
}

/// An UPDATE with one MP attribute.
fn multiprotocol(kind: u8, value: &str) -> Vec<u8> {
    let attributes = format!("40010100 400200 80{kind:02x}{:02x} {value}", hex(value).len());
    monitoring(&format!("0000 {:04x} {attributes}", hex(&attributes).len()))
}

fn session(name: &[u8], number: u8) -> Vec<u8> {
    [wire::initiation(name), wire::peer_up(), wire::route(number), message(3, 5, &hex("0001 0002 0000"))].concat()
}

#[test]
fn a_withdrawn_route_is_gone_and_the_rest_are_their_events() {
    let input = [wire::session(3), monitoring("0004 180a0001 0000")].concat();
    let events = run("decode - --format events", &input).lines();
    let stands = |event: &serde_json::Value| event["event"] == "announce" && event["prefix"] != "10.0.1.0/24";
    let table = run("decode - --format table", &input).lines();
    assert_eq!(table, Vec::from_iter(events.into_iter().filter(stands)));
    assert_eq!(table.len(), 2);
}

#[test]
fn a_router_that_returns_replaces_its_own_routes_alone() {
    let input = [session(b"r1", 1), session(b"r2", 2), session(b"r1", 3)].concat();
    assert_eq!(prefixes(run("decode - --format table", &input)), ["10.0.2.0/24", "10.0.3.0/24"]);
    assert_eq!(prefixes(run("decode - --format table --router r2", &input)), ["10.0.2.0/24"]);
}

#[test]
fn an_evpn_withdrawal_need_not_repeat_the_label() {
    let rd = "0000fbf400000001";
    let segment = "00".repeat(10);
    for (kind, fields) in
        [(1, "00000005"), (2, "00000005 30 020000000001 20 c0000201"), (5, "00000005 18 c6336400 00000000")]
    {
        let nlri = |fields: &str, label: &str| {
            let body = format!("{rd} {segment} {fields} {label}");
            format!("{kind:02x} {:02x} {body}", hex(&body).len())
        };
        let other_tag = fields.replacen("00000005", "00000006", 1);
        let announced = format!("0019 46 04 c0000201 00 {} {}", nlri(fields, "000641"), nlri(&other_tag, "000641"));
        let withdrawn = format!("0019 46 {}", nlri(fields, "000000"));
        let input = [wire::session(0), multiprotocol(14, &announced), multiprotocol(15, &withdrawn)].concat();
        let table = run("decode - --format table", &input).lines();
        assert_eq!(
            Vec::from_iter(table.iter().map(|route| &route["nlri"])),
            [&nlri(&other_tag, "000641").replace(' ', "")]
        );
    }
}

#[test]
fn each_flag_narrows_each_format() {
    let input = wire::session(3);
    for format in ["text", "json", "events", "table"] {
        let printed = |flags: &str| run(&format!("decode - --format {format} {flags}"), &input).exits(0);
        for flags in ["--prefix 10.0.1.0/24", "--message 3", "--peer 192.0.2.1 --prefix 10.0.1.0/24"] {
            let out = printed(flags).out;
            assert!(out.contains("10.0.1.0/24") && !out.contains("10.0.2.0/24"), "{format} {flags}: {out}");
        }
        for flags in ["--prefix 10.0.0.0/16", "--peer 192.0.2.9", "--router nobody", "--message 99"] {
            assert_eq!(printed(flags).says("nothing matches").out, "", "{format} {flags}");
        }
    }
    run("decode - --prefix 10.0.1.0", &input).exits(2).says("an address and a length");
    run("decode - --prefix 10.0.1.7/24", &input).exits(2).says("no host part");
}

#[test]
fn the_limit_is_on_the_routes_that_stand() {
    let input = [wire::session(3), wire::route(1), wire::route(2)].concat();
    assert_eq!(prefixes(run("decode - --format table --limit routes=3", &input)).len(), 3);
    run("decode - --format table --limit routes=2", &input).exits(2).says("message 4").says("`--limit routes=N`");
}
