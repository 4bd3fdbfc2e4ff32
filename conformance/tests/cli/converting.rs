//! `convert`, against bytes from the drafts.

use crate::wire::{self, PEER, hex};
use crate::{Ran, run};

/// Two routes, with `{}` for any path IDs.
fn update(ids: [&str; 2]) -> String {
    let [first, second] = ids;
    let length = 0x33 + (first.len() + second.len()) / 2;
    format!(
        "{length:04x} 0000 {} {length:04x} 02 0000 0014 40010100 4002060201 0000fbf4 400304c0000201 {first} 180a0001 {second} 180a0002",
        "ff".repeat(16)
    )
}

fn monitoring(tlvs: &str) -> Vec<u8> {
    wire::message(4, 0, &hex(&format!("{PEER} {tlvs}")))
}

fn convert(from: &str, to: &str, input: &[u8]) -> Ran {
    run(&format!("convert - --revision {from} --to {to}"), input).exits(0)
}

#[test]
fn v3_goes_to_every_revision_and_back() {
    let stats = wire::message(3, 1, &hex(&format!("{PEER} 00000001 0007 0008 0000000000000002")));
    let session = [wire::session(2), stats].concat();
    for revision in &bmp::revisions::ALL[1..] {
        let converted = convert("auto", revision.name, &session);
        assert_eq!((converted.err.as_str(), &convert(revision.name, "v3", &converted.bytes).bytes), ("", &session));
        assert_eq!(run(&format!("check - --revision {} --deny warnings", revision.name), &converted.bytes).code, 0);
    }
}

#[test]
fn groups_take_each_form() {
    let pdu = update(["", ""]);
    let in_20 = monitoring(&format!("0004 0004 8001 0001 0002  0005 0001 8001 78  0007 {pdu}"));
    let in_12 = monitoring(&format!("0003 0001 0003 78  0004 {pdu}  0005 0006 0000 0003 0001 0002"));
    assert_eq!(convert("draft-20", "draft-12", &in_20).bytes, in_12);
    assert_eq!(convert("draft-12", "draft-20", &in_12).bytes, in_20);
    let lone = monitoring(&format!("0003 0001 0009 78  0004 {pdu}  0005 0004 0000 0009 0002"));
    assert_eq!(convert("draft-12", "draft-21", &lone).bytes, monitoring(&format!("0002 0001 0002 78  0004 {pdu}")));
}

#[test]
fn stateless_parsing_takes_each_form() {
    let pdu = update(["00000001", "00000002"]);
    let in_19 = monitoring(&format!("0001 0006 0000 45 04 0001 01 03  0004 {pdu}"));
    let in_15 = monitoring(&format!("0001 0005 0000 00 0001 01 01  0002 {pdu}"));
    let in_12 = monitoring(&format!("0004 {pdu}  0006 0001 0000 01  0007 0001 0000 01  0008 0001 0000 00"));
    assert_eq!(
        [convert("draft-19", "draft-15", &in_19).bytes, convert("draft-19", "draft-12", &in_19).bytes],
        [in_15.clone(), in_12.clone()]
    );
    assert_eq!(
        [convert("draft-15", "draft-19", &in_15).bytes, convert("draft-12", "draft-19", &in_12).bytes],
        [in_19.clone(), in_19]
    );
}

#[test]
fn timestamps_are_renumbered_and_lengthened() {
    let pdu = update(["", ""]);
    let in_21 = monitoring(&format!("0004 {pdu}  0007 0005 0000 02 6553f100"));
    assert_eq!(
        convert("draft-21", "draft-20", &in_21).bytes,
        monitoring(&format!("0003 0009 0000 01 6553f100 00000000  0007 {pdu}"))
    );
}

#[test]
fn what_the_target_cannot_carry_is_counted() {
    let pdu = update(["", ""]);
    let status = monitoring(&format!(
        "0004 {pdu}  0005 0004 0001 00000002  0005 0004 0002 00000002  0007 0001 0000 aa  0064 0001 0000 bb  8001 0004 0000 00007ed9"
    ));
    let to_20 = convert("draft-19", "draft-20", &status)
        .says("lost 2 times on the way to draft-20: path_status in route_monitoring_tlv, which has no number there");
    assert_eq!(
        to_20.says("whose numbers mean something else").bytes,
        monitoring(&format!("0007 {pdu}  0064 0001 0000 bb  8001 0004 0000 00007ed9"))
    );
    convert("draft-19", "draft-17", &status)
        .says("lost 1 time on the way to draft-17: enterprise types in route_monitoring_tlv, with no encoding there");

    // With their TLV gone, the flags in force go into the header.
    let deferred = wire::message(4, 0, &hex(&format!("0001 {} 0002 0001 0000 40  0007 {pdu}", &PEER[5..])));
    assert_eq!(convert("draft-20", "v3", &deferred).says("extended_flags").bytes[..8], hex("03 00000063 00 00 40"));

    // Only the TLV says that these bytes have a path ID.
    let ambiguous = monitoring(&format!("0001 0006 0000 45 04 0001 01 03  0004 {}", update(["180a0008", "180a0009"])));
    convert("draft-19", "v3", &ambiguous).says("whose routes now read differently");
}

#[test]
fn the_name_of_the_output_chooses_its_format() {
    let written = |arguments: &str| {
        let script = format!("bmpspec convert - --to v3 {arguments} && cat out.*");
        crate::shell(crate::folder(&[]).path(), &script, &wire::session(1)).exits(0).bytes
    };
    assert_eq!(written("-o out.PCAP"), run("convert - --to v3 --format pcap", &wire::session(1)).exits(0).bytes);
    assert!(written("-o out.hex").starts_with(b"03000000"));
    assert_eq!([written("-o out.bmp"), written("-o out.pcap --format raw")], [wire::session(1), wire::session(1)]);
}
