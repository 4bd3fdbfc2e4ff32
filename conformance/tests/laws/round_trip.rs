//! Any bytes can be decoded and checked, and their messages come back from JSON.

use bmp::{Frame, revisions};

use super::common::{TOOLS, after_initiation};

/// Decoding and checking end, nothing that they print can steer a terminal, and every whole message comes back
/// through JSON.
pub fn nothing_is_lost(bytes: &[u8], choice: u8) {
    let input = after_initiation(bytes);
    let input = input.as_slice();
    let revision = revision_or_auto(choice);
    let lines = TOOLS.decode(input, revision).unwrap();
    assert_encodes_back(&lines, input);

    let verdict = TOOLS.check(input, revision).unwrap();
    assert_eq!(verdict["sessions"][0]["messages"], lines.lines().count());

    assert_no_control_characters(&lines);
    assert_no_control_characters(&TOOLS.events(input, revision).unwrap());
    assert_no_control_characters(&TOOLS.tree(input, revision).unwrap());
    for finding in verdict["findings"].as_array().unwrap() {
        assert_no_control_characters(finding["seen"].as_str().unwrap());
    }
}

fn revision_or_auto(choice: u8) -> &'static str {
    let position = usize::from(choice) % (revisions::ALL.len() + 1);
    revisions::ALL.get(position).map_or("auto", |revision| revision.name)
}

fn assert_encodes_back(lines: &str, input: &[u8]) {
    let encoded = TOOLS.encode(lines.as_bytes()).unwrap_or_else(|error| panic!("{error}\n{lines}"));
    assert_eq!(encoded, TOOLS.sessions(input).unwrap(), "{lines}");
    let framed = framed_len(input);
    assert!(encoded[0].len() >= framed.min(1 << 20));
    assert!(input.starts_with(&encoded[0][..framed]));
}

/// How many bytes at the start of `input` are whole messages.
fn framed_len(input: &[u8]) -> usize {
    let mut rest = input;
    while let Ok(Some(_)) = Frame::split(&mut rest) {}
    input.len() - rest.len()
}

fn assert_no_control_characters(text: &str) {
    assert!(!text.contains(|character: char| character.is_control() && character != '\n'), "{text:?}");
}
