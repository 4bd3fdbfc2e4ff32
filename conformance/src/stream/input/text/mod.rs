//! Bytes as people paste them: dumps with offsets, Wireshark's followed streams, arrays, strings and plain hex.

mod arrays;
mod dump;
mod follow;
mod line;
mod plain;
mod strings;

use std::collections::HashSet;

use bmp_registry::decode_text;

use super::capture::guess_link;
use super::{Origin, signatures};

/// Enough to tell text from bytes.
pub(super) const SAMPLE: usize = 4096;

/// No program wraps its hex this late, so such a line is a segment or a message.
const LONG_LINE: usize = 65;

pub(super) enum Dumped {
    Bytes(Vec<u8>),
    /// The same, from a text in which a long line stands twice.
    Repetitive(Vec<u8>),
    /// Whole frames, of a link type that the text does not name.
    Packets(Vec<Vec<u8>>),
    /// The directions of some connections.
    Streams(Vec<(Origin, Vec<u8>)>),
}

fn decode(bytes: &[u8]) -> String {
    decode_text(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned())
}

pub(super) fn is_text(sample: &[u8]) -> bool {
    // The sample may end inside a character, and a dump's text column may be in some legacy code page.
    let text = decode(&sample[..sample.len().min(SAMPLE) & !3]);
    let plain = text.chars().filter(|character| character.is_ascii_graphic() || character.is_whitespace()).count();
    !text.is_empty()
        && plain * 4 >= text.chars().count() * 3
        && !text.chars().any(|it| it.is_ascii_control() && !it.is_whitespace())
}

/// What a text spells, or the line where it stops spelling anything.
pub(super) fn parse(bytes: &[u8], limit: usize) -> Result<Dumped, String> {
    let text = decode(bytes);
    if text.trim_start().starts_with("{\"") {
        return Err("the input holds JSON, not BMP; `bmpspec encode` turns decoded JSON back into BMP".into());
    }
    spelled(&text, limit).map_err(|cause| format!("the input is text, but not hex: {cause}"))
}

fn spelled(text: &str, limit: usize) -> Result<Dumped, String> {
    if let Some(streams) = follow::parse(text, limit) {
        return streams.map(Dumped::Streams);
    }
    let (pieces, stray_line) = if dump::has_offsets(text) {
        dump::parse(line::all(text), limit)?
    } else {
        (strings::parse(text).or_else(|| arrays::parse(text)).unwrap_or_else(|| plain::parse(line::all(text)))?, None)
    };
    let frames = pieces.iter().filter(|piece| guess_link(piece).is_some()).count();
    let starts_as_bmp = pieces.iter().next().is_some_and(signatures::starts_as_bmp);
    if frames > 0 && !starts_as_bmp && (frames * 4 >= pieces.count() || stray_line.is_some()) {
        // What stands between packets is their summary.
        return Ok(Dumped::Packets(pieces.iter().map(Vec::from).collect()));
    }
    let mut seen = HashSet::new();
    let is_repetitive = pieces.iter().filter(|piece| piece.len() >= LONG_LINE).any(|piece| !seen.insert(piece));
    stray_line
        .map_or(Ok(if is_repetitive { Dumped::Repetitive(pieces.bytes) } else { Dumped::Bytes(pieces.bytes) }), Err)
}
