//! Below the limits, time and memory grow no faster than input and output.
//!
//! Each input holds two large counts. Work that multiplied them would take many minutes, and so meet the cap on CPU time.

use crate::limits::{capped, from_many};
use crate::wire::{self, PEER, hex};

const ROUTES: usize = 15_000;

fn update(withdrawn: &[u8], attributes: &[u8], announced: &[u8]) -> Vec<u8> {
    let counted = |bytes: &[u8]| [&(bytes.len() as u16).to_be_bytes(), bytes].concat();
    let body = [&counted(withdrawn), &counted(attributes), announced].concat();
    [&[0xff; 16][..], &(body.len() as u16 + 19).to_be_bytes(), &[2], &body].concat()
}

fn tlv(code: u16, index: u16, value: &[u8]) -> Vec<u8> {
    [&[code, value.len() as u16, index].map(u16::to_be_bytes).concat(), value].concat()
}

/// A draft-20 message with one withdrawal and many announcements.
fn monitoring(tlvs: &[u8]) -> Vec<u8> {
    let announced = Vec::from_iter((0..ROUTES).flat_map(|number| [16, (number >> 8) as u8 + 1, number as u8]));
    wire::message(4, 0, &[&hex(PEER), tlvs, &tlv(7, 0, &update(&[8, 10], &[], &announced))].concat())
}

#[track_caller]
fn gets_through(commands: &[&str], input: &[u8]) {
    for command in commands {
        let ran = capped(command, input);
        assert!(matches!(ran.code, 0 | 1) && !ran.bytes.is_empty(), "{command}: {:.500}", ran.err);
    }
}

const ALL_BUT_EVENTS: [&str; 4] = ["check in", "decode in", "decode in --format json", "convert in --to draft-12"];
const EVENTS: [&str; 1] = ["decode in --format events"];

#[test]
fn many_routes_with_as_many_groups() {
    // The highest ID comes first.
    let ids = || (1..=ROUTES as u16).rev();
    let groups = ids().flat_map(|id| tlv(4, 0x8000 | id, &[1, id + 1].map(u16::to_be_bytes).concat()));
    let input = monitoring(&Vec::from_iter(groups.chain(ids().flat_map(|id| tlv(5, 0x8000 | id, b"x")))));
    gets_through(&ALL_BUT_EVENTS, &input);
    assert_eq!(capped(EVENTS[0], &input).out.matches("vrf_table_name").count(), 2 * ROUTES);
}

#[test]
fn many_routes_with_many_tlvs_for_all() {
    // Events would rightly repeat each for every route.
    gets_through(&ALL_BUT_EVENTS, &monitoring(&tlv(99, 0, &[]).repeat(160_000)).repeat(2));
    // Unless it is malformed, as an empty name is.
    gets_through(&EVENTS, &monitoring(&tlv(5, 0, &[]).repeat(160_000)));
}

#[test]
fn many_attributes_that_depend_on_another() {
    let as4_paths = update(&[], &hex("c0 11 00").repeat(21_000), &[]);
    gets_through(&["check in"], &wire::message(3, 0, &[hex(PEER), as4_paths].concat()).repeat(60));
}

#[test]
fn many_sessions_with_large_group_ids() {
    let tlvs = [tlv(4, 0xffff, &hex("0001 0002")), tlv(7, 0, &hex(&wire::update(1)))].concat();
    let input = from_many(5000, 0x18, &wire::message(4, 0, &[hex(PEER), tlvs].concat()).repeat(4));
    gets_through(&["check in", "convert in --to draft-21 --format pcap"], &input);
}

#[test]
fn many_entries_with_one_large_layout_or_with_none() {
    let overlay = |layout: &str| {
        let fields =
            |kind| Vec::from_iter((0..64).map(|number| format!("{{name: f{number}, type: {kind}}}"))).join(",");
        let entries = (100..10_000).map(|code| format!("entry_{code}: {{code: {code}{layout}}}"));
        format!(
            "format: 1\napplies_to: [draft-20]\nlayouts: {{row: {{fields: [{}]}}, grid: {{fields: [{}]}}}}
tables: {{route_monitoring_tlv: {{entries: {{{}}}}}}}",
            fields("u8"),
            fields("row"),
            Vec::from_iter(entries).join(",\n ")
        )
    };
    gets_through(&["generate c --overlay in"], overlay(", layout: grid").as_bytes());
    capped("generate c --overlay in", overlay("").as_bytes()).exits(2).says("there is no layout");
}

#[test]
fn many_losses_in_a_vector() {
    let wire = "times300000(lost(00)00)";
    let file = format!("{{format: 1, cases: [{{id: mine/a, title: t, rules: [capture.gap], wire: '{wire}'}}]}}");
    gets_through(&["test --vectors in --filter mine/ --revision v3"], file.as_bytes());
}
