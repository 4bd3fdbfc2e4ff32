//! Finding a session's revision from its bytes.

use bmp::revisions::{self, DRAFT_19, DRAFT_20, DRAFT_21};
use bmp::value::{SequenceNumber, VrfTableName};
use bmp::*;

use crate::{PEER, frame, message, peer, update};

fn after(candidates: &[&'static Revision], messages: &[&str]) -> Detector {
    let mut detector = Detector::new(candidates);
    messages.iter().for_each(|text| _ = detector.observe(frame(&message(text))));
    detector
}

fn names(detector: &Detector) -> Vec<&'static str> {
    detector.remaining(4).map(|revision| revision.name).collect()
}

/// Route Monitoring with these TLVs, and then End-of-RIB in type 4, as draft-19 and draft-21 have it.
fn monitoring(tlvs: &str) -> String {
    format!("04 00 {PEER} {tlvs} 0004 0017 0000 {}", update("0000 0000"))
}

#[test]
fn detection_says_which_revisions_remain() {
    let names = "v3 draft-12 draft-15 draft-16 draft-17 draft-18 draft-19 draft-19+rel draft-19+snts draft-20 draft-21";
    let published = Vec::from_iter(names.split(' ').map(|name| Revision::named(name).unwrap()));
    let remaining = |revision, build: fn(&mut MessageBuilder<'_>)| {
        let (mut encoder, mut detector) = (Encoder::new(revision), Detector::new(&published));
        let mut message = encoder.route_monitoring(&peer());
        build(message.update(|_| {}));
        message.finish().unwrap();
        drop(message);
        detector.observe(frame(encoder.bytes()));
        (detector.remaining(4).map(|revision| revision.name).collect::<Vec<_>>(), detector.best(4).unwrap().name)
    };
    assert_eq!(remaining(&revisions::DRAFT_15, |_| {}), (vec!["draft-15"], "draft-15"));
    assert_eq!(remaining(&revisions::DRAFT_17, |_| {}), (vec!["draft-17"], "draft-17"));
    assert_eq!(remaining(&revisions::DRAFT_20, |_| {}), (vec!["draft-20"], "draft-20"));
    assert_eq!(remaining(&DRAFT_19, |_| {}), (vec!["draft-12", "draft-19", "draft-19+snts", "draft-21"], "draft-21"));
    let named = |message: &mut MessageBuilder<'_>| _ = message.tlv(&VrfTableName { text: "global".into() });
    assert_eq!(remaining(&DRAFT_19, named), (vec!["draft-12", "draft-19", "draft-19+snts"], "draft-19"));
    assert_eq!(remaining(&revisions::DRAFT_21, named).1, "draft-21");
    assert_eq!(
        remaining(&revisions::DRAFT_21, |builder| _ = builder.tlv(&SequenceNumber { number: 0 })),
        (vec!["draft-21"], "draft-21")
    );
}

#[test]
fn late_evidence_changes_the_revision() {
    let (mut session, mut encoder) = (Session::among(&[&DRAFT_19, &revisions::DRAFT_21]), Encoder::new(&DRAFT_19));
    encoder.route_monitoring(&peer()).update(|_| {}).finish().unwrap();
    for _ in 0..300 {
        assert_eq!(session.decode(frame(encoder.bytes())).unwrap().revision().name, "draft-21");
    }
    encoder.clear();
    encoder.route_monitoring(&peer()).tlv(&VrfTableName { text: "global".into() }).update(|_| {}).finish().unwrap();
    assert_eq!(session.decode(frame(encoder.bytes())).unwrap().revision().name, "draft-19");
}

#[test]
fn three_unreadable_messages_rule_a_revision_out() {
    let (mut detector, bytes) = (Detector::new(&[&revisions::V3, &DRAFT_19, &DRAFT_20]), message(&monitoring("")));
    assert!(detector.is_final(3));
    let steps = [(); 4].map(|()| (detector.observe(frame(&bytes)), detector.is_final(4)));
    assert_eq!(steps, [(true, false), (true, false), (true, true), (false, true)]);
    assert_eq!(detector.instead_of(&DRAFT_20), Some(&DRAFT_19));
    assert_eq!(detector.best(3), Some(&revisions::V3));
}

#[test]
fn a_message_that_none_can_read_rules_none_out() {
    let empty_report = format!("04 01 {PEER}");
    assert!(!after(&[&DRAFT_19, &DRAFT_20], &[&empty_report[..]; 5]).is_final(4));
}

#[test]
fn a_table_is_not_decoded_in_every_revision() {
    let (mut detector, bytes) = (Detector::new(&[&DRAFT_19, &DRAFT_21]), message(&monitoring("")));
    assert_eq!((0..1000).filter(|_| detector.observe(frame(&bytes))).count(), 8);
    // Another type is news, however often it comes.
    assert!(detector.observe(frame(&message(&monitoring(&"0003 0001 0000 78".repeat(2))))));
}

#[test]
fn a_stats_container_rules_the_older_revisions_out() {
    let report = format!("04 01 {PEER} 0001 0010 00000001 0007 0008 000000000000002a");
    let detector = after(&[&DRAFT_19, &DRAFT_20], &[&report[..]; 3]);
    assert_eq!((names(&detector), detector.is_final(4)), (vec!["draft-20"], true));
}

#[test]
fn the_x_flag_speaks_for_a_revision_in_which_its_tlv_is_there() {
    let deferring = monitoring("0008 0001 0000 40").replacen("04 00 00 00", "04 00 00 01", 1);
    let snts = Revision::named("draft-19+snts").unwrap();
    assert_eq!(names(&after(&[&DRAFT_19, snts], &[&deferring])), ["draft-19+snts"]);
    assert_eq!(Revision::named("draft-13"), None);
}

#[test]
fn faults_that_every_revision_sees_do_not_hide_a_wrong_claim() {
    let (name, candidates) = (monitoring("0003 0003 0000 726564"), [&DRAFT_19, &DRAFT_21]);
    let bad_origin = format!("04 00 {PEER} 0004 001b 0000 {}", update("0000 0004 400101 09"));
    let narrow_path = format!("04 00 {PEER} 0004 001e 0000 {}", update("0000 0007 400204 0201 fbf4"));
    for other in [&bad_origin, &narrow_path, "04 04 0001 0003 610a62"] {
        assert_eq!(after(&candidates, &[other, &name]).instead_of(&DRAFT_21), Some(&DRAFT_19), "{other}");
    }
}
