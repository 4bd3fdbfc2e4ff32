//! Streams and their limits.

use bmp::bgp::Open;
use bmp::code::PeerDownReason;
use bmp::revisions::V3;
use bmp::*;

use crate::{frame, hex};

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

#[cfg(feature = "tokio")]
#[test]
fn the_tokio_codec_waits_for_a_whole_message_within_its_limit() {
    use tokio_util::codec::{Decoder, Encoder};

    let mut limits = Limits::default();
    limits.message_bytes = 7;
    let (mut codec, mut buffer) = (FrameCodec::with_limits(limits), Default::default());
    codec.encode(&hex("03 00000007 fb"), &mut buffer).unwrap();
    assert_eq!(codec.decode(&mut buffer).unwrap(), None);
    codec.encode(&hex("01  03 00000008 fb"), &mut buffer).unwrap();
    assert_eq!(codec.decode(&mut buffer).unwrap().unwrap().frame().bytes(), hex("03 00000007 fb 01"));
    assert_eq!(codec.decode(&mut buffer).unwrap_err().kind(), std::io::ErrorKind::InvalidData);
}
