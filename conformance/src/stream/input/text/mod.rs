//! Bytes as people paste them: dumps with offsets, Wireshark's followed streams, arrays, strings and plain hex.

mod arrays;
mod dump;
mod follow;
mod line;
mod plain;
mod row;
mod strings;

use std::collections::HashSet;

use bmp_registry::decode_text;

use self::follow::FollowedStream;
use self::line::Pieces;
use super::link_guess::guess_link;
use super::signatures;

/// This many bytes are enough to tell text from binary data.
pub(super) const SAMPLE: usize = 4096;

/// No program wraps its hex after this many bytes, so a line that has them is a whole segment or message.
const LONG_LINE: usize = 65;

/// What a text stands for.
pub(super) enum Contents {
    Bytes {
        bytes: Vec<u8>,
        /// A long line stands twice in the text, and may be a retransmission.
        has_repeated_line: bool,
    },
    /// Whole frames, of a link type that the text does not name.
    Packets(Vec<Vec<u8>>),
    /// The directions of some connections.
    Streams(Vec<FollowedStream>),
}

fn decode(bytes: &[u8]) -> String {
    decode_text(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned())
}

pub(super) fn is_text(sample: &[u8]) -> bool {
    let length = sample.len().min(SAMPLE) / 4 * 4;
    let text = decode(&sample[..length]);
    if text.is_empty() || text.chars().any(|character| character.is_ascii_control() && !character.is_whitespace()) {
        return false;
    }
    // Three quarters are enough, since the sample may end inside a character, and a dump's text column may be in some
    // legacy code page.
    let plain = text.chars().filter(|character| character.is_ascii_graphic() || character.is_whitespace()).count();
    plain * 4 >= text.chars().count() * 3
}

/// What a text stands for. An error names the line at which that could not be told.
pub(super) fn parse(bytes: &[u8], limit: usize) -> Result<Contents, String> {
    let text = decode(bytes);
    if text.trim_start().starts_with("{\"") {
        return Err("the input holds JSON, not BMP; `bmpspec encode` turns decoded JSON back into BMP".into());
    }
    parse_any_form(&text, limit).map_err(|cause| format!("the input is text, but not hex: {cause}"))
}

fn parse_any_form(text: &str, limit: usize) -> Result<Contents, String> {
    if let Some(format) = follow::format_of(text) {
        return follow::parse(text, format, limit).map(Contents::Streams);
    }
    if dump::has_offsets(text) {
        let dump = dump::parse(line::all(text), limit)?;
        return classify(dump.pieces, dump.stray_line);
    }
    let pieces = if let Some(start) = strings::find_first(text) {
        strings::parse(text, start)?
    } else if let Some(first) = arrays::find_first(text) {
        arrays::parse(text, first)?
    } else {
        plain::parse(line::all(text))?
    };
    classify(pieces, None)
}

/// Decides whether the pieces are packets or the parts of one stream.
///
/// `stray_line` is the complaint about a line between them. Only packets may have such lines, which are their
/// summaries.
fn classify(pieces: Pieces, stray_line: Option<String>) -> Result<Contents, String> {
    let frames = pieces.iter().filter(|piece| guess_link(piece).is_some()).count();
    let starts_as_bmp = pieces.iter().next().is_some_and(signatures::starts_as_bmp);
    let has_enough_frames = frames > 0 && (frames * 4 >= pieces.count() || stray_line.is_some());
    if has_enough_frames && !starts_as_bmp {
        return Ok(Contents::Packets(pieces.iter().map(Vec::from).collect()));
    }
    if let Some(complaint) = stray_line {
        return Err(complaint);
    }
    let has_repeated_line = has_repeated_line(&pieces);
    Ok(Contents::Bytes { bytes: pieces.bytes, has_repeated_line })
}

fn has_repeated_line(pieces: &Pieces) -> bool {
    let mut seen = HashSet::new();
    pieces.iter().filter(|piece| piece.len() >= LONG_LINE).any(|piece| !seen.insert(piece))
}
