//! The generated dissector and header, under the programs that they are for. `.ci/run` runs these tests.

use bmp::{Frame, Hex, Index, Message, Session, Tlv};
use roxmltree::Node;

use crate::captures::{pcap, segment};
use crate::{extensions, folder, shell, wire};

/// Type, PEN, index, group, name and value.
type Row = [String; 6];

fn ours(tlv: &Tlv<'_>) -> Row {
    let text = |number: Option<u32>| number.map_or(String::new(), |number| number.to_string());
    let (index, group) = match tlv.index() {
        Some(Index::Group(id)) => (None, Some(id.into())),
        Some(Index::Nlri(number)) => (Some(number.into()), None),
        index => (index.map(|_| 0), None),
    };
    [
        tlv.code().to_string(),
        text(tlv.pen()),
        text(index),
        text(group),
        tlv.spec().map_or("", |spec| spec.name).into(),
        Hex(tlv.bytes()).to_string(),
    ]
}

fn theirs(tlv: Node<'_, '_>) -> Row {
    let field =
        |name: &str| tlv.children().find(|child| child.attribute("name") == Some(&format!("bmpspec.tlv.{name}")));
    let columns =
        [("type", "show"), ("pen", "show"), ("index", "show"), ("group", "show"), ("name", "show"), ("value", "value")];
    columns.map(|(name, attribute)| field(name).and_then(|child| child.attribute(attribute)).unwrap_or_default().into())
}

#[test]
#[ignore = "needs tshark"]
fn tshark_reads_the_valid_vectors_as_we_do() {
    for revision in [&bmp::revisions::DRAFT_20, &bmp::revisions::DRAFT_21] {
        let (folder, name) = (folder(&[]), revision.name);
        let script = format!(
            "bmpspec vectors --out . --revision {name} && grep -rl '\"findings\": \\[\\]' {name} | grep -v '/sizes/\\|/state/\\|/random/' | sort | sed 's/json$/bmp/'"
        );
        let paths = shell(folder.path(), &script, b"").exits(0).out;
        let (mut lines, mut expected) = (String::new(), Vec::new());
        for (number, bytes) in paths.lines().map(|path| std::fs::read(folder.path().join(path)).unwrap()).enumerate() {
            lines += &bmpspec::Tools::new()
                .decode(bytes.as_slice(), name)
                .unwrap()
                .replace("\"session\":0", &format!("\"session\":{number}"));
            let (mut session, mut rest) = (Session::new(revision), bytes.as_slice());
            while let Some(frame) = Frame::split(&mut rest).unwrap() {
                let message = session.decode(frame).unwrap();
                let mut tlvs = Vec::from_iter(
                    message.tlvs().chain(
                        if let Message::StatsReport(report) = &message { Some(report.statistics()) } else { None }
                            .into_iter()
                            .flatten(),
                    ),
                );
                tlvs.sort_by_key(|tlv| tlv.span().start);
                expected.push(Vec::from_iter(tlvs.iter().map(ours)));
            }
        }
        let script = format!(
            "bmpspec encode - --format pcap -o all.pcap && bmpspec generate wireshark --revision {name} -o bmp.lua && tshark -n -X lua_script:bmp.lua -r all.pcap -T pdml"
        );
        let pdml = shell(folder.path(), &script, lines.as_bytes()).exits(0);
        assert!(!pdml.out.contains("_ws.lua.error") && !pdml.err.contains("Lua"), "{}", pdml.err);
        let document = roxmltree::Document::parse(&pdml.out).unwrap();
        let named = |name| move |node: &Node<'_, '_>| node.attribute("name") == Some(name);
        let messages = document.descendants().filter(named("bmpspec"));
        let read = Vec::from_iter(
            messages.map(|message| Vec::from_iter(message.descendants().filter(named("bmpspec.tlv")).map(theirs))),
        );
        assert!(expected.len() > 500);
        assert_eq!(read.len(), expected.len());
        read.iter().zip(&expected).for_each(|(read, expected)| assert_eq!(read, expected));
        // The UPDATE reached Wireshark's own dissector, and typed fields have their values.
        for (field, value) in [
            ("bgp.nlri_prefix", "198.51.100.0"),
            ("bmpspec.value.vrf_table_name.text", "red"),
            ("bmpspec.value.timestamp.seconds", "1700000000"),
        ] {
            assert!(
                document.descendants().filter(named(field)).any(|node| node.attribute("show") == Some(value)),
                "{field}"
            );
        }
    }
}

/// The values of some fields, over all packets. `prepare` writes the dissectors, as `*.lua`.
pub(crate) fn dissect(prepare: &str, capture: &[u8], fields: &[&str]) -> Vec<Vec<String>> {
    let columns: String = fields.iter().map(|field| format!(" -e {field}")).collect();
    let script = format!(
        "cat >in.pcap && {prepare} && tshark -n $(for it in *.lua; do echo -X lua_script:$it; done) -r in.pcap -T fields -E aggregator='|' {columns} -e _ws.lua.error"
    );
    let ran = shell(folder(&[("new.yaml", extensions::dampening().as_bytes())]).path(), &script, capture).exits(0);
    let column = |position: usize| {
        let cells = ran.out.lines().filter_map(|line| line.split('\t').nth(position));
        Vec::from_iter(cells.flat_map(|cell| cell.split('|')).filter(|value| !value.is_empty()).map(String::from))
    };
    assert!(column(fields.len()).is_empty() && !ran.err.contains("Lua"), "{}", ran.err);
    (0..fields.len()).map(column).collect()
}

/// A connection to port 5000, which the dissector is registered for, or with an odd `size` to one that none is.
fn in_segments(stream: &[u8], size: usize) -> Vec<u8> {
    let port: u16 = if size.is_multiple_of(2) { 5000 } else { 40001 };
    // A dissector has to see one whole header to know that this is BMP.
    let chunks = [&stream[..Frame::HEADER_LEN]].into_iter().chain(stream[Frame::HEADER_LEN..].chunks(size));
    let mut sequence = 1;
    let mut packets = vec![segment(40000, 0, 0x02, &[])];
    for chunk in chunks {
        packets.push(segment(40000, sequence, 0x18, chunk));
        sequence += chunk.len() as u32;
    }
    packets.iter_mut().for_each(|packet| packet[22..24].copy_from_slice(&port.to_be_bytes()));
    pcap(&packets)
}

#[test]
#[ignore = "needs tshark"]
fn vectors_are_found_across_segments() {
    for (revision, size) in [("v3", 1460), ("draft-21", 1460), ("draft-21", 61)] {
        let script = format!(
            "bmpspec vectors --out . --revision {revision} && cat $(grep -rl '\"findings\": \\[\\]' {revision}/[ip]* | sort | sed 's/json$/bmp/')"
        );
        let stream = shell(folder(&[]).path(), &script, b"").exits(0).bytes;
        let mut rest = stream.as_slice();
        let lengths =
            Vec::from_iter(std::iter::from_fn(|| Some(Frame::split(&mut rest).unwrap()?.bytes().len().to_string())));
        assert!(lengths.len() > 150);
        let prepare = format!("bmpspec generate wireshark --revision {revision} -o bmp.lua");
        assert_eq!(
            dissect(&prepare, &in_segments(&stream, size), &["bmpspec.length"])[0],
            lengths,
            "{revision} in {size}"
        );
    }
}

#[test]
#[ignore = "needs tshark"]
fn two_dissectors_load_together_and_name_peers_and_prefixes() {
    let prepare = "bmpspec generate wireshark --revision draft-19 -o a.lua && bmpspec generate wireshark --revision draft-20 -o b.lua";
    for code in ["0004", "0007"] {
        let message = wire::message(4, 0, &wire::hex(&format!("{} {code} 002f 0000 {}", wire::PEER, wire::update(1))));
        let info = dissect(prepare, &in_segments(&message, 1460), &["_ws.col.Info"]).concat().concat();
        assert!(info.contains("192.0.2.1 AS64500, announces 10.0.1.0/24"), "{info}");
    }
}

#[test]
#[ignore = "needs tshark"]
fn an_invented_message_is_dissected() {
    let prepare = "bmpspec --overlay new.yaml generate wireshark --revision draft-21+dampening -o bmp.lua";
    let fields = ["bmpspec.value.flap.penalty", "bmpspec.value.flap.policy", "bmpspec.tlv.name", "bgp.nlri_prefix"];
    let read = dissect(prepare, &in_segments(&extensions::dampened(extensions::REUSE), 20), &fields);
    assert_eq!(read, [&["1000", "8388608"][..], &["edg"], &["bgp_message", "reuse"], &["10.0.1.0"]]);
}

#[test]
#[ignore = "needs a C compiler"]
fn the_header_compiles_and_has_the_drafts_numbers() {
    for (revision, number) in
        [("draft-12", 4), ("draft-15", 2), ("draft-17", 1), ("draft-19", 4), ("draft-20", 7), ("draft-21", 4)]
    {
        let program = format!(
            "#include \"bmp.h\"\n_Static_assert(BMP_ROUTE_MONITORING_TLV_BGP_MESSAGE == {number} && BMP_PEER_FLAGS_POST_POLICY == 0x40, \"\");\n"
        );
        let script = format!(
            "bmpspec generate c --revision {revision} -o bmp.h && cc -std=c11 -Wall -Wextra -Werror -pedantic -fsyntax-only -I. -xc -"
        );
        shell(folder(&[]).path(), &script, program.as_bytes()).exits(0);
    }
}
