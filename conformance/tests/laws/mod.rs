//! What must hold for any input. `properties.rs` tries these quickly, and `fuzz/` at length.

#![allow(dead_code, unused_imports, unreachable_pub, reason = "each fuzz target uses one law")]

mod capture;
mod containers;
mod layouts;
mod typed;
pub mod wrapping;

use std::io::{self, Read};
use std::sync::LazyLock;

use bmp::{Frame, Framer, revisions};
use bmpspec::Tools;
pub use capture::{Delivery, reassembly_restores_the_stream};
pub use containers::{
    Captured, Loss, Packaging, a_clean_session_is_read_or_the_container_is_named, what_is_not_read_is_a_warning,
};
pub use layouts::{extensions_decode_to_themselves, layouts_agree_with_readers};
use serde_json::Value;
pub use typed::{Typed, typed_messages_decode_to_themselves};

static TOOLS: LazyLock<Tools> = LazyLock::new(Tools::new);

/// A sound first message, so that what follows is read as BMP whatever it looks like.
fn opened(bytes: &[u8]) -> Vec<u8> {
    let version = bytes.first().copied().filter(|it| revisions::VERSIONS.contains(it)).unwrap_or(3);
    [&[version, 0, 0, 0, 16, 4, 0, 1, 0, 1, b'd', 0, 2, 0, 1, b'n'], bytes].concat()
}

fn revision(choice: u8) -> &'static str {
    revisions::ALL.get(usize::from(choice) % (revisions::ALL.len() + 1)).map_or("auto", |revision| revision.name)
}

/// Decoding and checking end, nothing that they print can steer a terminal, and all that frames comes back through JSON.
pub fn nothing_is_lost(bytes: &[u8], choice: u8) {
    let (input, revision) = (&opened(bytes)[..], revision(choice));
    let mut unframed = input;
    while let Ok(Some(_)) = Frame::split(&mut unframed) {}
    let lines = TOOLS.decode(input, revision).unwrap();
    let encoded = TOOLS.encode(lines.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{lines}"));
    assert_eq!(encoded, TOOLS.sessions(input).unwrap(), "{lines}");
    assert!(
        encoded[0].len() >= (input.len() - unframed.len()).min(1 << 20)
            && input.starts_with(&encoded[0][..input.len() - unframed.len()])
    );

    let verdict = TOOLS.check(input, revision).unwrap();
    assert_eq!(verdict["sessions"][0]["messages"], lines.lines().count());
    let seen =
        verdict["findings"].as_array().unwrap().iter().map(|finding| finding["seen"].as_str().unwrap().to_owned());
    for text in
        [lines, TOOLS.events(input, revision).unwrap(), TOOLS.tree(input, revision).unwrap()].into_iter().chain(seen)
    {
        assert!(!text.contains(|it: char| it.is_control() && it != '\n'), "{text:?}");
    }
}

/// Gives bytes in pieces of the given sizes, over and over.
struct Chunked<'a, I>(&'a [u8], I);

impl<I: Iterator<Item = usize>> Read for Chunked<'_, I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.1.next().unwrap_or(1).min(buffer.len());
        self.0.read(&mut buffer[..size])
    }
}

pub fn chunks_make_no_difference(bytes: &[u8], sizes: &[u8]) {
    let sizes = || sizes.iter().map(|&size| usize::from(size) + 1).chain([1]).cycle();
    let frames = |sizes: &mut dyn Iterator<Item = usize>| {
        let (mut framer, mut frames, mut rest) = (Framer::new(), Vec::new(), bytes);
        while let Some(mut chunk) =
            rest.split_off(..sizes.next().unwrap().min(rest.len())).filter(|chunk| !chunk.is_empty())
        {
            loop {
                match framer.next_frame(&mut chunk) {
                    Ok(Some(frame)) => frames.push(frame.bytes().to_vec()),
                    Ok(None) => break,
                    Err(error) => return (frames, Err(error)),
                }
            }
        }
        (frames, Ok(framer.pending().to_vec()))
    };
    assert_eq!(frames(&mut sizes()), frames(&mut std::iter::repeat(usize::MAX)));

    let told = |input: &mut dyn Read| TOOLS.check(input, "auto").map_err(|error| error.to_string());
    assert_eq!(told(&mut Chunked(bytes, sizes())), told(&mut { bytes }));
    assert_eq!(TOOLS.decode(Chunked(bytes, sizes()), "auto").ok(), TOOLS.decode(bytes, "auto").ok());
}

/// The routes of a session, each with the given keys.
pub fn routes(session: &[u8], revision: &str, keys: &[&str]) -> Vec<Vec<Value>> {
    let events = TOOLS.events(session, revision).unwrap();
    let events = events.lines().map(|line| serde_json::from_str::<Value>(line).unwrap());
    let is_route = |event: &Value| ["announce", "withdraw", "end_of_rib"].contains(&event["event"].as_str().unwrap());
    events.filter(is_route).map(|event| keys.iter().map(|key| event[key].clone()).collect()).collect()
}

pub const ROUTE_KEYS: [&str; 12] = [
    "event",
    "message",
    "peer_address",
    "peer_as",
    "peer_distinguisher",
    "rib",
    "family",
    "prefix",
    "path_id",
    "rd",
    "nlri",
    "as_path",
];

/// The routes stay the same, or the conversion says that it could not keep them so.
pub fn conversion_keeps_the_routes(bytes: &[u8], from: u8, to: u8) {
    let [from, to] = [from, to].map(|choice| revisions::ALL[usize::from(choice) % revisions::ALL.len()].name);
    let input = opened(bytes);
    let (converted, losses) = TOOLS.convert(input.as_slice(), from, to).unwrap();
    if !losses.iter().any(|loss| loss.contains("read differently")) {
        assert_eq!(
            routes(&converted[0], to, &ROUTE_KEYS),
            routes(&input, from, &ROUTE_KEYS),
            "{from} to {to}, which lost {losses:?}"
        );
    }
}

/// Any file, read as BMP or as JSON, is refused or gives whole messages. As a hex dump, bytes give what they give by themselves.
pub fn any_file_is_read_or_refused(file: &[u8]) {
    for session in [TOOLS.sessions(file), TOOLS.encode(file)].into_iter().flatten().flatten() {
        let mut rest = session.as_slice();
        while Frame::split(&mut rest).unwrap().is_some() {}
        assert!(rest.is_empty());
    }
    let input = opened(file);
    let row = |(number, row): (usize, &[u8])| {
        let text = String::from_iter(
            row.iter().map(|&byte| if byte.is_ascii_graphic() || byte == b' ' { char::from(byte) } else { '.' }),
        );
        format!(
            "{:04x}   {:48}  {text}\n",
            number * 16,
            String::from_iter(row.iter().map(|byte| format!("{byte:02X} ")))
        )
    };
    assert_eq!(
        TOOLS.sessions(String::from_iter(input.chunks(16).enumerate().map(row)).as_bytes()).unwrap(),
        TOOLS.sessions(input.as_slice()).unwrap()
    );
}

/// YAML is refused with its place, or is sound: an overlay can be generated from and decoded with.
pub fn any_yaml_is_read_or_refused(file: &[u8]) {
    let has_place = |error: bmpspec::Error| {
        assert!(error.to_string().contains("--> ") || error.to_string().contains("rebuild"), "{error}")
    };
    TOOLS.run_vectors(file).map_or_else(has_place, drop);
    let source = bmp_registry::Source::new("overlay", file);
    // Loading the whole registry is slow, and only worth it for what could be an overlay.
    if source.parse::<Value>().is_ok_and(|it| it.get("format").is_some() && it.get("cases").is_none()) {
        let tools = match Tools::with_overlay(file) {
            Ok(tools) => tools,
            Err(error) => return has_place(error),
        };
        let registry = bmp_registry::Registry::load(bmp_registry::Source::built_in(), vec![source]).unwrap();
        assert!(bmp_codegen::overlay_rust(&registry).contains("pub mod revisions"));
        let initiation = opened(&[4, 0, 0, 0, 6, 5]);
        assert_eq!(
            tools.encode(tools.decode(initiation.as_slice(), "auto").unwrap().as_bytes()).unwrap(),
            [initiation]
        );
    }
}
