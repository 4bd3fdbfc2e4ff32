//! Hex dumps, JSON lines, and files that hold something else.

use serde_json::json;

use crate::wire::{self, hex};
use crate::{run, sessions};

#[test]
fn hex_as_it_is_pasted() {
    let bytes = hex("03 00000015 04 0001 0002 6162 0002 0005 6162206364");
    let dumps = [
        "030000001504000100026162000200056162206364",
        "03:00:00:00:15:04:00:01:00:02:61:62\r\n00:02:00:05:61:62:20:63:64\r\n",
        "0300 0000 1504 0001 0002 6162 0002 0005\n6162 2063 64",
        "0000   03 00 00 00 15 04 00 01 00 02 61 62 00 02 00 05   ..........ab....\n0010   61 62 20 63 64                                    ab cd\n",
        "00000000  03 00 00 00 15 04 00 01  00 02 61 62                ........ ..ab\n0000000C  00 02 00 05 61 62 20 63  64                         ....ab c d\n",
        "00000000: 0300 0000 1504 0001 0002 6162 0002 0005  ..........ab....\n00000010: 6162 2063 64                             ab cd\n",
        "00000000  03 00 00 00 15 04 00 01  00 02 61 62 00 02 00 05  |..........ab....|\n00000010  61 62 20 63 64                                    |ab cd|\n00000015\n",
        "0000000 0003 0000 0415 0100 0200 6261 0200 0500\n0000010 6261 6320 0064\n0000015\n",
        "static const unsigned char pkt1[21] = {\n0x03, 0x00, 0x00, 0x00, 0x15, 0x04, 0x00, 0x01, /* ........ */\n0x00, 0x02, 0x61, 0x62, 0x00, 0x02, 0x00, 0x05, /* ..ab.... */\n0x61, 0x62, 0x20, 0x63, 0x64 };",
        "\"\\x03\\x00\\x00\\x00\\x15\\x04\\x00\\x01\\x00\\x02\\x61\\x62\" \\\n\"\\x00\\x02\\x00\\x05\\x61\\x62\\x20\\x63\\x64\"",
    ];
    let tools = bmpspec::Tools::new();
    for dump in dumps {
        let marked = format!("\u{feff}{dump}");
        let wide = |text: &str, bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
        for form in [
            dump.into(),
            marked.clone().into(),
            wide(&marked, u16::to_le_bytes),
            wide(&marked, u16::to_be_bytes),
            wide(dump, u16::to_le_bytes),
        ] {
            assert_eq!(tools.sessions(form.as_slice()).unwrap(), std::slice::from_ref(&bytes), "{dump}");
        }
    }
    let squeezed = format!(
        "00000000  03 00 00 00 40 04 00 00  00 36{}  |x|\n00000010 {}  |x|\n*\n00000040\n",
        " 7A".repeat(6),
        " 7A".repeat(16)
    );
    assert_eq!(sessions(squeezed.as_bytes()), [[hex("03 00000040 04 0000 0036"), vec![b'z'; 54]].concat()]);
}

#[test]
fn what_is_not_bmp_is_named() {
    let cases: [(&[u8], &str); 7] = [
        (b"", "holds nothing"),
        (b"0300\n00zz\n", "not hex: line 2 has \"00zz\""),
        (b"03000", "line 1 ends with half a byte"),
        (b"0000  03 00 00 00\n0020  00 00\n", "line 2 has offset 0x20, so bytes before it are missing"),
        (b"{\"type\": \"initiation\"}\n", "holds JSON"),
        (&hex(&wire::update(1)), "as plain BGP does"),
        (b"PK\x03\x04\x00\x00\x00\x00\x00", "as a zip archive does"),
    ];
    cases.into_iter().for_each(|(input, words)| _ = run("decode -", input).exits(2).says(words));
    run("decode no-such-file", b"").exits(2).says("cannot read no-such-file");
    run("decode - --revision draft-99", &wire::session(0)).exits(2).says("choose v3, draft-12");
}

#[test]
fn the_exit_status_tells_malformed_from_cut_short() {
    let session = wire::session(2);
    run("decode -", &session[..session.len() - 3])
        .exits(0)
        .says("warning: session 0, message 4, offset 333: the input ends 68 bytes into a message");
    run("decode -", &[&session[..], &wire::message(3, 2, &[0; 5])].concat())
        .exits(1)
        .says("per-peer header at byte 6 needs 42 bytes");
    let lost = run("decode - --format events", &[&wire::initiation(b"r1")[..], &[9; 7], &wire::route(1)].concat())
        .exits(1)
        .says("skipped 7 bytes");
    assert_eq!(
        Vec::from_iter(lost.lines().iter().map(|event| event["event"].clone())),
        ["initiation", "error", "announce"]
    );
}

#[test]
fn json_can_be_edited() {
    let mut line = run("decode - --format json", &wire::route(1)).lines().remove(0);
    assert_eq!(line["update"]["attributes"][1], json!({"type": "as_path", "value": [64500]}));
    line["update"]["nlri"][0] = json!("10.0.7.0/24");
    for text in [line.to_string(), format!("\u{feff}{line}\r\n\r\n"), format!("{line:#}")] {
        assert_eq!(run("encode -", text.as_bytes()).exits(0).bytes, wire::route(7));
    }
    assert_eq!(hex(&run("encode - --format hex", line.to_string().as_bytes()).out), wire::route(7));

    let refused = |pointer: &str, value, words| {
        let mut edited = line.clone();
        *edited.pointer_mut(pointer).unwrap() = value;
        run("encode -", format!("{line}\n{edited}").as_bytes()).exits(2).says(words);
    };
    refused("/peer/as", json!(1u64 << 32), "line 2: at .peer.as: expected a number from 0 to 4294967295");
    refused("/update/nlri/0", json!("2001:db8::/32"), "at .update.nlri[0]: expected an NLRI of ipv4_unicast");
    refused(
        "/update/attributes/0",
        json!({"type": "origin", "value": "igp", "flag": 0}),
        "the key \"flag\" has no meaning here",
    );
    refused("/version", json!(4), "v3 has version 3, not 4");
    refused("/format", json!(2), "expected format 1");
    run("encode -", b"{\"type\":\n").exits(2).says("line 1 is not JSON").says("`jq -c`");
}

#[test]
fn interleaved_sessions_are_written_apart() {
    let lines = |routes, session| {
        run("decode - --format json", &wire::session(routes))
            .out
            .replace("\"session\":0", &format!("\"session\":{session}"))
    };
    let (first, second) = (lines(1, 0), lines(1, 1).replace("10.0.0.0", "10.0.9.0"));
    let mixed: String = first.lines().zip(second.lines()).map(|(a, b)| format!("{a}\n{b}\n")).collect();
    let other = [wire::initiation(b"r1"), wire::peer_up(), wire::route(9), wire::end_of_rib()].concat();
    assert_eq!(
        run("encode -", mixed.as_bytes()).says("2 sessions are written one after another").bytes,
        [wire::session(1), other.clone()].concat()
    );
    let capture = run("encode - --format pcap", mixed.as_bytes()).bytes;
    assert_eq!(sessions(&capture), [wire::session(1), other]);
    assert_eq!(run("decode - --format json --session 1", &capture).out, second);
}

#[test]
fn the_tree_puts_each_tlv_with_its_prefixes() {
    let update =
        format!("{} 0033 02 0000 0014 40010100 4002060201 0000fbf4 400304c0000201 180a0001 180a0002", "ff".repeat(16));
    let tlvs = format!("0001 0008 0000 0000000000000007  0005 0003 0002 726564  0007 0033 0000 {update}");
    let expected = "route_monitoring  [session 0, message 0, offset 0, draft-20]
├─ peer 192.0.2.1 AS64500, adj_rib_in_pre, 2023-11-14 22:13:20
├─ origin igp, as_path 64500, next_hop 192.0.2.1
├─ all routes: sequence_number: 7
├─ + 10.0.1.0/24
└─ + 10.0.2.0/24
   └─ vrf_table_name: red
";
    assert_eq!(run("decode -", &wire::message(4, 0, &hex(&format!("{} {tlvs}", wire::PEER)))).exits(0).out, expected);
}
