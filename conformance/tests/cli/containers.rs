//! Files around sessions. `properties.rs` tries every link and tunnel, and these are the kinds that it does not make.

use std::io::Write;

use crate::captures::{pcap, segment};
use crate::checking::faulty;
use crate::limits::capped;
use crate::wrapping::{Compression, Format, Link, connection, openbmp};
use crate::{folder, run, sessions, shell, wire};

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut zipped = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    zipped.write_all(bytes).unwrap();
    zipped.finish().unwrap()
}

#[test]
fn openbmp_has_a_session_for_each_router() {
    let messages = [wire::initiation(b"r1"), wire::peer_up(), wire::end_of_rib()];
    for is_text in [false, true] {
        let both =
            messages.iter().flat_map(|message| [openbmp(message, 7, is_text), openbmp(message, 8, is_text)].concat());
        let file = Vec::from_iter(both);
        assert_eq!(sessions(&file), [wire::session(0), wire::session(0)]);
        run("check - --deny warnings", &file).exits(0).says("192.0.2.8");
        run("check - --deny warnings", &file[..file.len() - 3]).exits(1).says("no whole OpenBMP record");
    }
}

#[test]
fn a_collectors_connection_to_its_broker_is_no_router() {
    for is_text in [false, true] {
        let produce = |message: Vec<u8>| [vec![0, 0, 1, 0, 0, 0, 0, 3], openbmp(&message, 7, is_text)].concat();
        let published = [wire::initiation(b"r1"), wire::peer_up(), wire::route(1)].map(produce).concat();
        let file = pcap(&[connection(1, &wire::session(1), 99), connection(2, &published, 99)].concat());
        assert_eq!(sessions(&file), [wire::session(1)]);
    }
}

#[test]
fn compressed_files_may_be_padded_cut_or_given_to_encode() {
    let session = wire::session(200);
    assert_eq!(
        sessions(&[gzip(&session[..99]), gzip(&session[99..]), vec![0; 512]].concat()),
        std::slice::from_ref(&session)
    );
    run("check - --deny warnings", &[gzip(&session), b"junk".into()].concat())
        .exits(1)
        .says("other bytes follow the compressed data");
    let packed = Compression::Zstd.around(&session);
    run("check -", &packed[..packed.len() - 9]).exits(0).says("capture.unread");
    let packed = Compression::Lz4.around(&session);
    run("check - --deny warnings", &packed[..packed.len() - 4]).exits(1).says("the compressed file is cut short");
    let mut damaged = gzip(&faulty());
    *damaged.iter_mut().nth_back(5).unwrap() ^= 1;
    assert_eq!(run("check -", &damaged).exits(2).says("cannot be unpacked").out, "");
    let lines = run("decode - --format json", &session).bytes;
    for file in [gzip(&lines), Compression::Zstd.around(&lines), Compression::Lz4.around(&lines)] {
        assert_eq!(run("encode -", &file).exits(0).bytes, session);
    }
}

#[test]
fn the_files_of_a_ring_are_read_in_the_order_of_their_times() {
    let packets = connection(1, &wire::session(200), 100);
    let piece = |number: usize| {
        let mut file = pcap(packets.chunks(70).nth(number).unwrap());
        file[24] = number as u8;
        file
    };
    let ring = folder(&[("a", &piece(2)), ("b", &piece(0)), ("c", &gzip(&piece(1))), ("d", &pcap(&[]))]);
    shell(ring.path(), "bmpspec check a b c d --deny warnings", b"").exits(0).says("203 messages of 1 session");
    let backwards = [pcap(&packets[70..140]), pcap(&packets[1..70])].concat();
    run("check - --deny warnings", &backwards).exits(1).says("files are out of order");
    shell(ring.path(), "bmpspec decode a b e", b"").exits(2).says("cannot read e");
}

#[test]
fn a_second_connection_may_have_the_first_ones_numbers() {
    let first = wire::session(3);
    let second = [wire::initiation(b"r1"), wire::peer_up(), wire::route(7)].concat();
    let unclosed =
        |bytes: &[u8], size| Vec::from_iter(connection(1, bytes, size).split_last().unwrap().1.iter().cloned());
    let expected = [first.clone(), second.clone()];
    assert_eq!(sessions(&pcap(&[unclosed(&first, 100), unclosed(&second, 70)].concat())), expected);
    assert_eq!(sessions(&pcap(&[&unclosed(&first, 100)[1..], &unclosed(&second, 70)[1..]].concat())), expected);
    let inside = [connection(1, &first, 100), vec![segment(1, 50, 0x18, &second)]].concat();
    assert_eq!(sessions(&pcap(&inside)), expected);
    // The same bytes again are only a copy.
    assert_eq!(sessions(&pcap(&[unclosed(&first, 100), unclosed(&first, 70)].concat())), expected[..1]);
    let reset = vec![segment(1, 1 + first.len() as u32, 0x04, &[])];
    let once = vec![segment(1, 0, 0x02, &[]), segment(1, 1, 0x18, &first)];
    assert_eq!(sessions(&pcap(&[once.clone(), reset, once].concat())), [first.clone(), first]);
}

#[test]
fn a_session_is_judged_after_an_early_gap() {
    let file = pcap(&[segment(1, 0, 0x02, &[]), segment(1, 300_001, 0x18, &[wire::session(1), faulty()].concat())]);
    run("check - --deny warnings", &file).exits(1).says("a gap of 300000 bytes");
}

#[test]
fn gaps_are_summed_up() {
    let route = wire::route(1);
    let file = pcap(&[1, 1001, 2001].map(|at| segment(1, at, 0x18, &route)));
    run("check -", &file).exits(0).says(&format!("not read: {} bytes in and around 2 gaps", 2 * (1000 - route.len())));
}

#[test]
fn what_was_not_read_is_in_every_report() {
    let packets = connection(1, &wire::session(1), 100);
    let file = [Format::Pcapng.around(101, &packets), Format::Pcapng.around(127, &packets)].concat();
    let words = "not read: 6 packets of link type 127";
    let reports = folder(&[]);
    shell(reports.path(), "bmpspec check - --report r.json --report r.xml --report r.html", &file).exits(0).says(words);
    for name in ["r.json", "r.xml", "r.html"] {
        assert!(std::fs::read_to_string(reports.path().join(name)).unwrap().contains(words), "{name}");
    }
    run("decode -", &file).exits(0).says(words);
    run("check - --deny warnings", &file).exits(1);
    run("check - --deny warnings --allow capture.unread", &file).exits(0);
}

#[test]
fn a_run_that_judged_no_message_is_exit_2() {
    let mut cut = segment(1, 1, 0x18, &wire::session(1));
    cut.truncate(50);
    for command in ["check -", "decode -"] {
        run(command, &pcap(&[segment(1, 0, 0x02, &[]), cut.clone()])).exits(2).says("snapshot length");
        run(command, &wire::session(1)[..9]).exits(2).says("no whole BMP message");
    }
}

#[test]
fn a_run_that_meets_a_limit_keeps_its_report() {
    let reports = folder(&[("in", &pcap(&[connection(1, &faulty(), 99), connection(2, &faulty(), 99)].concat()))]);
    let script = "bmpspec check in --limit sessions=1 --report r.json >/dev/null; echo $?; cat r.json";
    let ran = shell(reports.path(), script, b"").says("peer.up-first").says("\"failure\": \"the input's sessions");
    assert!(ran.out.starts_with('2'));
}

#[test]
fn an_archive_is_named() {
    let files = folder(&[("in.bmp", &wire::session(1))]);
    shell(files.path(), "tar cz in.bmp | bmpspec check -", b"").exits(2).says("a tar archive");
}

#[test]
#[ignore = "needs editcap"]
fn every_format_of_editcap_is_read_or_named() {
    let session = wire::session(40);
    let frames = Vec::from_iter(connection(1, &session, 500).iter().map(|packet| Link::Ethernet.around(packet).1));
    let files = folder(&[("in", &Format::Pcap.around(1, &frames))]);
    let script = "for it in $(editcap -F 2>&1 | awk '$2 == \"-\" {print $1}'); do editcap -F $it in $it 2>/dev/null && echo $it; done";
    let formats = shell(files.path(), script, b"").out;
    assert!(formats.lines().count() >= 20, "{formats}");
    for format in formats.lines() {
        let file = std::fs::read(files.path().join(format)).unwrap();
        let checked = run("check - --deny warnings", &file);
        if format.contains("pcap") {
            assert_eq!((checked.code, sessions(&file)), (0, vec![session.clone()]), "{format}");
        } else {
            checked.exits(2).says("editcap -F pcapng");
        }
    }
}

#[test]
fn other_connections_take_no_memory_once_they_are_reset() {
    // It could be the start of a long message, so all of it is held until the connection ends.
    let payload = [&wire::hex("99 03 0001ffff 00")[..], &vec![7; 60_000]].concat();
    let other =
        |port| [segment(port, 0, 0x02, &[]), segment(port, 1, 0x18, &payload), segment(port, 60_008, 0x04, &[])];
    let many = Vec::from_iter((1..=3000).flat_map(other).chain(connection(20_000, &wire::session(1), 99)));
    // The capture is larger than this cap.
    let script = "ulimit -v 150000; export MALLOC_ARENA_MAX=1; bmpspec check in --deny warnings --allow capture.unread";
    shell(folder(&[("in", &pcap(&many))]).path(), script, b"").exits(0);
}

#[test]
fn endless_interfaces_and_dense_json_fit_in_memory() {
    let interface = wire::hex("01000000 14000000 01000000 00000000 14000000");
    let file =
        [Format::Pcapng.around(101, &connection(1, &wire::session(1), 99)), interface.repeat(3_000_000)].concat();
    capped("check in", &file).exits(0);
    let dense = |item: &str, count: usize| format!(r#"{{"type":"initiation","tlvs":[{}0]}}"#, item.repeat(count));
    capped("encode in", dense("0,", 4 << 20).as_bytes()).exits(2).says("--limit json-values=N");
    capped("encode in", dense("[[[0]]],", 249_000).as_bytes()).exits(2).says("at .tlvs[0]");
}
