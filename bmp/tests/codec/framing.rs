//! Streams, limits, detection, and errors that name their place.

use bmp::bgp::Open;
use bmp::code::PeerDownReason;
use bmp::revisions::{self, DRAFT_19, V3};
use bmp::value::{SequenceNumber, VrfTableName};
use bmp::*;

use crate::{MARKER, PEER, hex, peer};

fn frame(bytes: &[u8]) -> Frame<'_> {
    Frame::split(&mut { bytes }).unwrap().unwrap()
}

#[test]
fn any_chunk_size_gives_the_same_frames() {
    let messages = [hex("03 00000006 04"), hex("04 0000000c 05 0001 0002 0000"), hex("03 00000007 fb 01")];
    let stream = [&messages.concat()[..], &[3, 0, 0]].concat();
    for size in 1..=stream.len() {
        let (mut framer, mut frames) = (Framer::new(), Vec::new());
        for mut chunk in stream.chunks(size) {
            while let Some(frame) = framer.next_frame(&mut chunk).unwrap() {
                frames.push(frame.bytes().to_vec());
            }
        }
        assert_eq!((&frames[..], framer.pending()), (&messages[..], &[3, 0, 0][..]), "chunks of {size}");
    }
}

#[test]
fn a_message_may_be_as_long_as_the_limit() {
    let header = |length: u32| [&[3][..], &length.to_be_bytes(), &[4]].concat();
    let limit = Limits::default().message_bytes;
    assert_eq!(Framer::new().next_frame(&mut &header(limit)[..]), Ok(None));
    assert_eq!(Framer::new().next_frame(&mut &header(limit + 1)[..]).unwrap_err().cause(), Cause::Limit { limit });
}

#[test]
fn a_session_may_have_as_many_peers_as_the_limit() {
    let mut limits = Limits::default();
    limits.peers = 2;
    let (mut session, open) = (Session::new(&V3).with_limits(limits), Open::new(1, [0; 4].into(), &[]));
    let mut send = |number, is_up| {
        let (peer, mut encoder) = (PeerHeader::new([192, 0, 2, number], 1, [0; 4]), Encoder::new(&V3));
        match is_up {
            true => encoder.peer_up(&peer, Endpoints::default(), &open, &open).finish().unwrap(),
            false => encoder.peer_down(&peer, PeerDownReason::REMOTE_NO_DATA, PeerDownData::None).finish().unwrap(),
        }
        session.decode(frame(encoder.bytes())).map(|_| ()).map_err(|error| error.cause())
    };
    assert_eq!([send(1, true), send(2, true), send(2, true)], [Ok(()); 3]);
    assert_eq!(send(3, true), Err(Cause::Limit { limit: 2 }));
    assert_eq!([send(1, false), send(3, true)], [Ok(()); 2]);
}

#[test]
fn errors_have_offset_field_and_cause() {
    let told = |message: String| {
        let (bytes, mut session) = (hex(&message), Session::new(&revisions::DRAFT_20));
        let bytes = [&bytes[..1], &(bytes.len() as u32 + 4).to_be_bytes(), &bytes[1..]].concat();
        match session.decode(frame(&bytes)) {
            Ok(message) => message.malformation().map(|fault| (fault.to_string(), fault.span())).unwrap(),
            Err(error) => (error.to_string(), error.span()),
        }
    };
    let update = |body: &str| told(format!("03 00 {PEER} {MARKER} {:04x} 02 {body}", 19 + hex(body).len()));
    assert_eq!(told("03 02 0000".into()), ("per-peer header at byte 6 needs 42 bytes, with 2 left".into(), 6..8));
    assert_eq!(told(format!("03 02 {PEER} 02 00")), ("FSM event at byte 49 needs 2 bytes, with 1 left".into(), 49..50));
    assert_eq!(
        told(format!("03 00 {PEER} ffffff00 {} 0013 02", &MARKER[8..])),
        ("BGP marker at byte 51 is 0, and must be 255".into(), 51..52)
    );
    assert_eq!(
        told(format!("03 00 {PEER} {MARKER} 0012 02")),
        ("BGP length at byte 64 is 18, and must be at least 19".into(), 64..65)
    );
    assert_eq!(
        told(format!("03 00 {PEER} {MARKER} 0013 04")),
        ("BGP type at byte 66 is 4, and must be 2, an UPDATE".into(), 66..67)
    );
    assert_eq!(
        update("0000 0000 21 00"),
        ("NLRI length at byte 71 is 33, and must be a length that the family allows".into(), 71..72)
    );
    assert_eq!(update("0000 0000 18 c0"), ("NLRI at byte 71 needs 4 bytes, with 2 left".into(), 71..73));
    assert_eq!(
        update("0000 0005 400102 0000"),
        ("origin at byte 74 has a length of 2, and must have 1".into(), 71..76)
    );
    assert_eq!(update("0000 0003 400102"), ("attribute value at byte 74 needs 2 bytes, with 0 left".into(), 74..74));
    assert_eq!(
        told("04 05 0001 0003 000000".into()),
        ("reason at byte 10 has a length of 3, and must have 2".into(), 6..13)
    );
    assert_eq!(told(format!("03 01 {PEER} 00000002")), ("Stats Count is 2, but there are 0".into(), 48..52));
}

#[test]
fn detection_says_which_revisions_remain() {
    let remaining = |revision, build: fn(&mut MessageBuilder<'_>)| {
        let (mut encoder, mut detector) = (Encoder::new(revision), Detector::new(&revisions::ALL[..8]));
        let mut message = encoder.route_monitoring(&peer());
        build(message.update(|_| {}));
        message.finish().unwrap();
        drop(message);
        detector.observe(frame(encoder.bytes()));
        (detector.remaining(4).map(|it| it.name).collect::<Vec<_>>(), detector.best(4).unwrap().name)
    };
    assert_eq!(remaining(&revisions::DRAFT_15, |_| {}), (vec!["draft-15"], "draft-15"));
    assert_eq!(remaining(&revisions::DRAFT_17, |_| {}), (vec!["draft-17"], "draft-17"));
    assert_eq!(remaining(&revisions::DRAFT_20, |_| {}), (vec!["draft-20"], "draft-20"));
    assert_eq!(remaining(&DRAFT_19, |_| {}), (vec!["draft-12", "draft-19", "draft-19+snts", "draft-21"], "draft-21"));
    let named = |message: &mut MessageBuilder<'_>| _ = message.tlv(&VrfTableName { text: "global".into() });
    assert_eq!(remaining(&DRAFT_19, named), (vec!["draft-12", "draft-19", "draft-19+snts"], "draft-19"));
    assert_eq!(remaining(&revisions::DRAFT_21, named).1, "draft-21");
    assert_eq!(
        remaining(&revisions::DRAFT_21, |it| _ = it.tlv(&SequenceNumber { number: 0 })),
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

#[cfg(feature = "std")]
#[test]
fn a_reader_tells_a_bad_message_from_a_lost_stream() {
    let stream = hex("03 00000007 02 00  03 00000006 04  03 00000008 04 00");
    let mut reader = MessageReader::new(stream.as_slice());
    assert!(matches!(reader.next_message(), Ok(Some(Err(_)))));
    assert!(matches!(reader.next_message(), Ok(Some(Ok(Message::Initiation(_))))));
    assert_eq!(reader.next_message().unwrap_err().kind(), std::io::ErrorKind::UnexpectedEof);
    assert!(matches!(reader.next_message(), Ok(None)));
    assert_eq!(MessageReader::new(&[9; 6][..]).next_message().unwrap_err().kind(), std::io::ErrorKind::InvalidData);
}
