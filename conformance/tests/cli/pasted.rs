//! Text as other programs print bytes and packets.

use crate::wrapping::{Link, connection};
use crate::{folder, run, sessions, shell, wire};

/// It has a quote, a backslash and a bracket in it, and rows that repeat.
fn session() -> Vec<u8> {
    [wire::initiation(b"\"it's\\ [r1] #\n"), wire::initiation(&[b'z'; 70]), wire::peer_up(), wire::route(1)].concat()
}

fn each(bytes: &[u8], separator: &str, print: fn(&u8) -> String) -> String {
    Vec::from_iter(bytes.iter().map(print)).join(separator)
}

#[test]
fn arrays_and_strings_as_programs_print_them() {
    let bytes = session();
    let in_c = |piece: &[u8]| {
        format!("char peer0_0[] = {{ /* Packet [4] */\n{} }};\n", each(piece, ", ", |byte| format!("{byte:#04x}")))
    };
    let forms = [
        format!("{bytes:?}"),
        format!("2026-01-01 12:00:00 [INFO] [77] got {bytes:02x?}"),
        format!("{bytes:x?}"),
        format!("{bytes:#04X?}"),
        format!("[{}]", each(&bytes, " ", u8::to_string)),
        format!("[{}]", each(&bytes, ", ", |byte| (*byte as i8).to_string())),
        format!("[]byte{{{}}}", each(&bytes, ", ", |byte| format!("{byte:#x}"))),
        format!("const A: [u8; {}] = [{}];", bytes.len(), each(&bytes, ", ", |byte| format!("{byte}u8"))),
        bytes.chunks(100).map(in_c).collect(),
        format!("b\"{}\"", bytes.escape_ascii()),
        format!("bytearray(b'{}')", bytes.escape_ascii()),
        bytes
            .chunks(20)
            .map(|piece| format!("  \"{}\"  // it's a row\n", each(piece, "", |byte| format!("\\{byte:03o}"))))
            .collect(),
        each(&bytes, " ", |byte| format!("{byte:#x}")),
    ];
    for form in forms {
        assert_eq!(sessions(form.as_bytes()), std::slice::from_ref(&bytes), "{form}");
    }
}

#[test]
fn od_in_any_radix() {
    for flags in ["-tx1", "-tx1z", "-Ad -tx1", "-Ax -tx1 -w32", "-An -v -tx1", "-x", "-tx4"] {
        let dump = shell(folder(&[]).path(), &format!("od {flags}"), &session()).bytes;
        assert_eq!(sessions(&dump), [session()], "od {flags}");
    }
}

fn rows(bytes: &[u8], row: impl Fn(usize, &[u8]) -> String) -> String {
    bytes.chunks(16).enumerate().map(|(number, bytes)| row(16 * number, bytes) + "\n").collect()
}

fn as_tshark(bytes: &[u8]) -> String {
    rows(bytes, |offset, row| {
        format!("{offset:04x}  {:47}   {}", each(row, " ", |byte| format!("{byte:02x}")), "a".repeat(row.len()))
    })
}

#[test]
fn whole_packets() {
    let packets = connection(1, &session(), 100);
    let frames = Vec::from_iter(packets.iter().map(|packet| Link::Ethernet.around(packet).1));
    let words = |row: &[u8]| Vec::from_iter(row.chunks(2).map(|word| bmp::Hex(word).to_string())).join(" ");
    let as_tcpdump = |packet: &Vec<u8>| {
        let dump = rows(packet, |offset, row| format!("\t{offset:#06x}:  {:39}  ....", words(row)));
        format!("14:13:20.000000 IP 192.0.2.1.1 > 192.0.2.2.1790: Flags [P.], length 100\n{dump}")
    };
    let with_sources = |frame: &Vec<u8>| {
        format!(
            "Frame ({} bytes):\n{}Reassembled TCP (40 bytes):\n{}\n",
            frame.len(),
            as_tshark(frame),
            as_tshark(&[3; 40])
        )
    };
    let forms: [String; 5] = [
        frames.iter().map(|frame| as_tshark(frame) + "\n").collect(),
        frames.iter().map(with_sources).collect(),
        packets.iter().map(as_tcpdump).collect(),
        frames.iter().map(as_tcpdump).collect(),
        frames.iter().map(|frame| format!("{}\n", bmp::Hex(frame))).collect(),
    ];
    for form in forms {
        assert_eq!(sessions(form.as_bytes()), [session()], "{form}");
    }
}

#[test]
fn followed_streams() {
    let framed = |form: &str, body: &str| {
        format!(
            "\n====\nFollow: tcp,{form}\nFilter: tcp.stream eq 0\nNode 0: 192.0.2.1:1\nNode 1: 192.0.2.2:1790\n{body}====\n"
        )
    };
    let bytes = session();
    let (first, second) = bytes.split_at(30);
    for text in [
        framed("raw", &format!("{}\n\t0d0a\n{}\n", bmp::Hex(first), bmp::Hex(second))),
        framed("hex", &as_tshark(&bytes)),
    ] {
        assert_eq!(sessions(text.as_bytes()), [session()], "{text}");
    }
    let yaml = "peers:\n  - peer: 0\n    host: 192.0.2.1\n    port: 1\npackets:\n  - packet: 2\n    peer: 0\n    data: !!binary |\n      AwAAABEEAAEAAWQAAgACcjE=\n";
    assert_eq!(sessions(yaml.as_bytes()), [wire::initiation(b"r1")]);
    run("decode -", framed("ascii", "....\n").as_bytes()).exits(2).says("follow it as `raw` or `hex`");
}

#[test]
fn what_is_ambiguous_names_its_line() {
    let message = bmp::Hex(&wire::route(1)).to_string();
    let segments = Vec::from_iter(wire::session(5).chunks(100).map(|segment| bmp::Hex(segment).to_string()));
    for (text, words) in [
        ([&segments[..3], &segments[2..]].concat().join("\n"), "prints a retransmission"),
        ("0000000 000003 000000\n0000004\n".into(), "line 1 has octal words"),
        (format!("{message}\n2026-01-01 12:00:00 {message}\n"), "line 2 starts with a time"),
        (format!("03:00:00 {message}\n"), "line 1 starts with a time"),
        (format!("1700000000 {message}\n"), "line 1 starts with a label"),
        (" 0003 0000 0411 0100\n".into(), "line 1 has words whose two bytes may be swapped"),
        ("0000000 ffff 2f00 0002\n0000006\n".into(), "line 1 has words of several bytes"),
        ("\n[3, 0, 0, 0, 10, 4, 0, 0, 0, 0]".into(), "line 2 has numbers that could be decimal or hex"),
        ("[0x03, 0x00, 0x00, 0x00, 0x10, 0x04,\n ...]".into(), "line 2 has \"...\""),
    ] {
        run("check -", text.as_bytes()).exits(2).says(words);
    }
}
