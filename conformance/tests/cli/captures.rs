//! Captures as people have them.

use std::io::Write;

use crate::wire::{self, hex};
use crate::{run, sessions};

const SYN: u8 = 0x02;
const DATA: u8 = 0x18;
const FIN: u8 = 0x11;

/// An IPv4 packet from 192.0.2.1.
pub(crate) fn segment(port: u16, sequence: u32, flags: u8, payload: &[u8]) -> Vec<u8> {
    let ip = hex(&format!("4500 {:04x} 00000000 4006 0000 c0000201 c0000202", 40 + payload.len()));
    [ip, hex(&format!("{port:04x} 1388 {sequence:08x} 00000000 50{flags:02x} ffff 00000000")), payload.into()].concat()
}

fn over_ipv6(packet: &[u8]) -> Vec<u8> {
    [
        &hex(&format!("60000000 {:04x} 06 40 20010db8{}01 20010db8{1}02", packet.len() - 20, "00".repeat(11))),
        &packet[20..],
    ]
    .concat()
}

/// A pcap of frames, each cut to `snapshot` bytes.
fn pcap_as(magic: u32, word: fn(u32) -> [u8; 4], link: u32, snapshot: usize, frames: &[Vec<u8>]) -> Vec<u8> {
    let version = if word(1)[0] == 1 { 0x0004_0002 } else { 0x0002_0004 };
    let record = |frame: &Vec<u8>| {
        let kept = &frame[..frame.len().min(snapshot)];
        [&[0, 0, kept.len() as u32, frame.len() as u32].map(word).concat(), kept].concat()
    };
    [magic, version, 0, 0, snapshot as u32, link]
        .map(word)
        .concat()
        .into_iter()
        .chain(frames.iter().flat_map(record))
        .collect()
}

/// A pcap of raw IP.
pub(crate) fn pcap(packets: &[Vec<u8>]) -> Vec<u8> {
    pcap_as(0xa1b2_c3d4, u32::to_le_bytes, 101, 0xffff, packets)
}

fn pcapng(word: fn(u32) -> [u8; 4], packets: &[Vec<u8>]) -> Vec<u8> {
    let pair = |first: u32| if word(1)[0] == 1 { first } else { first << 16 };
    let block = |kind, words: &[u32], data: &[u8]| {
        let body = [
            words.iter().copied().flat_map(word).collect(),
            data.to_vec(),
            vec![0; data.len().next_multiple_of(4) - data.len()],
        ]
        .concat();
        [&word(kind)[..], &word(body.len() as u32 + 12), &body, &word(body.len() as u32 + 12)].concat()
    };
    let head = [
        block(0x0a0d_0d0a, &[0x1a2b_3c4d, pair(1), u32::MAX, u32::MAX], &[]),
        block(1, &[pair(101), 0xffff], &[]),
        block(0x0bad_0bad, &[0], &[]),
    ];
    head.concat()
        .into_iter()
        .chain(packets.iter().flat_map(|packet| block(6, &[0, 0, 0, packet.len() as u32, packet.len() as u32], packet)))
        .collect()
}

/// A SYN, and then the bytes in segments of 100.
fn connection(port: u16, first: u32, bytes: &[u8]) -> Vec<Vec<u8>> {
    let data =
        bytes.chunks(100).zip((1..).step_by(100)).map(|(chunk, at)| segment(port, first.wrapping_add(at), DATA, chunk));
    [segment(port, first, SYN, &[])].into_iter().chain(data).collect()
}

#[test]
fn every_container_and_link_type() {
    let (session, macs) = (wire::session(3), "00".repeat(12));
    let packets = connection(40000, 7, &session);
    let framed = |link, header: &str, packets: &[Vec<u8>]| {
        pcap_as(
            0xa1b2_c3d4,
            u32::to_le_bytes,
            link,
            0xffff,
            &Vec::from_iter(packets.iter().map(|packet| [&hex(header)[..], packet, &[0; 6]].concat())),
        )
    };
    let ipv6 = Vec::from_iter(packets.iter().map(|packet| over_ipv6(packet)));
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    zipped.write_all(&pcapng(u32::to_le_bytes, &packets)).unwrap();
    let files = [
        pcap_as(0xa1b2_3c4d, u32::to_be_bytes, 101, 0xffff, &packets),
        pcap_as(0xa1b2_3c4d, u32::to_le_bytes, 229, 0xffff, &ipv6),
        pcap_as(0xa1b2_c3d4, u32::to_be_bytes, 149, 0xffff, &Vec::from_iter(session.chunks(50).map(Vec::from))),
        pcapng(u32::to_be_bytes, &packets),
        zipped.finish().unwrap(),
        framed(1, &format!("{macs} 0800"), &packets),
        framed(1, &format!("{macs} 88a8 0001 8100 0002 86dd"), &ipv6),
        framed(113, "0000 0001 0006 0000000000000000 0800", &packets),
        framed(276, "86dd 0000 00000001 0001 00 06 0000000000000000", &ipv6),
        framed(0, "02000000", &packets),
        framed(108, "0000001c", &ipv6),
    ];
    for (number, file) in files.iter().enumerate() {
        assert_eq!(sessions(file), std::slice::from_ref(&session), "file {number}");
    }
}

#[test]
fn other_traffic_is_passed_over() {
    let others = [
        &b"GET / HTTP/1.1\r\n\r\n"[..],
        &hex("03 00 0013 0ee0 0000 0000 00 01 00 0800 03000000"),
        &hex(&wire::update(1)),
    ];
    let noise: Vec<_> = others.iter().zip(1..).flat_map(|(bytes, port)| connection(port, 0, bytes)).collect();
    assert_eq!(sessions(&pcap(&[noise.clone(), connection(9, 0, &wire::session(1))].concat())), [wire::session(1)]);
    run("check -", &pcap(&noise))
        .exits(2)
        .says("no BMP in the input, which holds a capture of 6 packets: 6 TCP; TCP data goes to port 5000");
    run("check -", &pcap_as(0xa1b2_c3d4, u32::to_le_bytes, 127, 0xffff, &[vec![0; 9]])).exits(2).says("link type 127");
}

#[test]
fn ports_are_reused() {
    let [one, two, three] = [1, 2, 3].map(wire::session);
    let closed =
        [connection(1, u32::MAX - 150, &one), vec![segment(1, (one.len() as u32).wrapping_sub(150), FIN, &[])]]
            .concat();
    let late_copy = vec![closed[1].clone()];
    let unopened = connection(1, 1 << 31, &three)[1..].to_vec();
    assert_eq!(sessions(&pcap(&[closed, late_copy, connection(1, 5000, &two), unopened].concat())), [one, two, three]);
}

#[test]
fn data_may_ride_on_the_syn() {
    let session = wire::session(2);
    for step in [0, 1] {
        let later = [(200, &session[200..]), (100, &session[100..200])]
            .map(|(at, bytes)| segment(1, 10 + step + at, DATA, bytes));
        assert_eq!(
            sessions(&pcap(&[&[segment(1, 10, SYN, &session[..100])][..], &later].concat())),
            std::slice::from_ref(&session)
        );
    }
}

#[test]
fn reading_goes_on_after_a_gap_and_nobody_is_blamed() {
    let session = wire::session(6);
    let (head, route) = (wire::initiation(b"r1").len() + wire::peer_up().len(), wire::route(0).len());
    let mut packets = connection(1, 0, &session);
    packets.remove(4);
    // Bytes 300 to 400 are in the second and third routes.
    let kept = [&session[..head + route], &session[head + 3 * route..]].concat();
    assert_eq!(sessions(&pcap(&packets)), [kept]);
    let skipped = format!("a gap of 100 bytes, as they were not captured; skipped {} bytes", 2 * route - 100);
    assert_eq!(
        run("check - --format json", &pcap(&packets)).exits(0).says(&skipped).findings(),
        [("capture.gap".into(), 1)]
    );

    let whole = [
        segment(1, 1, DATA, &session[..head + 2 * route]),
        segment(1, 1 + (head + 2 * route) as u32, DATA, &wire::end_of_rib()),
    ];
    let snapped = pcap_as(0xa1b2_c3d4, u32::to_le_bytes, 101, 40 + head + route + 5, &whole);
    assert_eq!(sessions(&snapped), [wire::session(1)]);
    run("decode -", &snapped)
        .exits(0)
        .says(&format!("a gap of {} bytes, as the snapshot length cut them off; skipped 5 bytes", route - 5));
}

#[test]
fn a_capture_may_start_and_stop_at_any_byte() {
    let messages = [
        wire::initiation(b"r1"),
        wire::peer_up(),
        wire::message(3, 1, &hex(&format!("{} 00000001 0000 0004 0000000a", wire::PEER))),
        wire::route(1),
        wire::route(2),
    ];
    let (session, tools) = (messages.concat(), bmpspec::Tools::new());
    let starts: Vec<usize> = messages.iter().scan(0, |at, it| Some(std::mem::replace(at, *at + it.len()))).collect();
    for cut in 1..=starts[4] {
        let first = *starts.iter().find(|&&start| start >= cut).unwrap();
        for input in [pcap(&[segment(1, 99, DATA, &session[cut..])]), session[cut..].to_vec()] {
            assert_eq!(tools.sessions(input.as_slice()).unwrap(), [&session[first..]], "from byte {cut}");
            assert_eq!(tools.check(input.as_slice(), "auto").unwrap()["passed"], true, "from byte {cut}");
        }
        // With no whole message there is nothing to pass, and still nobody to blame.
        let verdict = tools.check(&session[..cut], "auto").unwrap();
        assert_eq!(verdict["passed"], cut >= starts[1], "to byte {cut}");
        assert!(!verdict["findings"].to_string().contains("\"error\""), "to byte {cut}");
    }
    let file = pcap(&connection(1, 0, &wire::session(3)));
    run("decode -", &file[..file.len() - 10]).exits(0).says("the capture is cut short or damaged after");
}

#[test]
fn a_connection_that_is_seen_to_start_needs_its_initiation() {
    let bytes = [wire::peer_up(), wire::end_of_rib()].concat();
    let findings = |packets: &[Vec<u8>]| run("check - --format json", &pcap(packets)).findings();
    assert_eq!(findings(&connection(1, 0, &bytes)), [("session.initiation-first".into(), 1)]);
    assert_eq!(findings(&connection(1, 0, &bytes)[1..]), [("capture.mid-session".into(), 1)]);
    run("check - --whole-session", &bytes).exits(1).says("session.initiation-first");
}
