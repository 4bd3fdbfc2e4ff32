//! The readers of BMP, JSON and hex dumps survive any file.

use bmp::Frame;

use super::common::{TOOLS, after_initiation};

const BYTES_PER_ROW: usize = 16;

/// Any file, read as BMP or as JSON, is refused or gives whole messages. A hex dump of it reads as its bytes do.
pub fn any_file_is_read_or_refused(file: &[u8]) {
    if let Ok(sessions) = TOOLS.sessions(file) {
        assert_whole_messages(&sessions);
    }
    if let Ok(sessions) = TOOLS.encode(file) {
        assert_whole_messages(&sessions);
    }
    let input = after_initiation(file);
    let dump = hex_dump(&input);
    assert_eq!(TOOLS.sessions(dump.as_bytes()).unwrap(), TOOLS.sessions(input.as_slice()).unwrap());
}

fn assert_whole_messages(sessions: &[Vec<u8>]) {
    for session in sessions {
        let mut rest = session.as_slice();
        while Frame::split(&mut rest).unwrap().is_some() {}
        assert!(rest.is_empty());
    }
}

/// Each row has an offset, its bytes in hex, and the same bytes as text.
fn hex_dump(bytes: &[u8]) -> String {
    let mut dump = String::new();
    for (number, row) in bytes.chunks(BYTES_PER_ROW).enumerate() {
        let offset = number * BYTES_PER_ROW;
        let hex = String::from_iter(row.iter().map(|byte| format!("{byte:02X} ")));
        let text = String::from_iter(row.iter().copied().map(printable));
        dump += &format!("{offset:04x}   {hex:48}  {text}\n");
    }
    dump
}

fn printable(byte: u8) -> char {
    if byte.is_ascii_graphic() || byte == b' ' { char::from(byte) } else { '.' }
}
