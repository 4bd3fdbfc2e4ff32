//! Errors and faults name their place and their cause.

use std::ops::Range;

use bmp::revisions::DRAFT_20;
use bmp::{Decode, List, Reader, Session};

use crate::{MARKER, PEER, frame, hex, message, open, update};

type Told = (String, Range<usize>);

/// Why a [`message`] cannot be decoded, or else each of its faults.
fn faults(text: &str) -> Vec<Told> {
    let (bytes, mut session, mut faults) = (message(text), Session::new(&DRAFT_20), Vec::new());
    match session.decode(frame(&bytes)) {
        Ok(message) => message.for_each_fault(|fault| faults.push((fault.to_string(), fault.span()))),
        Err(error) => faults.push((error.to_string(), error.span())),
    }
    faults
}

/// The only one.
#[track_caller]
fn told(text: &str) -> Told {
    let [only] = faults(text).try_into().unwrap();
    only
}

/// The body starts at byte 67.
#[track_caller]
fn in_update(body: &str) -> Told {
    told(&format!("03 00 {PEER} {}", update(body)))
}

#[test]
fn errors_have_offset_field_and_cause() {
    assert_eq!(told("03 02 0000"), ("per-peer header at byte 6 needs 42 bytes, with 2 left".into(), 6..8));
    assert_eq!(
        told(&format!("03 02 {PEER} 02 00")),
        ("FSM event at byte 49 needs 2 bytes, with 1 left".into(), 49..50)
    );
    assert_eq!(
        told(&format!("03 00 {PEER} ffffff00 {} 0013 02", &MARKER[8..])),
        ("BGP marker at byte 51 is 0, and must be 255".into(), 51..52)
    );
    assert_eq!(
        told(&format!("03 00 {PEER} {MARKER} 0012 02")),
        ("BGP length at byte 64 is 18, and must be at least 19".into(), 64..65)
    );
    assert_eq!(
        told(&format!("03 00 {PEER} {MARKER} 0013 04")),
        ("BGP type at byte 66 is 4, and must be 2, an UPDATE".into(), 66..67)
    );
    assert_eq!(
        in_update("0000 0000 21 00"),
        ("NLRI length at byte 71 is 33, and must be a length that the family allows".into(), 71..72)
    );
    assert_eq!(in_update("0000 0000 18 c0"), ("NLRI at byte 71 needs 4 bytes, with 2 left".into(), 71..73));
    assert_eq!(
        in_update("0000 0005 400102 0000"),
        ("origin at byte 74 has a length of 2, and must have 1".into(), 71..76)
    );
    assert_eq!(in_update("0000 0003 400102"), ("attribute value at byte 74 needs 2 bytes, with 0 left".into(), 74..74));
    assert_eq!(told("04 05 0001 0003 000000"), ("reason at byte 10 has a length of 3, and must have 2".into(), 6..13));
    assert_eq!(told(&format!("03 01 {PEER} 00000002")), ("Stats Count is 2, but there are 0".into(), 48..52));
}

#[test]
fn an_nlri_that_does_not_parse_says_why() {
    // The NLRIs of this MP_UNREACH_NLRI start at byte 77.
    let withdrawn = |family: &str, nlri: &str| {
        let length = 3 + hex(nlri).len();
        in_update(&format!("0000 {:04x} 800f {length:02x} {family} {nlri}", 3 + length))
    };
    assert_eq!(withdrawn("0001 01", "20 0a"), ("NLRI at byte 77 needs 5 bytes, with 2 left".into(), 77..79));
    assert_eq!(withdrawn("0001 04", "30 800000"), ("NLRI at byte 77 needs 7 bytes, with 4 left".into(), 77..81));
    assert_eq!(
        withdrawn("0001 04", "10 8000"),
        ("NLRI length at byte 77 is 16, and must be a length that labels and a prefix can fill".into(), 77..78)
    );
    assert_eq!(withdrawn("0019 46", "02 05 00"), ("NLRI at byte 77 needs 7 bytes, with 3 left".into(), 77..80));
    assert_eq!(withdrawn("0019 46", "02"), ("NLRI at byte 77 needs 2 bytes, with 1 left".into(), 77..78));
}

#[test]
fn a_second_mp_attribute_is_blamed_by_its_type() {
    assert_eq!(
        in_update("0000 000c 800f03 000201 800f03 000201"),
        ("attribute type at byte 78 is 15, and must be new to this UPDATE".into(), 78..79)
    );
}

#[test]
fn path_ids_that_contradict_the_tlv_say_which_way() {
    let declaring = |capability: &str, nlri: &str| {
        let pdu = update(&format!("0000 0000 {nlri}"));
        told(&format!("04 00 {PEER} 0006 0006 0000 {capability} 0007 {:04x} 0000 {pdu}", hex(&pdu).len())).0
    };
    assert_eq!(
        declaring("45 04 0001 01 03", "18 c63364"),
        "declared ADD-PATH for ipv4_unicast, but these bytes fit only without path IDs"
    );
    assert_eq!(
        declaring("41 04 0000fbf4", "00000001 18 c63364"),
        "declared no ADD-PATH for ipv4_unicast, but these bytes fit only with path IDs"
    );
}

#[test]
fn a_bad_index_is_blamed_by_its_two_bytes() {
    let beside_a_route =
        |tlv: &str| faults(&format!("04 00 {PEER} {tlv} 0007 0019 0000 {}", update("0000 0000 08 0a")));
    assert_eq!(
        beside_a_route("0005 0001 0002 78"),
        [("vrf_table_name has index 2, but the count of NLRIs is 1".into(), 52..54)]
    );
    assert_eq!(
        beside_a_route("8009 0004 8003 00007ed9"),
        [
            ("type 9 of PEN 32473 is not in the table route_monitoring_tlv".into(), 48..58),
            ("type 9 of PEN 32473 is for group 3, which is not defined".into(), 52..54)
        ]
    );
}

#[test]
fn an_update_that_is_lost_to_an_overrun_is_not_also_missing() {
    assert_eq!(
        told(&format!("04 00 {PEER} 0005 0009 0000 78")),
        ("TLV value at byte 54 needs 9 bytes, with 1 left".into(), 54..55)
    );
    assert_eq!(told(&format!("04 00 {PEER}")), ("there is no bgp_message TLV".into(), 48..48));
}

#[test]
fn a_bad_capability_is_blamed_by_its_open() {
    let (good, bad) = (open("02 00"), open("41 01 00"));
    let up = |sent, received| told(&format!("03 03 {PEER} {} {sent} {received}", "00".repeat(20)));
    assert_eq!(up(&bad, &good), ("the OPEN at byte 68 has a capability of the wrong length".into(), 68..102));
    assert_eq!(up(&good, &bad), ("the OPEN at byte 101 has a capability of the wrong length".into(), 101..135));
}

/// RFC 7854 §4.7.
#[test]
fn a_mirrored_message_may_be_broken_if_the_router_says_so() {
    let mirrored =
        |tlvs: &str| Vec::from_iter(faults(&format!("03 06 {PEER} {tlvs}")).into_iter().map(|fault| fault.1));
    let broken = format!("0000 0013 {MARKER} 0012 04");
    assert_eq!(mirrored(&format!("0001 0002 0000  {broken}")), []);
    assert_eq!(mirrored(&format!("0001 0002 0001  {broken}")), vec![54..77; 1]);
    assert_eq!(mirrored(&format!("0001 0002 0000  0001 0001 00  {broken}")), vec![54..59; 1]);
}

#[test]
fn a_value_of_your_own_fails_at_its_last_item() {
    let error = List::<u32>::decode(&mut Reader::new(&[0; 11])).unwrap_err();
    assert_eq!(error.to_string(), "the value at byte 8 needs 4 bytes, with 3 left");

    let (bytes, mut session) = (message("03 04 0002 0001 78  0063 0001 78"), Session::auto());
    let tlvs = session.decode(frame(&bytes)).unwrap().tlvs();
    assert_eq!(Vec::from_iter(tlvs.map(|tlv| tlv.parse::<u16>().unwrap_err().field())), ["sys_name", "TLV"]);
}
