//! Each limit at its default, just below and just above, with 512 MiB of address space.
//!
//! The limits on YAML are tried in `registry/tests`, and here only for their flags and the memory cap.

use crate::captures::{pcap, segment};
use crate::wire::{self, hex};
use crate::{Ran, folder, shell};

pub(crate) fn capped(command: &str, input: &[u8]) -> Ran {
    // Each thread's arena would reserve 64 MiB that it never touches. The cap on CPU seconds only ends a runaway.
    shell(
        folder(&[]).path(),
        &format!("cat >in; ulimit -v 524288; ulimit -t 60; export MALLOC_ARENA_MAX=1; bmpspec {command}"),
        input,
    )
}

/// `input` makes an input of some size. One of `limit` is read, one more is refused, and the flag lets that through.
#[track_caller]
fn bounded(command: &str, name: &str, limit: usize, input: impl Fn(usize) -> Vec<u8>) {
    let flag = format!("`--limit {name}=N` raises it");
    let passes = |ran: Ran| {
        assert!(matches!(ran.code, 0 | 1) && !ran.err.contains(&flag) && !ran.out.contains(&flag), "{:.500}", ran.err)
    };
    passes(capped(command, &input(limit)));
    let above = input(limit + 1);
    assert!(matches!(capped(command, &above).says(&limit.to_string()).says(&flag).code, 0..=2));
    passes(capped(&format!("{command} --limit {name}={}", limit + 1), &above));
}

#[test]
fn message_size() {
    bounded("decode in --format events", "message-bytes", 1 << 20, |size| {
        [wire::session(0), wire::message(3, 200, &vec![0; size - 6])].concat()
    });
    capped("decode in", &hex("03 ffffffff 00 0000")).exits(1).says("--limit message-bytes=N");
}

#[test]
fn the_size_of_an_encoded_message() {
    bounded("encode in", "message-bytes", 1 << 20, |size| {
        format!(r#"{{"type": 200, "unparsed": "{}"}}"#, "00".repeat(size - 6)).into_bytes()
    });
    let padded = r#"{"type": "string", "value": "", "length": 65535}"#;
    let six_gigabytes = format!(r#"{{"type": "initiation", "tlvs": [{}]}}"#, vec![padded; 100_000].join(","));
    capped("encode in", six_gigabytes.as_bytes()).exits(2).says("--limit message-bytes=N");
}

#[test]
fn peers() {
    let up = |number: usize| {
        let mut message = wire::peer_up();
        message[28..32].copy_from_slice(&(number as u32 + 1).to_be_bytes());
        message
    };
    bounded("check in", "peers", 100_000, |count| {
        wire::initiation(b"r1").into_iter().chain((0..count).flat_map(up)).collect()
    });
}

/// Segments from as many routers.
pub(crate) fn from_many(count: usize, flags: u8, payload: &[u8]) -> Vec<u8> {
    let from = |number: usize| {
        let mut packet = segment(1, 0, flags, payload);
        packet[12..16].copy_from_slice(&(number as u32).to_be_bytes());
        packet
    };
    pcap(&Vec::from_iter((0..count).map(from)))
}

#[test]
fn sessions() {
    bounded("check in", "sessions", 50_000, |count| from_many(count, 0x18, &wire::initiation(b"r1")));
}

#[test]
fn connections() {
    let session = pcap(&[segment(2, 0, 0x18, &wire::session(0))]);
    bounded("check in", "connections", 500_000, |count| [&from_many(count - 1, 0x02, &[]), &session[24..]].concat());
}

#[test]
fn findings() {
    bounded("check in --format json", "findings", 10_000, |count| {
        from_many(count, 0x18, &wire::message(3, 4, &hex("0001 0001 64")))
    });
}

#[test]
fn reassembly() {
    // The first route comes last. Each segment that waits for it costs its bytes and 64 more.
    let input = |size: usize| {
        let (head, each) = ([wire::session(0), wire::route(0)], 1 << 15);
        let sizes = (0..size / each).map(|number| each - 64 + if number == 0 { size % each } else { 0 });
        let mut at = (1 + head[0].len() + head[1].len()) as u32;
        let placed = sizes.map(|size| {
            at += size as u32;
            segment(1, at - size as u32, 0x18, &wire::message(3, 200, &vec![0; size - 6]))
        });
        let (first, last) = (
            [segment(1, 0, 0x02, &[]), segment(1, 1, 0x18, &head[0])],
            segment(1, 1 + head[0].len() as u32, 0x18, &head[1]),
        );
        pcap(&Vec::from_iter(first.into_iter().chain(placed).chain([last])))
    };
    bounded("check in", "reassembly-bytes", 32 << 20, input);
}

#[test]
fn text() {
    let padded =
        |text: &'static str| move |size: usize| format!("{text}{}", " ".repeat(size - text.len())).into_bytes();
    bounded("decode in", "text-bytes", 32 << 20, padded("030000000604"));
    bounded("encode in", "text-bytes", 32 << 20, padded(r#"{"type":"initiation"}"#));
    capped("decode in", b"00000000  03 00\n*\nffffffff\n").exits(2).says("--limit text-bytes=N");
}

#[test]
fn a_subjects_output() {
    let command = "test --revision v3 --filter session/whole-life --exec 'cat in'";
    let event = r#"{"event":"initiation"}"#;
    bounded(command, "output-bytes", 8 << 20, |size| format!("{event}{}", " ".repeat(size - event.len())).into_bytes());
    capped("test --exec yes", b"").exits(1).says("--limit output-bytes=N");
}

/// The edge of this limit is tried beside the station's code.
#[test]
fn a_routers_feed() {
    let subject = r#"{format: 1, name: n, command: 'sleep 0.2; bash -c "cat /dev/zero >/dev/tcp/127.0.0.1/{port}"; sleep 60',
        router: {peer_address: 127.0.0.2, peer_as: 1, next_hop: 192.0.2.1, offers: [pre_policy]}}"#;
    capped("test --subject ./in --timeout 50 --filter router/attributes/ipv4", subject.as_bytes())
        .exits(2)
        .says("`--limit output-bytes=N` raises it");
}

#[test]
fn vectors() {
    let command = "test --vectors in --filter mine/";
    let case = |keys: &str| format!("{{title: t, rules: [station.routes], revisions: [v3], opening: none, {keys}}}");
    let file = |cases: &str| format!("{{format: 1, parts: {{a: $a}}, cases: [{cases}]}}").into_bytes();
    // Each round costs 1,024. The wire itself costs its length, and 2 for the opening that it follows.
    bounded(command, "vector-bytes", 16 << 20, |size| {
        let wire = format!("times{}({})", size / 1024 - 2, " ".repeat(1023));
        file(&case(&format!("id: mine/a, wire: '{wire:0$}'", size % 1024 + 2048 - 2)))
    });
    let many = Vec::from_iter((0..5000).map(|number| case(&format!("id: mine/n{number}, wire: times999999(00)"))));
    let bombs = ["times4000000000()", "times4000000(|)", r#""times4000000(#\n)""#, "times4000000(00), cut_every: 1"];
    for cases in bombs.map(|wire| case(&format!("id: mine/a, wire: {wire}"))).into_iter().chain([many.join(",")]) {
        capped(command, &file(&cases)).exits(2).says("--limit vector-bytes=N");
    }
    capped(command, &file(&case("id: mine/a, wire: $a"))).exits(2).says("does one hold itself?");
}

#[test]
fn yaml() {
    bounded("registry check --overlay in", "yaml-bytes", 1 << 20, |size| {
        format!("format: 1\n#{}", "x".repeat(size - 11)).into_bytes()
    });
    let levels = (1..9).map(|level| format!("a{level}: &a{level} [{}]\n", format!("*a{},", level - 1).repeat(9)));
    let bomb = format!("a0: &a0 [{}]\n{}", "1,".repeat(2000), String::from_iter(levels));
    capped("decode - --overlay in", bomb.as_bytes()).exits(2).says("--limit yaml-values=N");
    capped("decode - --overlay in", "[".repeat(900_000).as_bytes()).exits(2).says("--limit yaml-depth=N");
    capped("decode - --overlay /dev/zero", b"").exits(2).says("--limit yaml-bytes=N");
}
