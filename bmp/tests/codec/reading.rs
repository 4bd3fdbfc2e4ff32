//! What decoded values say of themselves, against the bytes that they came from.

use bmp::bgp::{AsWidth, Encoding, Family, FamilySet, Prefix, Update};
use bmp::revisions::{DRAFT_12, DRAFT_20, V3};
use bmp::{Decode, Encode, List, Message, Peer, Reader, Revision, Session};

use crate::{PEER, frame, hex, message, open, update};

fn decoded(bytes: &[u8], path_ids: FamilySet) -> Update<'_> {
    let mut encoding = Encoding::default();
    encoding.path_ids = path_ids;
    Update::decode(&mut Reader::new(bytes), encoding).unwrap()
}

/// How the last of some messages, which is Route Monitoring, is declared to be written.
fn declared(revision: &'static Revision, messages: &[&str]) -> Encoding {
    let mut session = Session::new(revision);
    let mut read = |text| match session.decode(frame(&message(text))).unwrap() {
        Message::RouteMonitoring(monitoring) => Some(monitoring.update().unwrap().declared()),
        _ => None,
    };
    Vec::from_iter(messages.iter().map(|text| read(text))).pop().flatten().unwrap()
}

#[test]
fn every_part_of_an_update_predicts_its_length() {
    let nlri = "00000007 70 000641 0000fbf400000001 c63364";
    let attributes = format!(
        "400101 00  400206 0201 0000fbf4  400600  c00708 0000fbf4 c0000201  c00706 fbf4 c0000201  c00804 fbf40001
         800e24 0001 80 0c 0000000000000000 c0000201 00 {nlri}"
    );
    let bytes = hex(&update(&format!("0000 {:04x} {attributes}", hex(&attributes).len())));
    let update = decoded(&bytes, FamilySet::ALL);
    assert_eq!(
        (update.span(), update.encoded_len(), update.to_bytes()),
        (0..bytes.len(), bytes.len(), Ok(bytes.clone()))
    );
    let lengths = update.attributes().map(|attribute| attribute.value().unwrap().encoded_len());
    assert_eq!(Vec::from_iter(lengths), [1, 6, 0, 8, 6, 4, 36]);
    let read = update.routes().next().unwrap().nlri();
    assert_eq!((read.encoded_len(), read.to_bytes()), (19, Ok(hex(nlri))));
    assert_eq!((read.labels.len(), List::new(&[1u16, 2, 3]).len()), (1, 3));
}

#[test]
fn a_prefix_of_any_length_keeps_each_of_its_bytes() {
    for length in 0..=16 {
        let octets: [u8; 16] = std::array::from_fn(|at| if at < length { 0x21 + 0x0d * at as u8 } else { 0 });
        let nlri = format!("{:02x} {}", 8 * length, bmp::Hex(&octets[..length]));
        let bytes = hex(&update(&format!("0000 {:04x} 800f {:02x} 000201 {nlri}", 7 + length, 4 + length)));
        let prefix = decoded(&bytes, FamilySet::NONE).routes().next().unwrap().prefix();
        assert_eq!(prefix, Prefix::new(octets, 8 * length as u8));
    }
}

#[test]
fn with_no_attributes_the_nlri_field_is_still_no_withdrawal() {
    let bytes = hex(&update("0000 0000 08 0a"));
    let (withdrawn, announced) = decoded(&bytes, FamilySet::NONE).plain_sections();
    assert_eq!([withdrawn, announced].map(|section| Some(section?.span())), [None, Some(23..25)]);
}

#[test]
fn the_tlvs_of_a_route_come_in_their_order() {
    let tlvs = "0004 0004 8009 0001 0002  0004 0004 8002 0001 0002
                0005 0001 8009 61  0005 0001 8002 62  0005 0001 0001 63  0005 0001 0000 64";
    let bytes = message(&format!("04 00 {PEER} {tlvs} 0007 001b 0000 {}", update("0000 0000 080a 080b")));
    let mut session = Session::new(&DRAFT_20);
    let Ok(Message::RouteMonitoring(monitoring)) = session.decode(frame(&bytes)) else { panic!("its type is 0") };
    let first = monitoring.routes().next().unwrap();
    assert_eq!(Vec::from_iter(monitoring.tlvs_for(&first).map(|tlv| tlv.bytes()[0])), b"dcab");
    assert_eq!(Vec::from_iter(monitoring.indexed_tlvs_for(&first).map(|tlv| tlv.bytes()[0])), b"cab");
}

/// Draft-12 §4.2.3.
#[test]
fn a_tlv_can_declare_the_width_of_as_numbers() {
    let narrow = format!("04 00 {PEER} 0004 0017 0000 {} 0006 0001 0000 00", update("0000 0000"));
    assert_eq!(declared(&DRAFT_12, &[&narrow]).as_width, AsWidth::Two);
}

#[test]
fn a_loc_rib_that_came_up_with_no_bgp_id_stands_in_for_one_that_never_came_up() {
    let header = |id| format!("03 00 {} 0000fbf4 {id} 0000000000000000", "00".repeat(24));
    let up = |id, capabilities| format!("03 03 {} {} {}", header(id), "00".repeat(20), open(capabilities).repeat(2));
    let (nameless, named) = (up("00000000", "45 04 0001 01 03"), up("c0000201", ""));
    let down = format!("03 02 {} 06", header("c0000201"));
    let routes = format!("03 00 {} {}", header("c0000201"), update("0000 0000"));
    let has_ids = |messages: &[&str]| declared(&V3, messages).path_ids.contains(Family::IPV4_UNICAST);
    assert!(has_ids(&[&nameless, &routes]));
    assert!(!has_ids(&[&nameless, &down, &routes]));
    assert!(!has_ids(&[&nameless, &named, &routes]));
    assert!(has_ids(&[&nameless, &named, &down, &routes]));
}

#[test]
fn the_v_flag_tells_two_peers_apart() {
    let [v4, v6] = [PEER.to_owned(), PEER.replacen("00 00", "00 80", 1)].map(|header| hex(&header));
    let key = |bytes| Peer::decode(&mut Reader::new(bytes)).unwrap().key();
    assert_ne!(key(&v4), key(&v6));
}

#[test]
fn a_family_that_is_listed_twice_stays_listed() {
    assert!(FamilySet::from_iter([Family::EVPN; 2]).contains(Family::EVPN));
    assert_eq!(Vec::from_iter(FamilySet::ALL.iter()), Family::KNOWN);
    assert_eq!(FamilySet::from_iter(Family::KNOWN.iter().copied()), FamilySet::ALL);
}
